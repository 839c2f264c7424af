/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_ENCLOSURE_SLOT_H
#define NVME_MI_ENCLOSURE_SLOT_H

#include "state.h"

/**
 * struct nvme_mi_slot_ref - a slot, as it was when its component was made
 * @enclosure: its enclosure, whose configuration may have changed since
 * @survey: the pages of that time
 * @element: the slot in them
 * @active: its last request for the activity light, which the status does not report. Only the
 *	holder of the enclosure's turn changes it.
 */
struct nvme_mi_slot_ref {
	struct nvme_mi_enclosure *enclosure;
	const struct nvme_mi_survey *survey;
	const struct nvme_mi_ses_element *element;
	int *active;
};

/* Both fail with -ESTALE if it is no longer certain which element the slot is. */
int nvme_mi_slot_read(const struct nvme_mi_slot_ref *slot, u32 *status);
int nvme_mi_slot_change(const struct nvme_mi_slot_ref *slot, u32 mask, u32 requests);

/* Reads the pages again, and returns them with a reference for the caller. */
struct nvme_mi_survey *nvme_mi_slots_survey(struct nvme_mi_enclosure *enclosure);

#endif /* NVME_MI_ENCLOSURE_SLOT_H */
