// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The simulator refuses what the specifications refuse, and has what they demand.
 */
#include <poll.h>

#include "../lib/disk.h"
#include "../lib/endpoint.h"
#include "lib/base/crc32c.h"

#define ALL 0xffffffff

/* With Do Not Retry */
#define INVALID_FIELD	  0x4002
#define INVALID_NAMESPACE 0x400b
#define INVALID_FORMAT	  0x410a

enum {
	GET_LOG = 0x02,
	IDENTIFY = 0x06,
	SET_FEATURES = 0x09,
	GET_FEATURES = 0x0a,
	MANAGE = 0x0d,
	ATTACH = 0x15,
	LOCKDOWN = 0x24,
	FORMAT = 0x80,
	SANITIZE = 0x84,
};

/* Dword 10 of Get Log Page, with Retain Asynchronous Event */
#define LOG(id, len) (((len) / 4 - 1) << 16 | 0x8000 | (id))

struct step {
	int status;
	uint8_t opcode;
	uint32_t nsid;
	uint32_t len;
	uint32_t cdw10[6];
};

static uint8_t data[4096];
static uint32_t dword0;

/* clang-format off */
FIXTURE(rules) {
	struct nvmemi_device *device;
};
/* clang-format on */

FIXTURE_SETUP(rules)
{
	self->device = endpoint_open_afresh("direct");
	ASSERT_NE(NULL, self->device);
}

FIXTURE_TEARDOWN(rules)
{
	nvmemi_device_close(self->device);
}

/* Returns the NVMe status, or a negative errno. */
static int send_step(struct nvmemi_device *device, struct step step)
{
	struct nvme_mi_admin_command cmd = { step.opcode, .controller_id = 1, .nsid = step.nsid,
					     .data = (uintptr_t)data, .data_len = step.len };
	int ret;

	memcpy(cmd.cdw10, step.cdw10, sizeof(cmd.cdw10));
	ret = nvmemi_device_admin(device, &cmd);
	dword0 = cmd.cqe[0];
	return cmd.result.nvme_status ?: ret;
}

#define STEP(status, ...) \
	EXPECT_EQ(status, send_step(self->device, (struct step){ 0, __VA_ARGS__ }))

/* Sends @len bytes and their MIC, and returns the response's status, or -1. */
static int status_of_message(const uint8_t *start, size_t len)
{
	struct sockaddr_mctp to = {
		AF_MCTP, .smctp_network = 1, { ENDPOINT_EID }, 0x84, MCTP_TAG_OWNER
	};
	int fd = socket(AF_MCTP, SOCK_DGRAM, 0), status = -1;
	uint8_t message[128];
	uint32_t mic = htole32(mi_crc32c(start, len));

	memcpy(mempcpy(message, start, len), &mic, sizeof(mic));
	if (sendto(fd, message + 1, len + 3, 0, (struct sockaddr *)&to, sizeof(to)) > 0 &&
	    poll(&(struct pollfd){ fd, POLLIN }, 1, SIM_TIMEOUT_MS) == 1 &&
	    recv(fd, message + 1, sizeof(message) - 1, 0) > 4)
		status = message[4];
	close(fd);
	return status;
}

TEST(wrong_size_has_the_status_of_figure_26)
{
	static const struct {
		const char *name;
		size_t len;
		int too_long, too_short;
		uint8_t bytes[96];
	} messages[] = {
		{ "Get State", 8, 0x05, 0x05, { 0x84, 0x00, [4] = 0x03 } },
		{ "health poll", 16, 0x05, 0x05, { 0x84, 0x08, [4] = 0x01 } },
		{ "Buffer Write", 20, 0x06, 0x06, { 0x84, 0x08, [4] = 0x0b, [12] = 4 } },
		{ "Identify",
		  68,
		  0x05,
		  0x05,
		  { 0x84, 0x10, [4] = 0x06, [6] = 1, [32] = 4, [44] = 1 } },
		{ "Lockdown", 68, 0x05, 0x05, { 0x84, 0x10, [4] = 0x24, [6] = 1, [44] = 2, 0x79 } },
		{ "Set Features",
		  72,
		  0x06,
		  0x06,
		  { 0x84, 0x10, [4] = 0x09, [6] = 1, [32] = 4, [44] = 0x7e } },
		{ "PCIe read", 20, 0x05, 0x05, { 0x84, 0x20, [4] = 0x02, [6] = 1, [8] = 4 } },
		{ "PCIe write", 24, 0x06, 0x06, { 0x84, 0x20, [4] = 0x03, [6] = 1, [8] = 4 } },
	};

	/* On I2C, this gives the route an MTU that suits the endpoint. */
	ASSERT_NE(NULL, endpoint_open("direct"));
	for (size_t i = 0; i < ARRAY_SIZE(messages); i++) {
		const uint8_t *bytes = messages[i].bytes;
		size_t len = messages[i].len;

		EXPECT_EQ(0, status_of_message(bytes, len))
		TH_LOG("%s", messages[i].name);
		EXPECT_EQ(messages[i].too_long, status_of_message(bytes, len + 4))
		TH_LOG("%s", messages[i].name);
		EXPECT_EQ(messages[i].too_short, status_of_message(bytes, len - 4))
		TH_LOG("%s", messages[i].name);
	}
}

TEST_F(rules, wrong_fields_are_refused_and_change_nothing)
{
	static const struct step steps[] = {
		{ INVALID_FIELD, GET_LOG, 0xfffffffe, 512, { LOG(0x02, 512) } },
		{ INVALID_FIELD, GET_LOG, ALL, 512, { LOG(0x02, 512), [4] = 1 << 23 } },
		{ INVALID_FIELD, GET_LOG, 0, 512, { LOG(0x3214, 512) } },
		{ INVALID_FIELD, GET_LOG, 0, 512, { LOG(0x0107, 512), 0, 4 } },
		{ INVALID_FIELD, FORMAT, 1, 0, { 3 << 9 } },
		{ INVALID_FORMAT, FORMAT, 1, 0, { 1 << 5 } },
		{ INVALID_FORMAT, FORMAT, 1, 0, { 1 << 12 } },
		{ INVALID_NAMESPACE, FORMAT, 0 },
		{ INVALID_FIELD, FORMAT, 2 },
		{ INVALID_NAMESPACE, FORMAT, 3 },
		{ INVALID_FIELD, SANITIZE, 1, 0, { 2 } },
		{ INVALID_FIELD, LOCKDOWN, 0, 0, { 0x7911 } },
		{ INVALID_FIELD, IDENTIFY, 1, 4, { 0x01 } },
		{ INVALID_NAMESPACE, IDENTIFY, 3, 4, { 0x00 } },
		{ INVALID_NAMESPACE, IDENTIFY, 0xfffffffe, 4, { 0x02 } },
		{ INVALID_FIELD, GET_FEATURES, 0, 0, { 0x404 } },
		{ INVALID_NAMESPACE, GET_FEATURES, 3, 0, { 0x04 } },
		{ INVALID_FIELD, SET_FEATURES, 0, 0, { 0x02, 1 } },
		/* Feature Not Namespace Specific */
		{ 0x410f, SET_FEATURES, 1, 0, { 0x04, 300 } },
		/* Figure 125 */
		{ INVALID_FIELD, SET_FEATURES, 0, 0, { 0x01, 1 } },
		{ INVALID_FIELD, SET_FEATURES, 0, 0, { 0x0b, 0 } },
	};
	long state = counter("state");

	/* A Format that is refused must not take its time first. */
	ASK("set 0 format-ms=60000");
	for (size_t i = 0; i < ARRAY_SIZE(steps); i++) {
		EXPECT_EQ(steps[i].status, send_step(self->device, steps[i]))
		TH_LOG("step %zu", i);
	}
	EXPECT_EQ(state, counter("state"));
}

TEST_F(rules, pages_of_figure_121_are_there_and_listed)
{
	static const uint8_t mandatory[] = { 0x00, 0x01, 0x02, 0x03, 0x12 };

	STEP(0, GET_LOG, 0, 1024, { LOG(0x00, 1024) });
	for (size_t i = 0; i < sizeof(mandatory); i++)
		EXPECT_EQ(1, data[4 * mandatory[i]]);
	for (size_t i = 0; i < sizeof(mandatory); i++)
		STEP(0, GET_LOG, 0, 4, { LOG(mandatory[i], 4) });

	/* Bit 0 is support. Bit 20 is the scope of a namespace, and bit 21 that of a controller. */
	STEP(0, GET_LOG, 0, 1024, { LOG(0x12, 1024) });
	EXPECT_STREQ("0100200000000000", node_hex(&data[4 * 0x04], 8));
	EXPECT_STREQ("01001000", node_hex(&data[4 * 0x7f], 4));
}

TEST_F(rules, get_features_has_each_select)
{
	static const uint32_t values[] = { 350, 343, 343, 0x4 };

	STEP(0, SET_FEATURES, 0, 0, { 0x04, 350 });
	for (uint32_t select = 0; select < ARRAY_SIZE(values); select++) {
		STEP(0, GET_FEATURES, 0, 0, { select << 8 | 0x04 });
		EXPECT_EQ(values[select], dword0);
	}
	STEP(0, GET_FEATURES, 0, 0, { 0x37f });
	EXPECT_EQ(0x6, dword0);
}

/* Returns the first two entries of an Identify list. */
static const char *list_of(struct nvmemi_device *device, uint8_t cns, uint32_t nsid)
{
	return nvmemi_identify(device, cns, nsid, 0, data, 8) ? "refused" : node_hex(data, 8);
}

static void put_sizes(uint32_t blocks)
{
	uint64_t sizes[] = { htole64(blocks), htole64(blocks) };

	memcpy(memset(data, 0, sizeof(data)), sizes, sizeof(sizes));
}

static void put_controller(uint8_t id)
{
	memcpy(memset(data, 0, sizeof(data)), (uint8_t[]){ 1, 0, id }, 3);
}

TEST_F(rules, host_follows_the_namespaces_that_are_managed_out_of_band)
{
	const char *ctrl = node_sim->ctrl[0];
	static struct disk_record record;
	long state = counter("state");
	int disk;

	/* OACS bit 3, and in log page 05h support with a change of the inventory */
	EXPECT_EQ(0, nvmemi_identify(self->device, 0x01, 0, 256, data, 4));
	EXPECT_EQ(0x08, data[0] & 0x08);
	STEP(0, GET_LOG, 0, 128, { LOG(0x05, 128) });
	EXPECT_EQ(0x09, data[4 * MANAGE] & data[4 * ATTACH]);

	put_sizes(1 << 21);
	STEP(0x4115, MANAGE, 0, sizeof(data));
	put_sizes(8192);
	STEP(0, MANAGE, 0, sizeof(data));
	EXPECT_EQ(2, dword0);
	EXPECT_NE(state, counter("state"));
	STEP(0x4116, MANAGE, 0, sizeof(data));
	EXPECT_STREQ("0100000002000000", list_of(self->device, 0x10, 0));
	EXPECT_STREQ("0100000000000000", list_of(self->device, 0x02, 0));
	EXPECT_STREQ("0000000000000000", list_of(self->device, 0x00, 2));
	EXPECT_STREQ("0020000000000000", list_of(self->device, 0x11, 2));

	STEP(0, MANAGE, 1, 0, { 1 });
	ASSERT_TRUE(sim_eventually(!*disk_path(ctrl)));

	put_controller(9);
	STEP(0x411c, ATTACH, 2, sizeof(data));
	put_controller(1);
	STEP(0x411a, ATTACH, 2, sizeof(data), { 1 });
	STEP(0, ATTACH, 2, sizeof(data));
	STEP(0x4118, ATTACH, 2, sizeof(data));
	EXPECT_STREQ("0200000000000000", list_of(self->device, 0x02, 0));
	EXPECT_STREQ("0100010000000000", list_of(self->device, 0x12, 2));
	/* Figure 89: Namespace Attribute Changed */
	EXPECT_EQ(0x40, counter("oob-status") & 0x40);

	disk = disk_open(ctrl);
	ASSERT_LE(0, disk);
	EXPECT_EQ(0, disk_exercise(disk, &record));
	close(disk);
	put_controller(1);
	STEP(0, ATTACH, 2, sizeof(data), { 1 });
	EXPECT_TRUE(sim_eventually(!*disk_path(ctrl)));
}

static bool is_optional(const struct nvmemi_command_list *list, uint8_t type, uint8_t opcode)
{
	for (unsigned int i = 0; i < list->count; i++)
		if (list->commands[i].type == type && list->commands[i].opcode == opcode)
			return true;
	return false;
}

TEST_F(rules, enclosure_lists_only_its_optional_commands)
{
	struct nvmemi_command_list list;

	ASSERT_EQ(0, node_replug_with("profile=enclosure"));
	ASSERT_EQ(0, nvmemi_optional_commands_read(self->device, 1, 0, &list));
	for (int opcode = OP_SES_RECEIVE; opcode <= OP_BUFFER_WRITE; opcode++)
		EXPECT_FALSE(is_optional(&list, NVMEMI_MESSAGE_MI, opcode));
	EXPECT_FALSE(is_optional(&list, NVMEMI_MESSAGE_MI, OP_READ_STRUCTURE));
	EXPECT_FALSE(is_optional(&list, NVMEMI_MESSAGE_ADMIN, MANAGE));
	EXPECT_TRUE(is_optional(&list, NVMEMI_MESSAGE_MI, OP_HEALTH));
	EXPECT_TRUE(is_optional(&list, NVMEMI_MESSAGE_ADMIN, IDENTIFY));
}

/* Each test that changes the drive's shape comes after those that need this one. */
int main(int argc, char **argv)
{
	endpoint_start("--mctp namespace=4 max-namespaces=2");
	return test_harness_run(argc, argv);
}
