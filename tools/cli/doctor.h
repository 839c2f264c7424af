/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What stands between a user and a device. */
#ifndef CLI_DOCTOR_H
#define CLI_DOCTOR_H

#include "cli.h"

#define DOCTOR_GROUP "nvme-mi"

/* Only a problem keeps the user from a device. */
enum finding {
	FINDING_OK,
	FINDING_NOTE,
	FINDING_PROBLEM,
};

/* Adds to the report. @device is NULL for the machine, and @advice if there is nothing to do. */
PRINTF(6, 7)
void doctor_tell(struct cli *cli, const char *check, const char *device, enum finding finding,
		 const char *advice, const char *fmt, ...);

/* Tells of the kernel, the module and MCTP. */
void doctor_examine_machine(struct cli *cli);

#endif /* CLI_DOCTOR_H */
