// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * What i2c-stub cannot be: drives that arbitrate, EEPROMs with a pointer, and a mux with PEC.
 */
#include "../lib/sample-vpd.h"
#include "lib/unit.h"

#define AZ123456       \
	"\x16\x12\x34" \
	"AZ123456            "

/* Appendix A's examples; its PEC of 10h is right for bytes 5 and 6 of zero. */
static void appendix_a_decodes(void **state)
{
	struct nvmemi_basic_identity identity;
	struct nvmemi_basic_status status;

	assert_int_equal(nvmemi_basic_status_decode("\x06\xbf\xff\x1e\x01\x3c\x08\x2d", 8, 0x6a, 0,
						    &status),
			 0);
	assert_true(status.health.functional && status.arbitrated && !status.idle);
	assert_int_equal(status.health.composite_temperature.celsius, 30);
	assert_int_equal(status.warning_temperature.celsius, 60);
	assert_int_equal(status.power, 8);
	assert_int_equal(
		nvmemi_basic_status_decode("\x06\xbf\xff\x1e\x01\0\0\x10", 8, 0x6a, 0, &status), 0);
	assert_int_equal(nvmemi_basic_identity_decode(AZ123456 "\xda", 24, 0x6a, 0, &identity), 0);
	assert_int_equal(identity.vendor_id, 0x1234);
	assert_string_equal(identity.serial, "AZ123456");

	assert_int_equal(nvmemi_basic_status_decode("\x06\xbf\xff\x1e\x01\x3c\x08\x10", 8, 0x6a, 0,
						    &status),
			 -EBADMSG);
	assert_int_equal(nvmemi_basic_status_decode("\x06\xbf\xff\x1e\x01\x3c\x08", 7, 0x6a,
						    NVMEMI_SMBUS_NO_PEC, &status),
			 0);
	assert_int_equal(nvmemi_basic_status_decode("\x06\x7f\x12\x34\x56\x78\x9a\xbc", 8, 0x6a, 0,
						    &status),
			 -EAGAIN);
}

/* Of the drives that talk at once, the one with the lowest bytes is heard. */
static int wired_and(void *context, uint8_t address, const uint8_t *out, size_t out_len,
		     uint8_t *in, size_t in_len)
{
	uint8_t(*drives)[32] = context, *winner = drives[0];

	for (int i = 0; i < 3; i++) {
		if (out[0] == 0xff)
			drives[i][1] &= 0x7f;
		if (memcmp(drives[i], winner, 32) < 0)
			winner = drives[i];
	}
	if (in_len) {
		memcpy(in, winner, in_len);
		winner[1] |= 0x80;
	}
	return 0;
}

static int example_4(void *context, uint8_t address, const uint8_t *out, size_t out_len,
		     uint8_t *in, size_t in_len)
{
	if (in_len)
		memcpy(in, "\x06\xbf\xff\x1e\x01\0\0\x10" AZ123456 "\xb0", in_len);
	return 0;
}

static void arbitration_finds_each_drive_once(void **state)
{
	uint8_t drives[3][32] = { "\x06\xbf\xff\x1e\1\0\0\0\x16\0\0B",
				  "\x06\xbf\xfe\x30\1\0\0\0\x16\0\0C",
				  "\x06\xbf\xff\x1e\1\0\0\0\x16\0\0A" };
	struct nvmemi_smbus bus = { wired_and, drives };
	struct nvmemi_basic_drive found[4];

	assert_int_equal(nvmemi_basic_arbitrate(&bus, 0x6a, NVMEMI_SMBUS_NO_PEC, found, 4), 3);
	assert_string_equal(found[0].identity.serial, "A");
	assert_string_equal(found[2].identity.serial, "C");
	assert_int_equal(found[2].status.health.critical_warnings, NVMEMI_WARN_SPARE);
	assert_int_equal(nvmemi_basic_arbitrate(&bus, 0x6a, NVMEMI_SMBUS_NO_PEC, found, 2),
			 -EBADMSG);

	bus.transfer = example_4;
	assert_int_equal(nvmemi_basic_arbitrate(&bus, 0x6a, 0, found, 4), 1);
}

/**
 * struct eeprom - a part at its worst: it writes without waiting for a stop
 * @kind: one byte of offset, as a 24C02; both, as section 8.2; or two, as a 24C32
 * @size: in bytes
 * @pointer: its internal offset
 * @longest: the most bytes that one transfer has written to it
 * @data: its contents
 */
struct eeprom {
	enum {
		ONE_BYTE,
		EITHER,
		TWO_BYTES
	} kind;
	size_t size, pointer, longest;
	uint8_t data[4096];
};

static int eeprom_transfer(void *context, uint8_t address, const uint8_t *out, size_t out_len,
			   uint8_t *in, size_t in_len)
{
	struct eeprom *part = context;

	part->longest = out_len > part->longest ? out_len : part->longest;
	if (out_len == 2 && part->kind == ONE_BYTE) {
		part->data[out[0]] = out[1];
		part->pointer = out[0] + 1;
	} else if (out_len == 2) {
		part->pointer = out[0] << 8 | out[1];
	} else if (out_len) {
		part->pointer = part->kind == TWO_BYTES ? out[0] << 8 | 0x55 : out[0];
	}
	while (in_len--)
		*in++ = part->data[part->pointer++ % part->size];
	return 0;
}

static void every_eeprom_is_read_and_none_is_changed(void **state)
{
	static const struct {
		int kind, size, offset_bytes, first_byte, longest;
	} cases[] = {
		{ ONE_BYTE, 256, 1, 1, 1 },  { ONE_BYTE, 256, 2, 1, 1 },
		{ ONE_BYTE, 256, 1, 7, 1 },  { ONE_BYTE, 256, 2, 7, 2 },
		{ ONE_BYTE, 256, 2, 0, 2 },  { EITHER, 1024, 1, 1, 1 },
		{ EITHER, 4096, 1, 1, 1 },   { TWO_BYTES, 4096, 2, 1, 2 },
		{ TWO_BYTES, 512, 2, 1, 2 },
	};

	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct eeprom part = { cases[i].kind, cases[i].size }, before;
		struct nvmemi_smbus bus = { eeprom_transfer, &part };
		uint8_t image[NVMEMI_VPD_MAX_SIZE];

		for (size_t at = 0; at < sizeof(part.data); at++)
			part.data[at] = at * 7 + at / 256;
		sample_vpd(part.data)[0] = cases[i].first_byte;
		before = part;

		assert_int_equal(nvmemi_smbus_vpd_read(&bus, 0x53, cases[i].offset_bytes, image),
				 cases[i].size);
		assert_memory_equal(image, before.data, cases[i].size);
		assert_memory_equal(part.data, before.data, sizeof(part.data));
		assert_int_equal(part.longest, cases[i].longest);
	}
}

static void wide_part_is_not_called_blank_for_its_padding(void **state)
{
	struct eeprom part = { TWO_BYTES, 4096 };
	struct nvmemi_smbus bus = { eeprom_transfer, &part };
	uint8_t image[NVMEMI_VPD_MAX_SIZE];

	memcpy(memset(part.data, 0xff, sizeof(part.data)), sample_vpd(image), 48);
	assert_int_equal(nvmemi_smbus_vpd_read(&bus, 0x53, 2, image), 4096);
	assert_memory_equal(image, part.data, sizeof(image));
	assert_int_equal(nvmemi_smbus_vpd_read(&bus, 0x74, 1, image), -EINVAL);
}

static int mux_transfer(void *context, uint8_t address, const uint8_t *out, size_t out_len,
			uint8_t *in, size_t in_len)
{
	if (out_len)
		memcpy(context, out, out_len);
	else
		memcpy(in, context, in_len);
	return 0;
}

static void mux_gets_figure_166_and_an_eeprom_nothing(void **state)
{
	struct nvmemi_element mux = { .type = NVMEMI_ELEMENT_MUX,
				      .smbus = { 0x74, .pec = true },
				      .port_count = 16 };
	uint8_t wire[4] = {};
	struct nvmemi_smbus bus = { mux_transfer, wire };

	/* The PEC is the CRC-8 of E8h 00h 01h. */
	assert_int_equal(nvmemi_mux_select(&bus, &mux, 8), 0);
	assert_memory_equal(wire, "\x00\x01\x98\x00", 4);
	assert_int_equal(nvmemi_mux_select(&bus, &mux, 16), -EINVAL);

	mux.smbus.address = 0x53;
	assert_int_equal(nvmemi_mux_select(&bus, &mux, 0), -EBADMSG);
	assert_int_equal(wire[0], 0);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(appendix_a_decodes),
		cmocka_unit_test(arbitration_finds_each_drive_once),
		cmocka_unit_test(every_eeprom_is_read_and_none_is_changed),
		cmocka_unit_test(wide_part_is_not_called_blank_for_its_padding),
		cmocka_unit_test(mux_gets_figure_166_and_an_eeprom_nothing),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
