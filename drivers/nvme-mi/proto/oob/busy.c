// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Waiting for a command that takes long.
 *
 * On I2C the bus is given up meanwhile. The response then either finds the mux switched away,
 * which pauses the slot (section 2.2), or finds nobody listening. Replay fetches it in both
 * cases. No Pause is sent: a caller that dies would leave it in force, and from revision 2.0 it
 * stops the other slot too.
 */
#include "bus.h"
#include "busy.h"
#include "primitive.h"
#include "slot.h"

/* Figure 31. A time of zero is replaced by the default timeout. */
#define NVME_MI_MORE_TIME_UNIT_US	100000

/* Some endpoints ask for more time, and then answer at once. */
#define NVME_MI_LINGER_US		30000

#define NVME_MI_REPLAY_TRIALS		4

/* The slot is asked after an eighth of the time that the command has taken, within these. */
#define NVME_MI_MIN_ASK_US		20000
#define NVME_MI_MAX_ASK_US		500000

/* The most that More Processing Required adds to a default deadline */
#define NVME_MI_BACKGROUND_EXTENSION_US	10000000
#define NVME_MI_READ_EXTENSION_US	60000000
#define NVME_MI_CHANGE_EXTENSION_US	600000000

static void nvme_mi_extend_deadline(struct nvme_mi_exchange *x, __u64 us)
{
	struct nvme_mi_session *session = x->session;
	__u64 limit = x->msg->repeatable ? NVME_MI_READ_EXTENSION_US : NVME_MI_CHANGE_EXTENSION_US;

	if (session->background)
		limit = NVME_MI_BACKGROUND_EXTENSION_US;
	if (!session->extensible || session->check_until || session->extended_us >= limit)
		return;

	us = nvme_mi_min(us, limit - session->extended_us);
	session->extended_us += us;
	session->deadline += us;
}

int nvme_mi_grant_more_time(struct nvme_mi_exchange *x)
{
	__u64 us = nvme_mi_get_le(x->session->frame + 6, 2) * (__u64)NVME_MI_MORE_TIME_UNIT_US;
	bool is_repeat = x->granted_until && x->accepted;
	__u64 now = nvme_mi_now(x);

	if (!us)
		us = NVME_MI_DEFAULT_TIMEOUT_MS * 1000;

	/* A repeated request states what is left, so only the part that is new is added. */
	if (x->granted_until < now)
		x->granted_until = now;
	if (x->granted_until < now + us) {
		nvme_mi_extend_deadline(x, now + us - x->granted_until);
		x->granted_until = now + us;
	}
	x->accepted = true;
	nvme_mi_slot_claim(x, us);
	nvme_mi_set_busy_with_ours(x, true);

	/* That time is the worst case, and a response that is lost should not cost all of it. */
	if (!x->session->bus.is_i2c || is_repeat)
		return nvme_mi_wait_while_busy(x, NVME_MI_MAX_WAIT_US);
	return nvme_mi_wait(x, NVME_MI_LINGER_US);
}

/* The response would be lost for good if the endpoint had Get State but no Replay. */
static int nvme_mi_try_replay(struct nvme_mi_exchange *x)
{
	int ret;

	x->may_repeat = true;
	ret = nvme_mi_send_primitive(x, NVMEMI_PRIMITIVE_REPLAY, 0, 1);
	if (ret == NVME_MI_GOT_NOTHING && ++x->replay_trials >= NVME_MI_REPLAY_TRIALS)
		WRITE_ONCE(x->session->endpoint->replay, NVME_MI_SUPPORT_IGNORED);
	return ret == NVME_MI_GOT_PRIMITIVE ? nvme_mi_wait(x, NVME_MI_LINGER_US) : ret;
}

int nvme_mi_wait_while_busy(struct nvme_mi_exchange *x, __u64 wait_us)
{
	struct nvme_mi_session *session = x->session;
	__u64 us = (nvme_mi_now(x) - x->sent_at) >> 3;

	if (!session->bus.is_i2c)
		return nvme_mi_wait(x, wait_us);

	if (!nvme_mi_can_fetch_later(x)) {
		/* Reads must not overlap, or unprivileged callers could hold the bus for ever. */
		if (!x->msg->repeatable)
			nvme_mi_bus_admit_others(session);
		return nvme_mi_wait(x, wait_us);
	}

	/* Replay would end a caller's Pause. */
	if (x->accepted && READ_ONCE(session->endpoint->replay) == NVME_MI_SUPPORT_UNKNOWN &&
	    !READ_ONCE(session->endpoint->paused_by_caller[x->slot]))
		return nvme_mi_try_replay(x);

	x->left_alone = true;
	nvme_mi_bus_leave(session);
	us = us < NVME_MI_MIN_ASK_US ? NVME_MI_MIN_ASK_US : nvme_mi_min(us, NVME_MI_MAX_ASK_US);
	return nvme_mi_session_sleep(session, us);
}
