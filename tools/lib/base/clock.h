/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Monotonic time, and deadlines in milliseconds. */
#ifndef LIBNVMEMI_BASE_CLOCK_H
#define LIBNVMEMI_BASE_CLOCK_H

#include <stdint.h>
#include <time.h>

static inline int64_t mi_now_us(void)
{
	struct timespec now;

	clock_gettime(CLOCK_MONOTONIC, &now);
	return (int64_t)now.tv_sec * 1000000 + now.tv_nsec / 1000;
}

static inline int64_t mi_now_ms(void)
{
	return mi_now_us() / 1000;
}

/* This adds one millisecond, because the current one is partly over. */
static inline int64_t mi_deadline(unsigned int timeout_ms)
{
	return mi_now_ms() + timeout_ms + 1;
}

#endif /* LIBNVMEMI_BASE_CLOCK_H */
