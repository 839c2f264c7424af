// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Predicting whether the kernel freezes all namespaces while it passes an Admin command through.
 * It decides by the Commands Supported and Effects log, and does not expose its copy of the log.
 */
#include <errno.h>
#include <stddef.h>
#include <stdint.h>
#include <string.h>
#include <sys/utsname.h>

#include "common/nvme-types.h"
#include "lib/base/array.h"
#include "lib/base/bytes.h"
#include "proto/command.h"
#include "proto/tunnel.h"
#include "command.h"
#include "effects.h"

/* Linux 6.1 makes no exceptions. A kernel between the two is assumed to be as strict. */
#define FIRST_RELAXED_KERNEL "6.12"

static bool kernel_makes_exceptions(void)
{
	struct utsname kernel;

	return !uname(&kernel) && strverscmp(kernel.release, FIRST_RELAXED_KERNEL) >= 0;
}

/* These are the rules of the kernel's nvme_command_effects() and nvme_init_effects(). */
static bool stops_io(__u8 opcode, __u32 entry, bool exceptions)
{
	if (exceptions && (entry & NVME_MI_EFFECTS_CSER || opcode == nvme_admin_security_recv))
		return false;
	return entry & NVME_MI_EFFECTS_CSE || opcode == nvme_admin_format_nvm ||
	       opcode == nvme_admin_sanitize_nvm;
}

int mi_effects_learn(struct mi_effects *effects, int fd, const char *controller,
		     const __u8 *identify, int64_t deadline)
{
	__u8 log[ARRAY_SIZE(effects->stops_io) * sizeof(__u32)] = {};
	struct mi_passthru passthru = {
		.cmd.opcode = nvme_admin_get_log_page,
		.cmd.cdw10 = (sizeof(log) / sizeof(__u32) - 1) << 16 | NVME_MI_LOG_RETAIN_EVENT |
			     NVME_LOG_LID_CMD_EFFECTS,
		.cmd.data_len = sizeof(log),
		.buf = log,
		.tap = effects->tap,
		.deadline = deadline,
	};
	bool exceptions = kernel_makes_exceptions();

	if (identify[offsetof(struct nvme_id_ctrl, lpa)] & NVME_CTRL_LPA_CMD_EFFECTS) {
		int ret = mi_passthru_execute(fd, controller, &passthru);

		if (ret || passthru.status)
			return ret ?: -EREMOTEIO;
	}

	for (size_t opcode = 0; opcode < ARRAY_SIZE(effects->stops_io); opcode++)
		effects->stops_io[opcode] = stops_io(opcode, get_le32(log + opcode * sizeof(__u32)),
						     exceptions);
	effects->known = true;
	return 0;
}

int mi_effects_stop_io(struct mi_effects *effects, int fd, const char *controller, __u8 opcode,
		       int64_t deadline)
{
	__u8 identify[NVME_IDENTIFY_DATA_SIZE];
	int ret;

	if (effects->known)
		return effects->stops_io[opcode];
	/* Filling @effects sends Identify, so it cannot be a condition for Identify. */
	if (opcode == nvme_admin_identify)
		return false;

	ret = mi_passthru_identify(fd, controller, identify, deadline, effects->tap) ?:
		      mi_effects_learn(effects, fd, controller, identify, deadline);
	/* A drive refuses the log while it sanitizes, but the kernel has read it before. */
	if (ret == -EREMOTEIO)
		return true;
	return ret ?: effects->stops_io[opcode];
}
