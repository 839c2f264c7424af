/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Structures that several commands show. */
#ifndef CLI_SHOW_H
#define CLI_SHOW_H

#include "cli.h"

/* show-health.c */

/* In one line, for the caller to free. */
char *describe_health(const struct nvmemi_health *health);

/* What the Basic Management Command reports too. */
void report_condition(struct field *parent, const struct nvmemi_health *health);
void report_temperature(struct field *parent, const char *name, const char *label,
			const struct nvmemi_temperature *temperature);
void report_health(struct field *parent, const struct nvmemi_health *health);

/* cmd-list.c */
void report_kind(struct field *row, uint8_t nvmsr);

/* show-port.c */
void report_port(struct field *parent, const struct nvmemi_port_info *port);
void report_speeds(struct field *parent, const char *key, const char *label, uint8_t speeds);
void report_smbus_address(struct field *parent, const char *key, const char *label,
			  uint8_t address);

/* Zero is null, and @zero in text. */
struct field *report_nonzero(struct field *parent, const char *key, const char *label,
			     uint32_t value, const char *unit, const char *zero);

/* show-smbus.c; @identity may be NULL. */
void report_basic_drive(struct field *parent, const struct nvmemi_basic_status *status,
			const struct nvmemi_basic_identity *identity);
void report_udid(struct field *report, const struct nvmemi_udid *udid);

/* show-vpd.c */

static inline void free_vpd(struct nvmemi_vpd **vpd)
{
	nvmemi_vpd_free(*vpd);
}

#define AUTO_VPD __attribute__((cleanup(free_vpd)))

/* All of "vpd show" for @len bytes of a part of that @size. Returns a status. */
int show_vpd(struct cli *cli, const char *subject, const uint8_t *image, size_t len, size_t size);
void report_vpd(struct field *report, const struct nvmemi_vpd *vpd);
struct field *report_vpd_problems(struct field *report, const struct nvmemi_vpd *vpd);
void warn_of_vpd(struct cli *cli, const char *subject, const struct nvmemi_vpd *vpd,
		 enum nvmemi_severity least);
size_t count_problems(const struct nvmemi_problems *problems, enum nvmemi_severity least);
void report_write_cycles(struct field *parent, int cycles);
void report_form_factor(struct field *parent, uint8_t form_factor);
void report_link_abilities(struct field *parent, const struct nvmemi_link_abilities *link);

/* show-topology.c */
void report_topology(struct field *report, const struct nvmemi_vpd *vpd);

#endif /* CLI_SHOW_H */
