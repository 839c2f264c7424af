// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The format of messages, the error responses, and the in-band tunnel.
 */
#include <errno.h>

#include <nvmemi/nvmemi.h>

#include "cli/conformance/harness/check.h"
#include "common/bytes.h"
#include "tables.h"

#define RESERVED_OPCODE	  0xbf
#define RESERVED_TYPE	  7
#define RESPONSE_TIME_NS  100000000
#define TIME_TRIES	  5
#define STATE_BAD_MIC	  0x0010
#define CLEAR_ERROR_FLAGS 1

/* Every endpoint has this command. */
#define SIMPLE(...) STRUCTURE(SUBSYSTEM, 0, __VA_ARGS__)

#define UNKNOWN_COMMAND                            \
	{                                          \
		NVMEMI_MESSAGE_MI, RESERVED_OPCODE \
	}

static void response_bit(struct trial *t)
{
	if (ASK(t, SIMPLE()))
		trial_expect_equal(t, "the Request or Response bit", t->x.response.bytes[1] >> 7,
				   1);
}

static void same_type(struct trial *t)
{
	if (ASK(t, SIMPLE()))
		trial_expect_equal(t, "the NVMe-MI Message Type",
				   (t->x.response.bytes[1] & HEADER_TYPE) >> 3, NVMEMI_MESSAGE_MI);
}

static void answers_in_slot(struct trial *t, uint8_t slot)
{
	if (SUCCEEDS(t, SIMPLE(.slot = slot)))
		trial_expect_equal(t, "the Command Slot Identifier",
				   t->x.response.bytes[1] & HEADER_SLOT, slot);
}

static void slot_0(struct trial *t)
{
	answers_in_slot(t, 0);
}

static void slot_1(struct trial *t)
{
	answers_in_slot(t, 1);
}

static void reserved_bits(struct trial *t)
{
	if (ASK(t, SIMPLE()))
		trial_expect_equal(t, "the header's reserved bits",
				   get_le32(t->x.response.bytes) & 0xfffc0600, 0);
}

static void right_mic(struct trial *t)
{
	if (ASK(t, SIMPLE()))
		trial_expect_equal(t, "the number of responses with a wrong MIC", t->x.damaged, 0);
}

static void size_limit(struct trial *t)
{
	ASK(t, IDENTIFY(.length = NVMEMI_MAX_DATA));
}

/* The host's own delays count too, so the quickest of several answers is judged. */
static void in_time(struct trial *t)
{
	bool quick = false;

	for (int i = 0; i < TIME_TRIES && !quick; i++) {
		if (!ASK(t, SIMPLE()))
			return;
		quick = t->x.delay_ns <= RESPONSE_TIME_NS;
	}
	trial_expect(t, quick, "a response, or More Processing Required, within 100 ms",
		     "that it took longer %d times in a row", TIME_TRIES);
}

static void one_announcement(struct trial *t)
{
	if (ASK(t, SIMPLE()))
		trial_expect(t, t->x.announcements <= 1, "at most one More Processing Required",
			     "%u of them", t->x.announcements);
}

static bool is_dropped(struct trial *t)
{
	bool answered = exchange_run(&t->x, &(struct request)SIMPLE(.wrong_mic = true));

	if (!answered && t->x.error != -ENODATA)
		trial_skip(t, nvmemi_error_message());
	return t->x.error == -ENODATA;
}

static void wrong_mic_is_dropped(struct trial *t)
{
	trial_expect(t, is_dropped(t), "no response", "a response");
	ASK(t, PRIMITIVE(GET_STATE, CLEAR_ERROR_FLAGS));
}

static void wrong_mic_is_flagged(struct trial *t)
{
	if (!ASK(t, PRIMITIVE(GET_STATE, CLEAR_ERROR_FLAGS)))
		return;
	is_dropped(t);
	if (SUCCEEDS(t, PRIMITIVE(GET_STATE, CLEAR_ERROR_FLAGS)))
		trial_expect_equal(t, "the flag Bad Message Integrity Check",
				   !!(t->x.detail >> 8 & STATE_BAD_MIC), 1);
}

static void generic_error(struct trial *t)
{
	if (!ASK(t, UNKNOWN_COMMAND))
		return;
	if (!t->x.status || t->x.status == NVMEMI_SC_INVALID_PARAMETER)
		trial_skip(t, "the device gave no Generic Error Response");
	else if (trial_expect_equal(t, "the size without the MIC", t->x.response.len,
				    RESPONSE_SIZE))
		trial_expect_equal(t, "the reserved bytes", t->x.detail, 0);
}

static bool takes_buffer(const struct exchange *x, uint8_t opcode)
{
	for (size_t i = 1; i <= get_le16(x->data) && 2 * i < x->data_len; i++)
		if (get_le16(x->data + 2 * i) == (opcode << 8 | NVMEMI_MESSAGE_MI << 3))
			return true;
	return false;
}

static void buffer_bit(struct trial *t)
{
	if (t->facts.buffer_size &&
	    ASK(t, STRUCTURE(BUFFER_COMMANDS, t->facts.buffer_port << 16)) &&
	    takes_buffer(&t->x, NVMEMI_OP_READ_STRUCTURE))
		trial_skip(t, "the device lets Read NVMe-MI Data Structure use its buffer");
	else
		(void)IS_REFUSED(t, 2, SIMPLE(.flags = HEADER_BUFFER));
}

static void error_in_dword_0(struct trial *t)
{
	if (ASK(t, MI(VPD_READ, UINT16_MAX, SMALLEST_VPD)) &&
	    trial_expect_equal(t, "the NVMe status", t->x.nvme_status, 0))
		trial_expect(t, t->x.status, "an NVMe-MI status in dword 0", "Success");
}

static void is_prohibited(struct trial *t, uint8_t id)
{
	if (ASK(t, MI(CONFIG_GET, (uint32_t)t->facts.smbus_port << 24 | id)))
		trial_expect(t, !exchange_succeeded(&t->x), "an error", "Success");
}

static void no_frequency(struct trial *t)
{
	is_prohibited(t, NVMEMI_CONFIG_SMBUS_FREQUENCY);
}

static void no_unit(struct trial *t)
{
	is_prohibited(t, NVMEMI_CONFIG_TRANSMISSION_UNIT);
}

/* clang-format off */
const struct check message_checks[] = {
	{ "message.response-bit", SHALL, "Figure 18", "A response has the response bit set",
	  OUT_OF_BAND, response_bit },
	{ "message.type", SHALL, "Figure 18", "A response has the type of its request",
	  OUT_OF_BAND, same_type },
	{ "message.slot-0", SHALL, "Figure 18", "A command in slot 0 is answered from slot 0",
	  OUT_OF_BAND, slot_0 },
	{ "message.slot-1", SHALL, "section 4.2", "A command in slot 1 is answered from slot 1",
	  OUT_OF_BAND, slot_1 },
	{ "message.reserved", SHALL, "Figure 18", "A response's header has no reserved bit set",
	  OUT_OF_BAND, reserved_bits, .may_have_changed = true },
	{ "message.mic", SHALL, "section 3.1.1.1", "A response has the right MIC",
	  OUT_OF_BAND, right_mic, .may_race = true },
	{ "message.size", SHALL, "section 3.1", "No message exceeds 4,224 bytes",
	  OUT_OF_BAND | DRIVE, size_limit },
	{ "message.time", SHALL, "section 4.2.2.1", "An answer starts within 100 ms",
	  OUT_OF_BAND, in_time },
	{ "message.more-processing", SHALL, "Figure 26", "More Processing Required comes at most once",
	  OUT_OF_BAND, one_announcement },
	{ "message.wrong-mic", SHALL, "section 3.1.1.1", "A request with a wrong MIC is dropped",
	  OUT_OF_BAND, wrong_mic_is_dropped,
	  .risk = CHANGES, .effect = "sends a damaged request, and clears the error flags" },
	{ "message.wrong-mic-flag", SHALL, "Figure 41", "A wrong MIC sets its flag in Get State",
	  OUT_OF_BAND, wrong_mic_is_flagged, .may_race = true,
	  .risk = CHANGES, .effect = "sends a damaged request, and clears the error flags" },

	{ "error.opcode", SHALL, "Figure 26", "A reserved opcode gives Invalid Command Opcode",
	  .request = UNKNOWN_COMMAND, .status = NVMEMI_SC_INVALID_OPCODE },
	{ "error.format", SHALL, "Figure 27", "A Generic Error Response has only its status",
	  OUT_OF_BAND, generic_error },
	{ "error.type", SHALL, "Figure 18", "A reserved message type is an invalid parameter",
	  OUT_OF_BAND, .request = { RESERVED_TYPE }, REFUSED_AT(1), .bit = 3 },
	{ "error.too-short", SHALL, "Figure 26", "A short request gives Invalid Command Size",
	  OUT_OF_BAND, .request = SIMPLE(.size = 12), .status = NVMEMI_SC_INVALID_SIZE,
	  .risk = CHANGES, .effect = "sends a cut request, which a faulty device may complete anyhow" },
	{ "error.too-long", SHALL, "Figure 26", "Data that is not wanted gives Invalid Command Size",
	  OUT_OF_BAND, .request = SIMPLE(.size = 20), .status = NVMEMI_SC_INVALID_SIZE },
	{ "error.buffer-bit", SHALL, "Figure 18", "The MEB bit is refused where it is not supported",
	  OUT_OF_BAND | FROM_1_1, buffer_bit,
	  .risk = CHANGES, .effect = "may overwrite the buffer of a device that fails" },

	{ "tunnel.status", SHALL, "section 4.3.2.2", "An NVMe-MI error comes in dword 0 of a success",
	  IN_BAND, error_in_dword_0 },
	{ "tunnel.no-buffer", SHALL, "Figure 59", "There is no Buffer Read in band",
	  IN_BAND, .request = MI(BUFFER_READ, 0, 4), .status = NVMEMI_SC_INVALID_OPCODE },
	{ "tunnel.no-frequency", SHALL, "Figure 64", "The SMBus frequency cannot be read in band",
	  IN_BAND | CONFIGURATION, no_frequency },
	{ "tunnel.no-unit", SHALL, "Figure 64", "The Transmission Unit cannot be read in band",
	  IN_BAND | CONFIGURATION, no_unit },
	{},
};
/* clang-format on */
