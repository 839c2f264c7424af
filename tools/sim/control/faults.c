/* Sets of fault types, to say which faults take an option */
#include <limits.h>
#include <nvmemi/wire.h>
#include <stddef.h>
#include <string.h>

#include "sim/base/macros.h"
#include "sim/base/refusal.h"
#include "sim/base/text.h"
#include "sim/model/fault/fault.h"
#include "faults.h"

#define ANY_TYPE (~0U)
#define HOLDS	 (BIT(FAULT_DELAY) | BIT(FAULT_HANG))
#define PHASED	 (HOLDS | BIT(FAULT_FAIL) | BIT(FAULT_SHORT) | BIT(FAULT_NMRESP))
#define ON_THE_WIRE                                                                    \
	(BIT(FAULT_DROP_REQUEST) | BIT(FAULT_DROP_RESPONSE) | BIT(FAULT_DROP_PACKET) | \
	 BIT(FAULT_DAMAGE) | BIT(FAULT_STALL) | BIT(FAULT_WRONG_SLOT) | BIT(FAULT_WRONG_TYPE))

static const struct kind {
	const char *name;
	int phase; /* the default */
	bool phase_is_fixed;
} kinds[] = {
	[FAULT_FAIL] = { "fail", 2 },
	[FAULT_DELAY] = { "delay", 1 },
	[FAULT_HANG] = { "hang", 1 },
	[FAULT_SHORT] = { "short", 4, true },
	[FAULT_NMRESP] = { "nmresp", 5, true },
	[FAULT_DROP_REQUEST] = { "drop-request" },
	[FAULT_DROP_RESPONSE] = { "drop-response" },
	[FAULT_DROP_PACKET] = { "drop-packet" },
	[FAULT_DAMAGE] = { "damage" },
	[FAULT_STALL] = { "stall" },
	[FAULT_WRONG_SLOT] = { "wrong-slot" },
	[FAULT_WRONG_TYPE] = { "wrong-type" },
	[FAULT_FIRMWARE_FAIL] = { "firmware-fail" },
	[FAULT_RECONFIGURE] = { "reconfigure" },
	[FAULT_LOSE_INTERRUPT] = { "lose-interrupt", 5 },
	[FAULT_STRAY_WRITE] = { "stray-write", 5 },
	[FAULT_DROP_EVENT] = { "drop-event" },
	[FAULT_UNABORTABLE] = { "unabortable" },
};

#define OPTION(field) #field, offsetof(struct fault, field)

static const struct option {
	const char *name;
	size_t offset;
	long min, max;
	unsigned int types;
	bool required;
} options[] = {
	{ OPTION(phase), 1, 5, PHASED },
	{ OPTION(opcode), 0, 0xff, ANY_TYPE },
	{ OPTION(count), 0, INT_MAX, ANY_TYPE },
	{ OPTION(after), 0, INT_MAX,
	  BIT(FAULT_RECONFIGURE) | BIT(FAULT_DROP_REQUEST) | BIT(FAULT_DROP_RESPONSE) },
	{ OPTION(status), 1, 0x7fff, BIT(FAULT_FAIL) | BIT(FAULT_FIRMWARE_FAIL) },
	{ OPTION(byte), 0, 0xffff, BIT(FAULT_FAIL) },
	{ OPTION(bit), 0, 7, BIT(FAULT_FAIL) },
	{ OPTION(ms), 0, FAULT_MAX_MS, BIT(FAULT_DELAY), true },
	{ OPTION(length), 0, INT_MAX, BIT(FAULT_SHORT), true },
	{ OPTION(value), 0, 0xffffff, BIT(FAULT_NMRESP), true },
	{ "from-end", offsetof(struct fault, from_end), 1, UINT8_MAX, BIT(FAULT_DROP_PACKET) },
};

static long *field(struct fault *fault, const struct option *option)
{
	return (long *)((char *)fault + option->offset);
}

static bool parse_message_type(struct fault *fault, const char *text)
{
	static const char *const names[] = {
		[NVMEMI_MESSAGE_CONTROL] = "control",
		[NVMEMI_MESSAGE_MI] = "mi",
		[NVMEMI_MESSAGE_ADMIN] = "admin",
		[NVMEMI_MESSAGE_PCIE] = "pcie",
	};
	/* A Control Primitive occupies no slot, and its response has only one packet. */
	bool control = !(BIT(fault->type) & (HOLDS | BIT(FAULT_STALL) | BIT(FAULT_DROP_PACKET)));

	for (size_t i = control ? NVMEMI_MESSAGE_CONTROL : NVMEMI_MESSAGE_MI; i < ARRAY_SIZE(names);
	     i++) {
		if (names[i] && !strcmp(names[i], text)) {
			fault->message_type = i;
			return true;
		}
	}
	return refuse("type must be %smi, admin or pcie, not \"%.40s\"", control ? "control, " : "",
		      text);
}

static bool parse_option(struct fault *fault, const char *word)
{
	const char *type = value_of(word, "type");

	if (type && BIT(fault->type) & (HOLDS | ON_THE_WIRE | BIT(FAULT_FIRMWARE_FAIL)))
		return parse_message_type(fault, type);

	for (const struct option *o = options; o < options + ARRAY_SIZE(options); o++) {
		const char *value = value_of(word, o->name);

		if (value && o->types & BIT(fault->type))
			return parse_number(o->name, value, o->min, o->max, field(fault, o));
	}
	return refuse("\"%.40s\" is not an OPTION=VALUE of %s", word, kinds[fault->type].name);
}

static bool check_failure(struct fault *fault)
{
	if (fault->byte != FAULT_UNSET || fault->bit != FAULT_UNSET) {
		if (fault->status == FAULT_UNSET)
			fault->status = NVMEMI_SC_INVALID_PARAMETER;
		if (fault->phase == 1 || fault->status != NVMEMI_SC_INVALID_PARAMETER)
			return refuse("byte and bit go with MI status 4, in phases 2 to 5");
	}
	if ((fault->phase == 2 || fault->phase == 5) && fault->status > 0xff)
		return refuse("phase %ld fails with an MI status, which is at most 0xff",
			      fault->phase);

	if (fault->byte == FAULT_UNSET)
		fault->byte = NVMEMI_REQUEST_NMD0;
	if (fault->bit == FAULT_UNSET)
		fault->bit = 0;
	return true;
}

bool fault_parse(struct fault *fault, char **words)
{
	const struct option *const end = options + ARRAY_SIZE(options);
	const struct kind *kind = kinds;

	while (strcmp(kind->name, *words)) {
		if (++kind == kinds + ARRAY_SIZE(kinds))
			return refuse("unknown fault \"%.40s\"; see --help", *words);
	}

	*fault = (struct fault){ .type = kind - kinds };
	for (const struct option *o = options; o < end; o++)
		*field(fault, o) = FAULT_UNSET;
	fault->phase = kind->phase;
	fault->message_type = BIT(fault->type) & PHASED ? NVMEMI_MESSAGE_MI : FAULT_UNSET;
	if (fault->type == FAULT_DROP_EVENT)
		fault->message_type = NVMEMI_MESSAGE_EVENT;
	fault->count = 1;

	while (*++words) {
		if (!parse_option(fault, *words))
			return false;
	}
	for (const struct option *o = options; o < end; o++) {
		if (o->required && o->types & BIT(fault->type) && *field(fault, o) == FAULT_UNSET)
			return refuse("%s needs %s=", kind->name, o->name);
	}
	if (kind->phase_is_fixed && fault->phase != kind->phase)
		return refuse("%s happens only in phase %d", kind->name, kind->phase);
	return fault->type != FAULT_FAIL || check_failure(fault);
}
