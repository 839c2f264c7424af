// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdlib.h>
#include <sys/queue.h>

#include "sim/base/memory.h"
#include "sim/model/drive.h"
#include "fault.h"

void fault_add(struct drive *drive, const struct fault *fault)
{
	struct fault *copy = zalloc(sizeof(*copy));

	*copy = *fault;
	TAILQ_INSERT_TAIL(&drive->faults, copy, link);
}

static void fault_remove(struct drive *drive, struct fault *fault)
{
	TAILQ_REMOVE(&drive->faults, fault, link);
	free(fault);
}

void fault_clear(struct drive *drive)
{
	struct fault *fault, *next;

	for (fault = TAILQ_FIRST(&drive->faults); fault; fault = next) {
		next = TAILQ_NEXT(fault, link);
		free(fault);
	}
	TAILQ_INIT(&drive->faults);
}

static bool matches(const struct fault *fault, const struct fault_site *site)
{
	if (fault->type == FAULT_FAIL && (!site->max_status || fault->status > site->max_status))
		return false;
	if (fault->message_type == FAULT_UNSET ? site->message_type == NVMEMI_MESSAGE_CONTROL :
						 fault->message_type != (long)site->message_type)
		return false;
	return (site->phase == PHASE_NONE || fault->phase == site->phase) &&
	       (fault->opcode == FAULT_UNSET || fault->opcode == site->opcode);
}

bool fault_take(const struct fault_site *site, enum fault_type type, struct fault *taken)
{
	struct fault *fault;

	TAILQ_FOREACH(fault, &site->drive->faults, link) {
		/* NOLINTNEXTLINE(clang-analyzer-unix.Malloc): it cannot follow TAILQ_REMOVE() */
		if (fault->type != type || !matches(fault, site))
			continue;
		if (fault->after > 0) {
			fault->after--;
			continue;
		}
		*taken = *fault;
		if (fault->count && !--fault->count)
			fault_remove(site->drive, fault);
		return true;
	}
	return false;
}
