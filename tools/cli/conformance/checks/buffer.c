// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The Management Endpoint Buffer.
 */
#include <string.h>
#include <unistd.h>

#include <nvmemi/nvmemi.h>

#include "cli/conformance/harness/check.h"
#include "common/bytes.h"
#include "tables.h"

#define SAMPLE_SIZE 8

#define ADMIN_SANITIZE	  0x84
#define IDENTIFY_SANICAP  328
#define SANICAP_CRYPTO	  0x01
#define BLOCK_ERASE	  2
#define CRYPTO_ERASE	  4
#define LOG_SANITIZE	  0x81
#define SANITIZE_LOG_SIZE 512
#define IN_PROGRESS	  2
#define SANITIZE_WAIT_S	  7200

static const uint8_t sample[SAMPLE_SIZE] = { 0x55, 0xaa, 1, 2, 3, 4, 5, 6 };

/* Returns false if the check cannot go on, as when this is the port that has no buffer. */
static bool ask_buffer(struct trial *t, const struct request *request)
{
	if (!trial_ask(t, request))
		return false;
	if (t->x.status != NVMEMI_SC_INVALID_OPCODE || t->facts.buffer_is_certain)
		return true;
	trial_skip(t, "the buffer seems to be another port's");
	return false;
}

#define READ(t, offset, len) ask_buffer(t, &(struct request)MI(BUFFER_READ, offset, len))
#define WRITE(t, bytes, len)                                                             \
	ask_buffer(t, &(struct request)MI(BUFFER_WRITE, 0, SAMPLE_SIZE, .data = (bytes), \
					  .data_len = (len), .changes = true))

static void enclosure_has_buffer(struct trial *t)
{
	trial_expect(t, t->facts.buffer_size, "a port with a Management Endpoint Buffer", "none");
}

static void can_read(struct trial *t)
{
	if (READ(t, 0, SAMPLE_SIZE) && t->x.status != NVMEMI_SC_BUFFER_SANITIZED &&
	    trial_expect_status(t, NVMEMI_SC_SUCCESS))
		trial_expect_equal(t, "the size of the data", t->x.data_len, SAMPLE_SIZE);
}

/* An empty list may have one entry of zeros, as the other command list must. */
static void command_list(struct trial *t)
{
	if (SUCCEEDS(t, STRUCTURE(BUFFER_COMMANDS, t->facts.buffer_port << 16)) &&
	    (get_le16(t->x.data) || (t->x.detail & 0xffff) != 4))
		trial_expect_equal(t, "the Response Data Length", t->x.detail & 0xffff,
				   2 + 2 * get_le16(t->x.data));
}

static void offset_beyond_end(struct trial *t)
{
	if (READ(t, t->facts.buffer_size, 4))
		trial_expect_refusal(t, NVMEMI_REQUEST_NMD0, 0);
}

static void length_beyond_end(struct trial *t)
{
	if (READ(t, t->facts.buffer_size - 4, SAMPLE_SIZE))
		trial_expect_refusal(t, NVMEMI_REQUEST_NMD1, 0);
}

static void reads_back(struct trial *t)
{
	uint8_t old[SAMPLE_SIZE];

	if (!READ(t, 0, SAMPLE_SIZE))
		return;
	memcpy(old, t->x.data, sizeof(old));
	if (WRITE(t, sample, SAMPLE_SIZE) && trial_expect_status(t, NVMEMI_SC_SUCCESS) &&
	    READ(t, 0, SAMPLE_SIZE) && trial_expect_status(t, NVMEMI_SC_SUCCESS))
		trial_expect(t, !memcmp(t->x.data, sample, SAMPLE_SIZE), "what was written",
			     "other bytes");
	WRITE(t, old, SAMPLE_SIZE);
}

static void too_little_data(struct trial *t)
{
	if (WRITE(t, sample, SAMPLE_SIZE - 4))
		trial_expect_status(t, NVMEMI_SC_INVALID_DATA_SIZE);
}

static bool sanitize(struct trial *t)
{
	uint32_t action = t->facts.identify[IDENTIFY_SANICAP] & SANICAP_CRYPTO ? CRYPTO_ERASE :
										 BLOCK_ERASE;

	if (!ASK(t, ADMIN(ADMIN_SANITIZE, action, .changes = true)))
		return false;
	if (!exchange_succeeded(&t->x)) {
		trial_skip(t, "the device refuses Sanitize out of band");
		return false;
	}
	for (int i = 0; i < SANITIZE_WAIT_S; i++) {
		if (!SUCCEEDS(t, LOG_PAGE(LOG_SANITIZE, SANITIZE_LOG_SIZE)))
			return false;
		if ((t->x.data[2] & 7) != IN_PROGRESS)
			return true;
		sleep(1);
	}
	trial_skip(t, "the sanitize operation has not ended within two hours");
	return false;
}

static void cleared_by_sanitize(struct trial *t)
{
	if (WRITE(t, sample, SAMPLE_SIZE) && trial_expect_status(t, NVMEMI_SC_SUCCESS) &&
	    sanitize(t) && READ(t, 0, SAMPLE_SIZE))
		trial_expect_status(t, NVMEMI_SC_BUFFER_SANITIZED);
}

/* clang-format off */
const struct check buffer_checks[] = {
	{ "buffer.enclosure", SHALL, "Figure 58", "An enclosure has a Management Endpoint Buffer",
	  OUT_OF_BAND | ENCLOSURE | STRUCTURES, enclosure_has_buffer },
	{ "buffer.read", SHALL, "section 5.4", "A port with a buffer has Buffer Read",
	  OUT_OF_BAND | BUFFER, can_read },
	{ "buffer.command-list", SHALL, "Figure 100", "The commands that may use it are listed",
	  OUT_OF_BAND | BUFFER, command_list },
	{ "buffer.offset", SHALL, "section 5.4", "An offset at the buffer's end is refused",
	  OUT_OF_BAND | BUFFER, offset_beyond_end },
	{ "buffer.length", SHALL, "section 5.4", "A range beyond the buffer's end is refused",
	  OUT_OF_BAND | BUFFER, length_beyond_end },
	{ "buffer.write", SHALL, "section 5.5", "What is written to the buffer reads back",
	  OUT_OF_BAND | BUFFER, reads_back, .may_race = true,
	  .risk = CHANGES, .effect = "writes 8 bytes of the buffer, and restores them" },
	{ "buffer.data-size", SHALL, "Figure 26", "Data that is shorter than its length is refused",
	  OUT_OF_BAND | BUFFER, too_little_data,
	  .risk = CHANGES, .effect = "may overwrite the buffer of a device that fails" },
	{ "buffer.sanitize", SHALL, "section 4.2.3", "A sanitize operation clears the buffer",
	  OUT_OF_BAND | BUFFER | SANITIZE, cleared_by_sanitize,
	  .risk = SANITIZES, .effect = "ERASES ALL DATA on the drive" },
	{},
};
/* clang-format on */
