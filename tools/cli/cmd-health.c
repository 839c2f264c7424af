// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The health of some drives or of all.
 */
#include "commands.h"
#include "fleet.h"
#include "show.h"

static int poll_health(const struct cli *cli, struct member *member)
{
	return nvmemi_health_poll(member->device, cli_flag(cli, "clear") ? NVMEMI_HEALTH_CLEAR : 0,
				  &member->health);
}

static int show_member(struct cli *cli, struct field *devices, const struct member *member)
{
	bool is_row = devices->kind == FIELD_TABLE;
	struct field *item = is_row ? report_item(devices, NULL) :
				      report_item(devices, "%s", member->name);

	if (member->device)
		report_device(item, member->device);
	else
		report_string(item, "device", NULL, member->name);
	if (is_row) {
		if (member->device)
			report_hide(report_find(item, "route"));
		report_string(item, NULL, "Device", member->name);
	}
	if (!member->error) {
		report_health(item, &member->health);
		if (is_row)
			report_hide(report_find(item, "composite_controller_status"));
		return STATUS_DONE;
	}
	if (is_row)
		report_note(item, "%s",
			    cli_status_of(member->error) == STATUS_NO_ANSWER ? "NO ANSWER" :
									       "NOT READ");
	return fleet_fail(cli, is_row ? item : report_hide(item), member);
}

static int show(struct cli *cli)
{
	bool all = cli_flag(cli, "all");
	AUTO_FLEET struct fleet fleet = {};
	int worst = fleet_ask(cli, &fleet, FLEET_CAPABLE,
			      cli_flag(cli, "clear") ? NVMEMI_OPEN_WRITE : 0, poll_health);
	struct field *devices = (all ? report_table : report_list)(cli->report, "devices", NULL);

	if (!worst && !fleet.count)
		return cli_fail(cli, STATUS_NO_ANSWER, NULL,
				"no device has NVMe-MI; \"list\" shows what there is");
	fleet_for_each(member, &fleet) {
		int status = show_member(cli, devices, member);

		if (status > worst)
			worst = status;
	}
	return worst;
}

static int run(struct cli *cli)
{
	int status = fleet_check_usage(cli);

	if (!cli_flag(cli, "check"))
		return status ? status : show(cli);
	if (!status && cli_flag(cli, "clear"))
		status = cli_fail_usage(cli, "--check changes nothing, and so takes no --clear");
	return status ? VERDICT_UNKNOWN : check_health(cli);
}

const struct command health_command = {
	.name = "health",
	.arguments = "DEV... | --all",
	.summary = "Show the health of drives",
	.details =
		"All are asked at once. \"Changed\" is what has changed since anybody last cleared it.\n"
		"The exit status tells whether each drive answered. With --check it tells whether\n"
		"they are well: 0 OK, 1 warning, 2 critical, 3 unknown.\n",
	.examples = "health DEV\n"
		    "health DEV --json\n"
		    "health --all --check\n",
	.options =
		(const struct cli_option[]){
			OPTION_ALL,
			{ "check", 0, NULL, "act as a monitoring plugin" },
			{ "clear", 0, NULL, "clear the changes that are shown" },
			{},
		},
	.max_args = ANY_NUMBER,
	.run = run,
};
