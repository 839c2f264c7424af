// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Reset. The checks of what it leaves behind share one reset.
 */
#include <errno.h>
#include <unistd.h>

#include <nvmemi/nvmemi.h>

#include "cli/conformance/harness/check.h"
#include "common/bytes.h"
#include "tables.h"

#define STATE_FLAGS	  0x7ff8
#define CLEAR_ERROR_FLAGS 1
#define RESERVED_TYPE	  0x7f
#define RETURN_TRIES	  120
#define RETURN_PAUSE_US	  500000

#define RESETTING .risk = RESETS, .effect = "resets the NVM subsystem, once for all these checks"

/* The flags of an earlier reset are cleared first, so that they cannot pass for this one's. */
static bool is_reset(struct trial *t)
{
	int ret;

	if (t->was_reset)
		return true;
	if (t->facts.have & OUT_OF_BAND)
		exchange_run(&t->x, &(struct request)PRIMITIVE(GET_STATE, CLEAR_ERROR_FLAGS));
	exchange_run(&t->x,
		     &(struct request)MI(SUBSYSTEM_HEALTH, 0, NVMEMI_POLL_CLEAR, .changes = true));

	t->x.request.len = t->x.response.len = 0;
	ret = nvmemi_reset(t->x.device);
	if (ret && ret != -EREMOTEIO) {
		trial_skip(t, nvmemi_error_message());
		return false;
	}
	if (!trial_expect(t, !ret, "no response", "%s", nvmemi_error_message()))
		return false;

	for (int i = 0; i < RETURN_TRIES && !t->was_reset; i++) {
		t->was_reset = exchange_run(&t->x, &(struct request)MI(VPD_READ, 0, 0));
		if (t->x.error == -ETIMEDOUT)
			i += 10;
		if (!t->was_reset)
			usleep(RETURN_PAUSE_US);
	}
	return trial_expect(t, t->was_reset, "the device to answer within a minute", "no answer");
}

static void comes_back(struct trial *t)
{
	is_reset(t);
}

static void status_shows_reset(struct trial *t)
{
	if (is_reset(t) && SUCCEEDS(t, MI(SUBSYSTEM_HEALTH, 0)))
		trial_expect_equal(t, "NVM Subsystem Reset Occurred",
				   !!(get_le16(t->x.data + 4) & NVMEMI_CHANGE_SUBSYSTEM_RESET), 1);
}

static void state_shows_reset(struct trial *t)
{
	if (is_reset(t) && SUCCEEDS(t, PRIMITIVE(GET_STATE, 0)))
		trial_expect_equal(t, "NVM Subsystem Reset Occurred",
				   !!(t->x.detail >> 8 & NVMEMI_STATE_SUBSYSTEM_RESET), 1);
}

static void no_other_flag(struct trial *t)
{
	if (is_reset(t) && SUCCEEDS(t, PRIMITIVE(GET_STATE, 0)))
		trial_expect_equal(t, "the other flags",
				   t->x.detail >> 8 & STATE_FLAGS & ~NVMEMI_STATE_SUBSYSTEM_RESET,
				   0);
}

/* clang-format off */
const struct check reset_checks[] = {
	{ "reset.type", SHALL, "Figure 102", "A reserved Reset Type is an invalid parameter",
	  RESET, .request = MI(RESET, RESERVED_TYPE << 24, .changes = true),
	  REFUSED_AT(NVMEMI_REQUEST_NMD0 + 3),
	  .risk = RESETS, .effect = "may reset a device that fails" },
	{ "reset.subsystem", SHALL, "section 5.8", "Reset gets no response, and the device comes back",
	  RESET, comes_back, RESETTING },
	{ "reset.state", SHALL, "Figure 41", "Get State shows the reset",
	  OUT_OF_BAND | RESET, state_shows_reset, RESETTING },
	{ "reset.flags", UNCERTAIN, "revision 2.0, Status Reporting Enhancements",
	  "After a reset, Get State has no other flag",
	  OUT_OF_BAND | ENHANCED_STATUS | RESET, no_other_flag, RESETTING },
	{ "reset.status", SHALL, "Figure 89", "The composite status shows the reset",
	  DRIVE | RESET, status_shows_reset, RESETTING },
	{},
};
/* clang-format on */
