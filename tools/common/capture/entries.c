// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <nvmemi/wire.h>

#include "common/bytes.h"
#include "entries.h"

#define MAX_DEVICES 4096
#define MIC_SIZE    4

bool capture_fail(struct capture *capture, const char *fmt, ...)
{
	va_list args;

	va_start(args, fmt);
	vsnprintf(capture->error, sizeof(capture->error), fmt, args);
	va_end(args);
	return false;
}

/* Returns @array with room for one more, or NULL. It doubles whenever @count is a power of two. */
static void *grow(void *array, size_t count, size_t size)
{
	return count & (count - 1) ? array : reallocarray(array, 2 * count ?: 1, size);
}

bool capture_add(struct capture *capture, const struct capture_entry *entry)
{
	struct capture_entry *entries = grow(capture->entries, capture->entry_count,
					     sizeof(*entry));
	uint8_t *bytes = entries ? malloc(entry->len + 1) : NULL;

	capture->entries = entries ?: capture->entries;
	if (!bytes)
		return capture_fail(capture, "out of memory");
	entries[capture->entry_count] = *entry;
	entries[capture->entry_count++].bytes = memcpy(bytes, entry->bytes, entry->len);
	return true;
}

bool capture_find_device(struct capture *capture, const struct capture_device *device,
			 uint32_t *index)
{
	struct capture_device *devices = capture->devices;

	for (*index = 0; *index < capture->device_count; ++*index)
		if (devices[*index].interface == device->interface &&
		    devices[*index].eid == device->eid)
			return true;

	if (capture->device_count == MAX_DEVICES)
		return capture_fail(capture, "it has more than %d devices", MAX_DEVICES);
	devices = grow(devices, capture->device_count, sizeof(*device));
	if (!devices)
		return capture_fail(capture, "out of memory");
	capture->devices = devices;
	devices[capture->device_count++] = *device;
	return true;
}

void capture_free(struct capture *capture)
{
	for (size_t i = 0; i < capture->entry_count; i++)
		free(capture->entries[i].bytes);
	free(capture->entries);
	free(capture->devices);
	*capture = (struct capture){};
}

bool capture_is_sound(const struct capture_entry *entry)
{
	uint32_t len = entry->len - MIC_SIZE;

	return entry->kind <= CAPTURE_RECEIVED && !entry->incomplete &&
	       entry->len >= 2 * MIC_SIZE && entry->bytes[0] == NVMEMI_MCTP_TYPE &&
	       get_le32(entry->bytes + len) == crc32c(entry->bytes, len);
}
