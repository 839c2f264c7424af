/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Comes before every source file in "make coverage": the harness ends each test by _exit().
 */
#include <unistd.h>

/* NOLINTBEGIN(bugprone-reserved-identifier) */
void __gcov_dump(void);

#define _exit(status)                   \
	_exit(({                        \
		int status_ = (status); \
		__gcov_dump();          \
		status_;                \
	}))
/* NOLINTEND(bugprone-reserved-identifier) */
