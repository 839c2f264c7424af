/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The format of an NVMe-MI Message out of band (section 3.1). A message runs from its type byte
 * through its Message Integrity Check (MIC).
 */
#ifndef SIM_OOB_MESSAGE_H
#define SIM_OOB_MESSAGE_H

#include <stdbool.h>
#include <stdint.h>

#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/drive.h"
#include "sim/model/fault/breach.h"

#define MESSAGE_MAX	  4224
#define MCTP_TYPE_NVME_MI 4
#define MESSAGE_TYPE_BYTE (0x80 | MCTP_TYPE_NVME_MI)

#define HEADER_SIZE	    4
#define MIC_SIZE	    4
#define RESPONSE_SIZE	    8
#define ADMIN_RESPONSE_SIZE 20

/* Figure 18, bytes 1 and 2 */
#define HEADER_SLOT	  BIT(0)
#define HEADER_TYPE_SHIFT 3
#define HEADER_TYPE	  (0xf << HEADER_TYPE_SHIFT)
#define HEADER_RESPONSE	  BIT(7)
#define HEADER_BUFFER	  BIT(0)
#define HEADER_AUTO_PAUSE BIT(1)

static inline int message_slot(const uint8_t *message)
{
	return message[1] & HEADER_SLOT;
}

/* NMIMT */
static inline int message_type(const uint8_t *message)
{
	return (message[1] & HEADER_TYPE) >> HEADER_TYPE_SHIFT;
}

/* Whether it is long enough, and has the right type byte and MIC. */
bool message_is_valid(const struct blob *message);
/* Writes the MIC over the last four bytes. */
void message_set_mic(struct blob *message);

/* These apply the setting "break". The first takes a valid request. */
void message_breach_request(const struct drive *drive, struct blob *request);
void message_breach_response(const struct drive *drive, const struct blob *request,
			     struct blob *response);
bool message_breaches(const struct drive *drive, enum breach_action action,
		      const struct blob *request);

#endif /* SIM_OOB_MESSAGE_H */
