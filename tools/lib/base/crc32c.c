// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * CRC-32C, which is the Message Integrity Check.
 */
#include "crc32c.h"

__u32 mi_crc32c(const __u8 *bytes, __u32 len)
{
	__u32 crc = ~0U;

	while (len--) {
		crc ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			crc = crc >> 1 ^ (crc & 1 ? 0x82f63b78 : 0);
	}
	return ~crc;
}
