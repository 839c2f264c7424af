// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Writing to an enclosure's slots in sysfs.
 */
#include "../lib/slots.h"

#define SET(fmt, ...) tool_run("%s enclosure set %s " fmt, self->tool, slots_device, ##__VA_ARGS__)

TEST_F(slots, locate_lights_that_slot_and_no_other)
{
	struct run run;

	NEED_PROGRAM("sg_ses");
	PLUG_SLOTS("profile=enclosure", "Slot 23");
	EXPECT_EQ(0, slot_write("Slot 07", "locate", "1"));
	EXPECT_STREQ("7", slots_lit());
	EXPECT_STREQ("1", slot_read("Slot 07", "locate"));
	EXPECT_STREQ("0", slot_read("Slot 06", "locate"));
	EXPECT_EQ(1, counter("ses-sends"));

	run = tool_run("%s enclosure show %s --json", self->tool, slots_device);
	for (int slot = 0; slot < 24; slot++)
		EXPECT_JSON(slot == 7 ? "['locate']" : "[]", run, "/slots/%d/flags", slot);

	if (!variant->in_band) {
		ASSERT_EQ(0, sim_connect(node_sim, 0));
	}
	EXPECT_STREQ(
		"1\n",
		tool_run("sg_ses --dev-slot-num=7 --get=ident /dev/%s", node_sim->ctrl[0]).out);
	run = tool_run("sg_ses --join /dev/%s", node_sim->ctrl[0]);
	ASSERT_NE(NULL, strstr(run.out, "Ident=1"));
	EXPECT_LACKS(strstr(run.out, "Ident=1") + 1, "Ident=1");
}

/* Slot 3 is element 4 of the page, after the overall element. */
static const char *status_of_slot_3(void)
{
	static char status[9];

	return memcpy(status, sim_ask(node_sim, "get 0 ses-page-02") + 2 * (8 + 4 * 4), 8);
}

TEST_F(slots, write_keeps_the_other_requests)
{
	/* A hot spare with a predicted failure, which must not be removed */
	PLUG_SLOTS("profile=enclosure ses-element=Slot_03:41204000", "Slot 23");
	slot_write("Slot 03", "fault", "1");
	EXPECT_STREQ("41204020", status_of_slot_3());
	EXPECT_STREQ("2", slot_read("Slot 03", "fault"));
	slot_write("Slot 03", "locate", "1");
	slot_write("Slot 03", "power_status", "off");
	EXPECT_STREQ("41204230", status_of_slot_3());
	EXPECT_STREQ("off", slot_read("Slot 03", "power_status"));
	slot_write("Slot 03", "fault", "0");
	slot_write("Slot 03", "power_status", "on");
	EXPECT_STREQ("41204200", status_of_slot_3());

	/* Only the control page shows the request for the activity light. */
	slot_write("Slot 03", "active", "1");
	slot_write("Slot 03", "locate", "0");
	EXPECT_STREQ("1", slot_read("Slot 03", "active"));
	EXPECT_HAS(sim_ask(node_sim, "get 0 ses-last-control"), "00c020c00000");

	slot_write("Slot 03", "locate", "2");
	EXPECT_EQ(7, counter("ses-sends"));
}

TEST_F(slots, tool_and_sysfs_see_each_other_at_once)
{
	PLUG_SLOTS("profile=enclosure", "Slot 23");
	EXPECT_STREQ("0", slot_read("Slot 03", "fault"));
	EXPECT_STATUS(0, SET("--slot 3 --fault on --wait 0"));
	EXPECT_STREQ("2", slot_read("Slot 03", "fault"));

	/* A program that goes past the node leaves the driver's copy of the status out of date. */
	ASK("set 0 ses-element=Slot_03:01004020");
	slot_write("Slot 03", "locate", "1");
	EXPECT_STREQ("01004220", status_of_slot_3());
}

TEST_F(slots, late_effect_is_not_undone)
{
	PLUG_SLOTS("profile=enclosure ses-delay=700", "Slot 23");
	slot_write("Slot 03", "locate", "1");
	slot_write("Slot 03", "fault", "1");
	EXPECT_STATUS(0, SET("--slot 3 --do-not-remove on"));
	EXPECT_STREQ("01004220", status_of_slot_3());
}

TEST_F(slots, write_waits_until_the_tool_has_seen_its_late_effect)
{
	long sends;
	pid_t child;
	int status;

	PLUG_SLOTS("profile=enclosure ses-delay=1500", "Slot 23");
	sends = counter("ses-sends");
	child = fork();
	if (!child)
		_exit(SET("--slot 3 --fault on --wait 8000").status);
	ASSERT_TRUE(sim_eventually(counter("ses-sends") > sends));
	slot_write("Slot 03", "locate", "1");
	ASSERT_EQ(child, waitpid(child, &status, 0));
	EXPECT_EQ(0, status);
	EXPECT_STREQ("01000220", status_of_slot_3());
}

/* Each side finds its own bit as it left it, however the other's commands fall between its own. */
TEST_F(slots, concurrent_writes_do_not_undo_each_other)
{
	struct nvmemi_enclosure *enclosure = NULL;
	struct nvmemi_device *device = NULL;
	pid_t child;

	PLUG_SLOTS("profile=enclosure latency=5", "Slot 23");
	ASSERT_EQ(0, nvmemi_device_open(slots_device, NVMEMI_OPEN_WRITE, 0, &device));
	ASSERT_EQ(0, nvmemi_enclosure_read(device, 0, &enclosure));
	child = fork();
	for (int i = 0; i < 16; i++) {
		struct nvmemi_ses_request request = {};
		unsigned long bit = child ? 0x20 : 0x200;

		*(i % 2 ? &request.off : &request.on) = NVMEMI_SES_FAULT;
		if (child) {
			EXPECT_EQ(0, nvmemi_enclosure_control(device, enclosure,
							      enclosure->elements[4], &request));
		} else {
			slot_write("Slot 03", "locate", i % 2 ? "0" : "1");
		}
		usleep(15000);
		if ((strtoul(status_of_slot_3(), NULL, 16) & bit) == (i % 2 ? 0 : bit))
			continue;
		if (!child)
			_exit(1);
		EXPECT_TRUE(false) TH_LOG("request %d was undone", i);
	}
	if (!child)
		_exit(0);
	EXPECT_EQ(0, node_reap(child));
}

static int lock(int fd, uint32_t flags, uint32_t timeout_ms)
{
	return node_ioctl(fd, NVME_MI_IOCTL_SES_LOCK,
			  &(struct nvme_mi_ses_lock){ flags, timeout_ms });
}

TEST_F(slots, lock_ends_with_its_file_or_its_time)
{
	int first, second;
	long long start;
	char path[64];

	PLUG_SLOTS("profile=enclosure", "Slot 23");
	snprintf(path, sizeof(path), "/dev/%s", slots_node);
	first = open(path, O_RDWR);
	second = open(path, O_RDWR);
	EXPECT_EQ(EACCES, lock(open(path, O_RDONLY), 0, 0));
	EXPECT_EQ(EINVAL, lock(first, 2, 0));

	ASSERT_EQ(0, lock(first, 0, 0));
	EXPECT_EQ(0, lock(second, NVME_MI_SES_UNLOCK, 0));
	EXPECT_EQ(EBUSY, lock(second, 0, 50));
	close(first);
	start = sim_now_ms();
	ASSERT_EQ(0, lock(second, 0, 50));

	if (!variant->in_band)
		return;
	slot_write("Slot 03", "locate", "1");
	EXPECT_LE(NVME_MI_SES_LOCK_MS, sim_now_ms() - start);
	EXPECT_STREQ("3", slots_lit());
}

TEST_F(slots, moved_slot_is_found_again)
{
	for (int unchecked = 0; unchecked <= 1; unchecked++) {
		PLUG_SLOTS("profile=enclosure", "Slot 23");
		EXPECT_STREQ("0", slot_read("Slot 07", "locate"));
		ASK("set 0 ses-shift=2 ses-unchecked=%d", unchecked);
		slot_write("Slot 07", "locate", "1");
		EXPECT_STREQ("7", slots_lit());
		EXPECT_TRUE(sim_eventually(slot_exists("Extra 1") && slot_exists("Slot 23")));
		EXPECT_STREQ("1", slot_read("Slot 07", "locate"));
		EXPECT_STREQ("26", slot_read(".", "components"));
	}
}

/* The enclosure moves every slot just before the first, the second or a later command. */
TEST_F(slots, change_of_generation_during_a_write_never_lights_another_slot)
{
	PLUG_SLOTS("profile=enclosure", "Slot 23");
	for (int after = 0; after < 4; after++) {
		char extra[16];

		ASK("fault 0 reconfigure after=%d", after);
		slot_write("Slot 07", "locate", "1");
		EXPECT_STREQ("7", slots_lit()) TH_LOG("after %d commands", after);
		snprintf(extra, sizeof(extra), "Extra %d", after);
		ASSERT_TRUE(sim_eventually(*slot_read("Slot 07", "status") && slot_exists(extra) &&
					   slot_exists("Slot 23")));
		slot_write("Slot 07", "locate", "0");
		EXPECT_STREQ("none", slots_lit());
	}
}

TEST_F(slots, slot_of_a_large_enclosure_is_lit)
{
	PLUG_SLOTS("profile=large-enclosure", "Slot 999");
	slot_write("Slot 876", "locate", "1");
	EXPECT_STREQ("876", slots_lit());
}

int main(int argc, char **argv)
{
	slots_start(1);
	return test_harness_run(argc, argv);
}
