// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Opening a device: through its node if it has one, and otherwise directly.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <nvmemi/discovery.h>

#include "common/nvme-types.h"
#include "lib/base/error.h"
#include "lib/route/device.h"
#include "lib/route/direct-inband.h"
#include "lib/route/direct-mctp.h"
#include "lib/route/host/discovery.h"
#include "lib/route/host/resolve.h"
#include "lib/route/node.h"
#include "proto/command.h"
#include "submit.h"

#define ROUTE_FLAGS (NVMEMI_OPEN_NODE | NVMEMI_OPEN_DIRECT)

static int explain_missing_node(const struct mi_target *target)
{
	struct nvmemi_description d;
	int ret;

	ret = nvmemi_describe(target->name, &d);
	if (ret)
		return ret;
	if (!nvmemi_module_is_loaded())
		return mi_fail(-ENODEV, MI_NO_MODULE);
	if (d.node[0])
		return mi_fail(
			-ENODEV,
			"the node %s is missing from this /dev; if this is a container, pass the node to it",
			d.node);
	if (target->address.transport == NVME_MI_TRANSPORT_MCTP)
		return mi_fail(
			-ENODEV,
			"the endpoint has no node; create one with \"sudo nvmemi-oob attach %s\"",
			d.name);
	if (strcmp(d.state, "live") != 0)
		return mi_fail(
			-EAGAIN,
			"the controller has no node, and its state is %s; try again when it is live",
			d.state);
	return mi_fail(
		-EOPNOTSUPP,
		"the controller has no node, most likely because it does not support NVMe-MI; \"sudo nvmemi-inband attach %s\" creates one or reports why it cannot",
		d.name);
}

static int open_directly_in_band(struct nvmemi_device *device, const struct mi_target *target)
{
	__u8 identify[NVME_IDENTIFY_DATA_SIZE];
	int ret = mi_direct_inband_open(device);

	if (!ret)
		ret = mi_identify_controller(device, identify, sizeof(identify), 0);
	return ret ?: mi_direct_inband_configure(device, target, identify);
}

static int open_directly(struct nvmemi_device *device, const struct mi_target *target,
			 unsigned int flags)
{
	if (target->address.transport == NVME_MI_TRANSPORT_MCTP)
		return mi_direct_mctp_open(device, target, flags);
	return open_directly_in_band(device, target);
}

static int open_route(struct nvmemi_device *device, const struct mi_target *target,
		      unsigned int flags)
{
	int ret;

	if (flags & NVMEMI_OPEN_DIRECT)
		return open_directly(device, target, flags);

	ret = mi_node_open(device, target);
	if (ret != -ENOENT)
		return ret;
	if (flags & NVMEMI_OPEN_NODE || target->is_node)
		return explain_missing_node(target);

	ret = open_directly(device, target, flags);
	if ((ret != -EACCES && ret != -EPERM) ||
	    target->address.transport == NVME_MI_TRANSPORT_MCTP)
		return ret;
	if (nvmemi_module_is_loaded())
		return explain_missing_node(target);
	return mi_fail(ret, MI_NO_MODULE "; without it, only root can reach a drive");
}

/* A PCI address or a link was resolved to a controller number, which may have been reused since. */
static int check_name(const struct nvmemi_device *device, const char *name)
{
	struct mi_target now;

	if (!mi_in_band(device) || !strcmp(name, device->name))
		return 0;
	if (mi_resolve(name, &now) || strcmp(now.name, device->name) != 0)
		return mi_fail(-ENODEV,
			       "the drive was removed or replaced while it was being opened");
	return 0;
}

int nvmemi_device_open(const char *name, unsigned int flags, unsigned int timeout_ms,
		       struct nvmemi_device **opened)
{
	struct nvmemi_device *device;
	struct mi_target target;
	int ret;

	*opened = NULL;
	if (flags & ~(NVMEMI_OPEN_WRITE | NVMEMI_OPEN_QUIET | NVMEMI_OPEN_KEEP_MTU |
		      NVMEMI_OPEN_IGNORE_SHUTDOWN | ROUTE_FLAGS) ||
	    (flags & ROUTE_FLAGS) == ROUTE_FLAGS)
		return mi_fail(-EINVAL, "unknown or conflicting flags %#x", flags);

	ret = mi_resolve(name, &target);
	if (ret)
		return ret;

	device = calloc(1, sizeof(*device));
	if (!device)
		return mi_no_memory();
	device->fd = -1;
	device->writable = flags & NVMEMI_OPEN_WRITE;
	device->keep_mtu = flags & NVMEMI_OPEN_KEEP_MTU;
	device->ignore_shutdown = flags & NVMEMI_OPEN_IGNORE_SHUTDOWN;
	device->timeout_ms = timeout_ms ? timeout_ms : NVME_MI_DEFAULT_TIMEOUT_MS;
	device->timeout_chosen = timeout_ms;
	memcpy(device->name, target.name, sizeof(device->name));

	ret = open_route(device, &target, flags) ?: check_name(device, name);
	if (target.controller >= 0)
		device->info.controller_id = target.controller;
	if (ret)
		nvmemi_device_close(device);
	else
		*opened = device;
	return ret;
}
