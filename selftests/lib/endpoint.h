/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A fixture that runs each test on a simulated Management Endpoint, by its node and by the
 * direct route. The program's main() calls endpoint_start().
 */
#ifndef SELFTESTS_ENDPOINT_H
#define SELFTESTS_ENDPOINT_H

#include <glob.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <linux/mctp.h>

#include <nvmemi/nvmemi.h>

#include "harness.h"
#include "node.h"
#include "tool.h"

#define ENDPOINT      "mctp:1,9"
#define ENDPOINT_NODE "/dev/nvme-mi-mctp1.9"
#define ENDPOINT_EID  9

/* The simulator's command that changes something, and notices a number that it has had. */
#define OP_COUNT 0xc2

#define WELL_BEHAVED                                                                                                    \
	"unpadded=0 short-errors=0 padded-mpr=0 mpr-time=-1 vendor=0xfffe gap-us=0 no-dofst=0 revision=1.2 slots=2 "    \
	"byte-us=0 lose-requests=0 lose-responses=0 damage-responses=0 latency=0 format-ms=0 sanitize=0 buffer=131072 " \
	"blank-ports=0 temperature=30"

static inline long counter(const char *key)
{
	return sim_number(node_sim, 0, key);
}

/* Starts from nothing: a new node, or no state from earlier processes. */
static inline struct nvmemi_device *endpoint_open(const char *route)
{
	bool node = !strcmp(route, "node");
	struct nvmemi_device *device = NULL;
	glob_t files = {};

	nvmemi_detach(ENDPOINT);
	glob("/run/nvmemi-*-mctp1.9", 0, NULL, &files);
	for (size_t i = 0; i < files.gl_pathc; i++)
		unlink(files.gl_pathv[i]);
	if ((node && nvmemi_attach(ENDPOINT, 0)) ||
	    nvmemi_device_open(ENDPOINT,
			       NVMEMI_OPEN_WRITE | (node ? NVMEMI_OPEN_NODE : NVMEMI_OPEN_DIRECT),
			       SIM_PATIENCE_MS, &device))
		printf("# %s\n", nvmemi_error_message());
	return device;
}

/* There are eight for each peer, so none is held if all can be had. */
static inline int free_tags(void)
{
	int fd = socket(AF_MCTP, SOCK_DGRAM, 0), count = 0;

	while (!ioctl(fd, SIOCMCTPALLOCTAG, &(struct mctp_ioc_tag_ctl){ ENDPOINT_EID }))
		count++;
	close(fd);
	return count;
}

static inline int poll_health(struct nvmemi_device *device, unsigned int timeout_ms)
{
	uint8_t health[NODE_HEALTH_SIZE];
	struct nvme_mi_cmd cmd = node_health_cmd(health);
	int ret;

	cmd.timeout_ms = timeout_ms;
	ret = nvmemi_device_command(device, &cmd);
	return ret || (health[0] == 0x38 && health[1] == 0xff) ? ret : -EILSEQ;
}

static inline struct nvme_mi_cmd count_cmd(uint32_t number)
{
	return (struct nvme_mi_cmd){ OP_COUNT, .flags = NVME_MI_CMD_SEND, .nmd0 = number };
}

/* clang-format off */
FIXTURE(endpoint) {
	struct nvmemi_device *device;
};

FIXTURE_VARIANT(endpoint) {
	const char *route;
};

FIXTURE_VARIANT_ADD(endpoint, node) { "node" };
FIXTURE_VARIANT_ADD(endpoint, direct) { "direct" };
/* clang-format on */

FIXTURE_SETUP(endpoint)
{
	ASK("fault 0 clear");
	ASK("release 0");
	ASK("set 0 " WELL_BEHAVED);
	self->device = endpoint_open(variant->route);
	ASSERT_NE(NULL, self->device);
}

/* No tag outlives its exchange, however the test has ended that. */
FIXTURE_TEARDOWN(endpoint)
{
	EXPECT_EQ(8, free_tags());
}

/* For what is learned of a device when it is first reached. */
#define REOPEN(settings)                                      \
	do {                                                  \
		ASK("set 0 " settings);                       \
		self->device = endpoint_open(variant->route); \
		ASSERT_NE(NULL, self->device);                \
	} while (0)

/* A machine with routes of its own may have a real device at the simulator's address. */
static inline void endpoint_start(const char *settings)
{
	int fd = socket(AF_MCTP, SOCK_DGRAM, 0);

	if (fd < 0)
		node_skip_program("this kernel has no MCTP");
	close(fd);
	if (!sim_allowed("NVMEMI_TEST_DISRUPTIVE"))
		node_skip_program("this adds MCTP routes: set NVMEMI_TEST_DISRUPTIVE=1");
	node_start(settings);
}

#endif /* SELFTESTS_ENDPOINT_H */
