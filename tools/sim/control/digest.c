// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A checksum of a drive's state. The Management Endpoint Buffer is left out, because reading a
 * long response changes it.
 */
#include <stddef.h>

#include "common/bytes.h"
#include "sim/base/macros.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/enclosure.h"
#include "sim/model/namespace.h"
#include "sim/model/occurrence.h"
#include "digest.h"

static void add(uint32_t *digest, const void *data, size_t len)
{
	*digest = *digest * 31 + (data ? crc32c(data, len) : 0);
}

#define ADD(digest, value) add(digest, &(value), sizeof(value))

static void add_enclosure(uint32_t *digest, const struct enclosure *enclosure)
{
	ADD(digest, enclosure->nicknames);
	add(digest, enclosure->string.data, enclosure->string.len);
	for (unsigned int i = 0; i < enclosure->nr_types; i++)
		add(digest, enclosure->types[i].elements,
		    enclosure->types[i].count * sizeof(struct ses_element));
}

static void add_namespace(uint32_t *digest, const struct nvm_namespace *ns)
{
	ADD(digest, ns->incarnation);
	ADD(digest, ns->size);
	ADD(digest, ns->shared);
	add(digest, ns->blocks, ns->size);
	add(digest, ns->metadata.data, ns->metadata.len);
}

static void add_controller(uint32_t *digest, const struct controller *ctrl)
{
	ADD(digest, ctrl->csts);
	ADD(digest, ctrl->features);
	ADD(digest, ctrl->flags);
	ADD(digest, ctrl->namespaces.attached);
	ADD(digest, ctrl->namespaces.changed);
	ADD(digest, ctrl->telemetry.host_generation);
	ADD(digest, ctrl->telemetry.released);
	for (size_t i = 0; i < ARRAY_SIZE(ctrl->metadata); i++)
		add(digest, ctrl->metadata[i].data, ctrl->metadata[i].len);
	add(digest, ctrl->pcie, sizeof(*ctrl->pcie));
}

uint32_t drive_digest(const struct drive *drive)
{
	const long counts[] = {
		drive->resets,	      drive->shutdowns,	      drive->counted,
		drive->ses_sends,     drive->firmware_size,   !!drive->download,
		drive->was_sanitized, drive->config.sanitize, drive->config.vpd_cycles,
		drive->self_tests,    drive->security_sends
	};
	uint32_t digest = 0;

	ADD(&digest, counts);
	ADD(&digest, drive->config.vpd);
	ADD(&digest, drive->composite_status);
	ADD(&digest, drive->smbus_frequency);
	ADD(&digest, drive->transmission_unit);
	ADD(&digest, drive->agents);
	ADD(&digest, drive->locks);
	ADD(&digest, drive->vendor_configuration);
	ADD(&digest, drive->occurrences->enabled);
	add(&digest, drive->pda, drive_pda_size(drive));
	add(&digest, drive->stored.data, drive->stored.len);
	drive_for_each_nsid(drive, ns)
		add_namespace(&digest, ns);
	drive_for_each_controller(drive, ctrl)
		add_controller(&digest, ctrl);
	if (drive->enclosure)
		add_enclosure(&digest, drive->enclosure);
	return digest;
}
