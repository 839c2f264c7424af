// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	struct field *report = report_new();
	struct field *values = report_list(report, "values", "Values");
	struct nvmemi_metadata metadata;

	fuzz_accepted(nvmemi_metadata_decode(data, len, &metadata));
	assert(metadata.count <= ARRAY_SIZE(metadata.elements));
	for (unsigned int i = 0; i < metadata.count; i++) {
		const struct nvmemi_metadata_element *element = &metadata.elements[i];
		size_t end = element->value - metadata.raw + element->len;

		assert(end <= len && end <= sizeof(metadata.raw));
		report_chars(values, NULL, NULL, element->value, element->len);
	}
	fuzz_print(report);
	return 0;
}
