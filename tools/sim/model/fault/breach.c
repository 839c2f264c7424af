// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/drive.h"
#include "breach.h"

#define STATUS_BYTE   4
#define RESPONSE_SIZE 8

static bool passes(const struct breach_test *test, const uint8_t *message, size_t len)
{
	uint8_t dword[4] = {};

	if (test->at < len)
		memcpy(dword, message + test->at, MIN(len - test->at, sizeof(dword)));
	return (get_le32(dword) & test->mask) == test->value;
}

static const struct breach *find(const struct drive *drive, const uint8_t *request, size_t len)
{
	const struct breach *breach = drive->config.breach;

	for (size_t i = 0; breach && i < ARRAY_SIZE(breach->request); i++)
		if (!passes(&breach->request[i], request, len))
			return NULL;
	return breach;
}

bool breach_is(const struct drive *drive, enum breach_action action, const uint8_t *request,
	       size_t len)
{
	const struct breach *breach = find(drive, request, len);

	return breach && breach->action == action;
}

bool breach_request(const struct drive *drive, uint8_t *request, size_t len)
{
	if (!breach_is(drive, BREACH_FLIP_REQUEST, request, len) || drive->config.breach->at >= len)
		return false;
	request[drive->config.breach->at] ^= drive->config.breach->value;
	return true;
}

static void resize(struct blob *message, size_t len)
{
	uint8_t *bytes = memcpy(zalloc(len), message->data, MIN(len, message->len));

	free(message->data);
	*message = (struct blob){ bytes, len };
}

bool breach_response(const struct drive *drive, const uint8_t *request, size_t len,
		     struct blob *response)
{
	const struct breach *breach = find(drive, request, len);

	if (!breach || breach->action >= BREACH_FLIP_REQUEST || breach->at >= response->len ||
	    !passes(&breach->response, response->data, response->len))
		return false;

	if (breach->action == BREACH_STATUS) {
		resize(response, RESPONSE_SIZE);
		put_le32(response->data + STATUS_BYTE, breach->value);
	} else if (breach->action == BREACH_RESIZE) {
		resize(response, MAX((long)response->len + breach->value, RESPONSE_SIZE));
	} else if (breach->action == BREACH_SET) {
		response->data[breach->at] = breach->value;
	} else {
		response->data[breach->at] ^= breach->value;
	}
	return true;
}
