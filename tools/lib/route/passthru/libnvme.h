/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What the library needs from libnvme, without any of libnvme's names or types. */
#ifndef LIBNVMEMI_ROUTE_PASSTHRU_LIBNVME_H
#define LIBNVMEMI_ROUTE_PASSTHRU_LIBNVME_H

#include <linux/types.h>

/* The fields of an Admin command's queue entry that a caller chooses, and its bytes of data. */
struct mi_admin_entry {
	__u8 opcode;
	__u32 nsid;
	__u32 cdw2, cdw3;
	__u32 cdw10, cdw11, cdw12, cdw13, cdw14, cdw15;
	__u32 data_len;
};

/*
 * Returns the Status Field or a negative errno. The call cannot be interrupted, and the kernel
 * resets the controller after @timeout_ms, so send commands with mi_passthru_execute().
 */
int mi_ioctl_admin(int fd, const struct mi_admin_entry *entry, void *data, __u32 timeout_ms,
		   __u32 *dword0);

/* Resets the controller, and waits until the reset has succeeded or failed. */
void mi_ioctl_reset(int fd);

/*
 * Returns the attribute @name in the sysfs directory @dir, without its trailing newline and spaces,
 * or NULL if it is empty or cannot be read. The caller frees it.
 */
char *mi_read_attribute(const char *dir, const char *name);

/* Describes the Status Code Type and Status Code in @status. The text is static. */
const char *mi_admin_status_text(__u16 status);

#endif /* LIBNVMEMI_ROUTE_PASSTHRU_LIBNVME_H */
