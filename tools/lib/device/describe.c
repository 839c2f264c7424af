// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Describing an open device.
 */
#include <stddef.h>
#include <string.h>

#include <nvmemi/discovery.h>
#include <nvmemi/wire.h>

#include "common/nvme-types.h"
#include "lib/base/bytes.h"
#include "lib/route/device.h"
#include "lib/route/mctp/peer.h"
#include "lib/route/presence.h"
#include "proto/endpoint/probe.h"

/* Like a node's attributes, this keeps only printable ASCII. @text holds @size + 1 bytes. */
static void copy_printable(char *text, const __u8 *field, size_t size)
{
	size_t len = mi_unpadded_length(field, size);

	memset(text, 0, size + 1);
	for (size_t i = 0; i < len; i++)
		text[i] = (char)(field[i] >= ' ' && field[i] <= '~' ? field[i] : '?');
}

#define IDENTIFY_FIELD(probe, name)                             \
	(probe).identify + offsetof(struct nvme_id_ctrl, name), \
		sizeof(((struct nvme_id_ctrl *)0)->name)

/* A node at the same address may belong to an earlier or a later drive, so sysfs is not used. */
static void describe_direct_endpoint(const struct nvmemi_device *device,
				     struct nvmemi_description *d)
{
	struct nvme_mi_probe probe = mi_mctp_peer_probe(&device->peer);

	copy_printable(d->model, IDENTIFY_FIELD(probe, mn));
	copy_printable(d->serial, IDENTIFY_FIELD(probe, sn));
	copy_printable(d->firmware, IDENTIFY_FIELD(probe, fr));
	if (d->node[0])
		d->nvmsr = probe.identify[NVMEMI_IDENTIFY_NVMSR];
}

int nvmemi_device_describe(const struct nvmemi_device *device, struct nvmemi_description *d)
{
	int ret = nvmemi_describe(device->name, d);

	ret = mi_check_present(device) ?: ret;
	if (ret)
		memset(d, 0, sizeof(*d));
	else if (!mi_in_band(device) && device->ops->route == NVMEMI_ROUTE_DIRECT)
		describe_direct_endpoint(device, d);
	return ret;
}
