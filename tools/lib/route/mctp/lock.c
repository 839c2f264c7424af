// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Locks that processes get in the order in which they have asked for them.
 *
 * Each is a lock on one byte of a file, so the kernel releases it if the process dies. The kernel's
 * own wait for such a lock has neither a deadline nor an order. So each lock also has a queue, far
 * beyond the end of the file, in which a waiter locks the byte whose offset is its time of arrival.
 */
#include <errno.h>
#include <fcntl.h>
#include <stdbool.h>
#include <time.h>

#include "lib/base/clock.h"
#include "lock.h"

/* A queue has a byte for each microsecond of 142 years. */
#define QUEUE_SIZE (1LL << 52)

#define MAX_CHOICES 8

#define FIRST_POLL_US 500
#define LATER_POLL_US 2000

/* A waiter that leaves a free lock alone for this long has been stopped, and is passed by. */
#define STOPPED_US 500000

struct choice {
	unsigned int number;
	int64_t free_since;
};

static bool set_lock(int fd, short type, off_t byte)
{
	return !fcntl(fd, F_OFD_SETLK,
		      &(struct flock){ .l_type = type, .l_start = byte, .l_len = 1 });
}

static bool others_hold(int fd, off_t start, off_t len)
{
	struct flock lock = { .l_type = F_WRLCK, .l_start = start, .l_len = len };

	return !fcntl(fd, F_OFD_GETLK, &lock) && lock.l_type != F_UNLCK;
}

static off_t queue_of(const struct choice *choice)
{
	return (choice->number + 1) * QUEUE_SIZE;
}

/* Sets *@is_first if nobody who has come before @arrival is waiting for the lock. */
static bool try_lock(int fd, struct choice *choice, int64_t arrival, bool *is_first)
{
	int64_t now = mi_now_us();

	if (!others_hold(fd, queue_of(choice), arrival)) {
		*is_first = true;
		return set_lock(fd, F_WRLCK, choice->number);
	}
	if (!choice->free_since || others_hold(fd, choice->number, 1))
		choice->free_since = now;
	return now - choice->free_since >= STOPPED_US && set_lock(fd, F_WRLCK, choice->number);
}

static void set_tickets(int fd, short type, const struct choice *choices, int count,
			int64_t arrival)
{
	for (int i = 0; i < count; i++)
		set_lock(fd, type, queue_of(&choices[i]) + arrival);
}

int mi_lock_take(int fd, unsigned int first, unsigned int mask, uint64_t deadline)
{
	int64_t arrival = mi_now_us() % QUEUE_SIZE ?: 1;
	struct choice choices[MAX_CHOICES];
	int count = 0, taken = -EBUSY;
	bool queued = false;

	for (int bit = 0; bit < MAX_CHOICES; bit++)
		if (mask >> bit & 1)
			choices[count++] = (struct choice){ first + bit };

	for (;;) {
		bool is_first = false;

		for (int i = 0; i < count && taken < 0; i++)
			if (try_lock(fd, &choices[i], arrival, &is_first))
				taken = (int)(choices[i].number - first);
		if (taken >= 0 || (uint64_t)mi_now_us() >= deadline)
			break;
		if (!queued)
			set_tickets(fd, F_RDLCK, choices, count, arrival);
		queued = true;
		nanosleep(&(struct timespec){ .tv_nsec = (is_first ? FIRST_POLL_US :
								     LATER_POLL_US) *
							 1000L },
			  NULL);
	}
	if (queued)
		set_tickets(fd, F_UNLCK, choices, count, arrival);
	return taken;
}

void mi_lock_release(int fd, unsigned int number)
{
	set_lock(fd, F_UNLCK, number);
}
