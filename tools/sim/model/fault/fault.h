/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Injected faults. Each waits in its drive until a command reaches the point that it names.
 */
#ifndef SIM_MODEL_FAULT_FAULT_H
#define SIM_MODEL_FAULT_FAULT_H

#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

#include "sim/model/drive.h"

#define FAULT_UNSET  (-1)
#define FAULT_MAX_MS 3600000

/* Out of band there are no phases, and a fault matches whatever its phase. */
#define PHASE_NONE 0

enum fault_type {
	FAULT_FAIL,
	FAULT_DELAY,
	FAULT_HANG,
	FAULT_SHORT,
	FAULT_NMRESP,
	FAULT_DROP_REQUEST,
	FAULT_DROP_RESPONSE,
	FAULT_DROP_PACKET,
	FAULT_DAMAGE,
	FAULT_STALL,
	FAULT_WRONG_SLOT,
	FAULT_WRONG_TYPE,
	FAULT_FIRMWARE_FAIL,
	FAULT_RECONFIGURE,
	FAULT_LOSE_INTERRUPT,
	FAULT_STRAY_WRITE,
	FAULT_DROP_EVENT,
	FAULT_UNABORTABLE,
};

struct fault {
	TAILQ_ENTRY(fault) link;
	enum fault_type type;
	long message_type; /* if unset, any Command Message */
	long phase;
	long opcode;
	long count; /* how many commands it still affects; 0 means all, until it is cleared */
	long after; /* how many matching commands to skip first */
	long status;
	long byte;
	long bit;
	long ms;
	long length;
	long value;
	long from_end;
};

/* A point in the life of a command at which a fault can be injected */
struct fault_site {
	struct drive *drive;
	uint8_t opcode;
	int phase;
	/* The largest status that this phase can report, or 0 if it cannot fail. */
	uint16_t max_status;
	enum nvmemi_message_type message_type;
};

void fault_add(struct drive *drive, const struct fault *fault);
void fault_clear(struct drive *drive);

/*
 * Finds the oldest fault of @type that matches @site, copies it to @taken and lowers its count.
 * Returns false if there is none.
 */
bool fault_take(const struct fault_site *site, enum fault_type type, struct fault *taken);

#endif /* SIM_MODEL_FAULT_FAULT_H */
