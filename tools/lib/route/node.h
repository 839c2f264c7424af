/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The route through a node. */
#ifndef LIBNVMEMI_ROUTE_NODE_H
#define LIBNVMEMI_ROUTE_NODE_H

#include <nvmemi/device.h>

#include "lib/route/host/resolve.h"

/* Sets the device's route, info and descriptor. Fails with -ENOENT if there is no node. */
int mi_node_open(struct nvmemi_device *device, const struct mi_target *target);

/*
 * Keeps other changes of the enclosure's elements from coming between a read of the status page
 * and the control page that is made from it. Without a node that has the lock, these do nothing.
 */
int mi_node_lock_enclosure(struct nvmemi_device *device);
void mi_node_unlock_enclosure(struct nvmemi_device *device);

#endif /* LIBNVMEMI_ROUTE_NODE_H */
