/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Taking a device's records to the capture file and to its observer. */
#ifndef LIBNVMEMI_CAPTURE_TAP_H
#define LIBNVMEMI_CAPTURE_TAP_H

#include <stdbool.h>
#include <sys/queue.h>

#include <linux/nvme-mi.h>

#include "proto/tap.h"
#include "file.h"

/**
 * struct mi_tap - the records of one handle
 * @tap: what the library's own commands are recorded with, which must be first
 * @source: the device
 * @node: the node, whose records the module keeps, or -1
 * @to_file: the device was opened during a capture
 * @observer: as for nvmemi_device_observe(), or NULL
 * @context: its first argument
 * @link: in the list of all taps
 */
struct mi_tap {
	struct nvme_mi_tap tap;
	struct mi_source source;
	int node;
	bool to_file;
	void (*observer)(void *context, const struct nvme_mi_record *record, const __u8 *bytes);
	void *context;
	LIST_ENTRY(mi_tap) link;
};

/* @node is the open node that @info describes, or -1. Records a message when it fails. */
int mi_tap_create(const char *name, const struct nvme_mi_info *info, int node, bool to_file,
		  struct mi_tap **tap);

/* These accept NULL. The first takes what the module has recorded so far. */
void mi_tap_drain(struct mi_tap *tap);
void mi_tap_destroy(struct mi_tap *tap);

void mi_tap_observe(struct mi_tap *tap,
		    void (*observer)(void *context, const struct nvme_mi_record *record,
				     const __u8 *bytes),
		    void *context);

static inline struct nvme_mi_tap *mi_tap_of(struct mi_tap *tap)
{
	return tap ? &tap->tap : NULL;
}

#endif /* LIBNVMEMI_CAPTURE_TAP_H */
