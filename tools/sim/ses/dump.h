/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * SES pages from a file, in the format that "sg_ses --page=all -HHHH" writes.
 */
#ifndef SIM_SES_DUMP_H
#define SIM_SES_DUMP_H

#include <stdint.h>

#include "sim/base/memory.h"

/* The pages of a file, one after another. It never changes, and is never freed. */
struct ses_dump {
	struct ses_dump *next;
	char *path;
	struct blob pages;
};

/* Calls refuse() and returns NULL if the file cannot be used. */
const struct ses_dump *ses_dump_load(const char *path);
/* The same for pages that are given as one run of hexadecimal digits. Their path is empty. */
const struct ses_dump *ses_dump_parse(const char *hex);
/* Returns the page with that page code, or NULL. */
const uint8_t *ses_dump_find(const struct ses_dump *dump, uint8_t code);

#endif /* SIM_SES_DUMP_H */
