// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A BMC's bus at 100 kHz: 24 drives behind muxes, and a sensor that others want to read.
 */
#include <stdio.h>

#include "../../selftests/lib/bus-users.h"
#include "../../selftests/lib/tool.h"
#include "compare.h"
#include "endpoint.h"

#define DRIVES	   24
#define PULLED	   5
#define FORMATTING 0
#define FLOODERS   8
#define LOG_SIZE   (1 << 20)

static struct nvmemi_device *device;

static int seconds(int full)
{
	return 1000 * (is_short() ? 1 : full);
}

static long counter(const char *key)
{
	return sim_number(node_sim, 0, key);
}

static double transfers_of_a_poll(void)
{
	long before = counter("bus-transfers");

	our_poll();
	return (double)(counter("bus-transfers") - before);
}

static double longest_wait(int ms)
{
	long long wait = bus_longest_wait(ms);

	REQUIRE(wait >= 0);
	return (double)wait;
}

static double wait_during_a_format(void)
{
	double wait;
	pid_t format;

	REQUIRE(sim_ask(node_sim, "set 0 format-ms=%d", seconds(30)));
	format = bus_spawn_format(device);
	wait = longest_wait(seconds(30) + 1000);
	REQUIRE(!node_reap(format));
	return wait;
}

/* Half of the callers poll, and the others read the longest response that there is. */
static double wait_during_a_flood(void)
{
	pid_t readers[FLOODERS];
	double wait;

	for (int i = 0; i < FLOODERS; i++)
		readers[i] = bus_spawn_reader(device, i % 2 ? 4096 : 0);
	wait = longest_wait(seconds(10));
	for (int i = 0; i < FLOODERS; i++)
		bus_stop(readers[i]);
	return wait;
}

static double wait_with(const char *trouble, const char *cure)
{
	double wait;

	REQUIRE(sim_ask(node_sim, "set 0 %s", trouble));
	wait = wait_during_a_flood();
	REQUIRE(sim_ask(node_sim, "set 0 %s", cure));
	return wait;
}

static double wait_beside_a_silent_drive(void)
{
	return wait_with("lose-requests=100", "lose-requests=0");
}

static double wait_beside_a_pulled_drive(void)
{
	return wait_with("present=0", "present=1");
}

/* The drive falls silent at eight points in the second half of the longest response. */
static double wait_beside_a_dying_drive(void)
{
	long long longest = 0;

	for (uint32_t len = 4096; len > (is_short() ? 4095 : 2048); len -= 256) {
		long long wait = -1;

		for (int i = 0; i < 5 && wait < 0; i++)
			wait = bus_wait_beside_dying_drive(device, len);
		REQUIRE(wait >= 0);
		longest = MAX(longest, wait);
	}
	return (double)longest;
}

/* The first sweep takes the periodic checks of identity, so that the one that counts has none. */
static double sweep(int expected)
{
	struct run run;
	int answers = 0;

	tool_run("nvmemi-oob health --all");
	run = tool_run("nvmemi-oob health --all --json");
	for (int i = 0; i < DRIVES; i++)
		answers += !strcmp("(absent)", tool_json(&run, "/devices/%d/error", i));
	REQUIRE(tool_json_length(&run, "/devices") == DRIVES && answers == expected);
	return (double)run.ms;
}

static double sweep_without_trouble(void)
{
	return sweep(DRIVES);
}

static double sweep_with_trouble(void)
{
	pid_t format;
	double ms;

	REQUIRE(sim_ask(node_sim, "set %d present=0", PULLED) &&
		sim_ask(node_sim, "fault %d hang type=admin opcode=0x80", FORMATTING));
	format = bus_spawn_format(device);
	REQUIRE(sim_eventually(counter("hung") == 1));
	ms = sweep(DRIVES - 1);
	REQUIRE(sim_ask(node_sim, "set %d present=1", PULLED) &&
		sim_ask(node_sim, "release %d", FORMATTING) && !node_reap(format));
	return ms;
}

static double bus_bytes_of_a_log_page(void)
{
	static uint8_t page[LOG_SIZE];
	size_t len = is_short() ? LOG_SIZE / 64 : LOG_SIZE;
	long before = counter("bus-bytes");

	REQUIRE(!nvmemi_get_log(device, &(struct nvmemi_log){ 0x07, 1 }, page, len));
	return (double)(counter("bus-bytes") - before) / (double)len;
}

int main(void)
{
	struct nvmemi_link link;

	i2c_start(DRIVES, "telemetry-kib=1024 mpr-time=300");
	for (int drive = 0; drive < DRIVES; drive++)
		REQUIRE(!nvmemi_attach(bus_endpoint(drive), 0));
	device = open_endpoint();

	compare("One health poll on I2C, beside libnvme-mi", "ms", our_poll, their_poll, 501, 1);
	measure("Its transfers on the bus", "transfers", transfers_of_a_poll, 21, 2);
	compare("health --all of 24 drives with one pulled and one formatting, beside none", "ms",
		sweep_with_trouble, sweep_without_trouble, 7, 2);
	measure("A sensor's longest wait during a 30 s Format NVM", "ms", wait_during_a_format, 1,
		500);
	measure("The same during a flood of reads", "ms", wait_during_a_flood, 1, 500);
	measure("The same if the drive is silent", "ms", wait_beside_a_silent_drive, 1, 500);
	measure("The same if it is pulled", "ms", wait_beside_a_pulled_drive, 1, 500);
	measure("The same if it dies during a response", "ms", wait_beside_a_dying_drive, 1, 500);

	REQUIRE(!nvmemi_link_set_unit(device, 250, &link));
	measure("Bytes on the bus for each byte of a 1 MiB log page, with a unit of 250", "bytes",
		bus_bytes_of_a_log_page, 1, 1.08);
	return 0;
}
