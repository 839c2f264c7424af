// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * An enclosure in band.
 */
#include "../lib/route.h"
#include "../lib/sg-ses.h"

/* The elements keep their state, so those that these tests change are put back. */
#define PLUG_ENCLOSURE()                                                                            \
	REPLUG("profile=enclosure ses-short=-1 ses-shift=0 ses-file= ses-substitute=0 ses-delay=0 " \
	       "ses-ignore=none ses-element=Slot_00:01000000 ses-element=Slot_02:01000000 "         \
	       "ses-element=Slot_03:01000000 ses-element=Slot_05:01000000 ses-element=Slot_07:01000000")
#define LIT() sim_ask(node_sim, "get 0 ses-lit")

TEST_F(route, sg_ses_agrees_and_each_sees_the_other)
{
	struct run run;

	NEED_PROGRAM("sg_ses");
	PLUG_ENCLOSURE();
	EXPECT_HAS(tool_run("nvmemi-inband list").out, " enclosure ");
	ASK("set 0 ses-element=Temp_1:03004b04 ses-element=PSU_1:42000062");

	EXPECT_STATUS(0, tool_run("sg_ses --dev-slot-num=5 --set=ident /dev/%s", self->ctrl));
	EXPECT_STATUS(0, ON_DRIVE("enclosure set", "--slot 7 --locate on --do-not-remove on"));
	EXPECT_STATUS(0, ON_DRIVE("enclosure set", "--mute on"));
	EXPECT_STREQ("1\n",
		     tool_run("sg_ses --dev-slot-num=7 --get=ident /dev/%s", self->ctrl).out);
	run = ON_DRIVE("enclosure show", "--json");
	EXPECT_STREQ("", run.err);
	EXPECT_JSON("['locate']", run, "/slots/5/flags");
	EXPECT_JSON("PSU 1", run, "/trouble/0/name");
	EXPECT_JSON("Temp 1", run, "/trouble/1/name");
	EXPECT_JSON(self->ctrl, run, "/slots/0/controllers/0");
	EXPECT_JSON("13:00.0", run, "/slots/3/drive/ports/0/pci_address");
	expect_as_sg_ses(_metadata, ON_DRIVE("enclosure page", "status --json"),
			 tool_run("sg_ses --join /dev/%s", self->ctrl), 61);
}

TEST_F(route, set_selects_one_element_and_keeps_its_requests)
{
	struct run run;
	char page[1024];
	long sends;

	PLUG_ENCLOSURE();
	EXPECT_STATUS(0, ON_DRIVE("enclosure set", "--name 'slot 02' --fault on"));
	run = ON_DRIVE("enclosure set", "--drive SIM0002 --locate on --json");
	EXPECT_JSON("['fault','locate']", run, "/elements/0/flags");
	snprintf(page, sizeof(page), "%s", sim_ask(node_sim, "get 0 ses-last-control"));
	EXPECT_EQ(0, strncmp(page + 16,
			     "00000000"
			     "00000000"
			     "00000000"
			     "80000220",
			     32));
	EXPECT_EQ(strlen(page + 48), strspn(page + 48, "0"));

	EXPECT_STATUS(0, ON_DRIVE("enclosure set", "--drive %s --locate on", self->ctrl));
	EXPECT_STREQ("0,2", LIT());
	run = ON_DRIVE("enclosure set", "--name 'Fan 4' --speed 6 --json");
	EXPECT_JSON("9000", run, "/elements/0/rpm");

	EXPECT_FAILURE(1, "no element matches --slot 99",
		       ON_DRIVE("enclosure set", "--slot 99 --locate on"));
	EXPECT_FAILURE(2, "no power switch",
		       ON_DRIVE("enclosure set", "--name 'PSU 0' --power off"));
	sends = sim_number(node_sim, 0, "ses-sends");
	EXPECT_NE(0, ON_DRIVE("enclosure set", "--slot 3 --power off").status);
	EXPECT_EQ(sends, sim_number(node_sim, 0, "ses-sends"));
	run = ON_DRIVE("enclosure set", "--slot 3 --power off --force --json");
	EXPECT_JSON("['off']", run, "/elements/0/flags");

	EXPECT_STATUS(0, ON_DRIVE("enclosure set", "--slot 2 --locate off"));
	EXPECT_STATUS(0, ON_DRIVE("enclosure set", "--force --page-file %s",
				  tool_file(page, strlen(page))));
	EXPECT_STREQ("0,2", LIT());
	ASK("set 0 ses-shift=1");
	EXPECT_FAILURE(1, "generation code",
		       ON_DRIVE("enclosure set", "--force --page-file %s",
				tool_file(page, strlen(page))));
}

TEST_F(route, slot_of_a_drive_in_use_keeps_its_power)
{
	static struct sim inside;
	struct run run;
	char disk[32];
	int fd = -1;

	PLUG_ENCLOSURE();
	ASSERT_EQ(0, sim_start(&inside, 1, "serial=SIM0005 namespace=1 mi=0"));
	snprintf(disk, sizeof(disk), "/dev/%sn1", inside.ctrl[0]);
	EXPECT_TRUE(sim_eventually((fd = open(disk, O_RDONLY | O_EXCL | O_CLOEXEC)) >= 0));
	run = tool_typing("y\n", "nvmemi-inband enclosure set %s --slot 5 --power off --route %s",
			  self->ctrl, variant->name);
	close(fd);
	EXPECT_STATUS(1, run);
	EXPECT_HAS(run.err, "is held");
	EXPECT_STATUS(0,
		      tool_typing("y\n",
				  "nvmemi-inband enclosure set %s --slot 5 --power off --route %s",
				  self->ctrl, variant->name));
	sim_stop(&inside);
}

/* Every slot moves, before each of the commands of a "set" in turn. */
TEST_F(route, generation_change_never_lights_the_wrong_slot)
{
	PLUG_ENCLOSURE();
	for (int after = 0; after < 12; after++) {
		long generation = sim_number(node_sim, 0, "ses-generation");
		struct run run;

		ASK("fault 0 reconfigure after=%d", after);
		run = ON_DRIVE("enclosure set", "--slot 7 --locate %s --json",
			       after % 2 ? "off" : "on");
		EXPECT_STATUS(0, run);
		EXPECT_JSON("full", run, "/effect");
		EXPECT_JSON("7", run, "/elements/0/slot");
		EXPECT_STREQ(after % 2 ? "none" : "7", LIT());
		EXPECT_EQ(generation + 1, sim_number(node_sim, 0, "ses-generation"));
	}
	ASK("fault 0 reconfigure after=9");
	EXPECT_FAILURE(1, "may now be another element",
		       ON_DRIVE("enclosure set", "--id 0,20 --locate on"));
	ASK("fault 0 reconfigure count=0");
	EXPECT_FAILURE(1, "keeps changing", ON_DRIVE("enclosure set", "--slot 1 --locate on"));
	EXPECT_STREQ("none", LIT());
}

TEST_F(route, request_without_effect_fails_and_is_sent_once)
{
	struct run run;
	long sends;

	PLUG_ENCLOSURE();
	ASK("set 0 ses-ignore=all ses-element=Fan_2:0101c223");
	sends = sim_number(node_sim, 0, "ses-sends");
	run = ON_DRIVE("enclosure set", "--slot 7 --locate on --fault off --wait 300 --json");
	EXPECT_FAILURE(1, "no effect: after 0.3 s, Slot 07 still reports the locate light off;",
		       run);
	EXPECT_JSON("none", run, "/effect");
	EXPECT_JSON("['locate']", run, "/not_applied");
	EXPECT_JSON("[]", run, "/elements/0/flags");
	EXPECT_LE(300, run.ms);
	EXPECT_EQ(sends + 1, sim_number(node_sim, 0, "ses-sends"));

	EXPECT_FAILURE(1, "the power on",
		       ON_DRIVE("enclosure set", "--slot 7 --power off --force --wait 0"));
	EXPECT_FAILURE(1, "speed 3 instead of 7",
		       ON_DRIVE("enclosure set", "--name 'Fan 2' --speed 7 --wait 0"));

	run = ON_DRIVE("enclosure set", "--slot 7 --locate off --json");
	EXPECT_STATUS(0, run);
	EXPECT_JSON("full", run, "/effect");

	ASK("set 0 ses-ignore=lights");
	run = ON_DRIVE("enclosure set",
		       "--slot 7 --power off --do-not-remove on --force --wait 0 --json");
	EXPECT_FAILURE(1, "only part of its effect", run);
	EXPECT_JSON("partial", run, "/effect");
	EXPECT_JSON("['do_not_remove']", run, "/not_applied");
}

TEST_F(route, slow_enclosure_is_waited_for)
{
	struct run run;

	PLUG_ENCLOSURE();
	ASK("set 0 ses-delay=800");
	run = ON_DRIVE("enclosure set", "--slot 7 --locate on --json");
	EXPECT_STATUS(0, run);
	EXPECT_STREQ("", run.err);
	EXPECT_JSON("full", run, "/effect");
	EXPECT_JSON("['locate']", run, "/elements/0/flags");
	EXPECT_LE(800, run.ms);

	ASK("set 0 ses-delay=60000");
	EXPECT_FAILURE(1, "the locate light on",
		       ON_DRIVE("enclosure set", "--slot 7 --locate off --wait 100"));
}

TEST_F(route, effect_that_cannot_be_seen_is_called_unknown)
{
	struct run run;

	PLUG_ENCLOSURE();
	ASK("set 0 ses-ignore=all ses-element=Slot_07:00000000");
	run = ON_DRIVE("enclosure set", "--slot 7 --locate on --wait 0 --json");
	EXPECT_STATUS(0, run);
	EXPECT_HAS(run.err, "reports no status for Slot 07");
	EXPECT_JSON("unknown", run, "/effect");
}

TEST_F(route, simple_enclosure_is_asked_for_its_short_status)
{
	PLUG_ENCLOSURE();
	ASK("set 0 ses-pages=00000003000880085a0000");
	for (int substitute = 0; substitute <= 1; substitute++) {
		struct run run;

		ASK("set 0 ses-substitute=%d", substitute);
		run = ON_DRIVE("enclosure show", "--json");
		EXPECT_STATUS(0, run);
		EXPECT_STREQ("", run.err);
		EXPECT_JSON("90", run, "/short_status");
		EXPECT_STATUS(0, ON_DRIVE("health", ""));
		EXPECT_HAS(ON_DRIVE("health", "--check").out, "enclosure unknown");
		run = ON_DRIVE("metrics", "");
		ASSERT_NE(NULL, strstr(run.out, "\nnvmemi_up{"));
		EXPECT_EQ(0, strncmp("} 1\n", strchr(strstr(run.out, "\nnvmemi_up{"), '}'), 4));
	}
}

TEST_F(route, full_enclosure_is_never_taken_for_a_simple_one)
{
	PLUG_ENCLOSURE();
	ASK("set 0 ses-pages=000000040001020808000000");
	ASK("set 0 ses-substitute=1");
	EXPECT_FAILURE(1, "page 00h instead of page 01h", ON_DRIVE("enclosure show", ""));
}

TEST_F(route, supply_that_is_not_available_raises_no_alert)
{
	struct run run;

	/* The change of profile gives every element its first state again. */
	REPLUG("ses-file=");
	PLUG_ENCLOSURE();
	ASK("set 0 ses-element=PSU_0:47800020");
	EXPECT_STATUS(0, ON_DRIVE("health", "--check"));
	run = ON_DRIVE("metrics", "");
	EXPECT_HAS(run.out, "name=\"PSU 0\"} 0\n");

	ASK("set 0 ses-element=PSU_0:41800020");
	EXPECT_STATUS(1, ON_DRIVE("health", "--check"));
	ASK("set 0 ses-element=PSU_0:01000020");
}

TEST_F(route, refusals_and_simple_enclosures)
{
	struct run run;

	REPLUG("ses-file=");
	EXPECT_FAILURE(1, "not an enclosure", ON_DRIVE("enclosure show", ""));
	PLUG_ENCLOSURE();
	EXPECT_HAS(ON_DRIVE("enclosure page", "0x80").out, "80 00 00 04 01 02 03 04");

	ASK("fault 0 fail phase=3 opcode=8 status=0x28 count=3");
	EXPECT_STATUS(0, ON_DRIVE("enclosure show", ""));
	ASK("fault 0 fail phase=3 opcode=8 status=0x28 count=0");
	run = ON_DRIVE("enclosure show", "--timeout 500");
	EXPECT_FAILURE(1, "Enclosure Services Unavailable", run);
	EXPECT_GT(4000, run.ms);
	ASK("fault 0 clear");

	ASK("set 0 ses-short=0x42");
	run = ON_DRIVE("enclosure show", "--json");
	EXPECT_JSON("66", run, "/short_status");
}

int main(int argc, char **argv)
{
	node_start("");
	return test_harness_run(argc, argv);
}
