/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Changes of health, as they happen */
#ifndef NVMEMI_EVENTS_H
#define NVMEMI_EVENTS_H

#include <nvmemi/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/**
 * nvmemi_events_subscribe() - start to get a device's events
 * @device: opened by its node; read access is enough
 *
 * The subscription lasts until the device is closed.
 *
 * Return: a descriptor for poll() or epoll, which is readable while an event waits, and
 * belongs to @device; -EOPNOTSUPP on the direct route; or another negative errno.
 */
int nvmemi_events_subscribe(struct nvmemi_device *device);

/*
 * Takes the oldest event, and never waits. Returns 1, or 0 if there is none, or -ENODEV after
 * that of the device's removal. nvmemi_health_decode() takes the event's health.
 */
int nvmemi_events_next(struct nvmemi_device *device, struct nvme_mi_event *event);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_EVENTS_H */
