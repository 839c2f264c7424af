/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef LIBNVMEMI_SES_H
#define LIBNVMEMI_SES_H

#include <nvmemi/nvmemi.h>

#include "arena.h"

#define SES_HEADER 4

/* The header and the generation code, in the pages that have one */
#define SES_LONG_HEADER 8

#define SES_ELEMENT_SIZE 4

struct mi_enclosure {
	struct nvmemi_enclosure joined;
	struct mi_arena arena;
};

/* With its header, of which @page must have all. */
static inline size_t mi_ses_length(const __u8 *page)
{
	return SES_HEADER + get_be16(page + 2);
}

/* ses-pages.c */
struct mi_enclosure *mi_enclosure_new(void);
bool mi_ses_has_generation(struct nvmemi_bytes page);

/* Copies the page at the start of @bytes, which hold its header. Returns how much that was. */
size_t mi_enclosure_add(struct mi_enclosure *e, struct nvmemi_bytes bytes);

/* Joins the pages, and hands @e over or frees it. */
int mi_enclosure_finish(struct mi_enclosure *e, struct nvmemi_enclosure **enclosure);

/* ses-configuration.c, ses-additional.c */
void mi_ses_decode_configuration(struct mi_enclosure *e, struct nvmemi_bytes page);
void mi_ses_decode_additional(struct mi_enclosure *e, struct nvmemi_bytes page);

/* ses-element.c */
void mi_ses_decode_status(struct nvmemi_ses_element *element, __u32 status);

/* The control element for a request that has been checked. */
__u32 mi_ses_control(__u8 type, __u32 status, const struct nvmemi_ses_request *request);

static inline struct nvmemi_bytes mi_ses_text(const __u8 *text, size_t len)
{
	return (struct nvmemi_bytes){ text, mi_unpadded_length(text, len) };
}

#endif /* LIBNVMEMI_SES_H */
