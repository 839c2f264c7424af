/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Many devices at once. */
#ifndef CLI_FLEET_H
#define CLI_FLEET_H

#include "cli.h"

/**
 * struct member - one device of a fleet
 * @name: its usual name, or else the user's
 * @device: open, or NULL
 * @error: the negative errno of opening or asking it
 * @message: why, or NULL
 * @result: that of the command that failed
 * @has_result: it was a command that failed
 * @health: what it answered
 * @has_health: for fleet_read_state(), whether it did
 * @enclosure: its pages, or NULL
 */
struct member {
	char *name;
	struct nvmemi_device *device;
	int error;
	char *message;
	struct nvme_mi_result result;
	bool has_result;
	struct nvmemi_health health;
	bool has_health;
	struct nvmemi_enclosure *enclosure;
};

struct fleet {
	struct member *members;
	size_t count;
};

#define fleet_for_each(each, fleet)                     \
	for (struct member * (each) = (fleet)->members; \
	     (each) < (fleet)->members + (fleet)->count; (each)++)

void fleet_free(struct fleet *fleet);

#define AUTO_FLEET __attribute__((cleanup(fleet_free)))

#define OPTION_ALL                                                \
	{                                                         \
		"all", 'a', NULL, "every device that has NVMe-MI" \
	}

/* What no argument stands for: all that have NVMe-MI, or those without it too. */
enum fleet_choice {
	FLEET_CAPABLE,
	FLEET_EVERYTHING,
};

/*
 * Opens the devices of the arguments, and calls @ask for each in a thread of its own. That returns
 * what the library did. Returns a status, which is no member's.
 */
int fleet_ask(struct cli *cli, struct fleet *fleet, enum fleet_choice choice, unsigned int flags,
	      int (*ask)(const struct cli *cli, struct member *member));

/* An @ask for the health, and for the pages of an enclosure. */
int fleet_read_state(const struct cli *cli, struct member *member);

/* Fails unless there are either arguments or --all. */
int fleet_check_usage(struct cli *cli);

/* Reports a member's failure in @parent. Returns its status. */
int fleet_fail(struct cli *cli, struct field *parent, const struct member *member);

#endif /* CLI_FLEET_H */
