// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The report as text, as TAP and for JSON.
 */
#include <stdio.h>
#include <string.h>

#include "cli/base/alloc.h"
#include "cli/conformance/harness/check.h"
#include "cli/output/report.h"
#include "cli/output/terminal.h"
#include "print.h"
#include "results.h"

/* How much of a message is shown, unless it is in JSON or HTML */
#define SHOWN_BYTES 96

static void print_lines(const char *prefix, const char *label, char *text, FILE *out)
{
	for (const char *line; (line = strsep(&text, "\n")); label = "")
		fprintf(out, "%s%-10s%s\n", prefix, label, line);
}

static void print_evidence(const char *prefix, const struct result *result, FILE *out)
{
	AUTO_FREE char *request = bytes_dump(result->request, SHOWN_BYTES);
	AUTO_FREE char *response = bytes_dump(result->response, SHOWN_BYTES);
	const struct check *check = result->check;

	fprintf(out, "%s%-10s%s, %s%s\n", prefix, "Rule", level_name(check->level),
		check->reference, result->doubtful ? " (not certain for this device)" : "");
	fprintf(out, "%s%-10s%s\n", prefix, "Expected", result->expected);
	fprintf(out, "%s%-10s%s\n", prefix, "Found", result->found);
	if (result->request.len) {
		print_lines(prefix, "Request", request, out);
		print_lines(prefix, "Response", response, out);
	}
}

static void print_device(const char *prefix, const struct results *results, FILE *out)
{
	fprintf(out, "%s%s, %s: %s, serial number %s, firmware %s, NVMe-MI %s\n", prefix,
		results->device, results->in_band ? "in band" : "out of band",
		results->model ?: "unknown model", results->serial ?: "unknown",
		results->firmware ?: "unknown", results->revision ?: "of an unknown revision");
}

void print_text_heading(const struct results *results, FILE *out)
{
	print_device("", results, out);
	fputc('\n', out);
}

static bool is_for_other_path(const struct results *results, const struct result *result)
{
	return result->check->needs & (results->in_band ? OUT_OF_BAND : IN_BAND);
}

void print_text_result(const struct results *results, const struct result *result, FILE *out)
{
	static const char *const words[OUTCOMES] = { "pass", "FAIL", "WARN", "skip" };
	static const enum mark marks[OUTCOMES] = {
		[FAILED] = MARK_CRITICAL, [WARNED] = MARK_WARNING
	};

	if (is_for_other_path(results, result))
		return;
	print_marked(words[result->outcome], 4, marks[result->outcome], out);
	fprintf(out, "  %-27s %s\n", result->check->id,
		result->outcome == SKIPPED ? result->found : result->check->rule);
	if (result->expected)
		print_evidence("      ", result, out);
}

void print_text_summary(const struct results *results, FILE *out)
{
	AUTO_FREE char *summary = results_summary(results);
	size_t hidden = 0;

	for (size_t i = 0; i < results->count; i++)
		hidden += is_for_other_path(results, &results->items[i]);
	fprintf(out, "\n%s\n", summary);
	if (hidden)
		fprintf(out, "Skipped and not listed, as they apply only %s: %zu\n",
			results->in_band ? "out of band" : "in band", hidden);
	for (size_t i = 0; i < results->count; i++)
		if (results->items[i].outcome == FAILED)
			fprintf(out, "Failed: %s\n", results->items[i].check->id);
	fputs(DISCLAIMER "\n", out);
}

void print_tap_heading(const struct results *results, size_t planned, FILE *out)
{
	fprintf(out, "TAP version 13\n1..%zu\n", planned);
	print_device("# ", results, out);
}

/* TAP has no warning. A failure that is marked TODO does not fail the run either. */
void print_tap_result(const struct result *result, size_t number, FILE *out)
{
	fprintf(out, "%s %zu - %s: %s", result->expected ? "not ok" : "ok", number,
		result->check->id, result->check->rule);
	if (result->outcome == SKIPPED)
		fprintf(out, " # SKIP %s", result->found);
	if (result->outcome == WARNED)
		fputs(" # TODO this is only a warning", out);
	fputc('\n', out);
	if (result->expected)
		print_evidence("#   ", result, out);
}

void print_tap_summary(const struct results *results, FILE *out)
{
	AUTO_FREE char *summary = results_summary(results);

	fprintf(out, "# %s\n# " DISCLAIMER "\n", summary);
}

void report_check(struct field *item, const struct check *check, bool doubtful)
{
	report_string(item, "id", NULL, check->id);
	report_string(item, "level", NULL, level_name(check->level));
	report_bool(item, "uncertain", NULL, doubtful || check->level == UNCERTAIN);
	report_string(item, "reference", NULL, check->reference);
	report_string(item, "rule", NULL, check->rule);
}

static void report_result(struct field *item, const struct result *result)
{
	report_check(item, result->check, result->doubtful);
	report_string(item, "result", NULL, outcome_names[result->outcome]);
	if (result->outcome == SKIPPED)
		report_string(item, "reason", NULL, result->found);
	if (!result->expected)
		return;
	report_string(item, "expected", NULL, result->expected);
	report_string(item, "found", NULL, result->found);
	report_bytes(item, "request", NULL, result->request.data, result->request.len);
	report_bytes(item, "response", NULL, result->response.data, result->response.len);
}

void report_results(struct field *report, const struct results *results)
{
	struct field *list, *summary;

	report_string(report, "path", NULL, results->in_band ? "in_band" : "out_of_band");
	report_string(report, "model", NULL, results->model);
	report_string(report, "serial", NULL, results->serial);
	report_string(report, "firmware", NULL, results->firmware);
	report_string(report, "revision", NULL, results->revision);

	list = report_list(report, "checks", NULL);
	for (size_t i = 0; i < results->count; i++)
		report_result(report_item(list, NULL), &results->items[i]);
	summary = report_object(report, "summary", NULL);
	for (int outcome = 0; outcome < OUTCOMES; outcome++)
		report_number(summary, outcome_names[outcome], NULL,
			      (int64_t)results->totals[outcome]);
}
