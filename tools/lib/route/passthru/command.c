// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Admin commands on /dev/nvmeN, with a deadline that never resets the controller.
 *
 * The ioctl cannot be interrupted, and its own timeout resets the controller. So a child process
 * makes the call with a very long timeout, and the caller waits for the child. A thread would not
 * do, because a process cannot exit while one of its threads is stuck. Only a command for which the
 * kernel stops I/O gets a real kernel timeout.
 */
#include <errno.h>
#include <fcntl.h>
#include <poll.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/param.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include "common/nvme-types.h"
#include "lib/base/clock.h"
#include "lib/base/error.h"
#include "lib/route/passthru/libnvme.h"
#include "proto/tunnel.h"
#include "child.h"
#include "command.h"

/* About ten days, which fits the jiffies of every kernel. */
#define KERNEL_TIMEOUT_MS 900000000

/* The default of nvme_core.admin_timeout */
#define DEFAULT_ADMIN_TIMEOUT_S 60

/* The statuses that the kernel gives to a command that it cancels */
#define HOST_PATH_ERROR	     0x370
#define HOST_ABORTED_COMMAND 0x371

/* The child's result, in the shared mapping after the pages of data. */
struct outcome {
	int ret;
	__u32 dword0;
};

static int open_controller(const char *controller)
{
	struct stat status;
	char path[64];
	int fd;

	snprintf(path, sizeof(path), "/dev/%s", controller);
	fd = open(path, O_RDWR | O_CLOEXEC);
	if (fd < 0)
		return errno == ENOENT || errno == ENXIO ? -ENODEV : -errno;

	/* In a container, a file of that name may lead to another controller. */
	if (fstat(fd, &status) ||
	    minor(status.st_rdev) != strtoul(controller + strlen("nvme"), NULL, 10)) {
		close(fd);
		return -ENODEV;
	}
	return fd;
}

int mi_passthru_open(const char *controller)
{
	int fd = open_controller(controller);

	if (fd == -EACCES || fd == -EPERM)
		return mi_fail(fd, "this uses /dev/%s, which requires root: use sudo", controller);
	if (fd == -EAGAIN)
		return mi_fail(fd, "the controller is not live; try again when it is");
	if (fd < 0)
		return mi_fail(fd, "cannot open /dev/%s: %s", controller, strerror(-fd));
	return fd;
}

/*
 * Limits the commands that all users of this library have on one admin queue. A reservation is
 * a lock on one byte of the controller's device file, which the child inherits and holds until
 * it exits. Returns the descriptor that has the lock. It fails if the controller is not live.
 */
static int reserve_queue_entry(const char *controller, int64_t deadline)
{
	struct flock lock = { .l_type = F_WRLCK, .l_len = 1 };
	int fd = open_controller(controller);

	if (fd < 0)
		return fd;

	do {
		for (lock.l_start = 0; lock.l_start < NVME_MI_TUNNEL_DEPTH; lock.l_start++)
			if (!fcntl(fd, F_OFD_SETLK, &lock))
				return fd;
		usleep(1000);
	} while (mi_now_ms() < deadline);

	close(fd);
	return -EBUSY;
}

static int run_in_child(int fd, int reservation, struct mi_passthru *passthru, void *data,
			__u32 timeout_ms, struct outcome *outcome)
{
	int64_t deadline = passthru->deadline;
	int done[2], ret;
	pid_t child;

	if (pipe2(done, O_CLOEXEC))
		return -errno;

	child = mi_child_fork();
	if (!child) {
		mi_child_close_all_but((int[]){ fd, reservation, done[1] }, 3);
		outcome->ret = mi_ioctl_admin(fd, &passthru->cmd, data, timeout_ms,
					      &outcome->dword0);
		_exit(write(done[1], "", 1) != 1);
	}
	ret = child < 0 ? -ENOMEM : 0;
	close(done[1]);

	if (!ret) {
		passthru->sent = true;
		if (passthru->answer_timeout_ms &&
		    mi_deadline(passthru->answer_timeout_ms) < deadline)
			deadline = mi_deadline(passthru->answer_timeout_ms);
		ret = mi_child_wait(child, done[0], deadline);
	}
	close(done[0]);
	return ret;
}

/* Converts the ioctl's result to the errno that the module would return. */
static int interpret(const char *controller, struct mi_passthru *passthru, int ret)
{
	int fd;

	/* EINVAL means more data than the kernel transfers, and it does not expose that limit. */
	if (ret == -EACCES || ret == -EPERM || ret == -EINVAL) {
		passthru->sent = false;
		return ret == -EINVAL ? ret : -EPERM;
	}
	passthru->cancelled = ret == -EINTR;
	if (ret == -EINTR || ret == HOST_PATH_ERROR || ret == HOST_ABORTED_COMMAND) {
		fd = open_controller(controller);
		if (fd >= 0)
			close(fd);
		return fd == -ENODEV ? -ENODEV : -ECONNRESET;
	}
	if (ret < 0)
		return ret == -ENODEV || ret == -ENOMEM ? ret : -EIO;
	passthru->status = ret;
	return 0;
}

/* If a command hangs while I/O is stopped, only the kernel's timeout and reset restart the I/O. */
static __u32 kernel_timeout_ms(const struct mi_passthru *passthru)
{
	int64_t admin_s, ms;
	char *parameter;

	if (!passthru->stops_io)
		return KERNEL_TIMEOUT_MS;

	parameter = mi_read_attribute("/sys/module/nvme_core/parameters", "admin_timeout");
	admin_s = parameter ? strtoll(parameter, NULL, 10) : 0;
	free(parameter);
	ms = MAX(passthru->deadline - mi_now_ms(), (admin_s ?: DEFAULT_ADMIN_TIMEOUT_S) * 1000);
	return MIN(ms, KERNEL_TIMEOUT_MS);
}

static int execute(int fd, const char *controller, struct mi_passthru *passthru)
{
	size_t len = passthru->cmd.data_len, page = getpagesize();
	size_t padded = (len + page - 1) / page * page;
	struct outcome *outcome;
	int reservation, ret;
	__u32 timeout_ms;
	char *shared;

	shared = mmap(NULL, padded + page, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1,
		      0);
	if (shared == MAP_FAILED)
		return -ENOMEM;
	outcome = (struct outcome *)(shared + padded);
	outcome->ret = -EIO;
	if (len)
		memcpy(shared, passthru->buf, len);
	timeout_ms = kernel_timeout_ms(passthru);

	ret = reservation = reserve_queue_entry(controller, passthru->deadline);
	if (reservation >= 0) {
		ret = run_in_child(fd, reservation, passthru, len ? shared : NULL, timeout_ms,
				   outcome);
		close(reservation);
	}
	if (!ret)
		ret = interpret(controller, passthru, outcome->ret);
	if (!ret) {
		passthru->dword0 = outcome->dword0;
		if (len)
			memcpy(passthru->buf, shared, len);
	}
	munmap(shared, padded + page);
	return ret;
}

/* Returns zero if the controller completed the command, whatever the status. */
int mi_passthru_execute(int fd, const char *controller, struct mi_passthru *passthru)
{
	const struct mi_admin_entry *cmd = &passthru->cmd;
	const __u32 sqe[NVME_MI_SQE_DWORDS] = {
		cmd->opcode, cmd->nsid,	 cmd->cdw2,  cmd->cdw3,	 [10] = cmd->cdw10,
		cmd->cdw11,  cmd->cdw12, cmd->cdw13, cmd->cdw14, cmd->cdw15,
	};
	__u32 number = nvme_mi_tap_submission(passthru->tap, sqe, passthru->buf, cmd->data_len);
	int ret = execute(fd, controller, passthru);

	if (ret)
		nvme_mi_tap_no_completion(passthru->tap, number, ret, passthru->sent);
	else if (passthru->tunnel && passthru->tap)
		nvme_mi_tunnel_tap_completion(passthru->tunnel, passthru->tap, number,
					      passthru->status, passthru->dword0);
	else
		nvme_mi_tap_completion(passthru->tap, number, cmd->opcode, passthru->status,
				       passthru->dword0, passthru->buf, cmd->data_len);
	return ret;
}

int mi_passthru_identify(int fd, const char *controller, __u8 data[NVME_IDENTIFY_DATA_SIZE],
			 int64_t deadline, struct nvme_mi_tap *tap)
{
	struct mi_passthru passthru = {
		.cmd.opcode = nvme_admin_identify,
		.cmd.cdw10 = NVME_IDENTIFY_CNS_CTRL,
		.cmd.data_len = NVME_IDENTIFY_DATA_SIZE,
		.buf = data,
		.tap = tap,
		.deadline = deadline,
	};
	int ret;

	memset(data, 0, NVME_IDENTIFY_DATA_SIZE);
	ret = mi_passthru_execute(fd, controller, &passthru);
	return !ret && passthru.status ? -EREMOTEIO : ret;
}

int mi_passthru_reset(int fd)
{
	int done[2];
	pid_t child;

	if (pipe2(done, O_CLOEXEC))
		return -errno;

	child = mi_child_fork();
	if (!child) {
		mi_child_close_all_but((int[]){ fd, done[1] }, 2);
		mi_ioctl_reset(fd);
		_exit(write(done[1], "", 1) != 1);
	}
	close(done[1]);
	if (child < 0) {
		close(done[0]);
		return -ENOMEM;
	}
	mi_child_reap_later(child);
	return done[0];
}

bool mi_passthru_reset_has_ended(int resetter)
{
	return poll(&(struct pollfd){ .fd = resetter, .events = POLLIN }, 1, 0) > 0;
}
