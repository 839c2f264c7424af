// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The forms of the report, what needs permission, and drives that hang.
 */
#include "../lib/paths.h"

TEST_F(path, failure_shows_the_request_the_response_and_what_was_expected)
{
	struct run run;

	PLUG("break=health.temperature");
	run = ON_PATH("conformance", "--only health.temperature,health.subsystem");
	EXPECT_STATUS(1, run);
	EXPECT_HAS(run.out, "pass  health.subsystem ");
	EXPECT_HAS(run.out, "FAIL  health.temperature ");
	EXPECT_HAS(run.out, "Rule      shall, Figure 89\n");
	EXPECT_HAS(run.out, "Expected  a temperature outside the reserved codes 82h to C3h\n");
	EXPECT_HAS(run.out, "Found     90h\n");
	EXPECT_HAS(run.out, variant->in_band ? "04 08 00 00 01 00 00 00\n" :
					       "Request   84 08 00 00 01 00 00 00 00");
	EXPECT_HAS(run.out, "38 ff 90 05");
	EXPECT_HAS(run.out, "\n1 passed, 1 failed, 0 warnings, 0 skipped\n");
	EXPECT_HAS(run.out, "not the official");
}

TEST(tap_has_a_line_for_each_outcome)
{
	struct run run;

	ASSERT_TRUE(path_plug(true, "node", "break=vpd.topology"));
	run = tool_run("nvmemi-inband conformance %s --tap --only vpd.read,vpd.topology,vpd.write",
		       path_device(true));
	EXPECT_STATUS(0, run);
	EXPECT_HAS(run.out, "TAP version 13\n1..3\n");
	EXPECT_HAS(run.out, "\nok 1 - vpd.read: ");
	EXPECT_HAS(run.out, "\nnot ok 2 - vpd.topology: There is a Topology MultiRecord # TODO");
	EXPECT_HAS(run.out, " # SKIP it needs --allow-vpd-write\n");
}

TEST_F(path, device_text_stays_text)
{
	struct run run, page;

	PLUG("model=<script>a&b\"\\x1b[2J\\x0aok break=vpd.version");
	run = ON_PATH("conformance", "--only vpd.version --html %s", self->file);
	page = tool_run("cat %s", self->file);
	EXPECT_STATUS(1, run);
	EXPECT_HAS(run.out, "<script>a&b\"\\x1b[2J\\x0aok,");
	EXPECT_HAS(page.out, "<td>&#60;script&#62;a&#38;b&#34;\\x1b[2J\\x0aok</td>");
	EXPECT_HAS(page.out, "the IPMI Format Version Number to be 1");
	EXPECT_LACKS(page.out, "<script");
	EXPECT_LACKS(page.out, "http:");
	EXPECT_LACKS(page.out, "src=");
}

TEST_F(path, changes_are_listed_and_need_their_own_option_and_a_yes)
{
	struct run run;

	PLUG("");
	run = ON_PATH("conformance", "--allow-changes --allow-vpd-write");
	EXPECT_STATUS(2, run);
	EXPECT_HAS(run.err, "vpd.write changes an unused byte");
	EXPECT_HAS(run.err, "health.clear clears the status bits");
	EXPECT_HAS(run.err, "--force");
	EXPECT_LACKS(run.err, "reset.");

	run = ON_PATH("conformance", "--allow-changes --force --only vpd.write,reset,buffer");
	EXPECT_STATUS(0, run);
	EXPECT_HAS(run.out, "it needs --allow-reset");
	EXPECT_EQ(100, counter("vpd-cycles"));
	EXPECT_EQ(0, counter("resets"));
}

TEST_F(path, vpd_is_restored_and_the_last_write_is_not_used)
{
	char *before;

	PLUG("vpd-cycles=3");
	before = strdup(sim_ask(node_sim, "get 0 vpd"));
	EXPECT_HAS(ON_PATH("conformance", "--only vpd.write " ALLOW_ALL).out, "pass  vpd.write");
	EXPECT_HAS(ON_PATH("conformance", "--only vpd.write " ALLOW_ALL).out, "fewer than two");
	EXPECT_STREQ(before, sim_ask(node_sim, "get 0 vpd"));
	EXPECT_EQ(1, counter("vpd-cycles"));
	free(before);
}

TEST(drive_that_is_in_use_is_neither_reset_nor_erased)
{
	char disk[32];
	int fd;

	NEED_MCTP();
	ASSERT_TRUE(path_plug(true, "node", "namespace=1"));
	snprintf(disk, sizeof(disk), "/dev/%sn1", node_sim->ctrl[0]);
	ASSERT_TRUE(sim_eventually((fd = open(disk, O_RDONLY | O_EXCL)) >= 0));
	for (int in_band = 0; in_band < 2; in_band++) {
		struct run run = tool_run("%s conformance %s " ALLOW_ALL, path_tool(in_band),
					  path_device(in_band));

		EXPECT_STATUS(1, run);
		EXPECT_HAS(run.err, "nothing was checked");
	}
	EXPECT_EQ(0, counter("resets"));
	close(fd);
}

TEST_F(path, run_goes_on_after_a_hang)
{
	struct run run;

	PLUG("");
	ASK("fault 0 hang opcode=1");
	run = ON_PATH("conformance", "--timeout 2000 --only health");
	EXPECT_STATUS(1, run);
	EXPECT_HAS(run.out, "FAIL  health.subsystem ");
	EXPECT_HAS(run.out, "Found     none\n");
	EXPECT_HAS(run.out, " passed, 1 failed, ");
	EXPECT_EQ(variant->in_band, counter("hung"));
}

TEST(run_ends_when_the_device_has_died)
{
	struct run run;

	NEED_MCTP();
	ASSERT_TRUE(path_plug(false, "node", ""));
	ASK("fault 0 hang opcode=1");
	if (!fork()) {
		sim_eventually(counter("hung"));
		_exit(!sim_ask(node_sim, "set 0 lose-requests=100"));
	}
	run = tool_run("nvmemi-oob conformance " ENDPOINT " --timeout 2000 --only health,vpd");
	EXPECT_STATUS(3, run);
	EXPECT_HAS(run.out, "skip  vpd.read                    the device has stopped answering\n");
	EXPECT_FAILURE(3, "no answer", tool_run("nvmemi-oob conformance " ENDPOINT " -t 300"));
	wait(NULL);
}

TEST(rule_that_may_have_changed_only_warns_from_revision_2)
{
	struct run run;

	ASSERT_TRUE(path_plug(true, "node", "revision=2.0 break=health.reserved"));
	run = tool_run("nvmemi-inband conformance %s --only health.reserved", path_device(true));
	EXPECT_STATUS(0, run);
	EXPECT_HAS(run.out, "WARN  health.reserved ");
}

TEST(old_endpoint_keeps_its_logs_unread_by_default)
{
	NEED_MCTP();
	ASSERT_TRUE(path_plug(false, "node", "revision=1.1"));
	EXPECT_HAS(tool_run("nvmemi-oob conformance " ENDPOINT " --only admin.error-log").out,
		   "may clear the host's event");
}

TEST(dead_second_slot_fails)
{
	NEED_MCTP();
	ASSERT_TRUE(path_plug(false, "node", "slots=1"));
	EXPECT_HAS(tool_run("nvmemi-oob conformance " ENDPOINT " --only message.slot-1").out,
		   "FAIL  message.slot-1 ");
}

TEST(user_without_privilege_is_told_so)
{
	ASSERT_TRUE(path_plug(true, "node", ""));
	EXPECT_FAILURE(4, "sudo",
		       tool_as_nobody("nvmemi-inband conformance %s", path_device(true)));
}

int main(int argc, char **argv)
{
	endpoint_start_if_possible("");
	return test_harness_run(argc, argv);
}
