// SPDX-License-Identifier: GPL-2.0-only OR MIT
/* Reads a capture, prints it, and passes its messages through the anonymizer. */
#include "cli/capture/describe.h"
#include "common/capture/read.h"
#include "fuzz.h"
#include "lib/capture/anonymize.h"

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t len)
{
	struct mi_anonymizer *anonymizer = must(mi_anonymizer_create(len));
	struct conversation conversation = {};
	struct capture capture;
	bool ok = capture_read(&capture, data, len);

	assert(ok || capture.error[0]);
	for (size_t i = 0; ok && i < capture.entry_count; i++) {
		struct capture_entry *entry = &capture.entries[i];
		struct field *item = report_new();

		assert(entry->device < capture.device_count);
		free(must(describe_entry(&conversation, entry, item)));
		fuzz_print(item);
		mi_anonymize(anonymizer,
			     &(struct nvme_mi_record){ .kind = entry->kind,
						       .command = entry->command },
			     entry->bytes, entry->len);
	}
	capture_free(&capture);
	free(anonymizer);
	return 0;
}
