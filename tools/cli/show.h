/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Structures that several commands show. */
#ifndef CLI_SHOW_H
#define CLI_SHOW_H

#include "cli.h"

/* cmd-health.c */
void report_health(struct field *parent, const struct nvmemi_health *health);

/* show-port.c */
void report_port(struct field *parent, const struct nvmemi_port_info *port);
void report_speeds(struct field *parent, const char *key, const char *label, uint8_t speeds);
void report_smbus_address(struct field *parent, const char *key, const char *label,
			  uint8_t address);

/* Zero is null, and @zero in text. */
struct field *report_nonzero(struct field *parent, const char *key, const char *label,
			     uint32_t value, const char *unit, const char *zero);

#endif /* CLI_SHOW_H */
