// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "sim/base/memory.h"
#include "sim/mi/request.h"
#include "sim/model/catalog.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/hardware.h"
#include "exchange.h"
#include "message.h"
#include "pcie.h"

/* Figure 127 */
#define REQUEST_OPCODE	   4
#define REQUEST_CONTROLLER 6
#define REQUEST_LENGTH	   8
#define REQUEST_BAR	   10
#define REQUEST_OFFSET	   12
#define REQUEST_DATA	   20

/* Figure 128: an opcode is twice the space, plus one for a write. */
enum space {
	SPACE_CONFIG,
	SPACE_MEMORY,
	SPACE_IO,
	NR_SPACES
};

#define CONFIG_WRITABLE 0x100

#define SPACE(member) \
	offsetof(struct pcie_spaces, member), sizeof(((struct pcie_spaces *)0)->member)

static const struct layout {
	size_t start, size;
	uint8_t bar;
} layouts[NR_SPACES] = {
	[SPACE_CONFIG] = { SPACE(config) },
	[SPACE_MEMORY] = { SPACE(memory), 0 },
	[SPACE_IO] = { SPACE(io), 2 },
};

/* It is rebuilt before each access, so it is read-only and its IDs follow the settings. */
static void build_header(const struct drive *drive, uint8_t *config)
{
	uint32_t ids = DRIVE_DEVICE_ID << 16 | drive->config.vendor;

	memset(config, 0, CONFIG_WRITABLE);
	put_le32(config, ids);
	put_le16(config + 0x04, 0x0007); /* I/O, memory and bus mastering are on */
	put_le32(config + 0x08, DRIVE_PCI_CLASS << 8);
	put_le32(config + 0x10, 0xfe000000);
	put_le32(config + 0x18, 0x0000c001);
	put_le32(config + 0x2c, ids);
}

static uint64_t offset_of(const struct exchange *x, enum space space)
{
	uint64_t offset = get_le32(x->request + REQUEST_OFFSET);

	if (space == SPACE_MEMORY)
		return offset | (uint64_t)get_le32(x->request + REQUEST_OFFSET + 4) << 32;
	return space == SPACE_CONFIG ? offset & 0xfff : offset;
}

static uint8_t transfer(struct exchange *x, struct controller *ctrl, enum space space, bool write)
{
	const struct layout *layout = &layouts[space];
	size_t length = get_le16(x->request + REQUEST_LENGTH);
	uint64_t offset = offset_of(x, space);
	uint8_t *bytes, status;

	if (space != SPACE_CONFIG && (x->request[REQUEST_BAR] & 7) != layout->bar)
		return exchange_invalid(x, REQUEST_BAR, 0);
	if (offset > layout->size || length > layout->size - offset)
		return exchange_invalid(x, REQUEST_OFFSET, 0);
	if (length > MI_RESPONSE_DATA_MAX)
		return exchange_invalid(x, REQUEST_LENGTH, 0);
	status = exchange_check_size(x, REQUEST_DATA, write, roundup(length, 4));
	if (status)
		return status;

	if (!ctrl->pcie)
		ctrl->pcie = zalloc(sizeof(*ctrl->pcie));
	build_header(x->drive, ctrl->pcie->config);
	bytes = (uint8_t *)ctrl->pcie + layout->start + offset;
	if (write)
		memcpy(bytes, x->request + REQUEST_DATA, length);
	else
		blob_set(&x->data, bytes, length);
	exchange_add_extra_data(x, RESPONSE_SIZE);
	return NVMEMI_SC_SUCCESS;
}

uint8_t exchange_pcie(struct exchange *x)
{
	struct controller *ctrl;
	uint8_t opcode;

	if (x->len < REQUEST_DATA)
		return NVMEMI_SC_INVALID_SIZE;
	opcode = x->request[REQUEST_OPCODE];
	if (!catalog_find(x->drive, PATH_OUT_OF_BAND, NVMEMI_MESSAGE_PCIE, opcode))
		return NVMEMI_SC_INVALID_OPCODE;
	if (drive_is_locked(x->drive, PATH_OUT_OF_BAND, LOCK_PCIE, opcode))
		return NVMEMI_SC_ACCESS_DENIED;
	if (exchange_uses_buffer(x))
		return exchange_invalid_buffer(x);
	ctrl = controller_find(x->drive, get_le16(x->request + REQUEST_CONTROLLER));
	if (!ctrl)
		return exchange_invalid(x, REQUEST_CONTROLLER, 0);
	return transfer(x, ctrl, opcode / 2, opcode % 2);
}
