/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The layout that all pages of SCSI Enclosure Services share.
 */
#ifndef NVME_MI_PROTO_SES_PAGE_H
#define NVME_MI_PROTO_SES_PAGE_H

#include "proto/env.h"

#define SES_HEADER		4

/* The header and the generation code, in the pages that have one */
#define SES_LONG_HEADER		8

#define SES_ELEMENT_SIZE	4

/* SES Receive and SES Send have a length of 16 bits. */
#define SES_MAX_PAGE		0xffff

enum nvme_mi_ses_code {
	SES_PAGE_CONFIGURATION	= 0x01,
	SES_PAGE_STATUS		= 0x02,
	SES_PAGE_DESCRIPTORS	= 0x07,
	SES_PAGE_BUSY		= 0x09,
	SES_PAGE_ADDITIONAL	= 0x0a,
};

/* A page, or a part of one. @len is what has arrived, whatever the page says of itself. */
struct nvme_mi_span {
	const __u8 *data;
	size_t len;
};

/* Returns the length that a page states, including its header. @page must hold that header. */
static inline size_t nvme_mi_ses_length(const __u8 *page)
{
	return SES_HEADER + nvme_mi_get_be(page + 2, 2);
}

/* @page must hold the long header. */
static inline __u32 nvme_mi_ses_generation(const __u8 *page)
{
	return nvme_mi_get_be(page + SES_HEADER, 4);
}

/* Where an element is in a page that has four bytes for each */
static inline size_t nvme_mi_ses_offset(size_t position)
{
	return SES_LONG_HEADER + position * SES_ELEMENT_SIZE;
}

/* Writes the header of a control page of @len bytes in all. */
static inline void nvme_mi_ses_put_header(__u8 *page, __u8 code, __u8 byte_1, size_t len)
{
	page[0] = code;
	page[1] = byte_1;
	nvme_mi_put_be(page + 2, 2, len - SES_HEADER);
}

/* Returns a text field up to its first NUL, without trailing spaces. */
static inline struct nvme_mi_span nvme_mi_ses_text(const __u8 *field, size_t size)
{
	size_t len = 0;

	while (len < size && field[len])
		len++;
	while (len && field[len - 1] == ' ')
		len--;
	return (struct nvme_mi_span) { field, len };
}

static inline bool nvme_mi_span_is_zero_from(struct nvme_mi_span span, size_t at)
{
	while (at < span.len && !span.data[at])
		at++;
	return at >= span.len;
}

static inline bool nvme_mi_span_equal(struct nvme_mi_span a, struct nvme_mi_span b)
{
	return a.len == b.len && (!a.len || !memcmp(a.data, b.data, a.len));
}

#endif /* NVME_MI_PROTO_SES_PAGE_H */
