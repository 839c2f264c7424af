/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * MCTP (DSP0236) over a serial line (DSP0253), with an endpoint for each drive.
 */
#ifndef SIM_MCTP_H
#define SIM_MCTP_H

#include "drive.h"

#define MCTP_HOST_EID	 8
#define MCTP_FIRST_EID	 9
#define MCTP_MAX_DRIVES	 240
#define MCTP_HEADER_SIZE 4
#define MCTP_UNIT	 64

/* Where a response goes */
struct mctp_peer {
	uint8_t eid;
	uint8_t tag;
};

/* 0 while there is no link */
extern long mctp_network;

/* mctp.c */
bool mctp_start(long network);
void mctp_receive(const uint8_t *packet, size_t len);
void mctp_bad_packet(void);
/* Sends the packets of @message from number @first up to, but not including, @end. */
void mctp_send(const struct drive *drive, struct mctp_peer peer, const struct blob *message,
	       size_t first, size_t end);
/* Whether a Command Message for @slot has begun to arrive */
bool mctp_is_assembling(const struct drive *drive, int slot);
void mctp_discard_assembly(const struct drive *drive, int slot);

static inline size_t mctp_packets(const struct blob *message)
{
	return howmany(message->len, MCTP_UNIT);
}

/* serial.c. On failure serial_open() leaves the cause in errno. */
bool serial_open(long network);
void serial_close(void);
void serial_queue(const uint8_t *packet, size_t len);
void serial_flush(void);

/* netlink.c */
bool netlink_configure(unsigned int ifindex, uint32_t network);

#endif /* SIM_MCTP_H */
