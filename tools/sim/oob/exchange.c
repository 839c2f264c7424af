// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "sim/base/memory.h"
#include "sim/mi/request.h"
#include "sim/model/drive.h"
#include "exchange.h"
#include "message.h"

#define EXTRA_BYTE 0xee

_Static_assert(RESPONSE_SIZE + MI_RESPONSE_DATA_MAX + MIC_SIZE == MESSAGE_MAX,
	       "the limits must agree");

/* Figure 29 */
uint8_t exchange_invalid(struct exchange *x, unsigned int byte, unsigned int bit)
{
	x->detail = byte << 8 | bit;
	return NVMEMI_SC_INVALID_PARAMETER;
}

uint8_t exchange_invalid_buffer(struct exchange *x)
{
	return exchange_invalid(x, 2, 0);
}

uint8_t exchange_check_size(const struct exchange *x, size_t fixed, bool takes_data,
			    size_t expected)
{
	if (!takes_data)
		return x->len == fixed ? NVMEMI_SC_SUCCESS : NVMEMI_SC_INVALID_SIZE;
	return x->len == fixed + expected ? NVMEMI_SC_SUCCESS : NVMEMI_SC_INVALID_DATA_SIZE;
}

void exchange_add_extra_data(struct exchange *x, size_t fixed)
{
	size_t len = MIN(x->data.len + x->drive->config.extra_data, MESSAGE_MAX - MIC_SIZE - fixed);

	if (len <= x->data.len)
		return;
	x->data.data = check_alloc(realloc(x->data.data, len));
	memset(x->data.data + x->data.len, EXTRA_BYTE, len - x->data.len);
	x->data.len = len;
}

void exchange_respond(struct exchange *x, uint8_t status, size_t fixed, struct blob *response)
{
	size_t len = status ? 0 : x->data.len;
	bool pad = !x->unpadded && !x->drive->config.unpadded;
	uint8_t *bytes;

	free(response->data);
	response->len = fixed + (pad ? roundup(len, 4) : len) + MIC_SIZE;
	response->data = bytes = zalloc(response->len);

	bytes[0] = MESSAGE_TYPE_BYTE;
	bytes[1] = HEADER_RESPONSE | (x->request[1] & (HEADER_TYPE | HEADER_SLOT));
	put_le32(bytes + HEADER_SIZE, x->detail << 8 | status);
	for (size_t i = 0; RESPONSE_SIZE + 4 * i < fixed; i++)
		put_le32(bytes + RESPONSE_SIZE + 4 * i, x->completion[i]);
	if (len)
		memcpy(bytes + fixed, x->data.data, len);
	message_set_mic(response);
	blob_set(&x->data, NULL, 0);
}
