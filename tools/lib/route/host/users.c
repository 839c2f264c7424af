// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Checking whether anything on this machine uses the namespaces of an NVM subsystem.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <mntent.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <sys/sysmacros.h>
#include <unistd.h>

#include <nvmemi/power.h>

#include "lib/base/error.h"
#include "lib/route/passthru/libnvme.h"
#include "pci-users.h"
#include "resolve.h"
#include "sysfs.h"

/* Whether the block device @number is the disk @disk or one of its partitions. */
static bool is_part_of(dev_t number, const char *disk)
{
	char link[64], path[PATH_MAX], *name;

	snprintf(link, sizeof(link), "/sys/dev/block/%u:%u", major(number), minor(number));
	if (!realpath(link, path))
		return false;
	for (int level = 0; level < 2 && (name = strrchr(path, '/')); level++, *name = '\0')
		if (!strcmp(name + 1, disk))
			return true;
	return false;
}

/* nvme0n1 has the character device ng0n1 too. */
static bool names_part_of(const char *path, const char *disk)
{
	struct stat status, generic;
	char other[PATH_MAX];

	if (stat(path, &status))
		return false;
	if (S_ISBLK(status.st_mode))
		return is_part_of(status.st_rdev, disk);

	snprintf(other, sizeof(other), "/dev/ng%s", disk + strlen("nvme"));
	return S_ISCHR(status.st_mode) && !stat(other, &generic) &&
	       generic.st_rdev == status.st_rdev;
}

/* The loop driver and the NVMe target use a disk without claiming it, but name it in a file. */
static int check_exports(const char *disk)
{
	glob_t files = {};
	int ret = mi_glob(&files, 0, "/sys/block", "loop*/loop/backing_file");

	if (!ret)
		ret = mi_glob(&files, GLOB_APPEND, "/sys/kernel/config/nvmet",
			      "subsystems/*/namespaces/*/device_path");
	for (size_t i = 0; !ret && i < files.gl_pathc; i++) {
		char *name = strrchr(files.gl_pathv[i], '/'), *path;

		*name++ = '\0';
		path = mi_read_attribute(files.gl_pathv[i], name);
		if (path && !strncmp(path, "/dev/", strlen("/dev/")) && names_part_of(path, disk))
			ret = mi_fail(-EBUSY, "%s is held by %s", path, files.gl_pathv[i]);
		free(path);
	}
	globfree(&files);
	return ret;
}

static int explain_claim(const char *disk)
{
	FILE *mounts = setmntent("/proc/thread-self/mounts", "re");
	struct mntent entry;
	char text[PATH_MAX];

	mi_set_error("%s is held by swap, a volume, an array or a mount in another namespace",
		     disk);
	while (mounts && getmntent_r(mounts, &entry, text, sizeof(text))) {
		if (!strncmp(entry.mnt_fsname, "/dev/", strlen("/dev/")) &&
		    names_part_of(entry.mnt_fsname, disk)) {
			mi_set_error("%s is mounted on %s", entry.mnt_fsname, entry.mnt_dir);
			break;
		}
	}
	if (mounts)
		endmntent(mounts);
	return -EBUSY;
}

/* A database or a virtual machine may use a disk without claiming it. */
static int check_openers(const char *disk)
{
	glob_t fds = {};
	int ret = mi_glob(&fds, GLOB_NOSORT, "/proc", "[0-9]*/fd/*");

	for (size_t i = 0; !ret && i < fds.gl_pathc; i++) {
		char target[32] = "";

		/* The link is read first, as stat() would hang on a dead network file system. */
		if (readlink(fds.gl_pathv[i], target, sizeof(target) - 1) > 0 &&
		    !strncmp(target, "/dev/", strlen("/dev/")) &&
		    names_part_of(fds.gl_pathv[i], disk))
			ret = mi_fail(-EBUSY, "%s is open in process %ld", disk,
				      strtol(fds.gl_pathv[i] + strlen("/proc/"), NULL, 10));
	}
	globfree(&fds);
	return ret;
}

/* The kernel refuses O_EXCL if anything has claimed the disk or a partition, in any namespace. */
static int check_disk(const char *disk)
{
	char path[PATH_MAX];
	int fd;

	snprintf(path, sizeof(path), "/dev/%s", disk);
	fd = open(path, O_RDONLY | O_EXCL | O_NONBLOCK | O_CLOEXEC);
	if (fd < 0 && errno == EBUSY)
		return explain_claim(disk);
	if (fd < 0)
		return mi_fail(errno == EACCES ? -EACCES : -EBUSY,
			       "cannot tell whether %s is in use: %s", path, strerror(errno));
	close(fd);
	return check_exports(disk) ? -EBUSY : check_openers(disk);
}

/* A disk is in its controller's directory or, with multipath, in the subsystem's. */
static int check_directory(const char *dir)
{
	glob_t disks = {};
	int ret = mi_glob(&disks, 0, dir, "nvme[0-9]*n[0-9]*");

	for (size_t i = 0; !ret && i < disks.gl_pathc; i++) {
		const char *disk = strrchr(disks.gl_pathv[i], '/') + 1;

		/* A name like nvme0c1n1 is one path to a multipath disk, and has no device file. */
		if (!strchr(disk, 'c'))
			ret = check_disk(disk);
	}
	globfree(&disks);
	return ret;
}

/*
 * Frees @controllers. The lock is needed because one thread's exclusive open of a disk would make
 * the disk look busy to another thread.
 */
static int check_controllers(glob_t *controllers)
{
	static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
	int ret = 0;

	pthread_mutex_lock(&lock);
	for (size_t i = 0; !ret && i < controllers->gl_pathc; i++)
		ret = check_directory(controllers->gl_pathv[i]) ?:
			      mi_check_pci_users(controllers->gl_pathv[i]);
	if (!ret && controllers->gl_pathc) {
		*strrchr(controllers->gl_pathv[0], '/') = '\0';
		ret = check_directory(controllers->gl_pathv[0]);
	}
	pthread_mutex_unlock(&lock);
	globfree(controllers);
	return ret;
}

int nvmemi_controller_check_unused(const char *name)
{
	struct mi_target target;
	glob_t controllers;
	int ret = mi_resolve(name, &target) ?: mi_find_siblings(target.name, &controllers);

	if (ret)
		return ret;
	if (controllers.gl_pathc)
		return check_controllers(&controllers);
	globfree(&controllers);
	return mi_fail(
		-EBUSY,
		"cannot tell whether the drive is in use: sysfs does not show its subsystem");
}
