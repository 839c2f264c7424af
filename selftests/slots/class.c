// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * An enclosure's slots in sysfs: what they show, what that costs, and their links to drives.
 */
#include "../lib/slots.h"

TEST_F(slots, attributes_are_those_of_the_ses_driver)
{
	PLUG_SLOTS("profile=enclosure ses-element=Slot_01:02000040 ses-element=Slot_02:03000270 "
		   "ses-element=Slot_04:0f000000",
		   "Slot 23");
	EXPECT_STREQ("24", slot_read(".", "components"));
	EXPECT_STREQ("0x3000000000000000", slot_read(".", "id"));
	EXPECT_STREQ("array device", slot_read("Slot 00", "type"));
	EXPECT_STREQ("17", slot_read("Slot 17", "slot"));
	EXPECT_STREQ("OK", slot_read("Slot 00", "status"));
	EXPECT_STREQ("on", slot_read("Slot 00", "power_status"));
	EXPECT_STREQ("not installed", slot_read("Slot 23", "status"));
	EXPECT_STREQ("critical", slot_read("Slot 01", "status"));
	EXPECT_STREQ("4", slot_read("Slot 01", "fault"));
	EXPECT_STREQ("non-critical", slot_read("Slot 02", "status"));
	EXPECT_STREQ("6", slot_read("Slot 02", "fault"));
	EXPECT_STREQ("1", slot_read("Slot 02", "locate"));
	EXPECT_STREQ("off", slot_read("Slot 02", "power_status"));

	/* The class would read beyond its table of names for a reserved status. */
	EXPECT_STREQ("unknown", slot_read("Slot 04", "status"));
	ASK("set 0 ses-element=Slot_04:07000000");
	EXPECT_TRUE(sim_eventually(!strcmp("unavailable", slot_read("Slot 04", "status"))));
}

TEST_F(slots, thousand_slots_cost_few_commands_and_none_when_idle)
{
	static const char *const attributes[] = { "status", "locate", "fault", "power_status" };
	long commands, per_page = variant->in_band ? 1 : 3;
	long long ms;

	PLUG_SLOTS("profile=large-enclosure", "Slot 999");
	commands = slots_commands(variant->in_band);
	sleep(3);
	EXPECT_EQ(commands, slots_commands(variant->in_band));

	ms = -sim_now_ms();
	for (size_t i = 0; i < ARRAY_SIZE(attributes); i++) {
		glob_t files = slots_glob(attributes[i]);

		ASSERT_EQ(1000, files.gl_pathc);
		for (size_t slot = 0; slot < files.gl_pathc; slot++)
			ASSERT_STRNE("", node_read("%s", files.gl_pathv[slot]));
	}
	ms += sim_now_ms();
	commands = slots_commands(variant->in_band) - commands;
	printf("# figure: 4,000 attributes took %ld commands and %lld ms\n", commands, ms);
	EXPECT_GE(per_page * (1 + ms / 1000), commands);
	EXPECT_STREQ("OK", slot_read("Slot 999", "status"));
}

static bool is_linked(const char *slot, int drive)
{
	char path[128];

	snprintf(path, sizeof(path), "/sys/class/nvme/%s/enclosure_device:%s/locate",
		 node_sim->ctrl[drive], slot);
	return node_exists(path) &&
	       !strcmp(slot_read(slot, "device/subsysnqn"), sim_ask(node_sim, "get %d nqn", drive));
}

/*
 * The scan of the PCI bus that finds @drive also finds the enclosure's own function. An enclosure
 * that is meant to be out of band would then have a second node, which could take the links.
 */
static int connect_drive(int drive, bool enclosure_in_band)
{
	int ret = sim_connect(node_sim, drive);

	if (ret || enclosure_in_band || !node_sim->pcie)
		return ret;
	return sim_connect(node_sim, 0) ?:
		       node_write("1", "/sys/class/nvme/%s/device/remove", node_sim->ctrl[0]);
}

/* The enclosure says that slot N holds the serial number SIM000N. */
TEST_F(slots, slot_links_to_its_drive_while_that_is_there)
{
	ASK("set 1 serial=SIM0005 mi=0");
	ASK("set 2 serial=SIM0002");
	ASSERT_TRUE(slots_plug(variant->in_band, "profile=enclosure"));
	ASSERT_EQ(0, connect_drive(1, variant->in_band));
	EXPECT_TRUE(sim_eventually(is_linked("Slot 05", 1)));
	ASSERT_EQ(0, connect_drive(2, variant->in_band));
	EXPECT_TRUE(sim_eventually(is_linked("Slot 02", 2)));
	EXPECT_EQ(2, slots_glob("device/enclosure_device:*").gl_pathc);

	ASSERT_EQ(0, sim_disconnect(node_sim, 1));
	EXPECT_STREQ("", slot_read("Slot 05", "device/serial"));

	ASK("set 0 ses-element=Slot_02:05000000");
	EXPECT_TRUE(sim_eventually(!strcmp("not installed", slot_read("Slot 02", "status"))));
	EXPECT_TRUE(sim_eventually(!slots_glob("device/enclosure_device:*").gl_pathc));
}

TEST_F(slots, slot_links_by_pci_address_only_in_band)
{
	char settings[64];

	if (!node_sim->pcie)
		SKIP(return, "this needs drives on PCIe");
	ASK("set 1 serial=OTHER");
	ASSERT_EQ(0, sim_connect(node_sim, 1));
	snprintf(settings, sizeof(settings), "profile=enclosure ses-addresses=7f:00.0,%s",
		 node_read("/sys/class/nvme/%s/address", node_sim->ctrl[1]) + strlen("0000:"));
	ASSERT_TRUE(slots_plug(variant->in_band, settings));
	ASSERT_EQ(0, connect_drive(1, variant->in_band));
	ASSERT_TRUE(sim_eventually(slot_exists("Slot 23")));
	if (!variant->in_band)
		sleep(3);
	EXPECT_TRUE(sim_eventually(is_linked("Slot 01", 1) == variant->in_band));
}

/* The link in the drive's directory is named after the slot, so there can be only one. */
TEST_F(slots, enclosure_on_both_paths_passes_its_link_on)
{
	char first[sizeof(slots_node)];

	NEED_MCTP();
	ASK("set 1 serial=SIM0005");
	PLUG_SLOTS("profile=enclosure", "Slot 23");
	ASSERT_EQ(0, connect_drive(1, variant->in_band));
	ASSERT_TRUE(sim_eventually(is_linked("Slot 05", 1)));
	strcpy(first, slots_node);
	ASSERT_TRUE(slots_connect(!variant->in_band));
	ASSERT_TRUE(sim_eventually(slot_exists("Slot 23")));
	EXPECT_STREQ("", slot_read("Slot 05", "device/serial"));

	ASSERT_EQ(0, node_write("0", "/sys/class/nvme-mi/%s/enclosure_slots", first));
	EXPECT_TRUE(sim_eventually(is_linked("Slot 05", 1)));
}

TEST_F(slots, root_turns_them_off)
{
	long commands;
	bool plugged;

	ASSERT_EQ(0, node_write("0", SLOTS_PARAMETER));
	plugged = slots_plug(variant->in_band, "profile=enclosure");
	ASSERT_EQ(0, node_write("1", SLOTS_PARAMETER));
	ASSERT_TRUE(plugged);
	commands = slots_commands(variant->in_band);
	usleep(500000);
	EXPECT_FALSE(slot_exists("Slot 00"));
	EXPECT_EQ(commands, slots_commands(variant->in_band));

	ASSERT_EQ(0, slots_enable(true));
	EXPECT_TRUE(sim_eventually(slot_exists("Slot 23")));
	ASSERT_EQ(0, slots_enable(false));
	EXPECT_STREQ("", slot_read(".", "components"));
}

int main(int argc, char **argv)
{
	slots_start(3);
	return test_harness_run(argc, argv);
}
