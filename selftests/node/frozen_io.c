// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Admin commands for which the kernel stops I/O, and that are never answered.
 */
#include <sys/utsname.h>

#include <nvmemi/nvmemi.h>

#include "../lib/harness.h"
#include "../lib/qemu.h"

#define ADMIN_TIMEOUT	 "/sys/module/nvme_core/parameters/admin_timeout"
#define ADMIN_TIMEOUT_MS 1000
#define SHORT_MS	 200

enum {
	ADMIN_RECEIVE = 0x1e,
	ADMIN_FORMAT = 0x80,
	ADMIN_SANITIZE = 0x84
};

/* clang-format off */
FIXTURE(hung) {
	char seconds[16];
	struct nvmemi_device *device;
	struct node_qemu qemu;
};
/* clang-format on */

FIXTURE_SETUP(hung)
{
	snprintf(self->seconds, sizeof(self->seconds), "%.15s", node_read(ADMIN_TIMEOUT));
	ASSERT_TRUE(node_qemu_find(&self->qemu));
}

FIXTURE_TEARDOWN(hung)
{
	node_write(self->seconds, ADMIN_TIMEOUT);
	nvmemi_device_close(self->device);
	nvmemi_detach(self->qemu.ctrl);
	sim_ask(node_sim, "release 0");
	/* After a failure, nothing else would end the command. */
	if (!qemu_is_working(self->qemu.ctrl))
		node_write("1", "/sys/class/nvme/%s/reset_controller", self->qemu.ctrl);
}

/*
 * The library reads the parameter for each command, but so does the kernel for its own, and a
 * second is too short for those in an emulated guest.
 */
static int send_with_short_admin_timeout(struct nvmemi_device *device,
					 struct nvme_mi_admin_command *cmd, const char *afterwards)
{
	int ret = node_write("1", ADMIN_TIMEOUT) ?: nvmemi_device_admin(device, cmd);

	return node_write(afterwards, ADMIN_TIMEOUT) ?: ret;
}

static bool kernel_is_at_least(const char *release)
{
	struct utsname kernel;

	return !uname(&kernel) && strverscmp(kernel.release, release) >= 0;
}

TEST_F(hung, io_comes_back_after_format_and_sanitize)
{
	static const uint8_t opcodes[] = { ADMIN_FORMAT, ADMIN_SANITIZE };
	const char *ctrl = self->qemu.ctrl;
	uint8_t log[512];

	if (!kernel_is_at_least("6.1"))
		SKIP(return,
			   "this NVMe driver deadlocks if it resets a controller during a Format NVM");
	ASSERT_EQ(0, nvmemi_attach(ctrl, NVME_MI_ATTACH_FORCE));
	ASSERT_EQ(0, nvmemi_device_open(ctrl, NVMEMI_OPEN_WRITE, 0, &self->device));
	/* The handle reads the controller's effects with its first command. */
	ASSERT_EQ(0, nvmemi_get_log(self->device, &(struct nvmemi_log){ 0x03 }, log, sizeof(log)));

	for (size_t i = 0; i < ARRAY_SIZE(opcodes); i++) {
		struct nvme_mi_admin_command cmd = { opcodes[i], .timeout_ms = SHORT_MS };

		ASSERT_EQ(0, qemu_set_bus_mastering(ctrl, false));
		/* The reset waits for another admin timeout, as it cannot delete the queues. */
		EXPECT_EQ(-ETIMEDOUT, send_with_short_admin_timeout(self->device, &cmd, "2"));
		EXPECT_TRUE(cmd.result.flags & NVME_MI_RESULT_SENT);
		ASSERT_TRUE(sim_eventually(qemu_is_working(ctrl)));
	}
}

/* Returns a handle of a drive with those @settings, whose next NVMe-MI command will hang. */
static struct nvmemi_device *open_hanging(const char *settings, unsigned int route)
{
	struct nvmemi_device *device = NULL;
	uint8_t log[512];

	if (close(node_fresh_drive()) || node_replug_with(settings) ||
	    nvmemi_device_open(node_sim->ctrl[0], NVMEMI_OPEN_WRITE | route, 0, &device) ||
	    nvmemi_get_log(device, &(struct nvmemi_log){ 0x03 }, log, sizeof(log)) ||
	    !sim_ask(node_sim, "fault 0 hang"))
		return NULL;
	return device;
}

/* NVM Subsystem Health Status Poll, as an Admin command */
static struct nvme_mi_admin_command health_poll(uint8_t health[NODE_HEALTH_SIZE], uint32_t ms)
{
	return (struct nvme_mi_admin_command){
		.opcode = ADMIN_RECEIVE,
		.cdw10 = { 0x0804, OP_HEALTH },
		.data = (uintptr_t)health,
		.data_len = NODE_HEALTH_SIZE,
		.timeout_ms = ms,
	};
}

/* The kernel ends a command by dropping the connection, and then the simulator forgets it. */
static bool is_still_hung_after(long long since_ms, int ms)
{
	while (sim_now_ms() < since_ms + ms)
		usleep(10000);
	return sim_number(node_sim, 0, "hung") == 1;
}

TEST_F(hung, command_that_runs_alone_ends_at_the_admin_timeout)
{
	uint8_t health[NODE_HEALTH_SIZE];
	struct nvme_mi_admin_command cmd = health_poll(health, SHORT_MS);
	long long start;

	self->device = open_hanging("exclusive=1", NVMEMI_OPEN_NODE);
	ASSERT_NE(NULL, self->device);
	start = sim_now_ms();
	EXPECT_EQ(-ETIMEDOUT, send_with_short_admin_timeout(self->device, &cmd, self->seconds));
	EXPECT_TRUE(sim_eventually(sim_number(node_sim, 0, "hung") == 0));
	EXPECT_LE(ADMIN_TIMEOUT_MS, sim_now_ms() - start);
}

TEST_F(hung, longer_deadline_is_not_cut_short_by_the_admin_timeout)
{
	uint8_t health[NODE_HEALTH_SIZE];
	struct nvme_mi_admin_command cmd = health_poll(health, SIM_TIMEOUT_MS);

	self->device = open_hanging("exclusive=1", NVMEMI_OPEN_DIRECT);
	ASSERT_NE(NULL, self->device);
	ASSERT_NE(NULL, sim_ask(node_sim, "fault 0 clear"));
	ASSERT_NE(NULL, sim_ask(node_sim, "fault 0 delay ms=%d", 5 * ADMIN_TIMEOUT_MS / 2));
	EXPECT_EQ(0, send_with_short_admin_timeout(self->device, &cmd, self->seconds));
}

TEST_F(hung, command_that_leaves_io_running_never_resets_the_controller)
{
	uint8_t health[NODE_HEALTH_SIZE];
	struct nvme_mi_admin_command cmd = health_poll(health, SHORT_MS);
	long long start;

	self->device = open_hanging("exclusive=0", NVMEMI_OPEN_NODE);
	ASSERT_NE(NULL, self->device);
	start = sim_now_ms();
	EXPECT_EQ(-ETIMEDOUT, send_with_short_admin_timeout(self->device, &cmd, self->seconds));
	EXPECT_TRUE(is_still_hung_after(start, 5 * ADMIN_TIMEOUT_MS / 2));
}

/* Linux 6.1 stops I/O whatever relaxations the log offers, and so the command must end there. */
TEST_F(hung, relaxed_command_resets_the_controller_only_where_it_stops_io)
{
	uint8_t health[NODE_HEALTH_SIZE];
	struct nvme_mi_admin_command cmd = health_poll(health, SHORT_MS);
	long long start;

	self->device = open_hanging("exclusive=2", NVMEMI_OPEN_DIRECT);
	ASSERT_NE(NULL, self->device);
	start = sim_now_ms();
	EXPECT_EQ(-ETIMEDOUT, send_with_short_admin_timeout(self->device, &cmd, self->seconds));
	if (kernel_is_at_least("6.12")) {
		EXPECT_TRUE(is_still_hung_after(start, 5 * ADMIN_TIMEOUT_MS / 2));
	} else {
		EXPECT_TRUE(sim_eventually(sim_number(node_sim, 0, "hung") == 0));
	}
}

int main(int argc, char **argv)
{
	qemu_require();
	node_start(NULL);
	return test_harness_run(argc, argv);
}
