/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVME_MI_PROTO_PHASE_H
#define NVME_MI_PROTO_PHASE_H

#include "command.h"

__u8 nvme_mi_phase(const struct nvme_mi_request *req, const struct nvme_mi_result *result);

#endif /* NVME_MI_PROTO_PHASE_H */
