// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdint.h>
#include <string.h>
#include <sys/param.h>

#include "common/nvme-types.h"
#include "sim/base/memory.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/nvme/request.h"
#include "security.h"

/* The Security Protocol and its SP Specific field, as in bits 31:8 of dword 10 */
#define PROTOCOL_LIST 0x000000
#define CERTIFICATE   0x000001
#define TCG_DISCOVERY 0x010001
#define TCG_SESSIONS  0x011000

static const uint8_t protocols[] = { [7] = 2, 0x00, 0x01 };

/* clang-format off */
static const uint8_t discovery[] = {
	/* The length of the rest, and revision 1 */
	[3] = 96, [7] = 1,
	/* TPer: synchronous, and streaming */
	[48] = 0x00, 0x01, 0x10, 12, 0x11,
	/* Locking: supported and not enabled, with media encryption */
	[64] = 0x00, 0x02, 0x10, 12, 0x09,
	/* Opal 2: one ComID from 1000h, four administrators and eight users */
	[80] = 0x02, 0x03, 0x10, 16, 0x10, 0x00, 0x00, 0x01, 0x00, 0x00, 0x04, 0x00, 0x08,
	[99] = 0,
};
/* clang-format on */

/* The header of a ComPacket that holds no response */
static const uint8_t no_response[20] = { [4] = 0x10 };

/* The data is padded with zeros to the Allocation Length. */
static int reply(struct nvme_request *req, const uint8_t *data, size_t size)
{
	size_t len = MIN(request_cdw(req, 11), req->len);

	req->reply = (struct blob){ zalloc(len), len };
	if (size)
		memcpy(req->reply.data, data, MIN(size, len));
	return NVME_SC_SUCCESS;
}

int admin_security_receive(struct nvme_request *req)
{
	switch (request_cdw(req, 10) >> 8) {
	case PROTOCOL_LIST:
		return reply(req, protocols, sizeof(protocols));
	case CERTIFICATE:
		return reply(req, NULL, 0);
	case TCG_DISCOVERY:
		return reply(req, discovery, sizeof(discovery));
	case TCG_SESSIONS:
		return reply(req, no_response, sizeof(no_response));
	default:
		return STATUS_INVALID_FIELD;
	}
}

/* No session ever starts, so what is sent is only counted. */
int admin_security_send(struct nvme_request *req)
{
	if (request_cdw(req, 10) >> 8 != TCG_SESSIONS || request_cdw(req, 11) > req->len)
		return STATUS_INVALID_FIELD;
	req->ctrl->drive->security_sends++;
	return NVME_SC_SUCCESS;
}
