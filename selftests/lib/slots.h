/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A fixture that runs each test on the slots of a new enclosure in /sys/class/enclosure, in band
 * and out of band. The program's main() calls slots_start().
 */
#ifndef SELFTESTS_SLOTS_H
#define SELFTESTS_SLOTS_H

#include "endpoint.h"

#define SLOTS_CLASS "/sys/class/enclosure"

/* The name of the enclosure's node, and the name by which the tools know it */
static char slots_node[32], slots_device[32];

/* clang-format off */
FIXTURE(slots) {
	const char *tool;
};

FIXTURE_VARIANT(slots) {
	bool in_band;
};

FIXTURE_VARIANT_ADD(slots, in_band) { true };
FIXTURE_VARIANT_ADD(slots, out_of_band) { false };
/* clang-format on */

static inline const char *slot_read(const char *slot, const char *attribute)
{
	return node_read(SLOTS_CLASS "/%s/%s/%s", slots_node, slot, attribute);
}

static inline int slot_write(const char *slot, const char *attribute, const char *value)
{
	return node_write(value, SLOTS_CLASS "/%s/%s/%s", slots_node, slot, attribute);
}

static inline bool slot_exists(const char *slot)
{
	return *slot_read(slot, "slot");
}

static inline int slots_enable(bool enable)
{
	return node_write(enable ? "1" : "0", "/sys/class/nvme-mi/%s/enclosure_slots", slots_node);
}

static inline glob_t slots_glob(const char *attribute)
{
	char pattern[128];
	glob_t found = {};

	snprintf(pattern, sizeof(pattern), SLOTS_CLASS "/%s/*/%s", slots_node, attribute);
	glob(pattern, 0, NULL, &found);
	return found;
}

static inline const char *slots_lit(void)
{
	return sim_ask(node_sim, "get 0 ses-lit");
}

static inline void slots_unplug(void)
{
	nvmemi_detach(ENDPOINT);
	sim_ask(node_sim, "fault 0 clear");
	sim_ask(node_sim, "release 0");
	for (int drive = 0; drive < node_sim->drives; drive++)
		sim_disconnect(node_sim, drive);
}

/* Gives drive 0 a node on one path. Its slots appear later. */
static inline bool slots_connect(bool in_band)
{
	if (in_band ? sim_connect(node_sim, 0) : nvmemi_attach(ENDPOINT, 0))
		return false;
	strcpy(slots_node, (in_band ? node_sim->node[0] : ENDPOINT_NODE) + strlen("/dev/"));
	strcpy(slots_device, in_band ? node_sim->ctrl[0] : ENDPOINT);
	return true;
}

/* Makes drive 0 a new one with @settings, and connects it. */
static inline bool slots_plug(bool in_band, const char *settings)
{
	slots_unplug();
	return sim_ask(node_sim, "renew 0") &&
	       sim_eventually(sim_ask(node_sim, "set 0 serial=SHELF %s", settings)) &&
	       slots_connect(in_band);
}

#define PLUG_SLOTS(settings, last_slot)                              \
	do {                                                         \
		ASSERT_TRUE(slots_plug(variant->in_band, settings)); \
		ASSERT_TRUE(sim_eventually(slot_exists(last_slot))); \
	} while (0)

FIXTURE_SETUP(slots)
{
	if (!variant->in_band)
		NEED_MCTP();
	self->tool = variant->in_band ? "nvmemi-inband" : "nvmemi-oob";
}

FIXTURE_TEARDOWN(slots)
{
	slots_unplug();
}

/* The commands that the enclosure has received, without checks of its identity */
static inline long slots_commands(bool in_band)
{
	return in_band ? counter("commands") : commands_received();
}

static inline void slots_start(int drives)
{
	if (!node_exists(SLOTS_PARAMETER))
		node_skip_program("nvme-mi is not loaded, or the kernel has no enclosure class");
	if (sim_missing())
		node_skip_program(sim_missing());
	if (kernel_has_mctp())
		endpoint_require();
	node_serve(drives, kernel_has_mctp() ? "--mctp" : "");
}

#endif /* SELFTESTS_SLOTS_H */
