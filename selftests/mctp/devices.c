// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * How real devices have been seen to behave.
 */
#include "../lib/endpoint.h"

static uint8_t data[20000];

TEST_F(endpoint, response_that_is_not_whole_dwords)
{
	ASK("set 0 unpadded=1");
	EXPECT_EQ(0, AS_LAST_COMMAND(nvmemi_vpd_read(self->device, 0, data, 5)));
	EXPECT_EQ(2 * (8 + 5 + 4), strlen(sim_ask(node_sim, "get 0 last-answer")));
	EXPECT_STREQ("0100000001", node_hex(data, 5));
}

TEST_F(endpoint, admin_error_of_eight_bytes)
{
	struct nvme_mi_admin_command cmd = { 0x06, .controller_id = 77, .cdw10 = { 1 },
					     .data = (uintptr_t)data, .data_len = 4 };

	ASK("set 0 short-errors=1");
	EXPECT_EQ(-EREMOTEIO, nvmemi_device_admin(self->device, &cmd));
	EXPECT_HAS(nvmemi_error_message(), "the Controller ID");
	EXPECT_EQ(0, cmd.result.data_len);
}

TEST_F(endpoint, more_processing_padded_or_with_no_time)
{
	static const char *const quirks[] = { "padded-mpr=1", "mpr-time=0" };
	long messages = commands_received();

	for (size_t i = 0; i < ARRAY_SIZE(quirks); i++) {
		ASK("set 0 %s", quirks[i]);
		ASK("fault 0 delay type=admin opcode=2 ms=300");
		EXPECT_EQ(0, read_smart_log(self->device));
	}
	EXPECT_EQ(messages + 2, commands_received());
}

TEST_F(endpoint, more_processing_for_ever)
{
	long long start = sim_now_ms();

	ASK("set 0 repeat-mpr=1");
	ASK("fault 0 hang");
	EXPECT_EQ(-ETIMEDOUT, poll_health(self->device, 1500));
	EXPECT_GT(4000, sim_now_ms() - start);
	EXPECT_EQ(0, poll_health(self->device, 0));
}

TEST_F(endpoint, samsung_needs_a_gap)
{
	long drops = counter("gap-drops");

	usleep(5000);
	REOPEN("vendor=0x144d gap-us=1000");
	for (int i = 0; i < 30; i++)
		ASSERT_EQ(0, poll_health(self->device, 0));
	EXPECT_EQ(drops, counter("gap-drops"));
}

/* Another requester reads, and goes away with the slot paused in Transmit. */
TEST_F(endpoint, slot_stuck_in_transmit)
{
	static const char read_vpd[] = "\x08\0\0\x05\0\0\0\0\0\0\0\x08\0\0\0\xf4\xe7\xf4\x05";
	struct sockaddr_mctp to = {
		AF_MCTP, .smctp_network = 1, { ENDPOINT_EID }, 0x84, MCTP_TAG_OWNER
	};
	int fd = socket(AF_MCTP, SOCK_DGRAM, 0);

	ASK("fault 0 stall type=mi");
	ASSERT_LT(0, sendto(fd, read_vpd, sizeof(read_vpd) - 1, 0, (struct sockaddr *)&to,
			    sizeof(to)));
	ASSERT_TRUE(
		sim_eventually(!strcmp("transmit idle", sim_ask(node_sim, "get 0 slot-states"))));
	close(fd);
	EXPECT_EQ(0, poll_health(self->device, 0));
	EXPECT_STREQ("idle idle", sim_ask(node_sim, "get 0 slot-states"));
}

TEST_F(endpoint, log_page_without_a_data_offset)
{
	struct nvme_mi_admin_command cmd = { 0x02,
					     .controller_id = 1,
					     .cdw10 = { 0x180c0 },
					     .data_offset = 4,
					     .data = (uintptr_t)data,
					     .data_len = 4 };

	ASK("set 0 no-dofst=1");
	EXPECT_EQ(0, nvmemi_get_log(self->device, &(struct nvmemi_log){ 0xc0, .offset = 4 }, data,
				    8400));
	for (size_t i = 4; i < 8404; i++)
		ASSERT_EQ((uint8_t)(i * 7 + i / 256), data[i - 4]);

	EXPECT_EQ(-EREMOTEIO, nvmemi_device_admin(self->device, &cmd));
	EXPECT_EQ(0, cmd.cqe[0] | cmd.cqe[1] | cmd.result.nvme_status);
}

TEST_F(endpoint, revision_1_1_needs_the_valid_flags)
{
	REOPEN("revision=1.1");
	EXPECT_EQ(0, nvmemi_identify(self->device, 1, 0, 4, memset(data, 0, 8), 4));
	EXPECT_STREQ("SIM0", (char *)data);
}

TEST_F(endpoint, slot_1_is_ignored)
{
	long messages = 0;

	REOPEN("slots=1");
	for (int round = 0; round < 2; round++) {
		pid_t child;

		messages = counter("slot-1-messages");
		ASK("fault 0 delay ms=400");
		child = fork();
		if (!child)
			_exit(-poll_health(self->device, 0));
		EXPECT_EQ(0, poll_health(self->device, 0));
		EXPECT_EQ(0, node_reap(child));
	}
	EXPECT_EQ(messages, counter("slot-1-messages"));
	if (!strcmp(variant->route, "node")) {
		EXPECT_STREQ("1", node_attr(ENDPOINT_NODE, "slots"));
	}
}

TEST_F(endpoint, controller_0_blank_port_and_no_temperature)
{
	struct nvmemi_identity identity;
	struct nvmemi_port_info port;
	struct nvmemi_health health;

	REOPEN("blank-ports=1 temperature=failed");
	EXPECT_EQ(0, nvmemi_port_info_read(self->device, 0, &port));
	EXPECT_EQ(0, port.pcie.max_payload_size | port.pcie.max_speed | port.pcie.degraded);
	EXPECT_EQ(0, nvmemi_health_poll(self->device, 0, &health));
	EXPECT_EQ(NVMEMI_TEMPERATURE_SENSOR_FAILURE, health.composite_temperature.state);

	ASSERT_EQ(0, node_replug_with("first-controller=0 controllers=2"));
	REOPEN("blank-ports=0");
	EXPECT_EQ(0, nvmemi_identity_read(self->device, &identity));
	EXPECT_EQ(0, identity.controller_id);
	ASSERT_EQ(0, node_replug_with("first-controller=1 controllers=1"));
}

TEST_F(endpoint, firmware_piece_fails_and_then_overlaps)
{
	struct nvmemi_firmware_download how = { 4096 };
	long messages;

	ASK("fault 0 firmware-fail");
	EXPECT_EQ(-EREMOTEIO, nvmemi_firmware_download(self->device, data, 256, &how));
	EXPECT_HAS(nvmemi_error_message(), "accept the overlap");
	EXPECT_LE(0, nvmemi_firmware_commit(self->device, 0, 0));

	ASK("fault 0 firmware-fail status=0x4006");
	messages = commands_received();
	EXPECT_EQ(-EREMOTEIO, nvmemi_firmware_download(self->device, data, 256, &how));
	EXPECT_EQ(messages + 1, commands_received());
	EXPECT_LE(0, nvmemi_firmware_commit(self->device, 0, 0));

	/* The CRC-32C of 32 zeros is in Appendix B. */
	ASK("fault 0 firmware-fail");
	how.flags = NVMEMI_FIRMWARE_ACCEPT_OVERLAP;
	EXPECT_EQ(0, nvmemi_firmware_download(self->device, memset(data, 0, 32), 32, &how));
	EXPECT_EQ(NVMEMI_ACTIVATION_NOTHING, nvmemi_firmware_commit(self->device, 0, 0));
	EXPECT_EQ(32, counter("firmware-size"));
	EXPECT_STREQ("2324772522", sim_ask(node_sim, "get 0 firmware-crc"));

	ASK("fault 0 firmware-fail");
	EXPECT_EQ(0, nvmemi_firmware_download(self->device, data, 10000, &how));
	EXPECT_EQ(NVMEMI_ACTIVATION_NOTHING, nvmemi_firmware_commit(self->device, 0, 0));
	EXPECT_EQ(10000, counter("firmware-size"));
}

TEST_F(endpoint, slow_bus_is_asked_for_little)
{
	long bytes = counter("response-bytes");
	struct nvmemi_identity identity;

	REOPEN("byte-us=90");
	EXPECT_EQ(0, nvmemi_identity_read(self->device, &identity));
	EXPECT_GT(bytes + 1024, counter("response-bytes"));
	EXPECT_EQ(0, nvmemi_identify(self->device, 1, 0, 0, data, 4096));
}

TEST_F(endpoint, default_deadline_grows_with_a_read_of_the_buffer)
{
	static uint8_t bytes[40000];
	struct nvmemi_device *device;

	ASSERT_EQ(0, nvmemi_device_open(ENDPOINT, NVMEMI_OPEN_WRITE, 0, &device));
	ASK("fault 0 delay opcode=%d ms=5100", OP_BUFFER_READ);
	EXPECT_EQ(0, nvmemi_buffer_read(device, 0, bytes, sizeof(bytes)));
	nvmemi_device_close(device);
}

/* The node has its serial number from before, and a quiet handle without a node has not. */
TEST_F(endpoint, silent_drive_is_not_taken_for_unused)
{
	struct nvmemi_device *device;

	ASSERT_EQ(0, nvmemi_device_open(ENDPOINT, NVMEMI_OPEN_QUIET, 1500, &device));
	ASK("fault 0 drop-request type=admin count=0");
	EXPECT_EQ(strcmp(variant->route, "node") ? -EBUSY : 0, nvmemi_check_unused(device));
	nvmemi_device_close(device);
}

int main(int argc, char **argv)
{
	endpoint_start("--mctp");
	return test_harness_run(argc, argv);
}
