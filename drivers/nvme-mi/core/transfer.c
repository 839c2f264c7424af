// SPDX-License-Identifier: GPL-2.0-only
/*
 * Running an Admin command whose data may not fit in one message. The pieces pass through one page,
 * and each waits for a Command Slot and for the bus like any other command.
 */
#include <linux/mm.h>
#include <linux/nvme.h>
#include <linux/slab.h>
#include <linux/uaccess.h>

#include "deadline.h"
#include "proto/log.h"
#include "proto/oob/message.h"
#include "run.h"
#include "transfer.h"

/*
 * Any data of @piece is in the call's buffer. If it @continues a log page, the first piece has had
 * the side effects, so this one may be sent again.
 */
static int nvme_mi_transfer_send(struct nvme_mi_transfer *transfer,
				 const struct nvme_mi_admin_command *piece, bool continues)
{
	struct nvme_mi_call *call = &transfer->call;
	struct nvme_mi_message msg;
	int ret = nvme_mi_message_from_admin(&msg, piece);

	if (ret)
		return ret;
	if (transfer->default_timeout)
		call->deadline = nvme_mi_deadline(transfer->timeout_ms);
	else if (!nvme_mi_time_left(call->deadline))
		return -ETIMEDOUT;

	msg.continues |= continues;
	msg.repeatable |= continues;
	call->req = msg.req;
	ret = nvme_mi_run_message(transfer->node, call, &msg);
	transfer->result = call->result;
	transfer->cqe = msg.response[0] | (u64)msg.response[1] << 32;
	return ret;
}

/* Sends @piece, which moves the @len bytes from byte @done of the caller's buffer. */
static int nvme_mi_transfer_move(struct nvme_mi_transfer *transfer,
				 const struct nvme_mi_admin_command *piece, u32 done, u32 len)
{
	void *buf = transfer->call.buf;
	bool send = piece->opcode & 1;
	int ret;

	if (send && copy_from_user(buf, transfer->data + done, len))
		return -EFAULT;
	ret = nvme_mi_transfer_send(transfer, piece,
				    done && piece->opcode == nvme_admin_get_log_page);
	if (!ret && !send && copy_to_user(transfer->data + done, buf, len))
		return -EFAULT;
	return ret;
}

static int nvme_mi_transfer_whole(struct nvme_mi_transfer *transfer)
{
	struct nvme_mi_admin_command cmd = transfer->whole;

	cmd.data_len = nvme_mi_padded(transfer->len);
	return nvme_mi_transfer_move(transfer, &cmd, 0, transfer->len);
}

static u32 nvme_mi_transfer_next(const struct nvme_mi_transfer *transfer, u32 done)
{
	return min_t(u32, transfer->len - done, NVMEMI_MAX_DATA);
}

/* Each piece names its place in the image, and nothing happens until Firmware Commit. */
static int nvme_mi_transfer_firmware(struct nvme_mi_transfer *transfer)
{
	struct nvme_mi_admin_command piece = transfer->whole;
	u32 done;
	int ret = 0;

	if ((u64)piece.cdw10[1] + transfer->len / sizeof(u32) > U32_MAX)
		return -EINVAL;

	for (done = 0; !ret && done < transfer->len; done += piece.data_len) {
		piece.data_len = nvme_mi_transfer_next(transfer, done);
		piece.cdw10[0] = piece.data_len / sizeof(u32) - 1;
		piece.cdw10[1] = transfer->whole.cdw10[1] + done / sizeof(u32);
		ret = nvme_mi_transfer_move(transfer, &piece, done, piece.data_len);
	}
	return ret;
}

/* Returns 1 if the pieces need the message's Data Offset, or else zero or a negative errno. */
static int nvme_mi_transfer_choose_offset(struct nvme_mi_transfer *transfer)
{
	const struct nvme_mi_admin_command identify = {
		.opcode = nvme_admin_identify,
		.controller_id = transfer->whole.controller_id,
		.cdw10 = { NVME_ID_CNS_CTRL },
		.data_len = NVME_MI_LPA_DWORD + sizeof(u32),
	};
	int ret = nvme_mi_transfer_send(transfer, &identify, false);

	if (!ret && nvme_mi_get_le(transfer->call.buf + NVME_MI_LPA_DWORD, sizeof(u32)) &
		    NVME_MI_LPA_EXTENDED)
		return 0;

	/* An enclosure need not have Identify. The Data Offset is never ignored. */
	if (ret && ret != -EREMOTEIO)
		return ret;
	return nvme_mi_log_is_short(&transfer->whole, transfer->len) ? 1 : -E2BIG;
}

static int nvme_mi_transfer_log(struct nvme_mi_transfer *transfer)
{
	const struct nvme_mi_admin_command *whole = &transfer->whole;
	const u8 *buf = transfer->call.buf;
	struct nvme_mi_admin_command piece;
	u32 at = nvme_mi_log_recheck(&piece, whole), done, len;
	int by_data_offset, ret;
	u8 generation = 0;

	if (!nvme_mi_log_can_split(whole))
		return -E2BIG;
	if (nvme_mi_log_offset(whole) > U64_MAX - transfer->len)
		return -EINVAL;
	by_data_offset = nvme_mi_transfer_choose_offset(transfer);
	if (by_data_offset < 0)
		return by_data_offset;

	for (done = 0; done < transfer->len; done += len) {
		len = nvme_mi_transfer_next(transfer, done);
		nvme_mi_log_piece(&piece, whole, by_data_offset, done, nvme_mi_padded(len));
		ret = nvme_mi_transfer_move(transfer, &piece, done, len);
		if (ret)
			return ret;
		if (!done)
			generation = buf[at];
	}

	if (!nvme_mi_log_recheck(&piece, whole))
		return 0;
	ret = nvme_mi_transfer_send(transfer, &piece, true);
	return ret ?: buf[at] == generation ? 0 : -ESTALE;
}

int nvme_mi_transfer_run(struct nvme_mi_transfer *transfer)
{
	struct nvme_mi_call *call = &transfer->call;
	int ret;

	call->deadline = nvme_mi_deadline(transfer->timeout_ms);
	call->default_deadline = transfer->default_timeout;
	call->tap = transfer->tap;
	call->buf = kzalloc(NVMEMI_MAX_DATA, GFP_KERNEL);
	if (!call->buf)
		return -ENOMEM;

	if (transfer->len <= NVMEMI_MAX_DATA)
		ret = nvme_mi_transfer_whole(transfer);
	else if (transfer->whole.opcode == nvme_admin_get_log_page)
		ret = nvme_mi_transfer_log(transfer);
	else if (transfer->whole.opcode == nvme_admin_download_fw)
		ret = nvme_mi_transfer_firmware(transfer);
	else
		ret = -E2BIG;

	/* The data of Security Send may be a password. */
	kfree_sensitive(call->buf);
	return ret;
}
