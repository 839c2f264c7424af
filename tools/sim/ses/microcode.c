// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <endian.h>
#include <stdbool.h>
#include <string.h>

#include "common/bytes.h"
#include "sim/base/loop.h"
#include "sim/model/drive.h"
#include "sim/model/enclosure.h"
#include "microcode.h"
#include "page.h"

/* The fields of the control page */
enum {
	FIELD_SUBENCLOSURE = 1,
	FIELD_PAGE_LENGTH = 2,
	FIELD_MODE = 8,
	FIELD_BUFFER = 11,
	FIELD_OFFSET = 12,
	FIELD_IMAGE_LENGTH = 16,
	FIELD_DATA_LENGTH = 20,
	FIELD_DATA = 24,
};

enum {
	MODE_ACTIVATE_NOW = 0x06,
	MODE_SAVE = 0x07,
	MODE_DEFER = 0x0e,
	MODE_ACTIVATE_DEFERRED = 0x0f,
};

enum {
	STATUS_NONE = 0x00,
	STATUS_AWAITING_MORE = 0x01,
	STATUS_STORING = 0x02,
	STATUS_STARTING = 0x10,
	STATUS_DEFERRED = 0x13,
	STATUS_FIELD_ERROR = 0x80,
	STATUS_NOTHING_DEFERRED = 0x85,
};

/* Returns the offset of the first field that is wrong, or 0. */
static uint8_t find_error(const struct drive *drive, const uint8_t *page, size_t len)
{
	const struct enclosure *enclosure = drive->enclosure;
	uint32_t offset, image_len, data_len;

	if (len < FIELD_DATA || len % 4)
		return FIELD_PAGE_LENGTH;
	if (page[FIELD_SUBENCLOSURE] >= enclosure->nr_subenclosures)
		return FIELD_SUBENCLOSURE;
	if (get_be32(page + SES_GENERATION_OFFSET) != enclosure->generation)
		return SES_GENERATION_OFFSET;
	if (page[FIELD_MODE] == MODE_ACTIVATE_DEFERRED)
		return 0;
	if (page[FIELD_MODE] != MODE_ACTIVATE_NOW && page[FIELD_MODE] != MODE_SAVE &&
	    page[FIELD_MODE] != MODE_DEFER)
		return FIELD_MODE;
	if (page[FIELD_BUFFER])
		return FIELD_BUFFER;

	offset = get_be32(page + FIELD_OFFSET);
	image_len = get_be32(page + FIELD_IMAGE_LENGTH);
	data_len = get_be32(page + FIELD_DATA_LENGTH);
	if (offset % 4 || (offset && offset != enclosure->microcode.received))
		return FIELD_OFFSET;
	if (image_len > SES_MAX_MICROCODE)
		return FIELD_IMAGE_LENGTH;
	return data_len > len - FIELD_DATA || offset + data_len > image_len ? FIELD_DATA_LENGTH : 0;
}

static void finish(struct drive *drive, uint8_t outcome)
{
	struct ses_microcode *m = &drive->enclosure->microcode;

	m->status = STATUS_STORING;
	m->outcome = outcome;
	m->done_at = now_us() + drive->config.ses.microcode_ms * 1000LL;
	m->received = 0;
	m->deferred = outcome == STATUS_DEFERRED;
	drive->microcode_activations += outcome == STATUS_STARTING;
}

static void receive(struct drive *drive, const uint8_t *page)
{
	struct ses_microcode *m = &drive->enclosure->microcode;
	uint32_t data_len = get_be32(page + FIELD_DATA_LENGTH);

	if (!get_be32(page + FIELD_OFFSET))
		m->received = m->sum = 0;
	for (uint32_t i = 0; i < data_len; i++)
		m->sum = m->sum * 31 + page[FIELD_DATA + i];
	m->received += data_len;
	m->status = STATUS_AWAITING_MORE;
	if (m->received < get_be32(page + FIELD_IMAGE_LENGTH))
		return;

	if (drive->config.ses.microcode_fail) {
		finish(drive, drive->config.ses.microcode_fail);
		return;
	}
	drive->microcode_size = m->received;
	drive->microcode_sum = m->sum & INT32_MAX;
	finish(drive, page[FIELD_MODE] == MODE_DEFER ? STATUS_DEFERRED : STATUS_STARTING);
}

void ses_microcode_control(struct drive *drive, const uint8_t *page, size_t len)
{
	struct ses_microcode *m = &drive->enclosure->microcode;

	m->additional_status = find_error(drive, page, len);
	m->subenclosure = m->additional_status == FIELD_SUBENCLOSURE ? 0 : page[FIELD_SUBENCLOSURE];
	if (m->additional_status) {
		m->status = STATUS_FIELD_ERROR;
		m->received = 0;
	} else if (page[FIELD_MODE] != MODE_ACTIVATE_DEFERRED) {
		receive(drive, page);
	} else {
		finish(drive, m->deferred ? STATUS_STARTING : STATUS_NOTHING_DEFERRED);
	}
}

void ses_microcode_status(const struct drive *drive, FILE *out)
{
	struct ses_microcode *m = &drive->enclosure->microcode;

	if (m->status == STATUS_STORING && now_us() >= m->done_at)
		m->status = m->outcome;

	for (unsigned int id = 0; id < drive->enclosure->nr_subenclosures; id++) {
		bool own = id == m->subenclosure;
		uint8_t head[4] = { 0, id, own ? m->status : 0, own ? m->additional_status : 0 };
		uint32_t rest[3] = { htobe32(SES_MAX_MICROCODE), 0,
				     htobe32(own ? m->received : 0) };

		fwrite(head, 1, sizeof(head), out);
		fwrite(rest, 1, sizeof(rest), out);
	}
	if (m->status >= STATUS_STARTING)
		m->status = m->additional_status = STATUS_NONE;
}
