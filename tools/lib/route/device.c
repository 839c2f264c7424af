// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Closing a handle, reading its fields, and recording its commands.
 */
#include <stdlib.h>
#include <unistd.h>

#include <nvmemi/capture.h>

#include "lib/capture/file.h"
#include "lib/capture/tap.h"
#include "device.h"

static int add_tap(struct nvmemi_device *device, bool to_file)
{
	int node = device->ops->route == NVMEMI_ROUTE_NODE ? device->fd : -1;
	int ret = mi_tap_create(device->name, &device->info, node, to_file, &device->tap);

	device->peer.tap = mi_tap_of(device->tap);
	device->effects.tap = mi_tap_of(device->tap);
	return ret;
}

int mi_device_join_capture(struct nvmemi_device *device)
{
	return mi_capture_is_open() ? add_tap(device, true) : 0;
}

int nvmemi_device_observe(struct nvmemi_device *device,
			  void (*observer)(void *context, const struct nvme_mi_record *record,
					   const __u8 *bytes),
			  void *context)
{
	int ret = device->tap ? 0 : add_tap(device, false);

	if (!ret)
		mi_tap_observe(device->tap, observer, context);
	return ret;
}

void nvmemi_device_close(struct nvmemi_device *device)
{
	if (!device)
		return;
	mi_tap_destroy(device->tap);
	if (device->fd >= 0)
		close(device->fd);
	mi_mctp_peer_close(&device->peer);
	free(device);
}

const char *nvmemi_device_name(const struct nvmemi_device *device)
{
	return device->name;
}

enum nvmemi_route nvmemi_device_route(const struct nvmemi_device *device)
{
	return device->ops->route;
}

const struct nvme_mi_info *nvmemi_device_info(const struct nvmemi_device *device)
{
	return &device->info;
}
