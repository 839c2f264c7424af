// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Health events, which the module detects once for all subscribers.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <nvmemi/events.h>
#include <nvmemi/names.h>

#include "lib/base/error.h"
#include "lib/route/passthru/libnvme.h"
#include "device.h"

static int require_node(const struct nvmemi_device *device)
{
	if (device->info.capabilities & NVME_MI_CAP_EVENTS)
		return 0;
	return mi_fail(
		-EOPNOTSUPP,
		"events require a node: load the nvme-mi module, and attach the device if it has no node");
}

static int subscribe(struct nvmemi_device *device, __u32 flags)
{
	struct nvme_mi_subscription request = { flags };

	if (require_node(device))
		return -EOPNOTSUPP;
	if (fcntl(device->fd, F_SETFL, O_NONBLOCK) ||
	    (ioctl(device->fd, NVME_MI_IOCTL_SUBSCRIBE, &request) && errno != EALREADY))
		return mi_fail_errno("cannot subscribe to the device's events");
	return device->fd;
}

static bool has_occurrences(const struct nvmemi_device *device)
{
	return device->info.capabilities & NVME_MI_CAP_OCCURRENCES;
}

int nvmemi_events_subscribe(struct nvmemi_device *device)
{
	return subscribe(device, 0);
}

int nvmemi_events_subscribe_occurrences(struct nvmemi_device *device)
{
	return subscribe(device, has_occurrences(device) ? NVME_MI_SUBSCRIBE_OCCURRENCES : 0);
}

int nvmemi_events_next(struct nvmemi_device *device, struct nvme_mi_event *event)
{
	if (!(device->info.capabilities & NVME_MI_CAP_EVENTS))
		return mi_fail(-EINVAL, "there is no subscription to the device's events");
	if (read(device->fd, event, sizeof(*event)) == sizeof(*event))
		return 1;
	return errno == EAGAIN ? 0 : mi_fail_errno("cannot read the device's events");
}

int nvmemi_events_next_occurrence(struct nvmemi_device *device,
				  struct nvme_mi_occurrence *occurrence)
{
	if (!has_occurrences(device))
		return 0;
	if (!ioctl(device->fd, NVME_MI_IOCTL_OCCURRENCE, occurrence))
		return 1;
	return errno == EAGAIN ? 0 : mi_fail_errno("cannot read the device's occurrences");
}

int nvmemi_events_mode(const struct nvmemi_device *device)
{
	const struct nvme_mi_address *address = &device->info.address;
	int mode = NVMEMI_EVENTS_POLLING;
	char dir[64], *text;

	if (require_node(device))
		return -EOPNOTSUPP;
	if (!has_occurrences(device))
		return mode;

	snprintf(dir, sizeof(dir), "/sys/class/nvme-mi/nvme-mi-mctp%u.%u", address->network,
		 address->eid);
	text = mi_read_attribute(dir, "event_mode");
	for (char *c = text; c && *c; c++)
		if (*c == '-')
			*c = '_';
	for (const struct nvmemi_name *name = nvmemi_names(NVMEMI_NAMES_EVENT_MODE); name->key;
	     name++)
		if (text && !strcmp(text, name->key))
			mode = (int)name->value;
	free(text);
	return mode;
}
