// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <err.h>
#include <errno.h>
#include <nvmemi/capture.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/capture/entries.h"
#include "common/capture/read.h"
#include "sim/base/memory.h"
#include "sim/base/refusal.h"
#include "sim/model/drive.h"
#include "sim/model/setup/configure.h"
#include "answers.h"
#include "load.h"
#include "recording.h"

/* The drives point into both for as long as the program runs. */
static struct capture capture;
static struct replay *replays[MAX_DRIVES];

static bool read_capture(FILE *file, const char *path)
{
	uint8_t *bytes = check_alloc(malloc(NVMEMI_CAPTURE_LIMIT + 1));
	size_t len = fread(bytes, 1, NVMEMI_CAPTURE_LIMIT + 1, file);
	bool ok;

	if (ferror(file))
		ok = refuse("cannot read the capture: %s", strerror(errno));
	else if (len > NVMEMI_CAPTURE_LIMIT)
		ok = refuse("the file is too long: the limit is %d MiB",
			    NVMEMI_CAPTURE_LIMIT >> 20);
	else
		ok = capture_read(&capture, bytes, len) || refuse("%s", capture.error);
	if (ok && capture.cut_short)
		warnx("%s: the file ends in the middle of a packet", path);
	free(bytes);
	fclose(file);
	return ok;
}

bool replay_create_drives(const char *path, bool has_link, unsigned int most)
{
	FILE *file = fopen(path, "rbe");
	unsigned int count = 0;

	if (!file)
		return refuse("cannot open the capture: %s", strerror(errno));
	if (!read_capture(file, path))
		return false;

	for (uint32_t device = 0; device < capture.device_count && count < MAX_DRIVES; device++) {
		struct replay *replay = recording_load(&capture, device);

		if (replay->count) {
			replays[count++] = replay;
		} else {
			free(replay->exchanges);
			free(replay);
		}
		if (count > most)
			return refuse("it has more devices than the %u that can be served", most);
	}
	if (!count)
		return refuse("it has no NVMe-MI request to replay");

	drives_create(count);
	for (unsigned int i = 0; i < count; i++) {
		if (replays[i]->device->bus == CAPTURE_MCTP && !has_link)
			return refuse("it was recorded out of band; add --mctp or --i2c");
		drives[i].replay = replays[i];
		recording_rewind(&drives[i]);
	}
	return true;
}
