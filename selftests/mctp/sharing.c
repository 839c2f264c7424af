// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Another requester, such as nvme-cli, is formatting the drive through Command Slot 0.
 */
#include "../lib/endpoint.h"
#include "../lib/events.h"

/* The message goes straight to a socket, so neither the node nor the handle knows of it. */
static bool send_foreign(uint8_t *message, size_t len)
{
	struct sockaddr_mctp to = {
		AF_MCTP, .smctp_network = 1, { ENDPOINT_EID }, 0x84, MCTP_TAG_OWNER
	};
	int fd = socket(AF_MCTP, SOCK_DGRAM, 0);
	long messages = counter("messages");
	bool arrived;

	arrived = sendto(fd, message + 1, len - 1, 0, (struct sockaddr *)&to, sizeof(to)) > 0 &&
		  sim_eventually(counter("messages") > messages);
	close(fd);
	return arrived;
}

static bool start_foreign_format(void)
{
	/* Figure 116: Format NVM of all namespaces, for controller 1 */
	uint8_t format[72] = { 0x84, 0x10, 0, 0, 0x80, 0, 1, 0, 0xff, 0xff, 0xff, 0xff };

	memcpy(format + 68, "\x0f\x14\xe6\x14", 4);
	return sim_ask(node_sim, "fault 0 hang type=admin opcode=0x80") &&
	       send_foreign(format, sizeof(format)) && sim_eventually(counter("hung") == 1);
}

static bool format_is_running(void)
{
	return counter("hung") == 1 && slots_are("process idle");
}

TEST_F(endpoint, poll_leaves_a_foreign_format_alone)
{
	ASSERT_TRUE(start_foreign_format());

	/* This one gives up before it can find out that the slot has discarded it. */
	poll_health(self->device, 50);
	EXPECT_EQ(0, poll_health(self->device, 2000));
	EXPECT_TRUE(format_is_running());
}

TEST_F(endpoint, discarded_poll_moves_to_the_other_slot)
{
	ASSERT_TRUE(start_foreign_format());
	EXPECT_EQ(0, poll_health(self->device, 2000));
	EXPECT_TRUE(format_is_running());
}

TEST_F(endpoint, opening_leaves_a_foreign_format_alone)
{
	struct nvmemi_device *device;

	ASSERT_TRUE(start_foreign_format());
	device = endpoint_open(variant->route);
	ASSERT_NE(NULL, device);
	EXPECT_EQ(1, nvmemi_device_info(device)->controller_id);
	EXPECT_TRUE(format_is_running());
}

TEST_F(endpoint, paused_foreign_format_is_not_taken_for_stuck)
{
	struct nvme_mi_primitive pause = { NVMEMI_PRIMITIVE_PAUSE };
	struct nvmemi_device *other;

	ASSERT_TRUE(start_foreign_format());
	ASSERT_EQ(0, nvmemi_device_open(ENDPOINT,
					NVMEMI_OPEN_DIRECT | NVMEMI_OPEN_QUIET | NVMEMI_OPEN_WRITE,
					0, &other));
	ASSERT_EQ(0, nvmemi_device_primitive(other, &pause));
	EXPECT_EQ(0, poll_health(self->device, 2000));
	EXPECT_TRUE(format_is_running());
	pause.opcode = NVMEMI_PRIMITIVE_RESUME;
	EXPECT_EQ(0, nvmemi_device_primitive(other, &pause));
}

TEST_F(endpoint, change_waits_for_a_foreign_format_until_that_is_aborted)
{
	struct nvme_mi_primitive abort = { NVMEMI_PRIMITIVE_ABORT };
	struct nvme_mi_cmd cmd = count_cmd(counter("counted") + 1);

	ASSERT_TRUE(start_foreign_format());
	/* The slot discards the first message, and only after a wait does Get State show why. */
	cmd.timeout_ms = 2000;
	EXPECT_EQ(-EBUSY, nvmemi_device_command(self->device, &cmd));
	EXPECT_TRUE(format_is_running());

	EXPECT_EQ(0, nvmemi_device_primitive(self->device, &abort));
	cmd.timeout_ms = 0;
	EXPECT_EQ(0, nvmemi_device_command(self->device, &cmd));
}

TEST_F(endpoint, reset_does_not_wait_for_a_foreign_command)
{
	struct nvme_mi_cmd reset = { NVMEMI_OP_RESET };
	long resets = counter("resets");
	long long start = sim_now_ms();

	ASSERT_TRUE(start_foreign_format());
	EXPECT_EQ(0, nvmemi_device_command(self->device, &reset));
	EXPECT_GT(SIM_TIMEOUT_MS, sim_now_ms() - start);
	EXPECT_EQ(resets + 1, counter("resets"));
}

TEST(reset_on_one_slot_leaves_the_next_drives_format_alone)
{
	struct nvme_mi_cmd reset = { NVMEMI_OP_RESET, .timeout_ms = 500 };
	struct nvmemi_device *device = endpoint_open_afresh("node");
	long resets = counter("resets");

	ASSERT_EQ(0, node_write("1", ENDPOINT_SYSFS "/slots"));
	ASK("set 0 serial=NEXT");
	ASSERT_TRUE(start_foreign_format());
	EXPECT_EQ(-EBUSY, nvmemi_device_command(device, &reset));
	EXPECT_HAS(nvmemi_error_message(), "nvmemi-oob control abort mctp:");
	EXPECT_EQ(resets, counter("resets"));
	EXPECT_TRUE(format_is_running());
}

TEST(change_in_slot_1_leaves_the_proof_of_a_reset)
{
	uint8_t reset[20] = { 0x84, 0x08, 0, 0, NVMEMI_OP_RESET, [16] = 0x72, 0x2c, 0x53, 0x91 };
	struct nvme_mi_primitive state = { NVMEMI_PRIMITIVE_GET_STATE };
	struct nvmemi_device *device = endpoint_open_afresh("node");

	ASSERT_NE(NULL, device);
	ASSERT_TRUE(send_foreign(reset, sizeof(reset)));
	ASSERT_TRUE(start_foreign_format());
	ASSERT_EQ(0, poll_health(device, 0));
	EXPECT_EQ(0, clear_no_status(device, 0));
	EXPECT_EQ(0, nvmemi_device_primitive(device, &state));
	EXPECT_EQ(NVMEMI_STATE_SUBSYSTEM_RESET, state.response & NVMEMI_STATE_SUBSYSTEM_RESET);
}

/* A handle that finds another identity makes all processes forget that slot 1 has answered. */
TEST(change_sent_in_slot_1_does_not_move_to_slot_0)
{
	struct nvmemi_device *device, *other;
	pid_t child;

	ASK("set 0 serial=A");
	device = endpoint_open_afresh("direct");
	ASSERT_NE(NULL, device);
	ASSERT_TRUE(start_foreign_format());
	ASSERT_EQ(0, poll_health(device, 0));
	ASK("fault 0 drop-response type=mi opcode=%d", NVMEMI_OP_CONFIG_SET);
	ASK("fault 0 drop-request type=control opcode=%d count=0", NVMEMI_PRIMITIVE_REPLAY);
	child = fork();
	if (!child)
		_exit(-clear_no_status(device, 2500));
	ASSERT_TRUE(sim_eventually(replay_was_asked(1)));

	/* Until a command has found slot 0 idle, opening would wait for slot 1. */
	ASK("release 0");
	EXPECT_EQ(0, nvmemi_identity_read(device, &(struct nvmemi_identity){}));
	ASK("set 0 serial=B");
	EXPECT_EQ(0, nvmemi_device_open(ENDPOINT, NVMEMI_OPEN_DIRECT, 0, &other));
	ASK("set 0 serial=A");
	EXPECT_EQ(ETIMEDOUT, node_reap(child));
}

TEST(check_before_resume_leaves_a_paused_response_in_the_other_slot)
{
	uint8_t poll[20] = {
		0x84, 0x09, 0, 0, NVMEMI_OP_SUBSYSTEM_HEALTH, [16] = 0xd3, 0x29, 0xf9, 0x51
	};
	struct nvme_mi_primitive resume = { NVMEMI_PRIMITIVE_RESUME };
	struct nvmemi_device *device = endpoint_open_afresh("node");
	long aborts = counter("aborts");

	ASSERT_NE(NULL, device);
	ASK("fault 0 stall type=mi");
	ASSERT_TRUE(send_foreign(poll, sizeof(poll)));
	ASSERT_TRUE(slots_are("idle transmit"));
	EXPECT_EQ(0, nvmemi_device_primitive(device, &resume));
	EXPECT_EQ(aborts, counter("aborts"));
	EXPECT_TRUE(slots_are("idle idle"));
}

TEST(sensor_and_monitor_leave_a_foreign_format_alone)
{
	glob_t files = {};
	int fd;

	ASSERT_NE(NULL, endpoint_open_afresh("node"));
	ASSERT_EQ(0, node_write("100", ENDPOINT_SYSFS "/poll_interval_ms"));
	ASSERT_EQ(0, glob(ENDPOINT_SYSFS "/hwmon*/temp1_input", 0, NULL, &files));
	ASSERT_TRUE(start_foreign_format());

	EXPECT_STREQ("30000", node_read("%s", files.gl_pathv[0]));
	EXPECT_TRUE(format_is_running());

	fd = events_subscribe(ENDPOINT_NODE);
	EXPECT_EQ(0, events_next(fd).error);
	ASK("set 0 spare=9");
	EXPECT_EQ(NVMEMI_CHANGE_SPARE, events_next(fd).changes & NVMEMI_CHANGE_SPARE);
	EXPECT_TRUE(sim_eventually(!strcmp("0x0000", sim_ask(node_sim, "get 0 oob-status"))));
	EXPECT_TRUE(sim_eventually(format_is_running()));
	ASK("set 0 spare=100");
	ASK("release 0");
}

int main(int argc, char **argv)
{
	endpoint_start("--mctp");
	return test_harness_run(argc, argv);
}
