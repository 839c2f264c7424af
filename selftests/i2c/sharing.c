// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Two drives and a sensor on one bus, none of which may keep it from the others.
 */
#include "../lib/bus-users.h"
#include "../lib/endpoint.h"

/* Each fault that these tests look for would hold the bus for longer than they watch it. */
#define WATCH_MS	1500
#define LONGEST_WAIT_MS 1000

/* At 100 kHz */
#define TARGET_WAIT_MS 500
#define BYTES_PER_MS   11

/* clang-format off */
FIXTURE(bus) {
	struct nvmemi_device *drive;
	struct nvmemi_device *neighbour;
};

FIXTURE_VARIANT(bus) {
	unsigned int route;
};

FIXTURE_VARIANT_ADD(bus, node) { NVMEMI_OPEN_NODE };
FIXTURE_VARIANT_ADD(bus, direct) { NVMEMI_OPEN_DIRECT };
/* clang-format on */

static struct nvmemi_device *open_drive(int drive, unsigned int route)
{
	struct nvmemi_device *device = NULL;

	nvmemi_detach(bus_endpoint(drive));
	if ((route == NVMEMI_OPEN_NODE && nvmemi_attach(bus_endpoint(drive), 0)) ||
	    nvmemi_device_open(bus_endpoint(drive), route | NVMEMI_OPEN_WRITE, 0, &device))
		printf("# %s\n", nvmemi_error_message());
	return device;
}

FIXTURE_SETUP(bus)
{
	ASK("set 0 present=1");
	ASSERT_NE(NULL, endpoint_open_afresh("direct"));
	self->drive = open_drive(0, variant->route);
	self->neighbour = open_drive(1, variant->route);
	ASSERT_NE(NULL, self->drive);
	ASSERT_NE(NULL, self->neighbour);
}

FIXTURE_TEARDOWN(bus)
{
	i2c_set_khz(400);
	EXPECT_EQ(8, free_tags());
}

#define EXPECT_BUS_IS_SHARED()                                \
	do {                                                  \
		long long wait_ = bus_longest_wait(WATCH_MS); \
                                                              \
		EXPECT_LE(0, wait_);                          \
		EXPECT_GT(LONGEST_WAIT_MS, wait_);            \
	} while (0)

TEST_F(bus, format_gives_the_bus_up_and_runs_once)
{
	long commands = commands_received(), pauses = counter("implicit-pauses");
	pid_t format, reader;

	ASK("fault 0 hang type=admin opcode=0x80");
	format = bus_spawn_format(self->drive);
	ASSERT_TRUE(sim_eventually(counter("hung") == 1));
	EXPECT_BUS_IS_SHARED();
	EXPECT_EQ(0, poll_health(self->drive, 0));
	EXPECT_EQ(0, poll_health(self->neighbour, 0));

	/* With the mux on the neighbour's channel, the response is not acknowledged. */
	reader = bus_spawn_reader(self->neighbour, 0);
	for (int i = 0; i < 20 && counter("implicit-pauses") == pauses; i++) {
		if (i) {
			commands++;
			ASK("fault 0 hang type=admin opcode=0x80");
			format = bus_spawn_format(self->drive);
			ASSERT_TRUE(sim_eventually(counter("hung") == 1));
			usleep(300000);
		}
		ASK("release 0");
		EXPECT_EQ(0, node_reap(format));
	}
	bus_stop(reader);
	EXPECT_LT(pauses, counter("implicit-pauses"));
	EXPECT_EQ(commands + 2, commands_received());
}

TEST_F(bus, slow_read_is_fetched_and_not_repeated)
{
	long commands = commands_received();

	ASK("fault 0 delay type=admin opcode=2 ms=400");
	EXPECT_EQ(0, read_smart_log(self->drive));
	EXPECT_EQ(commands + 1, commands_received());
}

TEST_F(bus, pulled_drive_fails_at_once_and_alone)
{
	struct nvmemi_health health;
	long long start;
	pid_t reader;

	ASK("set 0 present=0");
	start = sim_now_ms();
	EXPECT_EQ(-EHOSTUNREACH, nvmemi_health_poll(self->drive, 0, &health));
	EXPECT_GT(2500, sim_now_ms() - start);
	EXPECT_EQ(NVME_MI_RESULT_NO_ACK, nvmemi_error_result()->flags);
	EXPECT_HAS(nvmemi_error_message(), "nothing acknowledges");

	EXPECT_EQ(-ETIMEDOUT, poll_health(self->drive, 300));
	EXPECT_HAS(nvmemi_error_message(), "nothing acknowledges");

	reader = bus_spawn_reader(self->drive, 0);
	for (int i = 0; i < 10; i++)
		EXPECT_EQ(0, poll_health(self->neighbour, LONGEST_WAIT_MS));
	bus_stop(reader);

	ASK("set 0 present=1");
	EXPECT_EQ(0, nvmemi_health_poll(self->drive, 0, &health));
}

TEST_F(bus, silent_drive_leaves_the_bus_to_others)
{
	pid_t first, second;

	ASK("set 0 lose-requests=100");
	first = bus_spawn_reader(self->drive, 4096);
	second = bus_spawn_reader(self->drive, 0);
	EXPECT_BUS_IS_SHARED();
	EXPECT_EQ(0, poll_health(self->neighbour, LONGEST_WAIT_MS));
	bus_stop(first);
	bus_stop(second);
}

/* A busy machine adds to the wait, so the best try counts. unit/turn.c has exact times. */
static long long best_wait_beside_dying_drive(struct nvmemi_device *device, uint32_t len)
{
	long long best = LLONG_MAX;

	for (int i = 0; i < 20 && best >= TARGET_WAIT_MS; i++) {
		long long wait = bus_wait_beside_dying_drive(device, len);

		if (wait >= (long long)len / BYTES_PER_MS)
			best = MIN(best, wait);
	}
	return best;
}

/* These responses take 0.30 and 0.43 s, and each silence would add 0.11 s. */
TEST_F_TIMEOUT(bus, drive_that_dies_in_a_response_leaves_the_bus_in_time, 120)
{
	ASSERT_EQ(0, i2c_set_khz(100));
	EXPECT_GT(TARGET_WAIT_MS, best_wait_beside_dying_drive(self->drive, 2816));
	EXPECT_GT(TARGET_WAIT_MS, best_wait_beside_dying_drive(self->drive, 4096));
}

/*
 * The packets are about 60 ms apart, so the response seems to stand still for most of the time.
 * A lost request makes the host sure of an idle slot, which would otherwise lead it to use Replay.
 */
TEST_F_TIMEOUT(bus, slow_bus_delivers_a_long_response_without_replay, 120)
{
	/* Each attempt takes over a second, and a busy machine may cause a few more. */
	ASSERT_EQ(0, nvmemi_device_open(bus_endpoint(0), variant->route | NVMEMI_OPEN_WRITE,
					2 * SIM_TIMEOUT_MS, &self->drive));
	ASK("fault 0 drop-request type=control opcode=%d count=0", NVMEMI_PRIMITIVE_REPLAY);
	for (int khz = 10; khz < 14; khz++) {
		uint8_t data[1024] = {};

		ASK("fault 0 drop-request type=admin");
		ASSERT_EQ(0, i2c_set_khz(khz));
		EXPECT_EQ(0, nvmemi_identify(self->drive, 1, 0, 0, data, sizeof(data)));
		EXPECT_EQ(0, memcmp(data + 4, "SIM0", 4));
	}
}

TEST_F(bus, overlapping_readers_leave_the_bus_to_others)
{
	pid_t readers[4];

	ASK("set 0 latency=30");
	for (size_t i = 0; i < ARRAY_SIZE(readers); i++)
		readers[i] = bus_spawn_reader(self->drive, i ? 0 : 2048);
	EXPECT_BUS_IS_SHARED();
	for (size_t i = 0; i < ARRAY_SIZE(readers); i++)
		bus_stop(readers[i]);
}

/* Another program's used tag locks the bus, until the socket is closed. */
static int hold_bus(void)
{
	struct mctp_ioc_tag_ctl tag = { BUS_FIRST_EID + 1 };
	struct sockaddr_mctp to = { AF_MCTP, .smctp_network = 1, { BUS_FIRST_EID + 1 } };
	int fd = socket(AF_MCTP, SOCK_DGRAM, 0);
	uint8_t response[16];

	if (ioctl(fd, SIOCMCTPALLOCTAG, &tag))
		return -1;
	to.smctp_tag = tag.tag;
	if (sendto(fd, "\x80\x05", 2, 0, (struct sockaddr *)&to, sizeof(to)) != 2 ||
	    recv(fd, response, sizeof(response), 0) < 0)
		return -1;
	return fd;
}

TEST_F(bus, request_that_never_left_is_reported_as_that)
{
	struct nvme_mi_cmd change = count_cmd(counter("counted") + 1);
	int holder = hold_bus();

	ASSERT_LE(0, holder);
	EXPECT_EQ(-EBUSY, poll_health(self->drive, 300));
	EXPECT_EQ(NVME_MI_RESULT_BUS_BUSY, nvmemi_error_result()->flags);
	EXPECT_HAS(nvmemi_error_message(), "never left the host");

	change.timeout_ms = 300;
	EXPECT_EQ(-EBUSY, nvmemi_device_command(self->drive, &change));
	EXPECT_EQ(NVME_MI_RESULT_BUS_BUSY, change.result.flags);
	close(holder);
	EXPECT_EQ(0, poll_health(self->drive, 0));
	EXPECT_EQ(change.nmd0 - 1, counter("counted"));
}

TEST_F(bus, waiting_for_the_bus_is_not_silence)
{
	long commands = commands_received();
	int holder = hold_bus();
	pid_t polls[2];

	ASSERT_LE(0, holder);
	for (int i = 0; i < 2; i++) {
		polls[i] = fork();
		if (!polls[i]) {
			close(holder);
			_exit(-poll_health(self->drive, SIM_TIMEOUT_MS));
		}
	}
	usleep(900000);
	close(holder);
	EXPECT_EQ(0, node_reap(polls[0]) | node_reap(polls[1]));
	EXPECT_EQ(commands + 2, commands_received());
	if (variant->route == NVMEMI_OPEN_NODE) {
		EXPECT_STREQ("2", node_attr(ENDPOINT_NODE, "slots"));
		EXPECT_STREQ("0", node_attr(ENDPOINT_NODE, "retries"));
	}
}

TEST_F(bus, poll_is_one_request_and_one_response)
{
	int plain = 0;

	/* A poll may come with a check of the identity, or be answered late on a busy machine. */
	for (int i = 0; i < 10; i++) {
		long transfers = counter("bus-transfers");

		ASSERT_EQ(0, poll_health(self->drive, 0));
		plain += counter("bus-transfers") == transfers + 2;
	}
	EXPECT_LE(6, plain);
}

TEST(scan_finds_the_neighbour_of_a_silent_drive)
{
	struct run run;

	ASK("set 0 present=1 lose-requests=100");
	run = tool_run("nvmemi-oob scan --json --timeout 600");
	EXPECT_JSON("true", run, "/devices/1/supported");
	ASK("set 0 present=0");
	run = tool_run("nvmemi-oob scan --json");
	EXPECT_JSON("null", run, "/devices/0/supported");
	EXPECT_JSON("true", run, "/devices/1/supported");
	EXPECT_FAILURE(3, "does not acknowledge",
		       (nvmemi_detach(ENDPOINT), tool_run("nvmemi-oob attach " ENDPOINT)));
}

int main(int argc, char **argv)
{
	int ret;

	i2c_start(2, "");
	i2c_set_khz(400);
	ret = test_harness_run(argc, argv);
	nvmemi_detach(bus_endpoint(0));
	nvmemi_detach(bus_endpoint(1));
	return ret;
}
