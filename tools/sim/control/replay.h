/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The option --replay.
 */
#ifndef SIM_CONTROL_REPLAY_H
#define SIM_CONTROL_REPLAY_H

#include "options.h"

/* Creates the drives of the capture, or ends the program with a message. */
void replay_create_drives(const struct options *options);

#endif /* SIM_CONTROL_REPLAY_H */
