// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Out-of-band messages: from a caller's structure to bytes, and back.
 */
#include "message.h"
#include "proto/result.h"
#include "proto/tap.h"

/* Figure 116 */
#define NVME_MI_ADMIN_LENGTH_VALID	0x01
#define NVME_MI_ADMIN_OFFSET_VALID	0x02
#define NVME_MI_ADMIN_IGNORE_SHUTDOWN	0x04
#define NVME_MI_ADMIN_REQUEST_SIZE	68

#define NVME_MI_PCIE_REQUEST_SIZE	20
#define NVME_MI_PCIE_CONFIG_SIZE	4096
#define NVME_MI_PCIE_BARS		6

/* Figure 114: queues, events, directives, the tunnel and Fabrics belong to a host. */
static const __u8 nvme_mi_prohibited_admin[] = {
	0x00, 0x01, 0x04, 0x05, 0x08, 0x0c, 0x18, 0x19, 0x1a, 0x1d, 0x1e, 0x7c, 0x7f,
};

static __u32 nvme_mi_data_limit(__u32 flags)
{
	return flags & NVME_MI_CMD_VIA_BUFFER ? NVME_MI_MAX_BUFFERED : NVMEMI_MAX_DATA;
}

static void nvme_mi_message_init(struct nvme_mi_message *msg, __u8 type, __u32 head_len,
				 __u32 flags, const struct nvme_mi_request *req)
{
	*msg = (struct nvme_mi_message) {
		.type = type,
		.head = { NVMEMI_MCTP_TYPE, NVME_MI_NMP_TYPE(type), 0, 0, req->opcode, req->unit },
		.head_len = head_len,
		.flags = flags & NVME_MI_OOB_FLAGS,
		.req = *req,
		.access = NVME_MI_ACCESS_ADMIN,
		.extend_timeout = flags & NVME_MI_CMD_EXTEND_TIMEOUT,
	};
	if (flags & NVME_MI_CMD_VIA_BUFFER)
		msg->head[2] |= NVME_MI_HEADER_BUFFER;
	if (flags & NVME_MI_CMD_AUTO_PAUSE)
		msg->head[2] |= NVME_MI_HEADER_AUTO_PAUSE;
}

static void nvme_mi_message_set_access(struct nvme_mi_message *msg, __u32 flags,
				       enum nvme_mi_access access)
{
	msg->access = nvme_mi_access_with(flags, access);
	msg->repeatable = access == NVME_MI_ACCESS_READ;
}

static bool nvme_mi_is_pda(__u8 opcode)
{
	return opcode >= NVMEMI_OP_PDA_READ && opcode <= NVMEMI_OP_PDA_WRITE_ZEROES;
}

static enum nvme_mi_defect nvme_mi_add_response(struct nvme_mi_request *req,
						const struct nvme_mi_cmd *cmd)
{
	if (!cmd->response && !cmd->response_len)
		return NVME_MI_DEFECT_NONE;
	if (!req->send || cmd->flags & NVME_MI_CMD_VIA_BUFFER || !cmd->response_len ||
	    cmd->response_len > NVMEMI_MAX_DATA)
		return NVME_MI_DEFECT_RESPONSE;
	req->response_len = cmd->response_len;
	return NVME_MI_DEFECT_NONE;
}

enum nvme_mi_defect nvme_mi_oob_request_init(struct nvme_mi_request *req,
					     const struct nvme_mi_cmd *cmd)
{
	struct nvme_mi_cmd plain = *cmd;
	enum nvme_mi_defect defect;

	plain.flags &= ~NVME_MI_CMD_EXTEND_TIMEOUT;

	/* Buffer Read and Buffer Write are split into pieces, and cannot use the MEB bit. */
	if (cmd->opcode == NVMEMI_OP_BUFFER_READ || cmd->opcode == NVMEMI_OP_BUFFER_WRITE)
		return nvme_mi_request_init(req, &plain, NVME_MI_MAX_BUFFERED);

	plain.flags &= ~NVME_MI_OOB_FLAGS;
	plain.response = 0;
	plain.response_len = 0;
	if (nvme_mi_is_pda(cmd->opcode))
		plain.unit = 0;
	defect = nvme_mi_request_init(req, &plain, nvme_mi_data_limit(cmd->flags));
	req->unit = cmd->unit;
	return defect ?: nvme_mi_add_response(req, cmd);
}

void nvme_mi_message_from_request(struct nvme_mi_message *msg, const struct nvme_mi_request *req,
				  __u32 flags, __u8 *data)
{
	nvme_mi_message_init(msg, NVMEMI_MESSAGE_MI, NVMEMI_REQUEST_DATA, flags, req);
	nvme_mi_put_le(msg->head + NVMEMI_REQUEST_NMD0, 4, req->nmd0);
	nvme_mi_put_le(msg->head + NVMEMI_REQUEST_NMD1, 4, req->nmd1);
	msg->data = data;
	nvme_mi_message_set_access(msg, flags, nvme_mi_access_needed(req, data));
	msg->repeatable |= req->opcode == NVMEMI_OP_BUFFER_READ;
	msg->quick = req->opcode <= NVMEMI_OP_VPD_READ || req->opcode == NVMEMI_OP_SES_RECEIVE;

	/* The unit must not change while a long command is outstanding (section 5.2.3). */
	if (nvme_mi_sets_unit(msg))
		msg->quick = false;
}

static struct nvme_mi_request nvme_mi_transfer(__u8 opcode, __u32 len)
{
	return (struct nvme_mi_request) {
		.opcode = opcode,
		.send = opcode & 1,
		.transfer_len = len,
		.data_len = len,
	};
}

int nvme_mi_message_from_admin(struct nvme_mi_message *msg,
			       const struct nvme_mi_admin_command *cmd)
{
	struct nvme_mi_request req = nvme_mi_transfer(cmd->opcode, cmd->data_len);
	size_t i;

	nvme_mi_message_init(msg, NVMEMI_MESSAGE_ADMIN, NVME_MI_ADMIN_REQUEST_SIZE, cmd->flags,
			     &req);
	if (cmd->reserved0 || cmd->flags & ~(NVME_MI_CALL_FLAGS | NVME_MI_CMD_IGNORE_SHUTDOWN) ||
	    !nvme_mi_is_zero(cmd->reserved, sizeof(cmd->reserved)) ||
	    (cmd->data_len | cmd->data_offset) % 4 ||
	    cmd->data_len > nvme_mi_data_limit(cmd->flags) || (req.send && cmd->data_offset))
		return -EINVAL;
	for (i = 0; i < sizeof(nvme_mi_prohibited_admin); i++)
		if (nvme_mi_prohibited_admin[i] == cmd->opcode)
			return -EOPNOTSUPP;

	/* Revision 1.2 ignores these two bits, and earlier ones need them. */
	msg->head[5] = (cmd->data_len ? NVME_MI_ADMIN_LENGTH_VALID : 0) |
		       (cmd->data_offset ? NVME_MI_ADMIN_OFFSET_VALID : 0);
	if (cmd->flags & NVME_MI_CMD_IGNORE_SHUTDOWN)
		msg->head[5] |= NVME_MI_ADMIN_IGNORE_SHUTDOWN;
	nvme_mi_put_le(msg->head + 6, 2, cmd->controller_id);
	nvme_mi_put_le(msg->head + 8, 4, cmd->nsid);
	for (i = 0; i < 4; i++)
		nvme_mi_put_le(msg->head + 12 + 4 * i, 4, cmd->cdw2[i]);
	nvme_mi_put_le(msg->head + 28, 4, cmd->data_offset);
	nvme_mi_put_le(msg->head + 32, 4, cmd->data_len);
	for (i = 0; i < 6; i++)
		nvme_mi_put_le(msg->head + 44 + 4 * i, 4, cmd->cdw10[i]);

	nvme_mi_message_set_access(msg, cmd->flags, nvme_mi_admin_access_needed(cmd));
	msg->secret = nvme_mi_admin_is_secret(cmd->opcode);
	msg->continues = nvme_mi_admin_continues_log(cmd);
	msg->repeatable |= cmd->opcode == NVME_MI_ADMIN_GET_FEATURES || msg->continues;
	return 0;
}

int nvme_mi_message_from_pcie(struct nvme_mi_message *msg, const struct nvme_mi_pcie_command *cmd)
{
	struct nvme_mi_request req = nvme_mi_transfer(cmd->opcode, cmd->data_len);
	bool config = cmd->opcode <= NVMEMI_PCIE_CONFIG_WRITE;

	nvme_mi_message_init(msg, NVMEMI_MESSAGE_PCIE, NVME_MI_PCIE_REQUEST_SIZE, cmd->flags, &req);
	if (cmd->opcode > NVMEMI_PCIE_IO_WRITE || cmd->flags & ~NVME_MI_CALL_FLAGS ||
	    !nvme_mi_is_zero(cmd->reserved, sizeof(cmd->reserved)) ||
	    cmd->data_len > nvme_mi_data_limit(cmd->flags) || cmd->data_len > 0xffff ||
	    cmd->bar >= (config ? 1 : NVME_MI_PCIE_BARS) ||
	    (config && cmd->offset >= NVME_MI_PCIE_CONFIG_SIZE) ||
	    (cmd->opcode >= NVMEMI_PCIE_IO_READ && cmd->offset >> 32))
		return -EINVAL;

	nvme_mi_put_le(msg->head + 6, 2, cmd->controller_id);
	nvme_mi_put_le(msg->head + 8, 4, cmd->bar << 16 | cmd->data_len);
	nvme_mi_put_le(msg->head + 12, 4, cmd->offset & 0xffffffff);
	nvme_mi_put_le(msg->head + 16, 4, cmd->offset >> 32);

	/* Reading a register in a BAR may change it. */
	msg->repeatable = cmd->opcode == NVMEMI_PCIE_CONFIG_READ;
	return 0;
}

int nvme_mi_message_from_primitive(struct nvme_mi_message *msg,
				   const struct nvme_mi_primitive *cmd)
{
	struct nvme_mi_request req = { .opcode = cmd->opcode, .data_len = cmd->data_len };

	req.transfer_len = req.data_len < NVMEMI_MAX_MESSAGE ? req.data_len : NVMEMI_MAX_MESSAGE;
	nvme_mi_message_init(msg, NVMEMI_MESSAGE_CONTROL, NVME_MI_RESPONSE_SIZE, 0, &req);
	if (cmd->slot > 1 || cmd->flags || !nvme_mi_is_zero(cmd->reserved, sizeof(cmd->reserved)) ||
	    (cmd->data_len && cmd->opcode != NVMEMI_PRIMITIVE_REPLAY))
		return -EINVAL;

	msg->head[1] |= cmd->slot;
	nvme_mi_put_le(msg->head + 6, 2, cmd->parameter);
	nvme_mi_message_set_access(msg, 0, nvme_mi_primitive_access_needed(cmd));
	return 0;
}

int nvme_mi_raw_request_init(struct nvme_mi_request *req, const struct nvme_mi_raw *cmd)
{
	const __u32 limit = NVMEMI_MAX_MESSAGE - NVME_MI_MIC_SIZE;

	if (cmd->flags & ~(NVME_MI_RAW_REPEATABLE | NVME_MI_RAW_WRONG_MIC) ||
	    !nvme_mi_is_zero(cmd->reserved, sizeof(cmd->reserved)) ||
	    cmd->request_len < NVME_MI_HEADER_SIZE || cmd->request_len > limit ||
	    cmd->response_len > limit)
		return -EINVAL;

	*req = (struct nvme_mi_request) {
		.send = true,
		.transfer_len = cmd->request_len,
		.data_len = cmd->request_len,
		.response_len = cmd->response_len,
	};
	return 0;
}

int nvme_mi_message_from_raw(struct nvme_mi_message *msg, const struct nvme_mi_request *req,
			     __u32 flags, __u8 *data)
{
	nvme_mi_message_init(msg, data[1] >> 3 & 0xf, 0, 0, req);
	if (data[0] != NVMEMI_MCTP_TYPE ||
	    (flags & NVME_MI_RAW_WRONG_MIC && msg->type == NVMEMI_MESSAGE_CONTROL))
		return -EINVAL;

	memcpy(msg->head, data, nvme_mi_min(req->transfer_len, NVMEMI_REQUEST_DATA));
	msg->req.opcode = msg->head[NVMEMI_REQUEST_OPCODE];
	msg->req.nmd0 = nvme_mi_get_le(msg->head + NVMEMI_REQUEST_NMD0, 4);
	msg->req.nmd1 = nvme_mi_get_le(msg->head + NVMEMI_REQUEST_NMD1, 4);
	if (data[2] & NVME_MI_HEADER_AUTO_PAUSE)
		msg->flags = NVME_MI_CMD_AUTO_PAUSE;
	msg->data = data;
	msg->raw = true;
	msg->wrong_mic = flags & NVME_MI_RAW_WRONG_MIC;
	msg->secret = msg->type == NVMEMI_MESSAGE_ADMIN && nvme_mi_admin_is_secret(msg->req.opcode);
	msg->repeatable = flags & NVME_MI_RAW_REPEATABLE;
	msg->continues = msg->repeatable;
	return 0;
}

__u32 nvme_mi_message_frame(const struct nvme_mi_message *msg, unsigned int slot, __u8 *frame)
{
	__u32 len = msg->req.transfer_len;

	if (msg->raw) {
		memcpy(frame, msg->data, len);
		return len;
	}

	memcpy(frame, msg->head, msg->head_len);
	frame[1] |= slot;
	if (!msg->req.send || !len || msg->flags & NVME_MI_CMD_VIA_BUFFER)
		return msg->head_len;

	/* An NVMe-MI command's data is as long as it says, and a PCIe command's is padded. */
	memcpy(frame + msg->head_len, msg->data, len);
	while (msg->type == NVMEMI_MESSAGE_PCIE && len % 4)
		frame[msg->head_len + len++] = 0;
	return msg->head_len + len;
}

static int nvme_mi_complete_admin(struct nvme_mi_message *msg, const __u8 *frame, __u32 len)
{
	if (len < NVME_MI_ADMIN_RESPONSE_SIZE)
		return nvme_mi_result_fail(&msg->result, -EPROTO);

	msg->response[0] = nvme_mi_get_le(frame + 8, 4);
	msg->response[1] = nvme_mi_get_le(frame + 12, 4);
	msg->result.nvme_status = nvme_mi_get_le(frame + 16, 4) >> 17;
	if (!msg->result.nvme_status)
		return 0;
	msg->result.context = NVME_MI_CONTEXT_NVME;
	return -EREMOTEIO;
}

static int nvme_mi_complete_length(struct nvme_mi_message *msg, __u32 arrived)
{
	const struct nvme_mi_request *req = &msg->req;
	struct nvme_mi_result *result = &msg->result;

	if (req->send) {
		result->data_len = nvme_mi_min(arrived, req->response_len);
		return 0;
	}
	if (msg->type != NVMEMI_MESSAGE_MI) {
		result->data_len = arrived < req->transfer_len ? arrived : req->transfer_len;
		return arrived < req->transfer_len ? nvme_mi_result_fail(result, -EPROTO) : 0;
	}

	return nvme_mi_result_set_length(result, req, arrived);
}

/* Whether the @len bytes of Response Data hold more than the request has room for. */
static bool nvme_mi_overflows(const struct nvme_mi_message *msg, const __u8 *data, __u32 len)
{
	const struct nvme_mi_request *req = &msg->req;
	__u32 room = req->send ? req->response_len : req->transfer_len;

	if (msg->flags & NVME_MI_CMD_VIA_BUFFER)
		room = 0;
	if (len > nvme_mi_padded(room))
		return true;

	/* Padding is zeros. Where nothing states the length, any other value there is data. */
	if (msg->type == NVMEMI_MESSAGE_MI &&
	    (req->response_len ||
	     nvme_mi_response_length(req, msg->result.nmresp) == NVME_MI_LENGTH_UNKNOWN))
		while (len > room)
			if (data[--len])
				return true;
	return false;
}

int nvme_mi_message_complete(struct nvme_mi_message *msg, const __u8 *frame, __u32 len)
{
	bool admin = msg->type == NVMEMI_MESSAGE_ADMIN;
	__u32 start = admin ? NVME_MI_ADMIN_RESPONSE_SIZE : NVME_MI_RESPONSE_SIZE;
	int ret;

	if (msg->raw) {
		msg->result.data_len = nvme_mi_min(len, msg->req.response_len);
		if (len > msg->req.response_len)
			msg->result.flags |= NVME_MI_RESULT_TRUNCATED;
		memcpy(msg->data, frame, msg->result.data_len);
		return 0;
	}

	/* The status comes first: after an error the rest may be missing, or junk. */
	ret = nvme_mi_result_set_status(&msg->result, nvme_mi_get_le(frame + 4, 4));
	if (!ret && admin)
		ret = nvme_mi_complete_admin(msg, frame, len);
	if (ret)
		return ret;
	if (nvme_mi_overflows(msg, frame + start, len - start))
		msg->result.flags |= NVME_MI_RESULT_TRUNCATED;
	if (msg->flags & NVME_MI_CMD_VIA_BUFFER)
		return nvme_mi_complete_length(msg, msg->req.transfer_len);

	ret = nvme_mi_complete_length(msg, len - start);
	if (msg->result.data_len)
		memcpy(msg->data, frame + start, msg->result.data_len);
	return ret;
}
