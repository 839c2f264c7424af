// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Figure 89.
 */
#include "lib/unit.h"

static struct nvmemi_health decode(uint8_t status, uint8_t warnings, uint8_t temperature)
{
	const uint8_t bytes[8] = { status, warnings, temperature, 5, 0x01, 0x12 };
	struct nvmemi_health health;

	assert_int_equal(nvmemi_health_decode(bytes, sizeof(bytes), &health), 0);
	return health;
}

static void each_status_bit_has_its_own_meaning(void **state)
{
	assert_true(decode(0x20, 0xff, 0).functional);
	assert_false(decode(0xdf, 0xff, 0).functional);
	assert_false(decode(0x10, 0xff, 0).reset_required);
	assert_true(decode(0xef, 0xff, 0).reset_required);
	assert_true(decode(0x08, 0xff, 0).port_link_active[0]);
	assert_false(decode(0xf7, 0xff, 0).port_link_active[0]);
	assert_true(decode(0x04, 0xff, 0).port_link_active[1]);
	assert_false(decode(0xfb, 0xff, 0).port_link_active[1]);
	assert_true(decode(0x40, 0xff, 0).sanitize_failure);
	assert_true(decode(0x80, 0xff, 0).event_failure);
	assert_int_equal(decode(0, 0xff, 0).composite_controller_status, 0x1201);
}

static void warnings_are_inverted(void **state)
{
	assert_int_equal(decode(0x38, 0xff, 0).critical_warnings, 0);
	assert_int_equal(decode(0x38, 0xfe, 0).critical_warnings, NVMEMI_WARN_SPARE);
	assert_int_equal(decode(0x38, 0xf7, 0).critical_warnings, NVMEMI_WARN_READ_ONLY);
}

static void temperature_has_special_codes(void **state)
{
	static const struct {
		uint8_t code;
		enum nvmemi_temperature_state state;
		int celsius;
	} cases[] = {
		{ 0x00, NVMEMI_TEMPERATURE_MEASURED, 0 },
		{ 0x7e, NVMEMI_TEMPERATURE_MEASURED, 126 },
		{ 0x7f, NVMEMI_TEMPERATURE_AT_LEAST, 127 },
		{ 0x80, NVMEMI_TEMPERATURE_NO_DATA, 0 },
		{ 0x81, NVMEMI_TEMPERATURE_SENSOR_FAILURE, 0 },
		{ 0x82, NVMEMI_TEMPERATURE_RESERVED, 0 },
		{ 0xc3, NVMEMI_TEMPERATURE_RESERVED, 0 },
		{ 0xc4, NVMEMI_TEMPERATURE_AT_MOST, -60 },
		{ 0xc5, NVMEMI_TEMPERATURE_MEASURED, -59 },
		{ 0xff, NVMEMI_TEMPERATURE_MEASURED, -1 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct nvmemi_temperature got =
			decode(0x38, 0xff, cases[i].code).composite_temperature;

		assert_int_equal(got.state, cases[i].state);
		assert_int_equal(got.celsius, cases[i].celsius);
	}
}

static void short_data_is_refused(void **state)
{
	struct nvmemi_health health;

	assert_int_equal(nvmemi_health_decode("1234567", 7, &health), -EBADMSG);
	assert_has(nvmemi_error_message(), "has 7 bytes");
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(each_status_bit_has_its_own_meaning),
		cmocka_unit_test(warnings_are_inverted),
		cmocka_unit_test(temperature_has_special_codes),
		cmocka_unit_test(short_data_is_refused),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
