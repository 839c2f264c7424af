// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A dump without offsets, which must be free of anything that could hide a gap.
 */
#include "dump.h"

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

static bool is_mostly_hex(const char *line)
{
	size_t digits = 0, others = 0;

	for (; *line && *line != '#'; line++) {
		digits += !!strchr(HEX_DIGITS, *line);
		others += !strchr(HEX_DIGITS " ,x", *line);
	}
	return digits >= 16 && others * 8 < digits;
}

static int check_words(const struct words *words, const struct words *first,
		       const struct words *previous, size_t line)
{
	bool run = first->count == 1 && first->digits > 2;

	if ((words->count > 1 && words->digits != 2 * words->count) ||
	    (run && first->digits <= 8 && previous != first))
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

int mi_dump_read_words(struct parser *p)
{
	struct words first = {}, previous = {};
	size_t other = 0;

	for (size_t i = 0; i < p->line_count; i++) {
		const char *line = p->lines[i];
		struct words words = scan_words(line, NULL);

		if (*words.rest && (words.count >= 4 || is_mostly_hex(line) ||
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
			first = words;
		if (check_words(&words, &first, p->len ? &previous : &first, i + 1))
			return -EINVAL;
		previous = scan_words(line, p);
	}
	return p->len ? 0 : mi_fail(-EINVAL, "it is text, and none of its lines is a hex dump");
}
