// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <string.h>
#include <sys/param.h>

#include <nvmemi/nvmemi.h>

#include "common/bytes.h"
#include "exchange.h"
#include "facts.h"

#define IDENTIFY_SANICAP 328
#define SANICAP_ERASE	 0x03
#define LIST_ENTRIES	 2047

/* After this many requests in a row without an answer, the rest would only take time. */
#define MAX_SILENCES 3

struct survey {
	struct facts *facts;
	struct exchange *x;
	int silences;
	bool answered;
};

static const char *const reasons[] = {
	"it applies only out of band",
	"it applies only in band",
	"the device is an enclosure, and not a storage device",
	"the device is an enclosure",
	"the device is not an enclosure",
	"the device does not give its data structures on this path",
	"it applies from revision 1.1",
	"it applies from revision 1.2",
	"the device lacks the Status Reporting Enhancements of revision 2.0",
	"the device does not list its controllers",
	"the device has no Configuration Get on this path",
	"the device has no health polls",
	"the device gives no VPD",
	"the device has no SMBus port",
	"the device has no Management Endpoint Buffer, or it is not certain which is this port's",
	"the device has no Asynchronous Event Messages",
	"the device does not list VPD Write",
	"the device does not list Reset",
	"the device can sanitize neither by block erase nor by crypto erase",
	"before revision 1.2 a log page may clear the host's event, so it needs --allow-changes",
	"the SMBus port has no MCTP",
};

const char *facts_why_not(const struct facts *facts, unsigned int needs)
{
	unsigned int missing = needs & ~facts->have;

	return missing ? reasons[__builtin_ctz(missing)] : NULL;
}

static bool ask(struct survey *survey, struct request request)
{
	if (survey->silences >= MAX_SILENCES)
		return false;
	survey->silences = exchange_run(survey->x, &request) ? 0 : survey->silences + 1;
	survey->answered |= !survey->silences;
	return exchange_succeeded(survey->x);
}

#define ASK(survey, ...) ask(survey, (struct request)__VA_ARGS__)

static void note(struct survey *survey, enum fact fact, bool is_so)
{
	survey->facts->have |= is_so ? fact : 0;
}

/* A drive of revision 1.0 has no NVM Subsystem Report. */
static void identify(struct survey *survey)
{
	uint8_t report = nvmemi_device_info(survey->x->device)->nvmsr;
	struct facts *facts = survey->facts;
	bool identified = ASK(survey, IDENTIFY(.length = sizeof(facts->identify)));

	if (identified) {
		memcpy(facts->identify, survey->x->data, sizeof(facts->identify));
		report = facts->identify[NVMEMI_IDENTIFY_NVMSR];
	} else if (!report && ASK(survey, MI(SES_RECEIVE, 0, 4))) {
		report = NVMEMI_NVMSR_ENCLOSURE;
	}
	note(survey, report & NVMEMI_NVMSR_ENCLOSURE ? ENCLOSURE : NOT_ENCLOSURE, true);
	note(survey, DRIVE, report & NVMEMI_NVMSR_STORAGE_DEVICE || facts->have & NOT_ENCLOSURE);
	note(survey, SANITIZE, facts->identify[IDENTIFY_SANICAP] & SANICAP_ERASE);
}

/* No command says which port it has come through. */
static void read_ports(struct survey *survey)
{
	const uint8_t *port = survey->x->data;
	struct facts *facts = survey->facts;
	bool sizes_differ = false;

	facts->buffer_is_certain = facts->events_are_certain = true;
	for (unsigned int id = 0; id < facts->port_count; id++) {
		if (!ASK(survey, STRUCTURE(PORT, id << 16)))
			continue;
		if (port[0] == PORT_SMBUS)
			facts->smbus_port = id;
		note(survey, SMBUS, port[0] == PORT_SMBUS);
		note(survey, EVENTS,
		     port[1] & NVMEMI_PORT_EVENTS && facts->revision >= REVISION(2, 0));
		note(survey, SMBUS_MCTP, port[0] == PORT_SMBUS && get_le16(port + 2));
		facts->events_are_certain &= port[1] & NVMEMI_PORT_EVENTS || !get_le16(port + 2);
		facts->largest_unit = MAX(facts->largest_unit, get_le16(port + 2));
		if (!get_le32(port + 4)) {
			facts->buffer_is_certain &= !get_le16(port + 2);
			continue;
		}
		sizes_differ |= facts->buffer_size && facts->buffer_size != get_le32(port + 4);
		facts->buffer_port = id;
		facts->buffer_size = get_le32(port + 4);
	}
	note(survey, BUFFER, facts->buffer_size && !sizes_differ);
}

static void read_controllers(struct survey *survey)
{
	const uint8_t *list = survey->x->data;
	struct facts *facts = survey->facts;
	uint32_t from = 0;

	while (from <= UINT16_MAX && ASK(survey, STRUCTURE(CONTROLLER_LIST, from))) {
		size_t count = MIN(get_le16(list), LIST_ENTRIES);

		if (!count)
			break;
		if (!from)
			facts->first_controller = get_le16(list + 2);
		facts->last_controller = get_le16(list + 2 * count);
		note(survey, CONTROLLERS, true);
		if (count < LIST_ENTRIES || facts->last_controller < from + count - 1)
			break;
		from = facts->last_controller + 1;
	}
}

static void read_commands(struct survey *survey)
{
	const uint8_t *list = survey->x->data;

	if (!ASK(survey, STRUCTURE(OPTIONAL_COMMANDS, survey->facts->first_controller)))
		return;
	for (size_t i = 1; i <= MIN(get_le16(list), LIST_ENTRIES); i++) {
		if ((list[2 * i] & HEADER_TYPE) >> 3 != NVMEMI_MESSAGE_MI)
			continue;
		note(survey, VPD_WRITE, list[2 * i + 1] == NVMEMI_OP_VPD_WRITE);
		note(survey, RESET, list[2 * i + 1] == NVMEMI_OP_RESET);
	}
}

static void read_structures(struct survey *survey)
{
	const uint8_t *subsystem = survey->x->data;
	struct facts *facts = survey->facts;

	if (!ASK(survey, STRUCTURE(SUBSYSTEM, 0)))
		return;
	facts->port_count = subsystem[0] + 1;
	facts->revision = REVISION(subsystem[1], subsystem[2]);
	note(survey, STRUCTURES, true);
	note(survey, FROM_1_1, facts->revision >= REVISION(1, 1));
	note(survey, FROM_1_2, facts->revision >= REVISION(1, 2));
	note(survey, ENHANCED_STATUS, facts->revision >= REVISION(2, 0) && subsystem[3] & 1);
	read_ports(survey);
	read_controllers(survey);
	read_commands(survey);
}

static void read_vpd(struct survey *survey)
{
	struct facts *facts = survey->facts;

	while (facts->vpd_len < LARGEST_VPD &&
	       ASK(survey, MI(VPD_READ, facts->vpd_len, SMALLEST_VPD))) {
		memcpy(facts->vpd + facts->vpd_len, survey->x->data, SMALLEST_VPD);
		facts->vpd_len += SMALLEST_VPD;
	}
	note(survey, VPD, facts->vpd_len);
}

/* A command that is optional here counts as present unless the device does not know it. */
static void try_optional(struct survey *survey)
{
	const struct exchange *x = survey->x;
	struct facts *facts = survey->facts;

	if (facts->have & IN_BAND)
		ASK(survey, MI(CONFIG_GET, NVMEMI_CONFIG_HEALTH_CHANGE));
	note(survey, CONFIGURATION,
	     facts->have & OUT_OF_BAND || x->status != NVMEMI_SC_INVALID_OPCODE);
	note(survey, POLLS,
	     facts->have & DRIVE || (ASK(survey, MI(SUBSYSTEM_HEALTH, 0)) &&
				     ASK(survey, MI(CONTROLLER_HEALTH, POLL_EVERYTHING))));
}

int facts_gather(struct facts *facts, struct exchange *exchange)
{
	struct survey survey = { facts, exchange };

	*facts = (struct facts){ .have = exchange_is_in_band(exchange) ? IN_BAND : OUT_OF_BAND };
	identify(&survey);
	if (!exchange->was_sent && (exchange->error == -EPERM || exchange->error == -EOPNOTSUPP))
		return exchange->error;
	read_structures(&survey);
	note(&survey, LOGS, facts->have & (IN_BAND | FROM_1_2));
	read_vpd(&survey);
	try_optional(&survey);
	return survey.answered ? 0 : exchange->error;
}
