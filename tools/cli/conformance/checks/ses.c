// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * SES Receive and SES Send.
 */
#include <string.h>
#include <sys/param.h>

#include <nvmemi/nvmemi.h>

#include "cli/conformance/harness/check.h"
#include "common/bytes.h"
#include "tables.h"

#define PAGE_HEADER	    4
#define FIRST_RESERVED_PAGE 0x30
#define LAST_RESERVED_PAGE  0x3e

#define PAGE(code, len) MI(SES_RECEIVE, NVMEMI_SES_##code, len)

static size_t page_length(const struct trial *t)
{
	return PAGE_HEADER + get_be16(t->x.data + 2);
}

/* Returns whether the page that was asked for has come. */
static bool receives(struct trial *t, uint8_t code, uint32_t len)
{
	if (!SUCCEEDS(t, MI(SES_RECEIVE, code, len)))
		return false;
	if (t->x.data[0] == NVMEMI_SES_SHORT_STATUS)
		trial_skip(t, "this is a simple enclosure, which has only a short status");
	else if (t->x.data[0] == NVMEMI_SES_BUSY)
		trial_skip(t, "the enclosure is busy");
	return t->outcome == PASSED && trial_expect_equal(t, "the page code", t->x.data[0], code);
}

static bool is_listed(const struct trial *t, uint8_t code)
{
	return memchr(t->x.data + PAGE_HEADER, code, MIN(page_length(t) - PAGE_HEADER, 256));
}

static void lists_main_pages(struct trial *t)
{
	if (receives(t, NVMEMI_SES_SUPPORTED, NVMEMI_MAX_DATA))
		trial_expect(t,
			     is_listed(t, NVMEMI_SES_CONFIGURATION) &&
				     is_listed(t, NVMEMI_SES_STATUS),
			     "pages 01h and 02h in the list", "that one is missing");
}

static void whole_page(struct trial *t)
{
	if (receives(t, NVMEMI_SES_SUPPORTED, NVMEMI_MAX_DATA))
		trial_expect_equal(t, "the Response Data Length", t->x.detail & 0xffff,
				   MIN(page_length(t), NVMEMI_MAX_DATA));
}

static void start_of_page(struct trial *t)
{
	if (receives(t, NVMEMI_SES_CONFIGURATION, PAGE_HEADER) &&
	    trial_expect_equal(t, "the Response Data Length", t->x.detail & 0xffff, PAGE_HEADER) &&
	    t->facts.have & OUT_OF_BAND)
		trial_expect_equal(t, "the size of the data", t->x.data_len, PAGE_HEADER);
}

static void unsupported_page(struct trial *t)
{
	uint8_t code = FIRST_RESERVED_PAGE;

	if (!receives(t, NVMEMI_SES_SUPPORTED, NVMEMI_MAX_DATA))
		return;
	while (code < LAST_RESERVED_PAGE && is_listed(t, code))
		code++;
	(void)IS_REFUSED(t, NVMEMI_REQUEST_NMD0, MI(SES_RECEIVE, code, NVMEMI_MAX_DATA));
}

static void same_generation(struct trial *t)
{
	uint32_t generation;

	if (!receives(t, NVMEMI_SES_CONFIGURATION, 2 * PAGE_HEADER))
		return;
	generation = get_be32(t->x.data + PAGE_HEADER);
	if (receives(t, NVMEMI_SES_STATUS, 2 * PAGE_HEADER))
		trial_expect_equal(t, "the generation code", get_be32(t->x.data + PAGE_HEADER),
				   generation);
}

/* clang-format off */
const struct check ses_checks[] = {
	{ "ses.prohibited", SHALL, "Figures 58 and 59", "A device that is no enclosure has no SES Receive",
	  NOT_ENCLOSURE, .request = PAGE(SUPPORTED, PAGE_HEADER),
	  .status = NVMEMI_SC_INVALID_OPCODE },
	{ "ses.receive", SHALL, "Figures 58 and 59", "An enclosure has SES Receive",
	  ENCLOSURE, .request = PAGE(SUPPORTED, NVMEMI_MAX_DATA) },
	{ "ses.pages", SHALL, "SES-3, diagnostic pages", "The Configuration and Enclosure Status pages are listed",
	  ENCLOSURE, lists_main_pages },
	{ "ses.length", SHALL, "Figure 105", "The length of a whole page is reported",
	  ENCLOSURE, whole_page },
	{ "ses.allocation", SHALL, "Figure 104", "A page is cut to the Allocation Length",
	  ENCLOSURE, start_of_page },
	{ "ses.page-code", SHALL, "section 5.9", "A page that is not supported is refused",
	  ENCLOSURE, unsupported_page },
	{ "ses.generation", SHALL, "SES-3, generation code", "The status has the configuration's generation",
	  ENCLOSURE, same_generation, .may_race = true },
	{ "ses.send", SHALL, "section 5.10", "An enclosure accepts an SES Send without a page",
	  ENCLOSURE, .request = MI(SES_SEND, 0, .changes = true),
	  .risk = CHANGES, .effect = "sends an empty SES Send" },
	{},
};
/* clang-format on */
