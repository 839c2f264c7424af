// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <string.h>
#include <sys/stat.h>

#include <nvmemi/nvmemi.h>

#include "cli/base/status.h"
#include "cli/command/context.h"
#include "cli/command/errors.h"
#include "recording.h"

static bool is_same_file(const char *path, const char *other)
{
	struct stat a, b;

	if (!strcmp(path, other))
		return true;
	return !stat(path, &a) && !stat(other, &b) && a.st_dev == b.st_dev && a.st_ino == b.st_ino;
}

/* The command would read a file that has just been emptied, or write over the capture. */
static bool is_also_used(const struct cli *cli, const char *path)
{
	for (int i = 0; i < cli->arg_count; i++)
		if (is_same_file(path, cli->args[i]))
			return true;
	for (int i = 0; i < cli->given_count; i++)
		if (strcmp(cli->given[i].option->name, "capture") != 0 &&
		    is_same_file(path, cli->given[i].value))
			return true;
	return false;
}

int recording_start(struct cli *cli)
{
	const char *path = cli_value(cli, "capture");

	if (!path)
		return STATUS_DONE;
	if (!*path || *path == '-')
		return cli_fail_usage(cli, "--capture needs the name of a file, not \"%s\"", path);
	if (is_also_used(cli, path))
		return cli_fail_usage(cli, "--capture needs a file of its own, not \"%s\"", path);
	if (nvmemi_capture_start(path, cli_flag(cli, "anonymize") ? NVMEMI_CAPTURE_ANONYMIZE : 0))
		return cli_fail(cli, STATUS_USAGE, path, "%s", nvmemi_error_message());
	return STATUS_DONE;
}

/* The command has had its effects, so its own result and status stand. */
void recording_stop(struct cli *cli)
{
	if (cli_flag(cli, "capture") && nvmemi_capture_stop())
		cli_warn(cli, cli_value(cli, "capture"), "%s", nvmemi_error_message());
}
