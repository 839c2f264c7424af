// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Controlling one element of an enclosure.
 */
#include <errno.h>
#include <string.h>

#include <nvmemi/nvmemi.h>

#include "cli/args/confirm.h"
#include "cli/args/values.h"
#include "cli/base/alloc.h"
#include "cli/base/macros.h"
#include "cli/base/status.h"
#include "cli/base/text.h"
#include "cli/command/command.h"
#include "cli/command/context.h"
#include "cli/command/errors.h"
#include "cli/enclosure/names.h"
#include "cli/enclosure/switches.h"
#include "cli/enclosure/view.h"
#include "cli/io/device.h"
#include "cli/io/files.h"
#include "choice.h"
#include "commands.h"
#include "read-back.h"

#define TRIES 5

#define DEFAULT_WAIT_MS 3000
#define LONGEST_WAIT_MS 600000

static int parse_request(struct cli *cli, struct nvmemi_ses_request *request)
{
	for (const struct ses_switch *s = ses_switches; s->option; s++) {
		const char *value = cli_value(cli, s->option);

		if (value && !text_is_name(value, "on") && !text_is_name(value, "off"))
			return cli_fail_usage(cli, "--%s must be on or off, not \"%s\"", s->option,
					      value);
		if (value)
			*(text_is_name(value, "on") ? &request->on : &request->off) |= s->which;
	}
	if (cli_number(cli, "speed", 7, &request->fan_speed))
		return STATUS_USAGE;
	if (cli_flag(cli, "speed") && !request->fan_speed)
		return cli_fail_usage(cli, "--speed must be from 1 to 7");
	return STATUS_DONE;
}

static int check_drive_unused(struct cli *cli, const struct enclosure_view *view,
			      const struct nvmemi_ses_element *slot)
{
	const struct nvmemi_problems *problems = &view->enclosure->problems;

	for (size_t i = 0; i < problems->count && !cli_flag(cli, "force"); i++)
		if (problems->list[i].page == NVMEMI_SES_ADDITIONAL)
			return cli_fail(
				cli, STATUS_REFUSED, view->subject,
				"not turned off: page 0Ah has errors, so the drive in this slot is uncertain; check that it is unused, and add --force");
	if (view->host_count < 0 && !cli_flag(cli, "force"))
		return cli_fail(
			cli, STATUS_REFUSED, view->subject,
			"not turned off: this machine's drives cannot be listed; check that the drive is unused, and add --force");
	for (int i = 0; i < view->host_count && !cli_flag(cli, "force"); i++) {
		if (slot_holds_controller(view, slot, &view->hosts[i]) &&
		    nvmemi_controller_check_unused(view->hosts[i].name) == -EBUSY)
			return cli_fail(cli, STATUS_REFUSED, view->hosts[i].name,
					"not turned off: %s; stop using it, or add --force",
					nvmemi_error_message());
	}
	return STATUS_DONE;
}

static int confirm_off(struct cli *cli, const struct enclosure_view *view,
		       const struct nvmemi_ses_element *slot)
{
	AUTO_FREE char *what = element_name(slot);

	if (slot->drive)
		text_append(&what, ", ", "with drive %s", slot->drive->serial);
	for (int i = 0; i < view->host_count; i++)
		if (slot_holds_controller(view, slot, &view->hosts[i]))
			text_append(&what, " ", "(%s)", view->hosts[i].name);
	return check_drive_unused(cli, view, slot) ?:
		       cli_confirm(cli, view->subject, "this cuts the power to %s", what);
}

static int set_element(struct cli *cli, struct nvmemi_device *device, const struct choice *choice,
		       const struct nvmemi_ses_request *request, uint32_t wait_ms)
{
	AUTO_VIEW struct enclosure_view view = {};
	AUTO_FREE char *first_identity = NULL;
	bool cuts_power = request->off & NVMEMI_SES_POWER;
	uint32_t generation = 0;

	for (int try = 1;; try++) {
		int ret = enclosure_view_read(&view, device, 0), status = STATUS_DONE;
		const struct nvmemi_ses_element *element;
		AUTO_FREE char *identity = NULL;

		if (ret)
			return cli_check(cli, device, ret);
		if (view.enclosure->short_status >= 0)
			return cli_fail(cli, STATUS_REFUSED, view.subject,
					"this is a simple enclosure, which has no elements to set");
		element = find_chosen(cli, &view, choice);
		if (!element)
			return STATUS_REFUSED;

		identity = element_identity(element);
		if (try == 1) {
			first_identity = element_identity(element);
			generation = view.enclosure->generation;
			enclosure_view_warn(cli, &view, -1);
			status = cli_check(cli, device, nvmemi_ses_request_check(element, request));
		} else if (first_identity ? !identity || strcmp(first_identity, identity) != 0 :
					    generation != view.enclosure->generation) {
			return cli_fail(
				cli, STATUS_REFUSED, view.subject,
				"nothing was set: the enclosure has changed, and the selected element may now be another element; check with \"enclosure show\"");
		}
		if (!status && cuts_power)
			status = try == 1 ? confirm_off(cli, &view, element) :
					    check_drive_unused(cli, &view, element);
		if (status)
			return status;

		/* Read again: a drive may have been swapped or mounted during the prompt. */
		if (cuts_power && try == 1)
			continue;
		ret = nvmemi_enclosure_lock(device);
		if (ret)
			return cli_check(cli, device, ret);
		ret = nvmemi_enclosure_control(device, view.enclosure, element, request);
		if (!ret)
			status = read_back(cli, device,
					   &(struct sent_request){ request, element,
								   view.enclosure->generation,
								   wait_ms });
		nvmemi_enclosure_unlock(device);
		if (!ret)
			return status;
		if (ret != -ESTALE || try == TRIES)
			return cli_check(cli, device, ret);
	}
}

static int send_page(struct cli *cli)
{
	AUTO_CLOSE struct nvmemi_device *device = NULL;
	AUTO_FREE uint8_t *page = NULL;
	size_t len = 0;
	int status = cli_read_dump(cli, cli_value(cli, "page-file"), &page, &len);

	if (!status)
		status = cli_open(cli, NVMEMI_OPEN_WRITE, &device);
	if (!status)
		status = cli_confirm(cli, nvmemi_device_name(device),
				     "a raw control page may turn slots and power supplies off");
	return status ? status : cli_check(cli, device, nvmemi_ses_page_send(device, page, len));
}

static int run(struct cli *cli)
{
	AUTO_CLOSE struct nvmemi_device *device = NULL;
	struct nvmemi_ses_request request = {};
	struct choice choice = {};
	uint32_t wait_ms = DEFAULT_WAIT_MS;
	bool has_request;
	int status;

	if (parse_request(cli, &request) || parse_choice(cli, &choice) ||
	    cli_number(cli, "wait", LONGEST_WAIT_MS, &wait_ms))
		return STATUS_USAGE;
	has_request = request.on || request.off || request.fan_speed;
	if (cli_flag(cli, "page-file"))
		return has_request || choice.option || cli_flag(cli, "wait") ?
			       cli_fail_usage(
				       cli,
				       "--page-file sends a whole page, so it cannot be combined with options that select or set an element") :
			       send_page(cli);
	if (!has_request)
		return cli_fail_usage(cli, "say what to set, such as --locate on");
	if (!choice.option && ((request.on | request.off) != NVMEMI_SES_MUTE || request.fan_speed))
		return cli_fail_usage(cli,
				      "select an element with --slot, --name, --drive or --id");

	status = cli_open(cli, NVMEMI_OPEN_WRITE, &device);
	return status ? status : set_element(cli, device, &choice, &request, wait_ms);
}

const struct command enclosure_set_command = {
	.name = "enclosure set",
	.arguments = "DEV",
	.summary = "Control a slot's lights or power, a fan's speed, or the alarm",
	.details = "Select one element with --slot, --name, --drive or --id, and say what to\n"
		   "change. Other elements, and the other settings of this one, are left as they\n"
		   "are. If the enclosure has only one alarm, --mute needs no selection.\n"
		   "\n"
		   "The element is then read back and shown. If it does not report the change in\n"
		   "time, the command says so and exits with status 1.\n",
	.examples = "enclosure set DEV --slot 7 --locate on\n"
		    "enclosure set DEV --drive nvme3 --fault on --do-not-remove off\n"
		    "enclosure set DEV --name 'Fan 1' --speed 7\n"
		    "enclosure set DEV --mute on\n",
	.options =
		(const struct cli_option[]){
			{ "slot", 0, "N", "select the slot with this number" },
			OPTION_ELEMENT_NAME,
			{ "drive", 0, "DRIVE",
			  "select the slot that holds this device or serial number" },
			OPTION_ELEMENT_ID,
			{ "locate", 0, "on|off", "switch the locate light" },
			{ "fault", 0, "on|off", "switch the fault light" },
			{ "do-not-remove", 0, "on|off", "switch the do-not-remove light" },
			{ "power", 0, "on|off",
			  "switch a slot's power; off asks for confirmation" },
			{ "speed", 0, "1..7", "set a fan's speed, from 1 (lowest) to 7 (highest)" },
			{ "mute", 0, "on|off", "mute or unmute an alarm" },
			{ "wait", 0, "MS", "wait this long for the change to show (default 3000)" },
			{ "page-file", 0, "FILE",
			  "send a raw control page, binary or hex; asks for confirmation" },
			OPTION_FORCE,
			{},
		},
	.min_args = 1,
	.max_args = 1,
	.run = run,
};
