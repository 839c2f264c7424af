// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading and sending an enclosure's pages.
 */
#include <linux/mm.h>
#include <linux/nvme.h>
#include <linux/slab.h>

#include "core/deadline.h"
#include "core/run.h"
#include "proto/ses/join.h"
#include "survey.h"

#define NVME_MI_SES_TIMEOUT_MS		2500

/* A 100 kHz bus needs over a second for 10 KiB, and this allows twice that. */
#define NVME_MI_SES_BYTES_PER_MS	4

/* How often the pages are read if the generation code changes between them */
#define NVME_MI_SURVEY_TRIES		3

#define NVME_MI_DO_NOT_RETRY		0x4000

static int nvme_mi_ses_errno(const struct nvme_mi_result *result)
{
	if (result->nvme_status)
		return result->nvme_status & NVME_MI_DO_NOT_RETRY ? -EOPNOTSUPP : -EREMOTEIO;

	switch (result->mi_status) {
	case NVMEMI_SC_INVALID_OPCODE:
	case NVMEMI_SC_INVALID_PARAMETER:
	case NVMEMI_SC_ACCESS_DENIED:
	case NVMEMI_SC_SES_UNSUPPORTED:
		return -EOPNOTSUPP;
	case NVMEMI_SC_SES_UNAVAILABLE:
		return -EAGAIN;
	default:
		return -EREMOTEIO;
	}
}

/* Runs @call, whose buffer the caller frees in any case. @data is for a command that sends. */
static int nvme_mi_ses_run(const struct nvme_mi_ses_caller *caller, struct nvme_mi_call *call,
			   const u8 *data)
{
	struct nvme_mi_node *node = caller->member->node;
	unsigned int timeout_ms = NVME_MI_SES_TIMEOUT_MS;
	u32 len = call->req.nmd1;
	bool side_effect;
	int ret;

	if (READ_ONCE(node->removed))
		return -ENODEV;

	/* A hung enclosure gets no more of the node's few requests from us. */
	if (node->ops->has_abandoned && node->ops->has_abandoned(node))
		return -EBUSY;

	call->req.transfer_len = len;
	call->req.data_len = len;
	ret = nvme_mi_alloc_buffer(node, call);
	if (ret)
		return ret;
	if (data)
		memcpy(call->buf, data, len);

	if (nvme_mi_is_out_of_band(node)) {
		timeout_ms += len / NVME_MI_SES_BYTES_PER_MS;
		call->flags = len > NVMEMI_MAX_DATA ? NVME_MI_CMD_VIA_BUFFER : 0;
	}
	side_effect = call->flags & NVME_MI_CMD_VIA_BUFFER && !caller->writer;
	if (side_effect && !nvme_mi_side_effect_begin(caller->member))
		return -EOPNOTSUPP;

	call->deadline = nvme_mi_deadline(timeout_ms);
	call->default_deadline = true;
	call->holds_node = true;
	call->background = !caller->writer;
	ret = nvme_mi_run_command(node, call);
	if (side_effect)
		nvme_mi_side_effect_end(caller->member);
	return ret == -EREMOTEIO ? nvme_mi_ses_errno(&call->result) : ret;
}

static u32 nvme_mi_ses_limit(struct nvme_mi_node *node)
{
	if (nvme_mi_is_out_of_band(node))
		return SES_MAX_PAGE;
	return min_t(u32, SES_MAX_PAGE, node->ops->max_transfer(node));
}

/* Reads up to @size bytes of a page. Only if that succeeds, it frees *@page and replaces it. */
static int nvme_mi_ses_receive_part(const struct nvme_mi_ses_caller *caller, u8 code, u32 size,
				    struct nvme_mi_span *page)
{
	struct nvme_mi_call call = {
		.req.opcode = NVMEMI_OP_SES_RECEIVE,
		.req.nmd0 = code,
		.req.nmd1 = min(size, nvme_mi_ses_limit(caller->member->node)),
	};
	int ret = nvme_mi_ses_run(caller, &call, NULL);
	const u8 *data = call.buf;

	if (!ret && call.result.data_len < SES_HEADER)
		ret = -EBADMSG;
	else if (!ret && data[0] != code)
		ret = data[0] == SES_PAGE_BUSY ? -EAGAIN : -EOPNOTSUPP;
	if (ret) {
		kvfree(data);
		return ret;
	}

	kvfree(page->data);
	page->data = data;
	page->len = min_t(size_t, call.result.data_len, nvme_mi_ses_length(data));
	return 0;
}

/*
 * Sets the empty *@page to memory that the caller must kvfree(). It holds only the start of a page
 * that is longer than the path can carry.
 */
int nvme_mi_ses_receive(const struct nvme_mi_ses_caller *caller, u8 code, u32 expected_len,
			struct nvme_mi_span *page)
{
	int ret;

	if (expected_len > NVMEMI_MAX_DATA) {
		ret = nvme_mi_ses_receive_part(caller, code, expected_len, page);
		if (ret != -EOPNOTSUPP)
			return ret;
	}

	ret = nvme_mi_ses_receive_part(caller, code, NVMEMI_MAX_DATA, page);
	if (ret || expected_len > NVMEMI_MAX_DATA || page->len < NVMEMI_MAX_DATA ||
	    page->len == nvme_mi_ses_length(page->data))
		return ret;

	ret = nvme_mi_ses_receive_part(caller, code, nvme_mi_ses_length(page->data), page);
	if (!ret || ret == -EOPNOTSUPP)
		return 0;
	kvfree(page->data);
	*page = (struct nvme_mi_span) { };
	return ret;
}

int nvme_mi_ses_send(const struct nvme_mi_ses_caller *caller, struct nvme_mi_span page)
{
	struct nvme_mi_call call = {
		.req = { .opcode = NVMEMI_OP_SES_SEND, .send = true, .nmd1 = page.len },
	};
	int ret = nvme_mi_ses_run(caller, &call, page.data);

	kvfree(call.buf);
	return ret;
}

static void *nvme_mi_survey_alloc(struct nvme_mi_ses *ses, size_t count, size_t size)
{
	return kvcalloc(count, size, GFP_KERNEL);
}

static __printf(5, 6) void nvme_mi_survey_report(struct nvme_mi_ses *ses,
						 enum nvme_mi_ses_severity severity, u8 code,
						 size_t at, const char *fmt, ...)
{
	struct nvme_mi_survey *survey = container_of(ses, struct nvme_mi_survey, ses);
	va_list args;
	struct va_format text = { fmt, &args };

	va_start(args, fmt);
	dev_dbg(survey->dev, "SES page %02Xh, byte %zu: %pV\n", code, at, &text);
	va_end(args);
}

static const struct nvme_mi_ses_ops nvme_mi_survey_ops = {
	.alloc	= nvme_mi_survey_alloc,
	.report	= nvme_mi_survey_report,
};

static void nvme_mi_survey_free(struct kref *ref)
{
	struct nvme_mi_survey *survey = container_of(ref, struct nvme_mi_survey, ref);
	size_t code;

	for (code = 0; code < ARRAY_SIZE(survey->ses.pages); code++)
		kvfree(survey->ses.pages[code].data);
	kvfree(survey->ses.subenclosures);
	kvfree(survey->ses.types);
	kvfree(survey->ses.elements);
	kfree(survey);
}

struct nvme_mi_survey *nvme_mi_survey_get(struct nvme_mi_survey *survey)
{
	if (survey)
		kref_get(&survey->ref);
	return survey;
}

void nvme_mi_survey_put(struct nvme_mi_survey *survey)
{
	if (survey)
		kref_put(&survey->ref, nvme_mi_survey_free);
}

/* Returns 1 if the pages are not all of one generation. */
static int nvme_mi_survey_fill(const struct nvme_mi_ses_caller *caller, struct nvme_mi_ses *ses)
{
	static const u8 codes[] = {
		SES_PAGE_CONFIGURATION, SES_PAGE_STATUS, SES_PAGE_DESCRIPTORS, SES_PAGE_ADDITIONAL,
	};
	const struct nvme_mi_span *first = &ses->pages[SES_PAGE_CONFIGURATION];
	bool mixed = false;
	size_t i;

	for (i = 0; i < ARRAY_SIZE(codes); i++) {
		struct nvme_mi_span *page = &ses->pages[codes[i]];
		int ret = nvme_mi_ses_receive(caller, codes[i], 0, page);

		if (!ret && page->len < SES_LONG_HEADER)
			ret = -EBADMSG;
		if (codes[i] > SES_PAGE_STATUS && (ret == -EOPNOTSUPP || ret == -EBADMSG))
			continue;
		if (ret)
			return ret;
		mixed |= nvme_mi_ses_generation(page->data) != nvme_mi_ses_generation(first->data);
	}
	return nvme_mi_ses_join(ses) ?: ses->configured ? mixed : -EBADMSG;
}

struct nvme_mi_survey *nvme_mi_survey_read(const struct nvme_mi_ses_caller *caller)
{
	u32 generation = 0;
	int try, ret;

	for (try = 1; try <= NVME_MI_SURVEY_TRIES; try++) {
		struct nvme_mi_survey *survey = kzalloc(sizeof(*survey), GFP_KERNEL);

		if (!survey)
			return ERR_PTR(-ENOMEM);
		kref_init(&survey->ref);
		survey->dev = &caller->member->node->dev;
		survey->started = ktime_get_ns();
		survey->ses.ops = &nvme_mi_survey_ops;

		/* With a stable configuration one page is wrong, and the parser leaves it out. */
		ret = nvme_mi_survey_fill(caller, &survey->ses);
		if (!ret || (ret > 0 && try == NVME_MI_SURVEY_TRIES &&
			     generation == survey->ses.generation))
			return survey;

		generation = survey->ses.generation;
		nvme_mi_survey_put(survey);
		if (ret < 0)
			return ERR_PTR(ret);
	}
	return ERR_PTR(-ESTALE);
}
