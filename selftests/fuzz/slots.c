// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The SES parser as the module uses it. The input is two sets of pages, each of which starts with
 * a Configuration page. Every page has memory of exactly its own size.
 */
#include <stdlib.h>
#include <sys/param.h>

#include "proto/ses/additional.h"
#include "proto/ses/control.h"
#include "proto/ses/join.h"
#include "fuzz.h"

/* Looking for a slot takes time in proportion to the number of elements. */
#define MAX_SEARCHES 8

static void *allocate(struct nvme_mi_ses *ses, size_t count, size_t size)
{
	return malloc(count * size);
}

static void ignore(struct nvme_mi_ses *ses, enum nvme_mi_ses_severity severity, __u8 code,
		   size_t at, const char *fmt, ...)
{
}

static void read_set(struct nvme_mi_ses *ses, const uint8_t **data, size_t *left)
{
	static const struct nvme_mi_ses_ops ops = { allocate, ignore };

	ses->ops = &ops;
	while (*left >= SES_HEADER) {
		size_t len = MIN(nvme_mi_ses_length(*data), *left);
		uint8_t code = **data;

		if (code == SES_PAGE_CONFIGURATION && ses->pages[code].len)
			break;
		if (code <= SES_PAGE_ADDITIONAL && !ses->pages[code].len)
			ses->pages[code] =
				(struct nvme_mi_span){ memcpy(must(malloc(len)), *data, len), len };
		*data += len;
		*left -= len;
	}
	assert(!nvme_mi_ses_join(ses));
}

static void free_set(struct nvme_mi_ses *ses)
{
	for (int code = 0; code <= SES_PAGE_ADDITIONAL; code++)
		free((void *)ses->pages[code].data);
	free(ses->subenclosures);
	free(ses->types);
	free(ses->elements);
}

static bool is_inside(struct nvme_mi_span part, struct nvme_mi_span page)
{
	return !part.len ||
	       (part.data >= page.data && part.data + part.len <= page.data + page.len);
}

static void check_elements(const struct nvme_mi_ses *ses)
{
	for (size_t i = 0; i < ses->element_count; i++) {
		const struct nvme_mi_ses_element *element = &ses->elements[i];

		assert(is_inside(element->descriptor, ses->pages[SES_PAGE_DESCRIPTORS]));
		assert(is_inside(element->additional, ses->pages[SES_PAGE_ADDITIONAL]));
		if (!element->has_drive)
			continue;
		assert(is_inside(nvme_mi_ses_drive_in(element).model, element->additional));
		for (size_t port = 0; port < element->ports; port++)
			assert(nvme_mi_ses_port_of(element, port).routing_id <= 0xffff);
	}
}

/* The control page selects that slot, and nothing else. */
static void check_control(const struct nvme_mi_ses *ses, const struct nvme_mi_ses_element *slot)
{
	struct nvme_mi_span status = ses->pages[SES_PAGE_STATUS];
	size_t position = slot - ses->elements, len;
	AUTO_FREE uint8_t *page = NULL;

	if (!nvme_mi_ses_holds_exactly(status, ses->element_count))
		return;
	page = memcpy(must(malloc(status.len)), status.data, status.len);
	len = nvme_mi_ses_make_control(page, ses->element_count, position,
				       nvme_mi_ses_slot_control(slot->type, slot->status));
	assert(len == nvme_mi_ses_length(page));
	for (size_t i = 0; i < ses->element_count; i++)
		assert(page[nvme_mi_ses_offset(i)] >> 7 == (i == position));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	struct nvme_mi_ses then = {}, now = {};
	unsigned int searches = 0;

	read_set(&then, &data, &len);
	read_set(&now, &data, &len);
	check_elements(&then);
	check_elements(&now);

	for (size_t i = 0; i < then.element_count && searches < MAX_SEARCHES; i++) {
		const struct nvme_mi_ses_element *slot = &then.elements[i], *found;

		if (!nvme_mi_ses_is_slot(slot))
			continue;
		searches++;
		found = nvme_mi_ses_find_again(&then, slot, &now);
		if (!found)
			continue;
		assert(nvme_mi_ses_is_slot(found) &&
		       nvme_mi_span_equal(found->descriptor, slot->descriptor));
		check_control(&now, found);
	}
	free_set(&then);
	free_set(&now);
	return 0;
}
