// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <fcntl.h>
#include <net/if.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <unistd.h>

#include "common/mctp.h"
#include "sim/base/refusal.h"
#include "sim/bus/netlink/netlink.h"
#include "sim/endpoint/mctp.h"
#include "pty.h"

#define LINE_DISCIPLINE 28
#define LINK_PREFIX	"mctpserial"

/* The line discipline does not report which link it made, but interface indexes only go up. */
static unsigned int newest_link(void)
{
	struct if_nameindex *links = if_nameindex();
	unsigned int newest = 0;

	if (!links)
		return 0;
	for (const struct if_nameindex *link = links; link->if_index; link++) {
		if (!strncmp(link->if_name, LINK_PREFIX, strlen(LINK_PREFIX)))
			newest = MAX(newest, link->if_index);
	}
	if_freenameindex(links);
	return newest;
}

static bool kernel_has_mctp(void)
{
	int fd = socket(AF_MCTP, SOCK_DGRAM, 0);

	if (fd < 0)
		return errno != EAFNOSUPPORT;
	close(fd);
	return true;
}

bool pty_open(struct pty *pty, long network, unsigned int count)
{
	struct link_setup link = { .network = network, .first_eid = FIRST_EID, .count = count };
	int discipline = LINE_DISCIPLINE;

	if (!kernel_has_mctp())
		return refuse("--mctp needs a kernel with CONFIG_MCTP and CONFIG_MCTP_SERIAL");

	pty->slave = -1;
	pty->master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK | O_CLOEXEC);
	if (pty->master >= 0 && !unlockpt(pty->master))
		pty->slave = ioctl(pty->master, TIOCGPTPEER, O_RDWR | O_NOCTTY | O_CLOEXEC);
	if (pty->slave < 0)
		return refuse("cannot open a pty: %m");
	if (ioctl(pty->slave, TIOCSETD, &discipline)) {
		if (errno == EPERM)
			return refuse("--mctp needs root");
		return refuse("--mctp needs a kernel with CONFIG_MCTP_SERIAL: %m");
	}
	link.ifindex = newest_link();
	return netlink_configure(&link);
}
