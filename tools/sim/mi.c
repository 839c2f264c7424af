// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The table of NVMe-MI commands, and those too small for a file of their own.
 */
#include <string.h>

#include "buffer.h"
#include "mi.h"

#define OP_STORE  NVMEMI_OP_VENDOR
#define OP_RECALL (NVMEMI_OP_VENDOR + 1)
#define OP_COUNT  (NVMEMI_OP_VENDOR + 2)

#define COUNT_NUMBERS BIT(20)

#define SHUTDOWN_ABRUPT 1

uint8_t mi_invalid(struct mi_request *req, unsigned int offset, unsigned int bit)
{
	/* Figure 29 */
	req->nmresp = MIN(offset + bit / 8, 0xffff) << 8 | bit % 8;
	return NVMEMI_SC_INVALID_PARAMETER;
}

uint8_t mi_respond(struct mi_request *req, const void *data, size_t len)
{
	blob_set(&req->response, data, len);
	return NVMEMI_SC_SUCCESS;
}

static size_t data_offset(const struct mi_request *req)
{
	return req->nmd0 & 0xffff;
}

static size_t data_length(const struct mi_request *req)
{
	return req->nmd1 & 0xffff;
}

/* Sections 5.12 and 5.13 */
static uint8_t vpd_check(struct mi_request *req)
{
	if (data_offset(req) + data_length(req) > req->drive->config.vpd_size)
		return mi_invalid(req, NVMEMI_REQUEST_NMD1, 0);
	return NVMEMI_SC_SUCCESS;
}

static uint8_t vpd_read(struct mi_request *req)
{
	return mi_respond(req, req->drive->config.vpd + data_offset(req), data_length(req));
}

static uint8_t vpd_write(struct mi_request *req)
{
	struct drive_config *config = &req->drive->config;

	if (!data_length(req))
		return NVMEMI_SC_SUCCESS;
	if (!config->vpd_cycles)
		return NVMEMI_SC_VPD_UPDATES_EXCEEDED;

	memcpy(config->vpd + data_offset(req), req->data,
	       MIN(data_length(req), (size_t)config->vpd_keeps));
	config->vpd_written = true;
	config->vpd_cycles--;
	return NVMEMI_SC_SUCCESS;
}

/* Section 5.8 */
static uint8_t reset_check(struct mi_request *req)
{
	return req->nmd0 >> 24 ? mi_invalid(req, NVMEMI_REQUEST_NMD0, 24) : NVMEMI_SC_SUCCESS;
}

static uint8_t reset(struct mi_request *req)
{
	req->instead_of_response = drive_reset;
	return NVMEMI_SC_SUCCESS;
}

/* Section 5.11 */
static uint8_t shutdown_check(struct mi_request *req)
{
	if (req->nmd0 >> 24 > SHUTDOWN_ABRUPT)
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 24);
	return NVMEMI_SC_SUCCESS;
}

static uint8_t shut_down(struct mi_request *req)
{
	drive_shutdown(req->drive, req->nmd0 >> 24 == SHUTDOWN_ABRUPT);
	return NVMEMI_SC_SUCCESS;
}

static uint8_t store(struct mi_request *req)
{
	blob_set(&req->drive->stored, req->data, req->len);
	return NVMEMI_SC_SUCCESS;
}

static uint8_t recall(struct mi_request *req)
{
	return mi_respond(req, req->drive->stored.data, req->drive->stored.len);
}

static uint8_t count_check(struct mi_request *req)
{
	if (req->nmd0 >= COUNT_NUMBERS)
		return mi_invalid(req, NVMEMI_REQUEST_NMD0, 0);
	return NVMEMI_SC_SUCCESS;
}

/* Shows whether a requester ever makes a command run twice. */
static uint8_t count(struct mi_request *req)
{
	struct drive *drive = req->drive;

	if (!drive->numbers_seen)
		drive->numbers_seen = zalloc(COUNT_NUMBERS / 8);
	drive->counted++;
	drive->repeats += !!isset(drive->numbers_seen, req->nmd0);
	setbit(drive->numbers_seen, req->nmd0);
	req->nmresp = req->nmd0;
	return NVMEMI_SC_SUCCESS;
}

#define SEND	 true
#define RECEIVE	 false
#define BUFFERED true

/* clang-format off */
static const struct mi_command commands[] = {
	{ NVMEMI_OP_READ_STRUCTURE, BOTH_PATHS, IN_BAND, RECEIVE, MI_DATA_NONE,
	  mi_structure_check, mi_structure },
	{ NVMEMI_OP_SUBSYSTEM_HEALTH, BOTH_PATHS, 0, RECEIVE, MI_DATA_NONE,
	  NULL, mi_subsystem_health },
	{ NVMEMI_OP_CONTROLLER_HEALTH, BOTH_PATHS, 0, RECEIVE, MI_DATA_NONE,
	  mi_controller_health_check, mi_controller_health },
	{ NVMEMI_OP_CONFIG_SET, BOTH_PATHS, IN_BAND, SEND, MI_DATA_NONE,
	  mi_config_set_check, mi_config_set },
	{ NVMEMI_OP_CONFIG_GET, BOTH_PATHS, IN_BAND, RECEIVE, MI_DATA_NONE,
	  mi_config_get_check, mi_config_get },
	{ NVMEMI_OP_VPD_READ, BOTH_PATHS, 0, RECEIVE, MI_DATA_NONE,
	  vpd_check, vpd_read, BUFFERED },
	{ NVMEMI_OP_VPD_WRITE, BOTH_PATHS, BOTH_PATHS, SEND, MI_DATA_LENGTH,
	  vpd_check, vpd_write, BUFFERED },
	{ NVMEMI_OP_RESET, BOTH_PATHS, BOTH_PATHS, SEND, MI_DATA_NONE,
	  reset_check, reset },
	{ NVMEMI_OP_SES_RECEIVE, BOTH_PATHS, BOTH_PATHS, RECEIVE, MI_DATA_NONE,
	  NULL, mi_ses_receive, BUFFERED },
	{ NVMEMI_OP_SES_SEND, BOTH_PATHS, BOTH_PATHS, SEND, MI_DATA_LENGTH,
	  NULL, mi_ses_send, BUFFERED },
	{ NVMEMI_OP_BUFFER_READ, OUT_OF_BAND, OUT_OF_BAND, RECEIVE, MI_DATA_NONE,
	  mi_buffer_check, mi_buffer_read },
	{ NVMEMI_OP_BUFFER_WRITE, OUT_OF_BAND, OUT_OF_BAND, SEND, MI_DATA_LENGTH,
	  mi_buffer_check, mi_buffer_write },
	{ NVMEMI_OP_SHUTDOWN, BOTH_PATHS, BOTH_PATHS, SEND, MI_DATA_NONE,
	  shutdown_check, shut_down },
	{ OP_STORE, BOTH_PATHS, BOTH_PATHS, SEND, MI_DATA_ANY,
	  NULL, store, BUFFERED },
	{ OP_RECALL, BOTH_PATHS, BOTH_PATHS, RECEIVE, MI_DATA_NONE,
	  NULL, recall, BUFFERED },
	{ OP_COUNT, BOTH_PATHS, BOTH_PATHS, SEND, MI_DATA_NONE,
	  count_check, count },
};
/* clang-format on */

const struct mi_command *mi_find(const struct mi_request *req, uint8_t opcode)
{
	long since = opcode == NVMEMI_OP_SHUTDOWN ? REVISION(1, 2) : 0;
	bool options = drive_has_option(req->drive, since);

	if (opcode == NVMEMI_OP_BUFFER_READ || opcode == NVMEMI_OP_BUFFER_WRITE)
		options = buffer_size(req->drive);
	if (opcode == NVMEMI_OP_SES_RECEIVE || opcode == NVMEMI_OP_SES_SEND)
		options = drive_is_enclosure(req->drive);

	for (const struct mi_command *c = commands; c < commands + ARRAY_SIZE(commands); c++) {
		if (c->opcode == opcode && c->paths & BIT(req->path))
			return options || !(c->optional & BIT(req->path)) ? c : NULL;
	}
	return NULL;
}

uint8_t mi_check_command(struct mi_request *req)
{
	const struct mi_command *command = mi_find(req, req->opcode);

	if (!command)
		return NVMEMI_SC_INVALID_OPCODE;
	return command->check ? command->check(req) : NVMEMI_SC_SUCCESS;
}

bool mi_wants_data(const struct mi_request *req)
{
	const struct mi_command *command = mi_find(req, req->opcode);

	if (!command || command->data == MI_DATA_NONE)
		return false;
	return req->len || (command->data == MI_DATA_LENGTH && data_length(req));
}

uint8_t mi_check_data(struct mi_request *req)
{
	const struct mi_command *command = mi_find(req, req->opcode);
	size_t length = data_length(req);
	/* Figure 45 pads the data to a dword, but sg_ses hands over a whole buffer. */
	bool any_padding = req->opcode == NVMEMI_OP_SES_SEND && req->path == PATH_IN_BAND;
	size_t most = any_padding ? SIZE_MAX : roundup(length, 4);

	if (!command)
		return NVMEMI_SC_INVALID_OPCODE;
	if (command->data == MI_DATA_NONE && req->len)
		return NVMEMI_SC_INVALID_SIZE;
	if (command->data == MI_DATA_LENGTH && (req->len < length || req->len > most))
		return NVMEMI_SC_INVALID_DATA_SIZE;
	return NVMEMI_SC_SUCCESS;
}

uint8_t mi_execute(struct mi_request *req)
{
	/* The drive may have been changed while the command was held. */
	return mi_check_command(req) ?: mi_find(req, req->opcode)->execute(req);
}
