/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The option --capture, which every command has. */
#ifndef CLI_CAPTURE_RECORDING_H
#define CLI_CAPTURE_RECORDING_H

#include "cli/command/context.h"

int recording_start(struct cli *cli);
void recording_stop(struct cli *cli);

#endif /* CLI_CAPTURE_RECORDING_H */
