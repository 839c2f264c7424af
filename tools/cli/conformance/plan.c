// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <nvmemi/nvmemi.h>

#include "cli/args/confirm.h"
#include "cli/base/alloc.h"
#include "cli/base/status.h"
#include "cli/command/context.h"
#include "cli/command/errors.h"
#include "cli/conformance/checks/tables.h"
#include "cli/conformance/harness/check.h"
#include "cli/output/progress.h"
#include "common/spelling.h"
#include "plan.h"

const char *const risk_options[RISKS] = {
	[CHANGES] = "allow-changes",
	[WRITES_VPD] = "allow-vpd-write",
	[RESETS] = "allow-reset",
	[SANITIZES] = "allow-sanitize",
};

static const struct check *const tables[] = {
	message_checks, primitive_checks, structure_checks, configuration_checks,
	health_checks,	buffer_checks,	  admin_checks,	    vpd_checks,
	ses_checks,	event_checks,	  reset_checks,	    NULL,
};

#define for_each_check(check)                                               \
	for (const struct check *const *table_ = tables; *table_; table_++) \
		for (const struct check *(check) = *table_; (check)->id; (check)++)

/* A name is that of a check, or the part of it before the dot. */
static bool is_named(const struct check *check, const char *name, size_t len)
{
	return !strncmp(check->id, name, len) && (!check->id[len] || check->id[len] == '.');
}

static bool is_chosen(const struct check *check, const char *names)
{
	for (const char *name = names; name; name = strchr(name, ',')) {
		name += *name == ',';
		if (is_named(check, name, strcspn(name, ",")))
			return true;
	}
	return !names;
}

static int check_names(struct cli *cli, const char *names)
{
	AUTO_FREE char *copy = must(strdup(names));

	for (char *rest = copy, *name; (name = strsep(&rest, ","));) {
		struct spelling spelling = { name };
		bool known = false;

		for_each_check(check)
		{
			known |= is_named(check, name, strlen(name));
			spelling_consider(&spelling, check->id);
		}
		if (!known && spelling.best[0])
			return cli_fail_usage(cli, "unknown check \"%s\" (did you mean \"%s\"?)",
					      name, spelling.best);
		if (!known)
			return cli_fail_usage(cli, "unknown check \"%s\" (--list shows them)",
					      name);
	}
	return STATUS_DONE;
}

int plan_parse(struct cli *cli, struct plan *plan)
{
	const char *names = cli_value(cli, "only");

	*plan = (struct plan){ .allowed[HARMLESS] = true };
	if (names && check_names(cli, names))
		return STATUS_USAGE;
	for (int risk = CHANGES; risk < RISKS; risk++)
		plan->allowed[risk] = cli_flag(cli, risk_options[risk]);
	for_each_check(check) if (is_chosen(check, names) && plan->count < MAX_CHECKS)
		plan->checks[plan->count++] = check;
	return STATUS_DONE;
}

int plan_confirm(struct cli *cli, const struct plan *plan, const struct trial *t)
{
	const char *name = nvmemi_device_name(t->x.device);
	enum risk worst = HARMLESS;

	progress_pause();
	for (size_t i = 0; i < plan->count; i++) {
		const struct check *check = plan->checks[i];

		if (check->risk == HARMLESS || !plan->allowed[check->risk] ||
		    facts_why_not(&t->facts, check->needs))
			continue;
		fprintf(stderr, "%s %s\n", check->id, check->effect);
		worst = check->risk > worst ? check->risk : worst;
	}
	progress_resume();

	if (worst >= RESETS && nvmemi_check_unused(t->x.device))
		return cli_fail(cli, STATUS_REFUSED, name,
				"nothing was checked: %s; stop using it, or leave out --%s",
				nvmemi_error_message(), risk_options[worst]);
	if (worst == SANITIZES)
		return cli_confirm(cli, name, "these checks erase all data on the drive");
	return worst ? cli_confirm(cli, name, "these checks change the device") : STATUS_DONE;
}
