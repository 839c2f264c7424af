// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Listing and describing devices from sysfs, without opening them.
 */
#include <dirent.h>
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

#include <nvmemi/discovery.h>
#include <nvmemi/endpoint.h>

#include "lib/base/error.h"
#include "lib/route/passthru/libnvme.h"
#include "discovery.h"
#include "resolve.h"

bool nvmemi_module_is_loaded(void)
{
	return !access("/sys/class/nvme-mi", F_OK);
}

static void read_attribute(const char *dir, const char *name, char *text, size_t size)
{
	char *value = mi_read_attribute(dir, name);

	snprintf(text, size, "%s", value ? value : "");
	free(value);
}

int nvmemi_describe(const char *name, struct nvmemi_description *d)
{
	struct mi_target target;
	char dir[64], nvmsr[8];
	int ret;

	ret = mi_resolve(name, &target);
	if (ret)
		return ret;

	memset(d, 0, sizeof(*d));
	snprintf(d->name, sizeof(d->name), "%s", target.name);

	snprintf(dir, sizeof(dir), "/sys/class/nvme-mi/%s", target.node_name);
	if (!access(dir, F_OK))
		snprintf(d->node, sizeof(d->node), "/dev/%s", target.node_name);
	read_attribute(dir, "nvmsr", nvmsr, sizeof(nvmsr));
	d->nvmsr = strtoul(nvmsr, NULL, 16);

	/* An endpoint's node has the attributes that a controller has itself. */
	if (target.address.transport == NVME_MI_TRANSPORT_IN_BAND)
		snprintf(dir, sizeof(dir), "/sys/class/nvme/%s", target.name);
	read_attribute(dir, "model", d->model, sizeof(d->model));
	read_attribute(dir, "serial", d->serial, sizeof(d->serial));
	read_attribute(dir, "firmware_rev", d->firmware, sizeof(d->firmware));
	read_attribute(dir, "transport", d->transport, sizeof(d->transport));
	read_attribute(dir, "address", d->address, sizeof(d->address));
	read_attribute(dir, "state", d->state, sizeof(d->state));
	return 0;
}

static int compare_names(const void *a, const void *b)
{
	const struct nvmemi_description *first = a, *second = b;

	return strverscmp(first->name, second->name);
}

static int is_controller(const struct dirent *entry)
{
	return !strncmp(entry->d_name, "nvme", strlen("nvme"));
}

static int is_endpoint(const struct dirent *entry)
{
	return !strncmp(entry->d_name, MI_MCTP_NODE, strlen(MI_MCTP_NODE));
}

static int scan(const char *dir, int (*filter)(const struct dirent *),
		struct nvmemi_description **list)
{
	struct dirent **entries;
	int count, found = 0;

	*list = NULL;
	count = scandir(dir, &entries, filter, NULL);
	if (count < 0)
		return errno == ENOENT ? 0 : mi_fail_errno("cannot list %s", dir);

	*list = calloc(count + 1, sizeof(**list));
	for (int i = 0; i < count; i++) {
		/* One that is unplugged meanwhile is left out. */
		if (*list && !nvmemi_describe(entries[i]->d_name, *list + found))
			found++;
		free(entries[i]);
	}
	free(entries);
	if (!*list)
		return mi_no_memory();

	qsort(*list, found, sizeof(**list), compare_names);
	return found;
}

int nvmemi_scan(struct nvmemi_description **list)
{
	return scan("/sys/class/nvme", is_controller, list);
}

int nvmemi_scan_attached(struct nvmemi_description **list)
{
	return scan("/sys/class/nvme-mi", is_endpoint, list);
}

static int is_in_band_node(const struct dirent *entry)
{
	return is_controller(entry) && !is_endpoint(entry);
}

int nvmemi_list(unsigned int transport, unsigned int flags, struct nvmemi_device_name **list)
{
	bool in_band = transport == NVME_MI_TRANSPORT_IN_BAND;
	bool nodes = !in_band || (!(flags & NVMEMI_LIST_WITHOUT_NODE) && nvmemi_module_is_loaded());
	const char *dir = nodes ? "/sys/class/nvme-mi" : "/sys/class/nvme";
	struct dirent **entries;
	int count;

	*list = NULL;
	if ((!in_band && transport != NVME_MI_TRANSPORT_MCTP) || flags & ~NVMEMI_LIST_WITHOUT_NODE)
		return mi_fail(-EINVAL, "unknown transport or flags");
	count = scandir(dir, &entries, in_band ? is_in_band_node : is_endpoint, versionsort);
	if (count < 0)
		return errno == ENOENT ? 0 : mi_fail_errno("cannot list %s", dir);

	*list = calloc(count + 1, sizeof(**list));
	for (int i = 0; i < count; i++) {
		const char *number = entries[i]->d_name + strcspn(entries[i]->d_name, "0123456789");

		if (*list) {
			char *name = (*list)[i].name;

			snprintf(name, sizeof((*list)->name), "%s%.20s",
				 in_band ? "nvme" : "mctp:", number);
			if (strchr(name, '.'))
				*strchr(name, '.') = ',';
		}
		free(entries[i]);
	}
	free(entries);
	return *list ? count : mi_no_memory();
}
