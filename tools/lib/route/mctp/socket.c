// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * AF_MCTP sockets.
 */
#include <errno.h>
#include <sys/socket.h>

#include <linux/sock_diag.h>

#include "common/mctp.h"
#include "lib/base/error.h"
#include "socket.h"

int mi_mctp_socket(void)
{
	int fd = socket(AF_MCTP, SOCK_DGRAM | SOCK_CLOEXEC, 0);

	if (fd >= 0)
		return fd;
	return errno == EAFNOSUPPORT ? mi_fail(-EAFNOSUPPORT, MI_NO_MCTP) :
				       mi_fail_errno("cannot create an MCTP socket");
}

bool mi_mctp_socket_is_sending(int fd)
{
	unsigned int memory[SK_MEMINFO_VARS] = {};
	socklen_t len = sizeof(memory);

	return !getsockopt(fd, SOL_SOCKET, SO_MEMINFO, memory, &len) &&
	       memory[SK_MEMINFO_WMEM_ALLOC];
}
