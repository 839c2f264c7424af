// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Configuration Get and Configuration Set.
 */
#include <nvmemi/nvmemi.h>

#include "cli/conformance/harness/check.h"
#include "common/bytes.h"
#include "tables.h"

#define RESERVED_ID	   0x7f
#define RESERVED_FREQUENCY 0x0f
#define HIGHEST_FREQUENCY  3
#define SMALLEST_UNIT	   64

/* Where the fields are in a request */
#define FREQUENCY_FIELD (NVMEMI_REQUEST_NMD0 + 1)
#define PORT_FIELD	(NVMEMI_REQUEST_NMD0 + 3)

static uint32_t frequency_of(unsigned int port)
{
	return port << 24 | NVMEMI_CONFIG_SMBUS_FREQUENCY;
}

static uint32_t unit_of(unsigned int port)
{
	return port << 24 | NVMEMI_CONFIG_TRANSMISSION_UNIT;
}

static void get_frequency(struct trial *t)
{
	if (SUCCEEDS(t, MI(CONFIG_GET, frequency_of(t->facts.smbus_port))))
		trial_expect(t, t->x.detail <= HIGHEST_FREQUENCY, "a frequency code from 0 to 3",
			     "%u", t->x.detail);
}

static void get_unit(struct trial *t)
{
	uint16_t largest;

	if (!SUCCEEDS(t, STRUCTURE(PORT, t->facts.smbus_port << 16)))
		return;
	largest = get_le16(t->x.data + 2);
	if (SUCCEEDS(t, MI(CONFIG_GET, unit_of(t->facts.smbus_port))))
		trial_expect(t, t->x.detail >= SMALLEST_UNIT && t->x.detail <= largest,
			     "a unit from 64 to the port's largest", "%u", t->x.detail);
}

static void get_from_absent_port(struct trial *t, uint32_t dword0)
{
	if (t->facts.port_count > UINT8_MAX)
		trial_skip(t, "every Port Identifier is in use");
	else
		(void)IS_REFUSED(t, PORT_FIELD, MI(CONFIG_GET, dword0));
}

static void frequency_port(struct trial *t)
{
	get_from_absent_port(t, frequency_of(t->facts.port_count));
}

static void unit_port(struct trial *t)
{
	get_from_absent_port(t, unit_of(t->facts.port_count));
}

/* Sets a frequency, which the device must @refuse or accept, and then the one that it had. */
static void set_frequency(struct trial *t, bool refuse)
{
	uint32_t dword0 = frequency_of(t->facts.smbus_port), present;

	if (!SUCCEEDS(t, MI(CONFIG_GET, dword0)))
		return;
	present = t->x.detail & 0xf;
	if (!present) {
		trial_skip(t, "the SMBus port is disabled");
		return;
	}
	if (refuse && IS_REFUSED(t, FREQUENCY_FIELD,
				 MI(CONFIG_SET, dword0 | RESERVED_FREQUENCY << 8, .changes = true)))
		return;
	(void)SUCCEEDS(t, MI(CONFIG_SET, dword0 | present << 8, .changes = true));
}

static void set_same_frequency(struct trial *t)
{
	set_frequency(t, false);
}

static void set_reserved_frequency(struct trial *t)
{
	set_frequency(t, true);
}

static void set_unit(struct trial *t, bool refuse)
{
	uint32_t dword0 = unit_of(t->facts.smbus_port), present;

	if (!SUCCEEDS(t, MI(CONFIG_GET, dword0)))
		return;
	present = t->x.detail & 0xffff;
	if (refuse &&
	    IS_REFUSED(t, NVMEMI_REQUEST_NMD1, MI(CONFIG_SET, dword0, UINT16_MAX, .changes = true)))
		return;
	(void)SUCCEEDS(t, MI(CONFIG_SET, dword0, present, .changes = true));
}

static void set_same_unit(struct trial *t)
{
	set_unit(t, false);
}

static void set_huge_unit(struct trial *t)
{
	set_unit(t, true);
}

/* clang-format off */
const struct check configuration_checks[] = {
	{ "config.health-change", SHALL, "section 5.1.2", "Health Status Change can be read",
	  DRIVE | CONFIGURATION, .request = MI(CONFIG_GET, NVMEMI_CONFIG_HEALTH_CHANGE) },
	{ "config.identifier", SHALL, "Figure 64", "A reserved identifier is an invalid parameter",
	  CONFIGURATION, .request = MI(CONFIG_GET, RESERVED_ID), REFUSED_AT(NVMEMI_REQUEST_NMD0) },
	{ "config.frequency", SHALL, "Figure 66", "The SMBus frequency can be read, and is valid",
	  OUT_OF_BAND | SMBUS, get_frequency },
	{ "config.frequency-port", SHALL, "Figure 26", "The frequency of an absent port is refused",
	  OUT_OF_BAND | STRUCTURES, frequency_port },
	{ "config.unit", SHALL, "Figure 68", "The Transmission Unit can be read, and is in range",
	  OUT_OF_BAND | SMBUS | SMBUS_MCTP, get_unit },
	{ "config.unit-port", SHALL, "Figure 26", "The unit of an absent port is refused",
	  OUT_OF_BAND | STRUCTURES, unit_port },
	{ "config.set-identifier", SHALL, "Figure 64", "A reserved identifier cannot be set",
	  OUT_OF_BAND, .request = MI(CONFIG_SET, RESERVED_ID, .changes = true),
	  REFUSED_AT(NVMEMI_REQUEST_NMD0),
	  .risk = CHANGES, .effect = "sends a Configuration Set that should be refused" },
	{ "config.set-frequency", SHALL, "section 5.2.1", "The SMBus frequency can be set",
	  OUT_OF_BAND | SMBUS, set_same_frequency,
	  .risk = CHANGES, .effect = "sets the frequency to what it is" },
	{ "config.set-frequency-range", SHALL, "section 5.2.1", "A reserved frequency is refused",
	  OUT_OF_BAND | SMBUS, set_reserved_frequency,
	  .risk = CHANGES, .effect = "tries a wrong frequency, and restores the right one" },
	{ "config.set-unit", SHALL, "section 5.2.3", "The Transmission Unit can be set",
	  OUT_OF_BAND | SMBUS | SMBUS_MCTP, set_same_unit,
	  .risk = CHANGES, .effect = "sets the Transmission Unit to what it is" },
	{ "config.set-unit-range", SHALL, "section 5.2.3", "A unit that is too large is refused",
	  OUT_OF_BAND | SMBUS | SMBUS_MCTP, set_huge_unit,
	  .risk = CHANGES, .effect = "tries a wrong Transmission Unit, and restores the right one" },
	{},
};
/* clang-format on */
