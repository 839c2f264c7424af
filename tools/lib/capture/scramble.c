// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Replacing the identifiers in the structures that a device returns. A part whose meaning is the
 * vendor's may hold one anywhere, so it becomes zeros.
 */
#include <ctype.h>
#include <stdbool.h>
#include <string.h>
#include <sys/param.h>

#include <nvmemi/enclosure.h>
#include <nvmemi/topology.h>

#include "common/nvme-types.h"
#include "lib/base/bytes.h"
#include "scramble.h"

#define VPD_UNIT	  8
#define VPD_END_OF_FIELDS 0xc1
#define VPD_TEXT_FIELD	  0xc0
#define RECORD_HEADER	  5
#define RECORD_IS_LAST	  0x80
#define RECORD_NVME	  0x0b
#define RECORD_TOPOLOGY	  0x0d

#define TOPOLOGY_HEADER	     3
#define ELEMENT_HEADER	     3
#define FIRST_VENDOR_ELEMENT 0xf0

#define SES_HEADER	  4
#define SES_LONG_HEADER	  8
#define SES_PROTOCOL_PCIE 0x0b

/* In free text, the characters of a word from this one on may be those of a serial number. */
#define LONG_WORD 6

struct image {
	__u64 key;
	__u8 *bytes;
	size_t len;
};

static __u64 mix(__u64 state, __u8 byte)
{
	state = (state ^ byte) * 0x9e3779b97f4a7c15;
	state = (state ^ state >> 32) * 0xbf58476d1ce4e5b9;
	return state ^ state >> 29;
}

/* Digits stay digits and letters stay letters, so that the field is still valid. */
static __u8 replace_character(__u8 c, __u64 state)
{
	if (c >= '0' && c <= '9')
		return '0' + state % 10;
	if (c >= 'A' && c <= 'Z')
		return 'A' + state % 26;
	if (c >= 'a' && c <= 'z')
		return 'a' + state % 26;
	return c < 0x80 ? c : 0x80 | state;
}

static void replace_text(const struct image *image, size_t at, size_t len)
{
	__u64 state = image->key;

	for (size_t i = at; i < MIN(at + len, image->len); i++) {
		if (image->bytes[i] != ' ')
			state = mix(state, image->bytes[i]);
		image->bytes[i] = replace_character(image->bytes[i], state);
	}
}

/* Leading zeros stay, as an identifier of zeros means that there is none. */
static void replace_binary(const struct image *image, size_t at, size_t len)
{
	__u64 state = image->key;

	for (size_t i = at; i < MIN(at + len, image->len); i++) {
		if (state == image->key && !image->bytes[i])
			continue;
		state = mix(state, image->bytes[i]);
		image->bytes[i] = state;
	}
}

static void erase(const struct image *image, size_t at, size_t len)
{
	if (at < image->len)
		memset(image->bytes + at, 0, MIN(len, image->len - at));
}

#define FIELD_OF(type, member) offsetof(struct type, member), sizeof(((struct type *)0)->member)

void mi_scramble_controller(__u64 key, __u8 *bytes, size_t len)
{
	const struct image image = { key, bytes, len };

	replace_text(&image, FIELD_OF(nvme_id_ctrl, sn));
	replace_binary(&image, FIELD_OF(nvme_id_ctrl, fguid));
	replace_text(&image, FIELD_OF(nvme_id_ctrl, subnqn));
	erase(&image, FIELD_OF(nvme_id_ctrl, vs));
}

void mi_scramble_namespace(__u64 key, __u8 *bytes, size_t len)
{
	const struct image image = { key, bytes, len };

	replace_binary(&image, FIELD_OF(nvme_id_ns, nguid));
	replace_binary(&image, FIELD_OF(nvme_id_ns, eui64));
	erase(&image, offsetof(struct nvme_id_ns, vs), len);
}

static __u8 sum_of(const struct image *image, size_t at, size_t len)
{
	__u8 sum = 0;

	for (size_t i = at; i < MIN(at + len, image->len); i++)
		sum += image->bytes[i];
	return sum;
}

/*
 * Replaces the fields of an Info Area, but for those in the mask @kept. The first is at @first.
 * The checksum stays as right or as wrong as it was. Returns the area's size.
 */
static size_t replace_area(const struct image *image, size_t at, size_t first, unsigned int kept)
{
	size_t size = at + 1 < image->len ? image->bytes[at + 1] * VPD_UNIT : 0;
	struct image area = { image->key, image->bytes + at, MIN(size - 1, image->len - at) };
	__u8 before = sum_of(&area, 0, size);

	if (!size)
		return 2;
	for (; first < area.len && area.bytes[first] != VPD_END_OF_FIELDS; kept >>= 1) {
		__u8 type = area.bytes[first++];

		if (!(kept & 1) && type >= VPD_TEXT_FIELD)
			replace_text(&area, first, type & 0x3f);
		else if (!(kept & 1))
			erase(&area, first, type & 0x3f);
		first += type & 0x3f;
	}
	erase(&area, first + 1, size);
	if (at + size <= image->len)
		image->bytes[at + size - 1] += before - sum_of(&area, 0, size);
	return size;
}

/* The checksum precedes these bytes, so the last of them makes up for the others. */
static void erase_keeping_sum(const struct image *image, size_t at, size_t len)
{
	__u8 sum = sum_of(image, at, len);

	erase(image, at, len);
	if (len && at + len <= image->len)
		image->bytes[at + len - 1] = sum;
}

/* An Extended element continues the one before it, which *@vendors describes. */
static void erase_vendor_elements(const struct image *image, size_t at, size_t end, bool *vendors)
{
	while (at + ELEMENT_HEADER <= MIN(end, image->len)) {
		size_t size = MIN(image->bytes[at + 2], end - at);
		__u8 type = image->bytes[at];

		if (size < ELEMENT_HEADER) {
			erase_keeping_sum(image, at + ELEMENT_HEADER, end - at - ELEMENT_HEADER);
			return;
		}
		if (type != NVMEMI_ELEMENT_EXTENDED)
			*vendors = type >= FIRST_VENDOR_ELEMENT;
		if (*vendors)
			erase_keeping_sum(image, at + ELEMENT_HEADER, size - ELEMENT_HEADER);
		at += size;
	}
}

/* The records of NVMe-MI describe the hardware. Any other is erased. Returns the size of all. */
static size_t replace_records(const struct image *image, size_t start)
{
	bool last = false, vendors = false;
	size_t at = start;

	while (!last && at + 2 < image->len) {
		const __u8 *header = image->bytes + at;
		size_t data = at + RECORD_HEADER;

		last = header[1] & RECORD_IS_LAST;
		at = data + header[2];
		if (header[0] == RECORD_TOPOLOGY)
			erase_vendor_elements(image, data + TOPOLOGY_HEADER, at, &vendors);
		else if (header[0] < RECORD_NVME || header[0] > RECORD_TOPOLOGY)
			erase_keeping_sum(image, data, header[2]);
	}

	/* If the bytes end within a header, that part of it is kept. */
	return (last ? at : MAX(at, image->len)) - start;
}

/* Returns which byte of the Common Header has the lowest offset from @from on, or zero. */
static int next_area(const struct image *image, size_t from)
{
	int best = 0;

	for (int i = 2; i <= 5; i++)
		if (image->bytes[i] * (size_t)VPD_UNIT >= from &&
		    (!best || image->bytes[i] < image->bytes[best]))
			best = i;
	return best;
}

/* Of the fields, those with a manufacturer, a name, a part number or a version are kept. */
void mi_scramble_vpd(__u64 key, __u8 *bytes, size_t len)
{
	const struct image image = { key, bytes, len };
	size_t done = VPD_UNIT;

	for (int area; done < len && (area = next_area(&image, done));) {
		size_t at = bytes[area] * VPD_UNIT;

		if (at >= len)
			break;
		erase(&image, done, at - done);
		if (area == 2)
			done = at + replace_area(&image, at, 3, 0x01);
		else if (area == 3)
			done = at + replace_area(&image, at, 6, 0x0b);
		else if (area == 4)
			done = at + replace_area(&image, at, 3, 0x0f);
		else
			done = at + replace_records(&image, at);
	}
	erase(&image, done, len);
}

/* The name of an element may be followed by the serial number of a part, in any form. */
static void replace_long_words(const struct image *image, size_t at, size_t len)
{
	size_t word = 0, digits = 0;
	__u64 state = image->key;

	for (size_t i = at; i < MIN(at + len, image->len); i++) {
		__u8 c = image->bytes[i];

		word = isalnum(c) ? word + 1 : 0;
		digits = word ? digits + !!isdigit(c) : 0;
		state = mix(state, c);
		if (digits > 3 || (digits && word > LONG_WORD && (digits > 2 || !isdigit(c))))
			image->bytes[i] = replace_character(c, state);
	}
}

static void replace_configuration(const struct image *page)
{
	size_t at = SES_LONG_HEADER, types = 0;

	for (int i = 0; i <= page->bytes[1] && at + SES_HEADER <= page->len; i++) {
		size_t size = SES_HEADER + page->bytes[at + 3];

		types += page->bytes[at + 2];
		replace_binary(page, at + SES_HEADER, MIN(size - SES_HEADER, 8));
		if (size > 40)
			erase(page, at + 40, size - 40);
		at += size;
	}
	replace_long_words(page, at + SES_HEADER * types, page->len);
}

static void replace_descriptors(const struct image *page)
{
	for (size_t at = SES_LONG_HEADER, len; at + SES_HEADER <= page->len; at += len) {
		len = get_be16(page->bytes + at + 2);
		at += SES_HEADER;
		replace_long_words(page, at, len);
	}
}

/* Of a descriptor for SAS or Fibre Channel, only the start has no addresses. */
static void replace_additional(const struct image *page)
{
	for (size_t at = SES_LONG_HEADER, size; at + 2 <= page->len; at += size) {
		size = 2 + page->bytes[at + 1];
		if ((page->bytes[at] & 0x1f) == (0x10 | SES_PROTOCOL_PCIE) && size >= 32)
			replace_text(page, at + 12, 20);
		else if (size > 6)
			erase(page, at + 6, size - 6);
	}
}

void mi_scramble_ses_page(__u64 key, __u8 *bytes, size_t len)
{
	const struct image page = { key, bytes, len };

	if (len <= SES_HEADER)
		return;
	switch (bytes[0]) {
	case NVMEMI_SES_SUPPORTED:
	case NVMEMI_SES_STATUS:
	case NVMEMI_SES_THRESHOLDS:
	case NVMEMI_SES_SUPPORTED_SES:
	case NVMEMI_SES_MICROCODE:
		break;
	case NVMEMI_SES_CONFIGURATION:
		replace_configuration(&page);
		break;
	case NVMEMI_SES_DESCRIPTORS:
		replace_descriptors(&page);
		break;
	case NVMEMI_SES_ADDITIONAL:
		replace_additional(&page);
		break;
	case NVMEMI_SES_NICKNAMES:
		erase(&page, SES_LONG_HEADER, len);
		break;
	default:
		erase(&page, SES_HEADER, len);
	}
}
