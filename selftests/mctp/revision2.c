// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The commands and fields that NVMe-MI 2.x adds, and a vendor's primitives.
 */
#include "../lib/endpoint.h"

#define OOB(command, fmt, ...)                                                          \
	tool_run("nvmemi-oob " command " " ENDPOINT " --route %s " fmt, variant->route, \
		 ##__VA_ARGS__)

#define RENEW(settings)           \
	do {                      \
		ASK("renew 0");   \
		REOPEN(settings); \
	} while (0)

static const char *part_of(const char *message, size_t offset, size_t len)
{
	return strndup(sim_ask(node_sim, "get 0 %s", message) + 2 * offset, 2 * len);
}

TEST_F(endpoint, command_sends_and_receives)
{
	uint8_t sync[] = { 1, 0, 8, 0, 5, 3, 0x06, 0x80 };
	const char *file = tool_file(sync, sizeof(sync));
	struct run run;

	RENEW("revision=2.0 temperature=41");
	run = OOB("raw", "-O 3 --nmd0 0x304 -i %s --response-len 64 --json", file);
	EXPECT_STATUS(0, run);
	EXPECT_HAS(tool_json(&run, "/data"), "01001100000700090100060000000002"
					     "29");

	run = OOB("raw", "-O 3 --nmd0 0x304 -i %s --response-len 8 --json", file);
	EXPECT_JSON("true", run, "/truncated");
	EXPECT_JSON("8", run, "/data_len");

	run = OOB("events", "--json");
	EXPECT_EQ(17, tool_json_length(&run, "/events"));
	EXPECT_JSON("true", run, "/events/6/enabled");
	EXPECT_JSON("false", run, "/events/7/enabled");
}

TEST_F(endpoint, new_alarms_reach_the_check_and_the_metrics)
{
	struct run run;

	RENEW("revision=2.1 warnings=0x40");
	run = OOB("health", "--check");
	EXPECT_STATUS(2, run);
	EXPECT_HAS(run.out, "personality indeterminate");
	EXPECT_HAS(OOB("metrics", "").out, "warning=\"indeterminate_personality\"} 1");

	ASK("set 0 warnings=0 sanitize-failed=2");
	run = OOB("health", "--check");
	EXPECT_STATUS(1, run);
	EXPECT_HAS(run.out, "namespace sanitize failed");
	EXPECT_HAS(OOB("metrics", "").out, "nvmemi_namespace_sanitize_failed{device=\"" ENDPOINT
					   "\",serial=\"SIM0000\"} 1");
}

TEST_F(endpoint, reserved_zero_of_an_older_drive_is_no_alarm)
{
	RENEW("revision=1.2 reserved-zero=1");
	EXPECT_STATUS(0, OOB("health", "--check"));
	RENEW("revision=2.0 reserved-zero=1");
	EXPECT_STATUS(0, OOB("health", "--check"));
}

TEST(new_alarms_reach_events)
{
	ASK("renew 0");
	ASK("set 0 revision=2.1 warnings=0x40 sanitize-failed=2");
	ASSERT_NE(NULL, endpoint_open("node"));
	EXPECT_HAS(tool_run("nvmemi-oob watch " ENDPOINT " -n 1").out,
		   "CRITICAL, personality indeterminate, namespace sanitize failed");
	EXPECT_HAS(tool_run("nvmemi-oob watch " ENDPOINT " -n 1 --json").out,
		   "\"warnings_seen\":[\"indeterminate_personality\"]");
}

TEST_F(endpoint, telemetry_bit_is_named_and_cleared)
{
	struct run run;

	RENEW("revision=2.0");
	ASK("event 0 0x0a");
	run = OOB("health", "--json");
	EXPECT_HAS(tool_json(&run, "/devices/0/composite_controller_status"), "'telemetry'");
	EXPECT_STATUS(0, OOB("config set", "health-status-change all"));
	run = OOB("health", "--json");
	EXPECT_JSON("[]", run, "/devices/0/composite_controller_status");
}

TEST_F(endpoint, unable_to_abort_is_named)
{
	pid_t caller;

	RENEW("revision=2.0");
	EXPECT_EQ(0, poll_health(self->device, 0));
	ASK("fault 0 unabortable count=0");
	ASK("fault 0 hang type=mi opcode=1");
	caller = fork();
	if (!caller)
		_exit(!!poll_health(self->device, 60000));
	ASSERT_TRUE(sim_eventually(counter("hung") == 1));
	EXPECT_FAILURE(1, "Unable to Abort",
		       OOB("control abort", "--force --slot %d", slots_are("idle process")));
	ASK("release 0");
	EXPECT_EQ(0, node_reap(caller));
}

TEST_F(endpoint, info_shows_the_new_fields)
{
	struct run run;

	RENEW("revision=2.2");
	run = OOB("info", "--json");
	EXPECT_JSON("true", run, "/status_reporting");
	EXPECT_JSON("true", run, "/ports/1/event_messages");
	EXPECT_JSON("16", run, "/ports/1/pda_size_code");

	RENEW("revision=1.2");
	run = OOB("info", "--json");
	EXPECT_JSON("false", run, "/ports/1/event_messages");
	EXPECT_JSON("0", run, "/ports/1/pda_size_code");
}

TEST_F(endpoint, ignore_shutdown_is_bit_2_of_the_flags)
{
	RENEW("revision=2.0");
	EXPECT_EQ(0, AS_LAST_COMMAND(OOB("admin get-feature", "-f 4").status));
	EXPECT_EQ(0, strtol(part_of("last-command", 5, 1), NULL, 16) & 4);
	EXPECT_EQ(0, AS_LAST_COMMAND(OOB("admin get-feature", "-f 4 --ignore-shutdown").status));
	EXPECT_EQ(4, strtol(part_of("last-command", 5, 1), NULL, 16) & 4);
}

TEST_F(endpoint, pda_is_written_read_and_erased)
{
	static uint8_t data[9216], zeros[512];
	const char *file;
	struct run run;

	for (size_t i = 0; i < sizeof(data); i++)
		data[i] = i * 7 + i / 256;
	file = tool_file(data, sizeof(data));

	RENEW("revision=2.2");
	EXPECT_FAILURE(2, "--force", OOB("pda write", "-i %s", file));
	EXPECT_STATUS(0, OOB("pda write", "-i %s --offset 1024 --unit 512 --force", file));
	EXPECT_STREQ("0e0200001200000002000000", part_of("last-mi-command", 4, 12));
	run = OOB("pda read", "--offset 1025 -l 5001 -b");
	ASSERT_EQ(5001, run.out_len);
	EXPECT_EQ(0, memcmp(data + 1, run.out, run.out_len));

	EXPECT_FAILURE(2, "multiple", OOB("pda read", "--offset 1 -l 512 --unit 512"));
	EXPECT_FAILURE(1, "Invalid Parameter", OOB("pda read", "--offset 65536 -l 4"));
	EXPECT_STATUS(0, OOB("pda zero", "--force"));
	EXPECT_EQ(0, memcmp(zeros, OOB("pda read", "--offset 1024 -l 512 -b").out, sizeof(zeros)));

	RENEW("revision=1.2");
	EXPECT_STATUS(1, OOB("pda read", "-l 4"));
}

TEST(reader_gets_none_of_the_new_commands)
{
	uint8_t data[8] = { 0, 0, 5, 0, 5 };
	struct nvme_mi_cmd ack = node_cmd(OP_CONFIG_SET, 4, 0, data, 5);
	struct nvme_mi_cmd erase = { .opcode = NVMEMI_OP_PDA_WRITE_ZEROES,
				     .unit = NVMEMI_PDA_BYTES,
				     .flags = NVME_MI_CMD_SEND };
	struct nvme_mi_admin_command identify = { .opcode = 6,
						  .flags = NVME_MI_CMD_IGNORE_SHUTDOWN,
						  .cdw10 = { 1 },
						  .data = (uintptr_t)data,
						  .data_len = sizeof(data) };
	long before;
	int fd;

	ASK("renew 0");
	ASK("set 0 revision=2.2");
	ASSERT_NE(NULL, endpoint_open("node"));
	fd = open(ENDPOINT_NODE, O_RDONLY);
	before = commands_received();
	ack.response = (uintptr_t)data;
	ack.response_len = sizeof(data);
	EXPECT_EQ(EACCES, node_run(fd, &ack));
	EXPECT_EQ(EACCES, node_run(fd, &erase));
	EXPECT_EQ(EACCES, node_ioctl(fd, NVME_MI_IOCTL_ADMIN, &identify));
	EXPECT_EQ(before, commands_received());
}

TEST_F(endpoint, vendor_primitive_has_its_response)
{
	struct run run = OOB("control vendor", "0xf0 --parameter 0x1234 --json");

	EXPECT_JSON("60875", run, "/response");
	EXPECT_FAILURE(2, "F0h to FFh", OOB("control vendor", "2"));
	EXPECT_STATUS(1, OOB("control vendor", "0xf1"));
}

TEST_F(endpoint, pcie_command_is_locked_down)
{
	const char *file = tool_file("\0\0\0", 4);

	RENEW("revision=1.2");
	EXPECT_STATUS(0, OOB("lockdown prohibit", "pcie 1 --force"));
	EXPECT_STATUS(1, OOB("pcie write", "config --offset 0x3c -i %s --force", file));
	EXPECT_STATUS(0, OOB("lockdown allow", "pcie 1"));
	EXPECT_STATUS(0, OOB("pcie write", "config --offset 0x3c -i %s --force", file));
}

int main(int argc, char **argv)
{
	endpoint_start("--mctp");
	return test_harness_run(argc, argv);
}
