/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef LIBNVMEMI_HOST_H
#define LIBNVMEMI_HOST_H

#include <glob.h>

#include "device.h"

/* The sysfs directories of this machine's controllers in the device's NVM subsystem. */
int mi_host_controllers(struct nvmemi_device *device, glob_t *controllers);

#endif /* LIBNVMEMI_HOST_H */
