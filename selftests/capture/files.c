// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The files that --capture writes, as "capture show" reads them.
 */
#include <signal.h>
#include <sys/mount.h>
#include <sys/stat.h>

#include "../lib/paths.h"

#define SERIAL	       "S5GXNF0R912345"
#define SHOW(fmt, ...) tool_run("nvmemi-oob capture show %s " fmt, self->file, ##__VA_ARGS__)

static bool file_has(const char *path, const char *text)
{
	struct run file = tool_run("cat %s", path);

	return memmem(file.out, file.out_len, text, strlen(text));
}

TEST_F(path, file_has_the_conversation_and_is_private)
{
	struct stat status;
	struct run run;

	PLUG("");
	umask(0);
	ASSERT_EQ(0, close(creat(self->file, 0666)));
	EXPECT_STATUS(0, ON_PATH("health", "--capture %s", self->file));
	ASSERT_EQ(0, stat(self->file, &status));
	EXPECT_EQ(0600, status.st_mode & 0777);

	run = SHOW("--data");
	EXPECT_STATUS(0, run);
	EXPECT_STREQ("", run.err);
	EXPECT_HAS(run.out, "NVM Subsystem Health Status Poll\n");
	EXPECT_HAS(run.out, "Success, 8 bytes\n");
	EXPECT_HAS(run.out, "38 ff 1e 05");
}

TEST_F(path, failure_is_recorded_with_its_status)
{
	PLUG("");
	ASK("fault 0 fail opcode=1 status=7");
	EXPECT_STATUS(1, ON_PATH("raw", "--opcode 1 --capture %s", self->file));
	EXPECT_HAS(SHOW("").out, "Access Denied");
	ASK("fault 0 fail opcode=1 phase=1 status=0x4002");
	if (variant->in_band) {
		EXPECT_STATUS(1, ON_PATH("raw", "--opcode 1 --capture %s", self->file));
		EXPECT_HAS(SHOW("").out, "NVMe status 4002h");
	}
}

TEST_F(path, retries_and_damage_are_recorded)
{
	struct run run;

	if (variant->in_band)
		SKIP(return, "nothing is lost in band");
	PLUG("");
	ASK("fault 0 drop-request type=mi opcode=1");
	ASK("fault 0 damage type=mi opcode=1");
	EXPECT_STATUS(0, ON_PATH("health", "--capture %s", self->file));
	run = SHOW("");
	EXPECT_HAS(strstr(run.out, "Status Poll") ?: "", "Get State");
	EXPECT_HAS(strstr(run.out, "WRONG MIC") ?: "", "Replay");
	EXPECT_HAS(run.out, "the response follows");
}

TEST_F(path, file_of_a_killed_tool_has_the_request_that_hung)
{
	pid_t child;

	PLUG("");
	ASK("fault 0 hang opcode=1");
	child = fork();
	if (!child) {
		execlp(path_tool(variant->in_band), "tool", "health", path_device(variant->in_band),
		       "--route", variant->route, "-t", "60000", "--capture", self->file, NULL);
		_exit(1);
	}
	ASSERT_TRUE(sim_eventually(counter("hung")));
	EXPECT_TRUE(sim_eventually(strstr(SHOW("").out, "Status Poll")));
	kill(child, SIGKILL);
	ASK("release 0");
	node_reap(child);
	EXPECT_STREQ("", SHOW("").err);
	EXPECT_HAS(SHOW("").out, "Status Poll");
}

TEST_F(path, security_data_is_left_out)
{
	static const char password[] = "correct horse battery staple 123";
	struct nvme_mi_admin_command send = { 0x81, .controller_id = 1, .cdw10 = { 0x01000100, 32 },
					      .data = (uintptr_t)password, .data_len = 32 };
	uint8_t list[32];
	struct nvme_mi_admin_command receive = { 0x82, .controller_id = 1, .cdw10 = { 0, 32 },
						 .data = (uintptr_t)list, .data_len = 32 };
	struct nvmemi_device *device;
	struct run run;

	PLUG("");
	ASSERT_EQ(0, nvmemi_capture_start(self->file, 0));
	ASSERT_EQ(0, nvmemi_device_open(path_device(variant->in_band),
					NVMEMI_OPEN_WRITE |
						(*variant->route == 'n' ? NVMEMI_OPEN_NODE :
									  NVMEMI_OPEN_DIRECT),
					0, &device));
	nvmemi_device_admin(device, &send);
	EXPECT_TRUE(send.result.flags & NVME_MI_RESULT_SENT);
	send.flags = variant->in_band ? 0 : NVME_MI_CMD_VIA_BUFFER;
	nvmemi_device_admin(device, &send);
	EXPECT_EQ(0, nvmemi_device_admin(device, &receive));
	ASSERT_EQ(0, nvmemi_capture_stop());

	EXPECT_FALSE(file_has(self->file, "horse"));
	run = SHOW("");
	EXPECT_LACKS(run.out, "WRONG MIC");
	EXPECT_HAS(strstr(run.out, "Security Send") ?: "", "32 bytes (omitted)");
	EXPECT_HAS(strstr(run.out, "Security Receive") ?: "", "32 bytes (omitted)");
}

TEST_F(path, anonymized_file_has_no_identifier)
{
	static const char *const commands[] = { "info", "vpd show", "metadata show",
						"conformance --only vpd,primitive,admin" };

	PLUG("serial=" SERIAL);
	EXPECT_STATUS(0, ON_PATH("metadata set", "os_controller_name " SERIAL));
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		for (int anonymize = 0; anonymize < 2; anonymize++) {
			EXPECT_STATUS(0, tool_run("%s %s %s --route %s --capture %s %s",
						  path_tool(variant->in_band), commands[i],
						  path_device(variant->in_band), variant->route,
						  self->file, anonymize ? "--anonymize" : ""));
			EXPECT_EQ(!anonymize, file_has(self->file, "912345"))
			TH_LOG("%s", commands[i]);
		}
		EXPECT_FALSE(file_has(self->file, sim_ask(node_sim, "get 0 nqn")));
	}
	EXPECT_TRUE(file_has(self->file, "NVMe-MI simulator"));
}

TEST_F(path, anonymized_enclosure_has_no_drive_s_serial_number)
{
	PLUG("profile=large-enclosure");
	EXPECT_STATUS(0, ON_PATH("enclosure show", "--capture %s", self->file));
	EXPECT_TRUE(file_has(self->file, "SIM0003"));
	EXPECT_STATUS(0, ON_PATH("enclosure show", "--capture %s --anonymize", self->file));
	EXPECT_FALSE(file_has(self->file, "SIM000"));
	EXPECT_TRUE(file_has(self->file, "Slot 0"));
}

TEST(anonymized_file_has_no_response_to_another_caller)
{
	uint8_t vpd[256], replayed[512];
	struct nvme_mi_cmd read = node_cmd(OP_VPD_READ, 0, sizeof(vpd), vpd, sizeof(vpd));
	struct nvme_mi_primitive replay = { NVMEMI_PRIMITIVE_REPLAY, .data = (uintptr_t)replayed,
					    .data_len = sizeof(replayed) };
	struct nvmemi_device *device;

	NEED_MCTP();
	ASSERT_TRUE(path_plug(false, "node", "serial=" SERIAL));
	ASSERT_EQ(0, nvmemi_capture_start("/run/other.pcapng", NVMEMI_CAPTURE_ANONYMIZE));
	ASSERT_EQ(0, nvmemi_device_open(ENDPOINT, NVMEMI_OPEN_WRITE, 0, &device));
	ASSERT_EQ(0, poll_health(device, 0));
	ASSERT_EQ(0, node_run(open(ENDPOINT_NODE, O_RDONLY), &read));
	ASSERT_EQ(0, nvmemi_device_primitive(device, &replay));
	ASSERT_EQ(0, nvmemi_capture_stop());
	EXPECT_NE(NULL, memmem(replayed, sizeof(replayed), SERIAL, strlen(SERIAL)));
	EXPECT_FALSE(file_has("/run/other.pcapng", SERIAL));
	unlink("/run/other.pcapng");
}

TEST(full_disk_leaves_a_readable_file_and_a_warning)
{
	struct run run;

	ASSERT_TRUE(path_plug(true, "node", ""));
	mkdir("/run/small", 0700);
	ASSERT_EQ(0, mount("none", "/run/small", "tmpfs", 0, "size=16k"));
	run = tool_run("nvmemi-inband conformance %s --only vpd --capture /run/small/file",
		       path_device(true));
	EXPECT_STATUS(0, run);
	EXPECT_HAS(run.err, "the capture ends early: No space left on device");
	run = tool_run("nvmemi-inband capture show /run/small/file");
	EXPECT_STREQ("", run.err);
	EXPECT_HAS(run.out, "Identify");
	EXPECT_EQ(0, umount("/run/small"));
}

TEST(scan_is_recorded)
{
	NEED_MCTP();
	ASSERT_TRUE(path_plug(false, "node", ""));
	EXPECT_STATUS(0, tool_run("nvmemi-oob scan --capture /run/scan.pcapng"));
	EXPECT_HAS(tool_run("nvmemi-oob capture show /run/scan.pcapng").out,
		   "mctp:1,9 < MCTP control response 05h");
	unlink("/run/scan.pcapng");
}

/* The Identify response has 65 packets, which tcpdump sees one by one. */
TEST(capture_by_tcpdump_is_put_together)
{
	static const char *const links[] = { "mctpserial0", "any" };

	NEED_MCTP();
	NEED_PROGRAM("tcpdump");
	ASSERT_TRUE(path_plug(false, "node", ""));
	for (size_t i = 0; i < ARRAY_SIZE(links); i++) {
		pid_t child = fork();
		struct run run;

		if (!child) {
			execlp("tcpdump", "tcpdump", "-Z", "root", "--immediate-mode", "-U", "-s",
			       "300", "-i", links[i], "-w", "/run/link.pcap", NULL);
			_exit(1);
		}
		ASSERT_TRUE(sim_eventually(node_exists("/run/link.pcap")));
		EXPECT_STATUS(0, tool_run("nvmemi-oob conformance " ENDPOINT
					  " --only admin.identify"));
		EXPECT_TRUE(sim_eventually(
			strstr((run = tool_run("nvmemi-oob capture show /run/link.pcap")).out,
			       "EID 9 < slot 0, Success, 4096 bytes\n")));
		kill(child, SIGTERM);
		node_reap(child);
		EXPECT_HAS(run.out, "EID 9 > slot 0, Identify, CNS 01h, controller 1");
		EXPECT_LACKS(run.out, "WRONG MIC");
		unlink("/run/link.pcap");
	}
}

int main(int argc, char **argv)
{
	endpoint_start_if_possible("");
	return test_harness_run(argc, argv);
}
