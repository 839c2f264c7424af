/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_SES_CONFIGURATION_H
#define NVME_MI_PROTO_SES_CONFIGURATION_H

#include "ses.h"

/* The page must hold its long header. */
void nvme_mi_ses_decode_configuration(struct nvme_mi_ses *ses);

#endif /* NVME_MI_PROTO_SES_CONFIGURATION_H */
