// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <string.h>

#include "fault.h"
#include "settings.h"

/**
 * struct setting - a key
 * @name: the key
 * @offset: of its field in struct drive; inside the config if there is a @parse
 * @size: of that field
 * @show: prints the value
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

static void print_hex(FILE *out, const uint8_t *bytes, size_t len)
{
	while (len--)
		fprintf(out, "%02x", *bytes++);
}

static void show_number(const struct setting *s, const struct drive *drive, FILE *out)
{
	fprintf(out, "%ld", *(const long *)field(s, drive));
}

static bool set_number(const struct setting *s, struct drive_config *config, const char *text)
{
	return parse_number(s->name, text, s->min, s->max, config_field(s, config));
}

static void show_text(const struct setting *s, const struct drive *drive, FILE *out)
{
	const char *text = field(s, drive);

	/* Spaces too are escaped, so that "set" takes the value back. */
	for (size_t i = 0; i < text_len(text, s->size); i++) {
		uint8_t c = text[i];

		fprintf(out, c > ' ' && c <= '~' && c != '\\' ? "%c" : "\\x%02x", c);
	}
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

	config->vpd_written = strcmp(text, "default");
	if (!config->vpd_written)
		return true;

	memset(config->vpd, 0, s->size);
	if (!parse_hex(s->name, text, config->vpd, 1, s->size, &len))
		return false;
	config->vpd_size = MAX(len, VPD_MIN_SIZE);
	return true;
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

#define FIELD(member)		offsetof(struct drive, member), sizeof(((struct drive *)0)->member)
#define NUMBER(member)		FIELD(config.member), show_number, set_number
#define TEXT(member)		FIELD(config.member), show_text, set_text
#define READ_ONLY(member, show) FIELD(member), show, NULL

/* clang-format off */
static const struct setting settings[] = {
	{ "temperature", FIELD(config.temperature), show_temperature, set_temperature,
	  "degrees Celsius, none or failed", -273, 1000 },
	{ "used", NUMBER(used), "percentage of life used", 0, 255 },
	{ "spare", NUMBER(spare), "percentage of spare capacity left", 0, 100 },
	{ "warnings", NUMBER(warnings), "Critical Warning bits, as in the SMART log", 0, 255 },
	{ "functional", NUMBER(functional), "0 or 1", 0, 1 },
	{ "reset-required", NUMBER(reset_required), "0 or 1", 0, 1 },
	{ "health", FIELD(config.health), show_health, set_health,
	  "8 bytes in hexadecimal for the subsystem poll, or model" },
	{ "mi", NUMBER(mi), "0 or 1: OACS bit 6", 0, 1 },
	{ "serial", TEXT(serial), "up to 20 bytes; \\xNN is any byte" },
	{ "model", TEXT(model), "up to 40 bytes; \\xNN is any byte" },
	{ "mdts", FIELD(config.mdts), show_number, set_mdts,
	  "largest transfer in bytes, a power of two", 8192, 4 << 20 },
	{ "vpd", FIELD(config.vpd), show_vpd, set_vpd,
	  "up to 4096 bytes in hexadecimal, or default" },
	{ "vpd-cycles", NUMBER(vpd_cycles), "VPD Writes left", 0, INT_MAX },
	{ "latency", NUMBER(latency), "milliseconds added to each NVMe-MI command",
	  0, FAULT_MAX_MS },

	{ "nqn", READ_ONLY(nqn, show_string), "the subsystem's name" },
	{ "port", READ_ONLY(tcp_port, show_number), "the TCP port" },
	{ "status", READ_ONLY(composite_status[PATH_IN_BAND], show_flags),
	  "Composite Controller Status, in band" },
	{ "commands", READ_ONLY(commands, show_number), "NVMe-MI commands received" },
	{ "last-sqe", READ_ONLY(last_sqe, show_blob), "the last NVMe-MI Send or Receive" },
	{ "last-data", READ_ONLY(last_data, show_blob), "Request Data of the last NVMe-MI Send" },
	{ "hung", READ_ONLY(hung, show_hung), "commands that wait for release" },
	{ "connects", READ_ONLY(connects, show_number), "admin queues connected so far" },
	{ "resets", READ_ONLY(resets, show_number), "Reset commands carried out" },
	{ "shutdowns", READ_ONLY(shutdowns, show_number), "Shutdown commands carried out" },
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
	}
	for (unsigned int i = 0; valid && i < count; i++)
		drive_configure(&first[i], &configs[i]);
	free(configs);
	return valid;
}

bool settings_show(const struct drive *drive, const char *key, FILE *out)
{
	const struct setting *s = find(key, strlen(key));

	if (s)
		s->show(s, drive, out);
	return s;
}

void settings_help(FILE *out)
{
	for (const struct setting *s = settings; s < settings + ARRAY_SIZE(settings); s++)
		fprintf(out, "  %-16s%s%s\n", s->name, s->help, s->parse ? "" : " (read-only)");
}
