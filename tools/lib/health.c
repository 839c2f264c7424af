// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * NVM Subsystem Health Status Poll, section 5.6.
 */
#include <string.h>

#include "device.h"

#define KNOWN_WARNINGS 0x3f

struct nvmemi_temperature mi_decode_temperature(__u8 code)
{
	switch (code) {
	case 0x7f:
		return (struct nvmemi_temperature){ NVMEMI_TEMPERATURE_AT_LEAST, 127 };
	case 0x80:
		return (struct nvmemi_temperature){ NVMEMI_TEMPERATURE_NO_DATA };
	case 0x81:
		return (struct nvmemi_temperature){ NVMEMI_TEMPERATURE_SENSOR_FAILURE };
	case 0x82 ... 0xc3:
		return (struct nvmemi_temperature){ NVMEMI_TEMPERATURE_RESERVED };
	case 0xc4:
		return (struct nvmemi_temperature){ NVMEMI_TEMPERATURE_AT_MOST, -60 };
	default:
		return (struct nvmemi_temperature){ NVMEMI_TEMPERATURE_MEASURED, (__s8)code };
	}
}

int nvmemi_health_decode(const void *data, size_t len, struct nvmemi_health *health)
{
	const __u8 *bytes = data;

	if (len < NVMEMI_SUBSYSTEM_HEALTH_SIZE)
		return mi_too_short("the health data", len, NVMEMI_SUBSYSTEM_HEALTH_SIZE);

	*health = (struct nvmemi_health){
		.functional = bytes[0] & NVMEMI_NSS_FUNCTIONAL,
		.reset_required = !(bytes[0] & NVMEMI_NSS_RESET_NOT_REQUIRED),
		.port_link_active[0] = bytes[0] & NVMEMI_NSS_PORT0_LINK,
		.port_link_active[1] = bytes[0] & NVMEMI_NSS_PORT1_LINK,
		.sanitize_failure = bytes[0] & NVMEMI_NSS_SANITIZE_FAILURE,
		.event_failure = bytes[0] & NVMEMI_NSS_EVENT_FAILURE,
		.critical_warnings = ~bytes[1] & KNOWN_WARNINGS,
		.composite_temperature = mi_decode_temperature(bytes[2]),
		.percentage_used = bytes[3],
		.composite_controller_status = get_le16(bytes + 4),
	};
	memcpy(health->raw, bytes, sizeof(health->raw));
	return 0;
}

int nvmemi_health_poll(struct nvmemi_device *device, unsigned int flags,
		       struct nvmemi_health *health)
{
	__u8 data[NVMEMI_SUBSYSTEM_HEALTH_SIZE] = {};
	struct nvme_mi_cmd cmd = {
		.opcode = NVMEMI_OP_SUBSYSTEM_HEALTH,
		.nmd1 = flags & NVMEMI_HEALTH_CLEAR ? NVMEMI_POLL_CLEAR : 0,
	};
	int ret;

	if (flags & ~NVMEMI_HEALTH_CLEAR)
		return mi_fail(-EINVAL, "unknown flags %#x", flags);

	ret = mi_receive(device, &cmd, data, sizeof(data));
	return ret < 0 ? ret : nvmemi_health_decode(data, ret, health);
}
