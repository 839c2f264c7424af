// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The simulator passes every check, and fails each when it is told to break that rule.
 */
#include <json-c/json.h>

#include "../lib/paths.h"

#define MAX_CHECKS 256

FIXTURE(rules){};

FIXTURE_SETUP(rules)
{
}

FIXTURE_TEARDOWN(rules)
{
}

static const char *text_of(struct json_object *object, const char *key)
{
	return json_object_get_string(json_object_object_get(object, key));
}

static struct json_object *checks_of(struct run run)
{
	return json_object_object_get(json_tokener_parse(run.out), "checks") ?:
		       json_object_new_array();
}

/* Raises several status bits on both paths, so that the checks have some to clear. */
static bool raise_status(void)
{
	static int round;

	round++;
	return sim_ask(node_sim, "set 0 temperature=%d used=%d", 31 + round % 2, 6 + round % 2);
}

/* Returns whether all passed that ran, and marks those in @passed. */
static bool passes_all(bool in_band, const char *options, bool *passed)
{
	struct run run = tool_run("%s conformance %s --json %s", path_tool(in_band),
				  path_device(in_band), options);
	struct json_object *checks = checks_of(run);
	bool ok = !run.status;

	for (size_t i = 0; i < json_object_array_length(checks) && i < MAX_CHECKS; i++) {
		struct json_object *check = json_object_array_get_idx(checks, i);

		passed[i] |= !strcmp(text_of(check, "result"), "pass");
		if (!text_of(check, "expected"))
			continue;
		printf("# %s\n", json_object_to_json_string(check));
		ok = false;
	}
	if (!ok)
		printf("# status %d: %s\n", run.status, run.err);
	return ok;
}

TEST_F_TIMEOUT(rules, every_profile_and_revision_passes_and_is_left_as_it_was, 1200)
{
	static const char *const profiles[] = { "plain", "dual-port controllers=5", "minimal",
						"enclosure", "large-enclosure" };
	static const char *const revisions[] = { "1.0", "1.1", "1.2", "2.0", "2.1", "2.2" };
	struct json_object *checks = checks_of(tool_run("nvmemi-oob conformance --list --json"));
	bool passed[MAX_CHECKS] = {};

	NEED_MCTP();
	for (size_t i = 0; i < ARRAY_SIZE(profiles) * ARRAY_SIZE(revisions) * 2; i++) {
		const char *revision = revisions[i / 2 % ARRAY_SIZE(revisions)];
		const char *profile = profiles[i / 2 / ARRAY_SIZE(revisions)];
		bool in_band = i % 2;
		char settings[96], before[32];

		/* A controller on NVMe/TCP takes ten seconds to come back from a reset. */
		const char *options = in_band && i != 5 ?
					      "--allow-changes --allow-vpd-write --force" :
					      ALLOW_ALL;

		snprintf(settings, sizeof(settings), "profile=%s revision=%s", profile, revision);
		ASSERT_TRUE(path_plug(in_band, "node", settings) && raise_status());
		snprintf(before, sizeof(before), "%s", sim_ask(node_sim, "get 0 state"));
		if (!strcmp(revision, "1.2") || !strcmp(revision, "2.2")) {
			EXPECT_TRUE(passes_all(in_band, "", passed));
			EXPECT_STREQ(before, sim_ask(node_sim, "get 0 state"));
		}
		EXPECT_TRUE(passes_all(in_band, options, passed))
		TH_LOG("%s, %s", settings, path_tool(in_band));
	}

	ASSERT_LE(80, json_object_array_length(checks));
	for (size_t i = 0; i < json_object_array_length(checks); i++) {
		EXPECT_TRUE(passed[i])
		TH_LOG("%s never ran", text_of(json_object_array_get_idx(checks, i), "id"));
	}
	printf("# figure: %zu checks\n", json_object_array_length(checks));
}

static bool starts_with(const char *id, const char *start)
{
	return !strncmp(id, start, strlen(start));
}

static const char *settings_for(const char *id)
{
	if (!strcmp(id, "buffer.enclosure") ||
	    (starts_with(id, "ses.") && !strstr(id, "prohibited")))
		return "profile=enclosure";
	if (starts_with(id, "events.") || !strcmp(id, "health.start-range") ||
	    !strcmp(id, "reset.flags"))
		return "revision=2.2";
	return "revision=1.2";
}

/* Returns the result of the check alone, on a drive that breaks its rule. */
static const char *result_when_broken(bool in_band, const char *id, int *status)
{
	static const char *plugged;
	struct run run;

	if (plugged != settings_for(id) && !path_plug(in_band, "node", settings_for(id)))
		return "not plugged";
	plugged = settings_for(id);

	/* These leave the drive changed, or with its status bits cleared for good. */
	if (starts_with(id, "reset.") || !strcmp(id, "vpd.write") || !strcmp(id, "health.keep"))
		plugged = NULL;
	if (!raise_status() || !sim_ask(node_sim, "set 0 break=%s", id))
		return "no such breach";

	run = tool_run("%s conformance %s --json --only %s " ALLOW_ALL, path_tool(in_band),
		       path_device(in_band), id);
	*status = run.status;
	if (!strcmp(tool_json(&run, "/checks/0/result"), "skipped"))
		printf("# %s: %s\n", id, tool_json(&run, "/checks/0/reason"));
	return tool_json(&run, "/checks/0/result");
}

static void expect_noticed(struct __test_metadata *_metadata, bool in_band,
			   struct json_object *check)
{
	bool firm = !strcmp(text_of(check, "level"), "shall") &&
		    !strcmp(text_of(check, "uncertain"), "false");
	const char *id = text_of(check, "id");
	int status = -1;

	EXPECT_STREQ(firm ? "fail" : "warning", result_when_broken(in_band, id, &status))
	TH_LOG("%s", id);
	EXPECT_EQ(firm, status)
	TH_LOG("%s", id);
}

TEST_F_TIMEOUT(rules, each_check_notices_its_breach_out_of_band, 1200)
{
	struct json_object *checks = checks_of(tool_run("nvmemi-oob conformance --list --json"));

	NEED_MCTP();
	ASSERT_LE(80, json_object_array_length(checks));
	for (size_t i = 0; i < json_object_array_length(checks); i++) {
		struct json_object *check = json_object_array_get_idx(checks, i);

		if (!starts_with(text_of(check, "id"), "tunnel."))
			expect_noticed(_metadata, false, check);
	}
}

/* The rules of the tunnel, and one of each group that has the same code on both paths */
TEST_F_TIMEOUT(rules, checks_notice_their_breach_in_band, 600)
{
	struct json_object *checks = checks_of(tool_run(
		"nvmemi-inband conformance --list --json --only tunnel,error.opcode,structure.length,config.identifier,health.warnings,health.clear,vpd.checksum,vpd.write,ses.allocation,reset.type"));

	ASSERT_EQ(13, json_object_array_length(checks));
	for (size_t i = 0; i < json_object_array_length(checks); i++)
		expect_noticed(_metadata, true, json_object_array_get_idx(checks, i));
}

int main(int argc, char **argv)
{
	endpoint_start_if_possible("");
	return test_harness_run(argc, argv);
}
