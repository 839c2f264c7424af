/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef LIBNVMEMI_DUMP_H
#define LIBNVMEMI_DUMP_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "device.h"

#define HEX_DIGITS	  "0123456789abcdefABCDEF"
#define MAX_ROW		  256
#define MAX_OFFSET_DIGITS 16

#define fail_at(line, fmt, ...) mi_fail(-EINVAL, "line %zu: " fmt, line, ##__VA_ARGS__)

/**
 * struct row - a line that has an offset
 * @offset: its digits
 * @offset_digits: how many
 * @colon: a colon follows them
 * @group_digits: how many digits each group of bytes has; 3 and 6 are octal
 * @bytes: in the order that their digits came in
 * @len: how many
 * @rest: what follows them, from the spaces before it
 */
struct row {
	const char *offset;
	size_t offset_digits;
	bool colon;
	size_t group_digits;
	__u8 bytes[MAX_ROW];
	size_t len;
	const char *rest;
};

/**
 * struct parser - one reading of a dump
 * @lines: each without its line feed and its indentation
 * @line_count: how many
 * @flags: a mask of &enum nvmemi_dump_flag
 * @first: the index of the first line of data
 * @style: that line
 * @swapped: its groups are little-endian numbers
 * @out: the bytes so far
 * @len: how many
 */
struct parser {
	char **lines;
	size_t line_count;
	unsigned int flags;
	size_t first;
	struct row style;
	bool swapped;
	__u8 *out;
	size_t len;
};

static inline size_t count_digits(const char *text)
{
	return strspn(text, HEX_DIGITS);
}

/* ULLONG_MAX if they are not all digits of that radix. */
static inline unsigned long long number(const char *digits, size_t count, int radix)
{
	char copy[MAX_OFFSET_DIGITS + 1], *end;
	unsigned long long value;

	snprintf(copy, sizeof(copy), "%.*s", (int)count, digits);
	value = strtoull(copy, &end, radix);
	return *end ? ~0ULL : value;
}

/*
 * Sets *@text to a file as ASCII lines that end in \n, without colours, and with ? for any
 * other character; or to NULL if the file is not text. Returns zero or -ENOMEM.
 */
int mi_dump_text(const void *file, size_t len, char **text);

/* dump-rows.c: whether @line starts with an offset. Bytes need not follow. */
bool mi_dump_parse_row(const char *line, struct row *row);
int mi_dump_read_rows(struct parser *p);

/* dump-words.c */
int mi_dump_read_words(struct parser *p);

#endif /* LIBNVMEMI_DUMP_H */
