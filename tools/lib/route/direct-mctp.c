// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The direct route out of band: the module's protocol code over this process's sockets.
 */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/base/error.h"
#include "lib/route/mctp/peer.h"
#include "lib/route/mctp/session.h"
#include "lib/route/mctp/socket.h"
#include "proto/command.h"
#include "proto/endpoint/endpoint.h"
#include "proto/oob/message.h"
#include "proto/policy.h"
#include "proto/result.h"
#include "device.h"
#include "direct-mctp.h"
#include "explain.h"
#include "mtu.h"

/*
 * @error is the result of building @msg. The caller's buffer receives only the bytes that the
 * result counts. If @msg has data in both directions, it holds the request's, and that buffer is
 * the one for the response.
 */
static int run(struct nvmemi_device *device, struct nvme_mi_message *msg, int error, __u64 address,
	       unsigned int timeout_ms)
{
	__u8 *data = (__u8 *)(uintptr_t)address, *copy = NULL;
	struct mi_mctp_session session;

	if (!error && (msg->req.data_len || msg->req.response_len) && !data)
		error = -EFAULT;
	if (!error && !device->writable && msg->access != NVME_MI_ACCESS_READ)
		error = -EACCES;
	if (!error && (!msg->req.send || msg->req.response_len) &&
	    !(copy = malloc(nvme_mi_buffer_size(&msg->req) + 1)))
		error = -ENOMEM;
	if (error)
		return nvme_mi_result_fail(&msg->result, error);

	if (copy && msg->req.send && msg->req.transfer_len)
		memcpy(copy, msg->data, msg->req.transfer_len);
	msg->data = copy ? copy : data;
	error = mi_mctp_begin(&session, &device->peer, timeout_ms);
	if (error)
		nvme_mi_result_fail(&msg->result, error);
	else
		error = nvme_mi_endpoint_run(&session.session, msg);
	mi_mctp_end(&session);

	if (copy && data)
		memcpy(data, copy, msg->result.data_len);
	free(copy);
	return error;
}

static int mctp_command(struct nvmemi_device *device, struct nvme_mi_cmd *cmd)
{
	struct nvme_mi_message msg;
	struct nvme_mi_request req;
	int ret;

	if (nvme_mi_oob_request_init(&req, cmd))
		return nvme_mi_result_fail(&cmd->result, -EINVAL);
	if (req.data_len && !cmd->data)
		return nvme_mi_result_fail(&cmd->result, -EFAULT);

	nvme_mi_message_from_request(&msg, &req, cmd->flags, (__u8 *)(uintptr_t)cmd->data);
	ret = run(device, &msg, 0, req.response_len ? cmd->response : cmd->data, cmd->timeout_ms);
	cmd->result = msg.result;
	return ret;
}

static int mctp_admin(struct nvmemi_device *device, struct nvme_mi_admin_command *cmd)
{
	struct nvme_mi_message msg;
	int ret = run(device, &msg, nvme_mi_message_from_admin(&msg, cmd), cmd->data,
		      cmd->timeout_ms);

	memcpy(cmd->cqe, msg.response, sizeof(cmd->cqe));
	cmd->result = msg.result;
	return ret;
}

static int mctp_pcie(struct nvmemi_device *device, struct nvme_mi_pcie_command *cmd)
{
	struct nvme_mi_message msg;
	int ret = run(device, &msg, nvme_mi_message_from_pcie(&msg, cmd), cmd->data,
		      cmd->timeout_ms);

	cmd->result = msg.result;
	return ret;
}

static int mctp_primitive(struct nvmemi_device *device, struct nvme_mi_primitive *cmd)
{
	struct nvme_mi_message msg;
	int ret = run(device, &msg, nvme_mi_message_from_primitive(&msg, cmd), cmd->data,
		      cmd->timeout_ms);

	cmd->response = msg.response[0];
	cmd->result = msg.result;
	return ret;
}

static int mctp_raw(struct nvmemi_device *device, struct nvme_mi_raw *cmd)
{
	struct nvme_mi_message msg = {};
	__u8 request[NVMEMI_MAX_MESSAGE];
	struct nvme_mi_request req;
	int ret = nvme_mi_raw_request_init(&req, cmd) ?: cmd->request ? 0 : -EFAULT;

	if (!ret) {
		memcpy(request, (void *)(uintptr_t)cmd->request, req.transfer_len);
		ret = nvme_mi_message_from_raw(&msg, &req, cmd->flags, request);
	}
	ret = run(device, &msg, ret, cmd->response_len ? cmd->response : (uintptr_t)request,
		  cmd->timeout_ms);
	cmd->result = msg.result;
	return ret;
}

static const struct mi_route_ops mctp_ops = {
	.route = NVMEMI_ROUTE_DIRECT,
	.command = mctp_command,
	.admin = mctp_admin,
	.pcie = mctp_pcie,
	.primitive = mctp_primitive,
	.raw = mctp_raw,
};

static int probe(struct nvmemi_device *device, __u32 timeout_ms, struct nvme_mi_result *result)
{
	struct mi_mctp_session session;
	int ret = mi_mctp_begin(&session, &device->peer, timeout_ms);

	session.session.extensible = !device->timeout_chosen;
	ret = ret ? nvme_mi_result_fail(result, ret) :
		    nvme_mi_endpoint_probe(&session.session, result);
	mi_mctp_end(&session);
	return ret;
}

int mi_direct_mctp_open(struct nvmemi_device *device, const struct mi_target *target,
			unsigned int flags)
{
	__u32 timeout_ms = device->timeout_ms;
	struct nvme_mi_result result = {};
	int64_t start_ms = mi_now_ms();
	int ret = mi_mctp_socket();

	if (ret < 0)
		return ret;
	close(ret);

	device->ops = &mctp_ops;
	device->info.address = target->address;
	nvme_mi_endpoint_describe(&device->info);
	ret = mi_mctp_peer_open(&device->peer, &device->info, target->controller >= 0) ?:
		      mi_device_join_capture(device);
	if (ret || flags & NVMEMI_OPEN_QUIET)
		return ret;

	ret = probe(device, timeout_ms, &result);
	if (mi_mtu_correct(device, &result, ret, start_ms, &timeout_ms))
		ret = probe(device, timeout_ms, &result);

	if (ret == -EPERM)
		return mi_fail(
			ret,
			"without a node this requires root (CAP_NET_RAW): use sudo, or have root run \"nvmemi-oob attach %s\"",
			device->name);
	if (ret)
		return mi_explain_result(device, "Identify Controller", &result, NULL,
					 device->timeout_ms, ret);
	return 0;
}
