/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The command that checks a device against the specification. */
#ifndef CLI_CONFORMANCE_COMMANDS_H
#define CLI_CONFORMANCE_COMMANDS_H

#include "cli/command/command.h"

extern const struct command conformance_command;

#endif /* CLI_CONFORMANCE_COMMANDS_H */
