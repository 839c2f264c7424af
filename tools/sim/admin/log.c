// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <endian.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/admin/features/addresses.h"
#include "sim/admin/features/features.h"
#include "sim/admin/features/lockdown.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/config.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/hardware.h"
#include "sim/nvme/events.h"
#include "sim/nvme/request.h"
#include "effects.h"
#include "erase.h"
#include "log.h"
#include "namespaces.h"
#include "self-test.h"
#include "telemetry.h"

#define SPARE_THRESHOLD	 10
#define VENDOR_PAGE	 0xc0
#define VENDOR_PAGE_SIZE 20000

/* In dword 14: the offset counts entries, and not bytes. */
#define INDEX_OFFSET BIT(23)
/* The Number of Dwords of a controller without extended data */
#define SHORT_COUNT 0xfff

static void supported_pages(const struct nvme_request *req, void *data);

static void smart(const struct nvme_request *req, void *data)
{
	const struct drive *drive = req->ctrl->drive;
	struct nvme_smart_log *log = data;

	log->critical_warning = drive->config.warnings;
	put_le16(log->temperature, drive_kelvins(drive));
	log->avail_spare = drive->config.spare;
	log->spare_thresh = SPARE_THRESHOLD;
	log->percent_used = drive->config.used;
	log->power_cycles[0] = 1;
	put_le32(log->num_err_log_entries, drive->config.errors);
}

/* Each error is an Unrecovered Read Error, at the block that has the error's number. */
static void errors(const struct nvme_request *req, void *data)
{
	struct nvme_error_log_page *entry = data;
	long count = req->ctrl->drive->config.errors;

	for (int i = 0; i < ERROR_LOG_ENTRIES && i < count; i++, entry++) {
		entry->error_count = entry->lba = htole64(count - i);
		entry->sqid = htole16(1);
		entry->status_field = htole16((NVME_SCT_MEDIA << 8 | NVME_SC_READ_ERROR) << 1);
		entry->parm_error_location = UINT16_MAX;
		entry->nsid = htole32(1);
	}
}

static void firmware_slots(const struct nvme_request *req, void *data)
{
	struct nvme_firmware_slot *log = data;

	log->afi = 1;
	memcpy(log->frs[0], DRIVE_FIRMWARE, sizeof(log->frs[0]));
}

/* A pattern in which a piece from the wrong offset shows */
static void vendor_page(const struct nvme_request *req, void *data)
{
	uint8_t *page = data;

	for (size_t i = 0; i < VENDOR_PAGE_SIZE; i++)
		page[i] = i * 7 + i / 256;
}

static bool has_options(const struct nvme_request *req)
{
	return drive_has_option(req->ctrl->drive, REVISION(1, 0));
}

static bool since_1_2(const struct nvme_request *req)
{
	return drive_has_option(req->ctrl->drive, REVISION(1, 2));
}

/* Figure 121, note 2 */
static bool unless_old_endpoint(const struct nvme_request *req)
{
	return req->path == PATH_IN_BAND || req->ctrl->drive->config.revision >= REVISION(1, 2);
}

static bool has_effects(const struct nvme_request *req)
{
	return req->ctrl->drive->config.exclusive || has_options(req);
}

static bool has_telemetry(const struct nvme_request *req)
{
	return telemetry_size(req->ctrl->drive);
}

/**
 * struct log_page - a log page; none of them is about one namespace
 * @id: the Log Page Identifier
 * @size: in bytes, or 0 for telemetry, which is too large to build for each piece
 * @build: gets @size zeros to fill; without it the page stays so
 * @exists: whether the drive has the page; without it every drive has
 * @check: looks for errors in the fields that are the page's own; may be NULL
 * @in_sanitize: a sanitize operation allows it
 */
static const struct log_page {
	uint8_t id;
	size_t size;
	void (*build)(const struct nvme_request *req, void *data);
	bool (*exists)(const struct nvme_request *req);
	request_handler *check;
	bool in_sanitize;
} pages[] = {
	{ NVME_LOG_LID_SUPPORTED_LOG_PAGES, sizeof(struct nvme_supported_log_pages),
	  supported_pages, unless_old_endpoint },
	{ NVME_LOG_LID_ERROR, ERROR_LOG_ENTRIES * sizeof(struct nvme_error_log_page), errors,
	  .in_sanitize = true },
	{ NVME_LOG_LID_SMART, sizeof(struct nvme_smart_log), smart, .in_sanitize = true },
	{ NVME_LOG_LID_FW_SLOT, sizeof(struct nvme_firmware_slot), firmware_slots },
	{ NVME_LOG_LID_CHANGED_NS, sizeof(struct nvme_ns_list), log_changed_namespaces,
	  .in_sanitize = true },
	{ NVME_LOG_LID_CMD_EFFECTS, sizeof(struct nvme_cmd_effects_log), log_admin_effects,
	  has_effects },
	{ NVME_LOG_LID_DEVICE_SELF_TEST, sizeof(struct nvme_self_test_log), log_self_test,
	  has_options },
	{ NVME_LOG_LID_TELEMETRY_HOST, .exists = has_telemetry },
	{ NVME_LOG_LID_TELEMETRY_CTRL, .exists = has_telemetry },
	{ NVME_LOG_LID_FID_SUPPORTED_EFFECTS, sizeof(struct nvme_fid_supported_effects_log),
	  log_features, unless_old_endpoint },
	{ 0x13, sizeof(struct nvme_mi_cmd_supported_effects_log), log_mi_effects, since_1_2 },
	{ 0x14, 512, log_lockdown, since_1_2, log_lockdown_check },
	{ 0x18, MAX_ADDRESSES *ADDRESS_SIZE, log_addresses, since_1_2 },
	{ NVME_LOG_LID_SANITIZE, sizeof(struct nvme_sanitize_log_page), log_sanitize,
	  .in_sanitize = true },
	{ VENDOR_PAGE, VENDOR_PAGE_SIZE, vendor_page, .in_sanitize = true },
};

static const struct log_page *find(const struct nvme_request *req, uint8_t id)
{
	for (const struct log_page *page = pages; page < pages + ARRAY_SIZE(pages); page++) {
		if (page->id == id)
			return !page->exists || page->exists(req) ? page : NULL;
	}
	return NULL;
}

static void supported_pages(const struct nvme_request *req, void *data)
{
	struct nvme_supported_log_pages *log = data;

	for (size_t i = 0; i < ARRAY_SIZE(pages); i++)
		log->lid_support[pages[i].id] = htole32(!!find(req, pages[i].id));
}

uint8_t log_page_attributes(const struct nvme_request *req)
{
	return (has_effects(req) ? NVME_CTRL_LPA_CMD_EFFECTS : 0) |
	       (req->ctrl->drive->config.no_lpo ? 0 : NVME_CTRL_LPA_EXTENDED) |
	       (has_telemetry(req) ? NVME_CTRL_LPA_TELEMETRY : 0) |
	       (since_1_2(req) ? NVME_CTRL_LPA_LI0_LI5_LI12_LI13 : 0);
}

/* Without extended data, the offset and the high bits of the length are reserved, and ignored. */
static uint64_t offset_of(const struct nvme_request *req)
{
	if (req->ctrl->drive->config.no_lpo)
		return 0;
	return request_cdw(req, 12) | (uint64_t)request_cdw(req, 13) << 32;
}

static size_t length_of(const struct nvme_request *req)
{
	uint32_t count = request_cdw(req, 10) >> 16 | request_cdw(req, 11) << 16;

	if (req->ctrl->drive->config.no_lpo)
		count &= SHORT_COUNT;
	return MIN(4 * (count + 1ULL), req->len);
}

/* What lies past the end of a page reads as zeros. */
static int read_page(struct nvme_request *req, const struct log_page *page)
{
	uint64_t offset = offset_of(req);
	size_t len = length_of(req);
	uint8_t *data;

	if (offset % 4 || offset > page->size)
		return STATUS_INVALID_FIELD;

	data = zalloc(page->size + len);
	if (page->build)
		page->build(req, data);
	request_reply(req, data + offset, len);
	free(data);

	if (page->id == NVME_LOG_LID_CHANGED_NS && !request_retains_event(req))
		events_namespaces_seen(req->ctrl);
	return NVME_SC_SUCCESS;
}

static int read_telemetry(struct nvme_request *req)
{
	uint64_t offset = offset_of(req);
	size_t len = length_of(req);

	if ((offset | len) % NVME_LOG_TELEM_BLOCK_SIZE || offset > telemetry_size(req->ctrl->drive))
		return STATUS_INVALID_FIELD;
	req->reply = (struct blob){ zalloc(len), len };
	telemetry_read(req, req->reply.data, offset, len);
	return NVME_SC_SUCCESS;
}

int admin_get_log_page(struct nvme_request *req)
{
	const struct log_page *page = find(req, request_cdw(req, 10));

	if (!page)
		return STATUS_SPECIFIC_ERROR(NVME_SC_INVALID_LOG_PAGE);
	if (req->ctrl->drive->config.sanitize && !page->in_sanitize)
		return NVME_SC_SANITIZE_IN_PROGRESS;
	if (request_cdw(req, 14) & INDEX_OFFSET || (page->check && page->check(req)))
		return STATUS_INVALID_FIELD;
	return page->size ? read_page(req, page) : read_telemetry(req);
}
