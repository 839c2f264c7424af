/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * An endpoint that answers from a capture.
 */
#ifndef SIM_ENDPOINT_REPLAY_H
#define SIM_ENDPOINT_REPLAY_H

#include <stdbool.h>

#include "sim/base/memory.h"
#include "endpoint.h"
#include "mctp.h"
#include "slot.h"

/* These two return false if the model is to deal with the request. The slot has accepted it. */
bool replay_command(struct slot *slot);
bool replay_primitive(struct endpoint *endpoint, struct mctp_peer peer, const struct blob *request);

/* Sends what the recorded device sent for a request with a wrong MIC, if anything. */
void replay_damaged(struct endpoint *endpoint, struct mctp_peer peer, const struct blob *request);

#endif /* SIM_ENDPOINT_REPLAY_H */
