/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The direct route in band. */
#ifndef LIBNVMEMI_ROUTE_DIRECT_INBAND_H
#define LIBNVMEMI_ROUTE_DIRECT_INBAND_H

#include <nvmemi/device.h>

#include "common/nvme-types.h"
#include "lib/route/host/resolve.h"

/* Sets the device's route and descriptor, after which it can be sent Admin commands. */
int mi_direct_inband_open(struct nvmemi_device *device);

/* Sets the device's info from Identify Controller. Fails if the controller has no NVMe-MI. */
int mi_direct_inband_configure(struct nvmemi_device *device, const struct mi_target *target,
			       const __u8 identify[NVME_IDENTIFY_DATA_SIZE]);

#endif /* LIBNVMEMI_ROUTE_DIRECT_INBAND_H */
