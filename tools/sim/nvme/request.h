/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * An NVMe command (Admin, I/O or Fabrics) on its way from a bus to its handler and back.
 *
 * The bus owns a request's memory. Once it has submitted the request it gets exactly one call of
 * complete() or discard(), at once or later. If it calls request_cancel(), that call is discard().
 */
#ifndef SIM_NVME_REQUEST_H
#define SIM_NVME_REQUEST_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>
#include <sys/queue.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/namespace.h"

#define SQE_SIZE 64

/* An NVME_SC_ status with Do Not Retry, and the same for a command specific one. */
#define STATUS_ERROR(code)	    (NVME_SC_DNR | (code))
#define STATUS_SPECIFIC_ERROR(code) STATUS_ERROR(NVME_SCT_CMD_SPECIFIC << 8 | (code))
#define STATUS_INVALID_FIELD	    STATUS_ERROR(NVME_SC_INVALID_FIELD)

/* Returned by a handler that will call request_complete() itself, or already has. */
#define STATUS_PENDING (-1)

struct nvme_request;

/* What a bus implements */
struct request_ops {
	/* Gets @len bytes from the host into @data, and then calls @fetched. */
	void (*fetch)(struct nvme_request *req);
	/* Sends @reply, @result and @status, and frees the request. */
	void (*complete)(struct nvme_request *req, uint16_t status);
	/* Frees the request without a completion. */
	void (*discard)(struct nvme_request *req);
};

struct nvme_request {
	/* The bus fills in these. */
	const struct request_ops *ops;
	struct controller *ctrl;
	enum path path;
	uint8_t sqe[SQE_SIZE];
	uint16_t transport_status; /* an error in the data pointer, or 0 */
	size_t len; /* of the host's buffer */
	uint8_t *data;

	/* The handler fills in these. The bus frees @reply, which is never longer than @len. */
	uint64_t result;
	struct blob reply;
	/* Faults that only PCIe can have */
	bool loses_interrupt;
	bool writes_stray;

	/* For a handler that waits */
	void (*fetched)(struct nvme_request *req);
	void (*cancel)(struct nvme_request *req);
	void *context;
	TAILQ_ENTRY(nvme_request) link;
};

/* Returns an NVMe status, or STATUS_PENDING. */
typedef int request_handler(struct nvme_request *req);

static inline uint32_t request_cdw(const struct nvme_request *req, int n)
{
	return get_le32(req->sqe + 4 * n);
}

static inline uint32_t request_nsid(const struct nvme_request *req)
{
	return request_cdw(req, 1);
}

/* Whether the NSID is meant to name one namespace. */
static inline bool request_has_nsid(const struct nvme_request *req)
{
	return request_nsid(req) != NVME_NSID_NONE && request_nsid(req) != NVME_NSID_ALL;
}

/* The Retain Asynchronous Event bit of Get Log Page */
static inline bool request_retains_event(const struct nvme_request *req)
{
	return request_cdw(req, 10) & BIT(15);
}

/* Finds the namespace that the command names, which must be active, and returns a status. */
uint16_t request_find_namespace(const struct nvme_request *req, struct nvm_namespace **ns);

/* Looks for errors in CDW0 to CDW9, and returns a status. */
uint16_t request_check(const struct nvme_request *req);
/* Gets the data from the host, and calls @fetched at once or later. */
void request_fetch(struct nvme_request *req, void (*fetched)(struct nvme_request *req));
/* Sets the data for the host, cut to the size of its buffer, and returns success. */
int request_reply(struct nvme_request *req, const void *data, size_t len);

/* After either of these the request has been freed. */
void request_complete(struct nvme_request *req, uint16_t status);
void request_cancel(struct nvme_request *req);

#endif /* SIM_NVME_REQUEST_H */
