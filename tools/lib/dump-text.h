/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef LIBNVMEMI_DUMP_TEXT_H
#define LIBNVMEMI_DUMP_TEXT_H

#include <stddef.h>

/*
 * Sets *@text to a file as ASCII lines that end in \n, without colours, and with ? for any
 * other character; or to NULL if the file is not text. Returns zero or -ENOMEM.
 */
int mi_dump_text(const void *file, size_t len, char **text);

#endif /* LIBNVMEMI_DUMP_TEXT_H */
