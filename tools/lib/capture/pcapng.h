/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Writing the blocks of a pcapng file. */
#ifndef LIBNVMEMI_CAPTURE_PCAPNG_H
#define LIBNVMEMI_CAPTURE_PCAPNG_H

#include <stddef.h>

#include <linux/types.h>

#include <nvmemi/problem.h>

struct mi_pcapng {
	int fd;
	size_t size;
};

/**
 * struct mi_packet - a packet to write
 * @time_ns: its time
 * @head: the header of its link type
 * @body: the bytes after that
 * @omitted: how many more it had
 * @flags: the value of the option epb_flags
 * @comment: a comment, or NULL
 */
struct mi_packet {
	__u64 time_ns;
	struct nvmemi_bytes head;
	struct nvmemi_bytes body;
	size_t omitted;
	__u32 flags;
	const char *comment;
};

/*
 * Each writes one whole block or nothing, and returns zero or a negative errno without a message.
 * That is -EFBIG at the size limit.
 */
int mi_pcapng_section(struct mi_pcapng *file, const char *comment);
int mi_pcapng_interface(struct mi_pcapng *file, __u16 link, const char *name,
			const char *description);
int mi_pcapng_packet(struct mi_pcapng *file, __u32 interface, const struct mi_packet *packet);

#endif /* LIBNVMEMI_CAPTURE_PCAPNG_H */
