// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Another drive gets the endpoint ID of the one that was opened. A new serial number stands
 * for that drive.
 */
#include <linux/netlink.h>

#include "../lib/changes.h"
#include "../lib/endpoint.h"
#include "../lib/events.h"

#define TIMEOUT 300

static bool replace_drive(void)
{
	return sim_ask(node_sim, "set 0 serial=B%ld", counter("messages"));
}

static int change(struct nvmemi_device *device, unsigned int timeout_ms)
{
	struct nvme_mi_cmd cmd = count_cmd(counter("counted") + 1);

	cmd.timeout_ms = timeout_ms;
	return nvmemi_device_command(device, &cmd);
}

/* Each call gets a handle of its own, and so has to find the other drive by itself. */
TEST_F_TIMEOUT(endpoint, no_change_reaches_the_next_drive, 300)
{
	struct change_target target = {};

	ASSERT_EQ(0, nvmemi_enclosure_read(self->device, 0, &target.enclosure));
	for (const struct change *call = changes; call->name; call++) {
		long state, aborts;

		if (!(call->paths & CHANGE_OUT_OF_BAND))
			continue;
		target.device = endpoint_open(variant->route);
		ASSERT_NE(NULL, target.device);
		ASSERT_TRUE(replace_drive());
		state = counter("state");
		aborts = counter("aborts");

		EXPECT_EQ(-ENODEV, call->make(&target))
		TH_LOG("%s", call->name);
		EXPECT_EQ(state, counter("state"));
		EXPECT_EQ(aborts, counter("aborts"));
		nvmemi_device_close(target.device);
	}
}

TEST_F(endpoint, no_primitive_reaches_the_next_drive)
{
	/* Get State is the one that changes something only by its parameter. */
	for (int opcode = 0; opcode <= NVMEMI_PRIMITIVE_REPLAY; opcode++) {
		struct nvme_mi_primitive cmd = { opcode, .parameter = opcode ==
								      NVMEMI_PRIMITIVE_GET_STATE };

		REOPEN("no-admin=0");
		ASSERT_TRUE(replace_drive());
		EXPECT_EQ(-ENODEV, nvmemi_device_primitive(self->device, &cmd));
		EXPECT_EQ(0, cmd.result.flags & NVME_MI_RESULT_SENT);
	}
}

TEST_F(endpoint, handle_stays_dead_and_a_new_one_works)
{
	long messages;

	REOPEN("serial=A");
	ASSERT_TRUE(replace_drive());
	EXPECT_EQ(-ENODEV, change(self->device, 0));
	EXPECT_HAS(nvmemi_error_message(), "replaced");

	ASK("set 0 serial=A");
	messages = counter("messages");
	EXPECT_EQ(-ENODEV, poll_health(self->device, 0));
	EXPECT_EQ(messages, counter("messages"));

	if (!strcmp(variant->route, "node")) {
		EXPECT_EQ(0, nvmemi_attach(ENDPOINT, 0));
	}
	ASSERT_EQ(0, nvmemi_device_open(ENDPOINT, NVMEMI_OPEN_WRITE, 0, &self->device));
	EXPECT_EQ(0, change(self->device, 0));
}

TEST_F(endpoint, read_after_a_timeout_finds_the_next_drive)
{
	ASK("set 0 lose-requests=100");
	EXPECT_EQ(-ETIMEDOUT, poll_health(self->device, TIMEOUT));
	ASSERT_TRUE(replace_drive());
	ASK("set 0 lose-requests=0");
	EXPECT_EQ(-ENODEV, poll_health(self->device, 0));
}

TEST_F(endpoint, read_that_outlasts_the_swap_returns_no_data)
{
	long messages = counter("messages");
	pid_t child;

	ASK("set 0 lose-requests=100");
	child = fork();
	if (!child)
		_exit(-poll_health(self->device, 0));
	ASSERT_TRUE(sim_eventually(counter("messages") > messages));
	usleep(500000);
	ASSERT_TRUE(replace_drive());
	ASK("set 0 lose-requests=0");
	EXPECT_EQ(ENODEV, node_reap(child));
}

TEST_F(endpoint, change_that_waits_for_its_slot_is_checked_afterwards)
{
	long counted = counter("counted");
	uint8_t data[4];
	pid_t first, second;

	ASK("fault 0 hang type=admin opcode=2");
	first = fork();
	if (!first)
		_exit(-nvmemi_get_log(self->device, &(struct nvmemi_log){ 0xc0 }, data, 4));
	ASSERT_TRUE(sim_eventually(counter("hung") == 1));
	second = fork();
	if (!second)
		_exit(-change(self->device, 0));
	usleep(200000);

	ASSERT_TRUE(replace_drive());
	ASK("release 0");
	node_reap(first);
	EXPECT_EQ(ENODEV, node_reap(second));
	EXPECT_EQ(counted, counter("counted"));
}

static void replace_after_first_piece(void *context, size_t done, size_t total)
{
	long *commands = context;

	if (!*commands && replace_drive())
		*commands = commands_received();
}

TEST_F(endpoint, firmware_download_stops_at_the_swap)
{
	long commands = 0;
	struct nvmemi_firmware_download how = { .piece = 8,
						.progress = replace_after_first_piece,
						.context = &commands };

	EXPECT_EQ(-ENODEV, nvmemi_firmware_download(self->device, "two pieces of 8", 16, &how));
	EXPECT_EQ(commands, commands_received());
	REOPEN("no-admin=0");
	nvmemi_firmware_commit(self->device, 0, 0);
}

TEST_F(endpoint, drive_without_an_answer_to_identify_can_be_polled_and_reset)
{
	struct nvme_mi_primitive abort = { NVMEMI_PRIMITIVE_ABORT, .timeout_ms = 3 * TIMEOUT };
	struct nvme_mi_cmd reset = { NVMEMI_OP_RESET, .timeout_ms = 2500 + 3 * TIMEOUT };
	long resets = counter("resets"), counted = counter("counted");

	ASK("fault 0 drop-request type=admin count=0");
	EXPECT_EQ(-ETIMEDOUT, change(self->device, TIMEOUT));
	EXPECT_EQ(counted, counter("counted"));

	EXPECT_EQ(0, poll_health(self->device, 3 * TIMEOUT));
	EXPECT_EQ(0, nvmemi_device_primitive(self->device, &abort));
	EXPECT_EQ(0, nvmemi_device_command(self->device, &reset));
	EXPECT_EQ(resets + 1, counter("resets"));
}

/* It may be another device, or the same one on auxiliary power (Figure 145). */
TEST_F(endpoint, device_that_refuses_identify_is_read_but_not_changed)
{
	long counted = counter("counted");

	ASK("set 0 no-admin=1");
	EXPECT_EQ(-ENXIO, change(self->device, 0));
	EXPECT_EQ(counted, counter("counted"));
	EXPECT_EQ(0, poll_health(self->device, 0));

	ASK("set 0 no-admin=0");
	EXPECT_EQ(0, change(self->device, 0));
}

TEST(failed_check_is_soon_repeated)
{
	struct nvmemi_device *device = endpoint_open_afresh("node");
	long long start;

	ASSERT_NE(NULL, device);
	ASK("fault 0 drop-request type=admin count=0");
	EXPECT_EQ(0, clear_no_status(device, 0));
	start = sim_now_ms();
	ASK("fault 0 clear");
	ASSERT_TRUE(replace_drive());
	EXPECT_TRUE(sim_eventually(poll_health(device, 0) == -ENODEV));
	EXPECT_GT(3000, sim_now_ms() - start);
}

/* Returns a subscription. A lost Get State makes its monitor check the drive without delay. */
static int hang_the_monitors_check(void)
{
	int fd;

	if (node_write("50", ENDPOINT_SYSFS "/poll_interval_ms") ||
	    !sim_ask(node_sim, "set 0 spare=100"))
		return -1;
	fd = events_subscribe(ENDPOINT_NODE);
	if (!(events_next(fd).kinds & NVME_MI_EVENT_INITIAL) ||
	    !sim_ask(node_sim, "fault 0 hang type=admin count=0") ||
	    !sim_ask(node_sim, "fault 0 drop-request type=control") ||
	    !sim_eventually(counter("hung") == 1))
		return -1;

	/* A check that was due anyway leaves the second fault unused. */
	if (!sim_ask(node_sim, "fault 0 clear") ||
	    !sim_ask(node_sim, "fault 0 hang type=admin count=0"))
		return -1;
	return fd;
}

TEST(hanging_identify_leaves_a_slot_for_polls_and_yields_to_a_reset)
{
	struct nvme_mi_cmd reset = { NVMEMI_OP_RESET, .timeout_ms = 3 * TIMEOUT };
	struct nvmemi_device *device = endpoint_open_afresh("node");
	long resets = counter("resets");
	int fd = hang_the_monitors_check();

	ASSERT_LE(0, fd);
	ASK("set 0 spare=9");
	EXPECT_EQ(NVMEMI_CHANGE_SPARE, events_next(fd).changes & NVMEMI_CHANGE_SPARE);
	EXPECT_EQ(1, counter("hung"));
	EXPECT_EQ(0, poll_health(device, 0));
	close(fd);

	/* The deadline is too short for the call to learn the outcome. */
	nvmemi_device_command(device, &reset);
	EXPECT_EQ(resets + 1, counter("resets"));
}

TEST(monitor_does_not_hang_the_only_slot_twice)
{
	struct nvme_mi_primitive abort = { NVMEMI_PRIMITIVE_ABORT };
	struct nvmemi_device *device = endpoint_open_afresh("node");

	ASSERT_EQ(0, node_write("1", ENDPOINT_SYSFS "/slots"));
	ASSERT_LE(0, hang_the_monitors_check());

	/* On a busy machine an answer may be late, and the monitor then rightly checks again. */
	for (int round = 0; round < 4 && counter("hung"); round++) {
		long polls = commands_received();

		/* A check that is aborted within its second just sends its command again. */
		usleep(1200000);
		ASSERT_EQ(0, nvmemi_device_primitive(device, &abort));
		ASSERT_TRUE(sim_eventually(counter("hung") || commands_received() > polls + 3));
		ASK("set 0 spare=%d", 9 - round);
		ASSERT_TRUE(
			sim_eventually(counter("hung") ||
				       !strcmp("0x0000", sim_ask(node_sim, "get 0 oob-status"))));
	}
	EXPECT_EQ(0, counter("hung"));
}

TEST(only_slot_is_checked_before_a_primitive_but_not_before_replay)
{
	uint8_t data[64];
	struct nvme_mi_primitive replay = { NVMEMI_PRIMITIVE_REPLAY, .data = (uintptr_t)data,
					    .data_len = sizeof(data) };
	struct nvme_mi_primitive abort = { NVMEMI_PRIMITIVE_ABORT };
	struct nvmemi_device *device = endpoint_open_afresh("node");
	long messages;

	ASSERT_EQ(0, node_write("1", ENDPOINT_SYSFS "/slots"));
	ASSERT_EQ(0, poll_health(device, 0));
	messages = counter("messages");
	EXPECT_EQ(0, nvmemi_device_primitive(device, &replay));
	EXPECT_EQ(messages, counter("messages"));

	ASSERT_TRUE(replace_drive());
	EXPECT_EQ(-ENODEV, nvmemi_device_primitive(device, &abort));
	EXPECT_EQ(0, abort.result.flags & NVME_MI_RESULT_SENT);
}

TEST(direct_handle_is_not_described_by_an_earlier_drives_node)
{
	struct nvmemi_description d;
	struct nvmemi_device *direct;

	ASK("set 0 serial=OLD");
	ASSERT_NE(NULL, endpoint_open_afresh("node"));
	ASK("set 0 serial=NEW\\x1b");
	ASSERT_EQ(0,
		  nvmemi_device_open(ENDPOINT, NVMEMI_OPEN_DIRECT | NVMEMI_OPEN_QUIET, 0, &direct));
	ASSERT_EQ(0, nvmemi_device_describe(direct, &d));
	EXPECT_STREQ("", d.serial);

	ASSERT_EQ(0, poll_health(direct, 0));
	ASSERT_EQ(0, nvmemi_device_describe(direct, &d));
	EXPECT_STREQ("NEW?", d.serial);
	EXPECT_STREQ(node_attr(ENDPOINT_NODE, "model"), d.model);
}

TEST_F(endpoint, enclosure_without_identify_is_known_by_its_logical_id)
{
	/* A Configuration page without elements. Only its logical ID is not the simulator's. */
	static const char page[] = "01 00 00 2c 00 00 00 00 11 00 00 24 30 00 00 00\n"
				   "00 00 63 00 4e 56 4d 65 2d 4d 49 20 53 69 6d 20\n"
				   "65 6e 63 6c 6f 73 75 72 65 20 20 20 31 2e 30 20\n";
	const char *file = tool_file(page, strlen(page));

	REOPEN("no-admin=1");
	EXPECT_EQ(0, nvmemi_vpd_write(self->device, 200, "A", 1));
	EXPECT_EQ(0, change(self->device, 0));

	ASK("set 0 ses-file=/proc/%d/fd%s", getpid(), strrchr(file, '/'));
	EXPECT_EQ(-ENODEV, change(self->device, 0));
	ASK("set 0 ses-file=");
}

TEST_F(endpoint, device_without_identify_or_ses_is_known_by_its_vpd)
{
	ASK("fault 0 fail opcode=%d status=3 count=0", OP_SES_RECEIVE);
	REOPEN("no-admin=1");

	/* One lost message is too short a silence for a swap. */
	ASK("fault 0 drop-request type=control opcode=%d", NVMEMI_PRIMITIVE_ABORT);
	EXPECT_EQ(0, nvmemi_vpd_write(self->device, 200, "B", 1));
	EXPECT_EQ(0, change(self->device, 0));

	ASK("set 0 vpd=carrier");
	EXPECT_EQ(-ENODEV, change(self->device, 0));
	ASK("set 0 vpd=default");
}

TEST(swap_during_a_vpd_write_is_not_taken_for_the_write)
{
	struct nvme_mi_cmd write = node_cmd(OP_VPD_WRITE, 200, 1, (char[]){ 'C' }, 1);
	struct nvmemi_device *device;
	pid_t child;

	ASSERT_NE(NULL, endpoint_open_afresh("node"));
	ASK("fault 0 fail opcode=%d status=3 count=0", OP_SES_RECEIVE);
	ASK("set 0 no-admin=1");
	device = endpoint_open("node");
	ASSERT_NE(NULL, device);

	ASK("fault 0 drop-response type=mi opcode=%d", OP_VPD_WRITE);
	ASK("fault 0 drop-request type=control opcode=%d count=0", NVMEMI_PRIMITIVE_REPLAY);
	child = fork();
	if (!child)
		_exit(-nvmemi_device_command(device, &write));
	ASSERT_TRUE(sim_eventually(replay_was_asked(0)));
	ASK("set 0 vpd=carrier");
	usleep(1000000);
	ASK("fault 0 clear");
	EXPECT_EQ(ENODEV, node_reap(child));
	ASK("set 0 vpd=default");
}

static struct nvmemi_device *open_absent_drive(const char *route)
{
	bool node = !strcmp(route, "node");
	struct nvmemi_device *device = NULL;

	nvmemi_detach(ENDPOINT);
	sim_ask(node_sim, "set 0 serial=LATE lose-requests=100");
	if (node)
		nvmemi_attach(ENDPOINT, NVME_MI_ATTACH_FORCE);
	nvmemi_device_open(ENDPOINT, NVMEMI_OPEN_WRITE | NVMEMI_OPEN_QUIET, 0, &device);
	sim_ask(node_sim, "set 0 lose-requests=0");
	return device;
}

static bool hears_of_a_change(int uevents)
{
	char text[4096] = "";

	while (poll(&(struct pollfd){ uevents, POLLIN }, 1, SIM_TIMEOUT_MS) == 1)
		if (recv(uevents, text, sizeof(text) - 1, 0) > 0 && !strncmp(text, "change@", 7) &&
		    strstr(text, "nvme-mi-mctp1.9"))
			return true;
	return false;
}

TEST_F(endpoint, identity_is_learned_when_the_drive_first_answers)
{
	struct sockaddr_nl kernel = { AF_NETLINK, .nl_groups = 1 };
	int uevents = socket(AF_NETLINK, SOCK_DGRAM, NETLINK_KOBJECT_UEVENT);
	struct nvmemi_device *device = open_absent_drive(variant->route);

	ASSERT_NE(NULL, device);
	ASSERT_EQ(0, bind(uevents, (struct sockaddr *)&kernel, sizeof(kernel)));
	EXPECT_EQ(0, poll_health(device, 0));
	if (!strcmp(variant->route, "node")) {
		ASSERT_STREQ("LATE", node_attr(ENDPOINT_NODE, "serial"));
		EXPECT_TRUE(hears_of_a_change(uevents));
	} else {
		EXPECT_EQ(1, nvmemi_device_info(device)->controller_id);
	}

	ASSERT_TRUE(replace_drive());
	EXPECT_EQ(-ENODEV, change(device, 0));
}

/* No command fails here, and none changes anything. One wait serves both routes. */
TEST(quick_swap_ends_the_subscription_and_the_handle)
{
	struct nvmemi_device *direct;
	struct nvme_mi_event event;
	int fd;

	ASK("fault 0 clear");
	ASK("set 0 " WELL_BEHAVED);
	ASSERT_NE(NULL, endpoint_open("node"));
	ASSERT_EQ(0, nvmemi_device_open(ENDPOINT, NVMEMI_OPEN_DIRECT, 0, &direct));
	fd = events_subscribe(ENDPOINT_NODE);
	EXPECT_TRUE(events_next(fd).kinds & NVME_MI_EVENT_INITIAL);

	ASSERT_TRUE(replace_drive());
	do
		event = events_next(fd);
	while (event.kinds & NVME_MI_EVENT_HEALTH);
	EXPECT_EQ(NVME_MI_EVENT_REMOVED, event.kinds);
	EXPECT_TRUE(sim_eventually(!node_exists(ENDPOINT_NODE)));
	EXPECT_TRUE(sim_eventually(poll_health(direct, 0) == -ENODEV));
}

TEST(tool_says_that_the_drive_was_replaced)
{
	static const char *const commands[] = { "reset", "shutdown",
						"admin passthru --opcode 0x80" };

	ASK("fault 0 clear");
	ASK("set 0 " WELL_BEHAVED);
	for (size_t i = 0; i < ARRAY_SIZE(commands); i++) {
		ASSERT_NE(NULL, endpoint_open("node"));
		ASSERT_TRUE(replace_drive());
		EXPECT_FAILURE(3, "replaced",
			       tool_run("nvmemi-oob %s " ENDPOINT " --force", commands[i]));
	}
}

static void allow_slots(int status, void *program)
{
	if (getpid() == (intptr_t)program)
		node_write("1", SLOTS_PARAMETER);
}

int main(int argc, char **argv)
{
	endpoint_start("--mctp profile=enclosure");
	/* The tests without a fixture count the messages to this enclosure too. */
	node_write("0", SLOTS_PARAMETER);
	on_exit(allow_slots, (void *)(intptr_t)getpid());
	return test_harness_run(argc, argv);
}
