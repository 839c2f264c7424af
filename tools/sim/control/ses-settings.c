// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/memory.h"
#include "sim/base/refusal.h"
#include "sim/base/text.h"
#include "sim/model/config.h"
#include "sim/model/drive.h"
#include "sim/model/enclosure.h"
#include "sim/ses/dump.h"
#include "sim/ses/status.h"
#include "ses-settings.h"

void ses_show_file(const struct setting *s, const struct drive *drive, FILE *out)
{
	if (drive->config.ses.dump)
		fputs(drive->config.ses.dump->path, out);
}

void ses_show_generation(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "%u", drive->enclosure ? drive->enclosure->generation : 0);
}

void ses_show_lit(const struct setting *s, const struct drive *drive, FILE *out)
{
	const struct enclosure *enclosure = drive->enclosure;
	unsigned int lit = 0;

	for (unsigned int i = 0; enclosure && enclosure->types[i].code == SES_SLOT; i++) {
		ses_for_each_element(&enclosure->types[i], e) {
			if (e->status[2] & SES_SLOT_IDENT)
				fprintf(out, "%s%u", lit++ ? "," : "", e->number);
		}
	}
	if (!lit)
		fputs("none", out);
}

static const char *const ignored[] = {
	[SES_IGNORE_NONE] = "none",
	[SES_IGNORE_LIGHTS] = "lights",
	[SES_IGNORE_ALL] = "all",
};

void ses_show_ignore(const struct setting *s, const struct drive *drive, FILE *out)
{
	fputs(ignored[drive->config.ses.ignore], out);
}

bool ses_set_ignore(const struct setting *s, struct drive_config *config, const char *text)
{
	for (config->ses.ignore = 0; config->ses.ignore <= SES_IGNORE_ALL; config->ses.ignore++)
		if (!strcmp(text, ignored[config->ses.ignore]))
			return true;
	return refuse("ses-ignore must be none, lights or all, not \"%.40s\"", text);
}

bool ses_set_file(const struct setting *s, struct drive_config *config, const char *text)
{
	config->ses.dump = *text ? ses_dump_load(text) : NULL;
	return config->ses.dump || !*text;
}

bool ses_set_pages(const struct setting *s, struct drive_config *config, const char *text)
{
	config->ses.dump = ses_dump_parse(text);
	return config->ses.dump;
}

bool ses_set_element(const struct setting *s, struct drive_config *config, const char *text)
{
	size_t len = strcspn(text, ":");
	struct ses_edit *edit;

	if (!text[len] || len >= SES_NAME_SIZE)
		return refuse("ses-element must be like Fan_1:02000040, not \"%.40s\"", text);
	if (config->ses.nr_edits == SES_MAX_EDITS)
		return refuse("a line can set at most %d elements", SES_MAX_EDITS);

	edit = &config->ses.edits[config->ses.nr_edits++];
	for (size_t i = 0; i < len; i++)
		edit->name[i] = text[i] == '_' ? ' ' : text[i];
	edit->name[len] = '\0';
	return parse_hex("ses-element", text + len + 1, edit->status, sizeof(edit->status),
			 sizeof(edit->status), &len);
}

bool ses_show_page(const struct drive *drive, const char *code, FILE *out)
{
	struct blob page = {};
	uint8_t byte;
	size_t len;

	if (!parse_hex("the XX of " SES_PAGE_KEY "XX", code, &byte, 1, 1, &len))
		return false;
	if (!ses_status_page(drive, byte, &page))
		return refuse("drive %u has no SES page %02Xh", drive->index, byte);
	print_hex(out, page.data, page.len);
	free(page.data);
	return true;
}

void ses_show_addresses(const struct setting *s, const struct drive *drive, FILE *out)
{
	for (unsigned int i = 0; i < drive->config.ses.nr_addresses; i++) {
		unsigned int id = drive->config.ses.addresses[i];

		fprintf(out, "%s%02x:%02x.%u", i ? "," : "", id >> 8, id >> 3 & 0x1f, id & 7);
	}
}

bool ses_set_addresses(const struct setting *s, struct drive_config *config, const char *text)
{
	struct ses_config *ses = &config->ses;

	for (ses->nr_addresses = 0; *text; text += *text == ',') {
		unsigned int bus, device, function;
		int len = 0;

		if (sscanf(text, "%2x:%2x.%1u%n", &bus, &device, &function, &len) != 3 ||
		    bus > 0xff || device > 0x1f || function > 7 || !strchr(",", text[len]))
			return refuse("\"%.40s\" is not a list of PCI addresses such as 03:00.0",
				      text);
		if (ses->nr_addresses == SES_MAX_ADDRESSES)
			return refuse("there can be at most %d PCI addresses", SES_MAX_ADDRESSES);
		ses->addresses[ses->nr_addresses++] = bus << 8 | device << 3 | function;
		text += len;
	}
	return true;
}
