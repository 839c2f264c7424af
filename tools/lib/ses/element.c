// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Status elements and control elements. Of their four bytes, the first is in bits 31:24.
 */
#include <errno.h>
#include <stdint.h>
#include <string.h>

#include <nvmemi/names.h>

#include "lib/base/array.h"
#include "lib/base/error.h"
#include "proto/ses/control.h"
#include "element.h"

#define IDENT 0x00800000
#define FAIL  0x00400000

#define SLOT_SWITCHES SES_SLOT_LOCATE, SES_SLOT_FAULT, SES_SLOT_DO_NOT_REMOVE, SES_SLOT_OFF

/* Of a fan or a power supply */
#define REQUESTED_ON 0x00000020
#define IS_OFF	     0x00000010

#define FASTEST 7

/**
 * struct kind - a type of element
 * @names: the names of its flags
 * @alarms: the flags that mean trouble
 * @kept: the status bits that a control element must repeat to keep their requests. Those of
 *	a slot are in proto/ses/control.c.
 * @switches: the control and status bit of each &enum nvmemi_ses_switch, lowest first, or zero
 */
struct kind {
	enum nvmemi_name_set names;
	__u32 alarms;
	__u32 kept;
	__u32 switches[5];
};

static const struct kind kinds[] = {
	[NVMEMI_SES_DEVICE_SLOT] = { NVMEMI_NAMES_SES_SLOT, 0x60, 0, { SLOT_SWITCHES } },
	[NVMEMI_SES_ARRAY_SLOT] = { NVMEMI_NAMES_SES_SLOT, 0x0d0060, 0, { SLOT_SWITCHES } },
	[NVMEMI_SES_POWER_SUPPLY] = { NVMEMI_NAMES_SES_POWER_SUPPLY,
				      0x0e4f,
				      0xc00060,
				      { IDENT, 0x40, 0x400000 } },
	[NVMEMI_SES_COOLING] = { NVMEMI_NAMES_SES_COOLING,
				 0x40,
				 0xc00060,
				 { IDENT, 0x40, 0x400000 } },
	[NVMEMI_SES_TEMPERATURE] = { NVMEMI_NAMES_SES_TEMPERATURE,
				     FAIL | 0x0f,
				     0xc00000,
				     { IDENT, FAIL } },
	[NVMEMI_SES_DOOR] = { NVMEMI_NAMES_SES_DOOR, FAIL, 0xc00001, { IDENT, FAIL } },
	[NVMEMI_SES_ALARM] = { NVMEMI_NAMES_SES_ALARM,
			       FAIL | 0x07,
			       0xc0005f,
			       { IDENT, FAIL, 0, 0, 0x40 } },
	[NVMEMI_SES_CONTROLLER] = { NVMEMI_NAMES_SES_CONTROLLER,
				    FAIL,
				    0xf00100,
				    { IDENT, FAIL, 0x200000 } },
	[NVMEMI_SES_DISPLAY] = { NVMEMI_NAMES_SES_DISPLAY, FAIL, 0xc00000, { IDENT, FAIL } },
	[NVMEMI_SES_ENCLOSURE] = { NVMEMI_NAMES_SES_ENCLOSURE, 0x0300, 0x800003, { IDENT, 0x02 } },
	[NVMEMI_SES_VOLTAGE] = { NVMEMI_NAMES_SES_VOLTAGE,
				 FAIL | 0x0f0000,
				 0xc00000,
				 { IDENT, FAIL } },
	[NVMEMI_SES_CURRENT] = { NVMEMI_NAMES_SES_CURRENT,
				 FAIL | 0x0a0000,
				 0xc00000,
				 { IDENT, FAIL } },
};

/* Types that are not decoded, but have the usual bit for a failure */
static const __u8 plain_fail_types[] = { 0x08, 0x09, 0x0d, 0x0f, 0x11, 0x14, 0x15, 0x16, 0x18 };

static const struct kind *kind_of(__u8 type)
{
	static const struct kind other = { NVMEMI_NAMES_SES_COMMON };

	return type < ARRAY_SIZE(kinds) && kinds[type].alarms ? &kinds[type] : &other;
}

enum nvmemi_name_set nvmemi_ses_flag_names(__u8 type)
{
	return kind_of(type)->names;
}

static bool decode_reading(__u8 type, __u32 status, int *reading)
{
	switch (type) {
	case NVMEMI_SES_COOLING:
		*reading = (int)(status >> 8 & 0x7ff) * 10;
		return true;
	case NVMEMI_SES_TEMPERATURE:
		*reading = (int)(status >> 8 & 0xff) - NVMEMI_SES_CELSIUS_OFFSET;
		return *reading != -NVMEMI_SES_CELSIUS_OFFSET;
	case NVMEMI_SES_VOLTAGE:
	case NVMEMI_SES_CURRENT:
		*reading = (int16_t)status * 10;
		return true;
	default:
		return false;
	}
}

/* Returns the bits that mean trouble in the element's present condition. */
static __u32 alarm_bits(const struct nvmemi_ses_element *element)
{
	__u32 faults = kind_of(element->type)->alarms;

	if (memchr(plain_fail_types, element->type, sizeof(plain_fail_types)))
		faults |= FAIL;

	/* A slot's indicators are set by a host, and stay when the drive is off or gone. */
	if (nvmemi_ses_is_slot(element))
		return faults | SES_PREDICTED_FAILURE;

	/* An empty bay of a power supply reports that it has no power. */
	if (element->condition == NVMEMI_SES_NOT_INSTALLED)
		return 0;

	/*
	 * SES defines "not available" as not in operation and without known errors. Some
	 * enclosures report it, with a predicted failure, for parts that they cannot monitor.
	 */
	if (element->condition == NVMEMI_SES_NOT_AVAILABLE)
		return faults;
	return faults | SES_PREDICTED_FAILURE;
}

void mi_ses_decode_status(struct nvmemi_ses_element *element, __u32 status)
{
	const struct kind *kind = kind_of(element->type);
	__u8 condition = SES_CONDITION(status);
	int reading = 0;

	element->has_status = true;
	element->status = status;
	element->condition = condition;
	for (const struct nvmemi_name *name = nvmemi_names(kind->names); name->key; name++)
		element->flags |= status & name->value;

	/* Only an array's slot has flags in its second byte. */
	if (element->type == NVMEMI_SES_DEVICE_SLOT)
		element->flags &= ~0x00ff0000;

	element->alarms = status & alarm_bits(element);

	/* An enclosure that reports no status for a sensor may still report its reading. */
	element->has_reading = decode_reading(element->type, status, &reading) &&
			       (condition == NVMEMI_SES_UNSUPPORTED ?
					status & 0xffff :
					condition <= NVMEMI_SES_UNRECOVERABLE);
	element->reading = element->has_reading ? reading : 0;
}

unsigned int nvmemi_ses_trouble(const struct nvmemi_ses_element *element)
{
	if (element->condition == NVMEMI_SES_UNRECOVERABLE)
		return NVMEMI_SES_SUMMARY_UNRECOVERABLE;
	if (element->condition == NVMEMI_SES_CRITICAL)
		return NVMEMI_SES_SUMMARY_CRITICAL;
	if (element->condition == NVMEMI_SES_NONCRITICAL ||
	    element->condition > NVMEMI_SES_NO_ACCESS || element->alarms ||
	    (element->condition == NVMEMI_SES_UNKNOWN && element->index >= 0))
		return NVMEMI_SES_SUMMARY_NONCRITICAL;
	return 0;
}

unsigned int nvmemi_ses_switches(const struct nvmemi_ses_element *element)
{
	const struct kind *kind = kind_of(element->type);
	unsigned int on = 0;

	for (size_t i = 0; i < ARRAY_SIZE(kind->switches) && element->has_status; i++) {
		/* The bit for power is set when it is off. */
		__u32 status = 1U << i == NVMEMI_SES_POWER ? ~element->status : element->status;

		if (status & kind->switches[i])
			on |= 1U << i;
	}
	return on;
}

int nvmemi_ses_request_check(const struct nvmemi_ses_element *element,
			     const struct nvmemi_ses_request *request)
{
	static const char *const names[] = { "locate light", "fault light", "do-not-remove light",
					     "power switch", "mute switch" };
	const struct kind *kind = kind_of(element->type);
	unsigned int asked = request->on | request->off;

	if (request->on & request->off || asked >> ARRAY_SIZE(names))
		return mi_fail(-EINVAL, "a switch is unknown, or is requested both on and off");
	if (element->index < 0)
		return mi_fail(
			-EINVAL,
			"that is an overall element, which represents all elements of its type; choose one of them");
	for (size_t i = 0; i < ARRAY_SIZE(names); i++)
		if (asked >> i & 1 && !kind->switches[i])
			return mi_fail(-EINVAL, "that element has no %s that can be set", names[i]);
	if (request->fan_speed > FASTEST ||
	    (request->fan_speed && element->type != NVMEMI_SES_COOLING))
		return mi_fail(-EINVAL, "only a fan has a speed, which is from 1 to %d", FASTEST);
	return 0;
}

__u32 mi_ses_control(__u8 type, __u32 status, const struct nvmemi_ses_request *request)
{
	const struct kind *kind = kind_of(type);
	__u32 control = SES_SELECT | (status & (kind->kept | SES_PREDICTED_FAILURE | SES_DISABLED));

	if (kind->names == NVMEMI_NAMES_SES_SLOT)
		control = nvme_mi_ses_slot_control(type, status);

	/* A fan or power supply that runs without a request must not stop when a light is set. */
	if ((type == NVMEMI_SES_COOLING || type == NVMEMI_SES_POWER_SUPPLY) &&
	    (!(status & IS_OFF) || request->fan_speed))
		control |= REQUESTED_ON;

	for (size_t i = 0; i < ARRAY_SIZE(kind->switches); i++) {
		unsigned int which = 1U << i;

		/* The bit for power is set to turn it off. */
		if ((which == NVMEMI_SES_POWER ? request->off : request->on) & which)
			control |= kind->switches[i];
		else if ((request->on | request->off) & which)
			control &= ~kind->switches[i];
	}
	return control | request->fan_speed;
}
