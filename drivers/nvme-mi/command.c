// SPDX-License-Identifier: GPL-2.0-only
/*
 * Handing a Management Interface command to a node's transport.
 */
#include <linux/mm.h>
#include <linux/slab.h>

#include "nvme-mi.h"
#include "proto/result.h"
#include "trace.h"

/*
 * Without a process, each message that is not answered keeps one of the endpoint's
 * eight MCTP tags until the command ends. In this time they are five.
 */
#define NVME_MI_OWN_MCTP_MS	700
#define NVME_MI_OWN_INBAND_MS	2500

int nvme_mi_node_send(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	int ret;

	trace_nvme_mi_request(node, call);
	ret = node->ops->command(node, call);
	trace_nvme_mi_complete(node, call);
	return ret;
}

/*
 * Sends a command of the driver's own, within the deadline of the @caller that it serves,
 * if any. @data is room for the response, of the request's data_len. @result may be NULL.
 */
int nvme_mi_node_ask(struct nvme_mi_node *node, const struct nvme_mi_call *caller,
		     const struct nvme_mi_request *req, void *data, struct nvme_mi_result *result)
{
	unsigned int own_ms = nvme_mi_is_out_of_band(node) ? NVME_MI_OWN_MCTP_MS :
							     NVME_MI_OWN_INBAND_MS;
	struct nvme_mi_call call = {
		.req = *req,
		.deadline = caller ? caller->deadline : nvme_mi_deadline(own_ms),
		.scratch = caller ? caller->scratch : NULL,
	};
	int ret;

	call.req.transfer_len = req->data_len;
	ret = nvme_mi_call_fetch(&call, 0);
	if (ret)
		nvme_mi_result_fail(&call.result, ret);
	else
		ret = nvme_mi_node_send(node, &call);
	if (!ret && call.result.data_len)
		memcpy(data, call.buf, call.result.data_len);
	if (result)
		*result = call.result;
	kvfree(call.buf);
	return ret;
}
