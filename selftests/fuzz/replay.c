// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Pairs up the requests and the responses of a capture, as "nvmemi-sim serve --replay" does. */
#undef NDEBUG
#include <assert.h>
#include <stdlib.h>

#include "common/capture/read.h"
#include "sim/base/macros.h"
#include "sim/replay/answers.h"
#include "sim/replay/recording.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len);

/* The simulator reads the header, the status and the MIC of whatever it replays. */
static void check(const struct recorded *recorded)
{
	const struct capture_entry *parts[] = { recorded->request, recorded->response,
						recorded->damaged, recorded->extra };

	assert(recorded->request && recorded->delay_us >= 0);
	for (size_t i = 0; i < ARRAY_SIZE(parts); i++) {
		assert(!parts[i] || parts[i]->len >= 8);
		assert(!parts[i] || parts[i]->device == recorded->request->device);
	}
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	struct capture capture;
	bool ok = capture_read(&capture, data, len);

	for (uint32_t device = 0; ok && device < capture.device_count; device++) {
		struct replay *replay = recording_load(&capture, device);

		for (size_t i = 0; i < replay->count; i++)
			check(&replay->exchanges[i]);
		free(replay->exchanges);
		free(replay);
	}
	capture_free(&capture);
	return 0;
}
