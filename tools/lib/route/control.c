// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Requests to the control node.
 */
#include <errno.h>
#include <fcntl.h>
#include <string.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <linux/nvme-mi.h>

#include <nvmemi/discovery.h>

#include "lib/base/error.h"
#include "lib/route/host/discovery.h"
#include "lib/route/mctp/netlink.h"
#include "lib/route/mctp/socket.h"
#include "control.h"
#include "explain.h"

#define CONTROL "/dev/nvme-mi-control"

static int explain_missing_mctp(void)
{
	int fd = mi_mctp_socket();

	if (fd < 0)
		return mi_fail(-EAFNOSUPPORT, MI_NO_MCTP);
	close(fd);
	return mi_fail(
		-EAFNOSUPPORT,
		"the module was built without out-of-band support for this kernel; \"doctor\" says why");
}

static int explain(const struct mi_target *target, int error)
{
	struct mi_mctp_route route;

	switch (-error) {
	case EACCES:
	case EPERM:
		return mi_fail(error, "only root can attach and detach: use sudo");
	case EEXIST:
		return mi_fail(error, "the device already has a node");
	case ENOENT:
		return mi_fail(error, "the device has no node");
	case EOPNOTSUPP:
		return mi_fail(
			error,
			"the controller does not report NVMe-MI support (OACS bit 6 is clear); use \"attach --force\" to try anyway");
	case EPROTONOSUPPORT:
		return mi_fail(
			error,
			"the module does not recognize this kernel's NVMe driver; dmesg has the details, and root can still use the direct route");
	case EAFNOSUPPORT:
		return explain_missing_mctp();
	case EHOSTUNREACH:
		if (mi_mctp_route_find(&target->address, &route) || !route.is_i2c)
			return mi_fail(error, MI_NO_ROUTE);
		return mi_fail(
			error,
			"the endpoint does not acknowledge its address on %s, or that link is down or has no neighbour entry for it; if it will answer later, use \"attach --force\"",
			route.link);
	case EILSEQ:
		return mi_fail(error, MI_ALWAYS_DAMAGED);
	case EMSGSIZE:
		return mi_fail(
			error,
			"the route's MTU does not match the endpoint's transmission unit; run \"sudo nvmemi-oob link %s --match\"",
			target->name);
	case EBUSY:
		return mi_fail(error,
			       "the device or its bus is busy with another program; try again");
	case ETIMEDOUT:
		return mi_fail(
			error,
			"the endpoint does not answer NVMe-MI messages; if it will answer later, use \"attach --force\"");
	case EAGAIN:
		return mi_fail(error, "the controller is not live; try again when it is");
	default:
		return mi_fail(error, "the nvme-mi module refused the request: %s",
			       strerror(-error));
	}
}

int mi_control(unsigned long request, const struct mi_target *target, unsigned int flags)
{
	struct nvme_mi_attach attach = { .address = target->address, .flags = flags };
	int fd, ret;

	if (!nvmemi_module_is_loaded())
		return mi_fail(-ENODEV, MI_NO_MODULE);

	fd = open(CONTROL, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return errno == EACCES ? explain(target, -errno) :
					 mi_fail_errno("cannot open " CONTROL);

	ret = ioctl(fd, request, &attach) ? explain(target, -errno) : 0;
	close(fd);
	return ret;
}
