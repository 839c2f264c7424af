// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The report as one HTML page, which loads nothing and has no script.
 */
#include <stdint.h>
#include <stdio.h>

#include "cli/base/alloc.h"
#include "cli/conformance/harness/check.h"
#include "print.h"
#include "results.h"

static const char head[] =
	"<!DOCTYPE html>\n"
	"<html lang=\"en\">\n"
	"<head>\n"
	"<meta charset=\"utf-8\">\n"
	"<meta name=\"viewport\" content=\"width=device-width\">\n"
	"<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">\n"
	"<title>NVMe-MI conformance report</title>\n"
	"<style>\n"
	"body { font-family: sans-serif; max-width: 70em; margin: 2em auto; padding: 0 1em; }\n"
	"table { border-collapse: collapse; }\n"
	"th, td { text-align: left; vertical-align: top; padding: .3em .8em; border-bottom: 1px solid #ddd; }\n"
	"pre { margin: 0; max-height: 20em; overflow: auto; }\n"
	".fail { background: #fdd; } .warning { background: #fec; } .skipped { color: #666; }\n"
	"</style>\n"
	"</head>\n"
	"<body>\n"
	"<h1>NVMe-MI conformance report</h1>\n";

static void print_element(const char *tag, const char *text, FILE *out)
{
	fprintf(out, "<%s>", tag);
	for (; *text; text++) {
		if (*text == '<' || *text == '>' || *text == '&' || *text == '"' || *text == '\'')
			fprintf(out, "&#%d;", *text);
		else
			fputc(*text, out);
	}
	fprintf(out, "</%s>", tag);
}

static void print_row(const char *label, const char *text, FILE *out)
{
	fprintf(out, "<tr><th>%s</th>", label);
	print_element("td", text ?: "unknown", out);
	fputs("</tr>\n", out);
}

static void print_bytes(const char *label, struct bytes bytes, FILE *out)
{
	AUTO_FREE char *dump = bytes_dump(bytes, SIZE_MAX);

	fprintf(out, "<tr><th>%s</th><td>", label);
	print_element("pre", dump, out);
	fputs("</td></tr>\n", out);
}

static void print_finding(const struct result *result, FILE *out)
{
	const struct check *check = result->check;

	fprintf(out, "<h3 id=\"%s\" class=\"%s\">%s: %s</h3>\n<table>\n", check->id,
		outcome_names[result->outcome], check->id, outcome_names[result->outcome]);
	print_row("Rule", check->rule, out);
	print_row("Reference", check->reference, out);
	print_row("Level", level_name(check->level), out);
	if (result->doubtful)
		print_row("Note", "It is not certain that the rule holds for this device.", out);
	print_row("Expected", result->expected, out);
	print_row("Found", result->found, out);
	if (result->request.len) {
		print_bytes("Request", result->request, out);
		print_bytes("Response", result->response, out);
	}
	fputs("</table>\n", out);
}

static void print_check(const struct result *result, FILE *out)
{
	const char *outcome = outcome_names[result->outcome];
	const struct check *check = result->check;

	fprintf(out, "<tr class=\"%s\"><td>%s</td>", outcome, outcome);
	if (result->expected)
		fprintf(out, "<td><a href=\"#%s\">%s</a></td>", check->id, check->id);
	else
		print_element("td", check->id, out);
	print_element("td", level_name(check->level), out);
	print_element("td", check->reference, out);
	print_element("td", check->rule, out);
	print_element("td", result->outcome == SKIPPED ? result->found : "", out);
	fputs("</tr>\n", out);
}

void print_html(const struct results *results, FILE *out)
{
	AUTO_FREE char *summary = results_summary(results);

	fputs(head, out);
	fputs("<p>" DISCLAIMER " References are to revision 1.2 unless they name another.</p>\n"
	      "<table>\n",
	      out);
	print_row("Result", summary, out);
	print_row("Model", results->model, out);
	print_row("Serial number", results->serial, out);
	print_row("Firmware", results->firmware, out);
	print_row("NVMe-MI revision", results->revision, out);
	print_row("Path", results->in_band ? "in band" : "out of band", out);
	print_row("Tool", "nvme-mi " NVMEMI_VERSION, out);
	fputs("</table>\n", out);

	if (results->totals[FAILED] || results->totals[WARNED])
		fprintf(out, "<h2>Failures and warnings</h2>\n<p>%s</p>\n",
			results->in_band ?
				"A request or a response is shown as its queue entry, and then its data." :
				"A message is shown from its type byte on. Its MIC is left out, unless it was damaged or replayed.");
	for (size_t i = 0; i < results->count; i++)
		if (results->items[i].expected)
			print_finding(&results->items[i], out);

	fputs("<h2>All checks</h2>\n<table>\n<tr><th>Result</th><th>Check</th><th>Level</th>"
	      "<th>Reference</th><th>Rule</th><th>Why it was skipped</th></tr>\n",
	      out);
	for (size_t i = 0; i < results->count; i++)
		print_check(&results->items[i], out);
	fputs("</table>\n</body>\n</html>\n", out);
}
