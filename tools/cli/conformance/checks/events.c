// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The configuration of Asynchronous Event Messages, which revision 2.0 has added.
 */
#include <nvmemi/nvmemi.h>

#include "cli/conformance/harness/check.h"
#include "common/bytes.h"
#include "tables.h"

#define LIST_HEADER	  5
#define ENTRY_SIZE	  3
#define ENTRY_ENABLED	  0x80
#define OCCURRENCE_HEADER 7
#define OVERFLOW	  0x800000

#define SUPPORTED_LIST MI(CONFIG_GET, NVMEMI_CONFIG_EVENTS)
#define OOB_EVENTS     (OUT_OF_BAND | EVENTS)

static bool gets_list(struct trial *t)
{
	if (!ASK(t, SUPPORTED_LIST))
		return false;
	if (t->x.status != NVMEMI_SC_INVALID_PARAMETER || t->facts.events_are_certain)
		return trial_expect_status(t, NVMEMI_SC_SUCCESS);
	trial_skip(t, "the events seem to be another port's");
	return false;
}

/* Returns whether the list is sound, and sets *@enabled if any event in it is. */
static bool reads_list(struct trial *t, bool *enabled)
{
	const uint8_t *list = t->x.data;
	size_t at, len;

	if (!gets_list(t))
		return false;
	len = get_le16(list + 2);
	at = list[4];
	if (!trial_expect(t, at >= LIST_HEADER && len <= t->x.data_len,
			  "a header of at least 5 bytes, and a length that the data covers",
			  "%zu and %zu", at, len))
		return false;
	for (int i = 0; i < list[0]; i++, at += list[at]) {
		if (!trial_expect(t, at + ENTRY_SIZE <= len && list[at] >= ENTRY_SIZE,
				  "as many entries of at least 3 bytes as the header counts",
				  "only %d", i))
			return false;
		*enabled |= list[at + 2] & ENTRY_ENABLED;
	}
	return trial_expect_equal(t, "the length of the list", len, at);
}

static void list_is_sound(struct trial *t)
{
	reads_list(t, &(bool){ false });
}

static void list_is_not_empty(struct trial *t)
{
	if (gets_list(t))
		trial_expect(t, t->x.data[0], "at least one event", "none");
}

static void ack_returns_occurrences(struct trial *t)
{
	static const uint8_t ack[] = { 0, 0, LIST_HEADER, 0, LIST_HEADER };
	bool enabled = false;
	uint32_t len;

	if (!reads_list(t, &enabled))
		return;
	if (enabled) {
		trial_skip(t, "events are enabled, and an Ack could take one from their receiver");
		return;
	}
	if (!SUCCEEDS(t, MI(CONFIG_SET, NVMEMI_CONFIG_EVENTS, .data = ack, .data_len = sizeof(ack),
			    .changes = true)))
		return;
	len = get_le32(t->x.data + 1) >> 8;
	trial_expect(t,
		     t->x.data[5] >= OCCURRENCE_HEADER &&
			     (len & OVERFLOW || (len >= t->x.data[5] && len <= t->x.data_len)),
		     "an occurrence list whose lengths agree",
		     "a header of %u bytes, and %u in all", t->x.data[5], len);
}

/* clang-format off */
const struct check event_checks[] = {
	{ "events.list", SHALL, "revision 2.2, Figures 82 and 83",
	  "The lengths and the count of the supported events agree",
	  OOB_EVENTS, list_is_sound },
	{ "events.not-empty", UNCERTAIN, "revision 2.2, Figure 82", "At least one event is supported",
	  OOB_EVENTS, list_is_not_empty },
	{ "events.ack", UNCERTAIN, "revision 2.2, Figure 61", "An Ack returns an occurrence list",
	  OOB_EVENTS, ack_returns_occurrences,
	  .risk = CHANGES, .effect = "sends an Ack, unless an event is enabled" },
	{},
};
/* clang-format on */
