// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Storing the names of this host's system, driver and controller as host metadata.
 */
#include <errno.h>
#include <stdio.h>
#include <string.h>
#include <sys/utsname.h>

#include <nvmemi/discovery.h>
#include <nvmemi/metadata.h>

#include "common/nvme-types.h"
#include "lib/base/array.h"
#include "lib/base/error.h"
#include "lib/route/device.h"
#include "lib/route/host/os-release.h"

static struct nvmemi_metadata_element element(__u8 type, const char *value)
{
	return (struct nvmemi_metadata_element){ .type = type,
						 .len = strlen(value),
						 .value = value };
}

static int choose_kind(struct nvmemi_device *device)
{
	struct nvmemi_metadata present;
	struct mi_error refusal;

	for (int kind = NVMEMI_METADATA_CONTROLLER; kind >= NVMEMI_METADATA_ENHANCED; kind--) {
		int ret = nvmemi_metadata_get(device, kind, 0, &present);

		if (ret != -EOPNOTSUPP)
			return ret && ret != -EBADMSG ? ret : kind;
	}

	refusal = mi_error_save();
	mi_set_error("the device does not support host metadata (features 7Dh and 7Eh): %s",
		     refusal.message);
	mi_set_error_result(&refusal.result);
	return -EOPNOTSUPP;
}

int nvmemi_metadata_publish(struct nvmemi_device *device)
{
	struct nvmemi_metadata_element elements[4];
	char system[256], build[512], driver[32];
	__u8 types[ARRAY_SIZE(elements)];
	struct nvmemi_description d;
	struct utsname kernel;
	int kind, ret;

	if (!mi_in_band(device))
		return mi_fail(
			-EOPNOTSUPP,
			"only the drive's host can publish host metadata; use the in-band path");
	ret = nvmemi_device_describe(device, &d);
	if (ret)
		return ret;

	uname(&kernel);
	mi_read_os_name(system, sizeof(system));
	snprintf(build, sizeof(build), "%s, Linux %s", system, kernel.release);
	snprintf(driver, sizeof(driver), strcmp(d.transport, "pcie") ? "nvme-%s" : "nvme%.0s",
		 d.transport);
	elements[0] = element(NVME_CTRL_METADATA_OS_CTRL_NAME, device->name);
	elements[1] = element(NVME_CTRL_METADATA_OS_DRIVER_NAME, driver);
	elements[2] = element(NVME_CTRL_METADATA_OS_DRIVER_VER, kernel.release);
	elements[3] = element(NVME_CTRL_METADATA_OS_NAME_AND_BUILD, build);

	kind = choose_kind(device);
	if (kind < 0)
		return kind;

	/* Enhanced metadata can only be added to, so delete what an earlier run stored. */
	for (size_t i = 0; i < ARRAY_SIZE(types); i++)
		types[i] = elements[i].type;
	if (kind == NVMEMI_METADATA_ENHANCED)
		ret = nvmemi_metadata_delete(device, kind, 0, types, ARRAY_SIZE(types));
	if (!ret)
		ret = nvmemi_metadata_set(device, kind, 0, elements, ARRAY_SIZE(elements));
	return ret ? ret : kind;
}
