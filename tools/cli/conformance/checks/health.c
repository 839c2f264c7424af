// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The two health polls.
 */
#include <nvmemi/nvmemi.h>

#include "cli/conformance/harness/check.h"
#include "common/bytes.h"
#include "tables.h"

#define SUBSYSTEM_POLL MI(SUBSYSTEM_HEALTH, 0)

/* Figure 89 */
#define FIRST_RESERVED_TEMPERATURE 0x82
#define LAST_RESERVED_TEMPERATURE  0xc3
#define RESERVED_STATUS		   0xc008

/* The warnings that every revision has */
#define WARNINGS 0x1f

#define LOG_SMART      0x02
#define SMART_LOG_SIZE 512

static uint16_t composite_status(const struct trial *t)
{
	return get_le16(t->x.data + 4);
}

static size_t entry_count(const struct trial *t)
{
	return t->x.detail >> 16;
}

static const uint8_t *entry(const struct trial *t, size_t i)
{
	return t->x.data + i * NVMEMI_CONTROLLER_HEALTH_SIZE;
}

static void subsystem_size(struct trial *t)
{
	if (SUCCEEDS(t, SUBSYSTEM_POLL))
		trial_expect_equal(t, "the size of the data", t->x.data_len,
				   NVMEMI_SUBSYSTEM_HEALTH_SIZE);
}

static void temperature_code(struct trial *t)
{
	if (SUCCEEDS(t, SUBSYSTEM_POLL))
		trial_expect(t,
			     t->x.data[2] < FIRST_RESERVED_TEMPERATURE ||
				     t->x.data[2] > LAST_RESERVED_TEMPERATURE,
			     "a temperature outside the reserved codes 82h to C3h", "%02Xh",
			     t->x.data[2]);
}

static void subsystem_reserved(struct trial *t)
{
	uint32_t reserved = 0xffff0000 | RESERVED_STATUS;

	if (t->facts.revision && t->facts.revision < REVISION(2, 0))
		reserved |= NVMEMI_CHANGE_TELEMETRY;
	if (SUCCEEDS(t, SUBSYSTEM_POLL))
		trial_expect_equal(t, "the reserved bits of bytes 7:4",
				   get_le32(t->x.data + 4) & reserved, 0);
}

static void warnings_agree(struct trial *t)
{
	uint8_t all = 0;

	if (!SUCCEEDS(t, MI(CONTROLLER_HEALTH, POLL_EVERYTHING)))
		return;
	if (entry_count(t) == UINT8_MAX) {
		trial_skip(t, "the device has more controllers than one poll returns");
		return;
	}
	for (size_t i = 0; i < entry_count(t); i++)
		all |= entry(t, i)[8];
	if (SUCCEEDS(t, SUBSYSTEM_POLL))
		trial_expect_equal(t, "bits 4:0 of the SMART Warnings", t->x.data[1] & WARNINGS,
				   ~all & WARNINGS);
}

/* Returns the Composite Controller Status, or zero if the check cannot go on. */
static uint16_t raised_bits(struct trial *t)
{
	if (!SUCCEEDS(t, SUBSYSTEM_POLL))
		return 0;
	if (!composite_status(t))
		trial_skip(t, "no bit of the Composite Controller Status is set");
	return composite_status(t);
}

/* This is not tried again, as the first poll would have cleared what a second trial needs. */
static void poll_keeps_status(struct trial *t)
{
	uint16_t before = raised_bits(t);

	if (before && SUCCEEDS(t, SUBSYSTEM_POLL))
		trial_expect_equal(t, "the bits that the last poll showed",
				   composite_status(t) & before, before);
}

static void reports_controller(struct trial *t)
{
	if (SUCCEEDS(t, MI(CONTROLLER_HEALTH, POLL_EVERYTHING)))
		trial_expect(t, entry_count(t), "at least one entry", "none");
}

static void entry_size(struct trial *t)
{
	if (SUCCEEDS(t, MI(CONTROLLER_HEALTH, POLL_EVERYTHING)))
		trial_expect_equal(t, "the size of the data", t->x.data_len,
				   entry_count(t) * NVMEMI_CONTROLLER_HEALTH_SIZE);
}

static void spare_is_percentage(struct trial *t)
{
	if (!SUCCEEDS(t, MI(CONTROLLER_HEALTH, POLL_EVERYTHING)))
		return;
	for (size_t i = 0; i < entry_count(t); i++)
		trial_expect(t, entry(t, i)[7] <= 100, "an Available Spare of at most 100", "%u",
			     entry(t, i)[7]);
}

static void agrees_with_log(struct trial *t)
{
	uint16_t id = nvmemi_device_info(t->x.device)->controller_id;
	uint32_t logged;

	if (!ASK(t, LOG_PAGE(LOG_SMART, SMART_LOG_SIZE)))
		return;
	if (!exchange_succeeded(&t->x)) {
		trial_skip(t, "the device does not give its SMART log");
		return;
	}
	logged = t->x.data[5] << 16 | t->x.data[3] << 8 | (t->x.data[0] & WARNINGS);
	if (SUCCEEDS(t, MI(CONTROLLER_HEALTH, POLL_ALL | POLL_KINDS | id)))
		trial_expect_equal(t, "the life used, the spare and the warnings, a byte each",
				   entry(t, 0)[6] << 16 | entry(t, 0)[7] << 8 |
					   (entry(t, 0)[8] & WARNINGS),
				   logged);
}

static void at_most_one_entry(struct trial *t)
{
	if (SUCCEEDS(t, MI(CONTROLLER_HEALTH, POLL_ALL | POLL_KINDS)))
		trial_expect_equal(t, "the number of entries", entry_count(t), 1);
}

static void starts_at_id(struct trial *t)
{
	uint16_t last = t->facts.last_controller;

	if (SUCCEEDS(t, MI(CONTROLLER_HEALTH, POLL_EVERYTHING | last)))
		trial_expect_equal(t, "the ID of the first entry", get_le16(entry(t, 0)), last);
}

static void no_kinds(struct trial *t)
{
	if (SUCCEEDS(t, MI(CONTROLLER_HEALTH, POLL_EVERYTHING & ~POLL_KINDS & ~POLL_ALL, 0x1f)))
		trial_expect_equal(t, "the number of entries", entry_count(t), 0);
}

static void no_flags(struct trial *t)
{
	if (SUCCEEDS(t, MI(CONTROLLER_HEALTH, POLL_EVERYTHING & ~POLL_ALL)))
		trial_expect_equal(t, "the number of entries", entry_count(t), 0);
}

static void start_beyond_last(struct trial *t)
{
	(void)IS_REFUSED(t, NVMEMI_REQUEST_NMD0,
			 MI(CONTROLLER_HEALTH,
			    POLL_EVERYTHING | (uint16_t)(t->facts.last_controller + 1)));
}

/* Figure 73 has no gap at bit 3, where Figure 89 has one. */
static void change_clears_bit(struct trial *t)
{
	uint16_t before = raised_bits(t);
	uint16_t bit = before ? 1 << (31 - __builtin_clz(before)) : 0;

	if (!bit || !ASK(t, MI(CONFIG_SET, NVMEMI_CONFIG_HEALTH_CHANGE, bit < 8 ? bit : bit >> 1,
			       .changes = true)))
		return;
	if (t->facts.have & IN_BAND && t->x.status == NVMEMI_SC_INVALID_OPCODE)
		trial_skip(t, "the device has no Configuration Set in band");
	else if (trial_expect_status(t, NVMEMI_SC_SUCCESS) && SUCCEEDS(t, SUBSYSTEM_POLL))
		trial_expect_equal(t, "the bits that were set before", composite_status(t) & before,
				   before & ~bit);
}

static void poll_clears_status(struct trial *t)
{
	uint16_t before = raised_bits(t);

	if (before && SUCCEEDS(t, MI(SUBSYSTEM_HEALTH, 0, NVMEMI_POLL_CLEAR, .changes = true)) &&
	    SUCCEEDS(t, SUBSYSTEM_POLL))
		trial_expect_equal(t, "the bits that were set before", composite_status(t) & before,
				   0);
}

/* clang-format off */
const struct check health_checks[] = {
	{ "health.subsystem", SHALL, "Figures 58 and 59", "The subsystem's health can be polled",
	  DRIVE, .request = SUBSYSTEM_POLL },
	{ "health.size", SHALL, "Figure 89", "The subsystem's health has 8 bytes",
	  OUT_OF_BAND | POLLS, subsystem_size },
	{ "health.temperature", SHALL, "Figure 89", "The temperature is not a reserved code",
	  POLLS, temperature_code },
	{ "health.reserved", SHALL, "Figure 89", "The subsystem's health has no reserved bit set",
	  POLLS, subsystem_reserved, .may_have_changed = true },
	{ "health.warnings", SHALL, "Figure 89", "The warnings are those of all controllers, inverted",
	  DRIVE, warnings_agree, .may_race = true },
	{ "health.keep", SHALL, "Figure 88", "A poll without Clear Status clears nothing",
	  POLLS, poll_keeps_status },
	{ "health.controllers", SHALL, "Figures 58 and 59", "The controllers' health can be polled",
	  DRIVE, reports_controller },
	{ "health.entry-size", SHALL, "Figures 78 and 79", "A controller's health has 16 bytes",
	  OUT_OF_BAND | POLLS, entry_size },
	{ "health.spare", SHALL, "Figure 79", "The Available Spare is a percentage",
	  POLLS, spare_is_percentage },
	{ "health.smart-log", SHALL, "Figure 79", "A controller's health agrees with its SMART log",
	  DRIVE | LOGS, agrees_with_log, .may_race = true },
	{ "health.max-entries", SHALL, "Figure 76", "A poll obeys its Maximum Response Entries",
	  DRIVE, at_most_one_entry },
	{ "health.max-entries-range", SHALL, "Figure 76", "A poll for 256 entries is refused",
	  POLLS, .request = MI(CONTROLLER_HEALTH, POLL_EVERYTHING | 0xff0000),
	  REFUSED_AT(NVMEMI_REQUEST_NMD0 + 2) },
	{ "health.start", SHALL, "Figure 76", "A poll starts at the given controller",
	  DRIVE | CONTROLLERS, starts_at_id },
	{ "health.start-range", UNCERTAIN, "revision 2.0, Status Reporting Enhancements",
	  "A poll that starts after the last controller is refused",
	  ENHANCED_STATUS | CONTROLLERS | POLLS, start_beyond_last },
	{ "health.filter-kind", SHALL, "section 5.3.1", "A poll for no kind of controller returns none",
	  POLLS, no_kinds },
	{ "health.filter-flags", SHALL, "section 5.3.2", "A poll for no changed flag returns none",
	  POLLS, no_flags },
	{ "health.change", SHALL, "section 5.2.2", "Health Status Change clears the chosen bit alone",
	  DRIVE | CONFIGURATION, change_clears_bit,
	  .risk = CHANGES, .effect = "clears a status bit, which other agents then miss" },
	{ "health.clear", SHALL, "Figure 88", "Clear Status clears the composite status",
	  POLLS, poll_clears_status,
	  .risk = CHANGES, .effect = "clears the status bits, which other agents then miss" },
	{},
};
/* clang-format on */
