// SPDX-License-Identifier: GPL-2.0-only
/*
 * The tests' own copy of the code under test, so that the driver exports nothing.
 */
#include <linux/module.h>

#include "inband/layout.c"
#include "proto/command.c"
#include "proto/phase.c"
#include "proto/policy.c"
#include "proto/result.c"
#include "proto/tap.c"
#include "proto/tunnel.c"

MODULE_DESCRIPTION("KUnit tests for the NVMe Management Interface");
MODULE_LICENSE("GPL");
