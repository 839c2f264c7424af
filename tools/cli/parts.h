/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A command that shows several things goes on when a device refuses one of them.
 */
#ifndef CLI_PARTS_H
#define CLI_PARTS_H

#include "cli.h"

/**
 * struct parts - how the parts of one command have fared
 * @cli: the command
 * @device: its device
 * @got: how many parts came
 * @status: of the worst failure that is more than a refusal
 * @refusal: the status of the last refusal
 */
struct parts {
	struct cli *cli;
	struct nvmemi_device *device;
	unsigned int got;
	int status;
	int refusal;
};

/*
 * Takes what the library returned for the part @key of @parent, and says whether to show
 * it. Otherwise the part is null, and "unavailable" says why; text shows that if there is
 * a @label. Data that contradicts itself is a warning, and makes the status 1.
 */
bool part_came(struct parts *parts, int ret, struct field *parent, const char *key,
	       const char *label);

/* The same for a list, which is to be shown even if only @count entries are sound. */
bool list_came(struct parts *parts, int ret, unsigned int count, struct field *parent,
	       const char *key, const char *label);

/* A device that has stopped answering is not asked again. */
static inline bool parts_go_on(const struct parts *parts)
{
	return parts->status != STATUS_NO_ANSWER;
}

/* The command's status: a failure too if no part came. */
int parts_finish(struct parts *parts);

#endif /* CLI_PARTS_H */
