/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Which checks the command line has chosen, and which of them the user allows. */
#ifndef CLI_CONFORMANCE_PLAN_H
#define CLI_CONFORMANCE_PLAN_H

#include <stdbool.h>
#include <stddef.h>

#include "cli/command/context.h"
#include "cli/conformance/harness/check.h"

#define MAX_CHECKS 256

struct plan {
	const struct check *checks[MAX_CHECKS];
	size_t count;
	bool allowed[RISKS];
};

/* The option that allows each risk, without its dashes. That of %HARMLESS is NULL. */
extern const char *const risk_options[RISKS];

int plan_parse(struct cli *cli, struct plan *plan);

/* Lists what the checks that will run are going to change, and asks the user if there is any. */
int plan_confirm(struct cli *cli, const struct plan *plan, const struct trial *t);

#endif /* CLI_CONFORMANCE_PLAN_H */
