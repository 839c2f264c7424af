/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_SES_JOIN_H
#define NVME_MI_PROTO_SES_JOIN_H

#include "ses.h"

/* Decodes the pages 01h, 02h, 07h and 0Ah. Returns zero or -ENOMEM. */
int nvme_mi_ses_join(struct nvme_mi_ses *ses);

/* Whether @page is there, and belongs to the Configuration page. If not, a problem says why. */
bool nvme_mi_ses_may_use(struct nvme_mi_ses *ses, struct nvme_mi_span page);

/* For a usable page with four bytes for each element, returns how many elements it holds. */
size_t nvme_mi_ses_count_elements(struct nvme_mi_ses *ses, struct nvme_mi_span page);

#endif /* NVME_MI_PROTO_SES_JOIN_H */
