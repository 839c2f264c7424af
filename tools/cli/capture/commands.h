/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The command that prints a capture. */
#ifndef CLI_CAPTURE_COMMANDS_H
#define CLI_CAPTURE_COMMANDS_H

#include "cli/command/command.h"

extern const struct command capture_show_command;

#endif /* CLI_CAPTURE_COMMANDS_H */
