/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Admin commands and controller resets on /dev/nvmeN. */
#ifndef LIBNVMEMI_ROUTE_PASSTHRU_COMMAND_H
#define LIBNVMEMI_ROUTE_PASSTHRU_COMMAND_H

#include <stdbool.h>
#include <stdint.h>

#include <linux/types.h>

#include "common/nvme-types.h"
#include "lib/route/passthru/libnvme.h"
#include "proto/tunnel.h"

/**
 * struct mi_passthru - an admin command whose caller can stop waiting
 * @cmd: in: the command
 * @buf: in: its data, of @cmd.data_len bytes, which is a whole number of dwords
 * @tap: in: where it is recorded, or NULL
 * @tunnel: in: if not NULL, it shows how much of @buf the controller has filled
 * @deadline: in: from mi_deadline()
 * @answer_timeout_ms: in: if not zero, wait at most this long after the command is sent
 * @stops_io: in: the kernel stops I/O while it runs, so it needs a finite kernel timeout
 * @sent: out: the controller may have received the command
 * @cancelled: out: the controller was reset or removed while the command was outstanding
 * @status: out: its Status Field
 * @dword0: out: Dword 0 of its completion
 */
struct mi_passthru {
	struct mi_admin_entry cmd;
	void *buf;
	struct nvme_mi_tap *tap;
	const struct nvme_mi_tunnel *tunnel;
	int64_t deadline;
	unsigned int answer_timeout_ms;
	bool stops_io;
	bool sent;
	bool cancelled;
	__u16 status;
	__u32 dword0;
};

/* These return a negative errno, and only the first records a message. */
int mi_passthru_open(const char *controller);
int mi_passthru_execute(int fd, const char *controller, struct mi_passthru *passthru);

/* Identify Controller. Fails with -EREMOTEIO if the controller refuses. */
int mi_passthru_identify(int fd, const char *controller, __u8 data[NVME_IDENTIFY_DATA_SIZE],
			 int64_t deadline, struct nvme_mi_tap *tap);

/*
 * Starts a controller reset. Returns a descriptor for mi_passthru_reset_has_ended(), which the
 * caller must close.
 */
int mi_passthru_reset(int fd);
bool mi_passthru_reset_has_ended(int resetter);

#endif /* LIBNVMEMI_ROUTE_PASSTHRU_COMMAND_H */
