// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Finding a drive's PCI functions that belong to a virtual machine or a user-space driver.
 * They have no controller in sysfs, so only the bus can show whose they are.
 */
#include <errno.h>
#include <fcntl.h>
#include <glob.h>
#include <limits.h>
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include "common/nvme-types.h"
#include "lib/base/clock.h"
#include "lib/base/error.h"
#include "lib/route/passthru/command.h"
#include "lib/route/passthru/libnvme.h"
#include "proto/command.h"
#include "pci-config.h"
#include "pci-users.h"
#include "sysfs.h"

#define PCI_DEVICES "/sys/bus/pci/devices"

/* Mass storage, non-volatile memory */
#define NVME_CLASS 0x0108

/**
 * struct pci_device - the device that a function is part of
 * @slot: the address of the physical function, without its function number
 * @vendor: its Vendor ID
 * @serial: its Device Serial Number, or zero
 */
struct pci_device {
	char slot[NAME_MAX + 1];
	__u16 vendor;
	__u64 serial;
};

/* Sets @name to the last component of the target of a function's sysfs @link. */
static bool read_link(const char *address, const char *link, char name[NAME_MAX + 1])
{
	char path[PATH_MAX], target[PATH_MAX] = "";

	snprintf(path, sizeof(path), PCI_DEVICES "/%s/%s", address, link);
	if (readlink(path, target, sizeof(target) - 1) < 0)
		return false;
	snprintf(name, NAME_MAX + 1, "%.*s", NAME_MAX, basename(target));
	return true;
}

static unsigned long read_number(const char *address, const char *name)
{
	unsigned long number;
	char dir[PATH_MAX], *text;

	snprintf(dir, sizeof(dir), PCI_DEVICES "/%s", address);
	text = mi_read_attribute(dir, name);
	number = text ? strtoul(text, NULL, 16) : 0;
	free(text);
	return number;
}

static void find_device(const char *address, struct pci_device *device)
{
	struct mi_pci_config config;
	char path[PATH_MAX];
	int fd;

	*device = (struct pci_device){};
	if (!read_link(address, "physfn", device->slot))
		snprintf(device->slot, sizeof(device->slot), "%s", address);
	device->vendor = read_number(device->slot, "vendor");

	snprintf(path, sizeof(path), PCI_DEVICES "/%s/config", device->slot);
	fd = open(path, O_RDONLY | O_CLOEXEC);
	if (fd >= 0 && !mi_pci_config_read(fd, &config))
		device->serial = mi_pci_serial_number(&config);
	if (fd >= 0)
		close(fd);
	*strchrnul(device->slot, '.') = '\0';
}

static bool may_have_other_ports(const char *controller)
{
	__u8 identify[NVME_IDENTIFY_DATA_SIZE];
	int fd = mi_passthru_open(controller), ret;

	if (fd < 0)
		return true;
	ret = mi_passthru_identify(fd, controller, identify,
				   mi_deadline(NVME_MI_DEFAULT_TIMEOUT_MS), NULL);
	close(fd);
	return ret || identify[offsetof(struct nvme_id_ctrl, cmic)] & NVME_CTRL_CMIC_MULTI_PORT;
}

static int check_function(const char *controller, const struct pci_device *own, const char *address)
{
	char driver[NAME_MAX + 1];
	struct pci_device other;

	if (!read_link(address, "driver", driver) || !strcmp(driver, "nvme") ||
	    read_number(address, "class") >> 8 != NVME_CLASS)
		return 0;

	find_device(address, &other);
	if (!strcmp(other.slot, own->slot))
		return mi_fail(-EBUSY, "the drive's PCI function %s belongs to %s", address,
			       driver);
	if (other.vendor != own->vendor)
		return 0;
	if (other.serial && own->serial && other.serial != own->serial)
		return 0;
	if (other.serial && own->serial)
		return mi_fail(-EBUSY, "%s, on the drive's other port, belongs to %s", address,
			       driver);
	if (may_have_other_ports(controller))
		return mi_fail(
			-EBUSY,
			"cannot tell whether the drive is in use: %s belongs to %s, and may be its other port",
			address, driver);
	return 0;
}

int mi_check_pci_users(const char *dir)
{
	struct pci_device own;
	glob_t functions = {};
	char *address;
	int ret;

	if (!mi_attribute_is(dir, "transport", "pcie"))
		return 0;
	address = mi_read_attribute(dir, "address");
	if (!address)
		return mi_fail(-EBUSY,
			       "cannot tell whether the drive is in use: it has no PCI address");
	find_device(address, &own);
	free(address);

	ret = mi_glob(&functions, 0, PCI_DEVICES, "*");
	for (size_t i = 0; !ret && i < functions.gl_pathc; i++)
		ret = check_function(basename(dir), &own, basename(functions.gl_pathv[i]));
	globfree(&functions);
	return ret;
}
