// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/queue.h>

#include "cli/args/help.h"
#include "cli/args/options.h"
#include "cli/base/alloc.h"
#include "cli/base/status.h"
#include "cli/base/text.h"
#include "cli/capture/recording.h"
#include "cli/command/command.h"
#include "cli/command/context.h"
#include "cli/command/errors.h"
#include "cli/output/print-json.h"
#include "cli/output/print-text.h"
#include "cli/output/progress.h"
#include "cli/output/report.h"
#include "common/spelling.h"
#include "main.h"

/* What follows @word in a command's name, or NULL if the name does not start with it. */
static const char *after_word(const char *name, const char *word)
{
	size_t len = strlen(word);

	if (!len || strchr(word, ' ') || strncmp(name, word, len) != 0)
		return NULL;
	if (name[len] == ' ')
		return name + len + 1;
	return name[len] ? NULL : "";
}

/* Sets the command if @argv starts with one, and returns how many words were recognized. */
static int find_command(struct cli *cli, char **argv)
{
	int known = 0;

	for (const struct command *const *command = cli->program->commands; *command; command++) {
		const char *rest = argv[0] ? after_word((*command)->name, argv[0]) : NULL;

		if (!rest)
			continue;
		known = 1;
		if (!*rest || (argv[1] && !strcmp(rest, argv[1]))) {
			cli->command = *command;
			return *rest ? 2 : 1;
		}
	}
	return known;
}

static int reject_command(struct cli *cli, const char *group, const char *word)
{
	struct spelling spelling = { word ? word : "" };
	AUTO_FREE char *choices = NULL;

	if (!group && !word) {
		print_program_help(cli->program, NULL, stderr);
		return STATUS_USAGE;
	}
	if (!group && word[0] == '-')
		return cli_fail_usage(cli, "the command comes first, and then options such as %s",
				      word);

	for (const struct command *const *command = cli->program->commands; *command; command++) {
		const char *choice = group ? after_word((*command)->name, group) : (*command)->name;

		if (choice) {
			text_append(&choices, ", ", "%s", choice);
			spelling_consider(&spelling, choice);
		}
	}
	if (spelling.best[0])
		return cli_fail_usage(cli, "unknown command \"%s\" (did you mean \"%s\"?)", word,
				      spelling.best);
	if (!group)
		return cli_fail_usage(cli, "unknown command \"%s\"", word);
	return cli_fail_usage(cli, "\"%s\" must be followed by one of: %s", group, choices);
}

static int run_command(struct cli *cli)
{
	const struct command *command = cli->command;
	AUTO_FREE char *what = NULL;
	int status;

	if (cli->arg_count < command->min_args)
		return cli_fail_usage(cli, "%s takes %s", command->name, command->arguments);
	if (command->max_args != ANY_NUMBER && cli->arg_count > command->max_args)
		return cli_fail_usage(cli, "unexpected argument \"%s\"",
				      cli->args[command->max_args]);

	status = recording_start(cli);
	if (status)
		return status;

	what = text_format("%s%s%s", command->name, cli->arg_count ? " " : "",
			   cli->arg_count ? cli->args[0] : "");
	if (cli->arg_count > 1 && command->max_args == ANY_NUMBER)
		text_append(&what, " ", "...");
	progress_begin(what);
	status = command->run(cli);
	progress_end();
	recording_stop(cli);
	return status;
}

static int dispatch(struct cli *cli, int argc, char **argv)
{
	bool help = argc > 1 && !strcmp(argv[1], "help");
	const char *group;
	int words, status;

	if (argc > 1 && (!strcmp(argv[1], "--version") || !strcmp(argv[1], "version"))) {
		printf("%s %s\n", cli->program->name, NVMEMI_VERSION);
		return STATUS_DONE;
	}

	argc -= help;
	argv += help;
	words = find_command(cli, argv + 1);
	group = words ? argv[1] : NULL;
	status = cli_parse_options(cli, argc - words, argv + words);

	if ((help || cli_flag(cli, "help")) && (cli->command || !cli->arg_count)) {
		if (cli->command)
			print_command_help(cli->program, cli->command, stdout);
		else
			print_program_help(cli->program, group, stdout);
		cli->printed = true;
		return STATUS_DONE;
	}
	if (!cli->command)
		return reject_command(cli, group, argv[1 + words]);
	return status ? status : run_command(cli);
}

/* If a command failed before it had any result, its text output does not show the route. */
static void hide_lone_route(struct field *report)
{
	struct field *route = report_find(report, "route");

	if (route && TAILQ_NEXT(route, siblings) == report_find(report, "error") &&
	    report_find(report, "error"))
		report_hide(route);
}

int cli_main(const struct program *program, int argc, char **argv)
{
	struct cli cli = { .program = program, .report = report_new() };
	int status = dispatch(&cli, argc, argv);

	hide_lone_route(cli.report);
	if (!cli.printed && cli.json)
		print_json(cli.report, false, stdout);
	else if (!cli.printed)
		print_text(cli.report, stdout);
	if (fflush(stdout) || ferror(stdout))
		status = cli_fail(&cli, STATUS_USAGE, "standard output", "cannot write to it: %s",
				  strerror(errno));

	report_free(cli.report);
	free(cli.args);
	free(cli.given);
	return status;
}
