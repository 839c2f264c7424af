/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The life of a Command Message in its Command Slot (Figure 32).
 */
#ifndef SIM_ENDPOINT_SLOT_H
#define SIM_ENDPOINT_SLOT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "sim/base/memory.h"
#include "sim/model/drive.h"
#include "sim/model/fault/hold.h"
#include "mctp.h"
#include "transmit.h"

enum slot_state {
	SLOT_IDLE,
	SLOT_RECEIVE,
	SLOT_PROCESS,
	SLOT_TRANSMIT
};

struct event;
struct recorded;

struct slot {
	struct drive *drive;
	struct mctp_port *port;
	int number;
	/* Never SLOT_RECEIVE, which only slot_state() reports */
	enum slot_state state;
	bool paused;
	struct mctp_peer peer;
	struct blob command;
	size_t unit; /* the Transmission Unit when the command arrived */
	/* Empty until the command has run, and while there is nothing to replay */
	struct blob response;

	/* In Process */
	struct hold hold;
	struct event *slow_bus; /* the delay of the setting "byte-us" */
	struct event *reminder; /* for the setting "repeat-mpr" */
	const struct recorded *recorded; /* in a replay, the command's answer */
	int64_t due; /* when the response will be ready */
	struct transmission more_processing;
	bool sent_more_processing;

	/* In Transmit: the response as it goes on the wire */
	struct transmission outgoing;
};

void slot_init(struct slot *slot, struct mctp_port *port, int number);
enum slot_state slot_state(const struct slot *slot);

/* Stores a command and enters Process. The caller may pause the slot before slot_process(). */
void slot_accept(struct slot *slot, struct mctp_peer peer, const struct blob *command);
void slot_process(struct slot *slot);
/* Returns to Idle, and discards the command and its response. */
void slot_clear(struct slot *slot);

/* Leaves Transmit for Idle, but keeps the response for Replay. */
void slot_end_transmit(struct slot *slot);

void slot_pause(struct slot *slot);
void slot_resume(struct slot *slot);

void slot_send_more_processing(struct slot *slot, struct mctp_peer peer);
/* Enters Transmit, with the response from packet @offset on. */
void slot_transmit(struct slot *slot, struct mctp_peer peer, size_t offset);

#endif /* SIM_ENDPOINT_SLOT_H */
