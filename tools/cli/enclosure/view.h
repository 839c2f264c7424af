/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Loads an enclosure, and matches this machine's drives to its slots. */
#ifndef CLI_ENCLOSURE_VIEW_H
#define CLI_ENCLOSURE_VIEW_H

#include <stdbool.h>

#include <nvmemi/nvmemi.h>

#include "cli/command/context.h"

/**
 * struct enclosure_view - an enclosure as this machine sees it
 * @subject: the name of the device or file, for messages
 * @enclosure: the decoded pages
 * @hosts: this machine's NVMe controllers
 * @host_count: the number of @hosts, or a negative errno if they could not be listed
 * @local: the enclosure was read in band over PCIe, so its PCI addresses may be this machine's
 */
struct enclosure_view {
	const char *subject;
	struct nvmemi_enclosure *enclosure;
	struct nvmemi_description *hosts;
	int host_count;
	bool local;
};

void enclosure_view_free(struct enclosure_view *view);

#define AUTO_VIEW __attribute__((cleanup(enclosure_view_free)))

/* Replaces any earlier contents. @flags go to nvmemi_enclosure_read(). Returns a negative errno. */
int enclosure_view_read(struct enclosure_view *view, struct nvmemi_device *device,
			unsigned int flags);

/* Loads from --file if that is given, and otherwise from the device in the first argument. */
int enclosure_view_load(struct cli *cli, struct enclosure_view *view, unsigned int flags);

/* Whether the controller @host belongs to the drive in @slot. */
bool slot_holds_controller(const struct enclosure_view *view, const struct nvmemi_ses_element *slot,
			   const struct nvmemi_description *host);

/* Warns of the problems in one page, or in all for -1. Returns the status that they justify. */
int enclosure_view_warn(struct cli *cli, const struct enclosure_view *view, int page);

#endif /* CLI_ENCLOSURE_VIEW_H */
