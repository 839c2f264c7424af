/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef LIBNVMEMI_DEVICE_H
#define LIBNVMEMI_DEVICE_H

#include <nvmemi/nvmemi.h>

#include "util.h"

#define MI_NAME_SIZE 32
#define MI_MCTP_NODE "nvme-mi-mctp"
#define MI_NO_MODULE "the nvme-mi module is not loaded: run \"sudo modprobe nvme-mi\""

/**
 * struct mi_route_ops - a way to a device
 * @route: which one
 * @command: as NVME_MI_IOCTL_COMMAND, but returns a negative errno. The command
 *	names its deadline, and its result is zero.
 * @admin: the same for NVME_MI_IOCTL_ADMIN
 * @pcie: the same for NVME_MI_IOCTL_PCIE; called out of band only
 * @primitive: the same for NVME_MI_IOCTL_PRIMITIVE
 */
struct mi_route_ops {
	enum nvmemi_route route;
	int (*command)(struct nvmemi_device *device, struct nvme_mi_cmd *cmd);
	int (*admin)(struct nvmemi_device *device, struct nvme_mi_admin_command *cmd);
	int (*pcie)(struct nvmemi_device *device, struct nvme_mi_pcie_command *cmd);
	int (*primitive)(struct nvmemi_device *device, struct nvme_mi_primitive *cmd);
};

/* Nothing in it changes once it is open, which is what makes it safe for threads. */
struct nvmemi_device {
	const struct mi_route_ops *ops;
	struct nvme_mi_info info;
	char name[MI_NAME_SIZE];
	unsigned int timeout_ms;
	bool timeout_chosen;
	bool writable;
	bool tunnel_stops_io;
	int fd;
	/* On the direct route out of band, what it shares with other processes */
	struct nvme_mi_endpoint *endpoint;
};

/**
 * struct mi_target - what a user's name for a device stands for
 * @address: the device
 * @name: its usual name
 * @node_name: what its node is called, or would be
 * @node_path: if the user named the node by a path, that path
 * @is_node: the user named the node
 * @controller: out of band, the ID that the user gave, or -1
 */
struct mi_target {
	struct nvme_mi_address address;
	char name[MI_NAME_SIZE];
	char node_name[MI_NAME_SIZE];
	const char *node_path;
	bool is_node;
	int controller;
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

/* Through the buffer, a 100 kHz bus needs over a second for each 10 KiB. It is left twice that. */
static inline unsigned int mi_timeout_for(const struct nvmemi_device *device, __u32 len)
{
	if (mi_in_band(device) || len <= NVMEMI_MAX_DATA)
		return device->timeout_ms;
	return mi_timeout(device, device->timeout_ms + len / 4);
}

/* transfer.c: gives @cmd that buffer, and returns how many bytes came. */
int mi_receive(struct nvmemi_device *device, struct nvme_mi_cmd *cmd, void *data, __u32 size);

/* health.c: Figure 89, byte 2. */
struct nvmemi_temperature mi_decode_temperature(__u8 code);

/* config.c: a code of Figure 66 in kHz, or zero. */
unsigned int mi_smbus_khz(unsigned int code);

/* resolve.c */
int mi_resolve(const char *name, struct mi_target *target);

/* route-node.c, route-passthru.c, route-mctp.c: each fills in the route, the info and the fd. */
int mi_node_open(struct nvmemi_device *device, const struct mi_target *target);
int mi_passthru_route_open(struct nvmemi_device *device, const struct mi_target *target);
int mi_mctp_route_open(struct nvmemi_device *device, const struct mi_target *target,
		       unsigned int flags);

/* endpoint.c: adds NVME_MI_CMD_VIA_BUFFER if @len needs it, or fails and fills @result. */
int mi_choose_buffer(struct nvmemi_device *device, __u8 type, __u8 opcode, __u32 len, __u32 *flags,
		     struct nvme_mi_result *result);

/* passthru-admin.c */
int mi_passthru_admin(struct nvmemi_device *device, struct nvme_mi_admin_command *cmd);

/* explain.c: each records why a command failed with @error, and returns that. */
int mi_explain_command(const struct nvmemi_device *device, const struct nvme_mi_cmd *cmd,
		       int error);
int mi_explain_result(const char *what, const struct nvme_mi_result *result, const char *field,
		      unsigned int timeout_ms, int error);

/* fields.c: what lies at a Parameter Error Location. */
const char *mi_field_at(const struct nvme_mi_cmd *cmd, unsigned int byte, unsigned int bit);
const char *mi_admin_field_at(unsigned int byte);
const char *mi_pcie_field_at(unsigned int byte);

/* error.c */
struct mi_error {
	char message[512];
	struct nvme_mi_result result;
	bool has_result;
};

/* For a failure that is to be the one reported, whatever the commands after it do. */
struct mi_error mi_error_save(void);
void mi_error_restore(const struct mi_error *saved);
void mi_set_error_result(const struct nvme_mi_result *result);

#endif /* LIBNVMEMI_DEVICE_H */
