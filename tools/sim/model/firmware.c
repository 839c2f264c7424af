// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "sim/base/memory.h"
#include "drive.h"
#include "firmware.h"

struct download {
	/* How many bytes of each granule have arrived */
	uint16_t filled[FIRMWARE_MAX_SIZE / FIRMWARE_GRANULE];
	size_t len;
	uint8_t *image;
};

bool firmware_add_piece(struct drive *drive, size_t offset, const uint8_t *data, size_t len)
{
	struct download *download;
	uint16_t *filled;

	if (!drive->download)
		drive->download = zalloc(sizeof(*drive->download));
	download = drive->download;
	filled = download->filled + offset / FIRMWARE_GRANULE;

	for (size_t done = 0; done < len; done += FIRMWARE_GRANULE) {
		if (filled[done / FIRMWARE_GRANULE])
			return false;
	}
	for (size_t done = 0; done < len; done += FIRMWARE_GRANULE)
		filled[done / FIRMWARE_GRANULE] = MIN(len - done, FIRMWARE_GRANULE);

	if (offset + len > download->len) {
		download->len = offset + len;
		download->image = check_alloc(realloc(download->image, download->len));
	}
	memcpy(download->image + offset, data, len);
	return true;
}

bool firmware_commit(struct drive *drive)
{
	const struct download *download = drive->download;

	if (!download)
		return false;
	for (size_t i = 0; i < download->len / FIRMWARE_GRANULE; i++) {
		if (download->filled[i] != FIRMWARE_GRANULE)
			return false;
	}
	drive->firmware_size = download->len;
	drive->firmware_crc = crc32c(download->image, download->len);
	return true;
}

void firmware_discard(struct drive *drive)
{
	if (drive->download)
		free(drive->download->image);
	free(drive->download);
	drive->download = NULL;
}
