/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The structures and constants of the NVMe specifications, from libnvme. The path of its header
 * depends on its major version, so no other file names it.
 */
#ifndef COMMON_NVME_TYPES_H
#define COMMON_NVME_TYPES_H

#include <nvme/types.h>

#endif /* COMMON_NVME_TYPES_H */
