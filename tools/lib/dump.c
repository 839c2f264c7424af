// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * From a file to its lines, and to the kind of dump that they are.
 */
#include "dump.h"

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
		if (mi_dump_parse_row(line, &p->style) && p->style.len &&
		    (p->style.len >= 4 || !number(p->style.offset, p->style.offset_digits, 16)))
			return mi_dump_read_rows(p);
	}
	return ret ? ret : mi_dump_read_words(p);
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
	if (text)
		ret = read_text(&p, text);
	else if (!ret)
		memcpy(p.out, file, p.len = len);
	free(p.lines);
	free(text);

	if (!ret && !(*bytes = malloc(p.len + 1)))
		ret = mi_no_memory();
	if (!ret)
		memcpy(*bytes, p.out, p.len);
	free(p.out);
	return ret ? ret : (int)p.len;
}
