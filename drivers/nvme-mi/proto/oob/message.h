/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_MESSAGE_H
#define NVME_MI_PROTO_MESSAGE_H

#include "proto/policy.h"

#define NVME_MI_OOB_FLAGS	(NVME_MI_CMD_VIA_BUFFER | NVME_MI_CMD_AUTO_PAUSE)

/* What a caller may set: those two, which go in the message, and one that stays in the host */
#define NVME_MI_CALL_FLAGS	(NVME_MI_OOB_FLAGS | NVME_MI_CMD_EXTEND_TIMEOUT)

/* Figure 18, byte 1 */
#define NVME_MI_NMP_RESPONSE	0x80
#define NVME_MI_NMP_TYPE(type)	((type) << 3)
#define NVME_MI_NMP_SLOT	0x01

/* Figure 18, byte 2 */
#define NVME_MI_HEADER_BUFFER		0x01
#define NVME_MI_HEADER_AUTO_PAUSE	0x02

#define NVME_MI_HEADER_SIZE	4

/* The header and the status dword, which every response has */
#define NVME_MI_RESPONSE_SIZE	8

/* Figure 118 */
#define NVME_MI_ADMIN_RESPONSE_SIZE	20

/* The offset of the Status in a response */
#define NVME_MI_STATUS		4
#define NVME_MI_MIC_SIZE	4

/**
 * struct nvme_mi_message - an out-of-band request and its outcome
 * @type: an &enum nvmemi_message_type
 * @head: the Request Message up to its data, for Command Slot 0
 * @head_len: how long that is
 * @flags: a subset of %NVME_MI_OOB_FLAGS
 * @req: its opcode, direction and lengths; for an NVMe-MI command, all of it
 * @data: nvme_mi_buffer_size() bytes, which the owner of the message provides
 * @access: what a caller needs to send it
 * @repeatable: it changes nothing, and so may be sent again
 * @extend_timeout: the caller has set %NVME_MI_CMD_EXTEND_TIMEOUT
 * @quick: it is not expected to hold a slot for long
 * @raw: @data is the whole message, and the response replaces it without being parsed
 * @wrong_mic: it is sent with a MIC that is wrong
 * @secret: its data and that of its response must not be captured
 * @continues: it needs only the checks of any read, as a later part of a log page does
 * @follows_identify: the last command in its slot was our own Identify
 * @unit_fits: the size of its packets has been found to suit the endpoint
 * @unit_refused: it was lost, and Get State then showed a packet of the wrong size
 * @send_by: if not zero, the time at which the check of the device's identity expires
 * @abort_by: for a Reset, the time until which it may abort a busy slot, or zero
 * @response: out: an Admin command's CQE dwords 0 and 1, or a primitive's response
 * @result: out: how it ended
 */
struct nvme_mi_message {
	__u8 type;
	__u8 head[68];
	__u32 head_len;
	__u32 flags;
	struct nvme_mi_request req;
	__u8 *data;
	enum nvme_mi_access access;
	bool repeatable;
	bool extend_timeout;
	bool quick;
	bool raw;
	bool wrong_mic;
	bool secret;
	bool continues;
	bool follows_identify;
	bool unit_fits;
	bool unit_refused;
	__u64 send_by;
	__u64 abort_by;
	__u32 response[2];
	struct nvme_mi_result result;
};

static inline bool nvme_mi_is_reset(const struct nvme_mi_message *msg)
{
	return msg->type == NVMEMI_MESSAGE_MI && msg->req.opcode == NVMEMI_OP_RESET;
}

static inline bool nvme_mi_sets_unit(const struct nvme_mi_message *msg)
{
	return msg->type == NVMEMI_MESSAGE_MI && msg->req.opcode == NVMEMI_OP_CONFIG_SET &&
	       (msg->req.nmd0 & 0xff) == NVMEMI_CONFIG_TRANSMISSION_UNIT;
}

/* The length of the Request Message with its MIC, but without any padding */
static inline __u32 nvme_mi_message_size(const struct nvme_mi_message *msg)
{
	bool has_data = msg->req.send && !(msg->flags & NVME_MI_CMD_VIA_BUFFER);

	return msg->head_len + (has_data ? msg->req.transfer_len : 0) + NVME_MI_MIC_SIZE;
}

/* Whether a response of @len bytes, without its MIC, has data that @msg cannot have returned */
static inline bool nvme_mi_message_is_foreign(const struct nvme_mi_message *msg, __u32 len)
{
	if (msg->raw)
		return false;
	if (msg->type == NVMEMI_MESSAGE_ADMIN)
		return len > NVME_MI_ADMIN_RESPONSE_SIZE &&
		       (msg->req.send || !msg->req.transfer_len);
	return len > NVME_MI_RESPONSE_SIZE && msg->req.send && !msg->req.response_len &&
	       msg->req.opcode < NVMEMI_OP_VENDOR;
}

/* As nvme_mi_request_init(), with the flags and the limits of this path. */
enum nvme_mi_defect nvme_mi_oob_request_init(struct nvme_mi_request *req,
					     const struct nvme_mi_cmd *cmd);
void nvme_mi_message_from_request(struct nvme_mi_message *msg, const struct nvme_mi_request *req,
				  __u32 flags, __u8 *data);

/* These return zero, -EINVAL, or -EOPNOTSUPP for what is prohibited out of band. */
int nvme_mi_message_from_admin(struct nvme_mi_message *msg,
			       const struct nvme_mi_admin_command *cmd);
int nvme_mi_message_from_pcie(struct nvme_mi_message *msg, const struct nvme_mi_pcie_command *cmd);
int nvme_mi_message_from_primitive(struct nvme_mi_message *msg,
				   const struct nvme_mi_primitive *cmd);

/* These return zero or -EINVAL. The second needs the request at @data, where the response goes. */
int nvme_mi_raw_request_init(struct nvme_mi_request *req, const struct nvme_mi_raw *cmd);
int nvme_mi_message_from_raw(struct nvme_mi_message *msg, const struct nvme_mi_request *req,
			     __u32 flags, __u8 *data);

/* Writes the Request Message without its MIC, and returns its length. */
__u32 nvme_mi_message_frame(const struct nvme_mi_message *msg, unsigned int slot, __u8 *frame);

/* Parses the final response, without its MIC. Returns zero or a negative errno for the call. */
int nvme_mi_message_complete(struct nvme_mi_message *msg, const __u8 *frame, __u32 len);

#endif /* NVME_MI_PROTO_MESSAGE_H */
