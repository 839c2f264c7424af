/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Making a drive from a device of a capture.
 */
#ifndef SIM_REPLAY_RECORDING_H
#define SIM_REPLAY_RECORDING_H

#include <stdint.h>

#include "common/capture/entries.h"
#include "sim/model/drive.h"
#include "answers.h"

/* @capture must outlive the result. */
struct replay *recording_load(const struct capture *capture, uint32_t device);

/* Starts the drive's replay from its beginning. */
void recording_rewind(struct drive *drive);

#endif /* SIM_REPLAY_RECORDING_H */
