// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/base/refusal.h"
#include "sim/base/text.h"
#include "sim/model/buffer.h"
#include "sim/model/config.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/enclosure.h"
#include "sim/model/hardware.h"
#include "sim/model/media.h"
#include "sim/model/namespace.h"
#include "sim/model/occurrence.h"
#include "sim/model/power.h"
#include "configure.h"
#include "vpd.h"

static bool changes_controllers(const struct drive_config *old, const struct drive_config *config)
{
	return config->profile != old->profile || config->controllers != old->controllers ||
	       config->first_controller != old->first_controller ||
	       config->namespace_mib != old->namespace_mib ||
	       config->max_namespaces != old->max_namespaces;
}

bool drive_accepts(const struct drive *drive, const struct drive_config *config)
{
	if (!enclosure_accepts(config))
		return false;
	if (config->channel >= (long)nr_drives)
		return refuse("channel must be the number of a drive, or -1");
	if (!changes_controllers(&drive->config, config))
		return true;
	if (config->first_controller + config->controllers > 0xfff0)
		return refuse("controller IDs end at 65519");
	drive_for_each_controller(drive, ctrl) {
		if (ctrl->host)
			return refuse("disconnect drive %u to change its controllers or namespace",
				      drive->index);
	}
	return true;
}

/* A dual-port drive has a physical function on each port, one plain function, and virtual ones. */
static void create_controllers(struct drive *drive)
{
	drive_discard_metadata(drive);
	drive_for_each_controller(drive, ctrl)
		free(ctrl->pcie);
	free(drive->controllers);
	drive->nr_controllers = drive->config.controllers;
	drive->controllers = zalloc(drive->nr_controllers * sizeof(*drive->controllers));

	drive_for_each_controller(drive, ctrl) {
		long index = ctrl - drive->controllers;

		ctrl->drive = drive;
		ctrl->id = drive->config.first_controller + index;
		TAILQ_INIT(&ctrl->event_requests);
		if (drive->config.profile != PROFILE_DUAL_PORT)
			continue;
		ctrl->port = index % 2 ? PORT_SECOND_PCIE : PORT_PCIE;
		if (index != 2)
			ctrl->function = index < 2 ? FUNCTION_PHYSICAL : FUNCTION_VIRTUAL;
	}
	namespaces_create(drive);
	drive_power_on(drive);
}

static void note_if(struct drive *drive, bool changed, uint8_t id)
{
	struct occurrence occurrence = occurrence_of(drive, id);

	if (changed)
		occurrence_note(drive, &occurrence);
}

/* These changes have an event, but raise no status bit. */
static void note_events(struct drive *drive, const struct drive_config *config)
{
	const struct drive_config *old = &drive->config;
	long failures = config->sanitize_failed ^ old->sanitize_failed;

	note_if(drive, config->warnings != old->warnings, NVMEMI_AE_CRITICAL_WARNING);
	note_if(drive, !config->link_width != !old->link_width, NVMEMI_AE_LINK);
	note_if(drive, failures & 1, NVMEMI_AE_SANITIZE_FAILURE);
	note_if(drive, failures & 2, NVMEMI_AE_NAMESPACE_SANITIZE);
}

static void erase_pda(struct drive *drive)
{
	free(drive->pda);
	drive->pda = NULL;
}

void drive_configure(struct drive *drive, const struct drive_config *config)
{
	const struct drive_config *old = &drive->config;
	bool recreate = changes_controllers(old, config);
	bool sanitize_changed = config->sanitize != old->sanitize;
	bool pulled = old->present && !config->present;
	long old_profile = old->profile, old_shift = old->ses.shift;
	uint16_t changes = 0;

	if (config->temperature != old->temperature)
		changes |= NVMEMI_CHANGE_TEMPERATURE;
	if (config->used != old->used)
		changes |= NVMEMI_CHANGE_PERCENTAGE_USED;
	if (config->spare != old->spare)
		changes |= NVMEMI_CHANGE_SPARE;
	if (config->warnings & ~old->warnings)
		changes |= NVMEMI_CHANGE_CRITICAL_WARNING;

	if (config->buffer != old->buffer || config->profile != old->profile)
		buffer_clear(drive, false);
	if (config->pda_order != old->pda_order)
		erase_pda(drive);
	note_events(drive, config);

	drive->config = *config;
	enclosure_configure(drive, old_profile, old_shift);
	if (!config->vpd_written)
		vpd_build(&drive->config);
	if (recreate) {
		create_controllers(drive);
	} else {
		drive_for_each_controller(drive, ctrl)
			controller_flag(ctrl, changes);
	}
	if (sanitize_changed)
		sanitize_set(drive, config->sanitize);
	if (pulled)
		drive_power_off(drive);
}

static void configure_defaults(struct drive *drive)
{
	struct drive_config config = {
		.revision = REVISION(1, 2),
		.controllers = 1,
		.first_controller = 1,
		.max_namespaces = 1,
		.telemetry_kib = 1024,
		.link_speed = 4,
		.link_width = PCIE_WIDTH,
		.addresses[0][0] = 0xff,
		.temperature = 30,
		.used = 5,
		.spare = 100,
		.functional = true,
		.mi = true,
		.mdts = 128 * 1024,
		.vpd_cycles = 100,
		.vpd_keeps = VPD_MAX_SIZE,
		.vendor = DRIVE_VENDOR_ID,
		.buffer = 128 * 1024,
		.mctp_mi = true,
		.slots = NR_SLOTS,
		.mpr_time = -1,
		.basic = true,
		.basic_ready = true,
		.basic_pec = true,
		.max_unit = SMBUS_MAX_TRANSMISSION_UNIT,
		.present = true,
		.msix = true,
		.link_down_ms = 200,
		.events = true,
		.pda_order = 16,
		.pda_units = 7,
		.channel = -1,
		.ses.short_status = -1,
	};
	char serial[sizeof(config.serial)];

	snprintf(serial, sizeof(serial), DRIVE_SERIAL_FORMAT, drive->index);
	parse_text("serial", serial, config.serial, sizeof(config.serial));
	parse_text("model", DRIVE_MODEL, config.model, sizeof(config.model));
	drive_configure(drive, &config);
}

void drive_renew(struct drive *drive)
{
	struct blob *const blobs[] = { &drive->last_sqe,	  &drive->last_data,
				       &drive->ses_last_control,  &drive->oob.last_request,
				       &drive->oob.last_response, &drive->oob.last_command,
				       &drive->oob.last_answer,	  &drive->oob.last_mi_command,
				       &drive->last_unrecorded };

	drive->config.present = false;
	drive_power_off(drive);
	configure_defaults(drive);
	create_controllers(drive);
	for (size_t i = 0; i < ARRAY_SIZE(blobs); i++)
		blob_set(blobs[i], NULL, 0);
	free(drive->numbers_seen);
	erase_pda(drive);

	memset(drive->agents, 0, sizeof(drive->agents));
	drive->firmware_size = 0;
	drive->firmware_crc = 0;
	drive->was_sanitized = false;
	drive->self_test = (struct self_test){};
	memset(&drive->commands, 0, sizeof(*drive) - offsetof(struct drive, commands));
}

static void drive_init(struct drive *drive, unsigned int index)
{
	drive->index = index;
	drive->buffer = buffer_create();
	drive->occurrences = zalloc(sizeof(*drive->occurrences));
	TAILQ_INIT(&drive->reset_listeners);
	TAILQ_INIT(&drive->faults);
	TAILQ_INIT(&drive->hung);
	configure_defaults(drive);
}

void drives_create(unsigned int count)
{
	drives = zalloc(count * sizeof(*drives));
	nr_drives = count;
	for (unsigned int i = 0; i < count; i++)
		drive_init(&drives[i], i);
}
