// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Whole runs on whichever bus the guest has.
 */
#include "../lib/paths.h"

TEST_F_TIMEOUT(path, drive_passes_and_a_default_run_changes_nothing, 300)
{
	char before[32];
	struct run run;

	PLUG("revision=2.2 namespace=1");

	/* The host's own first commands change the drive. */
	if (variant->in_band)
		ASSERT_TRUE(sim_eventually(
			!tool_run("head -c 512 /dev/%sn1", node_sim->ctrl[0]).status));
	snprintf(before, sizeof(before), "%s", sim_ask(node_sim, "get 0 state"));
	run = ON_PATH("conformance", "--json");
	EXPECT_STATUS(0, run);
	EXPECT_JSON("0", run, "/summary/warning");
	EXPECT_LE(variant->in_band ? 50 : 100, atoi(tool_json(&run, "/summary/pass")));
	EXPECT_STREQ(before, sim_ask(node_sim, "get 0 state"));

	run = ON_PATH("conformance", ALLOW_ALL " --only reset,vpd.write,buffer,config");
	EXPECT_STATUS(0, run);
	EXPECT_HAS(run.out, "pass  reset.status ");
	EXPECT_HAS(run.out, " 0 failed, 0 warnings");
	EXPECT_EQ(1, counter("resets"));
	EXPECT_EQ(98, counter("vpd-cycles"));
}

int main(int argc, char **argv)
{
	endpoint_start_if_possible("");
	return test_harness_run(argc, argv);
}
