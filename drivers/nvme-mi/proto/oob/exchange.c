// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * One command on one Command Slot.
 */
#include "bus.h"
#include "exchange.h"
#include "primitive.h"
#include "recovery.h"
#include "slot.h"

int nvme_mi_exchange_command(struct nvme_mi_session *session, unsigned int index,
			     struct nvme_mi_message *msg)
{
	struct nvme_mi_endpoint *endpoint = session->endpoint;
	struct nvme_mi_exchange x = {
		.session = session,
		.msg = msg,
		.resource = index,
		.slot = index,
		.disturbances = READ_ONCE(endpoint->disturbances),
		.tag = -1,
	};
	int ret;

	ret = nvme_mi_slot_prepare(&x);
	if (!ret && msg->type == NVMEMI_MESSAGE_CONTROL) {
		ret = nvme_mi_send_raw_primitive(&x);
		nvme_mi_bus_leave(session);
		return ret ? nvme_mi_fail(&x, ret) : 0;
	}
	if (!ret && nvme_mi_is_reset(msg)) {
		nvme_mi_increment(&endpoint->disturbances);
		x.disturbances++;
	}
	x.started_at = nvme_mi_now(&x);
	if (!ret)
		ret = nvme_mi_send_and_recover(&x);
	if (ret && x.sent)
		nvme_mi_slot_abandon(&x);
	if (ret || !session->bus.keep)
		nvme_mi_bus_leave(session);

	if (ret == -ENODATA && (nvme_mi_is_reset(msg) || msg->wrong_mic)) {
		if (!msg->wrong_mic)
			nvme_mi_increment(&endpoint->disturbances);
		msg->result.flags |= NVME_MI_RESULT_NO_RESPONSE;
		return 0;
	}
	if (ret)
		return nvme_mi_fail(&x, ret);

	nvme_mi_slot_finish(&x);
	return nvme_mi_message_complete(msg, session->frame, x.len);
}
