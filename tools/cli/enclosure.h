/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the enclosure commands share. */
#ifndef CLI_ENCLOSURE_H
#define CLI_ENCLOSURE_H

#include "cli.h"

/**
 * struct shelf - an enclosure, and this machine's drives that may be in it
 * @subject: what a message calls it
 * @enclosure: its pages
 * @hosts: this machine's controllers
 * @host_count: how many
 * @local: it is reached in band, so its PCI addresses may be this machine's
 */
struct shelf {
	const char *subject;
	struct nvmemi_enclosure *enclosure;
	struct nvmemi_description *hosts;
	int host_count;
	bool local;
};

/* shelf.c */
void shelf_free(struct shelf *shelf);

#define AUTO_SHELF __attribute__((cleanup(shelf_free)))

/* Reads, or reads again. @flags are for nvmemi_enclosure_read(). Returns a negative errno. */
int shelf_read(struct shelf *shelf, struct nvmemi_device *device, unsigned int flags);

/* From --file, or else from the first argument. Returns a status. */
int shelf_load(struct cli *cli, struct shelf *shelf, unsigned int flags);

/* Whether the controller is that of the drive in the slot. */
bool shelf_holds(const struct shelf *shelf, const struct nvmemi_ses_element *slot,
		 const struct nvmemi_description *host);

/* Warns of the problems of one page, or of all for -1. Returns the status that they call for. */
int shelf_warn(struct cli *cli, const struct shelf *shelf, int page);

/* show-element.c */

/* As sg_ses's --index */
char *element_id(const struct nvmemi_ses_element *element);

/* Its descriptor, or else its type and its place. Any bytes. */
char *element_name(const struct nvmemi_ses_element *element);

/* Each of these adds columns to an element's row. */
struct field *report_element(struct field *table, const struct nvmemi_ses_element *element,
			     bool with_type);
void report_element_status(struct field *row, const struct nvmemi_ses_element *element);
void report_element_reading(struct field *row, const struct nvmemi_ses_element *element);
void report_element_thresholds(struct field *row, const struct nvmemi_ses_element *element);
void report_element_flags(struct field *row, const struct nvmemi_ses_element *element);
void report_element_drive(struct field *row, const struct shelf *shelf,
			  const struct nvmemi_ses_element *slot);

/* show-enclosure.c */
void report_slot(struct field *table, const struct shelf *shelf,
		 const struct nvmemi_ses_element *slot);
void report_other_element(struct field *table, const struct nvmemi_ses_element *element);
void report_subenclosures(struct field *parent, const struct nvmemi_enclosure *enclosure);
void report_ses_summary(struct field *parent, const struct nvmemi_enclosure *enclosure);
void report_enclosure(struct field *parent, const struct shelf *shelf);

/* The worst bit of &enum nvmemi_ses_summary that it or an element calls for, or zero. */
unsigned int enclosure_trouble(const struct nvmemi_enclosure *enclosure);

/* Whether every element has its status, without which no trouble is not the same as well. */
bool enclosure_is_known(const struct nvmemi_enclosure *enclosure);

/* show-ses-page.c; the page is one of the shelf's, or one that needs no other to be read. */
bool ses_page_is_joined(uint8_t code);
void report_ses_page(struct field *parent, const struct shelf *shelf, struct nvmemi_bytes page);
const char *ses_page_title(uint8_t code);

#endif /* CLI_ENCLOSURE_H */
