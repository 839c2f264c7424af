/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_ENCLOSURE_COMPONENTS_H
#define NVME_MI_ENCLOSURE_COMPONENTS_H

#include "state.h"

/* The caller of each holds the enclosure's @publish_lock. */
int nvme_mi_components_add(struct nvme_mi_enclosure *enclosure, struct nvme_mi_survey *survey);
void nvme_mi_components_remove(struct nvme_mi_enclosure *enclosure);

/* Whether the components that exist are exactly the slots of @survey */
bool nvme_mi_components_match(const struct nvme_mi_enclosure *enclosure,
			      const struct nvme_mi_survey *survey);

#endif /* NVME_MI_ENCLOSURE_COMPONENTS_H */
