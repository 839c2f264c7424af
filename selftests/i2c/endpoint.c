// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The simulated endpoint on a bus that takes time. These tests use bare AF_MCTP sockets, so that
 * the endpoint is held to the specification and not to our own requester.
 */
#include <poll.h>

#include "../lib/endpoint.h"
#include "../lib/i2c.h"
#include "lib/base/crc32c.h"

#define MESSAGE_TYPE 0x84
#define MESSAGE_MAX  4224
#define MIC_SIZE     4

/* Longer than any response of these tests takes to begin */
#define SILENCE_MS 300

/* Figure 35 */
enum {
	PAUSE,
	RESUME,
	ABORT,
	GET_STATE,
	REPLAY
};

/* Figure 41 */
#define IDLE		 0x0000
#define PROCESS		 0x0002
#define TRANSMIT	 0x0003
#define UNSUPPORTED_UNIT 0x0040
#define INCORRECT_UNIT	 0x0200
#define PAUSED		 0x8000

/* Figure 26 */
#define MORE_PROCESSING	  0x01
#define INVALID_OPCODE	  0x03
#define INVALID_PARAMETER 0x04

#define SHORT_SIZE    12
#define HEALTH_SIZE   20
#define IDENTIFY_SIZE (20 + 4096 + MIC_SIZE)

/* A socket with a tag of its own. From its first request until it is closed, it holds the bus. */
struct flow {
	int fd;
	uint8_t tag;
};

static uint8_t response[MESSAGE_MAX];

static struct flow flow_open(void)
{
	struct mctp_ioc_tag_ctl tag = { ENDPOINT_EID };
	int fd = socket(AF_MCTP, SOCK_DGRAM, 0);

	if (ioctl(fd, SIOCMCTPALLOCTAG, &tag))
		abort();
	return (struct flow){ fd, tag.tag };
}

/* @message starts with its type byte, and ends with room for the MIC. */
static void send_message(struct flow flow, uint8_t *message, size_t len)
{
	struct sockaddr_mctp to = { .smctp_family = AF_MCTP,
				    .smctp_network = 1,
				    .smctp_addr = { ENDPOINT_EID },
				    .smctp_type = MESSAGE_TYPE,
				    .smctp_tag = flow.tag };
	uint32_t mic = htole32(mi_crc32c(message, len - MIC_SIZE));

	memcpy(message + len - MIC_SIZE, &mic, MIC_SIZE);
	if (sendto(flow.fd, message + 1, len - 1, 0, (struct sockaddr *)&to, sizeof(to)) < 0)
		abort();
}

/* Returns the length of the next response, or 0 if none comes, or -1 if its MIC is wrong. */
static int receive_within(struct flow flow, int ms)
{
	ssize_t len;
	uint32_t mic;

	if (poll(&(struct pollfd){ flow.fd, POLLIN }, 1, ms) < 1)
		return 0;
	response[0] = MESSAGE_TYPE;
	len = 1 + recv(flow.fd, response + 1, sizeof(response) - 1, 0);
	if (len < SHORT_SIZE)
		return -1;
	mic = htole32(mi_crc32c(response, len - MIC_SIZE));
	return memcmp(&mic, response + len - MIC_SIZE, MIC_SIZE) ? -1 : len;
}

static int receive(struct flow flow)
{
	return receive_within(flow, SIM_TIMEOUT_MS);
}

static void send_primitive(struct flow flow, uint8_t opcode)
{
	/* Get State clears the error flags. */
	uint8_t message[SHORT_SIZE] = { MESSAGE_TYPE, [4] = opcode, 0, opcode == GET_STATE };

	send_message(flow, message, sizeof(message));
}

/* Returns the Control Primitive Specific Response, or minus the status. */
static int primitive(struct flow flow, uint8_t opcode)
{
	send_primitive(flow, opcode);
	if (receive(flow) != SHORT_SIZE || response[1] != 0x80)
		return INT_MIN;
	return response[4] ? -response[4] : response[6] | response[7] << 8;
}

static void send_poll(struct flow flow)
{
	uint8_t message[20] = { MESSAGE_TYPE, 0x08, [4] = OP_HEALTH };

	send_message(flow, message, sizeof(message));
}

/* Identify Controller, for controller 1 and 4,096 bytes */
static void send_identify(struct flow flow)
{
	uint8_t message[72] = { MESSAGE_TYPE, 0x10, [4] = 0x06, 0x01, 1, [33] = 0x10, [44] = 1 };

	send_message(flow, message, sizeof(message));
}

/* Returns the status. */
static int set_unit(struct flow flow, uint8_t unit)
{
	uint8_t message[20] = { MESSAGE_TYPE, 0x08, [4] = OP_CONFIG_SET, [8] = 3, [11] = 1, unit };

	send_message(flow, message, sizeof(message));
	return receive(flow) == SHORT_SIZE ? response[4] : -1;
}

/* Starts a poll that hangs, releases the bus, and turns the mux to the other drive. */
static bool leave_a_poll_behind(void)
{
	struct flow flow = flow_open();
	bool announced;

	if (!sim_ask(node_sim, "fault 0 hang"))
		return false;
	send_poll(flow);
	announced = receive(flow) == SHORT_SIZE && response[4] == MORE_PROCESSING;
	close(flow.fd);
	return announced && !i2c_transfer(i2c_bus_of(1), 0x53, "", 1, NULL, 0);
}

static bool start_long_response(struct flow flow)
{
	send_identify(flow);
	return sim_eventually(counter("response-bytes") > 0);
}

/* clang-format off */
FIXTURE(bare) {
	struct flow flow, other;
	int khz;
};
/* clang-format on */

FIXTURE_SETUP(bare)
{
	ASK("renew all");
	ASSERT_EQ(0, i2c_set_mtu(0, 68));
	self->khz = i2c_khz();
	ASSERT_EQ(0, i2c_set_khz(100));
	self->flow = flow_open();
	self->other = flow_open();
}

FIXTURE_TEARDOWN(bare)
{
	EXPECT_EQ(0, i2c_set_khz(self->khz));
}

TEST_F(bare, packet_larger_than_the_unit_is_dropped)
{
	ASSERT_EQ(0, i2c_set_mtu(0, 254));
	send_identify(self->flow);
	EXPECT_EQ(UNSUPPORTED_UNIT, primitive(self->flow, GET_STATE));
	EXPECT_EQ(0, counter("messages"));
}

/* Two packets go out and 65 come back, and each adds 9 bytes. That makes 432 ms at 100 kHz. */
TEST_F(bare, long_response_keeps_the_rate_of_the_bus)
{
	long long best = LLONG_MAX;

	ASSERT_EQ(IDLE, primitive(self->flow, GET_STATE));
	for (int i = 0; i < 3 && best > 500; i++) {
		long bytes = counter("bus-bytes");
		long long start = sim_now_ms(), took;

		send_identify(self->flow);
		ASSERT_EQ(IDENTIFY_SIZE, receive(self->flow));
		took = sim_now_ms() - start;
		best = took < best ? took : best;
		EXPECT_EQ(72 + IDENTIFY_SIZE + 67 * 9, counter("bus-bytes") - bytes);
	}
	EXPECT_LE(431, best);
	EXPECT_GT(650, best);
}

TEST_F(bare, larger_unit_applies_in_both_directions)
{
	long transfers;

	ASSERT_EQ(0, set_unit(self->flow, 250));
	EXPECT_EQ(250, counter("unit"));
	send_identify(self->flow);
	EXPECT_TRUE(primitive(self->flow, GET_STATE) & INCORRECT_UNIT);

	ASSERT_EQ(0, i2c_set_mtu(0, 254));
	transfers = counter("bus-transfers");
	send_identify(self->flow);
	ASSERT_EQ(IDENTIFY_SIZE, receive(self->flow));
	EXPECT_EQ(1 + 17, counter("bus-transfers") - transfers);
}

TEST_F(bare, unit_has_a_limit_and_does_not_survive_a_reset)
{
	uint8_t reset[20] = { MESSAGE_TYPE, 0x08, [4] = OP_RESET };

	ASK("set 0 max-unit=128");
	EXPECT_EQ(INVALID_PARAMETER, set_unit(self->flow, 129));
	ASSERT_EQ(0, set_unit(self->flow, 128));
	send_message(self->flow, reset, sizeof(reset));
	EXPECT_TRUE(sim_eventually(counter("unit") == 64));

	ASSERT_EQ(0, set_unit(self->flow, 128));
	ASK("set 0 present=0");
	ASK("set 0 present=1");
	EXPECT_EQ(64, counter("unit"));
}

TEST_F(bare, response_behind_a_turned_mux_is_paused_until_replay)
{
	long transfers;

	ASSERT_TRUE(leave_a_poll_behind());
	transfers = counter("bus-transfers");
	ASK("release 0");
	ASSERT_TRUE(sim_eventually(counter("implicit-pauses") == 1));
	EXPECT_EQ(transfers, counter("bus-transfers"));

	EXPECT_EQ(PAUSED | TRANSMIT, primitive(self->flow, GET_STATE));
	EXPECT_EQ(1, primitive(self->flow, REPLAY));
	EXPECT_EQ(HEALTH_SIZE, receive(self->flow));
	EXPECT_EQ(IDLE, primitive(self->flow, GET_STATE));
	EXPECT_EQ(1, counter("commands"));
}

TEST_F(bare, endpoint_without_primitives_drops_such_a_response)
{
	ASK("set 0 primitives=ignore");
	ASSERT_TRUE(leave_a_poll_behind());
	ASK("release 0");
	ASSERT_TRUE(sim_eventually(slots_are("idle idle")));
	EXPECT_EQ(SHORT_SIZE, counter("response-bytes"));
	send_poll(self->flow);
	EXPECT_EQ(HEALTH_SIZE, receive(self->flow));
}

TEST_F(bare, primitives_can_be_refused_or_ignored)
{
	ASK("set 0 primitives=refuse");
	for (int opcode = PAUSE; opcode <= REPLAY; opcode++)
		EXPECT_EQ(-INVALID_OPCODE, primitive(self->flow, opcode));
	ASK("set 0 primitives=ignore");
	send_primitive(self->flow, GET_STATE);
	send_poll(self->flow);
	EXPECT_EQ(HEALTH_SIZE, receive(self->flow));
}

TEST_F(bare, pause_holds_a_response_back_and_resume_sends_it_with_its_own_tag)
{
	EXPECT_EQ(0, primitive(self->other, PAUSE));
	ASK("fault 0 hang");
	send_poll(self->flow);
	ASSERT_EQ(SHORT_SIZE, receive(self->flow));
	EXPECT_EQ(1, primitive(self->other, PAUSE));
	EXPECT_EQ(PAUSED | PROCESS, primitive(self->other, GET_STATE));

	ASK("release 0");
	ASSERT_TRUE(sim_eventually(slots_are("transmit idle")));
	EXPECT_EQ(PAUSED | TRANSMIT, primitive(self->other, GET_STATE));
	EXPECT_EQ(0, receive_within(self->flow, 0));
	EXPECT_EQ(0, primitive(self->other, RESUME));
	EXPECT_EQ(HEALTH_SIZE, receive(self->flow));
}

TEST_F(bare, pause_stops_a_response_between_two_packets)
{
	long bytes;

	ASSERT_EQ(0, i2c_set_khz(20));
	ASSERT_TRUE(start_long_response(self->flow));
	ASSERT_EQ(1, primitive(self->other, PAUSE));
	ASSERT_EQ(0, i2c_set_khz(400));
	bytes = counter("bus-bytes");
	EXPECT_EQ(0, receive_within(self->flow, SILENCE_MS));
	EXPECT_EQ(bytes, counter("bus-bytes"));
	EXPECT_EQ(0, primitive(self->other, RESUME));
	EXPECT_EQ(IDENTIFY_SIZE, receive(self->flow));
}

TEST_F(bare, abort_ends_a_response_and_leaves_nothing_to_replay)
{
	ASSERT_EQ(0, i2c_set_khz(20));
	ASSERT_TRUE(start_long_response(self->flow));
	EXPECT_EQ(0, primitive(self->other, ABORT));
	ASSERT_EQ(0, i2c_set_khz(400));
	EXPECT_EQ(0, primitive(self->other, REPLAY));
	EXPECT_EQ(0, receive_within(self->flow, SILENCE_MS));
}

TEST_F(bare, replay_starts_a_running_response_again)
{
	ASSERT_EQ(0, i2c_set_khz(20));
	ASSERT_TRUE(start_long_response(self->flow));
	EXPECT_EQ(1, primitive(self->other, REPLAY));
	ASSERT_EQ(0, i2c_set_khz(400));
	EXPECT_EQ(IDENTIFY_SIZE, receive(self->other));
	EXPECT_EQ(0, receive_within(self->flow, 0));
}

TEST_F(bare, more_processing_comes_once_unless_it_is_asked_for)
{
	ASK("fault 0 hang");
	send_poll(self->flow);
	ASSERT_EQ(SHORT_SIZE, receive(self->flow));
	EXPECT_EQ(0, receive_within(self->flow, 1000 + SILENCE_MS));

	EXPECT_EQ(1, primitive(self->other, REPLAY));
	ASSERT_EQ(SHORT_SIZE, receive(self->other));
	EXPECT_EQ(MORE_PROCESSING, response[4]);

	ASK("set 0 repeat-mpr=1");
	ASSERT_EQ(SHORT_SIZE, receive(self->flow));
	EXPECT_EQ(MORE_PROCESSING, response[4]);
}

/* The last of the 65 packets has 24 bytes, and each of the others has 64. */
TEST_F(bare, one_packet_can_be_lost)
{
	ASSERT_EQ(0, i2c_set_khz(400));
	ASK("fault 0 drop-packet");
	ASK("fault 0 drop-packet from-end=2");
	send_poll(self->flow);
	ASSERT_EQ(HEALTH_SIZE, receive(self->flow));

	for (int i = 0; i < 2; i++) {
		long bytes = counter("response-bytes");
		struct flow flow = flow_open();

		send_identify(flow);
		EXPECT_TRUE(sim_eventually(counter("response-bytes") - bytes ==
					   IDENTIFY_SIZE - (i ? 64 : 24)));
		EXPECT_EQ(0, receive_within(flow, 100));
	}
	EXPECT_EQ(1, primitive(self->other, REPLAY));
	EXPECT_EQ(IDENTIFY_SIZE, receive(self->other));
}

int main(int argc, char **argv)
{
	i2c_start(2, "");
	return test_harness_run(argc, argv);
}
