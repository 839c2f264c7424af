// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * How long a response that stops keeps an I2C bus. The times differ by less than an emulated guest
 * can be trusted with, so these tests have a clock of their own.
 */
#include "lib/unit.h"
#include "proto/oob/bus.h"
#include "proto/oob/wait.h"

/* A packet of 73 bytes at 100 kHz, and the whole packets in a response of 4 KiB */
#define PACKET_US 6570
#define PACKETS	  64

#define TARGET_US 500000

/* Section 4.2.2 */
#define PATIENCE_US 100000

static uint64_t clock_us, leaves_at, starts_at, packet_us, packets, earlier_packets;

static uint64_t packets_so_far(void)
{
	return clock_us < starts_at ? 0 : nvme_mi_min((clock_us - starts_at) / packet_us, packets);
}

static void read_link(struct nvme_mi_session *session, struct nvme_mi_link *link)
{
	*link = (struct nvme_mi_link){
		.received = earlier_packets + packets_so_far(),
		.queued = clock_us < leaves_at,
	};
}

static int send(struct nvme_mi_session *session, enum nvme_mi_tag tag, const __u8 *frame, __u32 len)
{
	return 0;
}

static int receive(struct nvme_mi_session *session, __u8 *frame, __u32 size, __u64 until)
{
	clock_us = until > clock_us ? until : clock_us;
	return -ETIMEDOUT;
}

static int begin_turn(struct nvme_mi_session *session)
{
	return 1;
}

static void do_nothing(struct nvme_mi_session *session)
{
}

static __u64 now(struct nvme_mi_session *session)
{
	return clock_us;
}

static const struct nvme_mi_session_ops ops = {
	.send = send,
	.receive = receive,
	.drop_tags = do_nothing,
	.now = now,
	.begin_turn = begin_turn,
	.end_turn = do_nothing,
	.read_link = read_link,
};

static struct nvme_mi_session session = { &ops };

static int begin_call(void **state)
{
	session.bus = (struct nvme_mi_bus){};
	session.deadline = UINT64_MAX;
	packet_us = PACKET_US;
	return 0;
}

/* Begins a turn in which the request is queued for @queued_us, and @count packets then arrive. */
static void send_request(uint64_t queued_us, uint64_t count)
{
	earlier_packets += packets;
	packets = count;
	leaves_at = clock_us + queued_us;
	starts_at = leaves_at + PACKET_US;

	nvme_mi_bus_leave(&session);
	assert_int_equal(nvme_mi_bus_enter(&session), 0);
	assert_int_equal(nvme_mi_bus_send(&session, NVME_MI_TAG_MAIN, 8), 0);
}

/* Waits in such a turn for the rest of the response. Returns how long the bus has been held. */
static uint64_t hold(uint64_t queued_us, uint64_t count, bool may_yield)
{
	__u64 until = clock_us + NVME_MI_WAIT_US;

	send_request(queued_us, count);
	assert_int_equal(nvme_mi_bus_receive(&session, &until, NVME_MI_WAIT_US, may_yield), 0);
	return clock_us - leaves_at;
}

static void assert_was_patient(void)
{
	assert_true(clock_us >= starts_at + packets * packet_us + PATIENCE_US);
}

static void bus_is_free_in_time_wherever_the_response_stops(void **state)
{
	for (uint64_t count = 1; count <= PACKETS; count++) {
		for (uint64_t queued_us = 0; queued_us < 600000; queued_us += 7000) {
			uint64_t us;

			begin_call(state);
			us = hold(queued_us, count, true);
			assert_int_equal(packets_so_far(), count);

			/* Get State follows in the same turn, and gets no answer either. */
			if (session.bus.entered)
				us += NVME_MI_WAIT_US;
			assert_in_range(us, 0, TARGET_US);
		}
	}
}

static void response_that_must_not_be_lost_gets_the_usual_time(void **state)
{
	hold(0, PACKETS, false);
	assert_was_patient();
	assert_true(session.bus.entered);
}

/* Otherwise a drive that always pauses at the same place could never be read. */
static void call_leaves_only_one_response(void **state)
{
	for (uint64_t count = 2 * PACKETS / 3; count <= PACKETS; count++) {
		begin_call(state);
		hold(0, count, true);
		assert_false(session.bus.entered);
		hold(0, count, true);
		assert_was_patient();
		assert_true(session.bus.entered);
	}
}

static void response_that_is_still_moving_gets_the_usual_time(void **state)
{
	/* The largest packet takes 23 ms. */
	for (uint64_t us = 7500; us < 24000; us += 100) {
		begin_call(state);
		packet_us = us;
		hold(0, PACKETS, true);
		assert_was_patient();
	}
}

static void short_response_leaves_time_for_another_request(void **state)
{
	hold(0, 2, true);
	assert_was_patient();
	assert_true(session.bus.entered);
}

/* Whether the bus is given up when the response to @msg stops at the end of a turn */
static bool is_left(struct nvme_mi_message msg, struct nvme_mi_endpoint endpoint, bool keep)
{
	struct nvme_mi_exchange x = { &session, &msg, .tag = -1, .sent = true };

	begin_call(NULL);
	session.endpoint = &endpoint;
	session.bus.keep = keep;
	send_request(0, PACKETS);
	assert_int_equal(nvme_mi_wait(&x, NVME_MI_WAIT_US), NVME_MI_GOT_NOTHING);
	session.endpoint = NULL;
	assert_int_equal(x.left_alone, !session.bus.entered);
	return x.left_alone;
}

static void only_a_read_that_can_be_fetched_later_is_left(void **state)
{
	const struct nvme_mi_message read = { .repeatable = true }, change = {};
	const struct nvme_mi_message raw = { .repeatable = true, .raw = true };
	const struct nvme_mi_endpoint usual = {};

	assert_true(is_left(read, usual, false));
	assert_false(is_left(change, usual, false));
	assert_false(is_left(raw, usual, false));

	/* The check of the identity before a change shares its turn. */
	assert_false(is_left(read, usual, true));

	for (__u32 lack = NVME_MI_SUPPORT_REFUSED; lack <= NVME_MI_SUPPORT_IGNORED; lack++) {
		assert_false(is_left(read, (struct nvme_mi_endpoint){ .primitives = lack }, false));
		assert_false(is_left(read, (struct nvme_mi_endpoint){ .replay = lack }, false));
	}
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(bus_is_free_in_time_wherever_the_response_stops, begin_call),
		cmocka_unit_test_setup(response_that_must_not_be_lost_gets_the_usual_time,
				       begin_call),
		cmocka_unit_test_setup(call_leaves_only_one_response, begin_call),
		cmocka_unit_test_setup(response_that_is_still_moving_gets_the_usual_time,
				       begin_call),
		cmocka_unit_test_setup(short_response_leaves_time_for_another_request, begin_call),
		cmocka_unit_test(only_a_read_that_can_be_fetched_later_is_left),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
