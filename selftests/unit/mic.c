// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The Message Integrity Check of the direct route, on the examples of Appendixes B and C.
 */
#include "lib/base/crc32c.h"
#include "lib/unit.h"

static void examples_have_their_mic(void **state)
{
	static const uint8_t replay_response[] = { 0x84, 0x80, 0, 0, 0, 0x45, 1, 0 };
	uint8_t bytes[32];

	assert_int_equal(mi_crc32c(memset(bytes, 0, 32), 32), 0x8a9136aa);
	assert_int_equal(mi_crc32c(memset(bytes, 0xff, 32), 32), 0x62a8ab43);
	for (int i = 0; i < 32; i++)
		bytes[i] = i;
	assert_int_equal(mi_crc32c(bytes, 30), 0x1e0592d7);
	for (int i = 0; i < 32; i++)
		bytes[i] = 31 - i;
	assert_int_equal(mi_crc32c(bytes, 32), 0x113fdb5c);
	assert_int_equal(mi_crc32c(replay_response, sizeof(replay_response)), 0x830286bd);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(examples_have_their_mic),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
