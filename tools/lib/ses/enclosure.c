// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Collecting an enclosure's pages, from a device or a file.
 */
#include <stdlib.h>

#include "enclosure.h"
#include "format.h"

struct mi_enclosure *mi_enclosure_new(void)
{
	struct mi_enclosure *e = calloc(1, sizeof(*e));

	if (e) {
		e->joined.summary = -1;
		e->joined.short_status = -1;
	}
	return e;
}

void nvmemi_enclosure_free(struct nvmemi_enclosure *enclosure)
{
	struct mi_enclosure *e = (struct mi_enclosure *)enclosure;

	if (e)
		mi_arena_free(&e->arena);
	free(e);
}

size_t mi_enclosure_add(struct mi_enclosure *e, struct nvmemi_bytes bytes)
{
	size_t len = nvme_mi_ses_length(bytes.data);
	__u8 code = bytes.data[0];
	const __u8 *copy;

	if (len > bytes.len) {
		mi_problem(&e->arena, NVMEMI_DAMAGE, code, bytes.len,
			   "the page is cut short: it should have %zu bytes", len);
		len = bytes.len;
	}
	if (e->joined.pages[code].len) {
		if (!e->repeated[code])
			mi_problem(&e->arena, NVMEMI_ADVICE, code, 0,
				   "the page comes again, and only the first is used");
		e->repeated[code] = true;
		return len;
	}
	copy = mi_arena_copy(&e->arena, bytes.data, len);
	if (copy)
		e->joined.pages[code] = (struct nvmemi_bytes){ copy, len };
	return len;
}
