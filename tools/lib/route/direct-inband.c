// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The direct route in band: the module's protocol code over libnvme's passthrough.
 */
#include <errno.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/random.h>

#include <nvmemi/wire.h>

#include "lib/base/bytes.h"
#include "lib/base/clock.h"
#include "lib/base/error.h"
#include "lib/route/host/sysfs.h"
#include "lib/route/passthru/command.h"
#include "lib/route/passthru/effects.h"
#include "proto/command.h"
#include "proto/policy.h"
#include "proto/result.h"
#include "proto/tunnel.h"
#include "device.h"
#include "direct-inband.h"
#include "inband-admin.h"

/* The kernel does not expose its own limit, which behind an IOMMU may be half of this. */
#define MAX_TRANSFER_SHIFT 6
#define MIN_PAGE_SIZE	   4096U

static __u32 random_marker(void)
{
	__u32 marker = (__u32)mi_now_ms() * 0x9e3779b9;

	/* Early in boot there may be no entropy, and then the clock will do. */
	(void)!getrandom(&marker, sizeof(marker), GRND_NONBLOCK);
	return marker;
}

static bool was_silent(const struct mi_passthru *passthru, int error)
{
	return passthru->sent &&
	       (passthru->cancelled || (error == -ETIMEDOUT && mi_now_ms() < passthru->deadline));
}

static int exchange(struct nvmemi_device *device, const struct nvme_mi_request *req, void *buf,
		    int64_t deadline, struct nvme_mi_result *result)
{
	bool reset = req->opcode == NVMEMI_OP_RESET;
	struct nvme_mi_tunnel tunnel;
	struct mi_passthru passthru;
	int ret;

	nvme_mi_tunnel_map(&tunnel, req, buf, random_marker());
	passthru = (struct mi_passthru){
		.cmd.opcode = tunnel.opcode,
		.cmd.cdw10 = tunnel.cdw10,
		.cmd.cdw11 = tunnel.cdw11,
		.cmd.cdw12 = tunnel.cdw12,
		.cmd.cdw13 = tunnel.cdw13,
		.cmd.data_len = tunnel.len,
		.buf = buf,
		.tap = mi_tap_of(device->tap),
		.tunnel = &tunnel,
		.deadline = deadline,
		.answer_timeout_ms = reset ? NVME_MI_RESET_SILENCE_MS : 0,
	};

	ret = mi_effects_stop_io(&device->effects, device->fd, device->name, tunnel.opcode,
				 passthru.deadline);
	if (ret < 0)
		return nvme_mi_result_fail(result, ret);
	passthru.stops_io = ret;

	ret = mi_passthru_execute(device->fd, device->name, &passthru);
	if (passthru.sent)
		result->flags |= NVME_MI_RESULT_SENT;
	if (ret)
		return nvme_mi_tunnel_fail(req, ret, was_silent(&passthru, ret), result);
	return nvme_mi_tunnel_complete(&tunnel, req, passthru.status, passthru.dword0, result);
}

/* A Reset succeeds by getting no response, which is also all that a stopped controller gives. */
static int check_controller_works(struct nvmemi_device *device, unsigned int timeout_ms)
{
	struct mi_passthru passthru = {
		.cmd.opcode = nvme_admin_get_features,
		.cmd.cdw10 = NVME_FEAT_FID_NUM_QUEUES,
		.tap = mi_tap_of(device->tap),
		.deadline = mi_deadline(timeout_ms),
	};

	return mi_passthru_execute(device->fd, device->name, &passthru);
}

static int run(struct nvmemi_device *device, const struct nvme_mi_request *req, void *buf,
	       unsigned int timeout_ms, struct nvme_mi_result *result)
{
	int64_t deadline = mi_deadline(timeout_ms);
	struct nvme_mi_request first;
	int ret;

	if (device->on_pcie && req->opcode == NVMEMI_OP_RESET) {
		ret = check_controller_works(device, timeout_ms);
		if (ret)
			return nvme_mi_result_fail(result, ret);
	} else if (device->on_pcie && nvme_mi_tunnel_shorten(req, &first)) {
		ret = exchange(device, &first, buf, deadline, result);
		if (ret || !nvme_mi_tunnel_needs_more(req, buf, result))
			return ret;
	}
	return exchange(device, req, buf, deadline, result);
}

static int passthru_command(struct nvmemi_device *device, struct nvme_mi_cmd *cmd)
{
	void *data = (void *)(uintptr_t)cmd->data;
	struct nvme_mi_request req;
	void *buf;
	int ret;

	if (nvme_mi_request_init(&req, cmd, device->info.max_transfer))
		return nvme_mi_result_fail(&cmd->result, -EINVAL);
	if (nvme_mi_tunnel_prohibits(&req))
		return nvme_mi_result_fail(&cmd->result, -EOPNOTSUPP);
	if (req.data_len && !data)
		return nvme_mi_result_fail(&cmd->result, -EFAULT);

	buf = malloc(req.transfer_len + sizeof(__u32));
	if (!buf)
		return nvme_mi_result_fail(&cmd->result, -ENOMEM);
	if (req.send && data)
		memcpy(buf, data, req.transfer_len);

	if (!device->writable && nvme_mi_access_needed(&req, buf) != NVME_MI_ACCESS_READ)
		ret = nvme_mi_result_fail(&cmd->result, -EACCES);
	else
		ret = run(device, &req, buf, cmd->timeout_ms, &cmd->result);

	if (data)
		memcpy(data, buf, cmd->result.data_len);
	free(buf);
	return ret;
}

static const struct mi_route_ops passthru_ops = {
	.route = NVMEMI_ROUTE_DIRECT,
	.command = passthru_command,
	.admin = mi_inband_admin,
};

int mi_direct_inband_open(struct nvmemi_device *device)
{
	device->ops = &passthru_ops;
	device->fd = mi_passthru_open(device->name);
	return device->fd < 0 ? device->fd : mi_device_join_capture(device);
}

int mi_direct_inband_configure(struct nvmemi_device *device, const struct mi_target *target,
			       const __u8 identify[NVME_IDENTIFY_DATA_SIZE])
{
	__u8 mdts = identify[offsetof(struct nvme_id_ctrl, mdts)];
	char dir[64];

	if (!(get_le16(identify + offsetof(struct nvme_id_ctrl, oacs)) & NVMEMI_OACS_SUPPORTED))
		return mi_fail(
			-EOPNOTSUPP,
			"the controller does not support NVMe-MI in band (OACS bit 6 is clear); for its health, use \"nvme smart-log /dev/%s\"",
			device->name);

	/* If this fails, the first command tries again. */
	mi_effects_learn(&device->effects, device->fd, device->name, identify,
			 mi_deadline(device->timeout_ms));

	snprintf(dir, sizeof(dir), "/sys/class/nvme/%s", device->name);
	device->on_pcie = mi_attribute_is(dir, "transport", "pcie");

	if (!mdts || mdts > MAX_TRANSFER_SHIFT)
		mdts = MAX_TRANSFER_SHIFT;
	device->info = (struct nvme_mi_info){
		.abi_version = NVME_MI_ABI_VERSION,
		.max_transfer = MIN_PAGE_SIZE << mdts,
		.capabilities = NVME_MI_CAP_COMMAND,
		.address = target->address,
		.default_timeout_ms = NVME_MI_DEFAULT_TIMEOUT_MS,
		.controller_id = get_le16(identify + offsetof(struct nvme_id_ctrl, cntlid)),
		.nvmsr = identify[NVMEMI_IDENTIFY_NVMSR],
		.mec = identify[NVMEMI_IDENTIFY_MEC],
	};
	return 0;
}
