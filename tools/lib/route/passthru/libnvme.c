// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Every call of libnvme. Its functions and types depend on its major version, so no other file
 * uses them.
 */
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>

#include <libnvme.h>

#include "lib/route/passthru/libnvme.h"

int mi_ioctl_admin(int fd, const struct mi_admin_entry *entry, void *data, __u32 timeout_ms,
		   __u32 *dword0)
{
	struct nvme_passthru_cmd cmd = {
		.opcode = entry->opcode,
		.nsid = entry->nsid,
		.cdw2 = entry->cdw2,
		.cdw3 = entry->cdw3,
		.addr = (uintptr_t)data,
		.data_len = entry->data_len,
		.cdw10 = entry->cdw10,
		.cdw11 = entry->cdw11,
		.cdw12 = entry->cdw12,
		.cdw13 = entry->cdw13,
		.cdw14 = entry->cdw14,
		.cdw15 = entry->cdw15,
		.timeout_ms = timeout_ms,
	};
	int ret = nvme_submit_admin_passthru(fd, &cmd, dword0);

	return ret < 0 ? -errno : ret;
}

void mi_ioctl_reset(int fd)
{
	nvme_ctrl_reset(fd);
}

char *mi_read_attribute(const char *dir, const char *name)
{
	return nvme_get_attr(dir, name);
}

const char *mi_admin_status_text(__u16 status)
{
	return nvme_status_to_string(status, false);
}
