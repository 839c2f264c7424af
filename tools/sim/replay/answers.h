/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What a capture holds of one device: each request, with what came back.
 */
#ifndef SIM_REPLAY_ANSWERS_H
#define SIM_REPLAY_ANSWERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#include "common/capture/entries.h"
#include "sim/model/drive.h"

#define REPLAY_IDENTITY_SIZE 256

/* The byte of a Control Primitive with its Tag, and the bit of those that our driver recovers with */
#define PRIMITIVE_TAG 5
#define RECOVERY_TAG  0x80

/* How a request that is not in the capture fails: the vendor's last status, in either context */
#define UNRECORDED_STATUS      0xff
#define UNRECORDED_NVME_STATUS 0x47ff

/**
 * struct recorded - one request
 * @request: the message, or the submission
 * @response: its final response or its completion, or NULL if none came
 * @damaged: out of band, a response with a wrong MIC that came first, or NULL
 * @extra: a command's More Processing Required, or the message that followed a primitive's response
 * @extra_count: how often that came
 * @delay_us: how long the response took
 * @stayed_busy: no response came, and Get State showed that the slot had the command
 * @used: it has been replayed
 */
struct recorded {
	const struct capture_entry *request;
	const struct capture_entry *response;
	const struct capture_entry *damaged;
	const struct capture_entry *extra;
	unsigned int extra_count;
	int64_t delay_us;
	bool stayed_busy;
	bool used;
};

/**
 * struct replay - a recorded device
 * @device: its description
 * @anonymized: the data of its requests is not what was sent
 * @exchanges: its requests, oldest first
 * @count: how many there are
 * @first_unused: every exchange before this one has been replayed
 * @identity: the start of its Identify Controller data
 * @identity_len: how much of that the capture has
 * @controller: the ID of the controller that was used, or -1
 * @primitives: how it dealt with Get State
 */
struct replay {
	const struct capture_device *device;
	bool anonymized;
	struct recorded *exchanges;
	size_t count;
	size_t first_unused;
	uint8_t identity[REPLAY_IDENTITY_SIZE];
	size_t identity_len;
	long controller;
	enum primitives primitives;
};

typedef bool replay_matcher(const struct replay *replay, const struct capture_entry *recorded,
			    const void *request);

/* Returns the oldest match that has not been used, or else the newest, or NULL. */
const struct recorded *replay_find(struct replay *replay, replay_matcher *matches,
				   const void *request);

/* Counts a request that is not in the capture, and reports it on standard error. */
void replay_note_unrecorded(struct drive *drive, const char *what, const uint8_t *request,
			    size_t len);

/* Puts what is known of the recorded device into the model's Identify Controller data. */
void replay_identify(const struct replay *replay, uint8_t *identify);

/* A shorter time is that of the bus, which the replay has of its own. */
static inline long replay_delay_ms(const struct recorded *recorded)
{
	return recorded->delay_us < 50000 ? 0 : recorded->delay_us / 1000;
}

#endif /* SIM_REPLAY_ANSWERS_H */
