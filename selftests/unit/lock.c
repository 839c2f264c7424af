// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The locks of the direct route out of band.
 */
#include <errno.h>
#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include "lib/base/clock.h"
#include "lib/route/mctp/lock.h"
#include "lib/unit.h"

#define WAITERS 8

static int file;

static int reopen(void)
{
	char path[32];

	snprintf(path, sizeof(path), "/proc/self/fd/%d", file);
	return open(path, O_RDWR);
}

static uint64_t in_ms(int ms)
{
	return mi_now_us() + ms * 1000LL;
}

static bool sleeps(pid_t pid)
{
	char path[32], state = 0;
	FILE *stat;

	snprintf(path, sizeof(path), "/proc/%d/stat", pid);
	stat = fopen(path, "r");
	assert_non_null(stat);
	assert_int_equal(1, fscanf(stat, "%*s %*s %c", &state));
	fclose(stat);
	return state == 'S';
}

/* Starts a process that writes @name to @out while it has the lock, and waits until it queues. */
static pid_t start_waiter(unsigned int mask, char name, int out)
{
	pid_t child = fork();

	if (!child)
		_exit(mi_lock_take(reopen(), 0, mask, in_ms(60000)) || write(out, &name, 1) != 1);
	do
		usleep(20000);
	while (!sleeps(child));
	return child;
}

static void waiters_are_served_in_order_whatever_else_they_would_take(void **state)
{
	char order[WAITERS + 1] = "";
	int holder, pipe_fds[2];

	file = memfd_create("locks", 0);
	holder = reopen();
	assert_int_equal(0, pipe(pipe_fds));
	assert_int_equal(0, mi_lock_take(holder, 0, 1, in_ms(0)));
	assert_int_equal(1, mi_lock_take(holder, 0, 2, in_ms(0)));
	for (int i = 0; i < WAITERS; i++)
		start_waiter(i % 3 ? 3 : 1, (char)('a' + i), pipe_fds[1]);

	mi_lock_release(holder, 0);
	while (wait(NULL) > 0)
		;
	assert_int_equal(WAITERS, read(pipe_fds[0], order, WAITERS));
	assert_string_equal("abcdefgh", order);
}

static void stopped_waiter_is_passed_by(void **state)
{
	int holder, other;
	pid_t child;

	file = memfd_create("locks", 0);
	holder = reopen();
	other = reopen();
	assert_int_equal(0, mi_lock_take(holder, 0, 1, in_ms(0)));
	assert_int_equal(-EBUSY, mi_lock_take(other, 0, 1, in_ms(20)));
	child = start_waiter(1, 'a', -1);
	kill(child, SIGSTOP);
	assert_int_equal(child, waitpid(child, NULL, WUNTRACED));

	mi_lock_release(holder, 0);
	assert_int_equal(-EBUSY, mi_lock_take(other, 0, 1, in_ms(0)));
	assert_int_equal(0, mi_lock_take(other, 0, 1, in_ms(60000)));
	kill(child, SIGKILL);
	wait(NULL);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test(waiters_are_served_in_order_whatever_else_they_would_take),
		cmocka_unit_test(stopped_waiter_is_passed_by),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
