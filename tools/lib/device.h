/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef LIBNVMEMI_DEVICE_H
#define LIBNVMEMI_DEVICE_H

#include <nvmemi/nvmemi.h>

#include "util.h"

#define MI_NAME_SIZE 32
#define MI_NO_MODULE "the nvme-mi module is not loaded: run \"sudo modprobe nvme-mi\""

struct mi_admin;

/**
 * struct mi_route_ops - a way to a device
 * @route: which one
 * @command: as NVME_MI_IOCTL_COMMAND, but returns a negative errno. The command
 *	names its deadline, and its result is zero.
 * @admin: the same for an Admin command
 */
struct mi_route_ops {
	enum nvmemi_route route;
	int (*command)(struct nvmemi_device *device, struct nvme_mi_cmd *cmd);
	int (*admin)(struct nvmemi_device *device, struct mi_admin *cmd);
};

/* Nothing in it changes once it is open, which is what makes it safe for threads. */
struct nvmemi_device {
	const struct mi_route_ops *ops;
	struct nvme_mi_info info;
	char name[MI_NAME_SIZE];
	unsigned int timeout_ms;
	bool timeout_chosen;
	bool writable;
	int fd;
};

/**
 * struct mi_target - what a user's name for a device stands for
 * @address: the device
 * @name: its usual name
 * @node_name: what its node is called, or would be
 * @node_path: if the user named the node by a path, that path
 * @is_node: the user named the node
 */
struct mi_target {
	struct nvme_mi_address address;
	char name[MI_NAME_SIZE];
	char node_name[MI_NAME_SIZE];
	const char *node_path;
	bool is_node;
};

static inline bool mi_in_band(const struct nvmemi_device *device)
{
	return device->info.address.transport != NVME_MI_TRANSPORT_MCTP;
}

/* The deadline that the user chose, or else @usual_ms. */
static inline unsigned int mi_timeout(const struct nvmemi_device *device, unsigned int usual_ms)
{
	return device->timeout_chosen ? device->timeout_ms : usual_ms;
}

/* transfer.c: gives @cmd that buffer, and returns how many bytes came. */
int mi_receive(struct nvmemi_device *device, struct nvme_mi_cmd *cmd, void *data, __u32 size);

/* health.c: Figure 89, byte 2. */
struct nvmemi_temperature mi_decode_temperature(__u8 code);

/* config.c: a code of Figure 66 in kHz, or zero. */
unsigned int mi_smbus_khz(unsigned int code);

/* resolve.c */
int mi_resolve(const char *name, struct mi_target *target);

/* route-node.c, route-passthru.c: each fills in the route, the info and the fd. */
int mi_node_open(struct nvmemi_device *device, const struct mi_target *target);
int mi_passthru_route_open(struct nvmemi_device *device, const struct mi_target *target);

/* route-passthru.c: in band, Admin commands go this way on either route. */
int mi_passthru_admin(struct nvmemi_device *device, struct mi_admin *cmd);

/* explain.c: each records why a command failed with @error, and returns that. */
int mi_explain_command(const struct nvmemi_device *device, const struct nvme_mi_cmd *cmd,
		       int error);
int mi_explain_result(const char *what, const struct nvme_mi_result *result,
		      unsigned int timeout_ms, int error);

/* error.c */
void mi_set_error_result(const struct nvme_mi_result *result);

#endif /* LIBNVMEMI_DEVICE_H */
