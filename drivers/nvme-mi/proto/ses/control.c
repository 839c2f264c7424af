// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Changing one slot, and no other. A selected control element replaces all requests of its
 * element, and it names that element only by its position, which a new configuration may move.
 */
#include "control.h"

/* Do not remove, insert, remove, locate, fault and off; and the state of an array's member */
#define SES_SLOT_REQUESTS		0x00004e30
#define SES_ARRAY_REQUESTS		0x00ff0000

#define SES_SLOT_CLIENT_BYPASS_A	0x00008000
#define SES_SLOT_CLIENT_BYPASS_B	0x00000080
#define SES_SLOT_ENABLE_BYPASS_A	0x00000008
#define SES_SLOT_ENABLE_BYPASS_B	0x00000004

__u32 nvme_mi_ses_slot_control(__u8 type, __u32 status)
{
	__u32 kept = SES_PREDICTED_FAILURE | SES_DISABLED | SES_SLOT_REQUESTS;

	if (type == SES_TYPE_ARRAY_SLOT)
		kept |= SES_ARRAY_REQUESTS;
	return SES_SELECT | (status & kept) |
	       (status & SES_SLOT_CLIENT_BYPASS_A ? SES_SLOT_ENABLE_BYPASS_A : 0) |
	       (status & SES_SLOT_CLIENT_BYPASS_B ? SES_SLOT_ENABLE_BYPASS_B : 0);
}

bool nvme_mi_ses_holds_exactly(struct nvme_mi_span page, size_t count)
{
	return page.len >= nvme_mi_ses_offset(count) &&
	       nvme_mi_span_is_zero_from(page, nvme_mi_ses_offset(count));
}

size_t nvme_mi_ses_make_control(__u8 *page, size_t count, size_t position, __u32 control)
{
	size_t len = nvme_mi_ses_offset(count);

	nvme_mi_ses_put_header(page, NVMEMI_SES_ENCLOSURE_CONTROL, 0, len);
	memset(page + SES_LONG_HEADER, 0, len - SES_LONG_HEADER);
	nvme_mi_put_be(page + nvme_mi_ses_offset(position), SES_ELEMENT_SIZE, control);
	return len;
}

/* A number that only counts the slots says nothing about which slot it is. */
static int nvme_mi_ses_own_number(const struct nvme_mi_ses_element *slot)
{
	return slot->additional.len ? slot->slot : -1;
}

/* A subenclosure's ID may pass to another one, but its logical ID does not. */
static struct nvme_mi_span nvme_mi_ses_logical_id(const struct nvme_mi_ses *ses, __u8 id)
{
	size_t i;

	for (i = 0; i < ses->subenclosure_count; i++) {
		struct nvme_mi_span sub = ses->subenclosures[i];

		if (sub.data[1] == id && sub.len >= SES_SUBENCLOSURE_SIZE)
			return (struct nvme_mi_span) { sub.data + SES_LOGICAL_ID, 8 };
	}
	return (struct nvme_mi_span) { };
}

static bool nvme_mi_ses_alike(const struct nvme_mi_ses_element *a,
			      const struct nvme_mi_ses_element *b)
{
	int first = nvme_mi_ses_own_number(a), second = nvme_mi_ses_own_number(b);

	/* An empty slot may lose its number. */
	return nvme_mi_ses_is_slot(b) && a->type == b->type && a->subenclosure == b->subenclosure &&
	       nvme_mi_span_equal(a->descriptor, b->descriptor) &&
	       (first == second || (a->descriptor.len && (first < 0 || second < 0)));
}

static const struct nvme_mi_ses_element *nvme_mi_ses_only(const struct nvme_mi_ses *ses,
							  const struct nvme_mi_ses_element *like)
{
	const struct nvme_mi_ses_element *found = NULL;
	size_t i;

	for (i = 0; i < ses->element_count; i++) {
		if (!nvme_mi_ses_alike(like, &ses->elements[i]))
			continue;
		if (found)
			return NULL;
		found = &ses->elements[i];
	}
	return found;
}

/* Whether the two Configuration pages differ in nothing but their generation code */
static bool nvme_mi_ses_same_configuration(const struct nvme_mi_ses *a, const struct nvme_mi_ses *b)
{
	struct nvme_mi_span first = a->pages[SES_PAGE_CONFIGURATION];
	struct nvme_mi_span second = b->pages[SES_PAGE_CONFIGURATION];

	return first.len == second.len && a->element_count == b->element_count &&
	       !memcmp(first.data + SES_LONG_HEADER, second.data + SES_LONG_HEADER,
		       first.len - SES_LONG_HEADER);
}

const struct nvme_mi_ses_element *nvme_mi_ses_find_again(const struct nvme_mi_ses *then,
							 const struct nvme_mi_ses_element *slot,
							 const struct nvme_mi_ses *now)
{
	size_t position = slot - then->elements;

	if (then == now)
		return slot;
	if (!now->element_count ||
	    !nvme_mi_span_equal(nvme_mi_ses_logical_id(then, slot->subenclosure),
				nvme_mi_ses_logical_id(now, slot->subenclosure)))
		return NULL;
	if (nvme_mi_ses_same_configuration(then, now) &&
	    nvme_mi_ses_alike(slot, &now->elements[position]))
		return &now->elements[position];

	if (!slot->descriptor.len && nvme_mi_ses_own_number(slot) < 0)
		return NULL;
	return nvme_mi_ses_only(then, slot) ? nvme_mi_ses_only(now, slot) : NULL;
}
