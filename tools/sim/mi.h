/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The Management Interface Command Set (chapter 5), for either path.
 *
 * A front end fills in a request and calls mi_check_command(), mi_check_data() and
 * mi_execute() in turn, until one returns a status other than success. It may let time pass
 * between them.
 */
#ifndef SIM_MI_H
#define SIM_MI_H

#include "drive.h"

struct mi_request {
	struct drive *drive;
	enum path path;
	uint8_t opcode;
	uint32_t nmd0;
	uint32_t nmd1;
	const uint8_t *data;
	size_t len;

	uint32_t nmresp;
	/* The front end frees it. */
	struct blob response;
	/* If set, the front end sends nothing, lets go of the request, and then calls this. */
	void (*instead_of_response)(struct drive *drive);
};

/* Returns a status of Figure 26. */
typedef uint8_t mi_handler(struct mi_request *req);

/**
 * struct mi_command - a row of Figures 58 and 59
 * @opcode: Figure 57
 * @paths: where it is supported
 * @optional: where the Optionally Supported Command List shows it
 * @send: tunnelled by NVMe-MI Send, and not by Receive
 * @data: how much Request Data it takes; MI_DATA_LENGTH means NMD1 bits 15:0
 * @check: finds errors in NMD0 and NMD1, and changes nothing; may be NULL
 * @execute: does the work
 * @buffered: its data may be in the Management Endpoint Buffer
 */
struct mi_command {
	uint8_t opcode;
	uint8_t paths;
	uint8_t optional;
	bool send;
	enum {
		MI_DATA_NONE,
		MI_DATA_LENGTH,
		MI_DATA_ANY
	} data;
	mi_handler *check;
	mi_handler *execute;
	bool buffered;
};

/* Returns NULL if the drive lacks @opcode on the path of @req. */
const struct mi_command *mi_find(const struct mi_request *req, uint8_t opcode);

mi_handler mi_check_command, mi_check_data, mi_execute;

/* Whether a request that passed mi_check_command() has Request Data to fetch. */
bool mi_wants_data(const struct mi_request *req);

/* For handlers. The first is Invalid Parameter, at @bit counted from byte @offset. */
uint8_t mi_invalid(struct mi_request *req, unsigned int offset, unsigned int bit);
uint8_t mi_respond(struct mi_request *req, const void *data, size_t len);

/* buffer.c */
mi_handler mi_buffer_check, mi_buffer_read, mi_buffer_write;

/* mi-config.c */
mi_handler mi_config_get_check, mi_config_get, mi_config_set_check, mi_config_set;

/* mi-health.c */
mi_handler mi_subsystem_health, mi_controller_health_check, mi_controller_health;

/* mi-ses.c */
mi_handler mi_ses_receive, mi_ses_send;

/* mi-structure.c */
mi_handler mi_structure_check, mi_structure;
uint16_t mi_max_transmission_unit(enum port_id port);

#define SMBUS_MAX_FREQUENCY 2 /* 400 kHz, Figure 66 */

#endif /* SIM_MI_H */
