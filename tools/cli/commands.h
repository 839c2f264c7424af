/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli.h"

extern const struct command attach_command, detach_command;
extern const struct command health_command;
extern const struct command list_command;
extern const struct command raw_command;

/* cmd-health.c */
void report_health(struct field *parent, const struct nvmemi_health *health);

#endif /* CLI_COMMANDS_H */
