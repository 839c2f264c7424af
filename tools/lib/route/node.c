// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The route through a node: the module does the work.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <string.h>
#include <sys/ioctl.h>

#include "lib/base/error.h"
#include "device.h"
#include "inband-admin.h"
#include "node.h"

static int call(const struct nvmemi_device *device, unsigned long request, void *cmd)
{
	int ret = ioctl(device->fd, request, cmd) ? -errno : 0;

	mi_tap_drain(device->tap);
	return ret;
}

static int node_command(struct nvmemi_device *device, struct nvme_mi_cmd *cmd)
{
	return call(device, NVME_MI_IOCTL_COMMAND, cmd);
}

static int node_admin(struct nvmemi_device *device, struct nvme_mi_admin_command *cmd)
{
	return mi_in_band(device) ? mi_inband_admin(device, cmd) :
				    call(device, NVME_MI_IOCTL_ADMIN, cmd);
}

static int node_pcie(struct nvmemi_device *device, struct nvme_mi_pcie_command *cmd)
{
	return call(device, NVME_MI_IOCTL_PCIE, cmd);
}

static int node_primitive(struct nvmemi_device *device, struct nvme_mi_primitive *cmd)
{
	return call(device, NVME_MI_IOCTL_PRIMITIVE, cmd);
}

static int node_raw(struct nvmemi_device *device, struct nvme_mi_raw *cmd)
{
	return call(device, NVME_MI_IOCTL_RAW, cmd);
}

static const struct mi_route_ops node_ops = {
	.route = NVMEMI_ROUTE_NODE,
	.command = node_command,
	.admin = node_admin,
	.pcie = node_pcie,
	.primitive = node_primitive,
	.raw = node_raw,
};

static bool is_same_address(const struct nvme_mi_address *a, const struct nvme_mi_address *b)
{
	return a->transport == b->transport && a->instance == b->instance &&
	       a->network == b->network && a->eid == b->eid;
}

int mi_node_open(struct nvmemi_device *device, const struct mi_target *target)
{
	const char *path = target->node_path;
	char usual[MI_NAME_SIZE + 8];

	if (!path) {
		snprintf(usual, sizeof(usual), "/dev/%s", target->node_name);
		path = usual;
	}

	device->ops = &node_ops;
	device->fd = open(path, (device->writable ? O_RDWR : O_RDONLY) | O_CLOEXEC);
	if (device->fd < 0 && errno == EACCES)
		return mi_fail(-EACCES, "no permission to %s %s: use sudo%s",
			       device->writable ? "write to" : "read", path,
			       device->writable ? "" : ", or join the group nvme-mi");
	if (device->fd < 0 || ioctl(device->fd, NVME_MI_IOCTL_INFO, &device->info))
		return mi_fail_errno("cannot open %s", path);

	/* A container keeps its device files when their numbers go to other drives. */
	if (!is_same_address(&device->info.address, &target->address))
		return mi_fail(-ENODEV, "%s refers to a drive other than %s", path, target->name);
	return mi_device_join_capture(device);
}

/* A handle without write access goes on, and is told of that by the command that needs it. */
static bool can_lock_enclosure(const struct nvmemi_device *device)
{
	return device->info.capabilities & NVME_MI_CAP_SES_LOCK && device->writable;
}

int mi_node_lock_enclosure(struct nvmemi_device *device)
{
	struct nvme_mi_ses_lock lock = { .timeout_ms = mi_timeout(device, 0) };
	int ret = can_lock_enclosure(device) ? call(device, NVME_MI_IOCTL_SES_LOCK, &lock) : 0;

	if (ret == -EBUSY)
		return mi_fail(
			ret,
			"nothing was set: another program is changing the enclosure; try again");
	if (ret)
		return mi_fail(ret, "nothing was set: cannot lock the enclosure: %s",
			       strerror(-ret));
	return 0;
}

void mi_node_unlock_enclosure(struct nvmemi_device *device)
{
	if (can_lock_enclosure(device))
		call(device, NVME_MI_IOCTL_SES_LOCK,
		     &(struct nvme_mi_ses_lock){ .flags = NVME_MI_SES_UNLOCK });
}
