// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>

#include <nvmemi/nvmemi.h>

#include "cli/base/alloc.h"
#include "cli/base/text.h"
#include "cli/conformance/harness/check.h"
#include "results.h"

const char *const outcome_names[OUTCOMES] = { "pass", "fail", "warning", "skipped" };

const char *level_name(enum level level)
{
	return level == SHOULD ? "should" : "shall";
}

static struct bytes copy_bytes(const struct message *message)
{
	return (struct bytes){ memcpy(must(malloc(message->len + 1)), message->bytes, message->len),
			       message->len };
}

static char *take_text(char *text)
{
	char *safe = text ? text_sanitize(text, strlen(text)) : NULL;

	free(text);
	return safe;
}

void results_add(struct results *results, const struct check *check, struct trial *t)
{
	struct result result = { check, t->outcome, t->doubtful, take_text(t->expected),
				 take_text(t->found) };

	if (t->outcome == FAILED) {
		result.outcome = check->level == SHALL && !t->doubtful ? FAILED : WARNED;
		result.request = copy_bytes(&t->request);
		result.response = copy_bytes(&t->response);
	}
	t->expected = t->found = NULL;
	results->items = must(reallocarray(results->items, results->count + 1, sizeof(result)));
	results->items[results->count++] = result;
	results->totals[result.outcome]++;
}

static char *identify_text(const uint8_t *field, size_t size)
{
	size = strnlen((const char *)field, size);
	while (size && field[size - 1] == ' ')
		size--;
	return size ? text_sanitize(field, size) : NULL;
}

void results_describe_device(struct results *results, const struct trial *t)
{
	unsigned int revision = t->facts.revision;

	results->device = nvmemi_device_name(t->x.device);
	results->in_band = t->facts.have & IN_BAND;
	results->serial = identify_text(t->facts.identify + 4, 20);
	results->model = identify_text(t->facts.identify + 24, 40);
	results->firmware = identify_text(t->facts.identify + 64, 8);
	results->revision = revision ? text_format("%u.%u", revision >> 8, revision & 0xff) : NULL;
}

void results_free(struct results *results)
{
	for (size_t i = 0; i < results->count; i++) {
		free(results->items[i].expected);
		free(results->items[i].found);
		free(results->items[i].request.data);
		free(results->items[i].response.data);
	}
	free(results->items);
	free(results->model);
	free(results->serial);
	free(results->firmware);
	free(results->revision);
}

char *results_summary(const struct results *results)
{
	const size_t *totals = results->totals;

	return text_format("%zu passed, %zu failed, %zu %s, %zu skipped", totals[PASSED],
			   totals[FAILED], totals[WARNED],
			   totals[WARNED] == 1 ? "warning" : "warnings", totals[SKIPPED]);
}

char *bytes_dump(struct bytes bytes, size_t limit)
{
	char *text = NULL;

	for (size_t i = 0; i < MIN(bytes.len, limit); i++)
		text_append(&text, i % 16 ? " " : "\n", "%02x", bytes.data[i]);
	if (bytes.len > limit)
		text_append(&text, "\n", "and %zu more bytes", bytes.len - limit);
	return text ?: must(strdup("none"));
}
