/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reading and writing the numbers, text fields and byte ranges of wire formats. */
#ifndef LIBNVMEMI_BASE_BYTES_H
#define LIBNVMEMI_BASE_BYTES_H

#include <stdbool.h>
#include <stddef.h>
#include <string.h>

#include <nvmemi/problem.h>

static inline __u16 get_le16(const __u8 *bytes)
{
	return bytes[0] | bytes[1] << 8;
}

static inline __u32 get_le32(const __u8 *bytes)
{
	return get_le16(bytes) | (__u32)get_le16(bytes + 2) << 16;
}

static inline __u16 get_be16(const __u8 *bytes)
{
	return bytes[0] << 8 | bytes[1];
}

static inline __u32 get_be32(const __u8 *bytes)
{
	return (__u32)get_be16(bytes) << 16 | get_be16(bytes + 2);
}

/* Returns the length of a text field up to its first NUL, without trailing spaces. */
static inline size_t mi_unpadded_length(const __u8 *field, size_t size)
{
	size_t len = strnlen((const char *)field, size);

	while (len && field[len - 1] == ' ')
		len--;
	return len;
}

/* Copies a field without its padding. @text must be zeroed, and hold @size + 1 bytes. */
static inline void mi_copy_text(char *text, const __u8 *field, size_t size)
{
	memcpy(text, field, mi_unpadded_length(field, size));
}

static inline void put_le16(__u8 *bytes, __u16 value)
{
	bytes[0] = value;
	bytes[1] = value >> 8;
}

static inline void put_le32(__u8 *bytes, __u32 value)
{
	put_le16(bytes, value);
	put_le16(bytes + 2, value >> 16);
}

static inline void put_be32(__u8 *bytes, __u32 value)
{
	for (int i = 0; i < 4; i++)
		bytes[i] = value >> (24 - 8 * i);
}

/* Returns the bytes from @offset on, which are none if @offset is beyond the end. */
static inline struct nvmemi_bytes mi_bytes_from(struct nvmemi_bytes bytes, size_t offset)
{
	return offset < bytes.len ?
		       (struct nvmemi_bytes){ bytes.data + offset, bytes.len - offset } :
		       (struct nvmemi_bytes){};
}

static inline bool mi_all_are(struct nvmemi_bytes bytes, __u8 value)
{
	for (size_t i = 0; i < bytes.len; i++)
		if (bytes.data[i] != value)
			return false;
	return true;
}

#endif /* LIBNVMEMI_BASE_BYTES_H */
