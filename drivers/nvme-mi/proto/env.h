/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The code in this directory is compiled into the module and into the library.
 * It calls neither the kernel nor libc, and takes only types, atomics, memcmp(),
 * memcpy() and memset() from them.
 */
#ifndef NVME_MI_PROTO_ENV_H
#define NVME_MI_PROTO_ENV_H

#ifdef __KERNEL__
#include <linux/atomic.h>
#include <linux/compiler.h>
#include <linux/errno.h>
#include <linux/stddef.h>
#include <linux/string.h>
#else
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#define READ_ONCE(x)		__atomic_load_n(&(x), __ATOMIC_RELAXED)
#define WRITE_ONCE(x, value)	__atomic_store_n(&(x), value, __ATOMIC_RELAXED)
#define cmpxchg			__sync_val_compare_and_swap

/* The kernel's build checks these formats. */
#ifndef __printf
#define __printf(...)
#endif
#endif

#include <linux/nvme-mi.h>
#include <linux/types.h>
#include <nvmemi/wire.h>

static inline __u32 nvme_mi_get_le(const __u8 *bytes, unsigned int size)
{
	__u32 value = 0;

	while (size--)
		value = value << 8 | bytes[size];
	return value;
}

static inline void nvme_mi_put_le(__u8 *bytes, unsigned int size, __u32 value)
{
	for (; size; size--, value >>= 8)
		*bytes++ = value & 0xff;
}

static inline __u32 nvme_mi_get_be(const __u8 *bytes, unsigned int size)
{
	__u32 value = 0;

	while (size--)
		value = value << 8 | *bytes++;
	return value;
}

static inline void nvme_mi_put_be(__u8 *bytes, unsigned int size, __u32 value)
{
	for (; size; value >>= 8)
		bytes[--size] = value & 0xff;
}

static inline __u64 nvme_mi_min(__u64 a, __u64 b)
{
	return a < b ? a : b;
}

static inline bool nvme_mi_is_zero(const __u32 *dwords, size_t size)
{
	for (; size; size -= sizeof(*dwords))
		if (*dwords++)
			return false;
	return true;
}

#endif /* NVME_MI_PROTO_ENV_H */
