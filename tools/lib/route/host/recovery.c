// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Bringing this machine's controllers back after an NVM Subsystem Reset, without the module.
 *
 * The reset clears the configuration space of each PCIe function. A controller reset does not
 * restore that, and the kernel disables a controller for good if its reset fails.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include "lib/base/array.h"
#include "lib/base/clock.h"
#include "lib/base/error.h"
#include "lib/route/passthru/command.h"
#include "lib/route/passthru/libnvme.h"
#include "proto/command.h"
#include "proto/tunnel.h"
#include "pci-config.h"
#include "recovery.h"
#include "sysfs.h"

/* How long the end of a fabric connection may take to reach the kernel */
#define DISCONNECT_MS 500

/**
 * struct mi_lost_controller - a controller to bring back
 * @dir: its directory in sysfs
 * @fd: its character device, or -1 if it was not live, in which case the kernel has to recover it
 * @config_fd: on PCIe its configuration space, or else -1
 * @config: what that held before the Reset
 * @is_virtual: it is a virtual function, which exists only after its physical function is back
 * @resetter: the descriptor from mi_passthru_reset(), or -1 before its reset is started
 */
struct mi_lost_controller {
	char dir[64];
	int fd;
	int config_fd;
	struct mi_pci_config config;
	bool is_virtual;
	int resetter;
};

/* Returns 1 if the controller is live, 0 if it may become so, or -ENODEV. */
static int is_live(const char *dir)
{
	char *state = mi_read_attribute(dir, "state");
	int live = -ENODEV;

	if (state && strcmp(state, "dead") != 0 && !strstr(state, "deleting"))
		live = !strcmp(state, "live");
	free(state);
	return live;
}

static int save_config(struct mi_lost_controller *lost, const char *name)
{
	char path[sizeof(lost->dir) + 16];
	int ret;

	snprintf(path, sizeof(path), "%s/device/physfn", lost->dir);
	lost->is_virtual = !access(path, F_OK);

	snprintf(path, sizeof(path), "%s/device/config", lost->dir);
	lost->config_fd = open(path, (lost->fd < 0 ? O_RDONLY : O_RDWR) | O_CLOEXEC);
	ret = lost->config_fd < 0 ? -errno : 0;
	if (!ret && lost->fd >= 0)
		ret = mi_pci_config_check_writable(lost->config_fd);
	if (!ret)
		ret = mi_pci_config_read(lost->config_fd, &lost->config);
	if (ret)
		return mi_fail(
			-EPERM,
			"Reset not sent: %s would not come back, because its PCI configuration space cannot be written (%s); reset it in band through the nvme-mi module",
			name, strerror(-ret));
	return 0;
}

static int add_controller(struct mi_recovery *recovery, const char *sibling, const char *name)
{
	struct mi_lost_controller *lost = &recovery->controllers[recovery->count];
	bool on_pcie = mi_attribute_is(sibling, "transport", "pcie");
	int fd = mi_passthru_open(name);

	/*
	 * A controller that is not live cannot be opened. On a fabric it is already reconnecting.
	 */
	lost->fd = MAX(fd, -1);
	if (fd < 0 && (!on_pcie || is_live(sibling) < 0))
		return 0;
	if (fd < 0 && fd != -EAGAIN)
		return mi_fail(
			-EPERM,
			"Reset not sent: %s would not come back, because /dev/%s cannot be opened (%s); this requires root, and a container must be given that device file",
			name, name, strerror(-fd));
	/* Its number may have gone to another drive before it was opened. */
	if (access(sibling, F_OK)) {
		if (fd >= 0)
			close(fd);
		return 0;
	}

	recovery->count++;
	lost->config_fd = -1;
	lost->resetter = -1;
	snprintf(lost->dir, sizeof(lost->dir), "/sys/class/nvme/%s", name);
	return on_pcie ? save_config(lost, name) : 0;
}

static void hold_signals_if_needed(struct mi_recovery *recovery)
{
	static const int fatal[] = { SIGHUP, SIGINT, SIGQUIT, SIGTERM };
	sigset_t set;

	for (size_t i = 0; i < recovery->count; i++)
		recovery->has_pcie |= recovery->controllers[i].config_fd >= 0;
	if (!recovery->has_pcie)
		return;

	sigemptyset(&set);
	for (size_t i = 0; i < ARRAY_SIZE(fatal); i++)
		sigaddset(&set, fatal[i]);
	pthread_sigmask(SIG_BLOCK, &set, &recovery->signals);
}

int mi_recovery_prepare(struct mi_recovery *recovery, const char *controller, bool by_module)
{
	glob_t siblings;
	int ret = mi_find_siblings(controller, &siblings);
	char dir[64];

	*recovery = (struct mi_recovery){};
	recovery->controllers = calloc(siblings.gl_pathc + 1, sizeof(*recovery->controllers));
	if (!recovery->controllers)
		ret = mi_no_memory();

	snprintf(dir, sizeof(dir), "/sys/class/nvme/%s", controller);
	if (!ret && !by_module)
		ret = add_controller(recovery, dir, controller);

	for (size_t i = 0; !ret && i < siblings.gl_pathc; i++) {
		const char *sibling = siblings.gl_pathv[i], *name = strrchr(sibling, '/') + 1;

		if (strcmp(name, controller) != 0 &&
		    !(by_module && mi_attribute_is(sibling, "transport", "pcie") &&
		      is_live(sibling)))
			ret = add_controller(recovery, sibling, name);
	}
	globfree(&siblings);
	if (!ret)
		hold_signals_if_needed(recovery);
	return ret;
}

static bool is_set_up(const struct mi_lost_controller *lost)
{
	struct mi_pci_config now;

	return !mi_pci_config_read(lost->config_fd, &now) && mi_pci_config_is_set_up(&now);
}

/*
 * Performs the next step of a PCIe controller's recovery. Returns -EAGAIN until that is complete.
 */
static int advance(struct mi_lost_controller *lost, bool if_lost)
{
	int ret = mi_pci_config_check_ready(lost->config_fd), live;

	/* The hot-plug driver has removed the function, and will add it again. */
	if (ret == -ENODEV)
		return 0;
	if (ret)
		return ret;
	if (lost->resetter >= 0 && !mi_passthru_reset_has_ended(lost->resetter))
		return -EAGAIN;

	/* The kernel's error recovery is handling a controller that is not live. */
	live = is_live(lost->dir);
	if (live <= 0)
		return live ?: -EAGAIN;
	if (lost->resetter >= 0)
		return 0;

	if ((if_lost || lost->fd < 0) && is_set_up(lost))
		return 0;
	if (lost->fd < 0)
		return -ENODEV;

	/* A copy that was read while the link was down would give the function wrong addresses. */
	if (mi_pci_config_is_set_up(&lost->config) &&
	    mi_pci_config_restore(lost->config_fd, &lost->config))
		return -ENODEV;
	lost->resetter = mi_passthru_reset(lost->fd);
	return lost->resetter < 0 ? lost->resetter : -EAGAIN;
}

/* One controller's failure does not keep the others from coming back. */
static int recover_functions(struct mi_recovery *recovery, bool virtual, int64_t deadline)
{
	for (;;) {
		bool waiting = false;
		int error = 0;

		for (size_t i = 0; i < recovery->count; i++) {
			struct mi_lost_controller *lost = &recovery->controllers[i];
			int ret = lost->config_fd >= 0 && lost->is_virtual == virtual ?
					  advance(lost, recovery->if_lost) :
					  0;

			if (ret == -EAGAIN)
				waiting = true;
			else if (ret)
				error = ret;
		}
		if (!waiting)
			return error;
		if (mi_now_ms() > deadline)
			return -ETIMEDOUT;
		usleep(NVME_MI_RECOVERY_POLL_MS * 1000);
	}
}

/*
 * The kernel reconnects by itself if it sees the connection end. A controller reset that begins just
 * before that waits on the dead connection for the whole admin timeout, so the kernel goes first.
 */
static void recover_fabrics(struct mi_recovery *recovery)
{
	int64_t deadline = mi_deadline(DISCONNECT_MS);

	for (size_t i = 0; i < recovery->count; i++) {
		struct mi_lost_controller *lost = &recovery->controllers[i];

		if (lost->config_fd >= 0)
			continue;
		while (is_live(lost->dir) > 0 && mi_now_ms() < deadline)
			usleep(NVME_MI_RECOVERY_POLL_MS * 1000);
		if (is_live(lost->dir) > 0)
			lost->resetter = mi_passthru_reset(lost->fd);
	}
}

int mi_recovery_run(struct mi_recovery *recovery)
{
	int64_t deadline = mi_deadline(NVME_MI_RECOVERY_MS);
	int physical, virtual;

	if (!recovery->if_lost)
		recover_fabrics(recovery);
	physical = recover_functions(recovery, false, deadline);
	virtual = recover_functions(recovery, true, deadline);
	return physical ?: virtual;
}

void mi_recovery_run_if_lost(struct mi_recovery *recovery)
{
	if (!recovery->has_pcie)
		return;

	/* The drive may only just have received the Reset. */
	usleep(NVME_MI_RESET_SILENCE_MS * 1000);
	recovery->if_lost = true;
	mi_recovery_run(recovery);
}

void mi_recovery_end(struct mi_recovery *recovery)
{
	for (size_t i = 0; i < recovery->count; i++) {
		const struct mi_lost_controller *lost = &recovery->controllers[i];

		if (lost->fd >= 0)
			close(lost->fd);
		if (lost->config_fd >= 0)
			close(lost->config_fd);
		if (lost->resetter >= 0)
			close(lost->resetter);
	}
	free(recovery->controllers);
	if (recovery->has_pcie)
		pthread_sigmask(SIG_SETMASK, &recovery->signals, NULL);
	*recovery = (struct mi_recovery){};
}
