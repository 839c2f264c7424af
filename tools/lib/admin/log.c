// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Get Log Page.
 */
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>

#include <nvmemi/admin.h>
#include <nvmemi/wire.h>

#include "common/nvme-types.h"
#include "lib/base/bytes.h"
#include "lib/base/error.h"
#include "lib/device/progress.h"
#include "proto/log.h"
#include "log.h"
#include "send.h"

/**
 * struct reading - a page that is being read
 * @device: the device
 * @what: names the page in messages
 * @whole: the command, but for its length and its data
 * @by_data_offset: the controller has no Log Page Offset
 */
struct reading {
	struct nvmemi_device *device;
	const char *what;
	struct nvme_mi_admin_command whole;
	bool by_data_offset;
};

static int choose_offset(struct reading *reading, size_t len)
{
	__u8 dword[4];
	struct nvme_mi_admin_command identify = {
		.opcode = nvme_admin_identify,
		.cdw10 = { NVME_IDENTIFY_CNS_CTRL },
		.data_offset = NVME_MI_LPA_DWORD,
		.data = (uintptr_t)dword,
		.data_len = sizeof(dword),
	};
	int ret;

	if (!nvme_mi_log_offset(&reading->whole) && len <= NVMEMI_MAX_DATA)
		return 0;
	ret = mi_admin(reading->device, NULL, &identify);
	if (!ret && get_le32(dword) & NVME_MI_LPA_EXTENDED)
		return 0;

	/* An enclosure need not have Identify. The Data Offset is then safe, as it is never ignored. */
	if (nvme_mi_log_is_short(&reading->whole, len)) {
		reading->by_data_offset = true;
		return ret == -EREMOTEIO ? 0 : ret;
	}
	return ret   ?:
		       mi_fail(-EOPNOTSUPP,
			       "Get Log Page of %s not sent: the controller has no Log Page Offset (LPA bit 2 is clear), so only the first %d bytes of a page can be read",
			       reading->what, NVME_MI_SHORT_LOG_MAX);
}

static int check_generation(const struct reading *reading, const __u8 *page)
{
	__u8 header[NVME_MI_TELEMETRY_BLOCK];
	struct nvme_mi_admin_command cmd;
	__u32 generation = nvme_mi_log_recheck(&cmd, &reading->whole);
	int ret;

	if (!generation)
		return 0;
	cmd.data = (uintptr_t)header;
	ret = mi_admin(reading->device, reading->what, &cmd);
	if (ret || header[generation] == page[generation])
		return ret;
	return mi_fail(
		-ESTALE,
		"Get Log Page of %s failed: capture %u was replaced by capture %u while it was being read; read it again",
		reading->what, page[generation], header[generation]);
}

static int read_log(struct nvmemi_device *device, const char *what, const struct nvmemi_log *log,
		    __u8 *data, size_t len)
{
	struct reading reading = {
		.device = device,
		.what = what,
		.whole.opcode = nvme_admin_get_log_page,
		.whole.nsid = log->nsid,
		.whole.cdw10 = { log->specific << 8 | log->id, (__u32)log->specific_id << 16,
				 log->offset, log->offset >> 32 },
	};
	int ret;

	if (!len || (len | log->offset) % 4 || log->specific > 0x7f)
		return mi_fail(
			-EINVAL,
			"a log page's length and offset must be whole dwords, and its Log Specific Parameter at most 127");

	ret = choose_offset(&reading, len);
	for (size_t done = 0, size; !ret && done < len; done += size) {
		struct nvme_mi_admin_command piece;

		size = len - done < NVMEMI_MAX_DATA ? len - done : NVMEMI_MAX_DATA;
		nvme_mi_log_piece(&piece, &reading.whole, reading.by_data_offset, done, size);
		piece.data = (uintptr_t)(data + done);
		ret = mi_admin(device, what, &piece);
		if (!ret)
			mi_report_progress(device, done + size, len);
	}
	return !ret && len > NVMEMI_MAX_DATA ? check_generation(&reading, data) : ret;
}

int nvmemi_get_log(struct nvmemi_device *device, const struct nvmemi_log *log, void *data,
		   size_t len)
{
	char what[16];

	snprintf(what, sizeof(what), "page %02Xh", log->id);
	return read_log(device, what, log, data, len);
}

int mi_get_log(struct nvmemi_device *device, const char *what, __u8 id, __u8 specific, void *data,
	       __u32 len)
{
	return read_log(device, what, &(struct nvmemi_log){ id, specific }, data, len);
}
