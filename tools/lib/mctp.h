/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef LIBNVMEMI_MCTP_H
#define LIBNVMEMI_MCTP_H

#include <sys/socket.h>

#include <linux/mctp.h>

#include "device.h"
#include "proto/endpoint.h"

#define MI_NO_MCTP "this kernel has no MCTP: it needs CONFIG_MCTP, which Debian's kernels lack"

/* One call's share of an endpoint on the direct route. */
struct mi_mctp_session {
	struct nvme_mi_session session;
	const struct nvmemi_device *device;
	int locks;
	int socket;
	__u8 tags[NVME_MI_TAGS];
};

/* mctp-session.c */

/* Gives a device the state that it shares with other processes, as its fd and its mapping. */
int mi_mctp_share(struct nvmemi_device *device);

/* Returns a negative errno, with no message. End a session whatever it returns. */
int mi_mctp_begin(struct mi_mctp_session *s, const struct nvmemi_device *device,
		  unsigned int timeout_ms);
void mi_mctp_end(struct mi_mctp_session *s);

/* A new AF_MCTP socket, or a negative errno with a message. */
int mi_mctp_socket(void);

__u32 mi_crc32c(const __u8 *bytes, __u32 len);

#endif /* LIBNVMEMI_MCTP_H */
