// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Firmware Image Download and Firmware Commit. Of an image, only its size and CRC last.
 */
#include <stdlib.h>
#include <string.h>

#include "admin.h"
#include "fault.h"

#define GRANULE	  4096
#define IMAGE_MAX (64 << 20)

struct download {
	/* How many bytes of each granule have arrived */
	uint16_t filled[IMAGE_MAX / GRANULE];
	size_t len;
	uint8_t *image;
};

void firmware_discard(struct drive *drive)
{
	if (drive->download)
		free(drive->download->image);
	free(drive->download);
	drive->download = NULL;
}

static bool take_piece(struct download *download, size_t offset, const uint8_t *data, size_t len)
{
	uint16_t *filled = download->filled + offset / GRANULE;

	for (size_t done = 0; done < len; done += GRANULE) {
		if (filled[done / GRANULE])
			return false;
	}
	for (size_t done = 0; done < len; done += GRANULE)
		filled[done / GRANULE] = MIN(len - done, GRANULE);

	if (offset + len > download->len) {
		download->len = offset + len;
		download->image = must(realloc(download->image, download->len));
	}
	memcpy(download->image + offset, data, len);
	return true;
}

int admin_firmware_download(struct admin_request *req)
{
	struct drive *drive = req->ctrl->drive;
	struct fault_site site = { drive, req->sqe[0], PHASE_NONE, 0, KIND_ADMIN };
	uint64_t len = 4 * (admin_cdw(req, 10) + 1ULL), offset = 4ULL * admin_cdw(req, 11);
	struct fault fault;

	if (len != req->len || offset % GRANULE || offset + len > IMAGE_MAX)
		return ADMIN_INVALID_FIELD;
	if (!drive->download)
		drive->download = zalloc(sizeof(*drive->download));
	if (!take_piece(drive->download, offset, req->data, len))
		return ADMIN_SPECIFIC_ERROR(NVME_SC_OVERLAPPING_RANGE);

	if (fault_take(&site, FAULT_FIRMWARE_FAIL, &fault))
		return fault.status == FAULT_UNSET ? NVME_SC_INTERNAL : fault.status;
	return NVME_SC_SUCCESS;
}

static bool keep_image(struct drive *drive)
{
	const struct download *download = drive->download;

	if (!download)
		return false;
	for (size_t i = 0; i < download->len / GRANULE; i++) {
		if (download->filled[i] != GRANULE)
			return false;
	}
	drive->firmware_size = download->len;
	drive->firmware_crc = crc32c(download->image, download->len);
	return true;
}

int admin_firmware_commit(struct admin_request *req)
{
	struct drive *drive = req->ctrl->drive;
	unsigned int action = admin_cdw(req, 10) >> 3 & 7;
	bool valid;

	/* The actions after this one are for boot partitions. */
	if (action > NVME_FW_COMMIT_CA_REPLACE_AND_ACTIVATE_IMMEDIATE)
		return ADMIN_INVALID_FIELD;
	valid = action == NVME_FW_COMMIT_CA_SET_ACTIVE || keep_image(drive);
	firmware_discard(drive);
	if (!valid)
		return ADMIN_SPECIFIC_ERROR(NVME_SC_FIRMWARE_IMAGE);

	if (action == NVME_FW_COMMIT_CA_REPLACE_AND_ACTIVATE_IMMEDIATE) {
		drive_for_each_controller(drive, ctrl)
			controller_flag(ctrl, NVMEMI_CHANGE_FIRMWARE);
	}
	return NVME_SC_SUCCESS;
}
