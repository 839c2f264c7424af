// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stddef.h>
#include <stdlib.h>

#include "common/bytes.h"
#include "sim/base/memory.h"
#include "message.h"

bool message_is_valid(const struct blob *message)
{
	size_t len = message->len - MIC_SIZE;

	return message->len >= HEADER_SIZE + MIC_SIZE && message->data[0] == MESSAGE_TYPE_BYTE &&
	       get_le32(message->data + len) == crc32c(message->data, len);
}

void message_set_mic(struct blob *message)
{
	size_t len = message->len - MIC_SIZE;

	put_le32(message->data + len, crc32c(message->data, len));
}

void message_breach_request(const struct drive *drive, struct blob *request)
{
	if (breach_request(drive, request->data, request->len - MIC_SIZE))
		message_set_mic(request);
}

bool message_breaches(const struct drive *drive, enum breach_action action,
		      const struct blob *request)
{
	return request->len >= MIC_SIZE &&
	       breach_is(drive, action, request->data, request->len - MIC_SIZE);
}

void message_breach_response(const struct drive *drive, const struct blob *request,
			     struct blob *response)
{
	if (!drive->config.breach)
		return;
	response->len -= MIC_SIZE;
	breach_response(drive, request->data, request->len - MIC_SIZE, response);
	response->len += MIC_SIZE;
	response->data = check_alloc(realloc(response->data, response->len));
	message_set_mic(response);
	if (message_breaches(drive, BREACH_WRONG_MIC, request))
		response->data[response->len - 1] ^= 1;
}
