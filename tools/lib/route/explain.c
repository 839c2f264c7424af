// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Error messages for failed commands: what failed, why, and what to do.
 */
#include <errno.h>
#include <stdint.h>
#include <stdio.h>
#include <string.h>

#include <nvmemi/error.h>
#include <nvmemi/names.h>
#include <nvmemi/wire.h>

#include "common/nvme-types.h"
#include "lib/base/array.h"
#include "lib/base/error.h"
#include "lib/route/mctp/netlink.h"
#include "lib/route/passthru/libnvme.h"
#include "proto/command.h"
#include "proto/oob/message.h"
#include "proto/policy.h"
#include "device.h"
#include "explain.h"
#include "fields.h"
#include "mtu.h"
#include "status.h"

#define STATUS_PROHIBITED      0x023
#define STATUS_CANNOT_PROHIBIT MI_SPECIFIC_STATUS(0x28)

#define NOT_RECORDED "the device is a replay, and its capture has no answer to this request"

#define SIDE_EFFECT_ADVICE \
	"that needs write access, or the node's reader_side_effects set to 1 in sysfs"

static const struct {
	int error;
	const char *text;
} host_errors[] = {
	{ EACCES, "this command changes state, so it needs write access to the device: use sudo" },
	{ EPERM, "only root may send it (CAP_SYS_ADMIN): use sudo" },
	{ ENODEV, "the device has been removed or replaced" },
	{ ENXIO,
	  "not sent, because the device no longer identifies itself and may have been replaced; reset it, or attach it again" },
	{ EAGAIN, "not sent, because the controller is not live; try again when it is" },
	{ EBUSY,
	  "not sent, because the device has not answered earlier commands; wait, or reset the device" },
	{ ECONNRESET,
	  "the device was reset, or the command aborted, before it answered; try again when the device is ready" },
	{ EHOSTUNREACH, "not sent, because " MI_NO_ROUTE },
	{ EILSEQ, MI_ALWAYS_DAMAGED },
	{ EPROTO, "the device reported success, but sent less data than it should" },
	{ EFAULT, "the data buffer is not valid memory" },
};

static const char *host_error_text(int error)
{
	for (size_t i = 0; i < ARRAY_SIZE(host_errors); i++)
		if (host_errors[i].error == -error)
			return host_errors[i].text;
	return strerror(-error);
}

static const char *condition_text(__u32 flags)
{
	if (flags & NVME_MI_RESULT_FATAL)
		return "the controller has failed, and is being reset; try again when it is live";
	if (flags & NVME_MI_RESULT_SHUT_DOWN)
		return "the controller is shut down and does not answer; restart it with \"nvme reset\"";
	if (flags & NVME_MI_RESULT_LINK_LOST)
		return "the PCIe link has gone down; the drive has been reset or pulled";
	return NULL;
}

/* Why no answer came out of band, where that is known and the text of the errno would mislead */
static const char *bus_text(__u32 flags, int error)
{
	bool sent = flags & NVME_MI_RESULT_SENT;

	if (flags & NVME_MI_RESULT_BUS_BUSY)
		return sent ? "the time ran out while another user held the bus, and whether the command took effect is unknown" :
			      "the request never left the host, because other users held the bus or the link all that time; try again";
	if (flags & NVME_MI_RESULT_NO_ACK)
		return sent ? "the endpoint stopped acknowledging its I2C address after the command was sent; it may have been pulled or reset" :
			      "nothing acknowledges the endpoint's I2C address; the drive is absent, or has no power";
	if (flags & NVME_MI_RESULT_NO_PRIMITIVES)
		return "no answer came, and the endpoint does not implement Control Primitives, so the outcome is unknown";
	if (flags & NVME_MI_RESULT_EXTENDED)
		return "the device asked for more time, and did not finish within it; it may still do so, so give a longer --timeout";
	if (sent && error == -EHOSTUNREACH)
		return "the MCTP route or link went away after the command was sent, so its outcome is unknown";
	if (sent && error == -EMSGSIZE)
		return "the endpoint's transmission unit has changed, probably by a reset, and whether the command took effect is unknown; \"nvmemi-oob link\" has the details";
	if (sent && error == -EILSEQ)
		return "the command was sent, and " MI_ALWAYS_DAMAGED;
	return NULL;
}

static void explain_mi_status(const char *what, const char *phase, __u8 code)
{
	const struct nvmemi_name *status = nvmemi_name_find(NVMEMI_NAMES_STATUS, code);

	if (status)
		mi_set_error("%s failed%s: %s (NVMe-MI status %02Xh): %s", what, phase,
			     status->title, code, status->help);
	else
		mi_set_error("%s failed%s: %s NVMe-MI status %02Xh; ask the device's vendor", what,
			     phase, code >= NVMEMI_SC_VENDOR ? "vendor-specific" : "reserved",
			     code);
}

int mi_explain_result(const struct nvmemi_device *device, const char *what,
		      const struct nvme_mi_result *result, const char *field,
		      unsigned int timeout_ms, int error)
{
	char phase[16] = "";

	if (result->phase != NVME_MI_PHASE_UNKNOWN)
		snprintf(phase, sizeof(phase), " in phase %u", result->phase);

	if (result->context == NVME_MI_CONTEXT_NVME)
		mi_set_error("%s failed%s: NVMe status %04Xh: %s", what, phase, result->nvme_status,
			     mi_admin_status_text(result->nvme_status & NVME_MI_NVME_STATUS_CODE));
	else if (result->flags & NVME_MI_RESULT_LOCATION)
		mi_set_error(
			"%s failed%s: Invalid Parameter (NVMe-MI status 04h): the device does not accept %s (byte %u, bit %u of the request)",
			what, phase, field ? field : "a field", result->error_byte,
			result->error_bit);
	else if (result->mi_status == UINT8_MAX && result->nmresp == NVMEMI_NOT_RECORDED)
		mi_set_error("%s failed: " NOT_RECORDED, what);
	else if (result->context == NVME_MI_CONTEXT_MI)
		explain_mi_status(what, phase, result->mi_status);
	else if (result->flags & NVME_MI_RESULT_SIDE_EFFECT)
		mi_set_error(
			"%s not sent: it would overwrite the endpoint's buffer; " SIDE_EFFECT_ADVICE,
			what);
	else if (condition_text(result->flags))
		mi_set_error("%s failed: %s", what, condition_text(result->flags));
	else if (bus_text(result->flags, error))
		mi_set_error("%s failed: %s", what, bus_text(result->flags, error));
	else if (error == -EMSGSIZE && mi_mtu_explain(device, result->nmresp))
		mi_set_error("%s failed: %s", what, nvmemi_error_message());
	else if (error == -ECOMM)
		mi_set_error(
			"%s failed: %s", what,
			result->flags & NVME_MI_RESULT_SENT ?
				"no answer came, and whether the command took effect is unknown; check the device's state before you try again" :
				"the request was lost, and had no effect; try again");
	else if (error == -ETIMEDOUT && !(result->flags & NVME_MI_RESULT_SENT))
		mi_set_error(
			"%s failed: no answer within %u ms; check that the device is powered and that the address is correct",
			what, timeout_ms);
	else if (error == -ETIMEDOUT)
		mi_set_error(
			"%s failed: no answer within %u ms, though the device may still act on it; try a longer timeout",
			what, timeout_ms);
	else
		mi_set_error("%s failed: %s", what, host_error_text(error));

	mi_set_error_result(result);
	return error;
}

static void explain_defect(const char *what, const struct nvme_mi_cmd *cmd,
			   const struct nvmemi_device *device)
{
	__u32 max_transfer = cmd->flags & NVME_MI_CMD_VIA_BUFFER ? NVME_MI_MAX_BUFFERED :
								   device->info.max_transfer;
	struct nvme_mi_request req;

	switch (mi_in_band(device) ? nvme_mi_request_init(&req, cmd, max_transfer) :
				     nvme_mi_oob_request_init(&req, cmd)) {
	case NVME_MI_DEFECT_NO_DIRECTION:
		mi_set_error("%s not sent: specify whether it uses NVMe-MI Send or NVMe-MI Receive",
			     what);
		break;
	case NVME_MI_DEFECT_WRONG_DIRECTION:
		mi_set_error(
			"%s not sent: this command cannot be sent in that direction (Figure 59)",
			what);
		break;
	case NVME_MI_DEFECT_TOO_LONG:
		mi_set_error(
			"%s not sent: it transfers %u bytes, but this device accepts at most %u",
			what, req.transfer_len, max_transfer);
		break;
	case NVME_MI_DEFECT_DATA_LENGTH:
		mi_set_error("%s not sent: its dwords specify %u bytes of data, but %u were given",
			     what, req.transfer_len, req.data_len);
		break;
	case NVME_MI_DEFECT_NO_ROOM:
		mi_set_error("%s not sent: it asks for %u bytes, but the buffer holds only %u",
			     what, req.transfer_len, req.data_len);
		break;
	case NVME_MI_DEFECT_RESPONSE:
		mi_set_error(
			"%s not sent: a separate response of 1 to 4096 bytes is possible only for a command that sends, and not through the endpoint's buffer",
			what);
		break;
	default:
		mi_set_error(
			"%s not sent: a reserved field is set, or a flag that is not valid on this path",
			what);
	}
}

static void explain_prohibition(const char *what, const struct nvme_mi_cmd *cmd)
{
	if (cmd->opcode == NVMEMI_OP_CONFIG_GET || cmd->opcode == NVMEMI_OP_CONFIG_SET)
		mi_set_error(
			"%s not sent: this setting is prohibited in band (Figure 64); use the out-of-band path",
			what);
	else
		mi_set_error(
			"%s not sent: the Management Endpoint Buffer is prohibited in band (Figure 59); use the out-of-band path",
			what);
}

/* The usual advice for a busy device is to reset it, which is what has just been refused. */
static void explain_busy_reset(const struct nvmemi_device *device)
{
	if (mi_in_band(device))
		mi_set_error(
			"Reset not sent: the device has not answered earlier commands; wait, or reset the controller with \"nvme reset /dev/%s\"",
			device->name);
	else
		mi_set_error(
			"Reset not sent: the device has not answered an earlier command; wait, or abort that command with \"nvmemi-oob control abort %s\"",
			device->name);
}

static __u32 claimed_length(const struct nvme_mi_cmd *cmd)
{
	struct nvme_mi_request req = { .opcode = cmd->opcode,
				       .nmd0 = cmd->nmd0,
				       .nmd1 = cmd->nmd1 };

	return nvme_mi_response_length(&req, cmd->result.nmresp);
}

int mi_explain_command(const struct nvmemi_device *device, const struct nvme_mi_cmd *cmd, int error)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_OPCODE, cmd->opcode);
	const struct nvme_mi_result *result = &cmd->result;
	const char *what;
	char unnamed[32];

	snprintf(unnamed, sizeof(unnamed), "%s command %02Xh",
		 cmd->opcode >= NVMEMI_OP_VENDOR ? "Vendor" : "Reserved", cmd->opcode);
	what = name ? name->title : unnamed;

	if (error == -EINVAL)
		explain_defect(what, cmd, device);
	else if (error == -EOPNOTSUPP)
		explain_prohibition(what, cmd);
	else if (error == -EBUSY && cmd->opcode == NVMEMI_OP_RESET &&
		 !(result->flags & (NVME_MI_RESULT_SENT | NVME_MI_RESULT_BUS_BUSY)))
		explain_busy_reset(device);
	else if (result->flags & NVME_MI_RESULT_SIDE_EFFECT &&
		 !nvme_mi_flags_have_side_effects(cmd->flags))
		mi_set_error(
			"%s not sent: reading page %02Xh may change the enclosure; " SIDE_EFFECT_ADVICE,
			what, cmd->nmd0 & 0xff);
	else if (error == -EPROTO)
		mi_set_error(
			"%s failed: the device reported success, but sent less data than it should (%u bytes of %u); report that to its vendor",
			what, result->data_len, claimed_length(cmd));
	else
		return mi_explain_result(device, what, result,
					 mi_field_at(cmd, result->error_byte, result->error_bit),
					 cmd->timeout_ms, error);

	mi_set_error_result(result);
	return error;
}

static bool lacks_command(const struct nvme_mi_result *result)
{
	if (result->context == NVME_MI_CONTEXT_MI)
		return result->mi_status == NVMEMI_SC_INVALID_OPCODE;
	return (result->nvme_status & NVME_MI_NVME_STATUS_CODE) == NVME_SC_INVALID_OPCODE;
}

/* Invalid Field is not among these, because it has other causes too. See admin/cause.c. */
static bool lacks_subject(const struct nvme_mi_admin_command *cmd)
{
	__u16 status = cmd->result.nvme_status & NVME_MI_NVME_STATUS_CODE;

	if (cmd->opcode == nvme_admin_get_log_page)
		return status == MI_SPECIFIC_STATUS(NVME_SC_INVALID_LOG_PAGE);
	return cmd->opcode == nvme_admin_lockdown && status == STATUS_CANNOT_PROHIBIT;
}

static int explain_unsupported(const char *what, const struct nvme_mi_result *result)
{
	if (result->context == NVME_MI_CONTEXT_MI)
		return mi_fail(-EOPNOTSUPP, "the device does not support %s (NVMe-MI status %02Xh)",
			       what, result->mi_status);
	return mi_fail(-EOPNOTSUPP, "the device does not support %s (NVMe status %04Xh)", what,
		       result->nvme_status);
}

int mi_explain_admin(const struct nvmemi_device *device, const char *what,
		     const struct nvme_mi_admin_command *cmd, int error)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_ADMIN_OPCODE, cmd->opcode);
	__u16 status = cmd->result.nvme_status;
	char action[128];

	if (name)
		snprintf(action, sizeof(action), "%s%s%s", name->title, what ? " of " : "",
			 what ? what : "");
	else
		snprintf(action, sizeof(action), "Admin command %02Xh", cmd->opcode);

	if (error == -EOPNOTSUPP)
		mi_set_error(
			"%s not sent: this command is prohibited out of band (Figure 114); send it from the host",
			action);
	else if (error == -EINVAL)
		mi_set_error(
			"%s not sent: its data and offset must be whole dwords, its reserved fields zero, and its data at most 4096 bytes unless the endpoint's buffer takes this command",
			action);
	else if (status && cmd->cqe[0] >> 8 == NVMEMI_NOT_RECORDED)
		mi_set_error("%s failed: " NOT_RECORDED, action);
	else if (error == -EREMOTEIO && what && lacks_command(&cmd->result))
		error = explain_unsupported(name ? name->title : action, &cmd->result);
	else if (error == -EREMOTEIO && what && lacks_subject(cmd))
		error = explain_unsupported(action, &cmd->result);
	else if (error == -EPERM && mi_in_band(device))
		mi_set_error(
			"%s not sent: this requires root and access to the controller's /dev/nvmeN: use sudo",
			action);
	else if ((status & NVME_MI_NVME_STATUS_CODE) == STATUS_PROHIBITED)
		mi_set_error(
			"%s failed: it is locked down on this path (NVMe status %04Xh); unlock it first",
			action, status);
	else
		return mi_explain_result(device, action, &cmd->result,
					 mi_admin_field_at(cmd->result.error_byte), cmd->timeout_ms,
					 error);

	mi_set_error_result(&cmd->result);
	return error;
}
