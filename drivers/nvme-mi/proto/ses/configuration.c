// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The Configuration page, which lists the elements that the other pages describe.
 */
#include "configuration.h"

#define SES_TYPE_HEADER_SIZE	4

/* A status page of 64 KiB has room for no more. */
#define SES_MAX_ELEMENTS	((SES_MAX_PAGE - 4) / SES_ELEMENT_SIZE)

/* This many elements are accepted even if no other page describes them. */
#define SES_FREE_ELEMENTS	1024

#define DAMAGE(...) ses->ops->report(ses, SES_DAMAGE, SES_PAGE_CONFIGURATION, __VA_ARGS__)

static void *nvme_mi_ses_alloc(struct nvme_mi_ses *ses, size_t count, size_t size)
{
	void *array = ses->ops->alloc(ses, count, size);

	ses->out_of_memory |= !array;
	return array;
}

/* Returns where the type headers start, or zero. */
static size_t nvme_mi_ses_decode_subenclosures(struct nvme_mi_ses *ses, struct nvme_mi_span page,
					       size_t *types)
{
	size_t count = page.data[1] + 1, at = SES_LONG_HEADER, i;

	ses->subenclosures = nvme_mi_ses_alloc(ses, count, sizeof(*ses->subenclosures));
	if (!ses->subenclosures)
		return 0;

	for (i = 0; i < count; i++) {
		size_t len = at + 4 <= page.len ? 4 + page.data[at + 3] : 4;

		if (at + len > page.len) {
			DAMAGE(at, "subenclosure %zu of %zu runs past the end of the page", i + 1,
			       count);
			return 0;
		}
		if (len < SES_SUBENCLOSURE_SIZE)
			ses->ops->report(ses, SES_BREACH, SES_PAGE_CONFIGURATION, at,
					 "a subenclosure's descriptor has %zu bytes, and needs %d",
					 len, SES_SUBENCLOSURE_SIZE);
		ses->subenclosures[i] = (struct nvme_mi_span) { page.data + at, len };
		ses->subenclosure_count++;
		*types += page.data[at + 2];
		at += len;
	}
	return at;
}

/*
 * A type header of four bytes declares up to 256 elements, and each takes memory and time. A status
 * page has four bytes for each element, so an enclosure that has one stays far below this limit.
 */
static size_t nvme_mi_ses_plausible_elements(const struct nvme_mi_ses *ses)
{
	size_t limit = SES_FREE_ELEMENTS;
	int code;

	for (code = 0; code <= SES_PAGE_ADDITIONAL; code++)
		limit += ses->pages[code].len;
	return limit;
}

/* Decodes the type headers, and returns the total number of elements. */
static size_t nvme_mi_ses_decode_types(struct nvme_mi_ses *ses, struct nvme_mi_span page, size_t at,
				       size_t count)
{
	size_t text = at + count * SES_TYPE_HEADER_SIZE, elements = 0, i;
	size_t plausible = nvme_mi_ses_plausible_elements(ses);
	bool texts = text <= page.len;

	ses->types = nvme_mi_ses_alloc(ses, nvme_mi_min(count, page.len / SES_TYPE_HEADER_SIZE),
				       sizeof(*ses->types));
	for (i = 0; i < count && ses->types; i++, at += SES_TYPE_HEADER_SIZE) {
		const __u8 *header = page.data + at;

		if (at + SES_TYPE_HEADER_SIZE > page.len) {
			DAMAGE(at, "the page ends after %zu of its %zu element types", i, count);
			break;
		}
		if (elements + 1 + header[1] > SES_MAX_ELEMENTS) {
			DAMAGE(at, "there are more elements than a status page can hold");
			break;
		}
		if (elements + 1 + header[1] > plausible) {
			DAMAGE(at, "there are far more elements than the other pages describe");
			break;
		}
		if (texts && text + header[3] > page.len) {
			DAMAGE(text, "the text of element type %zu runs past the end of the page",
			       i);
			texts = false;
		}

		ses->types[i] = (struct nvme_mi_ses_type) {
			.code = header[0],
			.count = header[1],
			.subenclosure = header[2],
		};
		if (texts)
			ses->types[i].text = nvme_mi_ses_text(page.data + text, header[3]);
		text += header[3];
		elements += 1 + header[1];
		ses->type_count++;
	}
	ses->configured = ses->type_count == count;
	return elements;
}

static void nvme_mi_ses_make_elements(struct nvme_mi_ses *ses, size_t count)
{
	size_t type;
	int i;

	ses->elements = nvme_mi_ses_alloc(ses, count, sizeof(*ses->elements));
	for (type = 0; type < ses->type_count && ses->elements; type++) {
		for (i = -1; i < ses->types[type].count; i++) {
			ses->elements[ses->element_count++] = (struct nvme_mi_ses_element) {
				.type = ses->types[type].code,
				.subenclosure = ses->types[type].subenclosure,
				.type_index = type,
				.index = i,
				.slot = -1,
			};
		}
	}
}

void nvme_mi_ses_decode_configuration(struct nvme_mi_ses *ses)
{
	struct nvme_mi_span page = ses->pages[SES_PAGE_CONFIGURATION];
	size_t types = 0, at = nvme_mi_ses_decode_subenclosures(ses, page, &types);

	if (at)
		nvme_mi_ses_make_elements(ses, nvme_mi_ses_decode_types(ses, page, at, types));
}
