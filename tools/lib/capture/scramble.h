/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Replacing the identifiers in the structures that a device returns. */
#ifndef LIBNVMEMI_CAPTURE_SCRAMBLE_H
#define LIBNVMEMI_CAPTURE_SCRAMBLE_H

#include <stddef.h>

#include <linux/types.h>

/*
 * Each function takes the first @len bytes of a structure, and changes them in place. A byte's
 * replacement depends only on @key and on the bytes up to it. So a structure gives the same result
 * in whatever pieces it is read, and one serial number is replaced alike wherever it appears.
 */
typedef void mi_scrambler(__u64 key, __u8 *bytes, size_t len);

mi_scrambler mi_scramble_controller, mi_scramble_namespace, mi_scramble_vpd, mi_scramble_ses_page;

#endif /* LIBNVMEMI_CAPTURE_SCRAMBLE_H */
