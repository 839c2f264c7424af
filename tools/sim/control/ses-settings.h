/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The keys of an enclosure that are more than a number, for the table in settings.c.
 */
#ifndef SIM_CONTROL_SES_SETTINGS_H
#define SIM_CONTROL_SES_SETTINGS_H

#include <stdbool.h>
#include <stdio.h>

#include "sim/model/config.h"
#include "sim/model/drive.h"

#define SES_PAGE_KEY "ses-page-"

struct setting;

void ses_show_file(const struct setting *s, const struct drive *drive, FILE *out);
void ses_show_generation(const struct setting *s, const struct drive *drive, FILE *out);
void ses_show_lit(const struct setting *s, const struct drive *drive, FILE *out);
void ses_show_addresses(const struct setting *s, const struct drive *drive, FILE *out);
void ses_show_ignore(const struct setting *s, const struct drive *drive, FILE *out);
bool ses_set_ignore(const struct setting *s, struct drive_config *config, const char *text);
bool ses_set_addresses(const struct setting *s, struct drive_config *config, const char *text);
bool ses_set_file(const struct setting *s, struct drive_config *config, const char *text);
bool ses_set_pages(const struct setting *s, struct drive_config *config, const char *text);
bool ses_set_element(const struct setting *s, struct drive_config *config, const char *text);

/* @code is what follows SES_PAGE_KEY. */
bool ses_show_page(const struct drive *drive, const char *code, FILE *out);

#endif /* SIM_CONTROL_SES_SETTINGS_H */
