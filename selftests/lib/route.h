/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A fixture that runs each test by the node and by the direct route, on a fresh drive.
 * The program's main() calls node_start().
 */
#ifndef SELFTESTS_ROUTE_H
#define SELFTESTS_ROUTE_H

#include "harness.h"
#include "node.h"
#include "tool.h"

/* clang-format off */
FIXTURE(route) {
	const char *ctrl;
};

FIXTURE_VARIANT(route) {
	const char *name;
};

FIXTURE_VARIANT_ADD(route, node) { "node" };
FIXTURE_VARIANT_ADD(route, direct) { "direct" };
/* clang-format on */

FIXTURE_SETUP(route)
{
	ASSERT_EQ(0, close(node_fresh_drive()));
	self->ctrl = node_sim->ctrl[0];
}

FIXTURE_TEARDOWN(route)
{
}

/* Runs a command of the tool on the drive. */
#define ON_DRIVE(command, fmt, ...)                                                         \
	tool_run("nvmemi-inband " command " %s --route %s " fmt, self->ctrl, variant->name, \
		 ##__VA_ARGS__)

/* Gives the drive another shape, after the settings that undo any earlier one. */
#define REPLUG(settings) \
	ASSERT_EQ(0, node_replug_with("profile=plain revision=1.2 namespace=0 " settings))

#endif /* SELFTESTS_ROUTE_H */
