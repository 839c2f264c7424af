/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The checks, in a table for each part of the specification. */
#ifndef CLI_CONFORMANCE_CHECKS_TABLES_H
#define CLI_CONFORMANCE_CHECKS_TABLES_H

#include "cli/conformance/harness/check.h"

extern const struct check message_checks[], primitive_checks[], structure_checks[],
	configuration_checks[], health_checks[], buffer_checks[], admin_checks[], vpd_checks[],
	ses_checks[], event_checks[], reset_checks[];

#endif /* CLI_CONFORMANCE_CHECKS_TABLES_H */
