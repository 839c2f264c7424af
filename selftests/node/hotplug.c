// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Nodes come and go with their controllers, or when root attaches or detaches them.
 */
#include <sys/stat.h>
#include <sys/sysmacros.h>

#include "../lib/drive.h"

#define CONTROLLER (node_sim->ctrl[0])
#define NODE	   (node_sim->node[0])

TEST_F(drive, info_describes_the_controller)
{
	struct nvme_mi_info info, expected = {
		.abi_version = 1,
		.max_transfer = 32768,
		.capabilities = NVME_MI_CAP_COMMAND | NVME_MI_CAP_EVENTS | NVME_MI_CAP_CAPTURE,
		.address.transport = NVME_MI_TRANSPORT_IN_BAND,
		.address.instance = atoi(CONTROLLER + strlen("nvme")),
		.default_timeout_ms = 5000,
		.controller_id = atoi(node_read("/sys/class/nvme/%s/cntlid", CONTROLLER)),
		/* A storage device */
		.nvmsr = 0x01,
	};
	char mec[8];

	memset(&info, 0xff, sizeof(info));
	ASSERT_EQ(0, node_ioctl(self->fd, NVME_MI_IOCTL_INFO, &info));
	snprintf(mec, sizeof(mec), "0x%02x", info.mec);
	EXPECT_STREQ(mec, node_attr(NODE, "mec"));

	expected.mec = info.mec;
	if (node_exists("/sys/module/nvme_mi/parameters/enclosure_slots"))
		expected.capabilities |= NVME_MI_CAP_SES_LOCK;
	EXPECT_EQ(0, memcmp(&expected, &info, sizeof(info)))
	{
		TH_LOG("%s", node_hex(&info, sizeof(info)));
	}
}

TEST_F(drive, sysfs_describes_the_node_and_links_to_its_controller)
{
	char path[PATH_MAX], text[32];
	struct stat node, link, ctrl;

	EXPECT_STREQ("in-band", node_attr(NODE, "transport"));
	EXPECT_STREQ("32768", node_attr(NODE, "max_transfer"));
	EXPECT_STREQ("0x01", node_attr(NODE, "nvmsr"));
	snprintf(text, sizeof(text), "%.8s", node_read("/sys/class/nvme/%s/cntlid", CONTROLLER));
	EXPECT_STREQ(text, node_attr(NODE, "cntlid"));

	ASSERT_EQ(0, fstat(self->fd, &node));
	snprintf(text, sizeof(text), "%u:%u", major(node.st_rdev), minor(node.st_rdev));
	EXPECT_STREQ(text, node_attr(NODE, "dev"));
	EXPECT_EQ(0, node.st_mode & S_IWOTH);

	snprintf(path, sizeof(path), "/sys/class/nvme-mi/%s/device", basename(NODE));
	ASSERT_EQ(0, stat(path, &link));
	snprintf(path, sizeof(path), "/sys/class/nvme/%s", CONTROLLER);
	ASSERT_EQ(0, stat(path, &ctrl));
	EXPECT_EQ(ctrl.st_ino, link.st_ino);
}

TEST_F(drive, open_node_stays_dead_after_removal_even_if_the_drive_returns)
{
	struct nvme_mi_info info;
	int fd;

	ASSERT_EQ(0, sim_disconnect(node_sim, 0));
	EXPECT_FALSE(node_exists(NODE));
	EXPECT_STREQ("", node_attr(NODE, "transport"));
	EXPECT_EQ(ENODEV, node_poll_health(self->fd));
	EXPECT_EQ(ENODEV, node_ioctl(self->fd, NVME_MI_IOCTL_INFO, &info));

	ASSERT_EQ(0, sim_connect(node_sim, 0));
	fd = open(NODE, O_RDONLY);
	EXPECT_EQ(0, node_poll_health(fd));
	EXPECT_EQ(ENODEV, node_poll_health(self->fd));
}

TEST_F(drive, removal_ends_commands_that_are_sent_and_that_wait_their_turn)
{
	pid_t callers[6];

	ASSERT_TRUE(sim_ask(node_sim, "fault 0 hang count=0"));
	for (size_t i = 0; i < ARRAY_SIZE(callers); i++)
		callers[i] = node_spawn_poll(self->fd);
	EXPECT_TRUE(sim_eventually(sim_number(node_sim, 0, "hung") == 4));

	ASSERT_EQ(0, sim_disconnect(node_sim, 0));
	for (size_t i = 0; i < ARRAY_SIZE(callers); i++)
		EXPECT_EQ(ENODEV, node_reap(callers[i]));
}

TEST_F(drive, controller_without_oacs_bit_6_gets_a_node_only_by_force)
{
	ASSERT_EQ(0, sim_disconnect(node_sim, 0));
	ASSERT_TRUE(sim_ask(node_sim, "set 0 mi=0"));
	ASSERT_EQ(0, sim_connect(node_sim, 0));

	/* This is the driver's own probe, so there is no need to wait for that. */
	EXPECT_EQ(EOPNOTSUPP, node_control(NVME_MI_IOCTL_ATTACH, CONTROLLER, 0));
	EXPECT_FALSE(node_exists(NODE));

	EXPECT_EQ(0, node_control(NVME_MI_IOCTL_ATTACH, CONTROLLER, NVME_MI_ATTACH_FORCE));
	EXPECT_TRUE(node_exists(NODE));
	EXPECT_EQ(0, node_control(NVME_MI_IOCTL_DETACH, CONTROLLER, 0));
}

TEST_F(drive, detach_removes_the_node_and_attach_brings_it_back)
{
	EXPECT_EQ(EEXIST, node_control(NVME_MI_IOCTL_ATTACH, CONTROLLER, 0));
	ASSERT_EQ(0, node_control(NVME_MI_IOCTL_DETACH, CONTROLLER, 0));
	EXPECT_FALSE(node_exists(NODE));
	EXPECT_EQ(ENODEV, node_poll_health(self->fd));
	EXPECT_EQ(ENOENT, node_control(NVME_MI_IOCTL_DETACH, CONTROLLER, 0));
	EXPECT_TRUE(node_ctrl_is(CONTROLLER, "live"));

	ASSERT_EQ(0, node_control(NVME_MI_IOCTL_ATTACH, CONTROLLER, 0));
	EXPECT_EQ(0, node_poll_health(open(NODE, O_RDONLY)));
}

TEST_F(drive, abandoned_request_still_counts_after_detach_and_attach)
{
	uint8_t health[NODE_HEALTH_SIZE];
	struct nvme_mi_cmd cmd = node_health_cmd(health);

	cmd.timeout_ms = 50;
	ASSERT_TRUE(sim_ask(node_sim, "fault 0 hang"));
	ASSERT_EQ(ETIMEDOUT, node_run(self->fd, &cmd));
	ASSERT_EQ(0, node_control(NVME_MI_IOCTL_DETACH, CONTROLLER, 0));
	ASSERT_EQ(0, node_control(NVME_MI_IOCTL_ATTACH, CONTROLLER, 0));
	EXPECT_STREQ("1", node_attr(NODE, "abandoned"));
}

TEST(controller_that_does_not_exist_cannot_be_attached)
{
	/* An instance is a minor number, which has 20 bits. */
	EXPECT_EQ(ENODEV,
		  node_control(NVME_MI_IOCTL_ATTACH, "nvme4294967295", NVME_MI_ATTACH_FORCE));
	EXPECT_EQ(ENODEV, node_control(NVME_MI_IOCTL_DETACH, "nvme4294967295", 0));
}

FIXTURE(pair)
{
	struct sim sim;
};

FIXTURE_SETUP(pair)
{
	ASSERT_EQ(0, sim_start(&self->sim, 2, NULL));
}

FIXTURE_TEARDOWN(pair)
{
	sim_stop(&self->sim);
}

TEST_F(pair, each_node_leads_to_the_controller_of_its_number)
{
	for (int drive = 0; drive < 2; drive++)
		ASSERT_TRUE(sim_ask(&self->sim, "set %d used=%d", drive, 40 + drive));

	for (int drive = 0; drive < 2; drive++) {
		uint8_t health[NODE_HEALTH_SIZE];
		struct nvme_mi_cmd cmd = node_health_cmd(health);

		EXPECT_EQ(0, node_run(open(self->sim.node[drive], O_RDONLY), &cmd));
		EXPECT_EQ(40 + drive, health[3]);
	}
}

int main(int argc, char **argv)
{
	node_start("mdts=32768");
	return test_harness_run(argc, argv);
}
