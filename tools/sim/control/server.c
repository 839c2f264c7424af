// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "sim/base/listener.h"
#include "sim/base/loop.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/base/refusal.h"
#include "sim/base/text.h"
#include "sim/bus/i2c/i2c.h"
#include "sim/bus/serial/serial.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/fault/fault.h"
#include "sim/model/fault/hold.h"
#include "sim/model/setup/configure.h"
#include "sim/replay/recording.h"
#include "events.h"
#include "faults.h"
#include "server.h"
#include "settings.h"

#define MAX_WORDS 64

struct line {
	/* The drives that it names */
	struct drive *first;
	unsigned int count;
	/* The words after those, up to a NULL */
	char **args;
	FILE *value;
};

static struct bufferevent *quitter;
static bool quit_asked;
static FILE *upstream;

static bool do_set(const struct line *line)
{
	return settings_apply(line->first, line->count, line->args);
}

static bool do_get(const struct line *line)
{
	return settings_show(line->first, line->args[0], line->value);
}

static void fail_controllers(struct drive *drive)
{
	drive_for_each_controller(drive, ctrl) {
		if (ctrl->host)
			controller_fail(ctrl);
	}
}

static void pull(struct drive *drive)
{
	settings_apply(drive, 1, (char *[]){ "present=0", NULL });
}

/* These act at once, where the other faults wait for a command. */
static const struct action {
	const char *name;
	void (*run)(struct drive *drive);
} actions[] = {
	{ "clear", fault_clear },
	{ "fatal", fail_controllers },
	{ "remove", pull },
	{},
};

static bool do_fault(const struct line *line)
{
	const struct action *action = actions;
	struct fault fault;

	while (action->name && strcmp(action->name, line->args[0]))
		action++;
	if (action->run && line->args[1])
		return refuse("%s takes no options", action->name);
	if (!action->run && !fault_parse(&fault, line->args))
		return false;

	for (unsigned int i = 0; i < line->count; i++) {
		if (action->run)
			action->run(&line->first[i]);
		else
			fault_add(&line->first[i], &fault);
	}
	return true;
}

static bool do_event(const struct line *line)
{
	return event_raise(line->first, line->args);
}

static bool do_release(const struct line *line)
{
	for (unsigned int i = 0; i < line->count; i++)
		hold_release_all(&line->first[i]);
	return true;
}

static bool do_renew(const struct line *line)
{
	for (unsigned int i = 0; i < line->count; i++) {
		fault_clear(&line->first[i]);
		drive_renew(&line->first[i]);
		if (line->first[i].replay)
			recording_rewind(&line->first[i]);
	}
	return true;
}

static bool do_drives(const struct line *line)
{
	fprintf(line->value, "%u", nr_drives);
	return true;
}

static bool do_quit(const struct line *line)
{
	/* Before the answer, so that the client may start another simulator at once. */
	serial_close();
	i2c_close();
	listeners_unlink();
	quit_asked = true;
	return true;
}

static const struct verb {
	const char *name;
	const char *usage;
	bool (*run)(const struct line *line);
	enum {
		NO_DRIVE,
		ONE_DRIVE,
		ONE_OR_ALL
	} target;
	int min_args, max_args;
} verbs[] = {
	{ "set", " DRIVE KEY=VALUE...", do_set, ONE_OR_ALL, 1, MAX_WORDS },
	{ "get", " DRIVE KEY", do_get, ONE_DRIVE, 1, 1 },
	{ "fault", " DRIVE FAULT [OPTION=VALUE...]", do_fault, ONE_OR_ALL, 1, MAX_WORDS },
	{ "event", " DRIVE ID [OPTION=VALUE...]", do_event, ONE_DRIVE, 1, MAX_WORDS },
	{ "release", " DRIVE", do_release, ONE_OR_ALL },
	{ "renew", " DRIVE", do_renew, ONE_OR_ALL },
	{ "drives", "", do_drives },
	{ "quit", "", do_quit },
};

static const struct verb *find_verb(const char *name)
{
	for (size_t i = 0; i < ARRAY_SIZE(verbs); i++) {
		if (!strcmp(verbs[i].name, name))
			return &verbs[i];
	}
	return NULL;
}

const char *control_verb(size_t index)
{
	return index < ARRAY_SIZE(verbs) ? verbs[index].name : NULL;
}

static bool select_drives(struct line *line, const struct verb *verb, const char *word)
{
	bool all = verb->target == ONE_OR_ALL && word && !strcmp(word, "all");
	long index = 0;

	if (!all && !parse_number("DRIVE", word, 0, nr_drives - 1, &index))
		return false;
	line->first = &drives[index];
	line->count = all ? nr_drives : 1;
	return true;
}

/* The other simulator answers at once, so waiting for it keeps the clients in order. */
static bool forward_line(const char *text, FILE *value)
{
	static char *answer;
	static size_t size;

	if (!strncmp(text + strspn(text, " \t"), "quit", strlen("quit")))
		return refuse(
			"the simulator runs outside this machine, and cannot be stopped from here");
	if (dprintf(fileno(upstream), "%s\n", text) < 0 || getline(&answer, &size, upstream) < 0)
		return refuse("the simulator outside this machine does not answer");
	answer[strcspn(answer, "\n")] = '\0';
	if (strncmp(answer, "ok", 2))
		return refuse("%s", answer + strcspn(answer, " ") + !!strchr(answer, ' '));
	fputs(answer + 2 + (answer[2] == ' '), value);
	return true;
}

static bool run_line(char *text, FILE *value)
{
	char *words[MAX_WORDS + 1] = {}, *rest;
	struct line line = { .value = value };
	const struct verb *verb;
	int count = 0, skip;

	for (char *word = strtok_r(text, " \t", &rest); word; word = strtok_r(NULL, " \t", &rest)) {
		if (count == MAX_WORDS)
			return refuse("the line has more than %d words", MAX_WORDS);
		words[count++] = word;
	}
	if (!count)
		return refuse("the line is empty");
	verb = find_verb(words[0]);
	if (!verb)
		return refuse("unknown command \"%.40s\"; see --help", words[0]);

	skip = verb->target == NO_DRIVE ? 1 : 2;
	if (count - skip < verb->min_args || count - skip > verb->max_args)
		return refuse("usage: %s%s", verb->name, verb->usage);
	if (verb->target != NO_DRIVE && !select_drives(&line, verb, words[1]))
		return false;
	line.args = words + skip;
	return verb->run(&line);
}

static void answer(struct bufferevent *socket, char *text, size_t len)
{
	struct evbuffer *output = bufferevent_get_output(socket);
	size_t value_len;
	char *value;
	FILE *stream = check_alloc(open_memstream(&value, &value_len));
	bool done;

	if (strlen(text) != len)
		done = refuse("the line has a NUL byte");
	else
		done = upstream ? forward_line(text, stream) : run_line(text, stream);
	fclose(stream);
	i2c_follow_drives();
	if (done)
		evbuffer_add_printf(output, "ok%s%s\n", value_len ? " " : "", value);
	else
		evbuffer_add_printf(output, "error %s\n", refusal());
	free(value);
}

static void close_client(struct bufferevent *socket, void *arg)
{
	if (socket == quitter)
		event_base_loopbreak(loop);
	bufferevent_free(socket);
}

static void on_end(struct bufferevent *socket, short what, void *arg);

static void close_when_answered(struct bufferevent *socket)
{
	bufferevent_disable(socket, EV_READ);
	if (evbuffer_get_length(bufferevent_get_output(socket)))
		bufferevent_setcb(socket, NULL, close_client, on_end, NULL);
	else
		close_client(socket, NULL);
}

static void on_end(struct bufferevent *socket, short what, void *arg)
{
	/* A client may shut down its side and still wait for the answers. */
	if (what == (BEV_EVENT_READING | BEV_EVENT_EOF))
		close_when_answered(socket);
	else
		close_client(socket, NULL);
}

static void on_read(struct bufferevent *socket, void *arg)
{
	struct evbuffer *input = bufferevent_get_input(socket);
	size_t len;
	char *text;

	while ((text = evbuffer_readln(input, &len, EVBUFFER_EOL_CRLF))) {
		answer(socket, text, len);
		free(text);
		if (quit_asked && !quitter) {
			quitter = socket;
			close_when_answered(socket);
			return;
		}
	}
	if (evbuffer_get_length(input) > CONTROL_MAX_LINE) {
		evbuffer_add_printf(bufferevent_get_output(socket),
				    "error the line is longer than %d bytes\n", CONTROL_MAX_LINE);
		close_when_answered(socket);
	}
}

static void on_accept(int fd, void *arg)
{
	bufferevent_setcb(stream_create(fd), on_read, NULL, on_end, NULL);
}

bool control_listen(const char *path, FILE *forward_to)
{
	upstream = forward_to;
	return listener_start_unix(path, "--control", on_accept, NULL);
}
