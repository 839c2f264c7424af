/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The handle of an open device, and the operations that each route provides. */
#ifndef LIBNVMEMI_ROUTE_DEVICE_H
#define LIBNVMEMI_ROUTE_DEVICE_H

#include <stdbool.h>

#include <nvmemi/device.h>
#include <nvmemi/wire.h>

#include "lib/capture/tap.h"
#include "lib/route/host/resolve.h"
#include "lib/route/mctp/peer.h"
#include "lib/route/passthru/effects.h"

/**
 * struct mi_route_ops - the operations of one route
 * @route: which route this is
 * @command: like NVME_MI_IOCTL_COMMAND, but it returns a negative errno. The caller must set the
 *	command's timeout and zero its result.
 * @admin: the same for NVME_MI_IOCTL_ADMIN
 * @pcie: the same for NVME_MI_IOCTL_PCIE; called out of band only
 * @primitive: the same for NVME_MI_IOCTL_PRIMITIVE; called out of band only
 * @raw: the same for NVME_MI_IOCTL_RAW; called out of band only
 */
struct mi_route_ops {
	enum nvmemi_route route;
	int (*command)(struct nvmemi_device *device, struct nvme_mi_cmd *cmd);
	int (*admin)(struct nvmemi_device *device, struct nvme_mi_admin_command *cmd);
	int (*pcie)(struct nvmemi_device *device, struct nvme_mi_pcie_command *cmd);
	int (*primitive)(struct nvmemi_device *device, struct nvme_mi_primitive *cmd);
	int (*raw)(struct nvmemi_device *device, struct nvme_mi_raw *cmd);
};

/**
 * struct nvmemi_device - an open device
 * @ops: its route
 * @info: what nvmemi_device_info() returns
 * @name: its canonical name
 * @timeout_ms: the timeout of a command that has none of its own
 * @timeout_chosen: the user gave @timeout_ms, so it also replaces the longer defaults
 * @writable: it was opened with %NVMEMI_OPEN_WRITE
 * @keep_mtu: it was opened with %NVMEMI_OPEN_KEEP_MTU
 * @ignore_shutdown: it was opened with %NVMEMI_OPEN_IGNORE_SHUTDOWN
 * @on_pcie: on the direct route in band, the controller is a PCIe function
 * @fd: the node, or /dev/nvmeN on the direct route in band; otherwise -1
 * @effects: in band, the commands for which the kernel stops I/O; filled when first needed
 * @peer: on the direct route out of band, the endpoint
 * @tap: where its commands are recorded, or NULL
 * @revision: its revision of NVMe-MI, which is read only if its health depends on it
 * @enclosure_locks: how many calls of nvmemi_enclosure_lock() have not been undone
 * @progress: the function that nvmemi_device_set_progress() was given, or NULL
 * @progress_context: its first argument
 *
 * Threads can share a handle without a lock. After opening, only @effects, @revision,
 * @enclosure_locks and @peer change, and through @peer a part of @info, and those are accessed
 * atomically.
 */
struct nvmemi_device {
	const struct mi_route_ops *ops;
	struct nvme_mi_info info;
	char name[MI_NAME_SIZE];
	unsigned int timeout_ms;
	bool timeout_chosen;
	bool writable;
	bool keep_mtu;
	bool ignore_shutdown;
	bool on_pcie;
	int fd;
	struct mi_effects effects;
	struct mi_mctp_peer peer;
	struct mi_tap *tap;
	__u16 revision;
	unsigned int enclosure_locks;
	void (*progress)(void *context, size_t done, size_t total);
	void *progress_context;
};

/* Gives the device a tap if a capture is running. Its address must be known. */
int mi_device_join_capture(struct nvmemi_device *device);

static inline bool mi_in_band(const struct nvmemi_device *device)
{
	return device->info.address.transport != NVME_MI_TRANSPORT_MCTP;
}

/* Returns the timeout that the user chose, or else @default_ms. */
static inline unsigned int mi_timeout(const struct nvmemi_device *device, unsigned int default_ms)
{
	return device->timeout_chosen ? device->timeout_ms : default_ms;
}

/* Returns the flags for a command whose timeout comes from that function or the next. */
static inline __u32 mi_timeout_flags(const struct nvmemi_device *device)
{
	if (device->timeout_chosen || !(device->info.capabilities & NVME_MI_CAP_EXTEND_TIMEOUT))
		return 0;
	return NVME_MI_CMD_EXTEND_TIMEOUT;
}

/*
 * Returns the timeout for a transfer of @len bytes. Through the endpoint's buffer, a 100 kHz bus
 * needs over a second for each 10 KiB, and this allows twice that.
 */
static inline unsigned int mi_timeout_for(const struct nvmemi_device *device, __u32 len)
{
	if (mi_in_band(device) || len <= NVMEMI_MAX_DATA)
		return device->timeout_ms;
	return mi_timeout(device, device->timeout_ms + len / 4);
}

#endif /* LIBNVMEMI_ROUTE_DEVICE_H */
