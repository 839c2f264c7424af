// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * config, reset and shutdown.
 */
#include <sys/mount.h>
#include <sys/stat.h>

#include "../lib/route.h"

/* Bytes 55:48 of the queue entry: NMD0 and NMD1. */
static const char *last_dwords(void)
{
	static char hex[17];

	snprintf(hex, sizeof(hex), "%s", sim_ask(node_sim, "get 0 last-sqe") + 2 * 48);
	return hex;
}

TEST_F(route, bits_are_cleared_by_the_mask_of_figure_73)
{
	static const char *const cases[][2] = {
		{ "ready,fatal,shutdown", "0200000007000000" },
		{ "subsystem-reset", "0200000008000000" },
		{ "Critical_Warning,temperature", "0200000000090000" },
		{ "all", "02000000ff0f0000" },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		EXPECT_STATUS(0, ON_DRIVE("config set", "health-status-change %s", cases[i][0]));
		EXPECT_STREQ(cases[i][1], last_dwords());
	}
	EXPECT_STREQ("0x0000", sim_ask(node_sim, "get 0 status"));
	EXPECT_HAS(ON_DRIVE("config get", "").out, "Health Status Change  supported");
}

TEST_F(route, out_of_band_settings_are_refused_with_the_reason)
{
	long commands = sim_number(node_sim, 0, "commands");

	EXPECT_FAILURE(1, "prohibited in band", ON_DRIVE("config get", "smbus-frequency"));
	EXPECT_FAILURE(1, "prohibited in band", ON_DRIVE("config set", "smbus-frequency 400kHz"));
	EXPECT_FAILURE(1, "prohibited in band",
		       ON_DRIVE("config set", "transmission-unit 128 --port 1"));
	EXPECT_EQ(commands, sim_number(node_sim, 0, "commands"));
}

TEST_F(route, reset_is_started_and_the_controllers_come_back)
{
	long resets = sim_number(node_sim, 0, "resets"), connects;
	char second[16];
	struct run run;
	int instance;

	NEED_SECOND_CONTROLLER();
	REPLUG("controllers=2");
	instance = node_connect_second(",nr_io_queues=1,reconnect_delay=1");
	ASSERT_LE(0, instance);
	snprintf(second, sizeof(second), "nvme%d", instance);
	connects = sim_number(node_sim, 0, "connects");

	run = ON_DRIVE("reset", "--force --json --timeout 100000");
	EXPECT_STATUS(0, run);
	EXPECT_JSON("started", run, "/reset");
	EXPECT_GT(10000, run.ms);
	EXPECT_TRUE(sim_eventually(sim_number(node_sim, 0, "connects") >= connects + 2 &&
				   node_ctrl_is(self->ctrl, "live") &&
				   node_ctrl_is(second, "live")));
	EXPECT_HAS(ON_DRIVE("health", "").out, "subsystem reset");
	EXPECT_EQ(resets + 1, sim_number(node_sim, 0, "resets"));
}

TEST_F(route, reset_can_shut_the_drive_down_first)
{
	long shutdowns = sim_number(node_sim, 0, "shutdowns");
	long resets = sim_number(node_sim, 0, "resets");
	struct run run;

	REPLUG("");
	ASK("fault 0 fail phase=5 opcode=%d status=7", OP_SHUTDOWN);
	EXPECT_FAILURE(1, "Shutdown failed", ON_DRIVE("reset", "--shutdown --force"));
	EXPECT_EQ(resets, sim_number(node_sim, 0, "resets"));

	ASK("fault 0 fail phase=5 opcode=%d status=7", OP_RESET);
	EXPECT_FAILURE(1, "has been shut down", ON_DRIVE("reset", "--shutdown --force"));
	EXPECT_EQ(shutdowns + 1, sim_number(node_sim, 0, "shutdowns"));

	ASK("fault 0 hang opcode=%d", OP_HEALTH);
	EXPECT_FAILURE(3, "no Reset was sent",
		       ON_DRIVE("reset", "--shutdown --force --timeout 500"));
	ASK("release 0");

	run = ON_DRIVE("reset", "--shutdown --force --json");
	EXPECT_STATUS(0, run);
	EXPECT_JSON("normal", run, "/shutdown");
	EXPECT_JSON("started", run, "/reset");
	EXPECT_EQ(shutdowns + 3, sim_number(node_sim, 0, "shutdowns"));
	EXPECT_EQ(resets + 1, sim_number(node_sim, 0, "resets"));
	EXPECT_TRUE(sim_eventually(node_ctrl_is(self->ctrl, "live")));
}

TEST_F(route, refused_reset_is_not_called_started)
{
	ASK("fault 0 fail phase=5 opcode=7 status=7");
	EXPECT_FAILURE(1, "Access Denied", ON_DRIVE("reset", "--force"));
}

TEST_F(route, shutdown_asks_first)
{
	long shutdowns = sim_number(node_sim, 0, "shutdowns");

	REPLUG("");
	EXPECT_FAILURE(2, "add --force", ON_DRIVE("shutdown", ""));
	EXPECT_EQ(shutdowns, sim_number(node_sim, 0, "shutdowns"));
	EXPECT_STATUS(0, tool_typing("yes\n", "nvmemi-inband shutdown %s --route %s", self->ctrl,
				     variant->name));
	EXPECT_STREQ("0000000000000000", last_dwords());
	EXPECT_STATUS(0, ON_DRIVE("shutdown", "--abrupt --force"));
	EXPECT_STREQ("0000000100000000", last_dwords());
	EXPECT_HAS(ON_DRIVE("controllers", "").out, "shut down");
}

/* With one controller the disk lies below it, and with two below the subsystem. */
TEST_F(route, disk_in_use_is_protected)
{
	char disk[32], generic[32], mount_point[] = "/run/nvmemi-mount-XXXXXX";
	long commands;
	struct run run;
	int fd;

	NEED_PROGRAM("mke2fs");
	ASSERT_EQ(0, node_replug_with(strcmp(variant->name, "node") ? "namespace=2 controllers=2" :
								      "namespace=2 controllers=1"));
	snprintf(disk, sizeof(disk), "/dev/%sn1", self->ctrl);
	/* The kernel makes the file before it can be opened, and before the link in sysfs. */
	ASSERT_TRUE(sim_eventually((fd = open(disk, O_RDONLY | O_CLOEXEC)) >= 0));
	/* The name follows the subsystem's number, and must not be a real drive's. */
	ASSERT_STREQ(sim_ask(node_sim, "get 0 nqn"),
		     node_read("/sys/block/%sn1/device/subsysnqn", self->ctrl));
	commands = sim_number(node_sim, 0, "commands");

	EXPECT_FAILURE(1, "is open in process", ON_DRIVE("reset", ""));
	close(fd);
	/* Namespaces have had character devices since Linux 5.13. */
	if (node_exists("/sys/class/nvme-generic")) {
		snprintf(generic, sizeof(generic), "/dev/ng%sn1", self->ctrl + strlen("nvme"));
		EXPECT_TRUE(sim_eventually((fd = open(generic, O_RDONLY | O_CLOEXEC)) >= 0));
		EXPECT_FAILURE(1, "is open in process", ON_DRIVE("reset", ""));
		close(fd);
	}
	fd = open(disk, O_RDONLY | O_EXCL | O_CLOEXEC);
	EXPECT_FAILURE(1, "is held", ON_DRIVE("raw", "-O 7"));
	close(fd);

	EXPECT_STATUS(0, tool_run("mke2fs -q -t ext2 %s", disk));
	ASSERT_NE(NULL, mkdtemp(mount_point));
	ASSERT_EQ(0, mount(disk, mount_point, "ext2", MS_RDONLY, NULL));
	run = tool_typing("y\n", "nvmemi-inband shutdown %s --route %s", disk, variant->name);
	EXPECT_STATUS(1, run);
	EXPECT_HAS(run.err, mount_point);
	EXPECT_LACKS(run.err, "Go ahead?");
	EXPECT_EQ(commands, sim_number(node_sim, 0, "commands"));
	EXPECT_STATUS(0, ON_DRIVE("shutdown", "--force"));
	EXPECT_EQ(0, umount(mount_point) || rmdir(mount_point));
}

int main(int argc, char **argv)
{
	node_start(NULL);
	return test_harness_run(argc, argv);
}
