/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Chance, from a drive's seed: what is lost, and answers that make no sense.
 */
#ifndef SIM_NONSENSE_H
#define SIM_NONSENSE_H

#include "admin.h"

size_t random_below(struct drive *drive, size_t limit);
bool by_chance(struct drive *drive, long percent);

/* Each may spoil an answer, as often as the key "nonsense" says. */
void nonsense_in_band(struct admin_request *req, uint16_t *status);
void nonsense_out_of_band(struct drive *drive, struct blob *message);

#endif /* SIM_NONSENSE_H */
