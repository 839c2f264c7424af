// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The slots of enclosures that hang, that talk nonsense, or whose pages are those of real devices.
 */
#include "../lib/slots.h"
#include "../lib/stress.h"

/* The driver gives up on a command after 2.5 seconds, so whatever waited for one takes longer. */
#define PROMPT_MS 2000

/* A primary subenclosure with one type of element, before that type's header */
#define CONFIGURATION                                          \
	"010000300000000111000124"                             \
	"5000000000000001"                                     \
	"2020202020202020202020202020202020202020202020202020" \
	"2020"

static bool make_enclosure_hang(void)
{
	slots_unplug();
	return sim_ask(node_sim, "renew 0") &&
	       sim_eventually(sim_ask(node_sim, "set 0 profile=enclosure")) &&
	       sim_ask(node_sim, "fault 0 hang opcode=8");
}

TEST_F(slots, hung_enclosure_gets_its_node_at_once_and_its_slots_later)
{
	uint8_t health[NODE_HEALTH_SIZE];
	struct nvme_mi_cmd cmd = node_health_cmd(health);
	char path[64];

	ASSERT_TRUE(make_enclosure_hang());
	ASSERT_TRUE(slots_connect(variant->in_band));
	ASSERT_TRUE(sim_eventually(counter("hung") == 1));
	snprintf(path, sizeof(path), "/dev/%s", slots_node);
	cmd.timeout_ms = PROMPT_MS;
	EXPECT_EQ(0, node_run(open(path, O_RDONLY), &cmd));

	/* The driver's first command has timed out by then. */
	sleep(variant->in_band ? 4 : 5);
	EXPECT_FALSE(slot_exists("Slot 00"));
	EXPECT_EQ(1, counter("hung"));
	ASK("release 0");
	EXPECT_TRUE(sim_eventually(slot_exists("Slot 23")));
}

TEST_F(slots, hung_enclosure_delays_no_removal)
{
	long long start;
	pid_t reader;

	PLUG_SLOTS("profile=enclosure", "Slot 23");
	ASK("fault 0 hang opcode=8 count=0");
	reader = fork();
	if (!reader)
		_exit(strcmp("unknown", slot_read("Slot 00", "status")) != 0);
	ASSERT_TRUE(sim_eventually(counter("hung") == 1));

	start = sim_now_ms();
	EXPECT_EQ(0, variant->in_band ? node_control(NVME_MI_IOCTL_DETACH, slots_device, 0) :
					nvmemi_detach(ENDPOINT));
	EXPECT_GT(PROMPT_MS, sim_now_ms() - start);
	EXPECT_EQ(0, node_reap(reader));
	EXPECT_STREQ("", slot_read(".", "components"));
}

TEST_F(slots, hung_enclosure_delays_neither_loading_nor_unloading)
{
	struct run run, plain;

	if (!sim_allowed("NVMEMI_TEST_DISRUPTIVE") || !node_exists("/sys/module/nvme_mi/refcnt"))
		SKIP(return, "this unloads the module: set NVMEMI_TEST_DISRUPTIVE=1");
	slots_unplug();
	EXPECT_STATUS(0, tool_run("rmmod nvme-mi"));
	plain = tool_run("modprobe nvme-mi");

	ASSERT_TRUE(make_enclosure_hang());
	ASSERT_TRUE(slots_connect(variant->in_band));
	ASSERT_TRUE(sim_eventually(counter("hung") == 1));

	/* In band, a request that the controller still has keeps the module in use. */
	run = tool_run("rmmod nvme-mi");
	EXPECT_GT(plain.ms + PROMPT_MS, run.ms);
	if (variant->in_band) {
		EXPECT_HAS(run.err, "in use");
		ASK("release 0");
		ASSERT_TRUE(sim_eventually(!tool_run("rmmod nvme-mi").status));
		ASK("fault 0 hang opcode=8");
	} else {
		EXPECT_STATUS(0, run);
	}
	run = tool_run("modprobe nvme-mi");
	EXPECT_STATUS(0, run);
	EXPECT_GT(plain.ms + PROMPT_MS, run.ms);
}

TEST_F(slots, silent_enclosure_is_asked_once_for_all_slots)
{
	long long start;
	glob_t files;

	PLUG_SLOTS("profile=enclosure", "Slot 23");
	ASK("fault 0 hang opcode=8 count=0");
	files = slots_glob("status");
	start = sim_now_ms();
	for (size_t i = 0; i < files.gl_pathc; i++)
		EXPECT_STREQ("unknown", node_read("%s", files.gl_pathv[i]));
	EXPECT_STREQ("", slot_read("Slot 00", "power_status"));
	EXPECT_GT(8000, sim_now_ms() - start);
	EXPECT_EQ(1, counter("hung"));
}

TEST_F(slots, names_stay_text_and_stay_apart)
{
	static const char *const names[] = {
		"a!b_-_", "a!b_-_-1", "id-2", "_.", "4", "4-5", "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx"
	};
	char settings[1024], *next = settings;

	next += sprintf(next,
			"ses-pages=" CONFIGURATION "01070000"
			"0200002400000001%064d"
			"0700008100000001"
			"00000000"
			"00000006612f621b2d24"
			"00000006612f620a2dff"
			"000000026964"
			"000000022e2e"
			"00000000"
			"0000000134"
			"0000004c",
			0);
	for (int i = 0; i < 76; i++)
		next += sprintf(next, "78");
	PLUG_SLOTS(settings, names[6]);
	for (size_t i = 0; i < ARRAY_SIZE(names); i++) {
		EXPECT_STREQ("device", slot_read(names[i], "type")) TH_LOG("%s", names[i]);
	}
	EXPECT_EQ(ARRAY_SIZE(names), slots_glob("locate").gl_pathc);
}

TEST_F(slots, simple_enclosure_has_none)
{
	long commands;

	ASSERT_TRUE(slots_plug(variant->in_band, "profile=enclosure ses-short=1"));
	usleep(500000);
	commands = slots_commands(variant->in_band);
	usleep(1500000);
	EXPECT_STREQ("", slot_read(".", "components"));
	EXPECT_EQ(commands, slots_commands(variant->in_band));
}

/* What sg_ses says of the slot with that number, in the class's words */
static const char *status_by_sg_ses(const char *number)
{
	static const char *const names[] = { "unsupported",   "OK",
					     "critical",      "non-critical",
					     "unrecoverable", "not installed",
					     "unknown",	      "unavailable" };
	struct run run = tool_run("sg_ses --dev-slot-num=%s --get=0:3:4 /dev/%s", number,
				  node_sim->ctrl[0]);

	return run.status ? run.err : names[atoi(run.out) & 7];
}

TEST_F(slots, real_enclosures_have_their_slots)
{
	static const char *const files[] = { "ses/areca-8028.hex", "ses/lsi-absent-supplies.hex" };

	NEED_CORPUS();
	for (size_t i = 0; i < ARRAY_SIZE(files); i++) {
		const char *path = realpath(tool_corpus(files[i]), NULL);
		struct run run = tool_run("%s enclosure show --json --file %s", self->tool, path);
		int count = tool_json_length(&run, "/slots");
		char settings[PATH_MAX];
		glob_t found;

		snprintf(settings, sizeof(settings), "ses-file=%s", path);
		ASSERT_TRUE(slots_plug(variant->in_band, settings));
		ASSERT_LT(0, count);
		ASSERT_TRUE(
			sim_eventually((found = slots_glob("status")).gl_pathc == (size_t)count));
		for (int slot = 0; slot < count; slot++)
			EXPECT_STRNE("unknown", node_read("%s", found.gl_pathv[slot]));
		if (i || !variant->in_band || !tool_exists("sg_ses"))
			continue;
		for (int slot = 0; slot < count; slot += 6) {
			const char *name = tool_json(&run, "/slots/%d/name", slot);
			const char *expected = status_by_sg_ses(strdup(slot_read(name, "slot")));

			EXPECT_STREQ(expected, slot_read(name, "status"));
		}
	}
}

TEST_F_TIMEOUT(slots, nonsense_does_no_harm, STRESS_SECONDS)
{
	size_t rounds = stress_size(30, 500), listed = 0;

	PLUG_SLOTS("profile=enclosure", "Slot 23");
	ASK("set 0 nonsense=30 seed=%u", stress_seed(0));
	for (size_t round = 0; round < rounds; round++) {
		glob_t files;

		/* Out of band, the nonsense may pass for another drive, which removes the node. */
		if (slots_enable(true)) {
			ASK("set 0 nonsense=0");
			ASSERT_TRUE(slots_connect(variant->in_band));
			ASK("set 0 nonsense=30");
		}
		usleep(150000);
		files = slots_glob("locate");
		listed += !!files.gl_pathc;
		for (size_t i = 0; i < files.gl_pathc; i++)
			node_read("%s", files.gl_pathv[i]);
		if (files.gl_pathc && round % 4 == 0)
			node_write("0", "%s", files.gl_pathv[stress_below(files.gl_pathc)]);
		globfree(&files);
	}
	printf("# figure: %zu rounds, %zu with slots\n", rounds, listed);
	EXPECT_LT(0, listed);
	PLUG_SLOTS("profile=enclosure", "Slot 23");
	EXPECT_STREQ("OK", slot_read("Slot 00", "status"));
}

int main(int argc, char **argv)
{
	slots_start(1);
	return test_harness_run(argc, argv);
}
