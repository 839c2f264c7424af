// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "../../tools/cli/enclosure.h"
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	AUTO_SHELF struct shelf shelf = {};
	struct field *report;
	unsigned int view;

	if (!fuzz_accepted(nvmemi_enclosure_parse(data, len, &shelf.enclosure)))
		return 0;

	/* Printing takes much longer than parsing, so the last byte chooses at most one view. */
	view = data[len - 1] % 64;
	report = report_new();
	if (view == 63)
		report_enclosure(report, &shelf);
	else if (shelf.enclosure->pages[view].len)
		report_ses_page(report, &shelf, shelf.enclosure->pages[view]);
	fuzz_print(report);
	return 0;
}
