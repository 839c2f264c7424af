// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * PCIe commands, Control Primitives and raw messages, which exist only out of band.
 */
#include <errno.h>
#include <string.h>

#include <nvmemi/endpoint.h>
#include <nvmemi/names.h>
#include <nvmemi/wire.h>

#include "lib/base/clock.h"
#include "lib/base/error.h"
#include "lib/device/submit.h"
#include "lib/route/device.h"
#include "lib/route/explain.h"
#include "lib/route/fields.h"
#include "lib/route/mtu.h"
#include "proto/result.h"
#include "buffer.h"

static int refuse_in_band(const char *what, struct nvme_mi_result *result)
{
	memset(result, 0, sizeof(*result));
	nvme_mi_result_fail(result, -EOPNOTSUPP);
	return mi_fail(-EOPNOTSUPP,
		       "%s not sent: this command is prohibited in band; send it out of band",
		       what);
}

int nvmemi_device_pcie(struct nvmemi_device *device, struct nvme_mi_pcie_command *cmd)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_PCIE_OPCODE, cmd->opcode);
	const char *what = name ? name->title : "The PCIe command";
	struct nvme_mi_pcie_command sent = *cmd;
	int64_t start_ms = mi_now_ms();
	int ret;

	if (mi_in_band(device))
		return refuse_in_band(what, &cmd->result);

	memset(&sent.result, 0, sizeof(sent.result));
	if (!sent.timeout_ms) {
		sent.timeout_ms = mi_timeout_for(device, sent.data_len);
		sent.flags |= mi_timeout_flags(device);
	}
	ret = mi_choose_buffer(device, NVMEMI_MESSAGE_PCIE, sent.opcode, sent.data_len, &sent.flags,
			       &cmd->result);
	if (ret)
		return ret;

	ret = device->ops->pcie(device, &sent);
	if (mi_mtu_correct(device, &sent.result, ret, start_ms, &sent.timeout_ms))
		ret = device->ops->pcie(device, &sent);
	cmd->result = sent.result;
	if (ret == -EINVAL)
		return mi_fail(
			ret,
			"%s not sent: the length must be at most 65,535 bytes, the BAR from 0 to 5, and the offset within the address space",
			what);
	return ret ? mi_explain_result(device, what, &sent.result,
				       mi_pcie_field_at(sent.result.error_byte), sent.timeout_ms,
				       ret) :
		     0;
}

int nvmemi_device_primitive(struct nvmemi_device *device, struct nvme_mi_primitive *cmd)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_PRIMITIVE, cmd->opcode);
	const char *what = name ? name->title : "The Control Primitive";
	struct nvme_mi_primitive sent = *cmd;
	int ret;

	if (mi_in_band(device))
		return refuse_in_band(what, &cmd->result);

	memset(&sent.result, 0, sizeof(sent.result));
	if (!sent.timeout_ms)
		sent.timeout_ms = device->timeout_ms;

	ret = device->ops->primitive(device, &sent);
	cmd->response = sent.response;
	cmd->result = sent.result;
	return ret ? mi_explain_result(device, what, &sent.result,
				       sent.result.error_byte < 4 ? "the slot" :
								    "the opcode or its parameter",
				       sent.timeout_ms, ret) :
		     0;
}

int nvmemi_device_raw(struct nvmemi_device *device, struct nvme_mi_raw *cmd)
{
	static const char what[] = "The message";
	struct nvme_mi_raw sent = *cmd;
	int64_t start_ms = mi_now_ms();
	int ret = mi_check_capabilities(device, NVME_MI_CAP_RAW, &cmd->result);

	if (ret)
		return ret;
	memset(&sent.result, 0, sizeof(sent.result));
	sent.timeout_ms = sent.timeout_ms ?: device->timeout_ms;

	ret = device->ops->raw(device, &sent);
	if (mi_mtu_correct(device, &sent.result, ret, start_ms, &sent.timeout_ms))
		ret = device->ops->raw(device, &sent);
	cmd->result = sent.result;
	if (ret == -EINVAL)
		return mi_fail(ret, "%s not sent: it must start with 84h, and have 4 to 4220 bytes",
			       what);
	if (ret == -EOPNOTSUPP)
		return mi_fail(ret, "%s not sent: Command Slot 1 is not used on this endpoint",
			       what);
	return ret ? mi_explain_result(device, what, &sent.result, NULL, sent.timeout_ms, ret) : 0;
}
