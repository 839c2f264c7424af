// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The Additional Element Status page, which numbers the slots and names their drives.
 */
#include "additional.h"

/* Bytes 0 and 2 of a descriptor */
#define SES_INVALID			0x80
#define SES_HAS_INDEX			0x10
#define SES_PROTOCOL			0x0f
#define SES_INDEX_KIND			0x03
#define SES_INDEX_COUNTS_OVERALL	0x01

#define SES_PROTOCOL_FIBRE_CHANNEL	0x0
#define SES_PROTOCOL_SAS		0x6
#define SES_PROTOCOL_PCIE		0xb
#define SES_PCIE_NVME			1

#define SES_SLOT_NUMBER			7
#define SES_NO_NUMBER			0xff
#define SES_FIRST_PORT			72
#define SES_PORT_SIZE			8

/* An element index is one byte. */
#define SES_INDEXES			256

/* Only this many are reported one by one. */
#define SES_MAX_WRONG_INDEXES		4

#define BREACH(...) ses->ops->report(ses, SES_BREACH, SES_PAGE_ADDITIONAL, __VA_ARGS__)
#define DAMAGE(...) ses->ops->report(ses, SES_DAMAGE, SES_PAGE_ADDITIONAL, __VA_ARGS__)

/**
 * struct nvme_mi_ses_indexes - how descriptors name their elements
 * @individual: the positions of the first elements that are not overall ones
 * @count: how many of those there are
 * @count_overall: the indexes count overall elements, although they do not say so
 * @wrong: how many have named no suitable element
 */
struct nvme_mi_ses_indexes {
	__u16 individual[SES_INDEXES];
	size_t count;
	bool count_overall;
	unsigned int wrong;
};

static bool nvme_mi_ses_may_have_descriptor(const struct nvme_mi_ses_element *element)
{
	return nvme_mi_ses_is_slot(element) ||
	       (element->index >= 0 &&
		(element->type == SES_TYPE_SAS_EXPANDER || element->type == SES_TYPE_CONTROLLER ||
		 element->type == SES_TYPE_TARGET_PORT ||
		 element->type == SES_TYPE_INITIATOR_PORT));
}

/* Returns the next element that may have a descriptor, or the first if @element is NULL. */
static struct nvme_mi_ses_element *nvme_mi_ses_next(const struct nvme_mi_ses *ses,
						    const struct nvme_mi_ses_element *element)
{
	size_t i;

	for (i = element ? element - ses->elements + 1 : 0; i < ses->element_count; i++)
		if (nvme_mi_ses_may_have_descriptor(&ses->elements[i]))
			return &ses->elements[i];
	return NULL;
}

static struct nvme_mi_ses_element *nvme_mi_ses_by_index(const struct nvme_mi_ses *ses,
							const struct nvme_mi_ses_indexes *indexes,
							__u8 index, bool count_overall)
{
	if (count_overall)
		return index < ses->element_count ? &ses->elements[index] : NULL;
	return index < indexes->count ? &ses->elements[indexes->individual[index]] : NULL;
}

/* Whether this way of counting matches each slot, in order, to a descriptor */
static bool nvme_mi_ses_fills_slots(const struct nvme_mi_ses *ses,
				    const struct nvme_mi_ses_indexes *indexes, bool count_overall)
{
	const struct nvme_mi_ses_element *next = nvme_mi_ses_next(ses, NULL);
	struct nvme_mi_span page = ses->pages[SES_PAGE_ADDITIONAL];
	size_t at = SES_LONG_HEADER;

	while (at + 4 <= page.len && next && nvme_mi_ses_is_slot(next)) {
		const __u8 *d = page.data + at;

		if (!(d[0] & SES_HAS_INDEX) || d[2] & SES_INDEX_KIND ||
		    nvme_mi_ses_by_index(ses, indexes, d[3], count_overall) != next)
			return false;
		next = nvme_mi_ses_next(ses, next);
		at += 2 + d[1];
	}
	return !next || !nvme_mi_ses_is_slot(next);
}

static void nvme_mi_ses_fill_indexes(struct nvme_mi_ses *ses, struct nvme_mi_ses_indexes *indexes)
{
	size_t i;

	for (i = 0; i < ses->element_count && indexes->count < SES_INDEXES; i++)
		if (ses->elements[i].index >= 0)
			indexes->individual[indexes->count++] = i;

	indexes->count_overall = !nvme_mi_ses_fills_slots(ses, indexes, false) &&
				 nvme_mi_ses_fills_slots(ses, indexes, true);
	if (indexes->count_overall)
		BREACH(SES_LONG_HEADER + 2,
		       "the indexes count overall elements, and do not say so");
}

struct nvme_mi_ses_drive nvme_mi_ses_drive_in(const struct nvme_mi_ses_element *slot)
{
	const __u8 *d = slot->additional.data;

	return (struct nvme_mi_ses_drive) {
		.vendor_id = nvme_mi_get_le(d + 10, 2),
		.serial = nvme_mi_ses_text(d + 12, 20),
		.model = nvme_mi_ses_text(d + 32, 40),
	};
}

struct nvme_mi_ses_port nvme_mi_ses_port_of(const struct nvme_mi_ses_element *slot, size_t port)
{
	const __u8 *d = slot->additional.data + SES_FIRST_PORT + port * SES_PORT_SIZE;

	return (struct nvme_mi_ses_port) {
		.controller_id = d[0] & 1 ? (int)nvme_mi_get_le(d + 1, 2) : -1,
		.routing_id = d[0] & 2 ? (int)nvme_mi_get_be(d + 4, 2) : -1,
		.physical_slot = d[0] & 4 ? (int)nvme_mi_get_le(d + 6, 2) & 0x1fff : -1,
	};
}

static void nvme_mi_ses_decode_drive(struct nvme_mi_ses *ses, struct nvme_mi_ses_element *slot,
				     size_t at)
{
	size_t len = slot->additional.len, ports = slot->additional.data[4];
	struct nvme_mi_ses_drive drive;

	if (len < SES_FIRST_PORT + ports * SES_PORT_SIZE) {
		DAMAGE(at, "a drive with %zu ports does not fit its descriptor of %zu bytes", ports,
		       len);
		if (len < SES_FIRST_PORT)
			return;
		ports = (len - SES_FIRST_PORT) / SES_PORT_SIZE;
	}
	drive = nvme_mi_ses_drive_in(slot);
	slot->ports = ports;
	slot->has_drive = ports || drive.serial.len || drive.model.len;
}

static void nvme_mi_ses_decode_slot(struct nvme_mi_ses *ses, struct nvme_mi_ses_element *slot,
				    size_t at)
{
	const __u8 *d = slot->additional.data;
	__u8 protocol = d[0] & SES_PROTOCOL;

	if (!(d[0] & SES_HAS_INDEX) || slot->additional.len <= SES_SLOT_NUMBER)
		return;
	if ((protocol == SES_PROTOCOL_PCIE || protocol == SES_PROTOCOL_FIBRE_CHANNEL ||
	     (protocol == SES_PROTOCOL_SAS && !(d[5] >> 6))) &&
	    d[SES_SLOT_NUMBER] != SES_NO_NUMBER)
		slot->slot = d[SES_SLOT_NUMBER];
	if (protocol == SES_PROTOCOL_PCIE && d[5] >> 5 == SES_PCIE_NVME && !(d[0] & SES_INVALID) &&
	    SES_CONDITION(slot->status) != SES_NOT_INSTALLED)
		nvme_mi_ses_decode_drive(ses, slot, at);
}

/* An empty slot's descriptor is often marked invalid. Its number is kept if no other has it. */
static void nvme_mi_ses_drop_doubtful_numbers(struct nvme_mi_ses *ses)
{
	__u8 uses[SES_NO_NUMBER] = { };
	size_t i;

	for (i = 0; i < ses->element_count; i++)
		if (ses->elements[i].slot >= 0 && uses[ses->elements[i].slot] < 2)
			uses[ses->elements[i].slot]++;
	for (i = 0; i < ses->element_count; i++) {
		struct nvme_mi_ses_element *slot = &ses->elements[i];

		if (slot->slot >= 0 && slot->additional.data[0] & SES_INVALID &&
		    uses[slot->slot] > 1)
			slot->slot = -1;
	}
}

static struct nvme_mi_ses_element *nvme_mi_ses_find_owner(struct nvme_mi_ses *ses, size_t at,
							  struct nvme_mi_ses_element *next,
							  struct nvme_mi_ses_indexes *indexes)
{
	const __u8 *d = ses->pages[SES_PAGE_ADDITIONAL].data + at;
	struct nvme_mi_ses_element *owner;

	if (!(d[0] & SES_HAS_INDEX) || d[1] < 2)
		return next;
	owner = nvme_mi_ses_by_index(ses, indexes, d[3], indexes->count_overall ||
				     (d[2] & SES_INDEX_KIND) == SES_INDEX_COUNTS_OVERALL);
	if (owner && nvme_mi_ses_may_have_descriptor(owner) && !owner->additional.len)
		return owner;
	if (next && indexes->wrong++ < SES_MAX_WRONG_INDEXES)
		BREACH(at + 3,
		       "element index %u is wrong, so the descriptor is taken for the next element",
		       d[3]);
	else if (next && indexes->wrong == SES_MAX_WRONG_INDEXES + 1)
		BREACH(at + 3, "more element indexes are wrong from here on");
	return next;
}

void nvme_mi_ses_decode_additional(struct nvme_mi_ses *ses)
{
	struct nvme_mi_ses_element *owner, *next = nvme_mi_ses_next(ses, NULL);
	struct nvme_mi_span page = ses->pages[SES_PAGE_ADDITIONAL];
	struct nvme_mi_ses_indexes indexes = { };
	size_t at, len;

	nvme_mi_ses_fill_indexes(ses, &indexes);

	/* The page may end before the types for which it is optional. */
	for (at = SES_LONG_HEADER; !nvme_mi_span_is_zero_from(page, at); at += len) {
		len = at + 2 <= page.len ? 2 + page.data[at + 1] : 2;
		if (at + len > page.len) {
			DAMAGE(at, "a descriptor runs past the end of the page");
			ses->additional_damaged = true;
			break;
		}
		owner = nvme_mi_ses_find_owner(ses, at, next, &indexes);
		if (!owner || owner->additional.len) {
			DAMAGE(at, "a descriptor belongs to no element");
			ses->additional_damaged = true;
			break;
		}
		owner->additional = (struct nvme_mi_span) { page.data + at, len };
		if (nvme_mi_ses_is_slot(owner))
			nvme_mi_ses_decode_slot(ses, owner, at);
		next = nvme_mi_ses_next(ses, owner);
	}
	nvme_mi_ses_drop_doubtful_numbers(ses);
}
