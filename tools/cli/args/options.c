// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <getopt.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <nvmemi/nvmemi.h>

#include "cli/base/alloc.h"
#include "cli/base/status.h"
#include "cli/base/text.h"
#include "cli/command/command.h"
#include "cli/command/context.h"
#include "cli/command/errors.h"
#include "common/spelling.h"
#include "options.h"
#include "values.h"

#define MAX_OPTIONS 40

/* getopt_long() returns a short option's letter, or FIRST_LONG plus a long option's index. */
#define FIRST_LONG 256
#define ARGUMENT   1

const struct cli_option common_options[] = {
	{ "json", 0, NULL, "print the result as JSON" },
	{ "output-format", 'o', "FORMAT", "normal or json, as in nvme-cli" },
	{ "timeout", 't', "MS", "milliseconds to wait for each response (default: 5000)" },
	{ "route", 0, "ROUTE",
	  "node (the default, if the device has one), or direct to bypass it" },
	{ "capture", 0, "FILE", "record each request and response in this pcapng file" },
	{ "anonymize", 0, NULL, "replace serial numbers and other identifiers in that file" },
	{ "help", 'h', NULL, "show this help" },
	{},
};

struct parser {
	const struct cli_option *options[MAX_OPTIONS];
	struct option longs[MAX_OPTIONS + 1];
	char letters[MAX_OPTIONS * 2 + 3];
	int count;
};

static void add_options(struct parser *parser, const struct cli_option *option)
{
	for (; option && option->name && parser->count < MAX_OPTIONS; option++) {
		char *end = strchr(parser->letters, '\0');

		parser->longs[parser->count] = (struct option){
			.name = option->name,
			.has_arg = option->value ? required_argument : no_argument,
			.val = FIRST_LONG + parser->count,
		};
		parser->options[parser->count++] = option;
		if (option->letter)
			sprintf(end, "%c%s", option->letter, option->value ? ":" : "");
	}
}

static const struct cli_option *find_option(const struct parser *parser, int code)
{
	if (code >= FIRST_LONG)
		return parser->options[code - FIRST_LONG];
	for (int i = 0; i < parser->count; i++)
		if (code && parser->options[i]->letter == code)
			return parser->options[i];
	return NULL;
}

static char *reject_long_option(const struct parser *parser, const char *word)
{
	AUTO_FREE char *name = must(strndup(word + 2, strcspn(word + 2, "=")));
	struct spelling spelling = { name };

	for (int i = 0; i < parser->count; i++)
		spelling_consider(&spelling, parser->options[i]->name);
	if (!spelling.best[0])
		return text_format("unknown option --%s", name);
	return text_format("unknown option --%s (did you mean --%s?)", name, spelling.best);
}

/*
 * Records the option @word and returns NULL, or returns an error message. Abbreviations are
 * rejected, because a future option could make one ambiguous and so break a script.
 */
static char *take_option(struct cli *cli, const struct parser *parser, int code, const char *word)
{
	bool failed = code == '?' || code == ':';
	const struct cli_option *option = find_option(parser, failed ? optopt : code);
	int len = (int)strcspn(word, "=");

	if (!option && word[1] != '-')
		return text_format("unknown option -%c", optopt);
	if (!option)
		return reject_long_option(parser, word);
	if (word[1] == '-' && (size_t)len != strlen("--") + strlen(option->name))
		return text_format("unknown option %.*s: write --%s in full", len, word,
				   option->name);
	if (failed)
		return text_format("--%s %s value", option->name,
				   option->value ? "needs a" : "takes no");

	cli->given[cli->given_count++] = (struct given_option){ option,
								option->value ? optarg : "" };
	return NULL;
}

static int apply_common_options(struct cli *cli)
{
	const char *format = cli_value(cli, "output-format");
	const char *route = cli_value(cli, "route");
	int status;

	if (format && strcmp(format, "json") != 0 && strcmp(format, "normal") != 0)
		return cli_fail_usage(cli, "the output format must be normal or json, not \"%s\"",
				      format);

	if (route && !strcmp(route, "node"))
		cli->route = NVMEMI_OPEN_NODE;
	else if (route && !strcmp(route, "direct"))
		cli->route = NVMEMI_OPEN_DIRECT;
	else if (route)
		return cli_fail_usage(cli, "--route must be node or direct, not \"%s\"", route);

	if (cli_flag(cli, "anonymize") && !cli_flag(cli, "capture"))
		return cli_fail_usage(cli, "--anonymize needs --capture");

	status = cli_number(cli, "timeout", UINT32_MAX, &cli->timeout_ms);
	if (!status && cli_flag(cli, "timeout") && !cli->timeout_ms)
		return cli_fail_usage(cli, "--timeout must be at least 1 ms");
	return status;
}

/* Parsing continues after a mistake, so that a later --json or --help still takes effect. */
int cli_parse_options(struct cli *cli, int argc, char **argv)
{
	struct parser parser = { .letters = "-:" };
	AUTO_FREE char *mistake = NULL;
	size_t max_given = 1;
	const char *format;

	add_options(&parser, common_options);
	add_options(&parser, cli->command ? cli->command->options : NULL);
	for (int i = 0; i < argc; i++)
		max_given += strlen(argv[i]);
	cli->args = must(calloc(argc + 1, sizeof(*cli->args)));
	cli->given = must(calloc(max_given, sizeof(*cli->given)));

	for (optind = 0;;) {
		const char *word = argv[optind ? optind : 1];
		int code = getopt_long(argc, argv, parser.letters, parser.longs, NULL);
		char *wrong = NULL;

		if (code == -1)
			break;
		if (code == ARGUMENT)
			cli->args[cli->arg_count++] = optarg;
		else
			wrong = take_option(cli, &parser, code, word);

		if (mistake)
			free(wrong);
		else
			mistake = wrong;
	}
	while (optind < argc)
		cli->args[cli->arg_count++] = argv[optind++];

	format = cli_value(cli, "output-format");
	cli->json = cli_flag(cli, "json") || (format && !strcmp(format, "json"));
	if (cli_flag(cli, "help") || !cli->command)
		return STATUS_DONE;
	return mistake ? cli_fail_usage(cli, "%s", mistake) : apply_common_options(cli);
}
