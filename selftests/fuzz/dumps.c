// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include "fuzz.h"

static void parse(const void *file, size_t len, unsigned int flags)
{
	AUTO_FREE uint8_t *bytes = NULL;
	int ret = nvmemi_dump_parse(file, len, flags, &bytes);

	/* All of the bytes are there to be read. */
	if (fuzz_accepted(ret) && ret)
		assert(ret <= NVMEMI_DUMP_LIMIT && memchr(bytes, bytes[ret - 1], ret));
}

/* What the tools print, they read. */
static void round_trip(const uint8_t *data, size_t len)
{
	AUTO_FREE char *text = text_hexdump(data, len);
	AUTO_FREE uint8_t *bytes = NULL;

	assert(nvmemi_dump_parse(text, strlen(text), 0, &bytes) == (int)len);
	assert(!memcmp(bytes, data, len));
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	parse(data, len, 0);
	parse(data, len, NVMEMI_DUMP_SEVERAL);
	if (len)
		round_trip(data, len < 80 ? len : 80);
	return 0;
}
