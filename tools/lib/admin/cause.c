// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Invalid Field is what a controller says of a page or feature that it lacks, but also of a wrong
 * namespace, a wrong parameter and, in some devices, a wrong controller. Commands that only read
 * can tell these apart.
 */
#include <errno.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

#include <nvmemi/structures.h>
#include <nvmemi/wire.h>

#include "common/nvme-types.h"
#include "lib/base/bytes.h"
#include "lib/base/error.h"
#include "lib/device/submit.h"
#include "lib/route/device.h"
#include "proto/command.h"
#include "cause.h"

#define LIST_ENTRIES   256
#define LIST_SUPPORTED 0x1

enum answer {
	ANSWER_YES,
	ANSWER_NO,
	/* The device refuses the question. */
	ANSWER_UNKNOWN,
	/* The device does not answer at all, so it is asked nothing more. */
	ANSWER_NONE,
};

enum cause {
	CAUSE_UNKNOWN,
	CAUSE_CONTROLLER,
	CAUSE_NAMESPACE,
	CAUSE_UNSUPPORTED,
	CAUSE_PARAMETER,
};

static enum answer answer_of_failure(int error)
{
	return error == -EREMOTEIO ? ANSWER_UNKNOWN : ANSWER_NONE;
}

static __u16 status_of(const struct nvme_mi_admin_command *cmd)
{
	return cmd->result.nvme_status & NVME_MI_NVME_STATUS_CODE;
}

static bool names_namespace(const struct nvme_mi_admin_command *cmd)
{
	return cmd->nsid != NVME_NSID_NONE && cmd->nsid != NVME_NSID_ALL;
}

static enum answer has_controller(struct nvmemi_device *device, __u16 id)
{
	struct nvmemi_controller_info info;
	struct nvme_mi_result result;
	int ret;

	if (mi_in_band(device))
		return ANSWER_YES;
	ret = nvmemi_controller_info_read(device, id, &info);
	if (!ret)
		return ANSWER_YES;

	result = mi_error_save().result;
	if (ret == -EREMOTEIO && result.flags & NVME_MI_RESULT_LOCATION &&
	    result.error_byte == NVMEMI_REQUEST_NMD0)
		return ANSWER_NO;
	return answer_of_failure(ret);
}

/* Identify refuses an invalid ID, and gives an inactive namespace the size zero. */
static enum answer has_namespace(struct nvmemi_device *device,
				 const struct nvme_mi_admin_command *failed)
{
	__u8 size[8];
	struct nvme_mi_admin_command cmd = {
		.opcode = nvme_admin_identify,
		.controller_id = failed->controller_id,
		.nsid = failed->nsid,
		.cdw10 = { NVME_IDENTIFY_CNS_NS },
		.data = (uintptr_t)size,
		.data_len = sizeof(size),
	};
	int ret = mi_submit_admin(device, NULL, &cmd, 0);

	if (!ret)
		return get_le32(size) || get_le32(size + 4) ? ANSWER_YES : ANSWER_NO;
	if (status_of(&cmd) == NVME_SC_INVALID_NS || status_of(&cmd) == NVME_SC_INVALID_FIELD)
		return ANSWER_NO;
	return answer_of_failure(ret);
}

/* Looks the command's page up in log page 00h, or its feature in log page 12h. */
static enum answer is_listed(struct nvmemi_device *device,
			     const struct nvme_mi_admin_command *failed)
{
	__u8 id = failed->opcode == nvme_admin_get_log_page ? NVME_LOG_LID_SUPPORTED_LOG_PAGES :
							      NVME_LOG_LID_FID_SUPPORTED_EFFECTS;
	__u8 list[LIST_ENTRIES][sizeof(__u32)];
	struct nvme_mi_admin_command cmd = {
		.opcode = nvme_admin_get_log_page,
		.controller_id = failed->controller_id,
		.cdw10 = { (LIST_ENTRIES - 1) << 16 | NVME_MI_LOG_RETAIN_EVENT | id },
		.data = (uintptr_t)list,
		.data_len = sizeof(list),
	};
	int ret = mi_submit_admin(device, NULL, &cmd, 0);

	if (ret)
		return answer_of_failure(ret);
	if (list[failed->cdw10[0] & 0xff][0] & LIST_SUPPORTED)
		return ANSWER_YES;

	/* Some older controllers return zeros for any page that they do not know. */
	for (size_t i = 0; i < LIST_ENTRIES; i++)
		if (list[i][0] & LIST_SUPPORTED)
			return ANSWER_NO;
	return ANSWER_UNKNOWN;
}

/* Whether nothing but the identifier of an optional page or feature can be the invalid field. */
static bool has_only_an_identifier(const struct nvme_mi_admin_command *cmd)
{
	__u8 id = cmd->cdw10[0];

	if (cmd->opcode != nvme_admin_get_log_page)
		return cmd->opcode == nvme_admin_get_features;

	/* Every controller has the first three pages, and telemetry has rules for its length. */
	if ((id >= NVME_LOG_LID_ERROR && id <= NVME_LOG_LID_FW_SLOT) ||
	    ((id == NVME_LOG_LID_TELEMETRY_HOST || id == NVME_LOG_LID_TELEMETRY_CTRL) &&
	     cmd->data_len % NVME_LOG_TELEM_BLOCK_SIZE))
		return false;
	return !names_namespace(cmd) && !cmd->data_offset && !cmd->cdw10[1] && !cmd->cdw10[2] &&
	       !cmd->cdw10[3] && (!(cmd->cdw10[0] & 0x7f00) || id == NVME_MI_LOG_LOCKDOWN);
}

static enum cause cause_in_page_or_feature(struct nvmemi_device *device,
					   const struct nvme_mi_admin_command *cmd)
{
	switch (is_listed(device, cmd)) {
	case ANSWER_YES:
		return CAUSE_PARAMETER;
	case ANSWER_NO:
		return CAUSE_UNSUPPORTED;
	case ANSWER_UNKNOWN:
		return has_only_an_identifier(cmd) ? CAUSE_UNSUPPORTED : CAUSE_UNKNOWN;
	default:
		return CAUSE_UNKNOWN;
	}
}

static enum cause find_cause(struct nvmemi_device *device, const struct nvme_mi_admin_command *cmd)
{
	enum answer answer;

	if (status_of(cmd) == NVME_SC_INVALID_FIELD) {
		answer = has_controller(device, cmd->controller_id);
		if (answer == ANSWER_NO || answer == ANSWER_NONE)
			return answer == ANSWER_NO ? CAUSE_CONTROLLER : CAUSE_UNKNOWN;
	} else if (status_of(cmd) != NVME_SC_INVALID_NS) {
		return CAUSE_UNKNOWN;
	}

	if (names_namespace(cmd)) {
		answer = has_namespace(device, cmd);
		if (answer != ANSWER_YES)
			return answer == ANSWER_NO ? CAUSE_NAMESPACE : CAUSE_UNKNOWN;
	}

	if (status_of(cmd) == NVME_SC_INVALID_FIELD &&
	    (cmd->opcode == nvme_admin_get_log_page || cmd->opcode == nvme_admin_get_features ||
	     cmd->opcode == nvme_admin_set_features))
		return cause_in_page_or_feature(device, cmd);
	return CAUSE_UNKNOWN;
}

static const char *suspects_of(const struct nvme_mi_admin_command *cmd)
{
	if (cmd->opcode != nvme_admin_get_log_page)
		return "check its value";
	if (names_namespace(cmd))
		return "try it without a namespace, as most pages are about the whole controller";
	return "check the offset, the length and the log specific fields";
}

int mi_admin_find_cause(struct nvmemi_device *device, const struct nvme_mi_admin_command *cmd)
{
	const char *kind = cmd->opcode == nvme_admin_get_log_page ? "page" : "feature";
	struct mi_error failure = mi_error_save();
	enum cause cause = find_cause(device, cmd);

	switch (cause) {
	case CAUSE_CONTROLLER:
		mi_set_error("%s; the device has no controller %u", failure.message,
			     cmd->controller_id);
		break;
	case CAUSE_NAMESPACE:
		mi_set_error("%s; controller %u has no active namespace %u", failure.message,
			     cmd->controller_id, cmd->nsid);
		break;
	case CAUSE_UNSUPPORTED:
		mi_set_error("%s; the controller does not support this %s", failure.message, kind);
		break;
	case CAUSE_PARAMETER:
		mi_set_error("%s; the controller has this %s, so %s", failure.message, kind,
			     suspects_of(cmd));
		break;
	default:
		mi_error_restore(&failure);
		break;
	}
	mi_set_error_result(&cmd->result);
	return cause == CAUSE_UNSUPPORTED ? -EOPNOTSUPP : -EREMOTEIO;
}
