// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <endian.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/bytes.h"
#include "sim/base/memory.h"
#include "sim/model/config.h"
#include "sim/model/drive.h"
#include "sim/model/enclosure.h"
#include "sim/model/hardware.h"
#include "dump.h"
#include "microcode.h"
#include "page.h"
#include "status.h"

#define LAST_SES_PAGE 0x2f
#define FIRST_BUS     0x10

/* In byte 1 of the Enclosure Status page */
#define SUMMARY_UNRECOVERABLE 0x01
#define SUMMARY_CRITICAL      0x02
#define SUMMARY_NONCRITICAL   0x04

/* In an Additional Element Status descriptor */
#define INDEX_PRESENT	    0x10
#define PROTOCOL_PCIE	    0x0b
#define PCIE_NVME	    0x20
#define CONTROLLER_ID_VALID 0x01
#define BDF_VALID	    0x02

/* Writes what follows the header, and returns byte 1. */
typedef uint8_t page_builder(const struct drive *drive, FILE *out);

static void put(FILE *out, const void *data, size_t len)
{
	if (len)
		fwrite(data, 1, len, out);
}

static void put_be32(FILE *out, uint32_t value)
{
	value = htobe32(value);
	put(out, &value, sizeof(value));
}

static void put_subenclosure(const struct drive *drive, uint8_t id, FILE *out)
{
	/* Process 1 of 1, and a locally assigned NAA name that differs between drives */
	uint8_t head[] = { 0x11, id, 0, 36, 0x30, 0, 0, 0, 0, drive->index >> 8, drive->index, id };

	ses_for_each_type(drive->enclosure, type)
		head[2] += type->subenclosure == id;
	put(out, head, sizeof(head));
	fprintf(out, "%-8s%-16s%-4s", "NVMe-MI", id ? "Sim expansion" : "Sim enclosure", "1.0");
}

static uint8_t configuration(const struct drive *drive, FILE *out)
{
	const struct enclosure *enclosure = drive->enclosure;

	put_be32(out, enclosure->generation);
	for (unsigned int id = 0; id < enclosure->nr_subenclosures; id++)
		put_subenclosure(drive, id, out);
	ses_for_each_type(enclosure, type) {
		uint8_t header[] = { type->code, type->count, type->subenclosure,
				     strlen(type->text) };

		put(out, header, sizeof(header));
	}
	ses_for_each_type(enclosure, type)
		fputs(type->text, out);
	return enclosure->nr_subenclosures - 1;
}

static uint8_t enclosure_status(const struct drive *drive, FILE *out)
{
	static const uint8_t summaries[16] = {
		[SES_CRITICAL] = SUMMARY_CRITICAL,
		[SES_NONCRITICAL] = SUMMARY_NONCRITICAL,
		[SES_UNRECOVERABLE] = SUMMARY_UNRECOVERABLE,
	};
	uint8_t summary = 0;

	put_be32(out, drive->enclosure->generation);
	ses_for_each_type(drive->enclosure, type) {
		put_be32(out, 0);
		ses_for_each_element(type, e) {
			put(out, e->status, sizeof(e->status));
			summary |= summaries[ses_status_of(e)];
		}
	}
	return summary;
}

static uint8_t help_text(const struct drive *drive, FILE *out)
{
	fputs("This enclosure is simulated.", out);
	return 0;
}

static uint8_t string_in(const struct drive *drive, FILE *out)
{
	put(out, drive->enclosure->string.data, drive->enclosure->string.len);
	return 0;
}

static uint8_t threshold_in(const struct drive *drive, FILE *out)
{
	put_be32(out, drive->enclosure->generation);
	ses_for_each_type(drive->enclosure, type) {
		put_be32(out, 0);
		ses_for_each_element(type, e)
			put(out, e->thresholds, sizeof(e->thresholds));
	}
	return 0;
}

/* Two reserved bytes and a 16-bit length lead each descriptor. The overall ones are empty. */
static uint8_t descriptors(const struct drive *drive, FILE *out)
{
	put_be32(out, drive->enclosure->generation);
	ses_for_each_type(drive->enclosure, type) {
		put_be32(out, 0);
		ses_for_each_element(type, e) {
			put_be32(out, strlen(e->name));
			fputs(e->name, out);
		}
	}
	return 0;
}

/* An empty slot has a number but no port. Fields that come from PCIe or NVMe are little-endian. */
static void put_slot(const struct ses_config *config, const struct ses_element *slot, uint8_t index,
		     FILE *out)
{
	bool by_address = slot->number < config->nr_addresses;
	bool occupied = ses_status_of(slot) != SES_NOT_INSTALLED;
	uint8_t head[12] = { INDEX_PRESENT | PROTOCOL_PCIE, 70, 0, index };
	uint8_t port[8] = { CONTROLLER_ID_VALID };
	char serial[20];

	head[5] = PCIE_NVME;
	head[7] = slot->number;
	if (!occupied) {
		put(out, head, sizeof(head));
		fprintf(out, "%60s", "");
		return;
	}

	head[1] += sizeof(port);
	head[4] = 1;
	put_le16(head + 10, DRIVE_VENDOR_ID);
	put(out, head, sizeof(head));
	snprintf(serial, sizeof(serial), DRIVE_SERIAL_FORMAT, slot->number);
	fprintf(out, "%-20s%-40s", by_address ? "" : serial, DRIVE_MODEL);

	put_le16(port + 1, 1);
	if (by_address) {
		port[0] |= BDF_VALID;
		port[4] = config->addresses[slot->number] >> 8;
		port[5] = config->addresses[slot->number];
	} else if (FIRST_BUS + slot->number <= UINT8_MAX) {
		port[0] |= BDF_VALID;
		port[4] = FIRST_BUS + slot->number;
	}
	put(out, port, sizeof(port));
}

/* An element index is one byte, so only the slots of the primary subenclosure are here. */
static uint8_t additional_status(const struct drive *drive, FILE *out)
{
	const struct ses_type *slots = &drive->enclosure->types[0];

	put_be32(out, drive->enclosure->generation);
	ses_for_each_element(slots, e)
		put_slot(&drive->config.ses, e, e - slots->elements, out);
	return 0;
}

static uint8_t microcode(const struct drive *drive, FILE *out)
{
	put_be32(out, drive->enclosure->generation);
	ses_microcode_status(drive, out);
	return drive->enclosure->nr_subenclosures - 1;
}

static uint8_t nicknames(const struct drive *drive, FILE *out)
{
	const struct enclosure *enclosure = drive->enclosure;

	put_be32(out, enclosure->generation);
	for (unsigned int id = 0; id < enclosure->nr_subenclosures; id++) {
		uint8_t head[8] = { 0, id };

		put(out, head, sizeof(head));
		put(out, enclosure->nicknames[id], SES_NICKNAME_SIZE);
	}
	return enclosure->nr_subenclosures - 1;
}

static uint8_t vendor_page(const struct drive *drive, FILE *out)
{
	put_be32(out, 0x01020304);
	return 0;
}

static page_builder supported, supported_ses;

static page_builder *const builders[UINT8_MAX + 1] = {
	[SES_PAGE_SUPPORTED] = supported,
	[SES_PAGE_CONFIGURATION] = configuration,
	[SES_PAGE_ENCLOSURE] = enclosure_status,
	[SES_PAGE_HELP] = help_text,
	[SES_PAGE_STRING] = string_in,
	[SES_PAGE_THRESHOLD] = threshold_in,
	[SES_PAGE_DESCRIPTOR] = descriptors,
	[SES_PAGE_ADDITIONAL] = additional_status,
	[SES_PAGE_SUPPORTED_SES] = supported_ses,
	[SES_PAGE_MICROCODE] = microcode,
	[SES_PAGE_NICKNAME] = nicknames,
	[SES_PAGE_VENDOR] = vendor_page,
};

static void put_codes(FILE *out, int first, int last)
{
	for (int code = first; code <= last; code++) {
		if (builders[code])
			fputc(code, out);
	}
}

static uint8_t supported(const struct drive *drive, FILE *out)
{
	put_codes(out, 0, UINT8_MAX);
	return 0;
}

static uint8_t supported_ses(const struct drive *drive, FILE *out)
{
	put_codes(out, SES_PAGE_CONFIGURATION, LAST_SES_PAGE);
	while (ftell(out) % 4)
		fputc(0, out);
	return 0;
}

static void build(const struct drive *drive, uint8_t code, struct blob *page)
{
	size_t len;
	char *bytes;
	FILE *out = check_alloc(open_memstream(&bytes, &len));
	uint8_t byte_1;

	put_be32(out, 0);
	byte_1 = builders[code](drive, out);
	fclose(out);

	blob_set(page, bytes, len);
	free(bytes);
	len -= SES_HEADER_SIZE;
	memcpy(page->data, (uint8_t[]){ code, byte_1, len >> 8, len }, SES_HEADER_SIZE);
}

static bool has_page(const struct ses_config *ses, uint8_t code)
{
	return ses->dump ? !!ses_dump_find(ses->dump, code) : !!builders[code];
}

bool ses_status_page(const struct drive *drive, uint8_t code, struct blob *page)
{
	const struct ses_config *ses = &drive->config.ses;

	if (!drive_is_enclosure(drive))
		return false;
	if (ses->substitute && !has_page(ses, code))
		code = SES_PAGE_SUPPORTED;

	if (ses->short_status >= 0) {
		blob_set(page, (uint8_t[]){ SES_PAGE_SHORT, ses->short_status, 0, 0 },
			 SES_HEADER_SIZE);
	} else if (!has_page(ses, code)) {
		return false;
	} else if (ses->dump) {
		const uint8_t *found = ses_dump_find(ses->dump, code);

		blob_set(page, found, ses_page_size(found));
	} else {
		build(drive, code, page);
	}
	return true;
}
