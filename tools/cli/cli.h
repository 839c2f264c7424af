/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a command is, and what it runs with. */
#ifndef CLI_CLI_H
#define CLI_CLI_H

#include <nvmemi/nvmemi.h>

#include "report.h"
#include "status.h"

struct cli;

/**
 * struct cli_option - an option; a table of them ends with a NULL name
 * @name: its long name
 * @letter: its short name, or 0
 * @value: what its value is called, or NULL if it takes none
 * @help: one line
 */
struct cli_option {
	const char *name;
	char letter;
	const char *value;
	const char *help;
};

#define OPTION_FORCE                                 \
	{                                            \
		"force", 0, NULL, "do not ask first" \
	}

#define ANY_NUMBER (-1)

/**
 * struct command - one command of a tool
 * @name: one word, or a group and a word, as "config get"
 * @arguments: for its usage line
 * @summary: one line
 * @details: paragraphs for its help, or NULL
 * @examples: lines, each of what follows the program's name
 * @options: its own, or NULL
 * @min_args: the fewest arguments that it takes
 * @max_args: the most, or ANY_NUMBER
 * @run: adds its result to the report, and returns an &enum status
 */
struct command {
	const char *name;
	const char *arguments;
	const char *summary;
	const char *details;
	const char *examples;
	const struct cli_option *options;
	int min_args;
	int max_args;
	int (*run)(struct cli *cli);
};

/**
 * struct program - a tool
 * @name: what it is installed as
 * @summary: one line
 * @devices: what DEV may be
 * @example_device: what stands for DEV in examples
 * @transport: its &enum nvme_mi_transport_type
 * @commands: ends with NULL
 */
struct program {
	const char *name;
	const char *summary;
	const char *devices;
	const char *example_device;
	unsigned int transport;
	const struct command *const *commands;
};

struct given_option {
	const struct cli_option *option;
	const char *value;
};

/**
 * struct cli - one run of a command
 * @program: the tool
 * @command: the command, or NULL until it is known
 * @args: its arguments
 * @arg_count: how many
 * @given: its options, in the order that they came in
 * @given_count: how many
 * @json: print JSON
 * @timeout_ms: the deadline of each device command; zero for the default
 * @route: the &enum nvmemi_open_flag that picks a route, or zero
 * @report: printed when the command returns, whatever its status
 * @printed: the command has written its result itself, so @report is not printed
 */
struct cli {
	const struct program *program;
	const struct command *command;
	char **args;
	int arg_count;
	struct given_option *given;
	int given_count;
	bool json;
	unsigned int timeout_ms;
	unsigned int route;
	struct field *report;
	bool printed;
};

/* Functions that return int give an &enum status, and have reported any failure. */

/* main.c */
int cli_main(const struct program *program, int argc, char **argv);

/* Prints the text of the report so far, before a question or a long wait. */
void cli_flush(struct cli *cli);

/* options.c */
extern const struct cli_option common_options[];
int cli_parse_options(struct cli *cli, int argc, char **argv);
bool cli_flag(const struct cli *cli, const char *name);

/* The last value of an option, or NULL. */
const char *cli_value(const struct cli *cli, const char *name);

/* values.c */

/* Leaves *@number alone if the option is absent. */
int cli_number(struct cli *cli, const char *name, uint32_t max, uint32_t *number);

int cli_wide_number(struct cli *cli, const char *name, uint64_t *number);

/* Fails if the option is absent. */
int cli_require(struct cli *cli, const char *name);

/* Decimal, 0x1e or 1Eh. @what names it in a message. */
int cli_parse_number(struct cli *cli, const char *what, const char *text, uint32_t max,
		     uint32_t *number);

/* A key of @set, or a number. */
int cli_parse_name(struct cli *cli, const char *what, const char *text, enum nvmemi_name_set set,
		   uint32_t max, uint32_t *value);

/* Keys of @set with commas, or "all", out of the bits in @allowed. */
int cli_parse_flags(struct cli *cli, const char *what, const char *text, enum nvmemi_name_set set,
		    uint32_t allowed, uint32_t *mask);

/* help.c; @group is the first word of some commands, or NULL for all. */
void print_program_help(const struct program *program, const char *group, FILE *out);
void print_command_help(const struct program *program, const struct command *command, FILE *out);

/* errors.c; @subject is a device or a file, or NULL. */
PRINTF(4, 5)
int cli_fail(struct cli *cli, enum status status, const char *subject, const char *fmt, ...);
PRINTF(2, 3) int cli_fail_usage(struct cli *cli, const char *fmt, ...);

/* The status for a negative errno of the library. */
enum status cli_status_of(int error);

/* For the library's last failure, which was @error. */
int cli_fail_library(struct cli *cli, const char *subject, int error);

/* The same for a failure that was kept from another thread, in @parent. @result may be NULL. */
int cli_fail_as(struct cli *cli, struct field *parent, const char *subject, int error,
		const char *message, const struct nvme_mi_result *result);

/* One line on standard error, and an entry in the report's "warnings". */
PRINTF(3, 4) void cli_warn(struct cli *cli, const char *subject, const char *fmt, ...);

/* files.c */

/* Reads all of a file, or of standard input for "-". The caller frees *@data. */
int cli_read_file(struct cli *cli, const char *path, size_t limit, uint8_t **data, size_t *len);

/* The bytes that a binary file or a hex dump stands for. */
int cli_read_dump(struct cli *cli, const char *path, uint8_t **data, size_t *len);

/* What a message calls the file @path. */
const char *cli_file_name(const char *path);

/* Writes all of a file to disk, or leaves it as it was. Only with @replace may it exist. */
int cli_write_file(struct cli *cli, const char *path, const void *data, size_t len, bool replace);

/* Writes binary to --output-file, or for --raw-binary to standard output, or else prints a dump. */
int cli_put_bytes(struct cli *cli, const uint8_t *data, size_t len);

#define OPTION_OUTPUT_FILE                                                 \
	{                                                                  \
		"output-file", 'O', "FILE", "write the bytes to this file" \
	}
#define OPTION_RAW_BINARY                                                     \
	{                                                                     \
		"raw-binary", 'b', NULL, "write the bytes alone, as they are" \
	}
#define OPTION_FILE                                                                      \
	{                                                                                \
		"file", 'f', "FILE",                                                     \
			"read a binary file or a hex dump instead; - for standard input" \
	}

/*
 * A command's data, up to @limit bytes: from --input-file if it is to @send, and otherwise room.
 * --data-len replaces *@len, which for room holds the default. The caller frees *@data.
 */
int cli_transfer_data(struct cli *cli, bool send, uint32_t limit, uint8_t **data, uint32_t *len);

#define OPTION_OFFSET                                        \
	{                                                    \
		"offset", 0, "BYTES", "start from this byte" \
	}
#define OPTION_DATA_LEN                                                               \
	{                                                                             \
		"data-len", 'l', "BYTES", "how much data to send or to make room for" \
	}
#define OPTION_INPUT_FILE                                                           \
	{                                                                           \
		"input-file", 'i', "FILE", "the data to send; - for standard input" \
	}

/* Fails if --raw-binary would go to a terminal, or is given with --json. */
int cli_check_binary_output(struct cli *cli);

/* Fails unless there is either the argument that @what names, or --file. */
int cli_check_source(struct cli *cli, const char *what);

/* confirm.c: gets consent to what @fmt describes, by --force or else by asking on a terminal. */
PRINTF(3, 4) int cli_confirm(struct cli *cli, const char *subject, const char *fmt, ...);

/* device.c */

static inline void close_device(struct nvmemi_device **device)
{
	nvmemi_device_close(*device);
}

/* For a device that is closed when it goes out of scope. */
#define AUTO_CLOSE __attribute__((cleanup(close_device)))

/* Opens @name by the route and with the deadline of the options. Returns a negative errno. */
int cli_try_open(const struct cli *cli, const char *name, unsigned int flags,
		 struct nvmemi_device **device);

/* Opens the first argument, and starts the report with the device's name and route. */
int cli_open(struct cli *cli, unsigned int flags, struct nvmemi_device **device);

/* The same, for writing if the user may: which commands need that is the driver's to say. */
int cli_open_for_any(struct cli *cli, struct nvmemi_device **device);

/* The &enum nvme_mi_cmd_flag of these two options. */
uint32_t cli_message_flags(const struct cli *cli);

#define OPTION_VIA_BUFFER                                                             \
	{                                                                             \
		"via-buffer", 0, NULL,                                                \
			"out of band: use the endpoint's buffer even for little data" \
	}
#define OPTION_AUTO_PAUSE                                                                       \
	{                                                                                       \
		"auto-pause", 0, NULL, "out of band: have the endpoint pause until it is asked" \
	}

/* "device" and "route". Text shows the route only when it is the direct one. */
void report_device(struct field *parent, const struct nvmemi_device *device);

/* Turns what a library call on @device returned into a status. */
int cli_check(struct cli *cli, const struct nvmemi_device *device, int ret);

#endif /* CLI_CLI_H */
