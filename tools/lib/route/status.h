/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* NVMe status values, as the results of commands hold them. */
#ifndef LIBNVMEMI_ROUTE_STATUS_H
#define LIBNVMEMI_ROUTE_STATUS_H

#include "common/nvme-types.h"

#define MI_SPECIFIC_STATUS(code) (NVME_SCT_CMD_SPECIFIC << NVME_SCT_SHIFT | (code))

#endif /* LIBNVMEMI_ROUTE_STATUS_H */
