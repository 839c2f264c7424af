/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A fixture that runs each test on a simulated Management Endpoint, by its node and by the
 * direct route. The program's main() calls endpoint_start().
 */
#ifndef SELFTESTS_ENDPOINT_H
#define SELFTESTS_ENDPOINT_H

#include <fnmatch.h>
#include <glob.h>
#include <sys/socket.h>
#include <sys/wait.h>

#include <linux/mctp.h>

#include <nvmemi/nvmemi.h>

#include "harness.h"
#include "node.h"
#include "tool.h"

#define ENDPOINT       "mctp:1,9"
#define ENDPOINT_NODE  "/dev/nvme-mi-mctp1.9"
#define ENDPOINT_EID   9
#define ENDPOINT_SYSFS "/sys/class/nvme-mi/nvme-mi-mctp1.9"

#define SLOTS_PARAMETER "/sys/module/nvme_mi/parameters/enclosure_slots"

/* A vendor command of the simulator that changes state, and that counts repeated numbers. */
#define OP_COUNT 0xc2

#define WELL_BEHAVED                                                                                                            \
	"no-admin=0 unpadded=0 short-errors=0 padded-mpr=0 mpr-time=-1 vendor=0xfffe gap-us=0 no-dofst=0 revision=1.2 slots=2 " \
	"byte-us=0 lose-requests=0 lose-responses=0 damage-responses=0 latency=0 format-ms=0 sanitize=0 buffer=131072 "         \
	"repeat-mpr=0 primitives=answer max-unit=250 blank-ports=0 temperature=30"

static inline long counter(const char *key)
{
	return sim_number(node_sim, 0, key);
}

/* The commands that the endpoint has received, without the checks of its identity */
static inline long commands_received(void)
{
	return counter("messages") - counter("identifies");
}

/* Figure 115: the last command was an Identify with an offset of 0 and a length of 64. */
static inline bool identity_was_checked_last(void)
{
	const char *hex = sim_ask(node_sim, "get 0 last-command");

	return !fnmatch("841?????06*", hex, 0) && strlen(hex) > 72 &&
	       !strncmp(hex + 56, "0000000040000000", 16);
}

/*
 * For a test that looks at the endpoint's last command or answer. On a busy machine a primitive may
 * be answered late, and the requester then checks the identity after the command. In that case
 * @call is made again. The value is that of @call, which must be zero on success.
 */
#define AS_LAST_COMMAND(call)                                                       \
	({                                                                          \
		int tries_ = 5, ret_;                                               \
                                                                                    \
		while (!(ret_ = (call)) && identity_was_checked_last() && --tries_) \
			;                                                           \
		ret_;                                                               \
	})

static inline bool slots_are(const char *states)
{
	return !strcmp(states, sim_ask(node_sim, "get 0 slot-states"));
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
			       SIM_TIMEOUT_MS, &device))
		printf("# %s\n", nvmemi_error_message());
	return device;
}

/* The same, without the faults and settings of earlier tests. */
static inline struct nvmemi_device *endpoint_open_afresh(const char *route)
{
	if (!sim_ask(node_sim, "fault 0 clear") || !sim_ask(node_sim, "release 0") ||
	    !sim_ask(node_sim, "set 0 " WELL_BEHAVED))
		return NULL;
	return endpoint_open(route);
}

/* Each peer has eight tags, so none has leaked if all eight can be allocated. */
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

/* An Admin command that may be repeated. Unlike Identify, it counts in commands_received(). */
static inline int read_smart_log(struct nvmemi_device *device)
{
	uint8_t page[512] = {};
	int ret = nvmemi_get_log(device, &(struct nvmemi_log){ 0x02, .nsid = 0xffffffff }, page,
				 sizeof(page));

	/* 30 degrees Celsius are 303 kelvins. */
	return ret ?: page[1] == 0x2f && page[2] == 0x01 ? 0 : -EDOM;
}

/* A change that may use either slot, and that goes ahead if the drive is not identified */
static inline int clear_no_status(struct nvmemi_device *device, unsigned int timeout_ms)
{
	struct nvme_mi_cmd cmd = { NVMEMI_OP_CONFIG_SET, .nmd0 = NVMEMI_CONFIG_HEALTH_CHANGE,
				   .timeout_ms = timeout_ms };

	return nvmemi_device_command(device, &cmd);
}

/* Figure 34: the last message that the endpoint has received is a Replay for @slot. */
static inline bool replay_was_asked(int slot)
{
	return !strncmp(slot ? "8401000004" : "8400000004", sim_ask(node_sim, "get 0 last-request"),
			10);
}

static inline struct nvme_mi_cmd count_cmd(uint32_t number)
{
	return (struct nvme_mi_cmd){ OP_COUNT, .flags = NVME_MI_CMD_SEND, .nmd0 = number };
}

/* clang-format off */
FIXTURE(endpoint) {
	struct nvmemi_device *device;
	bool had_slots;
};

FIXTURE_VARIANT(endpoint) {
	const char *route;
};

FIXTURE_VARIANT_ADD(endpoint, node) { "node" };
FIXTURE_VARIANT_ADD(endpoint, direct) { "direct" };
/* clang-format on */

/*
 * The driver would read the slots of each new node in the background. That is turned off, so that
 * the commands and tags that a test counts are its own.
 */
FIXTURE_SETUP(endpoint)
{
	self->had_slots = !strcmp(node_read(SLOTS_PARAMETER), "Y");
	node_write("0", SLOTS_PARAMETER);
	self->device = endpoint_open_afresh(variant->route);
	ASSERT_NE(NULL, self->device);
}

/* No tag outlives its exchange, however the test has ended that. */
FIXTURE_TEARDOWN(endpoint)
{
	node_write(self->had_slots ? "1" : "0", SLOTS_PARAMETER);
	EXPECT_EQ(8, free_tags());
}

/* For what is learned of a device when it is first reached. */
#define REOPEN(settings)                                      \
	do {                                                  \
		ASK("set 0 " settings);                       \
		self->device = endpoint_open(variant->route); \
		ASSERT_NE(NULL, self->device);                \
	} while (0)

static inline bool kernel_has_mctp(void)
{
	return !close(socket(AF_MCTP, SOCK_DGRAM, 0));
}

/* In a test of a program that has called endpoint_start_if_possible() */
#define NEED_MCTP()                                              \
	do {                                                     \
		if (!kernel_has_mctp())                          \
			SKIP(return, "this kernel has no MCTP"); \
	} while (0)

/* A machine with routes of its own may have a real device at the simulator's address. */
static inline void endpoint_require(void)
{
	if (!kernel_has_mctp())
		node_skip_program("this kernel has no MCTP");
	if (!sim_allowed("NVMEMI_TEST_DISRUPTIVE"))
		node_skip_program("this adds MCTP routes: set NVMEMI_TEST_DISRUPTIVE=1");
	node_require_module();
}

static inline void endpoint_start(const char *settings)
{
	endpoint_require();
	node_start(settings);
}

/* For a program that also tests in band. @settings do not include --mctp. */
static inline void endpoint_start_if_possible(const char *settings)
{
	char all[128];

	snprintf(all, sizeof(all), "--mctp %s", settings);
	if (kernel_has_mctp())
		endpoint_start(all);
	else
		node_start(settings);
}

#endif /* SELFTESTS_ENDPOINT_H */
