// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A dump with offsets, which prove that nothing is missing.
 */
#include "dump.h"

static size_t group_size(size_t digits)
{
	return digits == 3 || digits == 6 ? digits / 3 : digits / 2;
}

/* Only od, which puts no colon after an offset, prints octal. */
static bool is_group_width(size_t digits, bool colon)
{
	if (digits == 3 || digits == 6)
		return !colon;
	return digits == 2 || digits == 4 || digits == 8 || digits == 16;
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
		/* xxd -e puts a short group to the right of its column. */
		if (row->len && gap > usual + (row->len == 8 && row->group_digits == 2) &&
		    !(row->colon && gap + digits == 1 + row->group_digits))
			return;
		if (!gap || (*end && *end != ' ') || !take_group(row, row->rest + gap, digits))
			return;
		row->rest = end;
	}
}

bool mi_dump_parse_row(const char *line, struct row *row)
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
	if (!is_group_width(row->group_digits, row->colon))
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
	size_t len = strlen(row->rest);
	const char *shown;

	/* od puts them between > and <. */
	len -= !row->colon && len;
	if (len < row->len + 2)
		return false;
	shown = row->rest + len - row->len;
	for (size_t i = 0; i < row->len && (i ^ flip) < row->len; i++) {
		__u8 byte = row->bytes[i ^ flip];

		if (shown[i] != (byte >= ' ' && byte <= '~' ? byte : '.'))
			return false;
	}
	return true;
}

/* hexdump and od print words, and xxd bytes, unless the characters beside them say otherwise. */
static int find_order(struct parser *p)
{
	size_t size = group_size(p->style.group_digits);
	struct row row;

	p->swapped = size > 1 && !p->style.colon;
	if (size == 1)
		return 0;

	for (size_t i = p->first; i < p->line_count; i++) {
		if (!mi_dump_parse_row(p->lines[i], &row) ||
		    matches_characters(&row, 0) == matches_characters(&row, size - 1))
			continue;
		p->swapped = matches_characters(&row, size - 1);
		return 0;
	}
	if (size == 2 || !p->style.colon)
		return 0;
	return fail_at(p->first + 1,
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
	if (row->len > p->style.len)
		return fail_at(line, "it has %zu bytes, and the first line has %zu", row->len,
			       p->style.len);
	if (row->len < p->style.len && *word && !strchr("|\">", *word) &&
	    (word == row->rest + 1 || !row->len))
		return fail_at(line, "\"%.*s\" is not a group of %zu digits",
			       (int)strcspn(word, " ") % 24, word, p->style.group_digits);

	if (row->len < p->style.len && strlen(word) > row->len + 2)
		return fail_at(line, "more follows its %zu bytes than their characters", row->len);

	for (size_t i = 0; i < row->len; i++) {
		size_t start = i & ~flip,
		       last = start + flip < row->len ? start + flip : row->len - 1;

		bytes[i] = row->bytes[last - (i - start)];
	}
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

/* Whether four words in a row look like the dump's groups. */
static bool has_groups(const char *line, size_t digits)
{
	int run = 0;

	for (; *line && run < 4; line += strspn(line, " ")) {
		size_t len = strcspn(line, " ");

		run = len == digits && count_digits(line) == digits ? run + 1 : 0;
		line += len;
	}
	return run == 4;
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
		if (!mi_dump_parse_row(p->lines[i], &row) || !is_like(&row, &p->style))
			row.offset_digits = row.len = 0;
		if (!row.len && has_groups(p->lines[i], p->style.group_digits))
			return fail_at(i + 1, "it has bytes, but its start is damaged");
		if (!row.offset_digits)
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
int mi_dump_read_rows(struct parser *p)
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
