// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

#include "sim/base/memory.h"
#include "sim/base/refusal.h"
#include "sim/base/text.h"
#include "dump.h"
#include "page.h"

#define MAX_FILE_SIZE (16 << 20)
#define SEPARATORS    " ,\t\r\n"

/* A file that is loaded again unchanged, or for another drive, reuses its dump. */
static struct ses_dump *dumps;

static bool read_line(char *line, unsigned int number, FILE *out)
{
	char *rest;

	line[strcspn(line, "#")] = '\0';
	for (char *word = strtok_r(line, SEPARATORS, &rest); word;
	     word = strtok_r(NULL, SEPARATORS, &rest)) {
		uint8_t byte;
		size_t len;

		if (!parse_hex("a byte", word, &byte, 1, 1, &len))
			return refuse("line %u of ses-file has \"%.20s\" for a hexadecimal byte",
				      number, word);
		fputc(byte, out);
	}
	return true;
}

static bool read_file(const char *path, FILE *out)
{
	unsigned int number = 0;
	struct stat status;
	char *line = NULL;
	bool valid = true;
	size_t size = 0;
	FILE *in;

	/* Opening a FIFO would block the event loop, and with it every drive. */
	if (!stat(path, &status) && (!S_ISREG(status.st_mode) || status.st_size > MAX_FILE_SIZE))
		return refuse("%.160s is not a regular file of up to 16 MiB", path);
	in = fopen(path, "re");
	if (!in)
		return refuse("cannot open %.160s: %s", path, strerror(errno));

	while (valid && getline(&line, &size, in) >= 0)
		valid = read_line(line, ++number, out);
	if (valid && ferror(in))
		valid = refuse("cannot read %.160s: %s", path, strerror(errno));
	free(line);
	fclose(in);
	return valid;
}

static bool check_pages(const char *key, const uint8_t *page, size_t left)
{
	if (!left)
		return refuse("%s holds no page", key);
	while (left) {
		if (left < SES_HEADER_SIZE || left < ses_page_size(page))
			return refuse("%s ends inside page %02Xh", key, page[0]);
		left -= ses_page_size(page);
		page += ses_page_size(page);
	}
	return true;
}

static const struct ses_dump *keep(const char *path, const void *pages, size_t len)
{
	struct ses_dump *dump;

	for (dump = dumps; dump; dump = dump->next) {
		if (!strcmp(dump->path, path) && dump->pages.len == len &&
		    !memcmp(dump->pages.data, pages, len))
			return dump;
	}
	dump = zalloc(sizeof(*dump));
	dump->path = check_alloc(strdup(path));
	blob_set(&dump->pages, pages, len);
	dump->next = dumps;
	dumps = dump;
	return dump;
}

const struct ses_dump *ses_dump_load(const char *path)
{
	const struct ses_dump *dump = NULL;
	size_t len;
	char *pages;
	FILE *out = check_alloc(open_memstream(&pages, &len));
	bool valid = read_file(path, out);

	fclose(out);
	if (valid && check_pages("ses-file", (const uint8_t *)pages, len))
		dump = keep(path, pages, len);
	free(pages);
	return dump;
}

const struct ses_dump *ses_dump_parse(const char *hex)
{
	const struct ses_dump *dump = NULL;
	size_t len = strlen(hex);
	uint8_t *pages = zalloc(len);

	if (parse_hex("ses-pages", hex, pages, 0, len, &len) &&
	    check_pages("ses-pages", pages, len))
		dump = keep("", pages, len);
	free(pages);
	return dump;
}

const uint8_t *ses_dump_find(const struct ses_dump *dump, uint8_t code)
{
	const uint8_t *end = dump->pages.data + dump->pages.len;

	for (const uint8_t *page = dump->pages.data; page < end; page += ses_page_size(page)) {
		if (page[0] == code)
			return page;
	}
	return NULL;
}
