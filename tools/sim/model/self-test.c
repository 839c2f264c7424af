// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>

#include "common/nvme-types.h"
#include "sim/base/loop.h"
#include "self-test.h"

static void finish(struct self_test *test, uint8_t result)
{
	memmove(test->results + 1, test->results, sizeof(test->results) - 1);
	test->results[0] = test->running << 4 | result;
	test->nr_results += test->nr_results < SELF_TEST_RESULTS;
	test->running = 0;
}

void self_test_start(struct self_test *test, uint8_t code, long ms)
{
	test->running = code;
	test->started_us = now_us();
	test->ends_us = test->started_us + ms * 1000LL;
}

void self_test_update(struct self_test *test)
{
	if (test->running && now_us() >= test->ends_us)
		finish(test, NVME_ST_RESULT_NO_ERR);
}

void self_test_abort(struct self_test *test, uint8_t result)
{
	self_test_update(test);
	if (test->running)
		finish(test, result);
}
