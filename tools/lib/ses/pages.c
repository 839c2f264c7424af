// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Decoding an enclosure's pages. The parser is in proto/ses/, which the module uses too. This adds
 * the thresholds and the nicknames, and fills in the library's own structures.
 */
#include <stdarg.h>
#include <stddef.h>
#include <stdio.h>
#include <string.h>

#include <nvmemi/problem.h>

#include "lib/base/arena.h"
#include "lib/base/bytes.h"
#include "lib/base/error.h"
#include "proto/ses/additional.h"
#include "proto/ses/join.h"
#include "element.h"
#include "format.h"
#include "pages.h"

/* @ses must be first. */
struct parser {
	struct nvme_mi_ses ses;
	struct mi_arena *arena;
};

static void *parser_alloc(struct nvme_mi_ses *ses, size_t count, size_t size)
{
	return mi_arena_alloc(((struct parser *)ses)->arena, count, size);
}

__attribute__((format(printf, 5, 6))) static void parser_report(struct nvme_mi_ses *ses,
								enum nvme_mi_ses_severity severity,
								__u8 code, size_t at,
								const char *fmt, ...)
{
	struct nvmemi_problem problem;
	va_list args;

	va_start(args, fmt);
	vsnprintf(problem.text, sizeof(problem.text), fmt, args);
	va_end(args);
	mi_problem(((struct parser *)ses)->arena,
		   severity == SES_DAMAGE ? NVMEMI_DAMAGE : NVMEMI_BREACH, code, at, "%s",
		   problem.text);
}

static struct nvmemi_bytes bytes_of(struct nvme_mi_span span)
{
	return (struct nvmemi_bytes){ span.data, span.len };
}

static void copy_subenclosure(struct nvmemi_subenclosure *sub, struct nvmemi_bytes bytes)
{
	const __u8 *d = bytes.data;

	sub->process = d[0] >> 4 & 7;
	sub->process_count = d[0] & 7;
	sub->id = d[1];
	if (bytes.len < SES_SUBENCLOSURE_SIZE)
		return;
	memcpy(sub->logical_id, d + SES_LOGICAL_ID, sizeof(sub->logical_id));
	mi_copy_text(sub->vendor, d + 12, 8);
	mi_copy_text(sub->product, d + 20, 16);
	mi_copy_text(sub->revision, d + 36, 4);
	sub->vendor_data = mi_bytes_from(bytes, SES_SUBENCLOSURE_SIZE);
}

static void copy_configuration(struct mi_enclosure *e, const struct nvme_mi_ses *ses)
{
	struct nvmemi_enclosure *joined = &e->joined;
	struct nvmemi_subenclosure *subs;

	joined->generation = ses->generation;
	joined->configured = ses->configured;
	subs = mi_arena_alloc(&e->arena, ses->subenclosure_count, sizeof(*subs));
	joined->subenclosures = mi_arena_alloc(&e->arena, ses->subenclosure_count, sizeof(void *));
	joined->types = mi_arena_alloc(&e->arena, ses->type_count, sizeof(*joined->types));
	if (!subs || !joined->subenclosures || !joined->types)
		return;

	for (size_t i = 0; i < ses->subenclosure_count; i++) {
		copy_subenclosure(&subs[i], bytes_of(ses->subenclosures[i]));
		joined->subenclosures[joined->subenclosure_count++] = &subs[i];
	}
	for (size_t i = 0; i < ses->type_count; i++) {
		const struct nvme_mi_ses_type *type = &ses->types[i];

		joined->types[joined->type_count++] = (struct nvmemi_ses_type_header){
			type->code, type->count, type->subenclosure, bytes_of(type->text)
		};
	}
}

static struct nvmemi_ses_drive *copy_drive(struct mi_arena *arena,
					   const struct nvme_mi_ses_element *slot)
{
	struct nvmemi_ses_drive *drive = mi_arena_alloc(arena, 1, sizeof(*drive));
	struct nvme_mi_ses_drive from = nvme_mi_ses_drive_in(slot);

	if (!drive)
		return NULL;
	drive->vendor_id = from.vendor_id;
	mi_copy_text(drive->serial, from.serial.data, from.serial.len);
	mi_copy_text(drive->model, from.model.data, from.model.len);
	drive->ports = mi_arena_alloc(arena, slot->ports, sizeof(*drive->ports));
	while (drive->ports && drive->port_count < slot->ports) {
		struct nvme_mi_ses_port port = nvme_mi_ses_port_of(slot, drive->port_count);

		drive->ports[drive->port_count++] = (struct nvmemi_ses_port){ port.controller_id,
									      port.routing_id,
									      port.physical_slot };
	}
	return drive;
}

static void copy_elements(struct mi_enclosure *e, const struct nvme_mi_ses *ses)
{
	struct nvmemi_enclosure *joined = &e->joined;
	struct nvmemi_ses_element *element;

	element = mi_arena_alloc(&e->arena, ses->element_count, sizeof(*element));
	joined->elements = mi_arena_alloc(&e->arena, ses->element_count, sizeof(void *));
	for (size_t i = 0; i < ses->element_count && element && joined->elements; i++) {
		const struct nvme_mi_ses_element *from = &ses->elements[i];

		*element = (struct nvmemi_ses_element){
			.type = from->type,
			.subenclosure = from->subenclosure,
			.type_index = from->type_index,
			.index = from->index,
			.position = i,
			.descriptor = bytes_of(from->descriptor),
			.additional = bytes_of(from->additional),
			.slot = from->slot,
			.drive = from->has_drive ? copy_drive(&e->arena, from) : NULL,
		};
		if (from->has_status)
			mi_ses_decode_status(element, from->status);
		joined->elements[joined->element_count++] = element++;
	}
}

static void decode_thresholds(struct mi_enclosure *e, struct nvme_mi_ses *ses)
{
	struct nvme_mi_span page = mi_span(e->joined.pages[NVMEMI_SES_THRESHOLDS]);
	size_t count = nvme_mi_ses_may_use(ses, page) ? nvme_mi_ses_count_elements(ses, page) : 0;

	for (size_t i = 0; i < count && i < e->joined.element_count; i++)
		memcpy(e->joined.elements[i]->thresholds, page.data + nvme_mi_ses_offset(i),
		       SES_ELEMENT_SIZE);
}

static void decode_nicknames(struct mi_enclosure *e, struct nvme_mi_ses *ses)
{
	struct nvme_mi_span page = mi_span(e->joined.pages[NVMEMI_SES_NICKNAMES]);
	size_t at = SES_LONG_HEADER;

	if (!nvme_mi_ses_may_use(ses, page))
		return;
	for (int n = 0; n <= page.data[1]; n++, at += SES_NICKNAME_DESCRIPTOR) {
		if (at + SES_NICKNAME_DESCRIPTOR > page.len) {
			mi_problem(&e->arena, NVMEMI_DAMAGE, page.data[0], at,
				   "the page ends after %d of %d nicknames", n, page.data[1] + 1);
			return;
		}
		for (size_t i = 0; i < e->joined.subenclosure_count; i++) {
			struct nvmemi_subenclosure *sub = e->joined.subenclosures[i];

			if (sub->id == page.data[at + 1] && !sub->nickname[0])
				mi_copy_text(sub->nickname, page.data + at + 8, 32);
		}
	}
}

/* Whether that page was cut short or could not be read */
static bool is_damaged(const struct nvmemi_problems *problems, __u8 code)
{
	for (size_t i = 0; i < problems->count; i++)
		if (problems->list[i].page == code && problems->list[i].severity == NVMEMI_DAMAGE)
			return true;
	return false;
}

int mi_enclosure_finish(struct mi_enclosure *e, struct nvmemi_enclosure **enclosure)
{
	static const struct nvme_mi_ses_ops ops = { parser_alloc, parser_report };
	struct parser parser = { .ses.ops = &ops, .arena = &e->arena };
	struct nvmemi_enclosure *joined = &e->joined;
	const struct nvmemi_bytes *pages = joined->pages;

	if (pages[NVMEMI_SES_STATUS].len)
		joined->summary = pages[NVMEMI_SES_STATUS].data[1] & 0x1f;
	if (pages[NVMEMI_SES_SHORT_STATUS].len)
		joined->short_status = pages[NVMEMI_SES_SHORT_STATUS].data[1];

	for (int code = 0; code <= NVMEMI_SES_ADDITIONAL; code++)
		parser.ses.pages[code] = mi_span(pages[code]);
	parser.ses.additional_damaged = is_damaged(&e->arena.problems, NVMEMI_SES_ADDITIONAL);
	if (!nvme_mi_ses_join(&parser.ses)) {
		copy_configuration(e, &parser.ses);
		copy_elements(e, &parser.ses);
		decode_thresholds(e, &parser.ses);
		decode_nicknames(e, &parser.ses);
	}
	joined->problems = e->arena.problems;

	if (e->arena.failed) {
		nvmemi_enclosure_free(joined);
		return mi_no_memory();
	}
	*enclosure = joined;
	return 0;
}
