/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The packets that stand for a message, a queue entry or an I2C transfer. */
#ifndef LIBNVMEMI_CAPTURE_PACKETS_H
#define LIBNVMEMI_CAPTURE_PACKETS_H

#include <stdbool.h>

#include <linux/nvme-mi.h>

#include <nvmemi/problem.h>

#include "file.h"

/* The present time, as a record has it */
__u64 mi_capture_now(void);

/* Each of these does nothing without a capture file. */
void mi_capture_record(const struct mi_source *source, const struct nvme_mi_record *record,
		       const __u8 *bytes);

/* @message is an MCTP control message without its type byte. */
void mi_capture_mctp_control(__u32 network, __u8 eid, bool sent, struct nvmemi_bytes message);

/* A transfer that wrote @out and then read @in, either of which may be empty */
void mi_capture_i2c(unsigned int bus, __u8 address, struct nvmemi_bytes out, struct nvmemi_bytes in,
		    int error);

#endif /* LIBNVMEMI_CAPTURE_PACKETS_H */
