/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The tables that are kept apart from names.c. */
#ifndef LIBNVMEMI_NAMES_H
#define LIBNVMEMI_NAMES_H

#include <nvmemi/nvmemi.h>

/* names-vpd.c */
extern const struct nvmemi_name mi_severities[], mi_encodings[], mi_records[], mi_form_factors[];
extern const struct nvmemi_name mi_elements[], mi_port_kinds[], mi_clockings[], mi_udid_types[];

#endif /* LIBNVMEMI_NAMES_H */
