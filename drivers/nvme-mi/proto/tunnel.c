// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A Request Message as a submission queue entry, and a completion queue entry as
 * a Response Message (sections 4.3.1.1 and 4.3.2.1).
 */
#include "phase.h"
#include "result.h"
#include "tunnel.h"

/* The most that a page-aligned buffer can hold without a PRP list */
#define NVME_MI_TWO_PAGES		8192
#define NVME_MI_SES_HEADER_SIZE		4

/* Figures 59 and 64 */
bool nvme_mi_tunnel_prohibits(const struct nvme_mi_request *req)
{
	__u8 id = req->nmd0 & 0xff;

	switch (req->opcode) {
	case NVMEMI_OP_BUFFER_READ:
	case NVMEMI_OP_BUFFER_WRITE:
		return true;
	case NVMEMI_OP_CONFIG_GET:
	case NVMEMI_OP_CONFIG_SET:
		return id == NVMEMI_CONFIG_SMBUS_FREQUENCY || id == NVMEMI_CONFIG_TRANSMISSION_UNIT;
	default:
		return false;
	}
}

/*
 * If the response would fit in two pages but the buffer is larger, some PCIe drives take the
 * address of the PRP list for that of the second page, and write over the list. So a large buffer
 * is offered only for an SES page that is known to need it. Returns whether to try @first.
 */
bool nvme_mi_tunnel_shorten(const struct nvme_mi_request *req, struct nvme_mi_request *first)
{
	if (req->opcode != NVMEMI_OP_SES_RECEIVE || req->transfer_len <= NVME_MI_TWO_PAGES)
		return false;

	*first = *req;
	first->nmd1 = (req->nmd1 & 0xffff0000) | NVME_MI_TWO_PAGES;
	first->transfer_len = NVME_MI_TWO_PAGES;
	return true;
}

/* Whether the shortened request has got only a part of @page. If so, @result starts anew. */
bool nvme_mi_tunnel_needs_more(const struct nvme_mi_request *req, const __u8 *page,
			       struct nvme_mi_result *result)
{
	if (nvme_mi_response_length(req, result->nmresp) < NVME_MI_TWO_PAGES ||
	    NVME_MI_SES_HEADER_SIZE + (page[2] << 8 | page[3]) <= NVME_MI_TWO_PAGES)
		return false;

	*result = (struct nvme_mi_result) { .flags = NVME_MI_RESULT_SENT };
	return true;
}

/*
 * @buf is dword aligned, has room for the padded transfer and holds the Request
 * Data, if there is any.
 *
 * A completion does not say how much data was transferred. To find that out, the buffer
 * for a response is filled with a @random dword, which real data is unlikely to end with.
 */
void nvme_mi_tunnel_map(struct nvme_mi_tunnel *tunnel, const struct nvme_mi_request *req,
			void *buf, __u32 random)
{
	__u8 *bytes = buf;
	__u32 i;

	*tunnel = (struct nvme_mi_tunnel) {
		.opcode = req->send ? NVME_MI_ADMIN_SEND : NVME_MI_ADMIN_RECEIVE,
		.cdw10 = NVMEMI_IN_BAND_HEADER,
		.cdw11 = req->opcode,
		.cdw12 = req->nmd0,
		.cdw13 = req->nmd1,
		.buf = buf,
		.len = nvme_mi_padded(req->transfer_len),
		/* No byte is zero, so that padding never matches. */
		.marker = random | 0x01010101,
	};

	if (req->send) {
		for (i = req->transfer_len; i < tunnel->len; i++)
			bytes[i] = 0;
	} else {
		for (i = 0; i < tunnel->len / 4; i++)
			tunnel->buf[i] = tunnel->marker;
	}
}

static __u32 nvme_mi_tunnel_arrived(const struct nvme_mi_tunnel *tunnel, __u32 claimed)
{
	__u32 dwords = (claimed < tunnel->len ? nvme_mi_padded(claimed) : tunnel->len) / 4;

	while (dwords && tunnel->buf[dwords - 1] == tunnel->marker)
		dwords--;
	return dwords * 4;
}

/* Fills @result from a completion, and returns zero or a negative errno. */
int nvme_mi_tunnel_complete(const struct nvme_mi_tunnel *tunnel, const struct nvme_mi_request *req,
			    __u16 nvme_status, __u32 dword0, struct nvme_mi_result *result)
{
	int ret;

	if (nvme_status) {
		/* After an NVMe error, dword 0 should be zero and is ignored. */
		result->nvme_status = nvme_status;
		result->context = NVME_MI_CONTEXT_NVME;
		ret = -EREMOTEIO;
	} else {
		ret = nvme_mi_result_set_status(result, dword0);
	}

	if (!ret) {
		__u32 claimed = nvme_mi_response_length(req, result->nmresp);

		ret = nvme_mi_result_set_length(result, req,
						nvme_mi_tunnel_arrived(tunnel, claimed));
	}
	result->phase = nvme_mi_phase(req, result);
	return ret;
}

/*
 * Fills @result for a command that ended with @error instead of a completion. A Reset is answered
 * only if it is refused, so it has succeeded if the device stayed @silent for the whole wait.
 */
int nvme_mi_tunnel_fail(const struct nvme_mi_request *req, int error, bool silent,
			struct nvme_mi_result *result)
{
	if (req->opcode != NVMEMI_OP_RESET || !silent)
		return nvme_mi_result_fail(result, error);
	result->flags |= NVME_MI_RESULT_NO_RESPONSE;
	return 0;
}

__u32 nvme_mi_tunnel_tap_submission(const struct nvme_mi_tunnel *tunnel, struct nvme_mi_tap *tap)
{
	const __u32 sqe[NVME_MI_SQE_DWORDS] = {
		[0] = tunnel->opcode,
		[10] = tunnel->cdw10,
		[11] = tunnel->cdw11,
		[12] = tunnel->cdw12,
		[13] = tunnel->cdw13,
	};

	return nvme_mi_tap_submission(tap, sqe, tunnel->buf, tunnel->len);
}

void nvme_mi_tunnel_tap_completion(const struct nvme_mi_tunnel *tunnel, struct nvme_mi_tap *tap,
				   __u32 command, __u16 nvme_status, __u32 dword0)
{
	nvme_mi_tap_completion(tap, command, tunnel->opcode, nvme_status, dword0, tunnel->buf,
			       nvme_mi_tunnel_arrived(tunnel, tunnel->len));
}
