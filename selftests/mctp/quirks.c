// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Endpoints that are slow, that lack Control Primitives, or whose answers do not arrive whole.
 */
#include <pthread.h>
#include <signal.h>

#include "../lib/endpoint.h"
#include "../lib/events.h"

static uint8_t data[4096];

static int format(struct nvmemi_device *device, unsigned int timeout_ms,
		  struct nvme_mi_result *result)
{
	struct nvme_mi_admin_command cmd = { 0x80, .controller_id = 1, .nsid = 0xffffffff,
					     .timeout_ms = timeout_ms };
	int ret = nvmemi_device_admin(device, &cmd);

	*result = cmd.result;
	return ret;
}

static const char *read_temperature(void)
{
	glob_t files = {};

	if (glob(ENDPOINT_SYSFS "/hwmon*/temp1_input", 0, NULL, &files))
		return "";
	return node_read("%s", files.gl_pathv[0]);
}

TEST(sensor_recovers_as_a_caller_does)
{
	static const char *const faults[] = { "delay ms=300", "damage type=mi", "stall type=mi",
					      "drop-response type=mi", "delay ms=3000" };

	ASSERT_NE(NULL, endpoint_open_afresh("node"));
	ASSERT_EQ(0, node_write("50", ENDPOINT_SYSFS "/poll_interval_ms"));
	for (size_t i = 0; i < ARRAY_SIZE(faults); i++) {
		char expected[16];

		usleep(60000);
		ASK("set 0 temperature=%zu", 40 + i);
		ASK("fault 0 %s", faults[i]);
		snprintf(expected, sizeof(expected), "%zu000", 40 + i);
		EXPECT_STREQ(expected, read_temperature())
		TH_LOG("%s", faults[i]);
	}
	EXPECT_EQ(8, free_tags());
}

TEST(subscriber_follows_a_drive_that_always_asks_for_more_time)
{
	static const char *const kinds[] = { "answer", "refuse" };

	for (size_t i = 0; i < ARRAY_SIZE(kinds); i++) {
		int fd;

		ASSERT_NE(NULL, endpoint_open_afresh("node"));
		ASK("set 0 latency=150 primitives=%s", kinds[i]);
		ASSERT_EQ(0, node_write("100", ENDPOINT_SYSFS "/poll_interval_ms"));
		fd = events_subscribe(ENDPOINT_NODE);
		EXPECT_EQ(0, events_next(fd).error);
		ASK("set 0 spare=%zu", 9 - i);
		EXPECT_EQ(NVMEMI_CHANGE_SPARE, events_next(fd).changes & NVMEMI_CHANGE_SPARE);
		close(fd);
		EXPECT_EQ(0, nvmemi_detach(ENDPOINT));
		EXPECT_TRUE(sim_eventually(slots_are("idle idle")));
	}
	ASK("set 0 spare=100");
}

TEST_F(endpoint, more_time_is_awaited_where_primitives_are_refused)
{
	struct nvme_mi_result result;
	long commands;

	REOPEN("primitives=refuse format-ms=1500 mpr-time=50");
	commands = commands_received();
	EXPECT_EQ(0, format(self->device, 0, &result));

	ASK("fault 0 delay type=admin opcode=2 ms=1300");
	EXPECT_EQ(0, read_smart_log(self->device));
	EXPECT_EQ(commands + 2, commands_received());
	if (!strcmp(variant->route, "node")) {
		EXPECT_STREQ("refused", node_attr(ENDPOINT_NODE, "primitives"));
	}
}

TEST_F(endpoint, default_timeout_grows_and_a_chosen_one_does_not)
{
	struct nvme_mi_result result;
	struct nvmemi_device *device;
	long long start = sim_now_ms();

	ASK("set 0 format-ms=5500");
	EXPECT_EQ(-ETIMEDOUT, format(self->device, 300, &result));
	EXPECT_GT(2000, sim_now_ms() - start);
	EXPECT_EQ(NVME_MI_RESULT_SENT, result.flags);
	ASSERT_EQ(0, nvmemi_device_primitive(self->device, &(struct nvme_mi_primitive){
								   NVMEMI_PRIMITIVE_ABORT }));

	ASSERT_EQ(0, nvmemi_device_open(ENDPOINT, NVMEMI_OPEN_WRITE, 0, &device));
	EXPECT_EQ(0, format(device, 0, &result));
	nvmemi_device_close(device);
}

TEST_F(endpoint, primitives_that_are_ignored_are_done_without)
{
	struct nvme_mi_primitive state = { NVMEMI_PRIMITIVE_GET_STATE, .timeout_ms = 200 };
	struct nvme_mi_cmd change = count_cmd(counter("counted") + 1);
	struct nvme_mi_result result;

	REOPEN("primitives=ignore format-ms=300");
	EXPECT_EQ(0, poll_health(self->device, 0));
	EXPECT_EQ(0, nvmemi_device_command(self->device, &change));
	EXPECT_EQ(change.nmd0, counter("counted"));
	EXPECT_EQ(0, format(self->device, 0, &result));

	ASK("fault 0 drop-response type=mi");
	EXPECT_EQ(0, poll_health(self->device, 0));
	EXPECT_EQ(-ETIMEDOUT, nvmemi_device_primitive(self->device, &state));
	EXPECT_HAS(nvmemi_error_message(), "does not implement Control Primitives");
}

TEST_F(endpoint, change_is_not_repeated_where_primitives_are_missing)
{
	struct nvme_mi_cmd change = count_cmd(counter("counted") + 1);
	long commands;

	REOPEN("primitives=refuse");
	commands = commands_received();
	change.timeout_ms = 700;
	ASK("fault 0 drop-response type=mi");
	EXPECT_EQ(-ETIMEDOUT, nvmemi_device_command(self->device, &change));
	EXPECT_EQ(NVME_MI_RESULT_SENT | NVME_MI_RESULT_NO_PRIMITIVES, change.result.flags);
	EXPECT_EQ(commands + 1, commands_received());
}

/* The late response has the type and the length that the poll waits for. */
TEST_F(endpoint, late_response_is_avoided_where_primitives_are_missing)
{
	struct nvme_mi_cmd cmd = node_cmd(OP_VPD_READ, 0, 8, data, 8);

	REOPEN("primitives=refuse");
	ASK("fault 0 delay ms=600");
	cmd.timeout_ms = 300;
	EXPECT_EQ(-ETIMEDOUT, nvmemi_device_command(self->device, &cmd));
	EXPECT_EQ(0, poll_health(self->device, 0));
	EXPECT_TRUE(sim_eventually(slots_are("idle idle")));
}

TEST_F(endpoint, responses_that_are_always_damaged_are_named)
{
	struct nvme_mi_cmd change = count_cmd(counter("counted") + 1);
	long replays = counter("replays");

	ASK("fault 0 damage type=mi count=0");
	EXPECT_EQ(-EILSEQ, nvmemi_health_poll(self->device, 0, &(struct nvmemi_health){}));
	EXPECT_HAS(nvmemi_error_message(), "Message Integrity Check");
	EXPECT_GE(replays + 8, counter("replays"));
	EXPECT_EQ(-EILSEQ, nvmemi_device_command(self->device, &change));
	EXPECT_EQ(NVME_MI_RESULT_SENT, change.result.flags);
	EXPECT_EQ(change.nmd0, counter("counted"));
}

TEST(attach_names_an_endpoint_whose_every_answer_is_damaged)
{
	ASSERT_NE(NULL, endpoint_open_afresh("direct"));
	ASK("set 0 damage-responses=100");
	EXPECT_FAILURE(3, "Message Integrity Check", tool_run("nvmemi-oob attach " ENDPOINT));
}

TEST_F(endpoint, long_gap_is_learned_and_forgotten)
{
	struct nvme_mi_cmd change = count_cmd(counter("counted") + 1);
	long long start;
	int quick = 0, ret;
	long drops;

	/* How much is learned while the device is opened depends on the machine's speed. */
	REOPEN("gap-us=50000");
	for (int i = 0; i < 3; i++)
		ASSERT_EQ(0, poll_health(self->device, 0));

	/* From here on, only a trial of a shorter gap loses a request. */
	drops = counter("gap-drops");
	for (int i = 0; i < 12; i++)
		ASSERT_EQ(0, poll_health(self->device, 0));
	EXPECT_GE(drops + 4, counter("gap-drops"));

	/* A busy machine can send a trial late, so that a gap that is too short seems to work. */
	ret = nvmemi_device_command(self->device, &change);
	if (ret == -ECOMM && !(change.result.flags & NVME_MI_RESULT_SENT))
		ret = nvmemi_device_command(self->device, &change);
	EXPECT_EQ(0, ret);
	EXPECT_EQ(change.nmd0, counter("counted"));

	ASK("set 0 gap-us=0");
	for (int i = 0; i < 50; i++)
		ASSERT_EQ(0, poll_health(self->device, 0));

	/* A busy machine can delay any one poll, but a gap would delay them all. */
	for (int i = 0; i < 20; i++) {
		start = sim_now_ms();
		ASSERT_EQ(0, poll_health(self->device, 0));
		quick += sim_now_ms() - start < 50;
	}
	EXPECT_LE(5, quick);
}

/* Linux keeps the start of the first response, and would drop the second one because of it. */
TEST_F(endpoint, lost_last_packet_costs_one_more_response)
{
	struct nvme_mi_cmd cmd = node_cmd(OP_VPD_READ, 0, 256, data, 256);
	long commands = commands_received();

	ASK("fault 0 drop-packet type=mi");
	EXPECT_EQ(0, nvmemi_device_command(self->device, &cmd));
	EXPECT_EQ(commands + 2, commands_received());
}

static void *poll_slowly(void *device)
{
	return (void *)(intptr_t)poll_health(device, 0);
}

/* On I2C a tag is kept for that long only if the endpoint has no primitives. */
TEST_F(endpoint, forked_child_keeps_no_tag)
{
	pthread_t thread;
	pid_t child;
	void *ret;

	REOPEN("primitives=refuse");
	ASK("fault 0 hang");
	ASSERT_EQ(0, pthread_create(&thread, NULL, poll_slowly, self->device));
	ASSERT_TRUE(sim_eventually(counter("hung") == 1));
	child = fork();
	if (!child)
		_exit(pause());
	ASK("release 0");
	pthread_join(thread, &ret);
	EXPECT_EQ(NULL, ret);
	EXPECT_EQ(8, free_tags());
	kill(child, SIGKILL);
	node_reap(child);
}

int main(int argc, char **argv)
{
	endpoint_start("--mctp");
	return test_harness_run(argc, argv);
}
