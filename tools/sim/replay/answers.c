// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "sim/base/memory.h"
#include "sim/base/text.h"
#include "sim/model/drive.h"
#include "answers.h"

/* The vendor, the serial number, the model and the firmware */
#define IDENTIFY_NAMES_SIZE 72

#define SHOWN_BYTES 68

const struct recorded *replay_find(struct replay *replay, replay_matcher *matches,
				   const void *request)
{
	struct recorded *all = replay->exchanges;

	while (replay->first_unused < replay->count && all[replay->first_unused].used)
		replay->first_unused++;
	for (size_t i = replay->first_unused; i < replay->count; i++) {
		if (!all[i].used && matches(replay, all[i].request, request)) {
			all[i].used = true;
			return &all[i];
		}
	}
	for (size_t i = replay->count; i--;)
		if (matches(replay, all[i].request, request))
			return &all[i];
	return NULL;
}

void replay_note_unrecorded(struct drive *drive, const char *what, const uint8_t *request,
			    size_t len)
{
	drive->unrecorded++;
	blob_set(&drive->last_unrecorded, request, len);
	fprintf(stderr,
		"nvmemi-sim: drive %u: the capture has no answer to this %s: ", drive->index, what);
	print_hex(stderr, request, MIN(len, SHOWN_BYTES));
	fputc('\n', stderr);
}

void replay_identify(const struct replay *replay, uint8_t *identify)
{
	memcpy(identify, replay->identity, MIN(replay->identity_len, IDENTIFY_NAMES_SIZE));
	if (replay->identity_len == REPLAY_IDENTITY_SIZE) {
		memcpy(identify + NVMEMI_IDENTIFY_NVMSR, replay->identity + NVMEMI_IDENTIFY_NVMSR,
		       REPLAY_IDENTITY_SIZE - NVMEMI_IDENTIFY_NVMSR);
	} else if (replay->device->via_node) {
		identify[NVMEMI_IDENTIFY_NVMSR] = replay->device->nvmsr;
		identify[NVMEMI_IDENTIFY_MEC] = replay->device->mec;
	}
}
