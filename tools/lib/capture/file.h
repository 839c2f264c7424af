/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The process's capture file, and the packets that go in it. */
#ifndef LIBNVMEMI_CAPTURE_FILE_H
#define LIBNVMEMI_CAPTURE_FILE_H

#include <stdbool.h>
#include <stddef.h>

#include <linux/nvme-mi.h>

#include "pcapng.h"

/**
 * struct mi_source - a device or a bus, which is one interface of the file
 * @name: its name
 * @description: what else a replay needs to know about it, which may be nothing
 * @link: an &enum capture_link
 * @number: the endpoint ID, or the number of the I2C bus
 */
struct mi_source {
	char name[32];
	char description[64];
	__u16 link;
	__u8 number;
};

/* These two record a message when they fail. */
int mi_capture_open(const char *path, bool anonymize);
int mi_capture_close(void);

bool mi_capture_is_open(void);
bool mi_capture_is_anonymized(void);

/* These do nothing without a file. mi_capture_close() reports their first failure. */
void mi_capture_write(const struct mi_source *source, const struct mi_packet *packet);
void mi_capture_anonymize(const struct mi_source *source, const struct nvme_mi_record *record,
			  __u8 *bytes, __u32 len);
void mi_capture_note_loss(int error);

#endif /* LIBNVMEMI_CAPTURE_FILE_H */
