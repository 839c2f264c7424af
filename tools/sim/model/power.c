// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/queue.h>

#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "buffer.h"
#include "controller.h"
#include "drive.h"
#include "firmware.h"
#include "hardware.h"
#include "namespace.h"
#include "occurrence.h"
#include "power.h"

void drive_add_reset_listener(struct drive *drive, struct reset_listener *listener)
{
	TAILQ_INSERT_TAIL(&drive->reset_listeners, listener, link);
}

void drive_discard_metadata(struct drive *drive)
{
	drive_for_each_controller(drive, ctrl) {
		for (size_t i = 0; i < ARRAY_SIZE(ctrl->metadata); i++)
			blob_set(&ctrl->metadata[i], NULL, 0);
	}
	drive_for_each_nsid(drive, ns)
		blob_set(&ns->metadata, NULL, 0);
}

/* Sections 5.1.1, 5.1.3 and 8.3.1 */
static void restore_defaults(struct drive *drive, uint16_t flags)
{
	drive->smbus_frequency = 1;
	for (int port = 0; port < NR_PORTS; port++)
		drive->transmission_unit[port] = MIN_TRANSMISSION_UNIT;

	for (int path = 0; path < NR_PATHS; path++) {
		drive->composite_status[path] = flags;
		drive_for_each_controller(drive, ctrl) {
			ctrl->flags[path].changed = flags;
			ctrl->flags[path].events = 0;
		}
	}
	drive_for_each_controller(drive, ctrl)
		controller_reset_features(ctrl);
}

void drive_power_on(struct drive *drive)
{
	restore_defaults(drive, NVMEMI_CHANGE_READY);
}

static void lose_volatile_state(struct drive *drive)
{
	struct reset_listener *listener;

	drive_for_each_controller(drive, ctrl)
		controller_reset(ctrl);
	restore_defaults(drive, NVMEMI_CHANGE_SUBSYSTEM_RESET | NVMEMI_CHANGE_STATUS);
	blob_set(&drive->stored, NULL, 0);
	drive_discard_metadata(drive);
	buffer_clear(drive, false);
	firmware_discard(drive);
	occurrences_reset(drive);
	self_test_abort(&drive->self_test, NVME_ST_RESULT_CLR);
	drive->vendor_configuration = 0;
	TAILQ_FOREACH(listener, &drive->reset_listeners, link)
		listener->reset(listener);
	drive->config.reset_required = false;
}

void drive_reset(struct drive *drive)
{
	lose_volatile_state(drive);
	drive->resets++;
}

void drive_power_off(struct drive *drive)
{
	lose_volatile_state(drive);
	drive_for_each_controller(drive, ctrl) {
		ctrl->csts = 0;
		ctrl->was_enabled = false;
	}
	memset(drive->locks, 0, sizeof(drive->locks));
	drive_power_on(drive);
}

void drive_shutdown(struct drive *drive)
{
	drive_for_each_controller(drive, ctrl)
		controller_shutdown(ctrl);
	drive->shutdowns++;
}
