// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Writing the blocks of a pcapng file. Each takes one write(), so that a process that is killed
 * leaves whole blocks. libpcap cannot write this format.
 */
#include <errno.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include <nvmemi/capture.h>

#include "common/capture-format.h"
#include "lib/base/bytes.h"
#include "pcapng.h"

/* Enough for the fixed part of any block, and for the codes and the padding of its options */
#define BLOCK_OVERHEAD 96

#define SNAP_LENGTH 262144
#define NANOSECONDS 9

struct block {
	__u8 *bytes;
	size_t len;
};

static void add(struct block *block, const void *bytes, size_t len)
{
	if (len)
		memcpy(block->bytes + block->len, bytes, len);
	block->len += len;
}

static void add_dword(struct block *block, __u32 value)
{
	block->len = roundup(block->len, 4);
	put_le32(block->bytes + block->len, value);
	block->len += 4;
}

static void add_option(struct block *block, __u16 code, const void *value, size_t len)
{
	if (!len)
		return;
	add_dword(block, len << 16 | code);
	add(block, value, len);
}

static bool begin(struct block *block, __u32 type, size_t room)
{
	*block = (struct block){ calloc(1, BLOCK_OVERHEAD + room) };
	if (!block->bytes)
		return false;
	add_dword(block, type);
	add_dword(block, 0);
	return true;
}

static int append(struct mi_pcapng *file, const struct block *block)
{
	size_t done = 0;

	if (block->len > NVMEMI_CAPTURE_LIMIT - file->size)
		return -EFBIG;
	while (done < block->len) {
		ssize_t len = write(file->fd, block->bytes + done, block->len - done);

		if (len < 0 && errno != EINTR) {
			int error = errno;

			(void)!ftruncate(file->fd, (off_t)file->size);
			return -error;
		}
		done += MAX(len, 0);
	}
	file->size += done;
	return 0;
}

static int end(struct mi_pcapng *file, struct block *block)
{
	int ret;

	/* The end of the options */
	add_dword(block, 0);
	add_dword(block, block->len + 4);
	put_le32(block->bytes + 4, block->len);
	ret = append(file, block);
	free(block->bytes);
	return ret;
}

int mi_pcapng_section(struct mi_pcapng *file, const char *comment)
{
	static const char application[] = "libnvmemi " NVMEMI_VERSION;
	struct block block;

	if (!begin(&block, PCAPNG_SECTION, strlen(comment) + sizeof(application)))
		return -ENOMEM;

	/* Version 1.0, and a length that is not known */
	add_dword(&block, PCAPNG_BYTE_ORDER);
	add_dword(&block, 1);
	add_dword(&block, ~0U);
	add_dword(&block, ~0U);
	add_option(&block, PCAPNG_COMMENT, comment, strlen(comment));
	add_option(&block, PCAPNG_APPLICATION, application, strlen(application));
	return end(file, &block);
}

int mi_pcapng_interface(struct mi_pcapng *file, __u16 link, const char *name,
			const char *description)
{
	struct block block;

	if (!begin(&block, PCAPNG_INTERFACE, strlen(name) + strlen(description)))
		return -ENOMEM;
	add_dword(&block, link);
	add_dword(&block, SNAP_LENGTH);
	add_option(&block, PCAPNG_NAME, name, strlen(name));
	add_option(&block, PCAPNG_DESCRIPTION, description, strlen(description));
	add_option(&block, PCAPNG_RESOLUTION, &(__u8){ NANOSECONDS }, 1);
	return end(file, &block);
}

int mi_pcapng_packet(struct mi_pcapng *file, __u32 interface, const struct mi_packet *packet)
{
	size_t comment_len = packet->comment ? strlen(packet->comment) : 0;
	size_t len = packet->head.len + packet->body.len;
	struct block block;
	__u8 flags[4];

	if (!begin(&block, PCAPNG_PACKET, len + comment_len))
		return -ENOMEM;
	add_dword(&block, interface);
	add_dword(&block, packet->time_ns >> 32);
	add_dword(&block, packet->time_ns);
	add_dword(&block, len);
	add_dword(&block, len + packet->omitted);
	add(&block, packet->head.data, packet->head.len);
	add(&block, packet->body.data, packet->body.len);

	put_le32(flags, packet->flags);
	add_option(&block, PCAPNG_FLAGS, flags, sizeof(flags));
	add_option(&block, PCAPNG_COMMENT, packet->comment, comment_len);
	return end(file, &block);
}
