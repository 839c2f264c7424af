// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Control Primitives. The driver holds the slot for each, so that it meets no other command.
 */
#include <string.h>

#include <nvmemi/nvmemi.h>

#include "cli/conformance/harness/check.h"
#include "tables.h"

#define RESERVED_PRIMITIVE 0x70
#define RESPONSE_REPLAYED  0x0001
#define ABORT_STATUS	   0x0003
#define STATE_RESERVED	   0x0004
#define STATE_FLAGS	   0x7ff8
#define CLEAR_ERROR_FLAGS  1
#define HEADER_SIZE	   4

static uint16_t answer(const struct trial *t)
{
	return t->x.detail >> 8;
}

static void format(struct trial *t)
{
	if (SUCCEEDS(t, PRIMITIVE(GET_STATE, 0)) &&
	    trial_expect_equal(t, "the size without the MIC", t->x.response.len, RESPONSE_SIZE))
		trial_expect_equal(t, "byte 1", t->x.response.bytes[1], HEADER_RESPONSE);
}

static void same_tag(struct trial *t)
{
	if (SUCCEEDS(t, PRIMITIVE(GET_STATE, 0)))
		trial_expect_equal(t, "the Tag", t->x.detail & 0xff, t->x.tags);
}

static void idle(struct trial *t)
{
	if (SUCCEEDS(t, PRIMITIVE(GET_STATE, 0)))
		trial_expect_equal(t, "the servicing state and the Pause Flag",
				   answer(t) & (NVMEMI_STATE_SLOT | NVMEMI_STATE_PAUSED), 0);
}

static void reserved_state(struct trial *t)
{
	if (SUCCEEDS(t, PRIMITIVE(GET_STATE, 0)))
		trial_expect_equal(t, "the reserved bit", answer(t) & STATE_RESERVED, 0);
}

static void abort_idle(struct trial *t)
{
	if (SUCCEEDS(t, PRIMITIVE(ABORT, 0)))
		trial_expect_equal(t, "the Command Processing Abort Status",
				   answer(t) & ABORT_STATUS, 0);
}

/* The driver may have used the slot for a command of its own, so the bytes are compared. */
static void replays(struct trial *t, uint8_t slot, const struct message *first)
{
	if (!SUCCEEDS(t, PRIMITIVE(REPLAY, 0, .slot = slot)) ||
	    !trial_expect_equal(t, "Response Replay", answer(t) & RESPONSE_REPLAYED, 1))
		return;
	t->x.response = t->x.last;
	trial_expect(t,
		     t->x.last.len == first->len + MIC_SIZE &&
			     !memcmp(t->x.last.bytes, first->bytes, first->len),
		     "the last response again", "another message");
}

static void abort_leaves_other_slot(struct trial *t)
{
	struct message first;

	if (!SUCCEEDS(t, STRUCTURE(SUBSYSTEM, 0, .slot = 1)))
		return;
	first = t->x.response;
	if (SUCCEEDS(t, PRIMITIVE(ABORT, 0)))
		replays(t, 1, &first);
}

static void replay(struct trial *t)
{
	struct message first;

	if (!ASK(t, STRUCTURE(SUBSYSTEM, 0)))
		return;
	first = t->x.response;
	replays(t, 0, &first);
}

/* The header comes again, and takes the place of at least 64 bytes. */
static void replay_from_offset(struct trial *t)
{
	struct message first;

	if (!SUCCEEDS(t, MI(VPD_READ, 0, SMALLEST_VPD)))
		return;
	first = t->x.response;
	if (!ASK(t, PRIMITIVE(REPLAY, 1)))
		return;
	if (t->x.status == NVMEMI_SC_INVALID_PARAMETER &&
	    t->facts.largest_unit >= first.len + MIC_SIZE) {
		trial_skip(t, "the response may have fitted in one packet");
		return;
	}
	if (!trial_expect_status(t, NVMEMI_SC_SUCCESS))
		return;
	t->x.response = t->x.last;
	trial_expect(t,
		     t->x.last.len + 64 <= first.len + MIC_SIZE + HEADER_SIZE &&
			     !memcmp(t->x.last.bytes, first.bytes, HEADER_SIZE),
		     "the header, and then the response from its second packet on",
		     "a message of %u bytes", t->x.last.len);
}

static void replay_beyond_end(struct trial *t)
{
	if (ASK(t, STRUCTURE(SUBSYSTEM, 0)))
		(void)IS_REFUSED(t, 6, PRIMITIVE(REPLAY, UINT8_MAX));
}

static void nothing_after_abort(struct trial *t)
{
	if (ASK(t, STRUCTURE(SUBSYSTEM, 0)) && SUCCEEDS(t, PRIMITIVE(ABORT, 0)) &&
	    SUCCEEDS(t, PRIMITIVE(REPLAY, 0)))
		trial_expect_equal(t, "Response Replay", answer(t) & RESPONSE_REPLAYED, 0);
}

/* From revision 2.0 the bits of its response are always set. */
static void pause_idle(struct trial *t)
{
	if (SUCCEEDS(t, PRIMITIVE(PAUSE, 0)) && t->facts.revision < REVISION(2, 0))
		trial_expect_equal(t, "the Pause Flag of the idle slot 0", answer(t) & 1, 0);
	ASK(t, PRIMITIVE(RESUME, 0));
}

static void pause_names_no_slot(struct trial *t)
{
	(void)IS_REFUSED(t, 1, PRIMITIVE(PAUSE, 0, .slot = 1));
	ASK(t, PRIMITIVE(RESUME, 0));
}

static void clear_flags(struct trial *t)
{
	/* This sets a flag, so that there is one to clear. */
	exchange_run(&t->x, &(struct request)STRUCTURE(SUBSYSTEM, 0, .wrong_mic = true));
	if (SUCCEEDS(t, PRIMITIVE(GET_STATE, CLEAR_ERROR_FLAGS)) &&
	    SUCCEEDS(t, PRIMITIVE(GET_STATE, 0)))
		trial_expect_equal(t, "the error flags", answer(t) & STATE_FLAGS, 0);
}

/* clang-format off */
const struct check primitive_checks[] = {
	{ "primitive.get-state", SHALL, "section 4.2.1.4", "Get State succeeds",
	  OUT_OF_BAND, .request = PRIMITIVE(GET_STATE, 0) },
	{ "primitive.slot-1", SHALL, "section 4.2.1.4", "Get State succeeds for slot 1",
	  OUT_OF_BAND, .request = PRIMITIVE(GET_STATE, 0, .slot = 1) },
	{ "primitive.format", SHALL, "Figure 36", "A primitive's response has the right size and header",
	  OUT_OF_BAND, format },
	{ "primitive.tag", SHALL, "Figure 37", "A primitive's response repeats the Tag",
	  OUT_OF_BAND, same_tag },
	{ "primitive.idle", SHALL, "Figure 41", "A slot without a command is idle, and not paused",
	  OUT_OF_BAND, idle, .may_race = true },
	{ "primitive.state-reserved", SHALL, "Figure 41", "The state has no reserved bit set",
	  OUT_OF_BAND, reserved_state, .may_have_changed = true },
	{ "primitive.opcode", SHALL, "Figure 35", "A reserved primitive gives Invalid Command Opcode",
	  OUT_OF_BAND, .request = { NVMEMI_MESSAGE_CONTROL, RESERVED_PRIMITIVE },
	  .status = NVMEMI_SC_INVALID_OPCODE },
	{ "primitive.size", SHALL, "Figure 26", "A primitive with data gives Invalid Command Size",
	  OUT_OF_BAND, .request = PRIMITIVE(GET_STATE, 0, .size = 12),
	  .status = NVMEMI_SC_INVALID_SIZE },
	{ "primitive.abort", SHALL, "section 4.2.1.3", "Abort of an idle slot succeeds with status 0",
	  OUT_OF_BAND, abort_idle },
	{ "primitive.abort-one-slot", SHALL, "section 4.2.1.3", "Abort leaves the other slot alone",
	  OUT_OF_BAND, abort_leaves_other_slot, .may_race = true },
	{ "primitive.replay", SHALL, "section 4.2.1.5", "Replay sends the last response again",
	  OUT_OF_BAND, replay, .may_race = true },
	{ "primitive.replay-offset", SHALL, "section 4.2.1.5", "Replay can start at a later packet",
	  OUT_OF_BAND | VPD, replay_from_offset, .may_race = true },
	{ "primitive.replay-range", SHALL, "Figure 42", "Replay beyond the response's end is refused",
	  OUT_OF_BAND, replay_beyond_end, .may_race = true },
	{ "primitive.replay-nothing", SHALL, "section 4.2.1.5", "After Abort there is nothing to replay",
	  OUT_OF_BAND, nothing_after_abort, .may_race = true },
	{ "primitive.pause", SHALL, "section 4.2.1.1", "Pause succeeds, and does not pause an idle slot",
	  OUT_OF_BAND, pause_idle,
	  .risk = CHANGES, .effect = "pauses the endpoint, and resumes it" },
	{ "primitive.pause-slot", SHOULD, "section 4.2.1.1", "Pause with the slot bit set is refused",
	  OUT_OF_BAND | FROM_1_2, pause_names_no_slot,
	  .risk = CHANGES, .effect = "may pause the endpoint, and resumes it" },
	{ "primitive.resume", SHALL, "section 4.2.1.2", "Resume succeeds",
	  OUT_OF_BAND, .request = PRIMITIVE(RESUME, 0),
	  .risk = CHANGES, .effect = "resumes the endpoint" },
	{ "primitive.clear-flags", SHALL, "Figure 40", "Get State can clear the error flags",
	  OUT_OF_BAND, clear_flags, .may_race = true,
	  .risk = CHANGES, .effect = "sends a damaged request, and clears the error flags" },
	{},
};
/* clang-format on */
