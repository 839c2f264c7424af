/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the numbers on the wire are called. */
#ifndef NVMEMI_NAMES_H
#define NVMEMI_NAMES_H

#ifdef __cplusplus
extern "C" {
#endif

/**
 * struct nvmemi_name - the names of a value or a bit
 * @value: the value, or the bit's mask
 * @key: for programs: lower case with underscores, and never changed
 * @title: for people
 * @help: what it means or what to do about it, or NULL
 */
struct nvmemi_name {
	unsigned int value;
	const char *key;
	const char *title;
	const char *help;
};

/**
 * enum nvmemi_name_set - the tables of names
 * @NVMEMI_NAMES_OPCODE: &enum nvmemi_opcode
 * @NVMEMI_NAMES_STATUS: &enum nvmemi_status
 * @NVMEMI_NAMES_CONTEXT: &enum nvme_mi_context
 * @NVMEMI_NAMES_ROUTE: &enum nvmemi_route
 * @NVMEMI_NAMES_WARNING: &enum nvmemi_critical_warning
 * @NVMEMI_NAMES_CHANGE: &enum nvmemi_change
 * @NVMEMI_NAMES_TEMPERATURE: &enum nvmemi_temperature_state
 */
enum nvmemi_name_set {
	NVMEMI_NAMES_OPCODE,
	NVMEMI_NAMES_STATUS,
	NVMEMI_NAMES_CONTEXT,
	NVMEMI_NAMES_ROUTE,
	NVMEMI_NAMES_WARNING,
	NVMEMI_NAMES_CHANGE,
	NVMEMI_NAMES_TEMPERATURE,
};

/* A table, which ends with a NULL key; or NULL for a set that this library lacks. */
const struct nvmemi_name *nvmemi_names(enum nvmemi_name_set set);

/* One entry, or NULL if the value has no name. */
const struct nvmemi_name *nvmemi_name_find(enum nvmemi_name_set set, unsigned int value);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_NAMES_H */
