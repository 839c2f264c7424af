/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Decoding one entry of a capture. */
#ifndef CLI_CAPTURE_DESCRIBE_H
#define CLI_CAPTURE_DESCRIBE_H

#include <stdint.h>

#include "cli/output/report.h"
#include "common/capture/entries.h"

#define PENDING_COMMANDS 16

/* What was last sent to a device, without which a response means little. It starts as zeros. */
struct conversation {
	const struct capture_entry *primitives[2];
	const struct capture_entry *submissions[PENDING_COMMANDS];
};

/* Adds the entry's fields to @item for JSON, and returns a summary for the caller to free. */
char *describe_entry(struct conversation *conversation, const struct capture_entry *entry,
		     struct field *item);

#endif /* CLI_CAPTURE_DESCRIBE_H */
