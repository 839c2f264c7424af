/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_ENCLOSURE_SURVEY_H
#define NVME_MI_ENCLOSURE_SURVEY_H

#include <linux/kref.h>

#include "health/subsystem.h"
#include "proto/ses/ses.h"

/**
 * struct nvme_mi_survey - an enclosure's pages of one generation; it never changes
 * @ref: its users
 * @dev: the node, for messages
 * @started: when reading began, in nanoseconds of ktime_get()
 * @ses: the pages, which it owns, and their elements
 */
struct nvme_mi_survey {
	struct kref ref;
	struct device *dev;
	u64 started;
	struct nvme_mi_ses ses;
};

/**
 * struct nvme_mi_ses_caller - for whom pages are read and sent
 * @member: the enclosure's node
 * @writer: root is changing a slot. Otherwise the commands count as those of a reader.
 */
struct nvme_mi_ses_caller {
	struct nvme_mi_member *member;
	bool writer;
};

/*
 * These fail with -EOPNOTSUPP if the enclosure has no such page or refuses it, with -EBADMSG if a
 * page makes no sense, and with another errno if trying again later may help.
 */
int nvme_mi_ses_receive(const struct nvme_mi_ses_caller *caller, u8 code, u32 expected_len,
			struct nvme_mi_span *page);
int nvme_mi_ses_send(const struct nvme_mi_ses_caller *caller, struct nvme_mi_span page);
struct nvme_mi_survey *nvme_mi_survey_read(const struct nvme_mi_ses_caller *caller);

/* Both accept NULL. */
struct nvme_mi_survey *nvme_mi_survey_get(struct nvme_mi_survey *survey);
void nvme_mi_survey_put(struct nvme_mi_survey *survey);

#endif /* NVME_MI_ENCLOSURE_SURVEY_H */
