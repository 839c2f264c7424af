/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A fixture that gives each test the open node of a fresh drive.
 * The program's main() calls node_start().
 */
#ifndef SELFTESTS_DRIVE_H
#define SELFTESTS_DRIVE_H

#include "harness.h"
#include "node.h"

FIXTURE(drive)
{
	int fd;
};

FIXTURE_SETUP(drive)
{
	self->fd = node_fresh_drive();
	ASSERT_LE(0, self->fd);
}

FIXTURE_TEARDOWN(drive)
{
	close(self->fd);
}

#endif /* SELFTESTS_DRIVE_H */
