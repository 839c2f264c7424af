/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Calls that need a Management Endpoint. In band its commands fail with -EOPNOTSUPP. */
#ifndef NVMEMI_ENDPOINT_H
#define NVMEMI_ENDPOINT_H

#include <nvmemi/device.h>
#include <nvmemi/discovery.h>

#ifdef __cplusplus
extern "C" {
#endif

/* As NVME_MI_IOCTL_PCIE, NVME_MI_IOCTL_PRIMITIVE and NVME_MI_IOCTL_RAW, on either route. */
int nvmemi_device_pcie(struct nvmemi_device *device, struct nvme_mi_pcie_command *cmd);
int nvmemi_device_primitive(struct nvmemi_device *device, struct nvme_mi_primitive *cmd);
int nvmemi_device_raw(struct nvmemi_device *device, struct nvme_mi_raw *cmd);

/* The Management Endpoint Buffer, sections 5.4 and 5.5. A call has exclusive use of the buffer. */
int nvmemi_buffer_read(struct nvmemi_device *device, __u32 offset, void *data, __u16 len);
int nvmemi_buffer_write(struct nvmemi_device *device, __u32 offset, const void *data, __u16 len);

/*
 * Returns the most data that one command can transfer: 4,096 bytes, or more if the endpoint's
 * buffer supports the command. @type is an &enum nvmemi_message_type. In band, it returns the
 * device's largest transfer.
 */
int nvmemi_data_limit(struct nvmemi_device *device, __u8 type, __u8 opcode);

/* As nvmemi_scan(), for the endpoints that have a node. */
int nvmemi_scan_attached(struct nvmemi_description **list);

enum nvmemi_endpoint_kind {
	NVMEMI_ENDPOINT_SILENT,
	NVMEMI_ENDPOINT_OTHER,
	NVMEMI_ENDPOINT_NVME_MI,
};

/* @mtu is that of the MCTP route, or zero if the route uses the MTU of its link. */
struct nvmemi_mctp_endpoint {
	__u32 network;
	__u8 eid;
	enum nvmemi_endpoint_kind kind;
	__u32 mtu;
	char link[16];
};

/**
 * nvmemi_scan_mctp() - ask each endpoint that the kernel has a route to for its message types
 * @timeout_ms: how long to wait for all of them together. With zero each gets a second, and
 *	the scan waits up to 5 seconds for a bus that is busy.
 * @list: where to put an array, in order of address, for the caller to free()
 *
 * Requires CAP_NET_RAW. Sends MCTP control messages only.
 *
 * Return: how many there are, or a negative errno.
 */
int nvmemi_scan_mctp(unsigned int timeout_ms, struct nvmemi_mctp_endpoint **list);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_ENDPOINT_H */
