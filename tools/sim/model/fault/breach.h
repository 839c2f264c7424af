/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The setting "break": a drive that breaks one rule of the specification. Each rule has the name of
 * the check of the "conformance" command that must notice.
 */
#ifndef SIM_MODEL_FAULT_BREACH_H
#define SIM_MODEL_FAULT_BREACH_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/base/memory.h"
#include "sim/model/drive.h"

/* The first five edit a message, and the others are carried out where a bus handles it. */
enum breach_action {
	BREACH_STATUS,
	BREACH_SET,
	BREACH_FLIP,
	BREACH_RESIZE,
	BREACH_FLIP_REQUEST,
	BREACH_WRONG_MIC,
	BREACH_LATE,
	BREACH_ANNOUNCE_TWICE,
	BREACH_IGNORE_MIC,
	BREACH_HIDE_MIC_ERROR,
	BREACH_NVME_ERROR,
	BREACH_ABORT_BOTH,
	BREACH_ABORT_NOTHING,
	BREACH_REPLAY_OTHER,
};

/* Holds if the bits of @mask in the dword at byte @at have the @value. */
struct breach_test {
	uint8_t at;
	uint32_t mask;
	uint32_t value;
};

/**
 * struct breach - how a rule is broken
 * @id: its name
 * @request: tests that the request must pass
 * @response: a test that the response must pass
 * @action: what is done then
 * @at: the byte of the message that is set or flipped
 * @value: the status, the new byte, the bits to flip, or the number of bytes to add
 */
struct breach {
	const char *id;
	struct breach_test request[4];
	struct breach_test response;
	enum breach_action action;
	uint16_t at;
	int value;
};

/* The table ends with a NULL name. */
extern const struct breach breaches[];

/* In all of these, a message is as it is out of band, and without its MIC. */
bool breach_is(const struct drive *drive, enum breach_action action, const uint8_t *request,
	       size_t len);

/* These return whether they have changed the message. */
bool breach_request(const struct drive *drive, uint8_t *request, size_t len);
bool breach_response(const struct drive *drive, const uint8_t *request, size_t len,
		     struct blob *response);

#endif /* SIM_MODEL_FAULT_BREACH_H */
