// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Management addresses, TP4094a.
 */
#include <errno.h>
#include <stdint.h>
#include <string.h>

#include <nvmemi/addresses.h>
#include <nvmemi/names.h>

#include "common/nvme-types.h"
#include "lib/base/array.h"
#include "lib/base/error.h"
#include "lockdown.h"
#include "log.h"
#include "send.h"

#define LOG_ADDRESSES 0x18

#define DESCRIPTOR_SIZE 512
#define URI_OFFSET	4
#define TYPE_EMPTY	0x00
#define TYPE_END	0xff
#define FEATURE_SAVE	(1U << 31)

static void decode_address(const __u8 *descriptor, struct nvmemi_address *address)
{
	size_t len = strnlen((const char *)descriptor + URI_OFFSET, NVMEMI_URI_SIZE);

	*address = (struct nvmemi_address){ .terminated = len < NVMEMI_URI_SIZE };
	memcpy(address->uri, descriptor + URI_OFFSET, len);
}

int nvmemi_address_list_decode(const void *data, size_t len, struct nvmemi_address_list *list)
{
	const __u8 *bytes = data;

	list->count = 0;
	for (size_t i = 0, at = 0; i < ARRAY_SIZE(list->addresses); i++, at += DESCRIPTOR_SIZE) {
		struct nvmemi_address *address = &list->addresses[list->count];

		if (at < len && bytes[at] == TYPE_END)
			break;
		if (at + DESCRIPTOR_SIZE > len)
			return mi_too_short("the Management Address List", len,
					    at + DESCRIPTOR_SIZE);
		if (bytes[at] == TYPE_EMPTY)
			continue;

		decode_address(bytes + at, address);
		address->index = i;
		address->type = bytes[at];
		list->count++;
	}
	return 0;
}

int nvmemi_address_list_read(struct nvmemi_device *device, struct nvmemi_address_list *list)
{
	__u8 page[ARRAY_SIZE(list->addresses) * DESCRIPTOR_SIZE];
	int ret = mi_get_log(device, "the Management Address List (18h)", LOG_ADDRESSES, 0, page,
			     sizeof(page));

	list->count = 0;
	return ret ? ret : nvmemi_address_list_decode(page, sizeof(page), list);
}

static const struct nvmemi_name *find_agent(enum nvmemi_agent agent)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_AGENT, agent);

	if (!name)
		mi_set_error("feature %02Xh is not a management address", agent);
	return name;
}

static int send_for(struct nvmemi_device *device, enum nvmemi_agent agent,
		    struct nvme_mi_admin_command *cmd)
{
	const struct nvmemi_name *name = find_agent(agent);

	return name ? mi_admin(device, name->title, cmd) : -EINVAL;
}

int nvmemi_address_get(struct nvmemi_device *device, enum nvmemi_agent agent,
		       struct nvmemi_address *address)
{
	__u8 data[DESCRIPTOR_SIZE] = {};
	struct nvme_mi_admin_command cmd = {
		.opcode = nvme_admin_get_features,
		.cdw10 = { agent },
		.data = (uintptr_t)data,
		.data_len = sizeof(data),
	};
	int ret = send_for(device, agent, &cmd);

	if (!ret)
		decode_address(data, address);
	return ret;
}

int nvmemi_address_set(struct nvmemi_device *device, enum nvmemi_agent agent, const char *uri,
		       unsigned int flags)
{
	char data[DESCRIPTOR_SIZE] = {};
	struct nvme_mi_admin_command cmd = {
		.opcode = nvme_admin_set_features,
		.cdw10 = { (flags & NVMEMI_ADDRESS_SAVE ? FEATURE_SAVE : 0) | agent },
		.data = (uintptr_t)data,
		.data_len = sizeof(data),
	};
	int ret = uri ? nvmemi_uri_check(uri) : 0;

	if (ret)
		return ret;
	if (flags & ~NVMEMI_ADDRESS_SAVE)
		return mi_fail(-EINVAL, "unknown flags %#x", flags);
	if (uri)
		memcpy(data + URI_OFFSET, uri, strlen(uri) + 1);
	return send_for(device, agent, &cmd);
}

static int lock_down(struct nvmemi_device *device, enum nvmemi_agent agent, bool prohibit)
{
	const struct nvmemi_name *name = find_agent(agent);

	if (!name)
		return -EINVAL;
	return mi_lockdown(device, name->title, NVMEMI_LOCK_FEATURE, agent,
			   agent == NVMEMI_AGENT_HOST ? NVMEMI_LOCK_OUT_OF_BAND :
							NVMEMI_LOCK_IN_BAND,
			   prohibit);
}

int nvmemi_address_lock(struct nvmemi_device *device, enum nvmemi_agent agent)
{
	return lock_down(device, agent, true);
}

int nvmemi_address_unlock(struct nvmemi_device *device, enum nvmemi_agent agent)
{
	return lock_down(device, agent, false);
}

int nvmemi_feature_locks_read(struct nvmemi_device *device, __u8 locks[256])
{
	return nvmemi_locks_read(device, NVMEMI_LOCK_FEATURE, locks);
}
