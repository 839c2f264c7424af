/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SIM_TCP_H
#define SIM_TCP_H

#include "util.h"

#define TCP_ADDRESS	    "127.0.0.1"
#define TCP_IN_CAPSULE_SIZE 8192

/* Serves every drive on loopback, and gives each its NQN. Port 0 is any free one. */
bool tcp_listen(uint16_t port);

#endif /* SIM_TCP_H */
