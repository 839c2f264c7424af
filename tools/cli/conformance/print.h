/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The forms of the report. */
#ifndef CLI_CONFORMANCE_PRINT_H
#define CLI_CONFORMANCE_PRINT_H

#include <stdbool.h>
#include <stdio.h>

#include "cli/output/report.h"
#include "results.h"

/* Text is printed as the checks end, and TAP likewise. @number counts from 1. */
void print_text_heading(const struct results *results, FILE *out);
void print_text_result(const struct results *results, const struct result *result, FILE *out);
void print_text_summary(const struct results *results, FILE *out);
void print_tap_heading(const struct results *results, size_t planned, FILE *out);
void print_tap_result(const struct result *result, size_t number, FILE *out);
void print_tap_summary(const struct results *results, FILE *out);

void print_html(const struct results *results, FILE *out);

/* These add fields for JSON. */
void report_check(struct field *item, const struct check *check, bool doubtful);
void report_results(struct field *report, const struct results *results);

#endif /* CLI_CONFORMANCE_PRINT_H */
