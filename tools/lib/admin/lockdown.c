// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Command and Feature Lockdown.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>

#include <nvmemi/names.h>

#include "common/nvme-types.h"
#include "lib/base/error.h"
#include "proto/command.h"
#include "lockdown.h"
#include "log.h"
#include "send.h"

/* Fields of the Lockdown command's dword 10, and of the Command and Feature Lockdown log page */
#define PROHIBIT	      (1 << 4)
#define INTERFACE_IN_BAND     (0 << 5)
#define INTERFACE_BOTH	      (1 << 5)
#define INTERFACE_OUT_OF_BAND (2 << 5)
#define LOCKDOWN_PAGE_SIZE    512
#define LOCKDOWN_LENGTH	      3
#define LOCKDOWN_LIST	      4

#define BOTH_PATHS (NVMEMI_LOCK_IN_BAND | NVMEMI_LOCK_OUT_OF_BAND)

static const struct nvmemi_name *find_scope(enum nvmemi_lock_scope scope)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_LOCK_SCOPE, scope);

	if (!name)
		mi_set_error("%u is not a scope of Lockdown", scope);
	return name;
}

int mi_lockdown(struct nvmemi_device *device, const char *what, enum nvmemi_lock_scope scope,
		__u8 id, unsigned int paths, bool prohibit)
{
	static const __u8 interfaces[] = {
		[NVMEMI_LOCK_IN_BAND] = INTERFACE_IN_BAND,
		[NVMEMI_LOCK_OUT_OF_BAND] = INTERFACE_OUT_OF_BAND,
		[BOTH_PATHS] = INTERFACE_BOTH,
	};
	struct nvme_mi_admin_command cmd = { .opcode = nvme_admin_lockdown };

	if (!paths || paths & ~BOTH_PATHS)
		return mi_fail(-EINVAL, "a lock must be for in band, out of band or both");
	if (scope == NVMEMI_LOCK_PCIE_COMMAND && paths & NVMEMI_LOCK_IN_BAND)
		return mi_fail(-EINVAL, "a PCIe command can be locked only out of band");
	cmd.cdw10[0] = id << 8 | interfaces[paths] | (prohibit ? PROHIBIT : 0) | scope;
	return mi_admin(device, what, &cmd);
}

int nvmemi_lockdown(struct nvmemi_device *device, enum nvmemi_lock_scope scope, __u8 id,
		    unsigned int paths, bool prohibit)
{
	const struct nvmemi_name *name = find_scope(scope);
	char what[32];

	if (!name)
		return -EINVAL;
	snprintf(what, sizeof(what), "%s %02Xh", name->title, id);
	return mi_lockdown(device, what, scope, id, paths, prohibit);
}

/* The page has three lists, in the order of the bits of enum nvmemi_lock. */
int nvmemi_locks_read(struct nvmemi_device *device, enum nvmemi_lock_scope scope, __u8 locks[256])
{
	memset(locks, 0, 256);
	if (!find_scope(scope))
		return -EINVAL;

	for (unsigned int contents = 0; contents < 3; contents++) {
		__u8 page[LOCKDOWN_PAGE_SIZE], selected = contents << 4 | scope;
		int ret;

		if (scope == NVMEMI_LOCK_PCIE_COMMAND && 1 << contents == NVMEMI_LOCK_IN_BAND)
			continue;
		ret = mi_get_log(device, "the lockdown state (14h)", NVME_MI_LOG_LOCKDOWN, selected,
				 page, sizeof(page));
		if (ret)
			return ret;
		if ((page[0] & 0x3f) != selected)
			return mi_fail(
				-EBADMSG,
				"the lockdown page (14h) returned list %02Xh instead of the requested list %02Xh",
				page[0], selected);
		for (unsigned int i = 0; i < page[LOCKDOWN_LENGTH]; i++)
			locks[page[LOCKDOWN_LIST + i]] |= 1 << contents;
	}
	return 0;
}
