// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The delivery of Asynchronous Event Messages, with everything that can happen to one.
 */
#include "../lib/armed.h"

#define SUBSCRIBERS 4

TEST_F(armed, old_subscriber_gets_each_change_once)
{
	int old = events_subscribe(ENDPOINT_NODE);

	EXPECT_TRUE(events_next(old).kinds & NVME_MI_EVENT_INITIAL);
	for (int spare = 90; spare > 87; spare--) {
		ASK("set 0 spare=%d", spare);
		EXPECT_EQ(NVMEMI_CHANGE_SPARE, events_next(old).changes);
	}
	ASK("set 0 temperature=61");
	EXPECT_EQ(61, events_next(old).health[2]);
	EXPECT_TRUE(stays_quiet(old));
	EXPECT_EQ(1, counter("event-syncs"));
}

TEST_F(armed, occurrence_has_its_id_scope_and_data)
{
	struct nvme_mi_occurrence seen;

	ASK("event 0 0xc0 object=7 data=0102 vendor=aabbcc");
	seen = next_occurrence(self->fd);
	EXPECT_EQ(0xc0, seen.id);
	EXPECT_EQ(NVMEMI_SCOPE_SUBSYSTEM, seen.scope);
	EXPECT_EQ(7, seen.object);
	EXPECT_EQ(2, seen.info_len);
	EXPECT_EQ(3, seen.vendor_len);
	EXPECT_STREQ("0102aabbcc00", node_hex(seen.data, 6));
	EXPECT_TRUE(stays_quiet(self->fd));
}

TEST_F(armed, watch_shows_occurrences)
{
	for (int json = 0; json < 2; json++) {
		FILE *out = popen(json ? "nvmemi-oob watch " ENDPOINT " -n 2 --json" :
					 "nvmemi-oob watch " ENDPOINT " -n 2",
				  "r");
		char line[2048];

		ASSERT_NE(NULL, fgets(line, sizeof(line), out));
		ASK("event 0 0xc0 vendor=beef");
		ASSERT_NE(NULL, fgets(line, sizeof(line), out));
		EXPECT_HAS(line, json ? "\"vendor_data\":\"beef\"" :
					"vendor event (C0h), subsystem 0, vendor data beef");
		ASK("set 0 temperature=%d", 48 + json);
		line[fread(line, 1, sizeof(line) - 1, out)] = 0;
		EXPECT_HAS(line,
			   json ? "\"data\":\"31\"" : "temperature (06h), subsystem 0, data 30");
		EXPECT_HAS(line, json ? "\"composite_temperature_celsius\":49" : "48 °C");
		EXPECT_EQ(0, pclose(out));
	}
	EXPECT_HAS(tool_run("nvmemi-oob doctor " ENDPOINT).out, "by event messages");
}

TEST_F(armed, idle_drive_is_left_alone)
{
	long before;

	ASSERT_EQ(0, set_intervals("100", "180000"));

	/* After a late answer in the set-up, the monitor checks the endpoint once. Wait for that. */
	ASSERT_TRUE(settles());
	before = counter("messages");
	EXPECT_TRUE(stays_quiet(self->fd));
	EXPECT_EQ(before, counter("messages"));
}

TEST_F(armed, lost_or_repeated_message_is_delivered_once)
{
	/* The first Configuration Set after a message clears a status bit. The second is the Ack. */
	static const struct {
		const char *fault, *counter;
		long least;
	} losses[] = {
		{ "drop-event count=2", "event-messages", 3 },
		{ "drop-request type=mi opcode=3 after=1", "event-messages", 2 },
		{ "drop-response type=mi opcode=3 after=1", "replays", 1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(losses); i++) {
		long before = counter(losses[i].counter);

		ASK("fault 0 %s", losses[i].fault);
		ASK("set 0 spare=%zu", 80 - i);
		EXPECT_EQ(NVMEMI_CHANGE_SPARE, events_next(self->fd).changes);
		EXPECT_EQ(80 - i, next_occurrence(self->fd).data[0]);
		ASSERT_TRUE(settles());
		EXPECT_TRUE(stays_quiet(self->fd)) TH_LOG("after %s", losses[i].fault);
		EXPECT_LE(before + losses[i].least, counter(losses[i].counter));
	}
}

TEST_F(armed, overflow_leads_to_a_sync_and_a_poll)
{
	ASK("event 0 0xc0 count=1000");
	EXPECT_EQ(NVME_MI_OCCURRENCE_STATE, next_occurrence(self->fd).flags);
	ASSERT_TRUE(settles());
	EXPECT_STREQ("1", node_read(ENDPOINT_SYSFS "/event_resyncs"));
	ASK("set 0 spare=70");
	EXPECT_EQ(NVMEMI_CHANGE_SPARE, events_next(self->fd).changes);
}

TEST_F(armed, endpoint_is_armed_again_after_a_reset)
{
	ASSERT_EQ(0, set_intervals("200", "180000"));
	ASSERT_EQ(0, nvmemi_reset(self->device));
	EXPECT_TRUE(events_next(self->fd).changes & NVMEMI_CHANGE_SUBSYSTEM_RESET);
	EXPECT_TRUE(sim_eventually(counter("event-syncs") > 1));
	EXPECT_TRUE(settles());
}

TEST_F(armed, slow_poll_finds_what_could_not_be_delivered)
{
	ASK("fault 0 drop-event count=8");
	ASK("set 0 warnings=4");
	ASSERT_TRUE(sim_eventually(sim_events_are("failed")));

	ASSERT_EQ(0, set_intervals("200", "1000"));
	EXPECT_EQ(NVMEMI_WARN_RELIABILITY, events_next(self->fd).warnings);
	EXPECT_TRUE(sim_eventually(sim_events_are("armed")));
	ASK("set 0 spare=60");
	EXPECT_TRUE(mode_becomes("messages"));
}

/* The drive has no warning by the time that the poll reaches it. */
TEST_F(armed, warning_that_has_ended_is_still_seen)
{
	ASK("fault 0 hang type=mi opcode=1");
	ASK("set 0 warnings=2");
	ASSERT_TRUE(sim_eventually(counter("hung") == 1));
	ASK("set 0 warnings=0");
	ASK("release 0");
	EXPECT_EQ(NVMEMI_WARN_TEMPERATURE, events_next(self->fd).warnings);
}

TEST_F(armed, last_subscriber_disarms_the_endpoint)
{
	int second = events_subscribe(ENDPOINT_NODE);

	close(self->fd);
	ASSERT_TRUE(settles());
	EXPECT_EQ(17, counter("events-enabled"));
	close(second);
	EXPECT_TRUE(sim_eventually(!counter("events-enabled")));
	EXPECT_TRUE(mode_becomes("idle"));
}

TEST_F(armed, detach_disarms_the_endpoint)
{
	EXPECT_EQ(0, nvmemi_detach(ENDPOINT));
	EXPECT_EQ(NVME_MI_EVENT_REMOVED, events_next(self->fd).kinds);
	EXPECT_EQ(0, counter("events-enabled"));
	EXPECT_TRUE(sim_eventually(free_tags() == 8));
}

/* A subscriber that reads nothing keeps only the newest, and can tell from their numbers. */
TEST_F(armed, queue_of_occurrences_is_bounded)
{
	struct nvme_mi_occurrence seen = {};
	uint64_t first;
	int kept = 1;

	for (int round = 1; round <= 12; round++) {
		ASK("event 0 0xc0 count=15 vendor=%0400d", round);
		ASSERT_TRUE(sim_eventually(counter("event-acks") >= round));
	}
	first = next_occurrence(self->fd).sequence;
	for (; !stays_quiet(self->fd); kept++)
		seen = next_occurrence(self->fd);
	EXPECT_GT(90, kept);
	EXPECT_EQ(first + kept - 1, seen.sequence);
	EXPECT_EQ(0x12, seen.data[199]);
}

/* Reads until the subscriber has the state in @health. Returns the warnings that it has seen. */
static int read_until(int fd, uint64_t *sequence, const uint8_t health[NODE_HEALTH_SIZE])
{
	struct nvme_mi_event event;
	int warnings = 0;

	do {
		event = events_next(fd);
		if (!event.kinds || event.sequence <= *sequence)
			return -1;
		*sequence = event.sequence;
		warnings |= event.warnings;
	} while (memcmp(event.health + 1, health + 1, 3) != 0);
	return warnings;
}

/*
 * An endpoint reports only the latest value of each event, so a warning lasts here until it has
 * been seen. The other changes follow one another as fast as they can.
 */
TEST_F_TIMEOUT(armed, every_warning_is_seen_despite_losses, 3600)
{
	int changes = sim_allowed("NVMEMI_TEST_LONG") ? 1000 : 100, fds[SUBSCRIBERS];
	uint8_t health[NODE_HEALTH_SIZE] = {};
	uint64_t sequences[SUBSCRIBERS] = {};

	for (int i = 0; i < SUBSCRIBERS; i++) {
		fds[i] = events_subscribe(ENDPOINT_NODE);
		sequences[i] = events_next(fds[i]).sequence;
	}
	/* An endpoint gives up after eight tries, which the slow poll is there for. */
	ASSERT_EQ(0, set_intervals("1000", "10000"));
	ASK("set 0 lose-events=9 seed=%s", getenv("NVMEMI_TEST_SEED") ?: "1");

	for (int round = 0; round < changes / 4; round++) {
		int warning = 1 << round % 5;

		health[1] = ~warning;
		health[2] = 20 + round % 50;
		health[3] = round % 100;
		ASK("set 0 warnings=0");
		ASK("set 0 temperature=%d", health[2]);
		ASK("set 0 warnings=%d", warning);
		ASK("set 0 used=%d", health[3]);
		for (int i = 0; i < SUBSCRIBERS; i++) {
			int seen = read_until(fds[i], &sequences[i], health);

			ASSERT_TRUE(seen > 0 && seen & warning) TH_LOG("in round %d", round);
		}
	}
	EXPECT_TRUE(mode_is("messages"));
	printf("# figure: %d changes took %ld event messages, %ld Acks and %ld Syncs\n", changes,
	       counter("event-messages"), counter("event-acks"), counter("event-syncs"));
}

int main(int argc, char **argv)
{
	endpoint_start("--mctp");
	return test_harness_run(argc, argv);
}
