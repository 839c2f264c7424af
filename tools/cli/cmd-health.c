// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The health of some drives or of all, for people and for monitoring systems.
 */
#include "commands.h"
#include "enclosure.h"
#include "fleet.h"
#include "show.h"

/* The exit statuses of a monitoring plugin */
enum verdict {
	VERDICT_OK,
	VERDICT_WARNING,
	VERDICT_CRITICAL,
	VERDICT_UNKNOWN,
};

static const char *const verdicts[] = { "OK", "WARNING", "CRITICAL", "UNKNOWN" };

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

static enum verdict judge(const struct member *member)
{
	unsigned int trouble = member->enclosure ? enclosure_trouble(member->enclosure) : 0;
	const struct nvmemi_health *health = member->has_health ? &member->health : NULL;

	if (member->error && cli_status_of(member->error) == STATUS_NO_ANSWER)
		return VERDICT_CRITICAL;
	if ((trouble && trouble != NVMEMI_SES_SUMMARY_NONCRITICAL) ||
	    (health &&
	     (!health->functional || health->critical_warnings || health->sanitize_failure)))
		return VERDICT_CRITICAL;
	if (trouble ||
	    (health && (health->reset_required || health->percentage_used >= 100 ||
			health->composite_temperature.state == NVMEMI_TEMPERATURE_SENSOR_FAILURE)))
		return VERDICT_WARNING;
	return member->error || (member->enclosure && !enclosure_is_known(member->enclosure)) ?
		       VERDICT_UNKNOWN :
		       VERDICT_OK;
}

static char *explain(const struct member *member)
{
	unsigned int trouble = member->enclosure ? enclosure_trouble(member->enclosure) : 0;
	char *text = member->has_health ? describe_health(&member->health) : NULL;

	if (member->error)
		text_append(&text, "; ", "%s", member->message);
	if (member->enclosure && (trouble || enclosure_is_known(member->enclosure)))
		text_append(&text, ", ", "enclosure %s",
			    trouble ? nvmemi_name_find(NVMEMI_NAMES_SES_SUMMARY, trouble)->key :
				      "ok");
	else if (member->enclosure)
		text_append(&text, ", ", "enclosure unknown");
	return text;
}

static int check(struct cli *cli)
{
	static const enum verdict by_weight[] = { VERDICT_CRITICAL, VERDICT_WARNING,
						  VERDICT_UNKNOWN, VERDICT_OK };
	struct field *summary = report_note(cli->report, "NVME-MI UNKNOWN - no device was found");
	struct field *devices = report_hide(report_list(cli->report, "devices", NULL));
	enum verdict worst = VERDICT_UNKNOWN;
	AUTO_FLEET struct fleet fleet = {};
	AUTO_FREE char *counts = NULL;

	if (fleet_ask(cli, &fleet, FLEET_CAPABLE, 0, fleet_read_state))
		return VERDICT_UNKNOWN;

	for (size_t i = 0; i < ARRAY_SIZE(by_weight); i++) {
		enum verdict verdict = by_weight[i];
		size_t count = 0;

		fleet_for_each(member, &fleet) {
			AUTO_FREE char *why = judge(member) == verdict ? explain(member) : NULL;
			struct field *item = why ? report_item(devices, NULL) : NULL;

			if (!item)
				continue;
			count++;
			report_string(item, "device", NULL, member->name);
			report_string(item, "check", NULL, verdicts[verdict]);
			report_string(item, "reason", NULL, why);
			if (verdict != VERDICT_OK)
				report_note(cli->report, "%s %s: %s", member->name,
					    verdicts[verdict], why);
		}
		if (count && !counts)
			worst = verdict;
		if (count)
			text_append(&counts, ", ", "%zu %s", count, verdicts[verdict]);
	}
	if (counts)
		report_as(summary, "NVME-MI %s - %s", verdicts[worst], counts);
	report_string(cli->report, "check", NULL, verdicts[worst]);
	return (int)worst;
}

static int run(struct cli *cli)
{
	int status = fleet_check_usage(cli);

	if (!cli_flag(cli, "check"))
		return status ? status : show(cli);
	if (!status && cli_flag(cli, "clear"))
		status = cli_fail_usage(cli, "--check changes nothing, and so takes no --clear");
	return status ? VERDICT_UNKNOWN : check(cli);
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
