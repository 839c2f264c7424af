// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Replacing the identifiers in the bytes of real devices.
 */
#include <nvmemi/nvmemi.h>

#include "../lib/harness.h"
#include "../lib/tool.h"
#include "lib/capture/scramble.h"

#define KEY 0x0123456789abcdef

static uint8_t whole[65540], start[65540];

/* Leaves the result in @whole, and returns whether each start of the bytes gives the same. */
static bool scramble(mi_scrambler *scrambler, const void *bytes, size_t len)
{
	scrambler(KEY, memcpy(whole, bytes, len), len);
	for (size_t part = 0; part < len; part++) {
		scrambler(KEY, memcpy(start, bytes, part), part);
		if (memcmp(start, whole, part) != 0)
			return false;
	}
	return true;
}

static struct run show_vpd(const void *image, size_t len)
{
	return tool_run("nvmemi-inband vpd show --json --file %s", tool_file(image, len));
}

TEST(vpd_keeps_its_maker_and_its_checksums_and_loses_its_serial_number)
{
	static const char *const cases[][2] = {
		{ "vpd/phison-7680gb.bin", "product" },
		{ "fru/dell_r515_6bit.bin", "board" },
		{ "fru/delta_dps750xb_psu.bin", "product" },
		{ "fru/intel_riser.bin", "board" },
	};

	NEED_CORPUS();
	for (size_t i = 0; i < ARRAY_SIZE(cases); i++) {
		struct run file = tool_run("cat %s", tool_corpus(cases[i][0])), before, after;
		const char *area = cases[i][1];

		EXPECT_TRUE(scramble(mi_scramble_vpd, file.out, file.out_len));
		before = show_vpd(file.out, file.out_len);
		after = show_vpd(whole, file.out_len);
		EXPECT_JSON(tool_json(&before, "/%s/manufacturer", area), after, "/%s/manufacturer",
			    area);
		EXPECT_LACKS(after.out, tool_json(&before, "/%s/serial_number", area));
		EXPECT_LACKS(before.err, "checksum");
		EXPECT_LACKS(after.err, "checksum");
	}
}

TEST(wrong_checksum_stays_wrong)
{
	struct run file;

	NEED_CORPUS();
	file = tool_run("cat %s", tool_corpus("fru/asrockrack_bad_checksum.bin"));
	EXPECT_TRUE(scramble(mi_scramble_vpd, file.out, file.out_len));
	EXPECT_HAS(show_vpd(whole, file.out_len).err, "the checksum of the board area");
}

TEST(enclosure_keeps_its_elements_and_loses_its_addresses)
{
	struct run file, before, after;
	uint8_t *pages = NULL;
	int len;

	NEED_CORPUS();
	file = tool_run("cat %s", tool_corpus("ses/areca-8028.hex"));
	len = nvmemi_dump_parse(file.out, file.out_len, 0, &pages);
	ASSERT_LT(0, len);
	before = tool_run("nvmemi-inband enclosure show --json --file %s", tool_file(pages, len));
	for (int at = 0, size; at + 4 <= len; at += size) {
		size = 4 + (pages[at + 2] << 8 | pages[at + 3]);
		EXPECT_TRUE(scramble(mi_scramble_ses_page, pages + at, size));
		memcpy(pages + at, whole, size);
	}
	after = tool_run("nvmemi-inband enclosure show --json --file %s", tool_file(pages, len));

	EXPECT_HAS(after.out, "SLOT 24");
	EXPECT_EQ(tool_json_length(&before, "/elements"), tool_json_length(&after, "/elements"));
	EXPECT_HAS(before.out, "d5b401503fc0ec16");
	EXPECT_LACKS(after.out, "d5b401503fc0ec16");

	/* Every SAS address in the enclosure starts with its maker's ID. */
	EXPECT_EQ(NULL, memmem(pages, len, "\x50\x01\xb4\xd5", 4));
	free(pages);
}

TEST_HARNESS_MAIN
