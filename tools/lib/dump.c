// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * From the text of a hex dump to its bytes. A dump either has offsets, which prove that nothing
 * is missing, or has none, and must then be free of anything that could hide a gap.
 */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "device.h"
#include "dump-text.h"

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

static size_t count_digits(const char *text)
{
	return strspn(text, HEX_DIGITS);
}

/* ULLONG_MAX if they are not all digits of that radix. */
static unsigned long long number(const char *digits, size_t count, int radix)
{
	char copy[MAX_OFFSET_DIGITS + 1], *end;
	unsigned long long value;

	snprintf(copy, sizeof(copy), "%.*s", (int)count, digits);
	value = strtoull(copy, &end, radix);
	return *end ? ~0ULL : value;
}

static size_t group_size(size_t digits)
{
	return digits == 3 || digits == 6 ? digits / 3 : digits / 2;
}

static bool take_group(struct row *row, const char *text, size_t digits)
{
	bool octal = row->group_digits % 3 == 0;
	size_t size = octal ? group_size(digits) : digits / 2;
	unsigned long long value = number(text, digits, octal ? 8 : 16);

	/* Only xxd ends with a group that is shorter. */
	if (digits != row->group_digits &&
	    (!row->colon || !digits || digits % 2 || digits > row->group_digits))
		return false;
	if (row->len + size > MAX_ROW || (octal && value >> 8 * size))
		return false;
	while (size--)
		row->bytes[row->len++] = value >> 8 * size;
	return true;
}

/* Characters follow the bytes after a wider gap. hexdump and sg_ses widen the middle one too. */
static void take_groups(struct row *row)
{
	size_t usual = 0;

	for (;;) {
		size_t gap = strspn(row->rest, " "), digits = count_digits(row->rest + gap);
		const char *end = row->rest + gap + digits;

		if (row->len && !usual)
			usual = row->colon ? 1 : gap;
		if (row->len && gap > usual + (row->len == 8 && row->group_digits == 2))
			return;
		if (!gap || (*end && *end != ' ') || !take_group(row, row->rest + gap, digits))
			return;
		row->rest = end;
	}
}

/* Whether @line starts with an offset. Bytes need not follow. */
static bool parse_row(const char *line, struct row *row)
{
	size_t gap, digits;

	line += strncmp(line, "0x", 2) ? 0 : 2;
	digits = count_digits(line);
	*row = (struct row){ line, digits, line[digits] == ':' };
	row->rest = line + digits + row->colon;
	if (!digits || digits > MAX_OFFSET_DIGITS || (*row->rest && *row->rest != ' '))
		return false;

	gap = strspn(row->rest, " ");
	row->group_digits = count_digits(row->rest + gap);
	if (!row->group_digits ||
	    !strchr("\2\3\4\6\10\20", row->group_digits > 16 ? 1 : (int)row->group_digits))
		return true;
	if (!row->colon && digits <= row->group_digits && (gap < 3 || digits != 2))
		return false;
	take_groups(row);
	return true;
}

static bool is_like(const struct row *row, const struct row *style)
{
	return row->colon == style->colon && row->offset_digits >= style->offset_digits;
}

static bool matches_characters(const struct row *row, size_t flip)
{
	const char *shown = row->rest + strlen(row->rest) - row->len;

	if (strlen(row->rest) < row->len + 2)
		return false;
	for (size_t i = 0; i < row->len && (i ^ flip) < row->len; i++) {
		__u8 byte = row->bytes[i ^ flip];

		if (shown[i] != (byte >= ' ' && byte <= '~' ? byte : '.'))
			return false;
	}
	return true;
}

/* hexdump and od print words. xxd prints bytes unless given -e, and its characters tell which. */
static int find_order(struct parser *p)
{
	size_t size = group_size(p->style.group_digits);
	struct row row;

	p->swapped = size > 1 && !p->style.colon;
	if (size == 1 || !p->style.colon)
		return 0;

	for (size_t i = p->first; i < p->line_count; i++) {
		if (!parse_row(p->lines[i], &row) ||
		    matches_characters(&row, 0) == matches_characters(&row, size - 1))
			continue;
		p->swapped = matches_characters(&row, size - 1);
		return 0;
	}
	return size == 2 ?
		       0 :
		       fail_at(p->first + 1,
			       "groups of %zu bytes may be in either order; dump it with \"xxd -g1\"",
			       size);
}

static int append(struct parser *p, size_t line, const __u8 *bytes, size_t len)
{
	if (p->len + len > NVMEMI_DUMP_LIMIT)
		return fail_at(line, "the dump stands for more than 1 MiB");
	memmove(p->out + p->len, bytes, len);
	p->len += len;
	return 0;
}

static int append_row(struct parser *p, size_t line, const struct row *row)
{
	size_t flip = p->swapped ? group_size(p->style.group_digits) - 1 : 0;
	const char *word = row->rest + strspn(row->rest, " ");
	__u8 bytes[MAX_ROW];

	if (!strncmp(word, "XX ", 3) && row->len < 16)
		return fail_at(line, "byte %zu of the line could not be read (XX)", row->len + 1);
	if (row->len > p->style.len || row->len & flip)
		return fail_at(line, "it has %zu bytes, and the first line has %zu", row->len,
			       p->style.len);
	if (row->len < p->style.len && *word && !strchr("|\">", *word) &&
	    (word == row->rest + 1 || !row->len))
		return fail_at(line, "\"%.*s\" is not a group of %zu digits",
			       (int)strcspn(word, " ") % 24, word, p->style.group_digits);

	for (size_t i = 0; i < row->len; i++)
		bytes[i] = row->bytes[i ^ flip];
	return append(p, line, bytes, row->len);
}

/* Brings the bytes up to a row's @offset: by repeating a line, or by dropping a word's padding. */
static int reach(struct parser *p, size_t line, unsigned long long offset, size_t repeated,
		 bool last)
{
	int ret = 0;

	if (offset > NVMEMI_DUMP_LIMIT)
		return fail_at(line, "its offset is not a number up to 1 MiB");
	while (!ret && repeated && p->len + repeated <= offset)
		ret = append(p, line, p->out + p->len - repeated, repeated);
	if (last && offset < p->len && p->len - offset < group_size(p->style.group_digits))
		p->len = offset;

	if (!ret && offset > p->len)
		return fail_at(line, "a gap: bytes %zu to %llu are missing", p->len, offset - 1);
	if (!ret && offset < p->len)
		return fail_at(
			line,
			"it starts at byte %llu, but %zu have come already; is there more than one dump?",
			offset, p->len);
	return ret;
}

static int read_rows(struct parser *p, int radix)
{
	size_t base = 0, previous = 0, star = 0;
	struct row row;
	int ret = 0;

	p->len = 0;
	for (size_t i = p->first; !ret && i < p->line_count; i++) {
		unsigned long long offset;

		if (!strcmp(p->lines[i], "*"))
			star = i + 1;
		if (!parse_row(p->lines[i], &row) || !is_like(&row, &p->style))
			continue;
		/* A line of prose can start with a word or a number that looks like an offset. */
		offset = number(row.offset, row.offset_digits, radix);
		if (!row.len && (*row.rest ? base + offset != p->len : row.offset_digits < 6))
			continue;

		if (!offset && !star && p->flags & NVMEMI_DUMP_SEVERAL)
			base = p->len;
		ret = reach(p, i + 1, offset > NVMEMI_DUMP_LIMIT ? offset : base + offset,
			    star ? previous : 0, !row.len);
		if (!ret)
			ret = append_row(p, i + 1, &row);
		previous = row.len;
		star = 0;
	}
	return ret || !star ? ret :
			      fail_at(star, "no offset follows this *, so the length is unknown");
}

/* Seven digits are od's, in octal, or those of plain hexdump, which prints hex words as od -x does. */
static int read_with_offsets(struct parser *p)
{
	bool seven = !p->style.colon && p->style.offset_digits == 7;
	const int radixes[] = { seven && p->style.group_digits != 4 ? 8 : 16, 8, 16, 10 };
	int ret = find_order(p);
	size_t as_hex;

	for (size_t i = 0; !ret && i < (p->style.colon ? 1 : ARRAY_SIZE(radixes)); i++) {
		if (read_rows(p, radixes[i]))
			continue;
		as_hex = p->len;
		if (!seven || radixes[i] != 16 || p->style.group_digits != 4)
			return 0;
		if (!read_rows(p, 8) && p->len != as_hex)
			return fail_at(
				p->first + 1,
				"the offsets may be hex (%zu bytes) or octal (%zu); dump it with \"hexdump -C\"",
				as_hex, p->len);
		return read_rows(p, 16);
	}
	if (ret)
		return ret;

	/* The message is that of the reading that got furthest. */
	read_rows(p, radixes[0]);
	as_hex = p->len;
	return read_rows(p, seven && read_rows(p, 8) && p->len > as_hex ? 8 : radixes[0]);
}

/**
 * struct words - a line without an offset
 * @count: how many words of hex digits it starts with
 * @digits: how many digits they have together
 * @rest: the first word that is anything else, or ""
 */
struct words {
	size_t count;
	size_t digits;
	const char *rest;
};

/* With @p, also appends the bytes, for which a line of a file within the limit has room. */
static struct words scan_words(const char *line, struct parser *p)
{
	struct words words = {};

	for (; *(line += strspn(line, " ,")) && *line != '#'; words.count++) {
		bool prefixed = !strncasecmp(line, "0x", 2);
		const char *start = line + 2 * prefixed;
		size_t digits = count_digits(start), step = prefixed && digits == 1 ? 1 : 2;

		if (!digits || digits % step || !strchr(" ,#", start[digits]))
			break;
		for (size_t i = 0; p && i < digits; i += step)
			p->out[p->len++] = number(start + i, step, 16);
		words.digits += digits * 2 / step;
		line = start + digits;
	}
	words.rest = *line == '#' ? "" : line;
	return words;
}

static int check_words(const struct words *words, const struct words *first,
		       const struct words *previous, size_t line)
{
	bool run = first->count == 1 && first->digits > 2;

	if (words->count > 1 && words->digits != 2 * words->count)
		return fail_at(
			line,
			"words without offsets may be in either order; dump it with \"xxd\" or \"od -tx1\"");
	if (run ? words->count > 1 || words->digits > first->digits :
		  words->digits != 2 * words->count)
		return fail_at(line, "it is not laid out like the lines of bytes above it");
	if (run && previous->digits < first->digits)
		return fail_at(line, "a gap: the line of bytes above it is short");
	return 0;
}

static int read_without_offsets(struct parser *p)
{
	struct words first = {}, previous = {};
	size_t other = 0;

	for (size_t i = 0; i < p->line_count; i++) {
		const char *line = p->lines[i];
		struct words words = scan_words(line, NULL);

		if (*words.rest && (words.count >= 4 || count_digits(words.rest) >= 16 ||
				    (p->len && words.count && !other && previous.count > 1)))
			return fail_at(i + 1, "\"%.*s\" is not a whole number of hex bytes",
				       (int)strcspn(words.rest, " ") % 24, words.rest);
		if (p->len && !strcmp(line, "*"))
			return fail_at(
				i + 1,
				"without offsets this * may stand for any number of lines; dump it with -v");
		if (*words.rest && p->len && !other)
			other = i + 1;
		if (*words.rest || !words.count)
			continue;

		if (other)
			return fail_at(
				other,
				"this is not hex, and may hide a gap between the bytes around it");
		if (!p->len)
			first = previous = words;
		if (check_words(&words, &first, &previous, i + 1))
			return -EINVAL;
		previous = scan_words(line, p);
	}
	return p->len ? 0 : mi_fail(-EINVAL, "it is text, and none of its lines is a hex dump");
}

/* Cuts @text into lines, without the spaces around them or a mail's quotation marks. */
static int split_lines(struct parser *p, char *text)
{
	size_t count = 0;

	for (const char *c = text; *c; c++)
		count += *c == '\n';
	p->lines = calloc(count + 1, sizeof(*p->lines));
	if (!p->lines)
		return mi_no_memory();

	for (char *end; (end = strchr(text, '\n')); text = end + 1) {
		char *space;

		*end = '\0';
		text += strspn(text, " >");

		/* After more than one word, spaces may be characters that stand for bytes. */
		space = strchrnul(text, ' ');
		if (!space[strspn(space, " ")])
			*space = '\0';
		p->lines[p->line_count++] = text;
	}
	return 0;
}

static int read_text(struct parser *p, char *text)
{
	int ret = split_lines(p, text);

	for (p->first = 0; !ret && p->first < p->line_count; p->first++) {
		const char *line = p->lines[p->first];

		/* A date in a title is not a row, and nor is a line of single bytes. */
		if (parse_row(line, &p->style) && p->style.len &&
		    (p->style.len >= 4 || !number(p->style.offset, p->style.offset_digits, 16)))
			return read_with_offsets(p);
	}
	return ret ? ret : read_without_offsets(p);
}

int nvmemi_dump_parse(const void *file, size_t len, unsigned int flags, __u8 **bytes)
{
	struct parser p = { .flags = flags };
	char *text = NULL;
	int ret;

	*bytes = NULL;
	if (flags & ~NVMEMI_DUMP_SEVERAL)
		return mi_fail(-EINVAL, "unknown flags %#x", flags);
	if (!len || len > NVMEMI_DUMP_LIMIT)
		return mi_fail(-EINVAL, len ? "too long: the limit is 1 MiB" : "it is empty");

	p.out = malloc(NVMEMI_DUMP_LIMIT);
	ret = p.out ? mi_dump_text(file, len, &text) : mi_no_memory();
	if (!ret)
		ret = text ? read_text(&p, text) : append(&p, 0, file, len);
	free(p.lines);
	free(text);

	if (!ret && !(*bytes = malloc(p.len + 1)))
		ret = mi_no_memory();
	if (!ret)
		memcpy(*bytes, p.out, p.len);
	free(p.out);
	return ret ? ret : (int)p.len;
}
