// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * An enclosure's pages in a file, one after another.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>

#include <nvmemi/dump.h>
#include <nvmemi/enclosure.h>
#include <nvmemi/problem.h>

#include "lib/base/arena.h"
#include "lib/base/bytes.h"
#include "lib/base/error.h"
#include "enclosure.h"
#include "format.h"
#include "headerless.h"
#include "pages.h"

#define MAX_PAGES 512

/* Zeros may pad a page out to the buffer that it came in. Page 00h starts with three. */
static size_t padding(const struct mi_enclosure *e, struct nvmemi_bytes bytes)
{
	size_t zeros = 0;

	while (zeros < bytes.len && !bytes.data[zeros])
		zeros++;
	if (zeros >= 3 && zeros + 1 < bytes.len && !e->joined.pages[NVMEMI_SES_SUPPORTED].len &&
	    (zeros == 3 || zeros % 4 == 3))
		return zeros - 3;
	return zeros;
}

static int add_pages(struct mi_enclosure *e, struct nvmemi_bytes rest, unsigned int *count)
{
	for (bool follow = false; *count < MAX_PAGES; ++*count, follow = true) {
		int code = mi_ses_headerless_page(rest, follow);

		if (code >= 0)
			return mi_fail(
				-EINVAL,
				"this looks like page %02Xh without its 4-byte header, as \"sg_ses --raw\" prints it; save the pages with \"sg_ses --page=all -HHHH\" instead",
				code);
		rest = mi_bytes_from(rest, padding(e, rest));
		if (!rest.len)
			break;
		if (rest.len < SES_HEADER) {
			mi_problem(&e->arena, NVMEMI_DAMAGE, rest.data[0], rest.len,
				   "the page ends within its header");
			break;
		}
		rest = mi_bytes_from(rest, mi_enclosure_add(e, rest));
	}
	return 0;
}

/* sg_ses puts a comment before each page, which shows where one that is cut short ends. */
static const char *next_heading(const char *from, const char *end)
{
	while ((from = memmem(from, end - from, "\n#", 2))) {
		const char *line_end = memchr(from + 1, '\n', end - from - 1) ?: end;

		if (memmem(from, line_end - from, " dpage", strlen(" dpage")))
			return from + 1;
		from = line_end;
	}
	return end;
}

/*
 * Sets @lengths to the number of bytes below each heading, and returns how many such parts there
 * are. Unless they add up to the @total of the whole file, it counts as one part.
 */
static int measure_parts(const char *file, size_t len, size_t total, size_t *lengths)
{
	const char *end = file + len;
	size_t sum = 0;
	int count = 0;

	/* A binary file has as many bytes as its data, and has no headings. */
	for (const char *part = file, *next; total != len && part < end && count < MAX_PAGES;
	     part = next) {
		__u8 *data = NULL;
		int ret;

		next = next_heading(part, end);
		if (part == file && next == end)
			break;
		ret = nvmemi_dump_parse(part, next - part, NVMEMI_DUMP_SEVERAL, &data);
		free(data);
		if (ret == -ENOMEM)
			return ret;
		lengths[count] = ret > 0 ? ret : 0;
		sum += lengths[count++];
		if (sum > total)
			break;
	}
	if (count && sum == total)
		return count;
	lengths[0] = total;
	return 1;
}

static bool has_ses_page(const struct mi_enclosure *e)
{
	for (int code = 0; code <= NVMEMI_SES_NICKNAMES; code++) {
		struct nvmemi_bytes page = e->joined.pages[code];

		/* The Short Enclosure Status is only a header, so it cannot be cut short. */
		if (page.len &&
		    (code != NVMEMI_SES_SHORT_STATUS || page.len == nvme_mi_ses_length(page.data)))
			return true;
	}
	return false;
}

static int add_file(struct mi_enclosure *e, const char *file, size_t len, struct nvmemi_bytes bytes)
{
	size_t lengths[MAX_PAGES];
	int parts = measure_parts(file, len, bytes.len, lengths), ret = parts < 0 ? parts : 0;
	unsigned int count = 0;

	for (int i = 0; i < parts && !ret; i++) {
		ret = add_pages(e, (struct nvmemi_bytes){ bytes.data, lengths[i] }, &count);
		bytes = mi_bytes_from(bytes, lengths[i]);
	}
	if (!ret && (!has_ses_page(e) || count == MAX_PAGES))
		return mi_fail(
			-EINVAL,
			"these are not an enclosure's pages; \"sg_ses --page=all -HHHH\" writes those, but --raw leaves out their headers");
	return ret;
}

int nvmemi_enclosure_parse(const void *file, size_t len, struct nvmemi_enclosure **enclosure)
{
	struct mi_enclosure *e;
	__u8 *data = NULL;
	int ret = nvmemi_dump_parse(file, len, NVMEMI_DUMP_SEVERAL, &data);

	if (ret < 0)
		return ret;
	e = mi_enclosure_new();
	ret = e ? add_file(e, file, len, (struct nvmemi_bytes){ data, ret }) : mi_no_memory();
	free(data);
	if (!ret)
		return mi_enclosure_finish(e, enclosure);
	nvmemi_enclosure_free((struct nvmemi_enclosure *)e);
	return ret;
}
