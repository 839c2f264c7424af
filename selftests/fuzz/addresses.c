// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Log page 18h, and a URI that a user gives.
 */
#include "fuzz.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	AUTO_FREE char *uri = must(strndup((const char *)data, len));
	struct field *report = report_new();
	struct field *uris = report_list(report, "uris", "URIs");
	struct nvmemi_address_list list;

	fuzz_accepted(nvmemi_address_list_decode(data, len, &list));
	assert(list.count <= ARRAY_SIZE(list.addresses));
	for (unsigned int i = 0; i < list.count; i++) {
		assert(memchr(list.addresses[i].uri, '\0', sizeof(list.addresses[i].uri)));
		report_string(uris, NULL, NULL, list.addresses[i].uri);
	}
	fuzz_print(report);

	if (fuzz_accepted(nvmemi_uri_check(uri))) {
		assert(strlen(uri) < NVMEMI_URI_SIZE && strchr(uri, ':'));
		for (const char *c = uri; *c; c++)
			assert(*c > ' ' && *c <= '~');
	}
	return 0;
}
