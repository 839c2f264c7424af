/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A drive's out-of-band Management Endpoint (sections 3.1 and 4.2).
 *
 * A message here runs from its type byte through its MIC.
 */
#ifndef SIM_ENDPOINT_H
#define SIM_ENDPOINT_H

#include "fault.h"
#include "mctp.h"
#include "message.h"

#define NR_SLOTS 2

/* Figure 41 */
#define STATE_PAUSED		  BIT(15)
#define STATE_SUBSYSTEM_RESET	  BIT(14)
#define STATE_BAD_PACKET	  BIT(13)
#define STATE_BAD_TAG		  BIT(12)
#define STATE_OUT_OF_SEQUENCE	  BIT(11)
#define STATE_UNEXPECTED_PACKET	  BIT(10)
#define STATE_INCORRECT_UNIT	  BIT(9)
#define STATE_UNKNOWN_DESTINATION BIT(8)
#define STATE_BAD_VERSION	  BIT(7)
#define STATE_UNSUPPORTED_UNIT	  BIT(6)
#define STATE_BAD_MIC		  BIT(4)
#define STATE_SLOT_NOT_IDLE	  BIT(3)

enum slot_state {
	SLOT_IDLE,
	SLOT_RECEIVE,
	SLOT_PROCESS,
	SLOT_TRANSMIT
};

struct slot {
	struct drive *drive;
	int number;
	/* Never SLOT_RECEIVE, which slot_state() works out */
	enum slot_state state;
	bool paused;
	struct mctp_peer peer;
	struct blob command;
	/* Empty until the command has run, and while there is nothing to replay */
	struct blob response;

	/* In Process */
	struct hold hold;
	struct event *slow_bus;
	struct event *reminder;
	int64_t due;
	bool announced;

	/* In Transmit: the response as it goes on the wire, and how many packets have gone */
	struct blob outgoing;
	size_t sent;
};

struct endpoint {
	struct drive *drive;
	struct slot slots[NR_SLOTS];
	uint16_t errors;
	int64_t last_sent;
};

/* endpoint.c */
void endpoint_create(struct drive *drive);
void endpoint_reset(struct endpoint *endpoint);
/* @arrived is when the first packet did. */
void endpoint_receive(struct endpoint *endpoint, struct mctp_peer peer, const struct blob *message,
		      int64_t arrived);
struct fault_site endpoint_site(struct drive *drive, const struct blob *request);
/*
 * Lets faults and chance at @message on its way out. @request is what it answers, or NULL if only
 * chance may strike. Returns false if it is lost.
 */
bool endpoint_spoil(struct drive *drive, const struct blob *request, struct blob *message);
void endpoint_send_packets(struct drive *drive, struct mctp_peer peer, const struct blob *message,
			   size_t first, size_t end);
/* Spoils, sends and empties @message. */
void endpoint_send(struct drive *drive, struct mctp_peer peer, const struct blob *request,
		   struct blob *message);

/* slot.c */
void slot_init(struct slot *slot, struct drive *drive, int number);
enum slot_state slot_state(const struct slot *slot);
void slot_accept(struct slot *slot, struct mctp_peer peer, const struct blob *command);
void slot_clear(struct slot *slot);
void slots_pause(struct endpoint *endpoint);
void slots_resume(struct endpoint *endpoint);
/* Sends More Processing Required. */
void slot_announce(struct slot *slot, struct mctp_peer peer);
/* Enters Transmit, with the response from packet @offset on. */
void slot_transmit(struct slot *slot, struct mctp_peer peer, size_t offset);

/* primitive.c */
void primitive_receive(struct slot *slot, struct mctp_peer peer, const struct blob *request);

#endif /* SIM_ENDPOINT_H */
