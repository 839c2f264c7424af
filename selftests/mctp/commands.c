// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Each kind of message, when nothing goes wrong.
 */
#include "../lib/endpoint.h"

static uint8_t pattern[20000], back[sizeof(pattern)];

static int primitive(struct nvmemi_device *device, uint8_t opcode, uint16_t parameter)
{
	struct nvme_mi_primitive cmd = { opcode, .parameter = parameter };
	int ret = nvmemi_device_primitive(device, &cmd);

	return ret ? ret : (int)cmd.response;
}

TEST_F(endpoint, appendix_c_is_on_the_wire)
{
	struct nvme_mi_primitive replay = { NVMEMI_PRIMITIVE_REPLAY, .data = (uintptr_t)back,
					    .data_len = sizeof(back) };
	struct nvmemi_health health;

	REOPEN("serial=AZ123456 health=38ff1e0501000000");
	EXPECT_EQ(0, AS_LAST_COMMAND(nvmemi_identify(self->device, 1, 0, 4, back, 20)));
	EXPECT_STREQ(
		"841000000603010000000000000000000000000000000000000000000400000014000000000000000000000001000000"
		"00000000000000000000000000000000000000004ac32cfa",
		sim_ask(node_sim, "get 0 last-command"));
	EXPECT_STREQ(
		"8490000000000000000000000000000000000000415a3132333435362020202020202020202020207a1fc47b",
		sim_ask(node_sim, "get 0 last-answer"));

	EXPECT_EQ(0,
		  AS_LAST_COMMAND(nvmemi_health_poll(self->device, NVMEMI_HEALTH_CLEAR, &health)));
	EXPECT_STREQ("84080000010000000000000000000080aaef81b4",
		     sim_ask(node_sim, "get 0 last-command"));

	/* Tags count up from 1, and the example's is 45h. */
	for (int tag = 1; tag < 0x45; tag++)
		ASSERT_LE(0, primitive(self->device, NVMEMI_PRIMITIVE_GET_STATE, 0));
	EXPECT_EQ(0, nvmemi_device_primitive(self->device, &replay));
	EXPECT_STREQ("8400000004450000cd21ec1e", sim_ask(node_sim, "get 0 last-request"));
	EXPECT_EQ(1, replay.response);
	EXPECT_STREQ("848800000000000038ff1e0501000000c83b3b57",
		     node_hex(back, replay.result.data_len));
	ASK("set 0 serial=SIM0000 health=model");
}

TEST_F(endpoint, large_data_goes_through_the_buffer_by_itself)
{
	struct nvmemi_vendor_command store = { OP_STORE }, recall = { OP_RECALL };

	EXPECT_EQ(0, nvmemi_vendor_send(self->device, &store, pattern, 9000));
	EXPECT_HAS(sim_ask(node_sim, "get 0 last-mi-command"), "84080100c0");
	EXPECT_EQ(9000, nvmemi_vendor_receive(self->device, &recall, back, 9000));
	EXPECT_EQ(0, memcmp(pattern, back, 9000));

	EXPECT_EQ(0, nvmemi_buffer_write(self->device, 3, pattern, 4099));
	EXPECT_EQ(0, nvmemi_buffer_read(self->device, 4, back, 4098));
	EXPECT_EQ(0, memcmp(pattern + 1, back, 4098));

	ASK("set 0 buffer=8192");
	EXPECT_EQ(-EINVAL, nvmemi_vendor_send(self->device, &store, pattern, 8192));
	EXPECT_HAS(nvmemi_error_message(), "holds at most 8191");
	ASK("set 0 buffer=0");
	EXPECT_EQ(-EINVAL, nvmemi_vendor_send(self->device, &store, pattern, 4100));
	EXPECT_HAS(nvmemi_error_message(), "no buffer");
}

TEST_F(endpoint, buffer_has_one_user_for_a_whole_transfer)
{
	pid_t child = fork();
	uint32_t offset = child ? 0 : 4;
	int wrong = 0;

	for (int round = 0; round < 3; round++) {
		struct nvme_mi_admin_command log = {
			0x02,
			.controller_id = 1,
			.flags = NVME_MI_CMD_VIA_BUFFER,
			.cdw10 = { 1099 << 16 | 0x80c0, 0, offset },
			.data = (uintptr_t)back,
			.data_len = 4400,
			.timeout_ms = SIM_TIMEOUT_MS,
		};

		wrong += nvmemi_device_admin(self->device, &log) ||
			 memcmp(pattern + offset, back, 4400);
	}
	if (!child)
		_exit(wrong);
	EXPECT_EQ(0, wrong);
	EXPECT_EQ(0, node_reap(child));
}

TEST_F(endpoint, sanitize_wipes_the_buffer)
{
	struct nvme_mi_admin_command sanitize = { 0x84, .controller_id = 1, .cdw10 = { 2 } };

	EXPECT_EQ(0, nvmemi_buffer_write(self->device, 0, pattern, 8));
	EXPECT_EQ(0, nvmemi_device_admin(self->device, &sanitize));
	EXPECT_EQ(-EREMOTEIO, nvmemi_buffer_read(self->device, 0, back, 8));
	EXPECT_HAS(nvmemi_error_message(), "Cleared Due to Sanitize");
}

TEST_F(endpoint, what_figure_114_prohibits_is_not_sent)
{
	static const uint8_t opcodes[] = { 0x00, 0x01, 0x04, 0x05, 0x08, 0x0c, 0x18,
					   0x19, 0x1a, 0x1d, 0x1e, 0x7c, 0x7f };
	long messages = counter("messages");

	for (size_t i = 0; i < sizeof(opcodes); i++)
		EXPECT_EQ(-EOPNOTSUPP,
			  nvmemi_device_admin(self->device,
					      &(struct nvme_mi_admin_command){ opcodes[i] }));
	EXPECT_EQ(-EINVAL, nvmemi_device_admin(self->device, &(struct nvme_mi_admin_command){
								     0x06, .data = (uintptr_t)back,
								     .data_len = 6 }));
	EXPECT_EQ(-EINVAL, nvmemi_device_admin(self->device, &(struct nvme_mi_admin_command){
								     0x06, .reserved[5] = 1 }));
	EXPECT_EQ(-EINVAL, nvmemi_device_pcie(self->device, &(struct nvme_mi_pcie_command){ 6 }));
	EXPECT_EQ(-EINVAL,
		  nvmemi_device_primitive(self->device, &(struct nvme_mi_primitive){ 3, 2 }));
	EXPECT_EQ(messages, counter("messages"));
}

TEST_F(endpoint, each_pcie_space_keeps_what_is_written)
{
	for (uint8_t space = 0; space < 3; space++) {
		struct nvme_mi_pcie_command cmd = { 2 * space + 1,
						    space == 2 ? 2 : 0,
						    1,
						    .offset = space ? 0x41 : 0x141,
						    .data = (uintptr_t)(pattern + space),
						    .data_len = 5 };

		EXPECT_EQ(0, nvmemi_device_pcie(self->device, &cmd));
		cmd.opcode--;
		cmd.data = (uintptr_t)memset(back, 0xee, 8);
		EXPECT_EQ(0, nvmemi_device_pcie(self->device, &cmd));
		EXPECT_EQ(0, memcmp(pattern + space, back, 5));
		EXPECT_EQ(0xee, back[5]);
	}
	EXPECT_EQ(-EREMOTEIO,
		  nvmemi_device_pcie(self->device,
				     &(struct nvme_mi_pcie_command){
					     2, 5, 1, .data = (uintptr_t)back, .data_len = 4 }));
	EXPECT_HAS(nvmemi_error_message(), "the Base Address Register");
}

TEST_F(endpoint, pause_holds_a_response_until_resume)
{
	pid_t child;

	ASK("fault 0 hang");
	child = fork();
	if (!child)
		_exit(-poll_health(self->device, SIM_TIMEOUT_MS));
	ASSERT_TRUE(sim_eventually(counter("hung") == 1));

	EXPECT_EQ(1, primitive(self->device, NVMEMI_PRIMITIVE_PAUSE, 0));
	ASK("release 0");
	usleep(1300000);
	EXPECT_EQ(0x8003, primitive(self->device, NVMEMI_PRIMITIVE_GET_STATE, 0) & 0x8003);
	EXPECT_EQ(0, waitpid(child, NULL, WNOHANG));
	EXPECT_EQ(0, primitive(self->device, NVMEMI_PRIMITIVE_RESUME, 0));
	EXPECT_EQ(0, node_reap(child));

	EXPECT_EQ(0, primitive(self->device, NVMEMI_PRIMITIVE_ABORT, 0));
	EXPECT_EQ(0, primitive(self->device, NVMEMI_PRIMITIVE_REPLAY, 0));
}

TEST_F(endpoint, auto_pause_is_resumed)
{
	struct nvme_mi_cmd cmd = node_health_cmd(back);
	long messages = commands_received();

	cmd.flags = NVME_MI_CMD_AUTO_PAUSE;
	EXPECT_EQ(0, nvmemi_device_command(self->device, &cmd));
	EXPECT_HAS(sim_ask(node_sim, "get 0 last-mi-command"), "8408020001");
	EXPECT_EQ(messages + 1, commands_received());
}

/* The silence could have been a swap of drives, so the identity is checked afterwards. */
TEST_F(endpoint, auto_pause_is_resumed_though_a_resume_is_lost)
{
	struct nvme_mi_cmd cmd = node_health_cmd(back);
	long messages = commands_received();

	cmd.flags = NVME_MI_CMD_AUTO_PAUSE;
	ASK("fault 0 drop-request type=control opcode=%d", NVMEMI_PRIMITIVE_RESUME);
	EXPECT_EQ(0, nvmemi_device_command(self->device, &cmd));
	EXPECT_STREQ("38ff1e05", node_hex(back, 4));
	EXPECT_TRUE(identity_was_checked_last());

	/* On I2C the silence ends the turn, and the response may be lost with the command's tag. */
	EXPECT_GE(messages + 1 + sim_bus_is_i2c(), commands_received());

	ASK("fault 0 drop-request type=control opcode=%d", NVMEMI_PRIMITIVE_RESUME);
	EXPECT_EQ(0, AS_LAST_COMMAND(nvmemi_device_command(self->device, &cmd)));
	EXPECT_HAS(sim_ask(node_sim, "get 0 last-command"), "8408020001");
}

TEST_F(endpoint, settings_of_this_path)
{
	unsigned int value;

	EXPECT_EQ(0, nvmemi_smbus_frequency_set(self->device, 1, 400));
	EXPECT_EQ(0, nvmemi_smbus_frequency_get(self->device, 1, &value));
	EXPECT_EQ(400, value);
	EXPECT_EQ(0, nvmemi_transmission_unit_set(self->device, 1, 64));
	EXPECT_EQ(0, nvmemi_transmission_unit_get(self->device, 1, &value));
	EXPECT_EQ(64, value);
	EXPECT_EQ(-EREMOTEIO, nvmemi_transmission_unit_set(self->device, 1, 251));
	EXPECT_EQ(-EREMOTEIO, nvmemi_smbus_frequency_set(self->device, 1, 1000));
	EXPECT_HAS(nvmemi_error_message(), "the SMBus/I2C Frequency");
}

TEST_F(endpoint, host_address_is_readable_but_locked)
{
	struct nvmemi_address address;
	struct nvmemi_device *host;

	ASSERT_EQ(0, nvmemi_device_open(node_sim->ctrl[0], NVMEMI_OPEN_WRITE, 0, &host));
	EXPECT_EQ(0, nvmemi_address_set(host, NVMEMI_AGENT_HOST, "https://host.example", 0));
	EXPECT_EQ(0, nvmemi_address_lock(host, NVMEMI_AGENT_HOST));

	EXPECT_EQ(-EREMOTEIO,
		  nvmemi_address_set(self->device, NVMEMI_AGENT_HOST, "https://bmc.example", 0));
	EXPECT_HAS(nvmemi_error_message(), "locked down");
	EXPECT_EQ(0, nvmemi_address_get(self->device, NVMEMI_AGENT_HOST, &address));
	EXPECT_STREQ("https://host.example", address.uri);
}

TEST_F(endpoint, reset_is_silence_and_a_refusal_is_heard)
{
	long resets = counter("resets");

	ASK("fault 0 fail opcode=7 status=7");
	ASK("fault 0 drop-response opcode=7 type=mi");
	EXPECT_EQ(-EREMOTEIO, nvmemi_reset(self->device));
	EXPECT_EQ(0, nvmemi_reset(self->device));
	EXPECT_EQ(resets + 1, counter("resets"));
	EXPECT_EQ(0, poll_health(self->device, 0));
	EXPECT_EQ(NVMEMI_STATE_SUBSYSTEM_RESET,
		  primitive(self->device, NVMEMI_PRIMITIVE_GET_STATE, 1) &
			  NVMEMI_STATE_SUBSYSTEM_RESET);
	EXPECT_TRUE(sim_eventually(node_ctrl_is(node_sim->ctrl[0], "live")));
}

int main(int argc, char **argv)
{
	/* What the simulator's log page C0h holds */
	for (size_t i = 0; i < sizeof(pattern); i++)
		pattern[i] = i * 7 + i / 256;
	endpoint_start("--mctp");
	return test_harness_run(argc, argv);
}
