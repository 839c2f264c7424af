// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A second simulator that answers from a capture of the first.
 */
#include "../lib/paths.h"

static struct sim copy;

static void stop_copy(void)
{
	nvmemi_detach("mctp:2,9");
	sim_stop(&copy);
}

/* Returns the name of the replayed device, or NULL. */
static const char *replay(bool in_band, const char *route, const char *file)
{
	char options[128];

	stop_copy();
	snprintf(options, sizeof(options), "--replay %s %s", file,
		 in_band ? "" : "--mctp --mctp-net 2");
	if (sim_serve(&copy, 1, options))
		return NULL;
	if (in_band)
		return sim_connect(&copy, 0) ? NULL : copy.ctrl[0];
	return *route == 'n' && nvmemi_attach("mctp:2,9", 0) ? NULL : "mctp:2,9";
}

#define ON_COPY(command, fmt, ...)                                                         \
	tool_run("%s " command " %s --route %s " fmt, path_tool(variant->in_band), device, \
		 variant->route, ##__VA_ARGS__)

/* All but the name of the device, which comes first */
static const char *report_of(struct run run)
{
	return strstr(run.out, "\"route\"") ?: "no report";
}

TEST_F_TIMEOUT(path, replayed_conformance_run_gives_the_same_report, 600)
{
	static const struct {
		const char *settings;
		const char *options;
		int status;
	} runs[] = {
		{ "serial=REAL1 model=Real first-controller=65 revision=2.2 break=health.spare",
		  "--allow-changes --allow-vpd-write --force", 1 },
		{ "profile=enclosure short-errors=1 unpadded=1", "--anonymize", 0 },
		{ "break=message.mic", "--only message,primitive", 1 },
		{ "break=primitive.tag", "--only primitive", 1 },
		{ "break=message.time", "--only message", 1 },
		{ "break=message.wrong-mic", "--only message,reset " ALLOW_ALL, 1 },
	};

	for (size_t i = 0; i < (variant->in_band ? 2 : ARRAY_SIZE(runs)); i++) {
		struct run first, second;
		const char *device;

		PLUG(runs[i].settings);
		first = ON_PATH("conformance", "--json %s --capture %s", runs[i].options,
				self->file);
		EXPECT_STATUS(runs[i].status, first);
		ASSERT_NE(NULL, device = replay(variant->in_band, variant->route, self->file));
		second = ON_COPY("conformance", "--json %s --capture %s", runs[i].options,
				 self->file);
		EXPECT_EQ(first.status, second.status);
		EXPECT_EQ(0, strcmp(report_of(first), report_of(second)))
		TH_LOG("%s: %s, and then %s", runs[i].settings, tool_json(&first, "/summary"),
		       tool_json(&second, "/summary"));
	}
	stop_copy();
}

TEST_F(path, request_that_was_not_recorded_is_reported)
{
	const char *device;

	PLUG("temperature=71");
	EXPECT_STATUS(0, ON_PATH("raw", "--opcode 1 --capture %s", self->file));
	ASSERT_NE(NULL, device = replay(variant->in_band, variant->route, self->file));
	for (int i = 0; i < 2; i++)
		EXPECT_HAS(ON_COPY("raw", "--opcode 1").out, "38 ff 47 05");
	EXPECT_EQ(0, sim_number(&copy, 0, "unrecorded"));

	EXPECT_FAILURE(1, "the device is a replay, and its capture has no answer to this request",
		       ON_COPY("raw", "--opcode 5 --nmd1 8"));
	EXPECT_EQ(1, sim_number(&copy, 0, "unrecorded"));
	EXPECT_HAS(sim_ask(&copy, "get 0 last-unrecorded"), "050000000000000008000000");
	EXPECT_HAS(ON_COPY("metadata show", "").err, "the device is a replay");
	stop_copy();
}

TEST_F(path, hang_and_delay_are_replayed)
{
	const char *device;
	struct run run;

	PLUG("");
	ASK("fault 0 delay ms=700 opcode=1");
	EXPECT_STATUS(0, ON_PATH("raw", "--opcode 1 --capture %s", self->file));
	ASSERT_NE(NULL, device = replay(variant->in_band, variant->route, self->file));
	EXPECT_STATUS(0, run = ON_COPY("raw", "--opcode 1"));
	EXPECT_LE(700, run.ms);

	ASK("fault 0 hang opcode=1");
	EXPECT_STATUS(3, ON_PATH("raw", "--opcode 1 -t 2000 --capture %s", self->file));
	ASK("release 0");
	ASSERT_NE(NULL, device = replay(variant->in_band, variant->route, self->file));
	EXPECT_STATUS(3, ON_COPY("raw", "--opcode 1 -t 2000"));
	stop_copy();
}

TEST_F(path, anonymized_vpd_is_still_valid)
{
	const char *device;
	struct run run;

	PLUG("serial=S5GXNF0R912345");
	EXPECT_STATUS(0, ON_PATH("vpd check", "--capture %s --anonymize", self->file));
	ASSERT_NE(NULL, device = replay(variant->in_band, variant->route, self->file));
	EXPECT_STATUS(0, ON_COPY("vpd check", ""));
	run = ON_COPY("vpd show", "");
	EXPECT_HAS(run.out, "Simulated drive");
	EXPECT_LACKS(run.out, "912345");

	/* This VPD has an element of a vendor's, with the text "sim". */
	PLUG("vpd=carrier");
	EXPECT_STATUS(0, ON_PATH("vpd check", "--capture %s --anonymize", self->file));
	ASSERT_NE(NULL, device = replay(variant->in_band, variant->route, self->file));
	EXPECT_STATUS(0, ON_COPY("vpd check", ""));
	run = tool_run("cat %s", self->file);
	EXPECT_EQ(NULL, memmem(run.out, run.out_len, "\xfe\xffsim", 5));
	stop_copy();
}

int main(int argc, char **argv)
{
	endpoint_start_if_possible("");
	return test_harness_run(argc, argv);
}
