// SPDX-License-Identifier: GPL-2.0-only
/*
 * Running one command on a node's transport.
 */
#include <linux/mm.h>
#include <linux/slab.h>

#include "deadline.h"
#include "proto/oob/message.h"
#include "proto/result.h"
#include "run.h"

#define CREATE_TRACE_POINTS
#include "trace.h"

/* The timeout of the driver's own commands */
#define NVME_MI_INTERNAL_MS	2500

/* Allocates a zeroed buffer for the call's data, if it has any. kvfree() may also free it. */
int nvme_mi_alloc_buffer(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	/* With whole pages, a device that overruns a little neither harms nor sees other data. */
	size_t size = PAGE_ALIGN(nvme_mi_buffer_size(&call->req));

	if (!size)
		return 0;

	/* Clearing a whole page for each health poll would make it slower than passthrough. */
	call->buf = size == PAGE_SIZE ? xchg(&node->spare, NULL) : NULL;
	if (call->buf) {
		memset(call->buf, 0, nvme_mi_padded(nvme_mi_buffer_size(&call->req)));
		return 0;
	}

	/* Charging one page for each waiting task to its cgroup is not worth the time. */
	call->buf = kvzalloc(size, size > PAGE_SIZE ? GFP_KERNEL_ACCOUNT : GFP_KERNEL);
	return call->buf ? 0 : -ENOMEM;
}

/* The node keeps one page. What is left in it has all come from this device, or gone to it. */
void nvme_mi_free_buffer(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	if (nvme_mi_buffer_size(&call->req) > PAGE_SIZE || cmpxchg(&node->spare, NULL, call->buf))
		kvfree(call->buf);
}

int nvme_mi_run_command(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	int ret;

	trace_nvme_mi_request(node, call);
	ret = node->ops->command(node, call);
	trace_nvme_mi_complete(node, call);
	return ret;
}

/* Runs an Admin command, a PCIe command or a Control Primitive on an out-of-band node. */
int nvme_mi_run_message(struct nvme_mi_node *node, struct nvme_mi_call *call,
			struct nvme_mi_message *msg)
{
	int ret;

	msg->data = call->buf;
	trace_nvme_mi_message(node, msg);
	ret = node->ops->message(node, msg, call);
	call->result = msg->result;
	trace_nvme_mi_complete(node, call);
	return ret;
}

/*
 * Runs a command of the driver's own. If that is done for a @caller, the caller's deadline
 * applies. @data holds any Request Data, and gets the response. @caller and @result may be NULL.
 */
int nvme_mi_run_internal(struct nvme_mi_node *node, const struct nvme_mi_call *caller,
			 const struct nvme_mi_request *req, void *data,
			 struct nvme_mi_result *result)
{
	struct nvme_mi_call call = {
		.req = *req,
		.deadline = caller ? caller->deadline : nvme_mi_deadline(NVME_MI_INTERNAL_MS),
		.default_deadline = !caller || caller->default_deadline,
		.background = !caller,
		.tap = caller ? caller->tap : NULL,
	};
	int ret;

	call.req.transfer_len = req->data_len;
	ret = nvme_mi_alloc_buffer(node, &call);
	if (ret) {
		nvme_mi_result_fail(&call.result, ret);
	} else {
		if (req->send && req->data_len)
			memcpy(call.buf, data, req->data_len);
		ret = nvme_mi_run_command(node, &call);
	}
	if (!ret && call.result.data_len)
		memcpy(data, call.buf, call.result.data_len);
	if (result)
		*result = call.result;
	kvfree(call.buf);
	return ret;
}
