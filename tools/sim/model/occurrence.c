// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/bytes.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "drive.h"
#include "hardware.h"
#include "occurrence.h"

#define LIST_HEADER	  7
#define LIST_MAX	  4096
#define LIST_OVERFLOW	  0x80
#define OCCURRENCE_HEADER 9

/* In the object of a port: it is a port of NVMe-MI, and not one of the NVM subsystem. */
#define MI_PORT BIT(16)

#define CONTROLLER NVMEMI_SCOPE_CONTROLLER
#define SUBSYSTEM  NVMEMI_SCOPE_SUBSYSTEM

static const struct kind {
	uint8_t scope;
	bool has_state;
	uint16_t change;
} kinds[] = {
	[NVMEMI_AE_READY] = { CONTROLLER, true, NVMEMI_CHANGE_READY },
	[NVMEMI_AE_FATAL] = { CONTROLLER, true, NVMEMI_CHANGE_FATAL },
	[NVMEMI_AE_SHUTDOWN] = { CONTROLLER, true, NVMEMI_CHANGE_SHUTDOWN },
	[NVMEMI_AE_ENABLE] = { CONTROLLER, true, NVMEMI_CHANGE_ENABLE },
	[NVMEMI_AE_NAMESPACE] = { CONTROLLER, false, NVMEMI_CHANGE_NAMESPACE },
	[NVMEMI_AE_FIRMWARE] = { SUBSYSTEM, false, NVMEMI_CHANGE_FIRMWARE },
	[NVMEMI_AE_TEMPERATURE] = { SUBSYSTEM, true, NVMEMI_CHANGE_TEMPERATURE },
	[NVMEMI_AE_PERCENTAGE_USED] = { SUBSYSTEM, true, NVMEMI_CHANGE_PERCENTAGE_USED },
	[NVMEMI_AE_SPARE] = { SUBSYSTEM, true, NVMEMI_CHANGE_SPARE },
	[NVMEMI_AE_CRITICAL_WARNING] = { SUBSYSTEM, true, NVMEMI_CHANGE_CRITICAL_WARNING },
	[NVMEMI_AE_TELEMETRY] = { CONTROLLER, false, NVMEMI_CHANGE_TELEMETRY },
	[NVMEMI_AE_LINK] = { NVMEMI_SCOPE_PORT, true },
	[NVMEMI_AE_SANITIZE_FAILURE] = { SUBSYSTEM, true },
	[NVMEMI_AE_NAMESPACE_SANITIZE] = { NVMEMI_SCOPE_NAMESPACE, true },
	[NVMEMI_AE_POWER_THRESHOLD] = { CONTROLLER },
	[NVMEMI_AE_VOLTAGE_THRESHOLD] = { CONTROLLER },
};

bool event_is_supported(const struct drive *drive, uint8_t id)
{
	if (drive->config.events == EVENTS_FEW)
		return id == NVMEMI_AE_TEMPERATURE || id == NVMEMI_AE_VENDOR;
	return id < ARRAY_SIZE(kinds) || id == NVMEMI_AE_VENDOR;
}

struct occurrence occurrence_of(const struct drive *drive, uint8_t id)
{
	struct occurrence occurrence = { id, id < ARRAY_SIZE(kinds) ? kinds[id].scope : SUBSYSTEM };

	if (occurrence.scope == CONTROLLER)
		occurrence.object = drive->config.first_controller;
	else if (occurrence.scope == NVMEMI_SCOPE_PORT)
		occurrence.object = MI_PORT | PORT_PCIE;
	else if (occurrence.scope == NVMEMI_SCOPE_NAMESPACE)
		occurrence.object = 1;
	return occurrence;
}

static bool add(struct occurrences *all, const struct occurrence *occurrence)
{
	struct occurrence *entry = all->pending;

	if (!all->enabled[occurrence->id])
		return false;
	while (entry < all->pending + all->count &&
	       (entry->id != occurrence->id || entry->object != occurrence->object))
		entry++;
	if (entry == all->pending + MAX_OCCURRENCES) {
		all->overflow = true;
		return true;
	}

	all->count += entry == all->pending + all->count;
	entry->id = occurrence->id;
	entry->scope = occurrence->scope;
	entry->object = occurrence->object;
	blob_set(&entry->info, occurrence->info.data, occurrence->info.len);
	blob_set(&entry->vendor, occurrence->vendor.data, occurrence->vendor.len);
	return true;
}

void occurrence_note(struct drive *drive, const struct occurrence *occurrence)
{
	if (add(drive->occurrences, occurrence) && drive->occurrences->noted)
		drive->occurrences->noted(drive);
}

void occurrences_note_changes(struct drive *drive, uint16_t controller, uint16_t changes)
{
	for (size_t id = 0; id < ARRAY_SIZE(kinds); id++) {
		struct occurrence occurrence = occurrence_of(drive, id);

		if (occurrence.scope == CONTROLLER)
			occurrence.object = controller;
		if (changes & kinds[id].change)
			occurrence_note(drive, &occurrence);
	}
}

void occurrences_note_state(struct drive *drive)
{
	for (size_t id = 0; id < ARRAY_SIZE(kinds); id++) {
		struct occurrence occurrence = occurrence_of(drive, id);

		if (kinds[id].has_state)
			add(drive->occurrences, &occurrence);
	}
}

static void clear(struct occurrences *all)
{
	for (unsigned int i = 0; i < all->count; i++) {
		blob_set(&all->pending[i].info, NULL, 0);
		blob_set(&all->pending[i].vendor, NULL, 0);
	}
	all->count = 0;
	all->overflow = false;
}

static void put_occurrence(FILE *out, struct drive *drive, const struct occurrence *occurrence,
			   occurrence_state *state_of)
{
	bool from_state = !occurrence->info.len && occurrence->id < ARRAY_SIZE(kinds) &&
			  kinds[occurrence->id].has_state;
	uint8_t header[OCCURRENCE_HEADER] = { sizeof(header), from_state ? 1 : occurrence->info.len,
					      occurrence->vendor.len,
					      occurrence->id, [8] = occurrence->scope };

	put_le32(header + 4, occurrence->object);
	fwrite(header, 1, sizeof(header), out);
	if (from_state)
		fputc(state_of(drive, occurrence), out);
	if (occurrence->info.len)
		fwrite(occurrence->info.data, 1, occurrence->info.len, out);
	if (occurrence->vendor.len)
		fwrite(occurrence->vendor.data, 1, occurrence->vendor.len, out);
}

void occurrences_report(struct drive *drive, occurrence_state *state_of, struct blob *list)
{
	struct occurrences *all = drive->occurrences;
	uint8_t header[LIST_HEADER] = { [5] = sizeof(header) };
	size_t len;
	char *bytes;
	FILE *out = check_alloc(open_memstream(&bytes, &len));

	fwrite(header, 1, sizeof(header), out);
	for (unsigned int i = 0; i < all->count; i++)
		put_occurrence(out, drive, &all->pending[i], state_of);
	fclose(out);

	if (all->overflow || len > LIST_MAX) {
		header[4] = LIST_OVERFLOW;
		blob_set(list, header, sizeof(header));
	} else {
		blob_set(list, bytes, len);
		list->data[0] = all->count;
		put_le16(list->data + 2, len);
	}
	free(bytes);
	clear(all);
}

void occurrences_reset(struct drive *drive)
{
	clear(drive->occurrences);
	memset(drive->occurrences->enabled, 0, sizeof(drive->occurrences->enabled));
	drive->occurrences->failed = false;
}
