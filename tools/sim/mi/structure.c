// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "sim/base/macros.h"
#include "sim/model/buffer.h"
#include "sim/model/catalog.h"
#include "sim/model/config.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/hardware.h"
#include "request.h"
#include "structure.h"

#define LIST_MAX_ENTRIES (NVMEMI_LIST_SIZE / 2 - 1)

/* Figure 99: NMIMT is in bits 6:3. */
#define COMMAND_TYPE_SHIFT 3

/* clang-format off */
/* Figures 94 to 96 */
static const uint8_t ports[][NVMEMI_STRUCTURE_SIZE] = {
	[PORT_PCIE] = {
		[0] = 1,
		[8] = 1,	/* payloads of 256 bytes */
		[9] = PCIE_SPEEDS,
		[11] = PCIE_WIDTH,
	},
	[PORT_SMBUS] = {
		[0] = 2,
		[8] = SMBUS_VPD_ADDRESS,
		[9] = SMBUS_MAX_FREQUENCY,
		[10] = SMBUS_ENDPOINT_ADDRESS,
		[11] = SMBUS_MAX_FREQUENCY,
	},
};
/* clang-format on */

static uint8_t port_of(const struct mi_request *req)
{
	return req->nmd0 >> 16;
}

static uint16_t controller_of(const struct mi_request *req)
{
	return req->nmd0;
}

static uint8_t check_port(struct mi_request *req)
{
	if (port_of(req) >= drive_nr_ports(req->drive))
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 16);
	return NVMEMI_SC_SUCCESS;
}

static uint8_t check_controller(struct mi_request *req)
{
	if (!controller_find(req->drive, controller_of(req)))
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 0);
	return NVMEMI_SC_SUCCESS;
}

static size_t port_buffer_size(const struct mi_request *req)
{
	return port_of(req) == PORT_SMBUS ? buffer_size(req->drive) : 0;
}

/* The type counts as reserved for a port without a Management Endpoint Buffer. */
static uint8_t check_buffer(struct mi_request *req)
{
	if (port_of(req) < drive_nr_ports(req->drive) && !port_buffer_size(req))
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 24);
	return check_port(req);
}

static void list_add(uint8_t *list, uint16_t entry)
{
	uint16_t count = get_le16(list);

	if (count == LIST_MAX_ENTRIES)
		return;
	put_le16(list + 2 + 2 * count, entry);
	put_le16(list, count + 1);
}

/* Figure 98: an empty list still has one entry, of zeros. */
static size_t list_size(const uint8_t *list)
{
	return 2 + 2 * MAX(get_le16(list), 1);
}

/* Figure 93 */
static size_t subsystem_information(const struct mi_request *req, uint8_t *data)
{
	data[0] = drive_nr_ports(req->drive) - 1;
	data[1] = req->drive->config.revision >> 8;
	data[2] = req->drive->config.revision;
	data[3] = req->drive->config.revision >= REVISION(2, 0); /* Status Reporting Enhancements */
	return NVMEMI_STRUCTURE_SIZE;
}

/* Revision 2.0 uses bits that 1.2 reserves: I3C on the one port, and 64 GT/s on the other. */
static size_t port_information(const struct mi_request *req, uint8_t *data)
{
	const struct drive_config *config = &req->drive->config;
	bool later = config->revision >= REVISION(2, 0);

	memcpy(data, ports[port_of(req) == PORT_SMBUS ? PORT_SMBUS : PORT_PCIE],
	       NVMEMI_STRUCTURE_SIZE);
	put_le16(data + 2, drive_max_unit(req->drive, port_of(req)));
	put_le32(data + 4, port_buffer_size(req));
	if (port_of(req) == PORT_SMBUS) {
		data[1] = config->revision >= REVISION(1, 2) ? NVMEMI_PORT_AUTO_PAUSE : 0;
		data[1] |= drive_has_events(req->drive) ? NVMEMI_PORT_EVENTS : 0;
		data[11] |= later ? 0x80 : 0;
		data[13] = drive_pda_size(req->drive) ? config->pda_order : 0;
		data[17] = drive_pda_size(req->drive) ? config->pda_units : 0;
	} else if (config->blank_ports) {
		memset(data + 1, 0, NVMEMI_STRUCTURE_SIZE - 1);
	} else {
		data[9] |= later ? 0x30 : 0;
		data[10] = config->link_speed;
		data[12] = config->link_width;
		data[13] = port_of(req) == PORT_SECOND_PCIE;
	}
	return NVMEMI_STRUCTURE_SIZE;
}

static size_t controller_list(const struct mi_request *req, uint8_t *data)
{
	drive_for_each_controller(req->drive, ctrl) {
		if (ctrl->id >= controller_of(req))
			list_add(data, ctrl->id);
	}
	return list_size(data);
}

/* Figure 97. Each drive starts on a bus of its own, as far as 255 buses go. */
static size_t controller_information(const struct mi_request *req, uint8_t *data)
{
	const struct controller *ctrl = controller_find(req->drive, controller_of(req));

	data[0] = ctrl->port;
	data[5] = 1;
	put_le16(data + 6, ((1 + req->drive->index % 255) << 8) + (ctrl - req->drive->controllers));
	put_le16(data + 8, req->drive->config.vendor);
	put_le16(data + 10, DRIVE_DEVICE_ID);
	put_le16(data + 12, req->drive->config.vendor);
	put_le16(data + 14, DRIVE_DEVICE_ID);
	data[16] = req->drive->config.revision >= REVISION(2, 0); /* the PCIe segment */
	return NVMEMI_STRUCTURE_SIZE;
}

static void list_add_command(uint8_t *list, enum nvmemi_message_type set, uint8_t opcode)
{
	list_add(list, opcode << 8 | set << COMMAND_TYPE_SHIFT);
}

static void list_optional(const struct mi_request *req, enum nvmemi_message_type set, uint8_t *list)
{
	for (int opcode = 0; opcode <= UINT8_MAX; opcode++) {
		const struct catalog_entry *entry = catalog_find(req->drive, req->path, set,
								 opcode);

		if (entry && catalog_is_optional(req->drive, req->path, entry))
			list_add_command(list, set, opcode);
	}
}

static size_t optional_commands(const struct mi_request *req, uint8_t *data)
{
	list_optional(req, NVMEMI_MESSAGE_MI, data);
	/* The in-band tunnel carries only NVMe-MI commands. */
	if (req->path == PATH_OUT_OF_BAND && controller_find(req->drive, controller_of(req))) {
		list_optional(req, NVMEMI_MESSAGE_ADMIN, data);
		list_optional(req, NVMEMI_MESSAGE_PCIE, data);
	}
	return list_size(data);
}

static void list_buffered(const struct drive *drive, enum nvmemi_message_type set, uint8_t *list)
{
	for (int opcode = 0; opcode <= UINT8_MAX; opcode++) {
		const struct catalog_entry *entry = catalog_find(drive, PATH_OUT_OF_BAND, set,
								 opcode);

		if (entry && entry->buffered)
			list_add_command(list, set, opcode);
	}
}

/* Figure 100 */
static size_t buffer_commands(const struct mi_request *req, uint8_t *data)
{
	list_buffered(req->drive, NVMEMI_MESSAGE_MI, data);
	list_buffered(req->drive, NVMEMI_MESSAGE_ADMIN, data);
	return list_size(data);
}

static const struct structure {
	mi_handler *check;
	size_t (*build)(const struct mi_request *req, uint8_t *data);
} structures[] = {
	[NVMEMI_DTYP_SUBSYSTEM] = { NULL, subsystem_information },
	[NVMEMI_DTYP_PORT] = { check_port, port_information },
	[NVMEMI_DTYP_CONTROLLER_LIST] = { NULL, controller_list },
	[NVMEMI_DTYP_CONTROLLER] = { check_controller, controller_information },
	[NVMEMI_DTYP_OPTIONAL_COMMANDS] = { NULL, optional_commands },
	[NVMEMI_DTYP_BUFFER_COMMANDS] = { check_buffer, buffer_commands },
};

uint8_t mi_structure_check(struct mi_request *req)
{
	uint8_t type = req->nmd0 >> 24;

	if (type >= ARRAY_SIZE(structures))
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 24);
	return structures[type].check ? structures[type].check(req) : NVMEMI_SC_SUCCESS;
}

uint8_t mi_structure(struct mi_request *req)
{
	uint8_t data[NVMEMI_LIST_SIZE] = {};

	req->nmresp = structures[req->nmd0 >> 24].build(req, data);
	return mi_respond(req, data, req->nmresp);
}
