/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* CRC-32C, which is the Message Integrity Check. */
#ifndef LIBNVMEMI_BASE_CRC32C_H
#define LIBNVMEMI_BASE_CRC32C_H

#include <linux/types.h>

__u32 mi_crc32c(const __u8 *bytes, __u32 len);

#endif /* LIBNVMEMI_BASE_CRC32C_H */
