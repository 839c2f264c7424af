/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Configuration Get and Set, sections 5.1 and 5.2 */
#ifndef NVMEMI_CONFIG_H
#define NVMEMI_CONFIG_H

#include <nvmemi/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/* In band, these four fail with -EOPNOTSUPP and send nothing. */

/* 100, 400 or 1000 kHz. Get gives zero for a port on which SMBus is off. */
int nvmemi_smbus_frequency_get(struct nvmemi_device *device, __u8 port, unsigned int *khz);
int nvmemi_smbus_frequency_set(struct nvmemi_device *device, __u8 port, unsigned int khz);

/* In bytes, from 64. The MTU of the MCTP route is 4 more. */
int nvmemi_transmission_unit_get(struct nvmemi_device *device, __u8 port, unsigned int *size);
int nvmemi_transmission_unit_set(struct nvmemi_device *device, __u8 port, unsigned int size);

/* Health Status Change has no value: success says that the device has it. */
int nvmemi_health_change_get(struct nvmemi_device *device);

#define NVMEMI_ALL_CHANGES 0x1ff7

/* Clears @changes, a mask of &enum nvmemi_change, in the Composite Controller Status. */
int nvmemi_health_change_clear(struct nvmemi_device *device, unsigned int changes);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_CONFIG_H */
