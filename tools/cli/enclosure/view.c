// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <string.h>

#include <nvmemi/nvmemi.h>

#include "cli/base/alloc.h"
#include "cli/base/status.h"
#include "cli/base/text.h"
#include "cli/command/context.h"
#include "cli/command/errors.h"
#include "cli/io/data.h"
#include "cli/io/device.h"
#include "cli/io/files.h"
#include "names.h"
#include "view.h"

void enclosure_view_free(struct enclosure_view *view)
{
	nvmemi_enclosure_free(view->enclosure);
	free(view->hosts);
	view->enclosure = NULL;
	view->hosts = NULL;
}

int enclosure_view_read(struct enclosure_view *view, struct nvmemi_device *device,
			unsigned int flags)
{
	enclosure_view_free(view);
	view->subject = nvmemi_device_name(device);
	view->host_count = nvmemi_scan(&view->hosts);
	view->local = device_is_in_band(device);
	for (int i = 0; i < view->host_count; i++)
		if (!strcmp(view->hosts[i].name, view->subject))
			view->local = !strcmp(view->hosts[i].transport, "pcie");
	return nvmemi_enclosure_read(device, flags, &view->enclosure);
}

static int load_file(struct cli *cli, struct enclosure_view *view, const char *path)
{
	AUTO_FREE uint8_t *file = NULL;
	size_t len = 0;
	int ret;

	if (cli_read_file(cli, path, NVMEMI_DUMP_LIMIT, &file, &len))
		return STATUS_USAGE;
	view->subject = cli_file_name(path);
	view->host_count = nvmemi_scan(&view->hosts);
	ret = nvmemi_enclosure_parse(file, len, &view->enclosure);
	return ret ? cli_fail_library(cli, view->subject, ret) : STATUS_DONE;
}

int enclosure_view_load(struct cli *cli, struct enclosure_view *view, unsigned int flags)
{
	AUTO_CLOSE struct nvmemi_device *device = NULL;
	int status = cli_check_source(cli, "DEV");

	if (status)
		return status;
	if (cli_flag(cli, "file"))
		return load_file(cli, view, cli_value(cli, "file"));

	status = cli_open(cli, 0, &device);
	if (!status)
		status = cli_check(cli, device, enclosure_view_read(view, device, flags));
	view->subject = cli->args[0];
	return status;
}

/* An enclosure does not know the PCI domain. */
static bool is_at(const struct nvmemi_description *host, int routing_id)
{
	const char *address = strchr(host->address, ':');
	AUTO_FREE char *wanted = text_routing_id(routing_id);

	return !strcmp(host->transport, "pcie") && address && !strcmp(address + 1, wanted);
}

static const char *unpadded(const char *text)
{
	return text + strspn(text, " ");
}

bool slot_holds_controller(const struct enclosure_view *view, const struct nvmemi_ses_element *slot,
			   const struct nvmemi_description *host)
{
	const struct nvmemi_ses_drive *drive = slot->drive;

	if (!drive)
		return false;
	if (drive->serial[0] && host->serial[0])
		return !strcmp(unpadded(drive->serial), unpadded(host->serial));

	for (size_t p = 0; p < drive->port_count && view->local; p++) {
		int routing_id = drive->ports[p].routing_id, there = 0;

		if (routing_id < 0 || !is_at(host, routing_id))
			continue;
		for (int i = 0; i < view->host_count; i++)
			there += is_at(&view->hosts[i], routing_id);
		if (there == 1)
			return true;
	}
	return false;
}

int enclosure_view_warn(struct cli *cli, const struct enclosure_view *view, int page)
{
	const struct nvmemi_problems *problems = &view->enclosure->problems;
	int status = STATUS_DONE;

	for (size_t i = 0; i < problems->count; i++) {
		const struct nvmemi_problem *p = &problems->list[i];

		if (page >= 0 && p->page != page && p->page != NVMEMI_SES_CONFIGURATION)
			continue;
		cli_warn(cli, view->subject, "page %02Xh (%s), byte %u: %s", p->page,
			 ses_page_title(p->page), p->offset, p->text);

		/* The other pages only add detail to these two, so their damage is not fatal. */
		if (p->severity == NVMEMI_DAMAGE &&
		    (page >= 0 || p->page == NVMEMI_SES_CONFIGURATION ||
		     p->page == NVMEMI_SES_STATUS))
			status = STATUS_REFUSED;
	}
	return status;
}
