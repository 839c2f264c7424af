// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * NVME_MI_IOCTL_CAPTURE and NVME_MI_IOCTL_RAW.
 */
#include "../lib/paths.h"

#define POLL               \
	"8408000001000000" \
	"0000000000000000"

static uint64_t records[NVME_MI_CAPTURE_MAX / 8];
static struct nvme_mi_capture taken;

static int take(int fd, uint32_t size, uint32_t flags)
{
	taken = (struct nvme_mi_capture){ (uintptr_t)records, size, flags };
	return node_ioctl(fd, NVME_MI_IOCTL_CAPTURE, &taken);
}

/* Returns the last record of that @kind whose bytes start as @hex says, or NULL. */
static const struct nvme_mi_record *find(uint8_t kind, const char *hex)
{
	const struct nvme_mi_record *found = NULL, *record;

	for (size_t at = 0; at < taken.data_len; at += 32 + (record->len + 7) / 8 * 8) {
		record = (void *)((char *)records + at);
		if (record->kind == kind && record->len >= strlen(hex) / 2 &&
		    !strcmp(node_hex(record + 1, strlen(hex) / 2), hex))
			found = record;
	}
	return found;
}

static int open_node(bool in_band, int flags)
{
	return path_plug(in_band, "node", "") ?
		       open(in_band ? node_sim->node[0] : ENDPOINT_NODE, flags) :
		       -1;
}

TEST(in_band_record_has_the_queue_entries)
{
	int fd = open_node(true, O_RDONLY);
	const struct nvme_mi_record *sent, *done;

	ASSERT_EQ(0, take(fd, 0, 0));
	ASSERT_EQ(0, node_poll_health(fd));
	ASSERT_EQ(0, take(fd, sizeof(records), 0));
	ASSERT_NE(NULL, sent = find(NVME_MI_RECORD_SUBMISSION, "1e000000"));
	ASSERT_NE(NULL, done = find(NVME_MI_RECORD_COMPLETION, "00000000"));
	EXPECT_STREQ("0408000001000000", node_hex((char *)(sent + 1) + 40, 8));
	EXPECT_EQ(64, sent->len);
	EXPECT_EQ(24, done->len);
	EXPECT_STREQ("38ff1e05", node_hex((char *)(done + 1) + 16, 4));
	EXPECT_EQ(sent->command, done->command);
	EXPECT_LE(sent->time_ns, done->time_ns);
	EXPECT_GT(60, llabs(time(NULL) - (long long)(sent->time_ns / 1000000000)));
}

TEST(abandoned_command_is_recorded_as_that)
{
	uint8_t health[NODE_HEALTH_SIZE];
	struct nvme_mi_cmd cmd = node_health_cmd(health);
	int fd = open_node(true, O_RDONLY);

	ASSERT_EQ(0, take(fd, 0, 0));
	ASK("fault 0 hang");
	cmd.timeout_ms = 300;
	EXPECT_EQ(ETIMEDOUT, node_run(fd, &cmd));
	ASK("release 0");
	ASSERT_EQ(0, take(fd, sizeof(records), 0));
	ASSERT_NE(NULL, find(NVME_MI_RECORD_NO_COMPLETION, ""));
	EXPECT_EQ(ETIMEDOUT, find(NVME_MI_RECORD_NO_COMPLETION, "")->error);
}

TEST(only_the_own_commands_are_recorded_and_only_while_asked)
{
	for (int in_band = !kernel_has_mctp(); in_band < 2; in_band++) {
		int fd = open_node(in_band, O_RDONLY);
		int other = open(in_band ? node_sim->node[0] : ENDPOINT_NODE, O_RDONLY);

		ASSERT_EQ(0, node_poll_health(fd));
		ASSERT_EQ(0, take(fd, sizeof(records), 0));
		ASSERT_EQ(0, node_poll_health(other));
		ASSERT_EQ(0, take(fd, sizeof(records), NVME_MI_CAPTURE_STOP));
		EXPECT_EQ(0, taken.data_len);
		ASSERT_EQ(0, node_poll_health(fd));
		ASSERT_EQ(0, take(fd, sizeof(records), 0));
		EXPECT_EQ(0, taken.data_len);

		/* Closing the file frees the records that nobody has taken. */
		ASSERT_EQ(0, node_poll_health(fd));
		close(fd);
		close(other);
	}
}

TEST(wrong_arguments_lose_no_record)
{
	int fd = open_node(true, O_RDONLY);

	EXPECT_EQ(EINVAL, take(fd, 0, 2));
	EXPECT_EQ(EINVAL, node_ioctl(fd, NVME_MI_IOCTL_CAPTURE,
				     &(struct nvme_mi_capture){ .reserved[6] = 1 }));
	ASSERT_EQ(0, take(fd, 0, 0));
	ASSERT_EQ(0, node_poll_health(fd));
	EXPECT_EQ(E2BIG, take(fd, 95, 0));
	EXPECT_EQ(EFAULT,
		  node_ioctl(fd, NVME_MI_IOCTL_CAPTURE, &(struct nvme_mi_capture){ 8, 999 }));
	ASSERT_EQ(0, take(fd, 96, 0));
	EXPECT_EQ(96, taken.data_len);
	ASSERT_EQ(0, take(fd, 96, 0));
	EXPECT_EQ(56, taken.data_len);
}

TEST(records_that_nobody_takes_are_limited_and_counted)
{
	static uint8_t data[32768];
	int fd = open_node(true, O_RDWR);
	struct nvme_mi_cmd cmd = node_cmd(OP_STORE, 0, 0, data, sizeof(data));

	cmd.flags = NVME_MI_CMD_SEND;
	ASSERT_EQ(0, take(fd, 0, 0));
	for (int i = 0; i < 70; i++)
		ASSERT_EQ(0, node_run(fd, &cmd));
	ASSERT_EQ(0, take(fd, sizeof(records), 0));
	EXPECT_EQ(7, taken.lost);
	ASSERT_EQ(0, take(fd, sizeof(records), 0));
	EXPECT_EQ(0, taken.lost + taken.data_len);
}

TEST(recovery_is_recorded_with_the_damaged_message)
{
	int fd;

	NEED_MCTP();
	fd = open_node(false, O_RDONLY);
	ASSERT_EQ(0, take(fd, 0, 0));
	ASK("fault 0 damage type=mi opcode=1");
	ASSERT_EQ(0, node_poll_health(fd));
	ASSERT_EQ(0, take(fd, sizeof(records), 0));
	EXPECT_NE(NULL, find(NVME_MI_RECORD_SENT, POLL));
	ASSERT_NE(NULL, find(NVME_MI_RECORD_RECEIVED, "848800000000000038ff1f"));
	EXPECT_EQ(NVME_MI_RECORD_DAMAGED,
		  find(NVME_MI_RECORD_RECEIVED, "848800000000000038ff1f")->flags);
	EXPECT_NE(NULL, find(NVME_MI_RECORD_SENT, "8400000004"));
	ASSERT_NE(NULL, find(NVME_MI_RECORD_RECEIVED, "848800000000000038ff1e"));
	EXPECT_EQ(0, find(NVME_MI_RECORD_RECEIVED, "848800000000000038ff1e")->flags);
}

static int send_raw(int fd, const void *request, uint32_t len, uint32_t flags,
		    struct nvme_mi_raw *raw, uint8_t response[16])
{
	*raw = (struct nvme_mi_raw){ (uintptr_t)request, (uintptr_t)response, len, 16, flags };
	return node_ioctl(fd, NVME_MI_IOCTL_RAW, raw);
}

TEST(raw_message_goes_as_it_is_and_only_from_root)
{
	static const uint8_t poll[16] = { 0x84, 0x09, 0, 0, 0x01, 0x5a },
			     other[16] = { 0x04, 0x08 };
	struct nvme_mi_raw raw;
	uint8_t response[16];
	int fd;

	NEED_MCTP();
	fd = open_node(false, O_RDWR);
	ASSERT_EQ(0, send_raw(fd, poll, 16, NVME_MI_RAW_REPEATABLE, &raw, response));
	EXPECT_HAS(sim_ask(node_sim, "get 0 last-mi-command"), "84090000015a");
	EXPECT_STREQ("8489000000000000" NODE_HEALTH, node_hex(response, raw.result.data_len));
	ASSERT_EQ(0, send_raw(fd, poll, 12, 0, &raw, response));
	EXPECT_STREQ("8489000005000000", node_hex(response, raw.result.data_len));
	ASSERT_EQ(0, send_raw(fd, poll, 16, NVME_MI_RAW_WRONG_MIC, &raw, response));
	EXPECT_EQ(NVME_MI_RESULT_SENT | NVME_MI_RESULT_NO_RESPONSE, raw.result.flags);

	EXPECT_EQ(EINVAL, send_raw(fd, other, 16, 0, &raw, response));
	EXPECT_EQ(EINVAL, send_raw(fd, poll, 3, 0, &raw, response));
	EXPECT_EQ(EINVAL, send_raw(fd, records, 4221, 0, &raw, response));
	EXPECT_EQ(EINVAL, send_raw(fd, poll, 16, 4, &raw, response));
	EXPECT_EQ(EFAULT, send_raw(fd, poll, 16, 0, &raw, NULL));
	EXPECT_EQ(EACCES, send_raw(open(ENDPOINT_NODE, O_RDONLY), poll, 16, 0, &raw, response));
	ASSERT_EQ(0, seteuid(NODE_NOBODY));
	EXPECT_EQ(EPERM, send_raw(fd, poll, 16, NVME_MI_RAW_REPEATABLE, &raw, response));
	ASSERT_EQ(0, seteuid(0));
}

TEST(raw_primitive_leaves_the_command_of_another_caller_alone)
{
	static const uint8_t abort[8] = { 0x84, 0, 0, 0, NVMEMI_PRIMITIVE_ABORT, 1 };
	struct nvme_mi_admin_command format = { 0x80, .controller_id = 1, .nsid = UINT32_MAX,
						.timeout_ms = SIM_TIMEOUT_MS };
	struct nvme_mi_raw raw;
	uint8_t response[16];
	pid_t child;
	int fd;

	NEED_MCTP();
	fd = open_node(false, O_RDWR);
	ASK("set 0 format-ms=1500");
	child = fork();
	if (!child)
		_exit(!!node_ioctl(fd, NVME_MI_IOCTL_ADMIN, &format));
	ASSERT_TRUE(sim_eventually(slots_are("process idle")));
	ASSERT_EQ(0, send_raw(fd, abort, 8, NVME_MI_RAW_REPEATABLE, &raw, response));
	EXPECT_STREQ("8480000000010000", node_hex(response, raw.result.data_len));
	EXPECT_EQ(0, node_reap(child));
}

int main(int argc, char **argv)
{
	endpoint_start_if_possible("");
	return test_harness_run(argc, argv);
}
