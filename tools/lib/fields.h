/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef LIBNVMEMI_FIELDS_H
#define LIBNVMEMI_FIELDS_H

#include <linux/nvme-mi.h>

const char *mi_field_at(const struct nvme_mi_cmd *cmd, unsigned int byte, unsigned int bit);

#endif /* LIBNVMEMI_FIELDS_H */
