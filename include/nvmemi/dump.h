/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Bytes from a file as people bring it */
#ifndef NVMEMI_DUMP_H
#define NVMEMI_DUMP_H

#include <stddef.h>

#include <linux/types.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Of the file, and of the bytes that it stands for */
#define NVMEMI_DUMP_LIMIT (1 << 20)

/* NVMEMI_DUMP_SEVERAL: offsets may start from zero again, and those bytes follow on. */
enum nvmemi_dump_flag {
	NVMEMI_DUMP_SEVERAL = 1 << 0,
};

/**
 * nvmemi_dump_parse() - get the bytes that a file stands for
 * @file: binary, or text in UTF-8 or UTF-16 from xxd, hexdump, od, i2cdump, i2ctransfer,
 *	nvme-cli or sg_ses, with any other lines around it
 * @len: its size
 * @flags: a mask of &enum nvmemi_dump_flag
 * @bytes: where to put them, for the caller to free()
 *
 * Return: how many there are; or -EINVAL, with a message that names the line, for a gap,
 * a line that is damaged, or a dump that can be read in two ways.
 */
int nvmemi_dump_parse(const void *file, size_t len, unsigned int flags, __u8 **bytes);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_DUMP_H */
