// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Read NVMe-MI Data Structure, and which commands a device must have.
 */
#include <sys/param.h>

#include <nvmemi/nvmemi.h>

#include "cli/conformance/harness/check.h"
#include "common/bytes.h"
#include "tables.h"

#define RESERVED_STRUCTURE 0x7f
#define LIST_ENTRIES	   2047
#define SMALLEST_UNIT	   64
#define LARGEST_SMBUS_UNIT 250
#define HIGHEST_FREQUENCY  3

/* A subsystem may have thousands. */
#define CONTROLLERS_READ 16

/* In band, nothing shows how much data has come. */
static bool has_length(struct trial *t, uint32_t length)
{
	return trial_expect_equal(t, "the Response Data Length", t->x.detail & 0xffff, length) &&
	       (t->facts.have & IN_BAND ||
		trial_expect(t, t->x.data_len >= length && t->x.data_len <= roundup(length, 4),
			     "as much data as the Response Data Length says", "%u bytes",
			     t->x.data_len));
}

static void subsystem_length(struct trial *t)
{
	if (SUCCEEDS(t, STRUCTURE(SUBSYSTEM, 0)))
		has_length(t, NVMEMI_STRUCTURE_SIZE);
}

static void revision(struct trial *t)
{
	if (SUCCEEDS(t, STRUCTURE(SUBSYSTEM, 0)))
		trial_expect(t, t->x.data[1] > 1 || (t->x.data[1] == 1 && t->x.data[2] <= 2),
			     "revision 1.0, 1.1, 1.2, or 2.0 or later", "%u.%u", t->x.data[1],
			     t->x.data[2]);
}

static void subsystem_reserved(struct trial *t)
{
	size_t first = t->facts.revision >= REVISION(2, 0) ? 4 : 3;

	if (!SUCCEEDS(t, STRUCTURE(SUBSYSTEM, 0)))
		return;
	for (size_t i = first; i < NVMEMI_STRUCTURE_SIZE; i++)
		trial_expect(t, !t->x.data[i], "zeros in the reserved bytes", "%02Xh in byte %zu",
			     t->x.data[i], i);
}

static void for_each_port(struct trial *t, void (*judge)(struct trial *t, const uint8_t *port))
{
	for (unsigned int id = 0; id < t->facts.port_count && t->outcome == PASSED; id++)
		if (SUCCEEDS(t, STRUCTURE(PORT, id << 16)))
			judge(t, t->x.data);
}

static void judge_length(struct trial *t, const uint8_t *port)
{
	has_length(t, NVMEMI_STRUCTURE_SIZE);
}

static void every_port(struct trial *t)
{
	for_each_port(t, judge_length);
}

static void judge_type(struct trial *t, const uint8_t *port)
{
	trial_expect(t, port[0] <= PORT_SMBUS, "a Port Type from 0 to 2", "%u", port[0]);
}

static void port_types(struct trial *t)
{
	for_each_port(t, judge_type);
}

/* From revision 2.0 the two-wire port may use I3C, whose packets are larger. */
static void judge_unit(struct trial *t, const uint8_t *port)
{
	bool smbus = port[0] == PORT_SMBUS && t->facts.revision < REVISION(2, 0);
	uint16_t unit = get_le16(port + 2);

	trial_expect(t, !unit || (unit >= SMALLEST_UNIT && (!smbus || unit <= LARGEST_SMBUS_UNIT)),
		     "a largest unit of 0 or at least 64, and on SMBus at most 250", "%u", unit);
}

static void port_units(struct trial *t)
{
	for_each_port(t, judge_unit);
}

static void smbus_frequencies(struct trial *t)
{
	uint8_t mask = t->facts.revision >= REVISION(2, 0) ? HIGHEST_FREQUENCY : UINT8_MAX;

	if (SUCCEEDS(t, STRUCTURE(PORT, t->facts.smbus_port << 16)))
		trial_expect(t,
			     t->x.data[9] <= HIGHEST_FREQUENCY &&
				     (t->x.data[11] & mask) <= HIGHEST_FREQUENCY,
			     "frequency codes from 0 to 3", "%u and %u", t->x.data[9],
			     t->x.data[11]);
}

static void port_beyond_last(struct trial *t)
{
	if (t->facts.port_count > UINT8_MAX)
		trial_skip(t, "every Port Identifier is in use");
	else
		(void)IS_REFUSED(t, NVMEMI_REQUEST_NMD0 + 2,
				 STRUCTURE(PORT, t->facts.port_count << 16));
}

static size_t entry_count(const struct trial *t)
{
	return MIN(get_le16(t->x.data), LIST_ENTRIES);
}

static uint16_t entry(const struct trial *t, size_t i)
{
	return get_le16(t->x.data + 2 + 2 * i);
}

static void controllers_in_order(struct trial *t)
{
	if (!SUCCEEDS(t, STRUCTURE(CONTROLLER_LIST, 0)) ||
	    !trial_expect(t, (t->x.detail & 0xffff) >= 2U + 2 * get_le16(t->x.data),
			  "a Response Data Length that covers the entries", "%u",
			  t->x.detail & 0xffff))
		return;
	for (size_t i = 1; i < entry_count(t); i++)
		trial_expect(t, entry(t, i) > entry(t, i - 1), "IDs in ascending order",
			     "%u after %u", entry(t, i), entry(t, i - 1));
}

static void controllers_from(struct trial *t)
{
	uint16_t from = t->facts.first_controller + 1;

	if (!SUCCEEDS(t, STRUCTURE(CONTROLLER_LIST, from)))
		return;
	for (size_t i = 0; i < entry_count(t); i++)
		trial_expect(t, entry(t, i) >= from, "only IDs from the one that was asked for",
			     "%u", entry(t, i));
}

static void every_controller(struct trial *t)
{
	uint16_t ids[CONTROLLERS_READ];
	size_t count;

	if (!SUCCEEDS(t, STRUCTURE(CONTROLLER_LIST, 0)))
		return;
	count = MIN(entry_count(t), CONTROLLERS_READ);
	for (size_t i = 0; i < count; i++)
		ids[i] = entry(t, i);
	for (size_t i = 0; i < count && t->outcome == PASSED; i++)
		if (SUCCEEDS(t, STRUCTURE(CONTROLLER, ids[i])) &&
		    has_length(t, NVMEMI_STRUCTURE_SIZE))
			trial_expect(t, t->x.data[0] < t->facts.port_count,
				     "the ID of one of the subsystem's ports", "%u", t->x.data[0]);
}

static void controller_beyond_last(struct trial *t)
{
	(void)IS_REFUSED(t, NVMEMI_REQUEST_NMD0,
			 STRUCTURE(CONTROLLER, (uint16_t)(t->facts.last_controller + 1)));
}

/* An empty list still has one entry. */
static void command_list_length(struct trial *t)
{
	if (SUCCEEDS(t, STRUCTURE(OPTIONAL_COMMANDS, t->facts.first_controller)))
		has_length(t, 2 + 2 * MAX(get_le16(t->x.data), 1));
}

static void command_list_types(struct trial *t)
{
	if (!SUCCEEDS(t, STRUCTURE(OPTIONAL_COMMANDS, t->facts.first_controller)))
		return;
	for (size_t i = 0; i < entry_count(t); i++) {
		uint8_t type = entry(t, i);

		trial_expect(t,
			     type == NVMEMI_MESSAGE_MI << 3 || type == NVMEMI_MESSAGE_ADMIN << 3 ||
				     type == NVMEMI_MESSAGE_PCIE << 3 ||
				     type == NVMEMI_MESSAGE_CONTROL,
			     "a Command Type with a message type in bits 6:3", "%02Xh in entry %zu",
			     type, i);
	}
}

/* clang-format off */
const struct check structure_checks[] = {
	{ "structure.supported", SHALL, "Figure 58", "Read NVMe-MI Data Structure works out of band",
	  OUT_OF_BAND, .request = STRUCTURE(SUBSYSTEM, 0) },
	{ "structure.length", SHALL, "Figures 92 and 93", "The subsystem's structure has 32 bytes",
	  STRUCTURES, subsystem_length },
	{ "structure.revision", SHALL, "Figure 93", "The revision is one that exists",
	  STRUCTURES, revision },
	{ "structure.reserved", SHALL, "Figure 93", "The subsystem's reserved bytes are zero",
	  STRUCTURES, subsystem_reserved, .may_have_changed = true },
	{ "structure.type", SHALL, "Figure 90", "A reserved structure type is an invalid parameter",
	  STRUCTURES, .request = MI(READ_STRUCTURE, RESERVED_STRUCTURE << 24),
	  REFUSED_AT(NVMEMI_REQUEST_NMD0 + 3) },
	{ "structure.ports", SHALL, "Figure 93", "Every port can be read",
	  STRUCTURES, every_port },
	{ "structure.port-range", SHALL, "Figure 90", "A port that does not exist is refused",
	  STRUCTURES, port_beyond_last },
	{ "structure.port-type", SHALL, "Figure 94", "No port has a reserved type",
	  STRUCTURES, port_types, .may_have_changed = true },
	{ "structure.port-unit", SHALL, "Figure 94", "A port's largest Transmission Unit is in range",
	  STRUCTURES, port_units },
	{ "structure.port-frequency", SHALL, "Figure 96", "The SMBus port has no reserved frequency",
	  SMBUS, smbus_frequencies },
	{ "structure.controller-list", SHALL, "section 5.7", "The Controller List is whole, and in order",
	  STRUCTURES, controllers_in_order },
	{ "structure.controller-start", SHALL, "section 5.7", "The Controller List starts at the given ID",
	  CONTROLLERS, controllers_from },
	{ "structure.controllers", SHALL, "Figure 97", "A listed controller can be read, and has a port",
	  CONTROLLERS, every_controller },
	{ "structure.controller-range", SHALL, "Figure 90", "A controller that does not exist is refused",
	  CONTROLLERS, controller_beyond_last },
	{ "structure.command-list", SHALL, "Figure 98", "The command list has 2 bytes for each entry",
	  STRUCTURES, command_list_length },
	{ "structure.command-types", SHALL, "Figure 99", "Each listed command has a valid type",
	  STRUCTURES, command_list_types },
	{},
};
/* clang-format on */
