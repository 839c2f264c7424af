/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The results of a run, from which each form of the report is printed. */
#ifndef CLI_CONFORMANCE_RESULTS_H
#define CLI_CONFORMANCE_RESULTS_H

#include <stddef.h>
#include <stdint.h>

#include "cli/conformance/harness/check.h"

#define DISCLAIMER "This is not the official NVMe-MI compliance test."

struct bytes {
	uint8_t *data;
	size_t len;
};

/**
 * struct result - how one check has ended
 * @check: the check
 * @outcome: its outcome
 * @doubtful: it is not certain that its rule holds for this device
 * @expected: for a failure or a warning, what it expected; otherwise NULL
 * @found: what it found instead, or why it was skipped, or NULL
 * @request: the request that shows a failure or a warning, which may be empty
 * @response: its response, which may be empty
 */
struct result {
	const struct check *check;
	enum outcome outcome;
	bool doubtful;
	char *expected;
	char *found;
	struct bytes request;
	struct bytes response;
};

/* Every text in it is safe for a terminal. */
struct results {
	const char *device;
	bool in_band;
	char *model;
	char *serial;
	char *firmware;
	char *revision;
	struct result *items;
	size_t count;
	size_t totals[OUTCOMES];
};

extern const char *const outcome_names[OUTCOMES];

const char *level_name(enum level level);

/* Takes over the texts of @t. */
void results_add(struct results *results, const struct check *check, struct trial *t);
void results_describe_device(struct results *results, const struct trial *t);
void results_free(struct results *results);

/* The caller frees these: "5 passed, 1 failed, ...", and a hex dump of at most @limit bytes. */
char *results_summary(const struct results *results);
char *bytes_dump(struct bytes bytes, size_t limit);

#endif /* CLI_CONFORMANCE_RESULTS_H */
