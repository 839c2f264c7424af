// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The Get Log Page command.
 */
#include <endian.h>
#include <stdlib.h>
#include <string.h>

#include "admin.h"
#include "mi.h"

#define SPARE_THRESHOLD	   10
#define EFFECTS_RUNS_ALONE (2 << 16)
#define VENDOR_PAGE	   0xc0
#define VENDOR_PAGE_SIZE   20000

static void supported_pages(const struct admin_request *req, void *data);

static void smart(const struct admin_request *req, void *data)
{
	const struct drive *drive = req->ctrl->drive;
	struct nvme_smart_log *log = data;

	log->critical_warning = drive->config.warnings;
	put_le16(log->temperature, drive_kelvins(drive));
	log->avail_spare = drive->config.spare;
	log->spare_thresh = SPARE_THRESHOLD;
	log->percent_used = drive->config.used;
	log->power_cycles[0] = 1;
}

static void firmware_slots(const struct admin_request *req, void *data)
{
	struct nvme_firmware_slot *log = data;

	log->afi = 1;
	memcpy(log->frs[0], DRIVE_FIRMWARE, sizeof(log->frs[0]));
}

/* Only a drive whose NVMe-MI commands must run alone has this page. */
static void admin_effects(const struct admin_request *req, void *data)
{
	struct nvme_cmd_effects_log *log = data;

	log->acs[nvme_admin_nvme_mi_send] = htole32(NVME_CMD_EFFECTS_CSUPP | EFFECTS_RUNS_ALONE);
	log->acs[nvme_admin_nvme_mi_recv] = log->acs[nvme_admin_nvme_mi_send];
}

/* Every command that the path has is listed, with the whole subsystem as its scope. */
static void mi_effects(const struct admin_request *req, void *data)
{
	struct mi_request mi = { .drive = req->ctrl->drive, .path = req->path };
	struct nvme_mi_cmd_supported_effects_log *log = data;

	for (int opcode = 0; opcode <= UINT8_MAX; opcode++) {
		uint32_t entry = NVME_MI_CMD_SUPPORTED_EFFECTS_CSUPP |
				 NVME_MI_CMD_SUPPORTED_EFFECTS_SCOPE_NSS
					 << NVME_MI_CMD_SUPPORTED_EFFECTS_SCOPE_SHIFT;

		if (opcode == NVMEMI_OP_RESET)
			entry |= NVME_MI_CMD_SUPPORTED_EFFECTS_CCC;
		if (mi_find(&mi, opcode))
			log->mi_cmd_support[opcode] = htole32(entry);
	}
}

/* A pattern in which a piece from the wrong offset shows */
static void vendor_page(const struct admin_request *req, void *data)
{
	uint8_t *page = data;

	for (size_t i = 0; i < VENDOR_PAGE_SIZE; i++)
		page[i] = i * 7 + i / 256;
}

/* @build gets @size zeros to fill. Without it the page stays so. */
static const struct log_page {
	uint8_t id;
	size_t size;
	void (*build)(const struct admin_request *req, void *data);
	bool optional;
} pages[] = {
	{ NVME_LOG_LID_SUPPORTED_LOG_PAGES, sizeof(struct nvme_supported_log_pages),
	  supported_pages },
	{ NVME_LOG_LID_ERROR, sizeof(struct nvme_error_log_page) },
	{ NVME_LOG_LID_SMART, sizeof(struct nvme_smart_log), smart },
	{ NVME_LOG_LID_FW_SLOT, sizeof(struct nvme_firmware_slot), firmware_slots },
	{ NVME_LOG_LID_CHANGED_NS, sizeof(struct nvme_ns_list) },
	{ NVME_LOG_LID_CMD_EFFECTS, sizeof(struct nvme_cmd_effects_log), admin_effects },
	{ 0x13, sizeof(struct nvme_mi_cmd_supported_effects_log), mi_effects, true },
	{ 0x14, 512, log_lockdown, true },
	{ 0x18, MAX_ADDRESSES *ADDRESS_SIZE, log_addresses, true },
	{ NVME_LOG_LID_SANITIZE, sizeof(struct nvme_sanitize_log_page), log_sanitize },
	{ VENDOR_PAGE, VENDOR_PAGE_SIZE, vendor_page },
};

static bool has_page(const struct admin_request *req, const struct log_page *page)
{
	if (page->id == NVME_LOG_LID_CMD_EFFECTS)
		return req->ctrl->drive->config.exclusive;
	return !page->optional || drive_has_option(req->ctrl->drive, REVISION(1, 2));
}

static void supported_pages(const struct admin_request *req, void *data)
{
	struct nvme_supported_log_pages *log = data;

	for (size_t i = 0; i < ARRAY_SIZE(pages); i++)
		log->lid_support[pages[i].id] = htole32(has_page(req, &pages[i]));
}

static bool is_allowed_in_sanitize(uint8_t id)
{
	return id == NVME_LOG_LID_ERROR || id == NVME_LOG_LID_SMART ||
	       id == NVME_LOG_LID_CHANGED_NS || id == NVME_LOG_LID_SANITIZE || id == VENDOR_PAGE;
}

static int read_page(struct admin_request *req, const struct log_page *page)
{
	uint64_t dwords = (admin_cdw(req, 10) >> 16 | admin_cdw(req, 11) << 16) + 1ULL;
	uint64_t offset = admin_cdw(req, 12) | (uint64_t)admin_cdw(req, 13) << 32;
	size_t len = MIN(4 * dwords, req->len);
	uint8_t *data;

	if (req->ctrl->drive->config.sanitize && !is_allowed_in_sanitize(page->id))
		return NVME_SC_SANITIZE_IN_PROGRESS;
	if (offset % 4 || offset > page->size)
		return ADMIN_INVALID_FIELD;

	/* What lies past the end reads as zeros. */
	data = zalloc(page->size + len);
	if (page->build)
		page->build(req, data);
	admin_reply(req, data + offset, len);
	free(data);
	return NVME_SC_SUCCESS;
}

int admin_get_log_page(struct admin_request *req)
{
	for (size_t i = 0; i < ARRAY_SIZE(pages); i++) {
		if (pages[i].id == (admin_cdw(req, 10) & 0xff) && has_page(req, &pages[i]))
			return read_page(req, &pages[i]);
	}
	return ADMIN_SPECIFIC_ERROR(NVME_SC_INVALID_LOG_PAGE);
}
