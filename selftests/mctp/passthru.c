// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The NVMe driver's admin ioctls on an out-of-band node, beside the same ones in band.
 */
#include <linux/nvme_ioctl.h>
#include <sys/mman.h>

#include "../lib/endpoint.h"

#define ALL_NAMESPACES 0xffffffff
#define CREATE_CAPTURE 0x100
#define INVALID_LOG    0x4109

static uint8_t far[65536], near[65536];

FIXTURE(passthru)
{
	int fd;
	int in_band;
};

FIXTURE_SETUP(passthru)
{
	char path[32];

	ASSERT_NE(NULL, endpoint_open_afresh("node"));
	ASK("set 0 no-lpo=0 recapture=0");
	snprintf(path, sizeof(path), "/dev/%s", node_sim->ctrl[0]);
	self->in_band = open(path, O_RDONLY);
	self->fd = open(ENDPOINT_NODE, O_RDONLY);
	ASSERT_LE(0, self->fd);
}

FIXTURE_TEARDOWN(passthru)
{
}

/* Returns the NVMe status, or a negative errno. */
static int admin(int fd, struct nvme_passthru_cmd cmd)
{
	int ret = ioctl(fd, NVME_IOCTL_ADMIN_CMD, &cmd);

	return ret < 0 ? -errno : ret;
}

#define ADMIN(fd, ...) admin(fd, (struct nvme_passthru_cmd){ __VA_ARGS__ })

static struct nvme_passthru_cmd identify(void *data)
{
	return (struct nvme_passthru_cmd){ 0x06, .addr = (uintptr_t)data, .data_len = 4096,
					   .cdw10 = 1 };
}

/* As the programs do, this leaves Retain Asynchronous Event clear. */
static struct nvme_passthru_cmd get_log(uint16_t page, uint32_t offset, void *data, uint32_t len)
{
	return (struct nvme_passthru_cmd){ 0x02,
					   .nsid = ALL_NAMESPACES,
					   .addr = (uintptr_t)data,
					   .data_len = len,
					   .cdw10 = (len / 4 - 1) << 16 | page,
					   .cdw12 = offset };
}

static struct nvme_passthru_cmd download(const void *image, uint32_t len)
{
	return (struct nvme_passthru_cmd){ 0x11, .addr = (uintptr_t)image, .data_len = len,
					   .cdw10 = len / 4 - 1 };
}

TEST_F(passthru, both_ioctls_give_what_they_give_in_band)
{
	struct nvme_passthru_cmd64 wide = { 0x0a, .cdw10 = 4, .result = UINT64_MAX };
	struct nvme_passthru_cmd narrow = { 0x0a, .cdw10 = 4, .result = UINT32_MAX };

	ASSERT_EQ(0, admin(self->fd, identify(far)));
	EXPECT_EQ(0, memcmp("SIM0000 ", far + 4, 8));
	if (self->in_band >= 0) {
		ASSERT_EQ(0, admin(self->in_band, identify(near)));
		EXPECT_EQ(0, memcmp(near, far, 4096));
	}

	/* The temperature threshold is 70 degrees Celsius. */
	EXPECT_EQ(0, ioctl(self->fd, NVME_IOCTL_ADMIN_CMD, &narrow));
	EXPECT_EQ(343, narrow.result);
	EXPECT_EQ(0, ioctl(self->fd, NVME_IOCTL_ADMIN64_CMD, &wide));
	EXPECT_EQ(343, wide.result);

	EXPECT_EQ(INVALID_LOG, admin(self->fd, get_log(0x6f, 0, far, 512)));
	EXPECT_EQ(ENOTTY, node_ioctl(self->fd, NVME_IOCTL_ID, NULL));
	EXPECT_EQ(0, node_ioctl(self->fd, NVME_IOCTL_RESCAN, NULL));
}

TEST_F(passthru, buffer_gets_only_what_the_command_returns)
{
	struct nvme_passthru_cmd cmd = identify(far);

	memset(far, 0xaa, sizeof(far));
	cmd.data_len = 7;
	ASSERT_EQ(0, admin(self->fd, cmd));
	EXPECT_STREQ("fefffeff53494daa", node_hex(far, 8));
	cmd.data_len = 8192;
	ASSERT_EQ(0, admin(self->fd, cmd));
	EXPECT_EQ(0xaa, far[4096]);

	EXPECT_EQ(0, ADMIN(self->fd, 0x0a, .addr = (uintptr_t)far, .data_len = 4096, .cdw10 = 4));
	EXPECT_EQ(-EFAULT, admin(self->fd, identify((void *)8)));
}

TEST_F(passthru, upper_half_of_a_32_bit_address_is_ignored)
{
	struct nvme_passthru_cmd cmd;

	if (sizeof(void *) != 4)
		SKIP(return, "this is a 64-bit program");
	cmd = identify(far);
	cmd.addr |= 0xffffffff00000000;
	EXPECT_EQ(0, admin(self->fd, cmd));
	EXPECT_EQ(0, memcmp("SIM0000 ", far + 4, 8));
}

TEST_F(passthru, long_log_page_comes_in_pieces_from_one_capture)
{
	long captures = counter("captures");

	ASSERT_EQ(0, admin(self->fd, get_log(0x07 | CREATE_CAPTURE, 0, far, 20480)));
	EXPECT_EQ(captures + 1, counter("captures"));
	for (int i = 512; i < 20480; i++)
		ASSERT_EQ((i * 7 + i / 256 + 7 + 3 * far[381]) & 0xff, far[i]);

	ASK("set 0 recapture=3");
	EXPECT_EQ(-ESTALE, admin(self->fd, get_log(0x07, 0, far, 20480)));
}

TEST_F(passthru, long_log_page_needs_no_log_page_offset)
{
	for (int no_lpo = 0; no_lpo <= 1; no_lpo++) {
		uint32_t offset = no_lpo ? 0 : 1000;

		ASK("set 0 no-lpo=%d no-dofst=%d", no_lpo, !no_lpo);
		memset(far, 0, sizeof(far));
		ASSERT_EQ(0, admin(self->fd, get_log(0xc0, offset, far, 10000)));
		for (uint32_t i = offset; i < offset + 10000; i++)
			ASSERT_EQ((i * 7 + i / 256) & 0xff, far[i - offset]);
	}
	EXPECT_EQ(-E2BIG, admin(self->fd, get_log(0xc0, 0, far, 20000)));
}

TEST_F(passthru, lost_piece_of_a_log_page_is_asked_for_again)
{
	ASK("set 0 no-lpo=1");
	ASK("fault 0 drop-request type=admin opcode=2 after=1 count=2");
	EXPECT_EQ(0, admin(self->fd, get_log(0x07 | CREATE_CAPTURE, 0, far, 12288)));
	for (int i = 512; i < 12288; i++)
		ASSERT_EQ((i * 7 + i / 256 + 7 + 3 * far[381]) & 0xff, far[i]);
}

TEST_F(passthru, longest_timeout_does_not_wrap)
{
	struct nvme_passthru_cmd cmd = identify(far);

	cmd.timeout_ms = UINT32_MAX;
	EXPECT_EQ(0, admin(self->fd, cmd));
}

TEST_F(passthru, firmware_goes_in_pieces)
{
	char *crc;

	for (size_t i = 0; i < 13000; i++)
		far[i] = i * 5 + i / 255;
	for (size_t at = 0; at < 13000; at += 4096) {
		struct nvme_passthru_cmd piece = download(far + at, at < 12288 ? 4096 : 712);

		piece.cdw11 = at / 4;
		ASSERT_EQ(0, admin(self->fd, piece));
	}
	ASSERT_EQ(0, ADMIN(self->fd, 0x10, .cdw10 = 2));
	crc = strdup(sim_ask(node_sim, "get 0 firmware-crc"));
	ASSERT_EQ(0, admin(self->fd, download(far, 4)));
	ASSERT_EQ(0, ADMIN(self->fd, 0x10, .cdw10 = 2));

	ASSERT_EQ(0, admin(self->fd, download(far, 13000)));
	ASSERT_EQ(0, ADMIN(self->fd, 0x10, .cdw10 = 2));
	EXPECT_EQ(13000, counter("firmware-size"));
	EXPECT_STREQ(crc, sim_ask(node_sim, "get 0 firmware-crc"));
}

TEST_F(passthru, what_cannot_be_carried_is_not_sent)
{
	uint8_t *half = mmap(NULL, 8192, PROT_READ, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
	struct nvme_passthru_cmd by_index = get_log(0x01, 0, far, 8192);
	uintptr_t addr = (uintptr_t)far;
	long commands = commands_received();

	/* Create I/O Submission Queue, NVMe-MI Receive, the number of queues, and data both ways */
	EXPECT_EQ(-EOPNOTSUPP, ADMIN(self->fd, 0x01));
	EXPECT_EQ(-EOPNOTSUPP, ADMIN(self->fd, 0x1e, .addr = addr, .data_len = 8));
	EXPECT_EQ(-EOPNOTSUPP, ADMIN(self->fd, 0x09, .cdw10 = 7));
	EXPECT_EQ(-EOPNOTSUPP, ADMIN(self->fd, 0xc3, .addr = addr, .data_len = 8));

	EXPECT_EQ(-E2BIG, ADMIN(self->fd, 0x81, .addr = addr, .data_len = 8192, .cdw11 = 8192));
	EXPECT_EQ(-E2BIG, ADMIN(self->fd, 0xc2, .addr = addr, .data_len = 4100));
	EXPECT_EQ(-E2BIG, admin(self->fd, get_log(0xc0 | 0x100, 0, far, 8192)));
	by_index.cdw14 = 1 << 23;
	EXPECT_EQ(-E2BIG, admin(self->fd, by_index));

	EXPECT_EQ(-EINVAL, ADMIN(self->fd, 0x0a, .flags = 1, .cdw10 = 4));
	EXPECT_EQ(-EINVAL, ADMIN(self->fd, 0x11, .addr = addr, .data_len = 8, .cdw10 = 2));
	ASSERT_EQ(0, mprotect(half + 4096, 4096, PROT_NONE));
	EXPECT_EQ(-EFAULT, admin(self->fd, download(half, 8192)));
	EXPECT_EQ(commands, commands_received());
}

TEST_F(passthru, refusal_by_the_endpoint_is_an_errno)
{
	EXPECT_EQ(-EOPNOTSUPP, ADMIN(self->fd, 0xc0));
	EXPECT_EQ(-EINVAL, ADMIN(self->fd, 0x06, .cdw10 = 1));
}

TEST_F(passthru, only_privilege_counts_and_not_the_mode)
{
	char *state = strdup(sim_ask(node_sim, "get 0 state"));
	int writable = open(ENDPOINT_NODE, O_RDWR);
	pid_t child = fork();

	if (!child)
		_exit(setuid(NODE_NOBODY) || admin(self->fd, identify(far)) ||
		      admin(self->fd, get_log(0x02, 0, far, 512)) ||
		      admin(self->fd, get_log(0x01, 0, far, 8192)) ||
		      admin(writable, get_log(0x07 | CREATE_CAPTURE, 0, far, 512)) != -EACCES ||
		      admin(writable, download(far, 8192)) != -EACCES ||
		      ADMIN(writable, 0x80, .nsid = ALL_NAMESPACES) != -EACCES ||
		      ADMIN(writable, 0x14, .cdw10 = 1) != -EACCES ||
		      node_ioctl(writable, NVME_IOCTL_RESCAN, NULL) != EACCES);
	EXPECT_EQ(0, node_reap(child));
	EXPECT_STREQ(state, sim_ask(node_sim, "get 0 state"));

	EXPECT_EQ(0, ADMIN(self->fd, 0x14, .cdw10 = 1));
	EXPECT_STRNE(state, sim_ask(node_sim, "get 0 state"));
}

TEST_F(passthru, given_timeout_is_firm_and_the_default_is_long)
{
	long long start;

	ASK("set 0 format-ms=6000 mpr-time=1");
	EXPECT_EQ(0, ADMIN(self->fd, 0x80, .nsid = ALL_NAMESPACES));
	start = sim_now_ms();
	EXPECT_EQ(-ETIMEDOUT, ADMIN(self->fd, 0x80, .nsid = ALL_NAMESPACES, .timeout_ms = 500));
	EXPECT_GT(4000, sim_now_ms() - start);
	EXPECT_TRUE(sim_eventually(!strstr(sim_ask(node_sim, "get 0 slot-states"), "process")));
}

TEST_F(passthru, controller_is_chosen_when_the_node_is_opened)
{
	int second, absent;

	EXPECT_STREQ("lowest", node_attr(ENDPOINT_NODE, "passthru_controller"));
	EXPECT_EQ(EINVAL, node_write("65520", ENDPOINT_SYSFS "/passthru_controller"));
	ASSERT_EQ(0, node_write("2", ENDPOINT_SYSFS "/passthru_controller"));
	second = open(ENDPOINT_NODE, O_RDONLY);
	ASSERT_EQ(0, node_write("9", ENDPOINT_SYSFS "/passthru_controller"));
	absent = open(ENDPOINT_NODE, O_RDONLY);

	/* Byte 78 of Identify Controller is the controller's ID. */
	ASSERT_EQ(0, admin(self->fd, identify(far)));
	EXPECT_EQ(1, far[78]);
	ASSERT_EQ(0, admin(second, identify(far)));
	EXPECT_EQ(2, far[78]);
	EXPECT_EQ(-EINVAL, admin(absent, identify(far)));
}

int main(int argc, char **argv)
{
	endpoint_start("--mctp controllers=2 errors=200");
	return test_harness_run(argc, argv);
}
