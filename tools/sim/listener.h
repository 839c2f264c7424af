/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SIM_LISTENER_H
#define SIM_LISTENER_H

#include <event2/bufferevent.h>
#include <sys/socket.h>

#include "util.h"

/*
 * Listens until the program ends, and updates @addr with the port that it got. @accepted owns
 * each new socket, on which reading is enabled. Sets errno on failure.
 */
bool listener_start(struct sockaddr *addr, socklen_t len,
		    void (*accepted)(struct bufferevent *socket));

#endif /* SIM_LISTENER_H */
