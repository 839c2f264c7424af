/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Passing a command to a device's route, and recording a message if it fails.
 *
 * These supply the default timeout, and send the command with @flags added to its own. They do not
 * decide whether it needs the Management Endpoint Buffer, since that decision takes commands too.
 */
#ifndef LIBNVMEMI_DEVICE_SUBMIT_H
#define LIBNVMEMI_DEVICE_SUBMIT_H

#include <nvmemi/device.h>

int mi_submit_command(struct nvmemi_device *device, struct nvme_mi_cmd *cmd, __u32 flags);

/* @what is as for mi_explain_admin(). */
int mi_submit_admin(struct nvmemi_device *device, const char *what,
		    struct nvme_mi_admin_command *cmd, __u32 flags);

/* Reads the first @len bytes of Identify Controller. A @timeout_ms of zero is the default. */
int mi_identify_controller(struct nvmemi_device *device, void *data, __u32 len,
			   unsigned int timeout_ms);

/* Returns the bytes that @cmd transfers, or zero for a data structure, which is one message. */
__u32 mi_transfer_length(const struct nvme_mi_cmd *cmd);

/* A module from before a feature would refuse it as a reserved field, without saying why. */
int mi_check_capabilities(const struct nvmemi_device *device, __u64 needed,
			  struct nvme_mi_result *result);

#endif /* LIBNVMEMI_DEVICE_SUBMIT_H */
