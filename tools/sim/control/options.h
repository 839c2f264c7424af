/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The parsed command line. Each subcommand takes it, and either returns an exit status or ends the
 * program with a message.
 */
#ifndef SIM_CONTROL_OPTIONS_H
#define SIM_CONTROL_OPTIONS_H

#include <stdbool.h>

/* EXIT_FAILURE is for everything else. */
enum {
	EXIT_USAGE = 2,
	EXIT_NO_ANSWER = 3,
	EXIT_NOT_PERMITTED = 4
};

struct options {
	const char *control;
	long drives;
	long port;
	bool daemon;
	bool mctp;
	bool i2c;
	long mctp_network;
	const char *mctp_socket;
	const char *pcie;
	const char *replay;
	/* The subcommand and its arguments, up to a NULL */
	char **words;
};

#endif /* SIM_CONTROL_OPTIONS_H */
