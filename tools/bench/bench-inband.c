// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * One command, and one process, beside the kernel's passthrough and nvme-cli.
 */
#include <errno.h>
#include <linux/nvme_ioctl.h>
#include <stdio.h>

#include "../../selftests/lib/events.h"
#include "compare.h"

#define BATCH		20
#define SUBSCRIBERS	64
#define NVME_MI_RECEIVE 0x1e

static int node, ctrl, refusal;

static double by_node(void)
{
	double start = now_ms();

	for (int i = 0; i < BATCH; i++)
		REQUIRE(node_poll_health(node) == refusal);
	return (now_ms() - start) * 1000 / BATCH;
}

static double by_passthrough(void)
{
	double start = now_ms();

	for (int i = 0; i < BATCH; i++) {
		uint8_t health[NODE_HEALTH_SIZE];
		struct nvme_passthru_cmd64 cmd = { NVME_MI_RECEIVE, .addr = (uintptr_t)health,
						   .data_len = sizeof(health), .cdw10 = 0x804,
						   .cdw11 = OP_HEALTH };
		int status = ioctl(ctrl, NVME_IOCTL_ADMIN64_CMD, &cmd);

		REQUIRE(refusal ? status > 0 : !status);
	}
	return (now_ms() - start) * 1000 / BATCH;
}

static void compare_command(const char *title, const char *ctrl_name, const char *node_path)
{
	char path[64];

	snprintf(path, sizeof(path), "/dev/%s", ctrl_name);
	node = open(node_path, O_RDONLY);
	ctrl = open(path, O_RDWR);
	compare(title, "us", by_node, by_passthrough, 151, 1.05);
	close(node);
	close(ctrl);
}

static double our_process(void)
{
	return run_ms("nvmemi-inband health %s", node_sim->ctrl[0]);
}

static double their_process(void)
{
	return run_ms("nvme admin-passthru /dev/%s -o 0x1e --cdw10=0x804 --cdw11=1 -l 8 -r",
		      node_sim->ctrl[0]);
}

static double our_memory(void)
{
	our_process();
	return last_peak_kib();
}

static double their_memory(void)
{
	their_process();
	return last_peak_kib();
}

/* Four and a half intervals, so that no poll falls on the edge. */
static double commands_with(int subscribers)
{
	long before = sim_number(node_sim, 0, "commands");
	double end = now_ms() + 1125;
	int fds[SUBSCRIBERS];

	for (int i = 0; i < subscribers; i++)
		REQUIRE((fds[i] = events_subscribe(node_sim->node[0])) >= 0);
	usleep((useconds_t)((end - now_ms()) * 1000));
	for (int i = 0; i < subscribers; i++)
		close(fds[i]);
	return (double)(sim_number(node_sim, 0, "commands") - before);
}

static double many_subscribers(void)
{
	return commands_with(SUBSCRIBERS);
}

static double one_subscriber(void)
{
	return commands_with(1);
}

int main(void)
{
	struct node_qemu qemu;

	node_start("");
	compare_command("One command to the simulator, beside NVME_IOCTL_ADMIN64_CMD",
			node_sim->ctrl[0], node_sim->node[0]);
	REQUIRE(node_qemu_find(&qemu) &&
		!node_control(NVME_MI_IOCTL_ATTACH, qemu.ctrl, NVME_MI_ATTACH_FORCE));
	refusal = EREMOTEIO;
	compare_command("The same to QEMU's PCIe controller, which refuses it", qemu.ctrl,
			qemu.node);
	REQUIRE(!node_control(NVME_MI_IOCTL_DETACH, qemu.ctrl, 0));

	compare("The process \"health\", beside nvme admin-passthru", "ms", our_process,
		their_process, 21, 1);
	compare("Its peak memory", "KiB", our_memory, their_memory, 5, 1);
	REQUIRE(!node_write("250", "/sys/class/nvme-mi/%s/poll_interval_ms",
			    node_sim->node[0] + sizeof("/dev")));
	compare("64 subscribers, beside 1", "commands", many_subscribers, one_subscriber, 3, 1);
	return 0;
}
