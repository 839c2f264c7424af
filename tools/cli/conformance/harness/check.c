// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <errno.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include <nvmemi/nvmemi.h>

#include "cli/base/alloc.h"
#include "cli/base/text.h"
#include "check.h"
#include "exchange.h"

#define RACE_TRIES 3

bool trial_expect(struct trial *t, bool is_so, const char *expected, const char *fmt, ...)
{
	va_list args;

	if (is_so || t->outcome != PASSED)
		return is_so;
	t->outcome = FAILED;
	t->expected = must(strdup(expected));
	va_start(args, fmt);
	t->found = text_vformat(fmt, args);
	va_end(args);
	t->request = t->x.request;
	t->response = t->x.response;
	return false;
}

bool trial_expect_equal(struct trial *t, const char *what, uint32_t value, uint32_t expected)
{
	AUTO_FREE char *text = text_format("%s to be %u (%Xh)", what, expected, expected);

	return trial_expect(t, value == expected, text, "%u (%Xh)", value, value);
}

void trial_skip(struct trial *t, const char *reason)
{
	if (t->outcome != PASSED)
		return;
	t->outcome = SKIPPED;
	t->found = must(strdup(reason));
}

void trial_warn(struct trial *t, const char *fmt, ...)
{
	va_list args;

	free(t->warning);
	va_start(args, fmt);
	t->warning = text_vformat(fmt, args);
	va_end(args);
}

/* What is the fault of the host, or of another requester, says nothing about the device. */
bool trial_ask(struct trial *t, const struct request *request)
{
	bool answered = exchange_run(&t->x, request);
	int error = t->x.error;

	t->silences = answered || error == -EILSEQ || error == -EOPNOTSUPP ? 0 : t->silences + 1;
	if (answered)
		return true;
	if (error == -EILSEQ)
		return trial_expect(t, false, "a response of at most 4,224 bytes with a right MIC",
				    "only damaged responses");
	if (error == -ETIMEDOUT || error == -ECOMM || error == -ECONNRESET)
		return trial_expect(t, false, "a response", "none");

	/* The driver stops using slot 1 if that never answers, and root can tell it to. */
	if (error == -EOPNOTSUPP && request->slot) {
		t->doubtful = true;
		return trial_expect(t, false, "a second Command Slot", "%s",
				    nvmemi_error_message());
	}
	trial_skip(t, nvmemi_error_message());
	return false;
}

static char *status_text(uint8_t status)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_STATUS, status);

	return text_format("%s (%02Xh)", name ? name->title : "the status", status);
}

static char *answer_text(const struct exchange *x)
{
	char *text = x->nvme_status ? text_format("NVMe status %04Xh", x->nvme_status) :
				      status_text(x->status);

	if (x->status == NVMEMI_SC_INVALID_PARAMETER)
		text_append(&text, " ", "at byte %u, bit %u", x->detail >> 8, x->detail & 7);
	return text;
}

bool trial_expect_status(struct trial *t, uint8_t status)
{
	AUTO_FREE char *expected = status_text(status);
	AUTO_FREE char *found = answer_text(&t->x);

	return trial_expect(t, t->x.status == status && !t->x.nvme_status, expected, "%s", found);
}

bool trial_expect_refusal(struct trial *t, unsigned int byte, unsigned int bit)
{
	AUTO_FREE char *expected = status_text(NVMEMI_SC_INVALID_PARAMETER);
	AUTO_FREE char *found = answer_text(&t->x);

	text_append(&expected, " ", "at byte %u, bit %u", byte, bit);
	return trial_expect(t,
			    t->x.status == NVMEMI_SC_INVALID_PARAMETER &&
				    t->x.detail >> 8 == byte && (t->x.detail & 7) == bit,
			    expected, "%s", found);
}

static void run_once(struct trial *t, const struct check *check)
{
	t->outcome = PASSED;
	t->doubtful = check->level == UNCERTAIN ||
		      (check->may_have_changed && t->facts.revision >= REVISION(2, 0));
	t->expected = t->found = NULL;
	t->x.request.len = t->x.response.len = 0;
	if (check->run)
		check->run(t);
	else if (!trial_ask(t, &check->request))
		return;
	else if (check->status == NVMEMI_SC_INVALID_PARAMETER)
		trial_expect_refusal(t, check->byte, check->bit);
	else
		trial_expect_status(t, check->status);
}

void trial_run(struct trial *t, const struct check *check)
{
	run_once(t, check);
	for (int i = 1; i < RACE_TRIES && check->may_race && t->outcome == FAILED && !t->silences;
	     i++) {
		free(t->expected);
		free(t->found);
		run_once(t, check);
	}
}
