/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* NVMe Admin commands, chapter 6. In band they go to /dev/nvmeN, and take root. */
#ifndef NVMEMI_ADMIN_H
#define NVMEMI_ADMIN_H

#include <stddef.h>

#include <nvmemi/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Sends any Admin command, as NVME_MI_IOCTL_ADMIN does. Out of band, data over 4 KiB goes through
 * the Management Endpoint Buffer if the endpoint lists the command for that.
 */
int nvmemi_device_admin(struct nvmemi_device *device, struct nvme_mi_admin_command *cmd);

/* These are for the device's own controller: the one that it was named with, or else its lowest. */

/* Reads @len bytes, from @offset, of the 4,096 that Identify gives. Both are whole dwords. */
int nvmemi_identify(struct nvmemi_device *device, __u8 cns, __u32 nsid, __u32 offset, void *data,
		    __u32 len);

/**
 * struct nvmemi_log - which log page to read
 * @id: the Log Page Identifier
 * @specific: the Log Specific Parameter
 * @specific_id: the Log Specific Identifier
 * @nsid: the namespace; FFFFFFFFh for the controller as a whole
 * @offset: where to start, in whole dwords
 */
struct nvmemi_log {
	__u8 id;
	__u8 specific;
	__u16 specific_id;
	__u32 nsid;
	__u64 offset;
};

/* Reads @len bytes, in whole dwords, 4 KiB at a time. No asynchronous event is cleared. */
int nvmemi_get_log(struct nvmemi_device *device, const struct nvmemi_log *log, void *data,
		   size_t len);

/* NVMEMI_FIRMWARE_ACCEPT_OVERLAP: take Overlapping Range, for a piece sent again, as success. */
enum nvmemi_firmware_flag {
	NVMEMI_FIRMWARE_ACCEPT_OVERLAP = 1 << 0,
};

/**
 * struct nvmemi_firmware_download - how to download an image
 * @piece: the bytes in each command, in whole dwords; zero for what the controller asks for
 * @flags: a mask of &enum nvmemi_firmware_flag
 * @progress: called after each piece, with how many bytes are done; may be NULL
 * @context: for @progress
 */
struct nvmemi_firmware_download {
	__u32 piece;
	unsigned int flags;
	void (*progress)(void *context, size_t done, size_t total);
	void *context;
};

/* A piece that fails is tried up to three times, unless the controller says Do Not Retry. */
int nvmemi_firmware_download(struct nvmemi_device *device, const void *image, size_t len,
			     const struct nvmemi_firmware_download *how);

/* What it takes for a committed image to run */
enum nvmemi_activation {
	NVMEMI_ACTIVATION_NOTHING,
	NVMEMI_ACTIVATION_CONVENTIONAL_RESET,
	NVMEMI_ACTIVATION_SUBSYSTEM_RESET,
	NVMEMI_ACTIVATION_CONTROLLER_RESET,
};

/* Returns an &enum nvmemi_activation. Its default deadline is two minutes. */
int nvmemi_firmware_commit(struct nvmemi_device *device, __u8 slot, __u8 action);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_ADMIN_H */
