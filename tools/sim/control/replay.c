// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <err.h>
#include <nvmemi/capture.h>
#include <stdio.h>
#include <stdlib.h>

#include "common/capture/entries.h"
#include "common/capture/read.h"
#include "sim/base/memory.h"
#include "sim/bus/serial/serial.h"
#include "sim/model/drive.h"
#include "sim/model/replay.h"
#include "sim/model/setup/configure.h"
#include "sim/model/setup/recording.h"
#include "options.h"
#include "replay.h"

/* The drives point into it for as long as the program runs. */
static struct capture capture;

static void read_capture(const char *path)
{
	FILE *file = fopen(path, "rbe");
	uint8_t *bytes;
	size_t len;

	if (!file)
		err(EXIT_USAGE, "cannot open %s", path);
	bytes = check_alloc(malloc(NVMEMI_CAPTURE_LIMIT + 1));
	len = fread(bytes, 1, NVMEMI_CAPTURE_LIMIT + 1, file);
	if (ferror(file))
		err(EXIT_USAGE, "cannot read %s", path);
	fclose(file);

	if (len > NVMEMI_CAPTURE_LIMIT)
		errx(EXIT_USAGE, "%s: the file is too long: the limit is %d MiB", path,
		     NVMEMI_CAPTURE_LIMIT >> 20);
	if (!capture_read(&capture, bytes, len))
		errx(EXIT_USAGE, "%s: %s", path, capture.error);
	if (capture.cut_short)
		warnx("%s: the file ends in the middle of a packet", path);
	free(bytes);
}

void replay_create_drives(const struct options *options)
{
	bool has_link = options->mctp || options->mctp_socket || options->i2c;
	struct replay *replays[SERIAL_MAX_DRIVES];
	unsigned int count = 0;

	read_capture(options->replay);
	for (uint32_t device = 0; device < capture.device_count; device++) {
		struct replay *replay = recording_load(&capture, device);

		if (!replay->count) {
			free(replay->exchanges);
			free(replay);
			continue;
		}
		if (replay->device->bus == CAPTURE_MCTP && !has_link)
			errx(EXIT_USAGE, "%s was recorded out of band; add --mctp or --i2c",
			     options->replay);
		if (count == SERIAL_MAX_DRIVES)
			errx(EXIT_USAGE, "%s has more than %d devices", options->replay,
			     SERIAL_MAX_DRIVES);
		replays[count++] = replay;
	}
	if (!count)
		errx(EXIT_USAGE, "%s has no NVMe-MI request to replay", options->replay);
	if (options->drives && options->drives != count)
		errx(EXIT_USAGE, "%s has %u devices, so --drives cannot be %ld", options->replay,
		     count, options->drives);

	drives_create(count);
	for (unsigned int i = 0; i < count; i++) {
		drives[i].replay = replays[i];
		recording_rewind(&drives[i]);
	}
}
