/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * NVMe Admin commands, for any front end.
 *
 * The front end owns a request's memory. From admin_submit() on it gets exactly one call of
 * complete() or discard(), at once or later, unless it calls admin_cancel() first.
 */
#ifndef SIM_ADMIN_H
#define SIM_ADMIN_H

#include <nvme/types.h>

#include "drive.h"

#define SQE_SIZE 64

/* A status of <nvme/types.h> with Do Not Retry, and the same for a command specific one. */
#define ADMIN_ERROR(code)	   (NVME_SC_DNR | (code))
#define ADMIN_SPECIFIC_ERROR(code) ADMIN_ERROR(NVME_SCT_CMD_SPECIFIC << 8 | (code))
#define ADMIN_INVALID_FIELD	   ADMIN_ERROR(NVME_SC_INVALID_FIELD)

/* From a handler that will call admin_complete() itself, or already has. */
#define ADMIN_PENDING (-1)

struct admin_request;

struct admin_ops {
	/* Gets @len bytes from the host into @data, and then calls @fetched. */
	void (*fetch)(struct admin_request *req);
	/* Sends @reply, @result and @status, and frees the request. */
	void (*complete)(struct admin_request *req, uint16_t status);
	/* Frees the request without an answer. */
	void (*discard)(struct admin_request *req);
};

struct admin_request {
	/* From the front end */
	const struct admin_ops *ops;
	struct controller *ctrl;
	enum path path;
	uint8_t sqe[SQE_SIZE];
	uint16_t transport_status; /* what it found wrong with the data pointer */
	size_t len; /* of the host's buffer */
	uint8_t *data;

	/* From the handler. The front end frees @reply, which is never longer than @len. */
	uint64_t result;
	struct blob reply;

	/* For a handler that waits */
	void (*fetched)(struct admin_request *req);
	void (*cancel)(struct admin_request *req);
	void *context;
	TAILQ_ENTRY(admin_request) link;
};

/* Returns an NVMe status, or ADMIN_PENDING. */
typedef int admin_handler(struct admin_request *req);

/**
 * struct admin_command - an Admin command
 * @opcode: its low bit says that data comes from the host
 * @paths: where it is supported
 * @execute: does the work; any data from the host has arrived
 * @optional: shown in the Optionally Supported Command List
 * @since: if not zero, the revision from which a drive that has options has it
 * @buffered: its data may be in the Management Endpoint Buffer
 * @not_in_sanitize: a sanitize operation forbids it
 * @raw: @execute calls admin_check() and fetches the data itself
 */
struct admin_command {
	uint8_t opcode;
	uint8_t paths;
	admin_handler *execute;
	bool optional;
	long since;
	bool buffered;
	bool not_in_sanitize;
	bool raw;
};

static inline uint32_t admin_cdw(const struct admin_request *req, int n)
{
	return get_le32(req->sqe + 4 * n);
}

const struct admin_command *admin_find(const struct drive *drive, enum path path, uint8_t opcode);
void admin_submit(struct admin_request *req);
void admin_cancel(struct admin_request *req);

/* For handlers. admin_check() looks for errors in CDW0 to CDW9. */
uint16_t admin_check(const struct admin_request *req);
void admin_fetch(struct admin_request *req, void (*fetched)(struct admin_request *req));
int admin_reply(struct admin_request *req, const void *data, size_t len);
void admin_complete(struct admin_request *req, uint16_t status);

/* Completes an Asynchronous Event Request, if the host has left one. */
void admin_post_event(struct controller *ctrl, uint32_t result);
void admin_discard_event_requests(struct controller *ctrl);

#define MAX_EVENT_REQUESTS 4

admin_handler admin_identify; /* identify.c */
admin_handler admin_get_log_page; /* log.c */
admin_handler admin_get_features, admin_set_features; /* features.c */
admin_handler admin_tunnel; /* tunnel.c */

/* addresses.c */
#define FEATURE_EMBEDDED_ADDRESS 0x78
#define FEATURE_HOST_ADDRESS	 0x79
admin_handler admin_lockdown, feature_get_address, feature_set_address;
void log_lockdown(const struct admin_request *req, void *data);
void log_addresses(const struct admin_request *req, void *data);

admin_handler feature_get_metadata, feature_set_metadata; /* metadata.c */

/* erase.c */
admin_handler admin_format, admin_sanitize;
void log_sanitize(const struct admin_request *req, void *data);

admin_handler admin_firmware_download, admin_firmware_commit; /* firmware.c */

/* namespace.c */
bool namespace_exists(const struct admin_request *req);
int identify_namespace(struct admin_request *req, void *data);
int identify_namespace_list(struct admin_request *req, void *data);
int identify_namespace_names(struct admin_request *req, void *data);
admin_handler namespace_io;

void features_reset(struct controller *ctrl);

#endif /* SIM_ADMIN_H */
