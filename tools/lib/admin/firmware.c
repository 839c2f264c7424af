// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Firmware Image Download and Firmware Commit.
 */
#include <errno.h>
#include <stddef.h>
#include <stdint.h>

#include <nvmemi/admin.h>
#include <nvmemi/endpoint.h>
#include <nvmemi/error.h>
#include <nvmemi/wire.h>

#include "common/nvme-types.h"
#include "lib/base/error.h"
#include "lib/device/progress.h"
#include "lib/route/device.h"
#include "lib/route/status.h"
#include "proto/command.h"
#include "send.h"

#define TRIES		  3
#define GRANULE		  4096
#define ANY_GRANULARITY	  0xff
#define COMMIT_TIMEOUT_MS 120000

/* The dword of Identify Controller whose last byte is the Firmware Update Granularity */
#define FWUG_DWORD 316

static int choose_piece(struct nvmemi_device *device)
{
	__u8 dword[4];
	int ret = nvmemi_identify(device, NVME_IDENTIFY_CNS_CTRL, 0, FWUG_DWORD, dword,
				  sizeof(dword));

	if (ret)
		return ret;
	if (dword[3] <= 1 || dword[3] == ANY_GRANULARITY)
		return GRANULE;

	/* If the endpoint cannot transfer the controller's granularity at once, use 4 KiB. */
	ret = nvmemi_data_limit(device, NVMEMI_MESSAGE_ADMIN, nvme_admin_fw_download);
	return ret < 0 ? ret : dword[3] * GRANULE <= ret ? dword[3] * GRANULE : GRANULE;
}

static bool is_worth_retrying(const struct nvme_mi_result *result, int error)
{
	if (result->context == NVME_MI_CONTEXT_NVME)
		return !(result->nvme_status & NVME_SC_DNR);
	return error == -ECOMM || error == -ETIMEDOUT || error == -ECONNRESET ||
	       result->mi_status == NVMEMI_SC_INTERNAL;
}

static int download_piece(struct nvmemi_device *device, const __u8 *image, size_t offset, __u32 len,
			  unsigned int flags)
{
	struct nvme_mi_admin_command cmd = {
		.opcode = nvme_admin_fw_download,
		.cdw10 = { len / 4 - 1, offset / 4 },
		.data = (uintptr_t)(image + offset),
		.data_len = len,
	};
	bool overlap;
	int ret;

	for (int try = 1;; try++) {
		ret = mi_admin(device, NULL, &cmd);
		overlap = (cmd.result.nvme_status & NVME_MI_NVME_STATUS_CODE) ==
			  MI_SPECIFIC_STATUS(NVME_SC_OVERLAPPING_RANGE);
		if (!ret || (overlap && flags & NVMEMI_FIRMWARE_ACCEPT_OVERLAP))
			return 0;
		if (overlap || try == TRIES || !is_worth_retrying(&cmd.result, ret))
			break;
	}

	mi_set_error(
		"at byte %zu: %s%s", offset, nvmemi_error_message(),
		overlap ?
			"; the device has kept this piece from an earlier try, so if that was of the same image, start again and accept the overlap" :
			"");
	mi_set_error_result(&cmd.result);
	return ret;
}

int nvmemi_firmware_download(struct nvmemi_device *device, const void *image, size_t len,
			     const struct nvmemi_firmware_download *how)
{
	int ret = 0;
	__u32 piece = how->piece;

	if (!len || (len | piece) % 4 || how->flags & ~NVMEMI_FIRMWARE_ACCEPT_OVERLAP)
		return mi_fail(
			-EINVAL,
			"a firmware image and its pieces must be whole dwords, and this image has %zu bytes",
			len);
	if (!piece) {
		ret = choose_piece(device);
		if (ret < 0)
			return ret;
		piece = ret;
	}

	for (size_t done = 0; done < len;) {
		__u32 size = len - done < piece ? len - done : piece;

		ret = download_piece(device, image, done, size, how->flags);
		if (ret)
			return ret;
		done += size;
		mi_report_progress(device, done, len);
		if (how->progress)
			how->progress(how->context, done, len);
	}
	return 0;
}

int nvmemi_firmware_commit(struct nvmemi_device *device, __u8 slot, __u8 action)
{
	struct nvme_mi_admin_command cmd = {
		.opcode = nvme_admin_fw_commit,
		.flags = mi_timeout_flags(device),
		.cdw10 = { action << 3 | slot },
		.timeout_ms = mi_timeout(device, COMMIT_TIMEOUT_MS),
	};
	int ret;

	if (slot > 7 || action > 7)
		return mi_fail(-EINVAL,
			       "the firmware slot and the commit action must be from 0 to 7");
	ret = mi_admin(device, NULL, &cmd);

	/* These three statuses mean that the image is committed, and needs a reset to run. */
	switch (cmd.result.nvme_status & NVME_MI_NVME_STATUS_CODE) {
	case MI_SPECIFIC_STATUS(NVME_SC_FW_NEEDS_CONV_RESET):
		return NVMEMI_ACTIVATION_CONVENTIONAL_RESET;
	case MI_SPECIFIC_STATUS(NVME_SC_FW_NEEDS_SUBSYS_RESET):
		return NVMEMI_ACTIVATION_SUBSYSTEM_RESET;
	case MI_SPECIFIC_STATUS(NVME_SC_FW_NEEDS_RESET):
		return NVMEMI_ACTIVATION_CONTROLLER_RESET;
	default:
		if (ret)
			return ret;
		return action == NVME_FW_COMMIT_CA_REPLACE_AND_ACTIVATE ||
				       action == NVME_FW_COMMIT_CA_SET_ACTIVE ?
			       NVMEMI_ACTIVATION_CONTROLLER_RESET :
			       NVMEMI_ACTIVATION_NOTHING;
	}
}
