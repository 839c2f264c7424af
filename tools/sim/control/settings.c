// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <limits.h>
#include <stddef.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/base/refusal.h"
#include "sim/base/text.h"
#include "sim/bus/i2c/i2c.h"
#include "sim/bus/tcp/tcp.h"
#include "sim/endpoint/endpoint.h"
#include "sim/endpoint/slot.h"
#include "sim/model/config.h"
#include "sim/model/drive.h"
#include "sim/model/enclosure.h"
#include "sim/model/fault/breach.h"
#include "sim/model/fault/fault.h"
#include "sim/model/fault/hold.h"
#include "sim/model/hardware.h"
#include "sim/model/setup/configure.h"
#include "vm/i2c/abi.h"
#include "digest.h"
#include "events.h"
#include "ses-settings.h"
#include "settings.h"

/**
 * struct setting - a key
 * @name: the key
 * @offset: of its field in struct drive; inside the config if there is a @parse
 * @size: of that field
 * @show: prints the value; NULL if the key is write-only
 * @parse: changes a copy of the config; NULL if the key is read-only
 * @help: for --help
 * @min: of a number
 * @max: of a number
 */
struct setting {
	const char *name;
	size_t offset;
	size_t size;
	void (*show)(const struct setting *s, const struct drive *drive, FILE *out);
	bool (*parse)(const struct setting *s, struct drive_config *config, const char *text);
	const char *help;
	long min, max;
};

static const void *field(const struct setting *s, const struct drive *drive)
{
	return (const char *)drive + s->offset;
}

static void *config_field(const struct setting *s, struct drive_config *config)
{
	return (char *)config + s->offset - offsetof(struct drive, config);
}

static void show_number(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "%ld", *(const long *)field(s, drive));
}

static bool set_number(const struct setting *s, struct drive_config *config, const char *text)
{
	return parse_number(s->name, text, s->min, s->max, config_field(s, config));
}

/* Spaces and commas too are escaped, so that "set" takes the value back. */
static void print_text(FILE *out, const char *text, size_t len)
{
	for (size_t i = 0; i < len; i++) {
		uint8_t c = text[i];

		fprintf(out, c > ' ' && c <= '~' && c != '\\' && c != ',' ? "%c" : "\\x%02x", c);
	}
}

static void show_text(const struct setting *s, const struct drive *drive, FILE *out)
{
	print_text(out, field(s, drive), text_len(field(s, drive), s->size));
}

static bool set_text(const struct setting *s, struct drive_config *config, const char *text)
{
	return parse_text(s->name, text, config_field(s, config), s->size);
}

static void show_temperature(const struct setting *s, const struct drive *drive, FILE *out)
{
	if (drive->config.temperature == TEMPERATURE_NONE)
		fputs("none", out);
	else if (drive->config.temperature == TEMPERATURE_FAILED)
		fputs("failed", out);
	else
		show_number(s, drive, out);
}

static bool set_temperature(const struct setting *s, struct drive_config *config, const char *text)
{
	if (!strcmp(text, "none"))
		config->temperature = TEMPERATURE_NONE;
	else if (!strcmp(text, "failed"))
		config->temperature = TEMPERATURE_FAILED;
	else
		return parse_number("temperature, unless none or failed,", text, s->min, s->max,
				    &config->temperature);
	return true;
}

static void show_health(const struct setting *s, const struct drive *drive, FILE *out)
{
	if (drive->config.health_fixed)
		print_hex(out, drive->config.health, s->size);
	else
		fputs("model", out);
}

static bool set_health(const struct setting *s, struct drive_config *config, const char *text)
{
	size_t len;

	config->health_fixed = strcmp(text, "model");
	return !config->health_fixed ||
	       parse_hex(s->name, text, config->health, s->size, s->size, &len);
}

static bool set_mdts(const struct setting *s, struct drive_config *config, const char *text)
{
	if (!set_number(s, config, text))
		return false;
	return powerof2(config->mdts) || refuse("mdts must be a power of two, not %s", text);
}

static void show_vpd(const struct setting *s, const struct drive *drive, FILE *out)
{
	print_hex(out, drive->config.vpd, drive->config.vpd_size);
}

static bool set_vpd(const struct setting *s, struct drive_config *config, const char *text)
{
	size_t len;

	config->vpd_carrier = !strcmp(text, "carrier");
	config->vpd_written = strcmp(text, "default") && !config->vpd_carrier;
	if (!config->vpd_written)
		return true;

	memset(config->vpd, 0, s->size);
	if (!parse_hex(s->name, text, config->vpd, 1, s->size, &len))
		return false;
	config->vpd_size = MAX(len, VPD_MIN_SIZE);
	return true;
}

static const char *const profiles[] = { "plain", "dual-port", "minimal", "enclosure",
					"large-enclosure" };

static void show_profile(const struct setting *s, const struct drive *drive, FILE *out)
{
	fputs(profiles[drive->config.profile], out);
}

static bool set_profile(const struct setting *s, struct drive_config *config, const char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(profiles); i++) {
		if (strcmp(text, profiles[i]))
			continue;
		config->profile = i;
		config->controllers = i == PROFILE_DUAL_PORT ? 1000 : 1;
		config->first_controller = i != PROFILE_DUAL_PORT;
		return true;
	}
	return refuse("profile must be %s, not \"%.40s\"", s->help, text);
}

static const char *const primitives[] = { "answer", "refuse", "ignore" };

static void show_primitives(const struct setting *s, const struct drive *drive, FILE *out)
{
	fputs(primitives[drive->config.primitives], out);
}

static bool set_primitives(const struct setting *s, struct drive_config *config, const char *text)
{
	for (size_t i = 0; i < ARRAY_SIZE(primitives); i++) {
		if (!strcmp(text, primitives[i])) {
			config->primitives = i;
			return true;
		}
	}
	return refuse("primitives must be answer, refuse or ignore, not \"%.40s\"", text);
}

static void show_revision(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "%ld.%ld", drive->config.revision >> 8, drive->config.revision & 0xff);
}

static bool set_revision(const struct setting *s, struct drive_config *config, const char *text)
{
	if (strlen(text) != 3 || !strchr("12", text[0]) || text[1] != '.' ||
	    !strchr("012", text[2]))
		return refuse("revision must be 1.0 to 1.2 or 2.0 to 2.2, not \"%.40s\"", text);
	config->revision = REVISION(text[0] - '0', text[2] - '0');
	return true;
}

static void show_addresses(const struct setting *s, const struct drive *drive, FILE *out)
{
	for (int i = 0; i < MAX_ADDRESSES && drive->config.addresses[i][0] != 0xff; i++) {
		const char *uri = (const char *)drive->config.addresses[i] + 4;

		fprintf(out, "%s%u:", i ? "," : "", drive->config.addresses[i][0]);
		print_text(out, uri, strnlen(uri, ADDRESS_SIZE - 4));
	}
}

static bool set_address(uint8_t *descriptor, char *text)
{
	char *type_text = strsep(&text, ":"), uri[ADDRESS_SIZE - 4];
	long type;

	if (!parse_number("the TYPE of TYPE:URI", type_text, 0, UINT8_MAX, &type) ||
	    !parse_text("a URI", text ?: "", uri, sizeof(uri)))
		return false;
	descriptor[0] = type;
	memcpy(descriptor + 4, uri, text_len(uri, sizeof(uri)));
	return true;
}

static bool set_addresses(const struct setting *s, struct drive_config *config, const char *text)
{
	char *copy = check_alloc(strdup(text)), *rest = *text ? copy : NULL;
	bool valid = true;
	int count = 0;

	memset(config->addresses, 0, s->size);
	while (valid && rest && count < MAX_ADDRESSES)
		valid = set_address(config->addresses[count++], strsep(&rest, ","));
	if (count < MAX_ADDRESSES)
		config->addresses[count][0] = 0xff;
	free(copy);
	return valid && (!rest || refuse("there can be at most %d addresses", MAX_ADDRESSES));
}

static void show_string(const struct setting *s, const struct drive *drive, FILE *out)
{
	fputs(field(s, drive), out);
}

static void show_flags(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "0x%04x", *(const uint16_t *)field(s, drive));
}

static void show_blob(const struct setting *s, const struct drive *drive, FILE *out)
{
	const struct blob *blob = field(s, drive);

	print_hex(out, blob->data, blob->len);
}

static void show_hung(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "%ld", hold_count_hung(drive));
}

static bool set_seed(const struct setting *s, struct drive_config *config, const char *text)
{
	if (!set_number(s, config, text))
		return false;
	/* As srand48() does */
	config->random[0] = 0x330e;
	config->random[1] = config->seed;
	config->random[2] = config->seed >> 16;
	return true;
}

static void show_breach(const struct setting *s, const struct drive *drive, FILE *out)
{
	fputs(drive->config.breach ? drive->config.breach->id : "none", out);
}

static bool set_breach(const struct setting *s, struct drive_config *config, const char *text)
{
	config->breach = NULL;
	for (const struct breach *breach = breaches; breach->id; breach++)
		if (!strcmp(breach->id, text))
			config->breach = breach;
	return config->breach || !strcmp(text, "none") ||
	       refuse("break takes none or a name from \"nvmemi-oob conformance --list\", not \"%.40s\"",
		      text);
}

static void show_vendor(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "0x%04lx", drive->config.vendor);
}

static void show_crc(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "%u", drive->firmware_crc);
}

static void show_digest(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "0x%07x", drive_digest(drive) >> 4);
}

static void show_port(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "%u", tcp_port());
}

static void show_bus(const struct setting *s, const struct drive *drive, FILE *out)
{
	fputs(drive->on_pcie ? "pcie" : "tcp", out);
}

static void show_mctp(const struct setting *s, const struct drive *drive, FILE *out)
{
	if (drive->endpoint)
		fprintf(out, "mctp:%ld,%u", drive->endpoint->port.link->network,
			drive->endpoint->port.eid);
}

static void show_unit(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "%u", drive->transmission_unit[PORT_SMBUS]);
}

static void show_i2c_bus(const struct setting *s, const struct drive *drive, FILE *out)
{
	struct bench_info info;

	if (i2c_get_info(&info))
		fprintf(out, "%u", info.buses[drive->index]);
}

static void show_bus_bytes(const struct setting *s, const struct drive *drive, FILE *out)
{
	struct bench_info info;

	if (i2c_get_info(&info))
		fprintf(out, "%llu", (unsigned long long)info.bytes);
}

static void show_bus_transfers(const struct setting *s, const struct drive *drive, FILE *out)
{
	struct bench_info info;

	if (i2c_get_info(&info))
		fprintf(out, "%llu", (unsigned long long)info.transfers);
}

static void show_slots(const struct setting *s, const struct drive *drive, FILE *out)
{
	static const char *const names[] = { "idle", "receive", "process", "transmit" };

	for (int i = 0; drive->endpoint && i < NR_SLOTS; i++)
		fprintf(out, "%s%s", i ? " " : "", names[slot_state(&drive->endpoint->slots[i])]);
}

#define FIELD(member)		offsetof(struct drive, member), sizeof(((struct drive *)0)->member)
#define NUMBER(member)		FIELD(config.member), show_number, set_number
#define TEXT(member)		FIELD(config.member), show_text, set_text
#define READ_ONLY(member, show) FIELD(member), show, NULL

/* clang-format off */
static const struct setting settings[] = {
	{ "profile", FIELD(config.profile), show_profile, set_profile,
	  "plain, dual-port, minimal, enclosure or large-enclosure" },
	{ "revision", FIELD(config.revision), show_revision, set_revision, "the NVMe-MI revision, such as 1.2" },
	{ "controllers", NUMBER(controllers), "the number of controllers", 1, MAX_CONTROLLERS },
	{ "first-controller", NUMBER(first_controller), "the lowest controller ID", 0, 0xffef },
	{ "namespace", NUMBER(namespace_mib), "its size in MiB, or 0 for none", 0, 1024 },
	{ "max-namespaces", NUMBER(max_namespaces), "how many namespaces there can be", 1, MAX_NAMESPACES },
	{ "telemetry-kib", NUMBER(telemetry_kib), "the size of log pages 07h and 08h, or 0 for none", 0, 32768 },
	{ "recapture", NUMBER(recapture), "replaces the telemetry after this many reads; 0 is off", 0, INT_MAX },
	{ "no-lpo", NUMBER(no_lpo), "1: the Log Page Offset is ignored, and LPA bit 2 clear", 0, 1 },
	{ "vague-errors", NUMBER(vague_errors), "1: a wrong page, namespace or controller is Invalid Field", 0, 1 },
	{ "strict-poll", NUMBER(strict_poll), "1: refuses a poll that starts after the last controller", 0, 1 },
	{ "link-speed", NUMBER(link_speed), "1 for 2.5 GT/s to 6 for 64 GT/s; 0 is down", 0, 7 },
	{ "link-width", NUMBER(link_width), "lanes; 0 is down", 0, 32 },
	{ "present", NUMBER(present), "0: the drive is pulled, and answers on no bus", 0, 1 },
	{ "msix", NUMBER(msix), "0: the PCIe function has only MSI", 0, 1 },
	{ "link-down-ms", NUMBER(link_down_ms), "how long a Reset takes the PCIe link down", 0, FAULT_MAX_MS },
	{ "activation-ms", NUMBER(activation_ms), "how long new firmware pauses a PCIe controller",
	  0, FAULT_MAX_MS },
	{ "stay-disabled", NUMBER(stay_disabled), "1: a PCIe controller does not become ready", 0, 1 },
	{ "shutdown-stops", NUMBER(shutdown_stops), "1: a controller that is shut down takes no commands", 0, 1 },
	{ "prp-by-response", NUMBER(prp_by_response), "1: the response's size decides if PRP2 is a list", 0, 1 },
	{ "blank-ports", NUMBER(blank_ports), "1: PCIe ports report nothing but zeros", 0, 1 },
	{ "addresses", FIELD(config.addresses), show_addresses, set_addresses,
	  "log page 18h, as TYPE:URI,TYPE:URI" },
	{ "temperature", FIELD(config.temperature), show_temperature, set_temperature,
	  "degrees Celsius, none or failed", -273, 1000 },
	{ "used", NUMBER(used), "percentage of life used", 0, 255 },
	{ "spare", NUMBER(spare), "percentage of spare capacity left", 0, 100 },
	{ "warnings", NUMBER(warnings), "Critical Warning bits, as in the SMART log", 0, 255 },
	{ "reserved-zero", NUMBER(reserved_zero), "1: reserved warnings are zero in the subsystem poll", 0, 1 },
	{ "sanitize-failed", NUMBER(sanitize_failed), "from revision 2.0, 1: the subsystem; 2: a namespace", 0, 2 },
	{ "functional", NUMBER(functional), "0 or 1", 0, 1 },
	{ "reset-required", NUMBER(reset_required), "0 or 1", 0, 1 },
	{ "health", FIELD(config.health), show_health, set_health,
	  "8 bytes in hexadecimal for the subsystem poll, or model" },
	{ "mi", NUMBER(mi), "0 or 1: OACS bit 6", 0, 1 },
	{ "exclusive", NUMBER(exclusive), "in log page 05h, 1: NVMe-MI must run alone; 2: relaxed; 3: only Send",
	  0, EXCLUSIVE_SEND },
	{ "serial", TEXT(serial), "up to 20 bytes; \\xNN is any byte" },
	{ "model", TEXT(model), "up to 40 bytes; \\xNN is any byte" },
	{ "mdts", FIELD(config.mdts), show_number, set_mdts,
	  "largest transfer in bytes, a power of two", 8192, DRIVE_MAX_MDTS },
	{ "vpd", FIELD(config.vpd), show_vpd, set_vpd,
	  "up to 4096 bytes in hexadecimal, default or carrier" },
	{ "vpd-cycles", NUMBER(vpd_cycles), "VPD Writes left", 0, INT_MAX },
	{ "vpd-keeps", NUMBER(vpd_keeps), "how many bytes of each VPD Write are stored", 0, VPD_MAX_SIZE },
	{ "latency", NUMBER(latency), "milliseconds added to each NVMe-MI command",
	  0, FAULT_MAX_MS },
	{ "vendor", FIELD(config.vendor), show_vendor, set_number, "the PCI vendor ID", 0, 0xffff },
	{ "buffer", NUMBER(buffer), "bytes of Management Endpoint Buffer", 0, BUFFER_MAX_SIZE },
	{ "format-ms", NUMBER(format_ms), "how long Format NVM takes out of band",
	  0, FAULT_MAX_MS },
	{ "sanitize-ms", NUMBER(sanitize_ms), "how long a sanitize operation runs",
	  0, FAULT_MAX_MS },
	{ "sanitize", NUMBER(sanitize), "1 starts a sanitize operation, and 0 ends it", 0, 1 },
	{ "self-test-ms", NUMBER(self_test_ms), "how long a device self-test runs", 0, FAULT_MAX_MS },
	{ "errors", NUMBER(errors), "how many errors log page 01h has recorded", 0, INT_MAX },
	{ "mctp-mi", NUMBER(mctp_mi), "0: an MCTP endpoint without NVMe-MI", 0, 1 },
	{ "slots", NUMBER(slots), "1: Command Slot 1 is ignored", 1, NR_SLOTS },
	{ "unpadded", NUMBER(unpadded), "1: Response Data is not padded to a dword", 0, 1 },
	{ "short-errors", NUMBER(short_errors), "1: Admin errors are the generic response",
	  0, 1 },
	{ "padded-mpr", NUMBER(padded_mpr), "1: More Processing Required is Admin-sized", 0, 1 },
	{ "mpr-time", NUMBER(mpr_time), "the time in More Processing Required; -1 is off", -1, UINT16_MAX },
	{ "repeat-mpr", NUMBER(repeat_mpr), "1: More Processing Required is sent again and again", 0, 1 },
	{ "primitives", FIELD(config.primitives), show_primitives, set_primitives,
	  "answer, refuse or ignore Control Primitives" },
	{ "max-unit", NUMBER(max_unit), "the SMBus port's largest Transmission Unit",
	  MIN_TRANSMISSION_UNIT, SMBUS_MAX_TRANSMISSION_UNIT },
	{ "basic", NUMBER(basic), "0: no Basic Management Command on I2C", 0, 1 },
	{ "basic-ready", NUMBER(basic_ready), "0: that command says not ready, and returns junk", 0, 1 },
	{ "basic-pec", NUMBER(basic_pec), "0: that command has no Packet Error Code", 0, 1 },
	{ "udid", NUMBER(udid), "ARP on I2C, 1: with fixed addresses; 2: with dynamic ones", 0, UDID_DYNAMIC },
	{ "channel", NUMBER(channel), "the drive whose I2C channel it shares; -1 is its own", -1, MAX_DRIVES },
	{ "vpd-writable", NUMBER(vpd_writable), "1: the VPD accepts I2C writes", 0, 1 },
	{ "vpd-wide", NUMBER(vpd_wide), "1: even 256 bytes of VPD take two-byte offsets on I2C", 0, 1 },
	{ "boot-failure", NUMBER(boot_failure), "the Boot Failure Code in the VPD", 0, UINT8_MAX },
	{ "pda-order", NUMBER(pda_order), "from revision 2.2, the PDA has 2^N bytes; 0 is none", 0, 24 },
	{ "pda-units", NUMBER(pda_units), "the sum of 1 for bytes, 2 for 512 and 4 for 4096", 1, 7 },
	{ "events", NUMBER(events), "from revision 2.0, 0: no event messages; 2: only two events", 0, EVENTS_FEW },
	{ "event-delay", NUMBER(event_delay), "the least AEM Delay that is accepted, in seconds", 0, UINT8_MAX },
	{ "plain-warnings", NUMBER(plain_warnings), "1: event 09h does not invert the warnings", 0, 1 },
	{ "lose-events", NUMBER(lose_events), "percentage of event messages, Acks and their responses lost", 0, 100 },
	{ "gap-us", NUMBER(gap_us), "drops requests this soon after a response", 0, INT_MAX },
	{ "extra-data", NUMBER(extra_data), "bytes added to each Success Response out of band", 0, NVMEMI_MAX_DATA },
	{ "no-dofst", NUMBER(no_dofst), "1: Get Log Page refuses a Data Offset", 0, 1 },
	{ "no-admin", NUMBER(no_admin), "1: refuses every Admin command", 0, 1 },
	{ "byte-us", NUMBER(byte_us), "delay for each byte of an Admin response", 0, 1000000 },
	{ "lose-requests", NUMBER(lose_requests), "percentage of requests that are lost", 0, 100 },
	{ "lose-responses", NUMBER(lose_responses), "percentage of responses that are lost", 0, 100 },
	{ "damage-responses", NUMBER(damage_responses), "percentage of responses with a flipped bit",
	  0, 100 },
	{ "nonsense", NUMBER(nonsense), "percentage of answers scrambled, on both paths", 0, 100 },
	{ "seed", FIELD(config.seed), show_number, set_seed, "the random seed of those percentages",
	  0, INT_MAX },
	{ "break", offsetof(struct drive, config.breach), 0, show_breach, set_breach,
	  "the conformance check whose rule is broken, or none" },
	{ "ses-file", FIELD(config.ses), ses_show_file, ses_set_file,
	  "a hexadecimal dump from sg_ses, whose pages are served" },
	{ "ses-pages", FIELD(config.ses), NULL, ses_set_pages,
	  "the same, as one run of hexadecimal digits (write-only)" },
	{ "ses-short", NUMBER(ses.short_status), "the Short Enclosure Status; -1 is off",
	  -1, UINT8_MAX },
	{ "ses-shift", NUMBER(ses.shift), "empty slots before slot 0", 0, SES_MAX_SHIFT },
	{ "ses-unchecked", NUMBER(ses.unchecked), "1: any generation code is accepted", 0, 1 },
	{ "ses-substitute", NUMBER(ses.substitute), "1: page 00h is returned for a missing page", 0, 1 },
	{ "ses-delay", NUMBER(ses.delay_ms), "milliseconds until a control page takes effect",
	  0, INT_MAX },
	{ "ses-ignore", FIELD(config.ses.ignore), ses_show_ignore, ses_set_ignore,
	  "requests that have no effect: none, lights or all" },
	{ "ses-microcode-ms", NUMBER(ses.microcode_ms), "how long storing microcode takes", 0, FAULT_MAX_MS },
	{ "ses-microcode-end", NUMBER(ses.microcode_fail), "the status that ends a download; 0 is success", 0, UINT8_MAX },
	{ "ses-addresses", FIELD(config.ses), ses_show_addresses, ses_set_addresses,
	  "the PCI addresses of the first slots' drives, as 03:00.0,04:00.0" },
	{ "ses-element", FIELD(config.ses), NULL, ses_set_element,
	  "an element's status, as Fan_1:02000040 (write-only)" },

	{ "nqn", READ_ONLY(nqn, show_string), "the subsystem's name" },
	{ "port", READ_ONLY(index, show_port), "the TCP port" },
	{ "bus", READ_ONLY(index, show_bus), "pcie or tcp, for the first controller" },
	{ "status", READ_ONLY(composite_status[PATH_IN_BAND], show_flags),
	  "Composite Controller Status, in band" },
	{ "state", READ_ONLY(index, show_digest), "a digest of all that a command can change" },
	{ "commands", READ_ONLY(commands, show_number), "NVMe-MI commands received" },
	{ "last-sqe", READ_ONLY(last_sqe, show_blob), "the last NVMe-MI Send or Receive" },
	{ "last-data", READ_ONLY(last_data, show_blob), "Request Data of the last NVMe-MI Send" },
	{ "hung", READ_ONLY(hung, show_hung), "commands that wait for release" },
	{ "connects", READ_ONLY(connects, show_number), "admin queues connected so far" },
	{ "resets", READ_ONLY(resets, show_number), "Reset commands carried out" },
	{ "function-resets", READ_ONLY(function_resets, show_number), "Function Level Resets carried out" },
	{ "dma-errors", READ_ONLY(dma_errors, show_number), "transfers to or from an invalid address" },
	{ "shutdowns", READ_ONLY(shutdowns, show_number), "Shutdown commands carried out" },
	{ "captures", READ_ONLY(captures, show_number), "telemetry captures made" },
	{ "self-tests", READ_ONLY(self_tests, show_number), "device self-tests started" },
	{ "security-sends", READ_ONLY(security_sends, show_number), "Security Send commands accepted" },
	{ "counted", READ_ONLY(counted, show_number), "C2h commands carried out" },
	{ "repeats", READ_ONLY(repeats, show_number), "C2h commands whose number had run before" },
	{ "firmware-size", READ_ONLY(firmware_size, show_number),
	  "the size of the last committed image" },
	{ "firmware-crc", READ_ONLY(firmware_crc, show_crc), "its CRC-32C" },
	{ "unrecorded", READ_ONLY(unrecorded, show_number), "in a replay, requests that the capture lacks" },
	{ "last-unrecorded", READ_ONLY(last_unrecorded, show_blob), "the last of those" },
	{ "mctp", READ_ONLY(index, show_mctp), "the address out of band" },
	{ "oob-status", READ_ONLY(composite_status[PATH_OUT_OF_BAND], show_flags),
	  "Composite Controller Status, out of band" },
	{ "unit", READ_ONLY(index, show_unit), "the SMBus port's Transmission Unit" },
	{ "slot-states", READ_ONLY(index, show_slots), "the states of the two Command Slots" },
	{ "messages", READ_ONLY(oob.messages, show_number), "Command Messages received" },
	{ "slot-1-messages", READ_ONLY(oob.slot_1_messages, show_number),
	  "those for Command Slot 1" },
	{ "identifies", READ_ONLY(oob.identifies, show_number), "those that were Identify" },
	{ "replays", READ_ONLY(oob.replays, show_number), "Replay primitives served" },
	{ "aborts", READ_ONLY(oob.aborts, show_number), "Abort primitives served" },
	{ "get-states", READ_ONLY(oob.get_states, show_number), "Get State primitives served" },
	{ "pauses", READ_ONLY(oob.pauses, show_number), "Pause primitives served" },
	{ "resumes", READ_ONLY(oob.resumes, show_number), "Resume primitives served" },
	{ "implicit-pauses", READ_ONLY(oob.implicit_pauses, show_number), "packets that the host did not acknowledge" },
	{ "gap-drops", READ_ONLY(oob.gap_drops, show_number), "requests that gap-us dropped" },
	{ "response-bytes", READ_ONLY(oob.response_bytes, show_number), "bytes sent out of band" },
	{ "last-request", READ_ONLY(oob.last_request, show_blob), "the last message received" },
	{ "last-response", READ_ONLY(oob.last_response, show_blob), "the last message sent" },
	{ "last-command", READ_ONLY(oob.last_command, show_blob), "the last Command Message" },
	{ "last-answer", READ_ONLY(oob.last_answer, show_blob), "its final response" },
	{ "last-mi-command", READ_ONLY(oob.last_mi_command, show_blob), "the last that was an NVMe-MI command" },
	{ "event-state", READ_ONLY(index, events_show_state), "disarmed, armed, sending or failed" },
	{ "events-enabled", READ_ONLY(index, events_show_enabled), "how many events are enabled" },
	{ "events-pending", READ_ONLY(index, events_show_pending), "occurrences not yet reported" },
	{ "event-messages", READ_ONLY(oob.event_messages, show_number), "event messages sent, with repeats" },
	{ "event-syncs", READ_ONLY(oob.event_syncs, show_number), "Syncs carried out" },
	{ "event-acks", READ_ONLY(oob.event_acks, show_number), "Acks carried out" },
	{ "i2c-bus", READ_ONLY(index, show_i2c_bus), "the I2C bus number of the drive's channel" },
	{ "bus-bytes", READ_ONLY(index, show_bus_bytes), "bytes on the whole I2C bus so far" },
	{ "bus-transfers", READ_ONLY(index, show_bus_transfers), "transfers on the whole I2C bus so far" },
	{ "ses-generation", READ_ONLY(index, ses_show_generation), "the generation code" },
	{ "ses-lit", READ_ONLY(index, ses_show_lit), "slots whose ident bit is set, or none" },
	{ "ses-sends", READ_ONLY(ses_sends, show_number), "control pages applied" },
	{ "ses-last-control", READ_ONLY(ses_last_control, show_blob), "the last page sent" },
	{ "ses-control-sum", READ_ONLY(ses_control_sum, show_number), "a checksum of all pages applied" },
	{ "microcode-size", READ_ONLY(microcode_size, show_number), "the size of the last whole image" },
	{ "microcode-sum", READ_ONLY(microcode_sum, show_number), "its checksum" },
	{ "microcode-starts", READ_ONLY(microcode_activations, show_number), "images activated" },
	{ SES_PAGE_KEY "XX", READ_ONLY(index, NULL), "status page XX, in hexadecimal" },
};
/* clang-format on */

static const struct setting *find(const char *key, size_t len)
{
	for (const struct setting *s = settings; s < settings + ARRAY_SIZE(settings); s++) {
		if (strlen(s->name) == len && !strncmp(s->name, key, len))
			return s;
	}
	refuse("unknown key \"%.*s\"; see --help", (int)MIN(len, 40), key);
	return NULL;
}

static bool parse_word(struct drive_config *config, const char *word)
{
	const char *equals = strchr(word, '=');
	const struct setting *s;

	if (!equals)
		return refuse("\"%.40s\" is not KEY=VALUE", word);
	s = find(word, equals - word);
	if (!s)
		return false;
	if (!s->parse)
		return refuse("%s is read-only", s->name);
	return s->parse(s, config, equals + 1);
}

bool settings_apply(struct drive *first, unsigned int count, char **words)
{
	struct drive_config *configs = zalloc(count * sizeof(*configs));
	bool valid = true;

	for (unsigned int i = 0; valid && i < count; i++) {
		configs[i] = first[i].config;
		for (char **word = words; valid && *word; word++)
			valid = parse_word(&configs[i], *word);
		valid = valid && drive_accepts(&first[i], &configs[i]);
	}
	for (unsigned int i = 0; valid && i < count; i++)
		drive_configure(&first[i], &configs[i]);
	free(configs);
	return valid;
}

bool settings_show(const struct drive *drive, const char *key, FILE *out)
{
	const struct setting *s;

	if (!strncmp(key, SES_PAGE_KEY, strlen(SES_PAGE_KEY)))
		return ses_show_page(drive, key + strlen(SES_PAGE_KEY), out);
	s = find(key, strlen(key));
	if (!s)
		return false;
	if (!s->show)
		return refuse("%s is write-only", s->name);
	s->show(s, drive, out);
	return true;
}

void settings_help(FILE *out)
{
	for (const struct setting *s = settings; s < settings + ARRAY_SIZE(settings); s++)
		fprintf(out, "  %-18s%s%s\n", s->name, s->help, s->parse ? "" : " (read-only)");
}
