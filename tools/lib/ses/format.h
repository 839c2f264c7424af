/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the library knows of the layout of SES pages, beyond what the module does. */
#ifndef LIBNVMEMI_SES_FORMAT_H
#define LIBNVMEMI_SES_FORMAT_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include <nvmemi/problem.h>

#include "lib/base/bytes.h"
#include "proto/ses/page.h"

/* A descriptor of the Subenclosure Nickname Status page */
#define SES_NICKNAME_DESCRIPTOR 40

static inline bool mi_ses_has_generation(struct nvmemi_bytes page)
{
	static const __u8 codes[] = { 0x01, 0x02, 0x05, 0x07, 0x0a, 0x0b, 0x0c, 0x0e, 0x0f };

	return page.len >= SES_LONG_HEADER && memchr(codes, page.data[0], sizeof(codes));
}

static inline struct nvme_mi_span mi_span(struct nvmemi_bytes bytes)
{
	return (struct nvme_mi_span){ bytes.data, bytes.len };
}

#endif /* LIBNVMEMI_SES_FORMAT_H */
