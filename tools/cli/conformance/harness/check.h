/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* A check, and the calls with which it asks the device and judges the answer. */
#ifndef CLI_CONFORMANCE_HARNESS_CHECK_H
#define CLI_CONFORMANCE_HARNESS_CHECK_H

#include <stdbool.h>
#include <stdint.h>

#include "cli/base/macros.h"
#include "exchange.h"
#include "facts.h"

/* A rule is %UNCERTAIN if it is from revision 2.x, and is known from only one source. */
enum level {
	SHALL,
	SHOULD,
	UNCERTAIN,
};

/* What the user must allow before a check runs */
enum risk {
	HARMLESS,
	CHANGES,
	WRITES_VPD,
	RESETS,
	SANITIZES,
	RISKS,
};

enum outcome {
	PASSED,
	FAILED,
	WARNED,
	SKIPPED,
	OUTCOMES,
};

/**
 * struct trial - a run of checks against one device
 * @x: the last exchange
 * @facts: what is known of the device
 * @was_reset: a check has reset it
 * @outcome: that of the present check so far. It is %FAILED whatever the check's level.
 * @doubtful: the rule may not hold for this device, so that a failure is only a warning
 * @expected: what a failed check expected
 * @found: what it found instead, or why it was skipped
 * @request: the request of the exchange that shows the failure
 * @response: its response
 * @silences: how many requests in a row have got no answer
 * @warning: what a check could not restore, or NULL
 */
struct trial {
	struct exchange x;
	struct facts facts;
	bool was_reset;
	enum outcome outcome;
	bool doubtful;
	char *expected;
	char *found;
	struct message request;
	struct message response;
	unsigned int silences;
	char *warning;
};

/**
 * struct check - one rule of the specification; a table of them ends with a NULL @id
 * @id: its name, which never changes
 * @level: how firm the rule is
 * @reference: where it is, in revision 1.2 unless it says otherwise
 * @rule: the rule
 * @needs: a mask of &enum fact
 * @run: makes the check. If it is NULL, @request must get @status.
 * @request: see @run
 * @status: see @run
 * @byte: for Invalid Parameter, the byte of the Parameter Error Location
 * @bit: its bit
 * @risk: what the user must allow
 * @effect: what the check does to the device, unless it is %HARMLESS
 * @may_race: another requester, or a change of the device's health, can make it fail by chance
 * @may_have_changed: we do not know that the rule still holds in revision 2.x
 */
struct check {
	const char *id;
	enum level level;
	const char *reference;
	const char *rule;
	unsigned int needs;
	void (*run)(struct trial *t);
	struct request request;
	uint8_t status;
	uint16_t byte;
	uint8_t bit;
	enum risk risk;
	const char *effect;
	bool may_race;
	bool may_have_changed;
};

#define REFUSED_AT(at) .status = NVMEMI_SC_INVALID_PARAMETER, .byte = (at)

/*
 * Each of these returns whether the check has met no failure in it. Only the first failure of a
 * check is kept, so a check may go on to restore the device.
 */
bool trial_ask(struct trial *t, const struct request *request);
bool trial_expect_status(struct trial *t, uint8_t status);
bool trial_expect_refusal(struct trial *t, unsigned int byte, unsigned int bit);

/* @expected is a phrase such as "a length of 32", and @fmt says what was found instead. */
PRINTF(4, 5)
bool trial_expect(struct trial *t, bool is_so, const char *expected, const char *fmt, ...);

/* The same for a number. @what is a phrase such as "the length". */
bool trial_expect_equal(struct trial *t, const char *what, uint32_t value, uint32_t expected);

void trial_skip(struct trial *t, const char *reason);

/* Tells the user that the device is not as it was. */
PRINTF(2, 3) void trial_warn(struct trial *t, const char *fmt, ...);

#define ASK(t, ...)		 trial_ask(t, &(struct request)__VA_ARGS__)
#define SUCCEEDS(t, ...)	 (ASK(t, __VA_ARGS__) && trial_expect_status(t, NVMEMI_SC_SUCCESS))
#define IS_REFUSED(t, byte, ...) (ASK(t, __VA_ARGS__) && trial_expect_refusal(t, byte, 0))

/* Runs @check, which must apply to the device. The caller frees @t->expected and @t->found. */
void trial_run(struct trial *t, const struct check *check);

#endif /* CLI_CONFORMANCE_HARNESS_CHECK_H */
