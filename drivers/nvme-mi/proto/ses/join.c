// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Joining an enclosure's pages, element by element.
 */
#include "additional.h"
#include "configuration.h"
#include "join.h"

#define DAMAGE(...) ses->ops->report(ses, SES_DAMAGE, page.data[0], __VA_ARGS__)

bool nvme_mi_ses_may_use(struct nvme_mi_ses *ses, struct nvme_mi_span page)
{
	if (!page.len)
		return false;
	if (page.len < SES_LONG_HEADER)
		DAMAGE(page.len, "the page ends before its generation code");
	else if (page.data[0] != SES_PAGE_CONFIGURATION && !ses->subenclosure_count)
		DAMAGE(0, "the page cannot be read without the Configuration page");
	else if (nvme_mi_ses_generation(page.data) != ses->generation)
		DAMAGE(SES_HEADER,
		       "generation code %u is not the Configuration page's %u, so the page is not used",
		       nvme_mi_ses_generation(page.data), ses->generation);
	else
		return true;
	return false;
}

size_t nvme_mi_ses_count_elements(struct nvme_mi_ses *ses, struct nvme_mi_span page)
{
	size_t have = (page.len - SES_LONG_HEADER) / SES_ELEMENT_SIZE, want = ses->element_count;

	if (have < want) {
		DAMAGE(nvme_mi_ses_offset(have), "the page ends after %zu of %zu elements", have,
		       want);
		return have;
	}
	if (ses->configured && !nvme_mi_span_is_zero_from(page, nvme_mi_ses_offset(want)))
		ses->ops->report(ses, SES_BREACH, page.data[0], nvme_mi_ses_offset(want),
				 "the page goes on after its %zu elements", want);
	return want;
}

static void nvme_mi_ses_decode_status(struct nvme_mi_ses *ses, struct nvme_mi_span page)
{
	size_t count = nvme_mi_ses_count_elements(ses, page), i;

	for (i = 0; i < count; i++) {
		ses->elements[i].status = nvme_mi_get_be(page.data + nvme_mi_ses_offset(i), 4);
		ses->elements[i].has_status = true;
	}
}

static void nvme_mi_ses_decode_descriptors(struct nvme_mi_ses *ses, struct nvme_mi_span page)
{
	size_t at = SES_LONG_HEADER, i;

	for (i = 0; i < ses->element_count; i++) {
		size_t len = at + 4 <= page.len ? nvme_mi_get_be(page.data + at + 2, 2) : 0;

		if (at + 4 + len > page.len) {
			DAMAGE(at, "the page ends after %zu of %zu descriptors", i,
			       ses->element_count);
			return;
		}
		ses->elements[i].descriptor = nvme_mi_ses_text(page.data + at + 4, len);
		at += 4 + len;
	}
}

/* If the enclosure gives no additional status for its slots, number them in order. */
static void nvme_mi_ses_number_slots(struct nvme_mi_ses *ses)
{
	int number = 0;
	size_t i;

	/* A page that could not be used may have numbered them otherwise. */
	if (ses->additional_damaged)
		return;
	for (i = 0; i < ses->element_count; i++)
		if (nvme_mi_ses_is_slot(&ses->elements[i]) && ses->elements[i].additional.len)
			return;
	for (i = 0; i < ses->element_count; i++)
		if (nvme_mi_ses_is_slot(&ses->elements[i]))
			ses->elements[i].slot = number++;
}

int nvme_mi_ses_join(struct nvme_mi_ses *ses)
{
	const struct nvme_mi_span *pages = ses->pages;

	if (pages[SES_PAGE_CONFIGURATION].len >= SES_LONG_HEADER)
		ses->generation = nvme_mi_ses_generation(pages[SES_PAGE_CONFIGURATION].data);
	if (nvme_mi_ses_may_use(ses, pages[SES_PAGE_CONFIGURATION]))
		nvme_mi_ses_decode_configuration(ses);
	if (ses->out_of_memory)
		return -ENOMEM;

	if (nvme_mi_ses_may_use(ses, pages[SES_PAGE_STATUS]))
		nvme_mi_ses_decode_status(ses, pages[SES_PAGE_STATUS]);
	if (nvme_mi_ses_may_use(ses, pages[SES_PAGE_DESCRIPTORS]))
		nvme_mi_ses_decode_descriptors(ses, pages[SES_PAGE_DESCRIPTORS]);
	if (nvme_mi_ses_may_use(ses, pages[SES_PAGE_ADDITIONAL]))
		nvme_mi_ses_decode_additional(ses);
	else if (pages[SES_PAGE_ADDITIONAL].len)
		ses->additional_damaged = true;
	nvme_mi_ses_number_slots(ses);
	return 0;
}
