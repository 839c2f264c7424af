// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <nvmemi/nvmemi.h>

#include "cli/args/confirm.h"
#include "cli/base/alloc.h"
#include "cli/base/status.h"
#include "cli/base/text.h"
#include "cli/command/command.h"
#include "cli/command/context.h"
#include "cli/command/errors.h"
#include "cli/conformance/harness/check.h"
#include "cli/io/device.h"
#include "cli/io/files.h"
#include "cli/output/progress.h"
#include "cli/output/report.h"
#include "commands.h"
#include "plan.h"
#include "print.h"
#include "results.h"

#define STOPPED "the device has stopped answering"

static int list_checks(struct cli *cli, const struct plan *plan)
{
	struct field *list = report_list(cli->report, "checks", NULL);

	for (size_t i = 0; i < plan->count; i++) {
		const struct check *check = plan->checks[i];
		struct field *item = report_item(list, NULL);

		report_check(item, check, false);
		report_string(item, "option", NULL, risk_options[check->risk]);
		report_string(item, "effect", NULL, check->effect);
		if (cli->json)
			continue;
		printf("%-27s %-6s  %s (%s)\n", check->id, level_name(check->level), check->rule,
		       check->reference);
		if (check->effect)
			printf("%36sWith --%s, it %s.\n", "", risk_options[check->risk],
			       check->effect);
	}
	cli->printed = !cli->json;
	return STATUS_DONE;
}

/* A device that hangs on one command, or on one kind, may well answer others. */
static bool still_answers(struct trial *t)
{
	if (t->silences && (exchange_run(&t->x, &(struct request)MI(VPD_READ, 0, 0)) ||
			    exchange_run(&t->x, &(struct request)STRUCTURE(SUBSYSTEM, 0))))
		t->silences = 0;
	return !t->silences;
}

static void run_check(const struct plan *plan, const struct check *check, struct trial *t,
		      bool answers)
{
	AUTO_FREE char *not_allowed = text_format("it needs --%s", risk_options[check->risk] ?: "");
	const char *why_not = facts_why_not(&t->facts, check->needs);

	if (!why_not && !plan->allowed[check->risk])
		why_not = not_allowed;
	if (!why_not && !answers)
		why_not = STOPPED;

	t->outcome = PASSED;
	t->doubtful = false;
	if (why_not)
		trial_skip(t, why_not);
	else
		trial_run(t, check);
}

static void print_latest(struct cli *cli, const struct results *results)
{
	const struct result *result = &results->items[results->count - 1];

	progress_pause();
	if (cli_flag(cli, "tap"))
		print_tap_result(result, results->count, stdout);
	else if (!cli->json)
		print_text_result(results, result, stdout);
	fflush(stdout);
	progress_resume();
}

/* Returns whether the device has answered to the end. */
static bool run_checks(struct cli *cli, const struct plan *plan, struct trial *t,
		       struct results *results)
{
	bool answers = true;

	for (size_t i = 0; i < plan->count; i++) {
		progress_update(i, plan->count, "checks");
		run_check(plan, plan->checks[i], t, answers);
		answers = answers && still_answers(t);
		results_add(results, plan->checks[i], t);
		print_latest(cli, results);
		if (t->warning)
			cli_warn(cli, results->device, "%s", t->warning);
		free(t->warning);
		t->warning = NULL;
	}
	return answers;
}

static int write_html(struct cli *cli, const struct results *results)
{
	AUTO_FREE char *page = NULL;
	size_t len = 0;
	FILE *out = must(open_memstream(&page, &len));

	print_html(results, out);
	fclose(out);
	return cli_write_file(cli, cli_value(cli, "html"), page, len, true);
}

static int run_and_report(struct cli *cli, const struct plan *plan, struct trial *t)
{
	__attribute__((cleanup(results_free))) struct results results = {};
	bool tap = cli_flag(cli, "tap"), answers;
	int status = STATUS_DONE;

	results_describe_device(&results, t);
	if (cli_flag(cli, "anonymize")) {
		free(results.serial);
		results.serial = must(strdup("withheld"));
	}
	progress_pause();
	if (tap)
		print_tap_heading(&results, plan->count, stdout);
	else if (!cli->json)
		print_text_heading(&results, stdout);
	progress_resume();

	answers = run_checks(cli, plan, t, &results);
	progress_end();
	if (tap)
		print_tap_summary(&results, stdout);
	else if (cli->json)
		report_results(cli->report, &results);
	else
		print_text_summary(&results, stdout);
	cli->printed = !cli->json;

	if (cli_flag(cli, "html"))
		status = write_html(cli, &results);
	if (!answers)
		return cli_fail(cli, STATUS_NO_ANSWER, results.device,
				STOPPED ", so the remaining checks were skipped");
	return status ?: results.totals[FAILED] ? STATUS_REFUSED : STATUS_DONE;
}

static int run(struct cli *cli)
{
	/* The device calls its observer, so it is closed first. */
	AUTO_FREE struct trial *t = must(calloc(1, sizeof(*t)));
	AUTO_CLOSE struct nvmemi_device *device = NULL;
	struct plan plan;
	int status = plan_parse(cli, &plan);

	if (status)
		return status;
	if (cli->json && cli_flag(cli, "tap"))
		return cli_fail_usage(cli, "--tap cannot be combined with --json");
	if (cli_flag(cli, "list"))
		return list_checks(cli, &plan);
	if (!cli->arg_count)
		return cli_fail_usage(cli, "conformance takes DEV, or --list");

	status = cli_open(cli, NVMEMI_OPEN_WRITE, &device);
	if (status)
		return status;
	status = cli_check(cli, device,
			   exchange_init(&t->x, device, cli->timeout_ms) ?:
				   facts_gather(&t->facts, &t->x));
	if (plan.allowed[CHANGES])
		t->facts.have |= LOGS;
	return status ?: plan_confirm(cli, &plan, t) ?: run_and_report(cli, &plan, t);
}

const struct command conformance_command = {
	.name = "conformance",
	.arguments = "DEV | --list",
	.summary = "Check a device against the NVMe-MI specification",
	.details =
		"This is not the official compliance test. It needs root. By default it changes\n"
		"nothing on the device, and is safe beside I/O. The checks that do change\n"
		"something are listed first, and run after you have confirmed them.\n"
		"\n"
		"The exit status is 1 if the device breaks a rule that it shall follow. A rule\n"
		"that it should follow, or one that is not confirmed, gives only a warning.\n",
	.examples = "conformance DEV\n"
		    "conformance DEV --html report.html --capture run.pcapng\n"
		    "conformance DEV --only health,vpd.checksum\n"
		    "conformance --list\n",
	.options =
		(const struct cli_option[]){
			{ "list", 0, NULL, "list the checks and what they change, and run none" },
			{ "only", 0, "CHECK,...", "run only these checks, or groups such as vpd" },
			{ "tap", 0, NULL, "print the result in the Test Anything Protocol" },
			{ "html", 0, "FILE", "also write the report as one HTML page" },
			{ "allow-changes", 0, NULL,
			  "also run the checks that change volatile state" },
			{ "allow-vpd-write", 0, NULL,
			  "also run the check that uses up two VPD writes" },
			{ "allow-reset", 0, NULL, "also run the checks that reset the device" },
			{ "allow-sanitize", 0, NULL, "also run the check that erases all data" },
			OPTION_FORCE,
			{},
		},
	.max_args = 1,
	.run = run,
};
