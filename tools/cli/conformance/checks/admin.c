// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Admin commands out of band, and the host metadata.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <nvmemi/nvmemi.h>

#include "cli/base/alloc.h"
#include "cli/conformance/harness/check.h"
#include "common/bytes.h"
#include "tables.h"

#define ADMIN_GET_FEATURES    0x0a
#define ADMIN_KEEP_ALIVE      0x18
#define TEMPERATURE_THRESHOLD 0x04
#define INVALID_OPCODE	      0x001
#define INVALID_FIELD	      0x002
#define STATUS_CODE	      0x7ff

/* Where the fields are in a request (Figure 116) */
#define CONTROLLER_FIELD 6
#define OFFSET_FIELD	 28
#define LENGTH_FIELD	 32

/* The model number, in Identify Controller */
#define MODEL_OFFSET 24
#define MODEL_SIZE   40

/* A type of metadata that is the vendor's, and so means nothing to other agents */
#define SPARE_TYPE 0x1f

#define OOB_DRIVE (OUT_OF_BAND | DRIVE)

/* No feature is mandatory out of band (Figure 125). */
static void knows_get_features(struct trial *t)
{
	if (ASK(t, ADMIN(ADMIN_GET_FEATURES, TEMPERATURE_THRESHOLD)))
		trial_expect(t,
			     (!t->x.status || t->x.status == NVMEMI_SC_INVALID_PARAMETER) &&
				     (t->x.nvme_status & STATUS_CODE) != INVALID_OPCODE,
			     "the command to be known, if not the feature",
			     "status %02Xh, and NVMe status %04Xh", t->x.status, t->x.nvme_status);
}

/* The length is then wrong too, and the device may name either (section 4.1.2.2). */
static void offset_beyond_end(struct trial *t)
{
	if (ASK(t, IDENTIFY(.offset = NVMEMI_MAX_DATA, .length = 4)))
		trial_expect_refusal(t,
				     t->x.detail >> 8 == LENGTH_FIELD ? LENGTH_FIELD : OFFSET_FIELD,
				     0);
}

static void exact_length(struct trial *t)
{
	if (SUCCEEDS(t, IDENTIFY(.length = 72)))
		trial_expect_equal(t, "the size of the data", t->x.data_len, 72);
}

static void window(struct trial *t)
{
	if (SUCCEEDS(t, IDENTIFY(.offset = MODEL_OFFSET, .length = MODEL_SIZE)))
		trial_expect(t, !memcmp(t->x.data, t->facts.identify + MODEL_OFFSET, MODEL_SIZE),
			     "bytes 63:24 of the whole structure", "other bytes");
}

static void command_id(struct trial *t)
{
	if (SUCCEEDS(t, IDENTIFY(.length = 4)))
		trial_expect_equal(t, "the Command Identifier", get_le16(t->x.response.bytes + 16),
				   0);
}

static void subsystem_report(struct trial *t)
{
	if (SUCCEEDS(t, IDENTIFY(.length = NVMEMI_MAX_DATA)))
		trial_expect(t,
			     t->x.data[NVMEMI_IDENTIFY_NVMSR] &
				     (NVMEMI_NVMSR_STORAGE_DEVICE | NVMEMI_NVMSR_ENCLOSURE),
			     "a storage device or an enclosure in byte 253", "%02Xh",
			     t->x.data[NVMEMI_IDENTIFY_NVMSR]);
}

static void absent_controller(struct trial *t)
{
	uint16_t own = nvmemi_device_info(t->x.device)->controller_id;

	(void)IS_REFUSED(t, CONTROLLER_FIELD,
			 IDENTIFY(.controller = t->facts.last_controller + 1 - own, .length = 4));
}

static void must_retain_event(struct trial *t)
{
	struct request request = LOG_PAGE(0x03, 512);

	request.dword0 &= ~RETAIN_EVENT;
	if (trial_ask(t, &request) && trial_expect_equal(t, "the status", t->x.status, 0))
		trial_expect_equal(t, "the NVMe status", t->x.nvme_status & STATUS_CODE,
				   INVALID_FIELD);
}

static const struct nvmemi_metadata_element *find_spare(const struct nvmemi_metadata *metadata)
{
	for (unsigned int i = 0; i < metadata->count; i++)
		if (metadata->elements[i].type == SPARE_TYPE)
			return &metadata->elements[i];
	return NULL;
}

static void try_metadata(struct trial *t, struct nvmemi_metadata *metadata)
{
	static const struct nvmemi_metadata_element sample = { SPARE_TYPE, 0, 4, "test" };
	const enum nvmemi_metadata_kind kind = NVMEMI_METADATA_CONTROLLER;
	const struct nvmemi_metadata_element *found;
	struct nvmemi_device *device = t->x.device;
	int ret = nvmemi_metadata_set(device, kind, 0, &sample, 1);

	if (!trial_expect(t, !ret, "Set Features to succeed", "%s", nvmemi_error_message()))
		return;
	ret = nvmemi_metadata_get(device, kind, 0, metadata);
	found = ret ? NULL : find_spare(metadata);
	trial_expect(t, found && found->len == sample.len && !memcmp(found->value, "test", 4),
		     "the element that was set", "%s",
		     ret ? nvmemi_error_message() : "no such element");
	if (nvmemi_metadata_delete(device, kind, 0, &sample.type, 1))
		trial_warn(t, "controller metadata of type 1Fh may be left: %s",
			   nvmemi_error_message());
}

static void metadata_reads_back(struct trial *t)
{
	AUTO_FREE struct nvmemi_metadata *metadata = must(calloc(1, sizeof(*metadata)));
	int ret = nvmemi_metadata_get(t->x.device, NVMEMI_METADATA_CONTROLLER, 0, metadata);

	if (ret == -EOPNOTSUPP)
		trial_skip(t, "the device has no controller metadata");
	else if (find_spare(metadata))
		trial_skip(t, "the metadata of type 1Fh is in use");
	else if (trial_expect(t, !ret, "Get Features to succeed", "%s", nvmemi_error_message()))
		try_metadata(t, metadata);
}

/* clang-format off */
const struct check admin_checks[] = {
	{ "admin.identify", SHALL, "Figure 114", "Identify works out of band",
	  OOB_DRIVE, .request = IDENTIFY(.length = NVMEMI_MAX_DATA) },
	{ "admin.get-features", SHALL, "Figure 114", "Get Features works out of band",
	  OOB_DRIVE, knows_get_features },
	{ "admin.error-log", SHALL, "Figure 121", "The Error Information log can be read",
	  OOB_DRIVE | LOGS, .request = LOG_PAGE(0x01, 64) },
	{ "admin.smart-log", SHALL, "Figure 121", "The SMART log can be read",
	  OOB_DRIVE | LOGS, .request = LOG_PAGE(0x02, 512) },
	{ "admin.firmware-log", SHALL, "Figure 121", "The Firmware Slot Information log can be read",
	  OOB_DRIVE | LOGS, .request = LOG_PAGE(0x03, 512) },
	{ "admin.report", SHALL, "NVMe Base, Identify Controller", "The device says what kind it is",
	  DRIVE | FROM_1_1, subsystem_report },
	{ "admin.length", SHALL, "section 6.1", "The response has as much data as was asked for",
	  OOB_DRIVE, exact_length },
	{ "admin.offset", SHALL, "Figure 119", "The response's data starts at the Data Offset",
	  OOB_DRIVE, window },
	{ "admin.command-id", SHALL, "Figure 118", "The Command Identifier in a response is zero",
	  OOB_DRIVE, command_id },
	{ "admin.prohibited", SHALL, "Figure 114", "A prohibited opcode is an invalid parameter",
	  OOB_DRIVE, .request = ADMIN(ADMIN_KEEP_ALIVE, 0), REFUSED_AT(NVMEMI_REQUEST_OPCODE),
	  .may_have_changed = true },
	{ "admin.too-short", SHALL, "Figure 26", "A short Admin request gives Invalid Command Size",
	  OOB_DRIVE, .request = IDENTIFY(.length = 4, .size = 64), .status = NVMEMI_SC_INVALID_SIZE,
	  .risk = CHANGES, .effect = "sends a cut request, which a faulty device may complete anyhow" },
	{ "admin.too-long", SHALL, "Figure 26", "Identify with Request Data gives Invalid Command Size",
	  OOB_DRIVE, .request = IDENTIFY(.length = 4, .size = 72), .status = NVMEMI_SC_INVALID_SIZE },
	{ "admin.controller", SHALL, "Figure 116", "A controller that does not exist is refused",
	  OOB_DRIVE | CONTROLLERS, absent_controller },
	{ "admin.length-limit", SHALL, "Figure 116", "A Data Length above 4,096 is refused",
	  OOB_DRIVE, .request = IDENTIFY(.length = NVMEMI_MAX_DATA + 4), REFUSED_AT(LENGTH_FIELD) },
	{ "admin.length-dwords", SHALL, "Figure 116", "A Data Length of no whole dwords is refused",
	  OOB_DRIVE, .request = IDENTIFY(.length = 6), REFUSED_AT(LENGTH_FIELD) },
	{ "admin.offset-dwords", SHOULD, "Figure 116", "A Data Offset of no whole dwords is refused",
	  OOB_DRIVE, .request = IDENTIFY(.offset = 2, .length = 4), REFUSED_AT(OFFSET_FIELD) },
	{ "admin.offset-range", SHALL, "Figure 116", "A Data Offset at the data's end is refused",
	  OOB_DRIVE, offset_beyond_end },
	{ "admin.retain-event", SHALL, "Figure 114", "Get Log Page must retain the host's event",
	  OOB_DRIVE | FROM_1_2, must_retain_event, .may_have_changed = true,
	  .risk = CHANGES, .effect = "may clear the host's firmware event on a device that fails" },
	{ "admin.metadata", SHALL, "section 6.5", "Controller metadata that is set reads back",
	  DRIVE, metadata_reads_back,
	  .risk = CHANGES, .effect = "sets controller metadata of type 1Fh, and deletes it" },
	{},
};
/* clang-format on */
