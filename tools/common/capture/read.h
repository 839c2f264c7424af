/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Reading a capture: one of ours, or what tcpdump has seen on an MCTP link. */
#ifndef COMMON_CAPTURE_READ_H
#define COMMON_CAPTURE_READ_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "entries.h"

/* Takes pcapng and pcap. Returns whether it could be read. Call capture_free() in either case. */
bool capture_read(struct capture *capture, const uint8_t *file, size_t len);

#endif /* COMMON_CAPTURE_READ_H */
