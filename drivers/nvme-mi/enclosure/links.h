/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_ENCLOSURE_LINKS_H
#define NVME_MI_ENCLOSURE_LINKS_H

#include <linux/device.h>

struct nvme_mi_drive;
struct nvme_mi_enclosure;
struct nvme_mi_survey;

#if IS_REACHABLE(CONFIG_ENCLOSURE_SERVICES)
/*
 * Makes a controller known, so that its slot can link to its class device @dev. Returns NULL if
 * there is no memory, which the second function accepts. That must be called before @dev goes.
 */
struct nvme_mi_drive *nvme_mi_drive_add(struct device *dev, const char *serial);
void nvme_mi_drive_remove(struct nvme_mi_drive *drive);

/*
 * Links the enclosure's components by @survey, or unlinks them if that is NULL. The caller holds
 * the enclosure's @publish_lock.
 */
void nvme_mi_links_update(struct nvme_mi_enclosure *enclosure, struct nvme_mi_survey *survey);
#else
static inline struct nvme_mi_drive *nvme_mi_drive_add(struct device *dev, const char *serial)
{
	return NULL;
}

static inline void nvme_mi_drive_remove(struct nvme_mi_drive *drive)
{
}
#endif

#endif /* NVME_MI_ENCLOSURE_LINKS_H */
