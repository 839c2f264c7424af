// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <err.h>
#include <fcntl.h>
#include <grp.h>
#include <pty.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/mman.h>
#include <sys/wait.h>

#include <json.h>

#include "sim.h"
#include "tool.h"

#define MAX_WORDS 400
#define NOBODY	  65534

static void split(char *line, char **words)
{
	char *end = line;
	int count = 0;

	while (*(line += strspn(line, " ")) && count < MAX_WORDS) {
		bool quoted = false;

		words[count++] = end;
		for (; *line && (quoted || *line != ' '); line++) {
			if (*line == '\'')
				quoted = !quoted;
			else
				*end++ = *line;
		}
		line += !!*line;
		*end++ = '\0';
	}
	words[count] = NULL;
}

/* Opened beforehand, as the user "nobody" may not reach the build directory. */
static int open_program(const char *program)
{
	const char *dir = getenv("PATH");
	char path[PATH_MAX];
	int fd = -1;

	while (dir && *dir && fd < 0) {
		int len = (int)strcspn(dir, ":");

		snprintf(path, sizeof(path), "%.*s/%s", len, dir, program);
		fd = open(path, O_RDONLY | O_CLOEXEC);
		dir += len + !!dir[len];
	}
	return fd;
}

bool tool_exists(const char *program)
{
	int fd = open_program(program);

	return fd >= 0 && !close(fd);
}

static void execute(const struct tool_setup *setup, char **words, const int fds[3])
{
	for (int i = 0; i < 3; i++)
		if (dup2(fds[i], i) < 0)
			_exit(126);

	if (setup->nobody) {
		int program = open_program(words[0]);

		if (setgroups(0, NULL) || setgid(NOBODY) || setuid(NOBODY))
			_exit(126);
		/* This fails for a script, which must then be where anybody can find it. */
		fexecve(program, words, environ);
	}
	execvp(words[0], words);
	perror(words[0]);
	_exit(127);
}

static char *collect(int fd, size_t *len)
{
	char *text = NULL, piece[4096];
	FILE *all = open_memstream(&text, len);
	ssize_t got;

	lseek(fd, 0, SEEK_SET);
	while ((got = read(fd, piece, sizeof(piece))) > 0)
		fwrite(piece, 1, got, all);
	fclose(all);
	close(fd);
	return text;
}

struct run tool_run_with(const struct tool_setup *setup, const char *fmt, ...)
{
	int fds[3], screen = -1, status;
	char *line, *words[MAX_WORDS + 1];
	struct run run = {};
	va_list args;
	size_t len;
	pid_t pid;

	va_start(args, fmt);
	if (vasprintf(&line, fmt, args) < 0)
		err(1, "vasprintf");
	va_end(args);
	split(line, words);
	if (!words[0])
		errx(1, "no program to run");

	fds[1] = setup->output ? open(setup->output, O_WRONLY | O_CLOEXEC) :
				 memfd_create("out", MFD_CLOEXEC);
	if (setup->typed) {
		if (openpty(&screen, &fds[0], NULL, NULL, NULL) ||
		    write(screen, setup->typed, strlen(setup->typed)) < 0)
			err(1, "terminal");
		fds[2] = fds[0];
	} else {
		fds[0] = open(setup->input ? setup->input : "/dev/null", O_RDONLY | O_CLOEXEC);
		fds[2] = memfd_create("err", MFD_CLOEXEC);
	}

	run.ms = sim_now_ms();
	pid = fork();
	if (!pid)
		execute(setup, words, fds);
	close(fds[0]);
	if (setup->typed)
		run.err = collect(screen, &len);
	if (pid < 0 || waitpid(pid, &status, 0) != pid)
		err(1, "%s", words[0]);
	run.ms = sim_now_ms() - run.ms;

	run.status = WIFEXITED(status) ? WEXITSTATUS(status) : -WTERMSIG(status);
	run.out = collect(fds[1], &run.out_len);
	if (!setup->typed)
		run.err = collect(fds[2], &len);
	free(line);
	return run;
}

static struct json_object *parse_with(int flags, const char *text, size_t len)
{
	struct json_tokener *tokener = json_tokener_new();
	struct json_object *parsed;

	json_tokener_set_flags(tokener, flags);
	parsed = json_tokener_parse_ex(tokener, text, (int)len + 1);
	json_tokener_free(tokener);
	return parsed;
}

/* In strict mode json-c 0.18 takes every byte above 7Fh for a control character. */
static bool has_strict_syntax(const struct run *run)
{
	char *ascii = calloc(1, run->out_len + 1);
	struct json_object *parsed;

	if (!ascii)
		err(1, "calloc");
	for (size_t i = 0; i < run->out_len; i++)
		ascii[i] = (char)(run->out[i] & 0x80 ? '?' : run->out[i]);
	parsed = parse_with(JSON_TOKENER_STRICT, ascii, run->out_len);
	free(ascii);
	return json_object_put(parsed);
}

/* The last output is kept parsed: a test looks at one many times. */
static struct json_object *parse(const struct run *run)
{
	static struct json_object *parsed;
	static const char *text;

	if (text == run->out)
		return parsed;
	text = run->out;
	parsed = NULL;
	if (has_strict_syntax(run))
		parsed = parse_with(JSON_TOKENER_VALIDATE_UTF8, run->out, run->out_len);
	return parsed;
}

const char *tool_json(const struct run *run, const char *fmt, ...)
{
	struct json_object *root = parse(run), *value;
	char pointer[256], *text;
	va_list args;

	va_start(args, fmt);
	vsnprintf(pointer, sizeof(pointer), fmt, args);
	va_end(args);

	if (!root)
		return "(not JSON)";
	if (json_pointer_get(root, pointer, &value))
		return "(absent)";
	if (json_object_is_type(value, json_type_string))
		return json_object_get_string(value);

	text = strdup(json_object_to_json_string_ext(value, JSON_C_TO_STRING_NOSLASHESCAPE));
	for (char *quote = text; quote && (quote = strchr(quote, '"'));)
		*quote = '\'';
	return text;
}

int tool_json_length(const struct run *run, const char *pointer)
{
	struct json_object *root = parse(run), *value;

	if (!root || json_pointer_get(root, pointer, &value) ||
	    !json_object_is_type(value, json_type_array))
		return -1;
	return (int)json_object_array_length(value);
}

const char *tool_file(const void *data, size_t len)
{
	int fd = memfd_create("file", 0);
	char *path;

	if (fd < 0 || write(fd, data, len) != (ssize_t)len ||
	    asprintf(&path, "/proc/self/fd/%d", fd) < 0)
		err(1, "temporary file");
	return path;
}

const char *tool_corpus(const char *name)
{
	const char *dir = getenv("NVMEMI_CORPUS");
	char *path;

	if (asprintf(&path, "%s/%s", dir ? dir : "../shared/corpus", name) < 0)
		err(1, "asprintf");
	if (!access(path, R_OK))
		return path;
	free(path);
	return NULL;
}
