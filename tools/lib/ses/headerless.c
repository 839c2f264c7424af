// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * "sg_ses --raw" leaves out a page's first four bytes. What remains starts with a small generation
 * code, which passes for padding or for page 00h, and its elements then pass for further pages.
 */
#include <ctype.h>
#include <stdint.h>
#include <sys/param.h>

#include <nvmemi/enclosure.h>

#include "lib/base/array.h"
#include "lib/base/bytes.h"
#include "format.h"
#include "headerless.h"

#define GENERATION_SIZE 4

/* This many elements or descriptors are evidence enough. */
#define SAMPLE 16

/* The entries of page 00h that count as its start */
#define FIRST_CODES 3

/* In a subenclosure's descriptor */
#define VENDOR_START 12
#define PRODUCT_END  36

static bool is_page_list(struct nvmemi_bytes body)
{
	for (size_t i = 1; i < body.len; i++)
		if (body.data[i] <= body.data[i - 1])
			return false;
	return body.len >= 3 && body.data[1] == NVMEMI_SES_CONFIGURATION;
}

static bool is_configuration(struct nvmemi_bytes body)
{
	struct nvmemi_bytes primary = mi_bytes_from(body, GENERATION_SIZE);

	if (primary.len < PRODUCT_END || primary.data[1] || primary.data[3] < PRODUCT_END)
		return false;
	for (size_t i = VENDOR_START; i < PRODUCT_END; i++)
		if (primary.data[i] && !isprint(primary.data[i]))
			return false;
	return primary.data[VENDOR_START];
}

static bool is_status(struct nvmemi_bytes body)
{
	size_t count = 0, reported = 0;

	for (size_t at = GENERATION_SIZE; at + SES_ELEMENT_SIZE <= body.len && count < SAMPLE;
	     at += SES_ELEMENT_SIZE, count++) {
		if (body.data[at] & 0x80 || (body.data[at] & 0x0f) > NVMEMI_SES_NO_ACCESS)
			return false;
		reported += !!(body.data[at] & 0x0f);
	}
	return count >= 2 && reported;
}

static bool is_descriptors(struct nvmemi_bytes body)
{
	size_t count = 0, named = 0;

	for (size_t at = GENERATION_SIZE; at + 4 < body.len && count < SAMPLE; count++) {
		size_t len = body.data[at + 3];

		if (get_be32(body.data + at) > UINT8_MAX)
			return false;
		named += len && isprint(body.data[at + 4]);
		at += 4 + len;
	}
	return count >= 2 && named;
}

/* The descriptors of an enclosure's slots have an index, and the same protocol. */
static bool is_additional(struct nvmemi_bytes body)
{
	size_t count = 0;

	for (size_t at = GENERATION_SIZE; at + 2 <= body.len && count < 2; count++) {
		if ((body.data[at] & 0x7f) != (0x10 | (body.data[GENERATION_SIZE] & 0x0f)))
			return false;
		at += 2 + body.data[at + 1];
	}
	return count == 2;
}

static const struct {
	__u8 code;
	bool (*matches)(struct nvmemi_bytes body);
} bodies[] = {
	{ NVMEMI_SES_SUPPORTED, is_page_list },	    { NVMEMI_SES_CONFIGURATION, is_configuration },
	{ NVMEMI_SES_DESCRIPTORS, is_descriptors }, { NVMEMI_SES_ADDITIONAL, is_additional },
	{ NVMEMI_SES_STATUS, is_status },
};

/* An enclosure's page 00h names page 01h or 08h near its start, and has zeros only as padding. */
static bool starts_with_page_list(struct nvmemi_bytes bytes)
{
	size_t at = SES_HEADER + 1, end;
	bool named = false;

	if (bytes.len <= at || bytes.data[1] || bytes.data[2])
		return false;
	end = MIN(nvme_mi_ses_length(bytes.data), bytes.len);
	for (size_t i = SES_HEADER; i < end && i < SES_HEADER + FIRST_CODES; i++)
		named |= bytes.data[i] == NVMEMI_SES_CONFIGURATION ||
			 bytes.data[i] == NVMEMI_SES_SHORT_STATUS;
	while (at < end && bytes.data[at])
		at++;
	return named && at > SES_HEADER + 1 &&
	       mi_all_are((struct nvmemi_bytes){ bytes.data + at, end - at }, 0);
}

/* Whether the zeros at the start of @bytes could be padding before a page. */
static bool starts_with_padding(struct nvmemi_bytes bytes, bool follow)
{
	size_t zeros = 0;

	while (zeros < bytes.len && !bytes.data[zeros])
		zeros++;
	if (zeros >= 3 && starts_with_page_list(mi_bytes_from(bytes, zeros - 3)))
		return true;
	bytes = mi_bytes_from(bytes, zeros);
	if (bytes.len < SES_LONG_HEADER || !mi_ses_has_generation(bytes))
		return follow;
	return nvme_mi_ses_length(bytes.data) >= SES_LONG_HEADER &&
	       (follow || nvme_mi_ses_length(bytes.data) <= bytes.len);
}

int mi_ses_headerless_page(struct nvmemi_bytes bytes, bool follow)
{
	if (!bytes.len || bytes.data[0] || starts_with_padding(bytes, follow))
		return -1;
	for (size_t i = 0; i < ARRAY_SIZE(bodies); i++)
		if (bodies[i].matches(bytes))
			return bodies[i].code;
	return -1;
}
