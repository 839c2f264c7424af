// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Tests that unload the module or change a setting of the whole machine.
 */
#include <glob.h>
#include <sys/syscall.h>

#include <nvmemi/nvmemi.h>

#include "../lib/harness.h"
#include "../lib/node.h"

#define ADMIN_TIMEOUT "/sys/module/nvme_core/parameters/admin_timeout"

static int load(void)
{
	return system("modprobe nvme-mi");
}

/* Not "modprobe -r", which would go on to unload what the module needs. */
static int unload(void)
{
	return syscall(SYS_delete_module, "nvme_mi", O_NONBLOCK) ? errno : 0;
}

#define NEED_MODULE()                                                        \
	do {                                                                 \
		if (!node_exists("/sys/module/nvme_mi/refcnt"))              \
			SKIP(return, "the driver is built into the kernel"); \
	} while (0)

static size_t count_controllers(void)
{
	glob_t found = {};
	size_t count;

	glob("/sys/class/nvme/*", 0, NULL, &found);
	count = found.gl_pathc;
	globfree(&found);
	return count;
}

static int abandon_a_request(int fd)
{
	uint8_t health[NODE_HEALTH_SIZE];
	struct nvme_mi_cmd cmd = node_health_cmd(health);

	cmd.timeout_ms = 50;
	return sim_ask(node_sim, "fault 0 hang") ? node_run(fd, &cmd) : EIO;
}

FIXTURE(module)
{
	struct node_qemu qemu;
	bool has_qemu;
	int fd;
};

FIXTURE_SETUP(module)
{
	self->has_qemu = node_qemu_find(&self->qemu);
	self->fd = node_fresh_drive();
	ASSERT_LE(0, self->fd);
}

FIXTURE_TEARDOWN(module)
{
	if (!node_exists("/sys/class/nvme-mi"))
		load();
	if (self->has_qemu && !node_qemu_find(&self->qemu))
		node_qemu_replug(&self->qemu);
}

TEST_F(module, nodes_are_there_when_loading_returns)
{
	NEED_MODULE();
	close(self->fd);
	ASSERT_EQ(0, unload());
	EXPECT_FALSE(node_exists(node_sim->node[0]));
	EXPECT_FALSE(node_exists("/dev/nvme-mi-control"));
	EXPECT_TRUE(node_ctrl_is(node_sim->ctrl[0], "live"));

	ASSERT_EQ(0, load());
	EXPECT_EQ(0, node_poll_health(open(node_sim->node[0], O_RDONLY)));
}

TEST_F_TIMEOUT(module, first_controller_ever_gets_a_node, 120)
{
	NEED_MODULE();
	if (count_controllers() != 1 + self->has_qemu)
		SKIP(return, "the machine has controllers of its own");

	close(self->fd);
	ASSERT_EQ(0, unload());
	ASSERT_EQ(0, sim_disconnect(node_sim, 0));
	if (self->has_qemu) {
		ASSERT_EQ(0, node_qemu_unplug(&self->qemu));
	}
	ASSERT_EQ(0, count_controllers());

	/* Unloading takes another way while the module still looks for one. */
	ASSERT_EQ(0, load());
	ASSERT_EQ(0, unload());
	ASSERT_EQ(0, load());

	ASSERT_EQ(0, sim_connect(node_sim, 0));
	EXPECT_EQ(0, node_poll_health(open(node_sim->node[0], O_RDONLY)));
}

TEST_F(module, open_node_or_abandoned_request_keeps_it_loaded)
{
	NEED_MODULE();
	EXPECT_EQ(EWOULDBLOCK, unload());
	ASSERT_EQ(ETIMEDOUT, abandon_a_request(self->fd));
	close(self->fd);
	EXPECT_EQ(EWOULDBLOCK, unload());

	ASSERT_TRUE(sim_eventually(sim_number(node_sim, 0, "hung") == 1));
	ASSERT_TRUE(sim_ask(node_sim, "release 0"));
	EXPECT_TRUE(sim_eventually(!unload()));
}

TEST_F(module, hung_request_outlasts_the_admin_timeout_without_a_reset)
{
	long connects = sim_number(node_sim, 0, "connects");
	char seconds[16];

	snprintf(seconds, sizeof(seconds), "%.15s", node_read(ADMIN_TIMEOUT));
	ASSERT_EQ(0, node_write("1", ADMIN_TIMEOUT));
	EXPECT_EQ(ETIMEDOUT, abandon_a_request(self->fd));
	ASSERT_EQ(0, node_write(seconds, ADMIN_TIMEOUT));

	/* Nothing is to happen, so there is nothing to poll. The timer may run a second late. */
	usleep(2300 * 1000);
	EXPECT_STREQ("1", node_attr(node_sim->node[0], "abandoned"));
	EXPECT_TRUE(node_ctrl_is(node_sim->ctrl[0], "live"));
	EXPECT_EQ(connects, sim_number(node_sim, 0, "connects"));
}

/* The kernel stops I/O for such a command if it comes by passthrough, and so must end it. */
TEST_F_TIMEOUT(module, direct_route_does_not_stop_io_for_ever, 90)
{
	struct nvmemi_device *device;
	struct nvmemi_health health;
	char seconds[16];
	long connects;

	snprintf(seconds, sizeof(seconds), "%.15s", node_read(ADMIN_TIMEOUT));
	EXPECT_EQ(0, node_replug_with("exclusive=1"));

	connects = sim_number(node_sim, 0, "connects");
	ASSERT_EQ(0, nvmemi_device_open(node_sim->ctrl[0], NVMEMI_OPEN_DIRECT, 2000, &device));
	ASK("fault 0 hang");
	ASSERT_EQ(0, node_write("4", ADMIN_TIMEOUT));
	EXPECT_EQ(-ETIMEDOUT, nvmemi_health_poll(device, 0, &health));
	ASSERT_EQ(0, node_write(seconds, ADMIN_TIMEOUT));
	EXPECT_TRUE(sim_eventually(sim_number(node_sim, 0, "connects") == connects + 1));
	close(node_fresh_drive());
	EXPECT_EQ(0, node_replug_with("exclusive=0"));
}

int main(int argc, char **argv)
{
	if (!sim_allowed("NVMEMI_TEST_DISRUPTIVE"))
		node_skip_program("unloads the module; NVMEMI_TEST_DISRUPTIVE=1 allows that");
	node_start(NULL);
	return test_harness_run(argc, argv);
}
