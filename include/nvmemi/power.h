/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reset and Shutdown, sections 5.8 and 5.11 */
#ifndef NVMEMI_POWER_H
#define NVMEMI_POWER_H

#include <nvmemi/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Fails with -EBUSY, and a message that says how, if this machine has a namespace of the
 * device's NVM subsystem mounted, held or open, or if that cannot be found out. Takes root.
 * Neither of the calls below makes this check.
 */
int nvmemi_check_unused(struct nvmemi_device *device);

/* The same for a controller of this machine, by its name. It need not have NVMe-MI. */
int nvmemi_controller_check_unused(const char *name);

/*
 * Starts an NVM Subsystem Reset. A device answers only to refuse, so a second of silence is
 * success. This machine's controllers of that subsystem are then reset, in the background.
 */
int nvmemi_reset(struct nvmemi_device *device);

/* Figure 107 */
enum nvmemi_shutdown_type {
	NVMEMI_SHUTDOWN_NORMAL = 0,
	NVMEMI_SHUTDOWN_ABRUPT = 1,
};

/* Returns when every controller is shut down. Its default deadline is 60 seconds. */
int nvmemi_shutdown(struct nvmemi_device *device, enum nvmemi_shutdown_type type);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_POWER_H */
