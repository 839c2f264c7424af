// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <nvmemi/nvmemi.h>

#include "cli/base/alloc.h"
#include "cli/base/status.h"
#include "cli/base/text.h"
#include "cli/command/command.h"
#include "cli/command/context.h"
#include "cli/command/errors.h"
#include "cli/io/files.h"
#include "cli/output/print-json.h"
#include "cli/output/progress.h"
#include "cli/output/report.h"
#include "common/capture/entries.h"
#include "common/capture/read.h"
#include "commands.h"
#include "describe.h"

static bool is_to_device(const struct capture_entry *entry)
{
	return entry->kind == CAPTURE_SENT || entry->kind == CAPTURE_SUBMISSION ||
	       entry->kind == CAPTURE_I2C_WRITE;
}

static void print_data(const struct capture_entry *entry)
{
	AUTO_FREE char *dump = text_hexdump(entry->bytes, entry->len);

	for (char *rest = dump, *line; entry->len && (line = strsep(&rest, "\n"));)
		if (*line)
			printf("%18s%s\n", "", line);
}

static void print_entry(const struct cli *cli, const struct capture *capture,
			const struct capture_entry *entry, struct conversation *conversation)
{
	const char *raw_name = capture->devices[entry->device].name;
	AUTO_FREE char *name = text_sanitize(raw_name, strlen(raw_name));
	struct field *item = report_new();
	AUTO_FREE char *summary = NULL;

	report_number(item, "frame", NULL, entry->frame);
	report_number(item, "time_us", NULL, (int64_t)(entry->time_ns / 1000));
	report_string(item, "device", NULL, raw_name);
	report_string(item, "direction", NULL, is_to_device(entry) ? "to_device" : "from_device");
	summary = describe_entry(conversation, entry, item);

	if (cli->json) {
		report_string(item, "summary", NULL, summary);
		report_bool(item, "data_omitted", NULL, entry->zeroed || entry->missing);
		report_bytes(item, "bytes", NULL, entry->bytes, entry->len);
		print_json(item, true, stdout);
	} else {
		printf("%5u %11.6f %s %c %s\n", entry->frame,
		       (double)(int64_t)(entry->time_ns - capture->entries->time_ns) / 1e9, name,
		       is_to_device(entry) ? '>' : '<', summary);
		if (cli_flag(cli, "data"))
			print_data(entry);
	}
	report_free(item);
}

/* A capture may have a million entries, so they are printed one by one and not as one report. */
static void print_capture(const struct cli *cli, const struct capture *capture)
{
	AUTO_FREE struct conversation *conversations =
		must(calloc(capture->device_count + 1, sizeof(*conversations)));

	if (cli->json)
		printf("{\"version\":%u,\"anonymized\":%s,\"cut_short\":%s,\"ignored_packets\":%zu,\"messages\":[\n",
		       capture->version, capture->anonymized ? "true" : "false",
		       capture->cut_short ? "true" : "false", capture->ignored);
	for (size_t i = 0; i < capture->entry_count && !ferror(stdout); i++) {
		const struct capture_entry *entry = &capture->entries[i];

		if (cli->json && i)
			putchar(',');
		print_entry(cli, capture, entry, &conversations[entry->device]);
	}
	if (cli->json)
		puts("]}");
}

static int run(struct cli *cli)
{
	__attribute__((cleanup(capture_free))) struct capture capture = {};
	const char *name = cli_file_name(cli->args[0]);
	AUTO_FREE uint8_t *file = NULL;
	size_t len = 0;

	if (cli_read_file(cli, cli->args[0], NVMEMI_CAPTURE_LIMIT, &file, &len))
		return STATUS_USAGE;
	if (!capture_read(&capture, file, len))
		return cli_fail(cli, STATUS_USAGE, name, "%s", capture.error);
	if (!capture.entry_count && capture.ignored)
		return cli_fail(cli, STATUS_USAGE, name,
				"none of its %zu packets is from an MCTP link or from these tools",
				capture.ignored);

	progress_end();
	if (capture.cut_short)
		cli_warn(cli, name, "the file ends in the middle of a packet");
	if (capture.ignored)
		cli_warn(cli, name, "packets that are not shown, as they belong to no message: %zu",
			 capture.ignored);
	if (!capture.entry_count)
		cli_warn(cli, name, "the capture has no messages");
	print_capture(cli, &capture);
	cli->printed = true;
	return STATUS_DONE;
}

const struct command capture_show_command = {
	.name = "capture show",
	.arguments = "FILE",
	.summary = "Print a capture as a decoded conversation",
	.details =
		"FILE comes from --capture, or from tcpdump or Wireshark on an MCTP link. It may\n"
		"be pcapng or pcap, of at most 64 MiB; - is standard input. Each line has the\n"
		"number of the packet, the seconds since the first, the device, and > for a\n"
		"request or < for a response.\n",
	.examples = "health DEV --capture health.pcapng\n"
		    "capture show health.pcapng --data\n",
	.options =
		(const struct cli_option[]){
			{ "data", 0, NULL, "also print the bytes of each message" },
			{},
		},
	.min_args = 1,
	.max_args = 1,
	.run = run,
};
