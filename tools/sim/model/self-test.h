/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A drive's device self-test operation, and the results of earlier ones.
 */
#ifndef SIM_MODEL_SELF_TEST_H
#define SIM_MODEL_SELF_TEST_H

#include <stdint.h>

#define SELF_TEST_RESULTS 20

/* All controllers of a drive share it. It needs no timer: whoever looks at it ends it. */
struct self_test {
	/* The Self-test Code of the operation that runs, or 0 */
	uint8_t running;
	int64_t started_us;
	int64_t ends_us;
	/* Each is byte 0 of a result, and the newest is first. */
	uint8_t results[SELF_TEST_RESULTS];
	unsigned int nr_results;
};

void self_test_start(struct self_test *test, uint8_t code, long ms);
/* Records the result of an operation whose time is over. */
void self_test_update(struct self_test *test);
/* Ends any operation that is still running with @result. */
void self_test_abort(struct self_test *test, uint8_t result);

#endif /* SIM_MODEL_SELF_TEST_H */
