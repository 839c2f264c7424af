/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Locks that processes get in the order in which they have asked for them. */
#ifndef LIBNVMEMI_ROUTE_MCTP_LOCK_H
#define LIBNVMEMI_ROUTE_MCTP_LOCK_H

#include <stdint.h>

/*
 * Takes one of the locks that the @mask names, whose bit 0 is lock number @first. Returns that
 * bit's number, or -EBUSY once mi_now_us() has reached @deadline. A lock belongs to the open file
 * @fd, and numbers go up to 127.
 */
int mi_lock_take(int fd, unsigned int first, unsigned int mask, uint64_t deadline);
void mi_lock_release(int fd, unsigned int number);

#endif /* LIBNVMEMI_ROUTE_MCTP_LOCK_H */
