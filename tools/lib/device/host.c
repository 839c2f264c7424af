// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Finding this machine's own controllers in an open device's NVM subsystem.
 */
#include <errno.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <nvmemi/discovery.h>
#include <nvmemi/identify.h>
#include <nvmemi/power.h>

#include "common/nvme-types.h"
#include "lib/base/bytes.h"
#include "lib/base/error.h"
#include "lib/route/device.h"
#include "lib/route/presence.h"
#include "host.h"
#include "submit.h"

#define BRIEF_IDENTIFY_MS 1000

#define AT(field)   offsetof(struct nvme_id_ctrl, field)
#define SIZE(field) sizeof(((struct nvme_id_ctrl *)0)->field)

/*
 * Sets the serial number and the model in @d. A failing drive may not answer Identify, but its
 * node or its handle may have them cached. Identify then gets a short timeout, so that a busy
 * slot does not delay the Reset that would free it.
 */
static int read_serial_and_model(struct nvmemi_device *device, struct nvmemi_description *d)
{
	bool cached = !nvmemi_device_describe(device, d) && d->serial[0];
	__u8 data[NVMEMI_IDENTITY_SIZE];
	int ret = mi_identify_controller(device, data, sizeof(data),
					 cached ? MIN(device->timeout_ms, BRIEF_IDENTIFY_MS) : 0);

	if (ret == -ENODEV)
		return ret;
	if (!ret) {
		memset(d, 0, sizeof(*d));
		mi_copy_text(d->serial, data + AT(sn), SIZE(sn));
		mi_copy_text(d->model, data + AT(mn), SIZE(mn));
		return 0;
	}
	if (!nvmemi_device_describe(device, d) && d->serial[0])
		return 0;
	return mi_fail(
		-EBUSY,
		"cannot tell whether the drive is in use: it does not report its serial number");
}

/* One machine can be both a drive's host and its Management Controller. */
int mi_host_controller(struct nvmemi_device *device, char controller[MI_NAME_SIZE])
{
	struct nvmemi_description *list, d;
	int count, ret;

	snprintf(controller, MI_NAME_SIZE, "%s", mi_in_band(device) ? device->name : "");
	if (mi_in_band(device))
		return 0;

	count = nvmemi_scan(&list);
	ret = count > 0 ? read_serial_and_model(device, &d) : count;
	for (int i = 0; !ret && i < count && !controller[0]; i++)
		if (!strcmp(list[i].serial, d.serial) && !strcmp(list[i].model, d.model))
			snprintf(controller, MI_NAME_SIZE, "%s", list[i].name);
	free(list);
	return ret;
}

int nvmemi_check_unused(struct nvmemi_device *device)
{
	char controller[MI_NAME_SIZE];
	int ret = mi_host_controller(device, controller);

	if (!ret && controller[0])
		ret = nvmemi_controller_check_unused(controller);
	return mi_check_present(device) ?: ret;
}
