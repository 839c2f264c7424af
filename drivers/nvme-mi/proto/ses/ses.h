/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * An enclosure's pages, and the elements that they describe.
 */
#ifndef NVME_MI_PROTO_SES_SES_H
#define NVME_MI_PROTO_SES_SES_H

#include "page.h"

/* The types of element that can have an Additional Element Status descriptor */
enum nvme_mi_ses_type_code {
	SES_TYPE_DEVICE_SLOT	= 0x01,
	SES_TYPE_CONTROLLER	= 0x07,
	SES_TYPE_TARGET_PORT	= 0x14,
	SES_TYPE_INITIATOR_PORT	= 0x15,
	SES_TYPE_ARRAY_SLOT	= 0x17,
	SES_TYPE_SAS_EXPANDER	= 0x18,
};

#define SES_CONDITION(status)	((status) >> 24 & 0x0f)
#define SES_NOT_INSTALLED	5

/* A subenclosure's descriptor with its logical ID, vendor, product and revision */
#define SES_SUBENCLOSURE_SIZE	40
#define SES_LOGICAL_ID		4

/**
 * enum nvme_mi_ses_severity - how bad a problem in a page is
 * @SES_BREACH: it is against a rule, but readable
 * @SES_DAMAGE: something cannot be read, or cannot be trusted
 */
enum nvme_mi_ses_severity {
	SES_BREACH,
	SES_DAMAGE,
};

struct nvme_mi_ses_type {
	__u8 code;
	__u8 count;
	__u8 subenclosure;
	struct nvme_mi_span text;
};

/**
 * struct nvme_mi_ses_element - one element, with its data from all pages
 * @type: its type's code
 * @subenclosure: the ID of the subenclosure that it is in
 * @has_status: @status is valid
 * @has_drive: it is a slot, and @additional describes an NVMe drive in it
 * @type_index: which of the enclosure's types it belongs to
 * @ports: how many of that drive's ports @additional holds
 * @index: which of its type's elements it is, or -1 for the overall element
 * @slot: the number that the enclosure gives a slot. If no slot has @additional, this is its
 *	index among the slots. Otherwise it is -1.
 * @status: its four bytes of status, the first in bits 31:24
 * @descriptor: its name, without padding; it may hold any bytes
 * @additional: its Additional Element Status descriptor, if it has one
 */
struct nvme_mi_ses_element {
	__u8 type;
	__u8 subenclosure;
	bool has_status;
	bool has_drive;
	__u16 type_index;
	__u16 ports;
	int index;
	int slot;
	__u32 status;
	struct nvme_mi_span descriptor;
	struct nvme_mi_span additional;
};

struct nvme_mi_ses;

/**
 * struct nvme_mi_ses_ops - what the parser needs of the kernel or the library
 * @alloc: returns a zeroed array, or NULL. It is called at most once for each of the three arrays
 *	in &struct nvme_mi_ses, and their owner frees them.
 * @report: describes a problem at a byte of a page. The text holds none of the device's own.
 */
struct nvme_mi_ses_ops {
	void *(*alloc)(struct nvme_mi_ses *ses, size_t count, size_t size);

	__printf(5, 6) void (*report)(struct nvme_mi_ses *ses, enum nvme_mi_ses_severity severity,
				      __u8 code, size_t at, const char *fmt, ...);
};

/**
 * struct nvme_mi_ses - a set of pages, and what could be decoded of them
 * @ops: memory and messages
 * @pages: by code, each with its header; empty for one that is not there
 * @additional_damaged: the Additional Element Status page could not be read whole
 * @out_of_memory: an allocation has failed, so the rest is incomplete
 * @configured: the Configuration page gave every type, so that elements can be controlled
 * @generation: that page's generation code
 * @subenclosure_count: the number of @subenclosures
 * @subenclosures: their descriptors, of at least four bytes each; the primary one first
 * @type_count: the number of @types
 * @types: as the Configuration page lists them
 * @element_count: the number of @elements
 * @elements: in the order of the pages, each type's overall element before its others
 *
 * The owner zeroes it, sets the first three fields, and calls nvme_mi_ses_join().
 */
struct nvme_mi_ses {
	const struct nvme_mi_ses_ops *ops;
	struct nvme_mi_span pages[SES_PAGE_ADDITIONAL + 1];
	bool additional_damaged;
	bool out_of_memory;
	bool configured;
	__u32 generation;
	size_t subenclosure_count;
	struct nvme_mi_span *subenclosures;
	size_t type_count;
	struct nvme_mi_ses_type *types;
	size_t element_count;
	struct nvme_mi_ses_element *elements;
};

static inline bool nvme_mi_ses_is_slot(const struct nvme_mi_ses_element *element)
{
	return element->index >= 0 &&
	       (element->type == SES_TYPE_DEVICE_SLOT || element->type == SES_TYPE_ARRAY_SLOT);
}

#endif /* NVME_MI_PROTO_SES_SES_H */
