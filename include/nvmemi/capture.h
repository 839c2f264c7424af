/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Recording the commands that a program sends, and their responses. */
#ifndef NVMEMI_CAPTURE_H
#define NVMEMI_CAPTURE_H

#include <nvmemi/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/* The version of the file format, and the largest file */
#define NVMEMI_CAPTURE_VERSION 1
#define NVMEMI_CAPTURE_LIMIT   0x4000000

/**
 * enum nvmemi_capture_flag - how to capture
 * @NVMEMI_CAPTURE_ANONYMIZE: replace serial numbers and other identifiers, and write zeros for any
 *	data whose layout the library does not know
 */
enum nvmemi_capture_flag {
	NVMEMI_CAPTURE_ANONYMIZE = 1 << 0,
};

/**
 * nvmemi_capture_start() - write this process's commands to a pcapng file
 * @path: a new file, or an earlier capture to replace. Only its owner can read it.
 * @flags: a mask of &enum nvmemi_capture_flag
 *
 * This covers the devices that are opened from now on. The file is valid at all times. While a
 * node is open, a thread of the library moves the module's records to the file.
 *
 * Return: 0; -EBUSY if a capture is running; or another negative errno.
 */
int nvmemi_capture_start(const char *path, unsigned int flags);

/* Ends the capture, if there is one. Fails if a part of the traffic is missing from the file. */
int nvmemi_capture_stop(void);

/**
 * nvmemi_device_observe() - see what is sent to a device, and what comes back
 * @device: the device, which no other thread may be using during this call
 * @observer: called with each record and its bytes before the command returns, but perhaps in
 *	another thread. It must not call the library. NULL ends the calls.
 * @context: passed to @observer
 *
 * Return: 0; -EOPNOTSUPP if the module is too old for this; or another negative errno.
 */
int nvmemi_device_observe(struct nvmemi_device *device,
			  void (*observer)(void *context, const struct nvme_mi_record *record,
					   const __u8 *bytes),
			  void *context);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_CAPTURE_H */
