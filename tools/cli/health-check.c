// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * "health --check": a monitoring plugin.
 */
#include "commands.h"
#include "enclosure.h"
#include "fleet.h"
#include "show.h"

static const char *const verdicts[] = { "OK", "WARNING", "CRITICAL", "UNKNOWN" };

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

int check_health(struct cli *cli)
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
