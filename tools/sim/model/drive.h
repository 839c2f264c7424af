/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The state of an NVM subsystem. It does not depend on the buses that reach it.
 */
#ifndef SIM_MODEL_DRIVE_H
#define SIM_MODEL_DRIVE_H

#include <stdbool.h>
#include <stdint.h>
#include <sys/queue.h>

#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "config.h"
#include "hardware.h"
#include "self-test.h"

#define MAX_DRIVES 4096

enum path {
	PATH_IN_BAND,
	PATH_OUT_OF_BAND,
	NR_PATHS
};

#define IN_BAND	    BIT(PATH_IN_BAND)
#define OUT_OF_BAND BIT(PATH_OUT_OF_BAND)
#define BOTH_PATHS  (IN_BAND | OUT_OF_BAND)

/* The Scope field of the Lockdown command. 1 is reserved. */
enum lock_scope {
	LOCK_ADMIN = 0,
	LOCK_FEATURE = 2,
	LOCK_MI = 3,
	LOCK_PCIE = 4,
	NR_LOCK_SCOPES
};

/* Counts and copies of the out-of-band messages, for "get" */
struct traffic {
	long messages;
	long slot_1_messages;
	long identifies;
	long replays;
	long aborts;
	long get_states;
	long pauses;
	long resumes;
	long implicit_pauses;
	long gap_drops;
	long response_bytes;
	long event_messages;
	long event_syncs;
	long event_acks;
	struct blob last_request;
	struct blob last_response;
	struct blob last_command;
	struct blob last_answer;
	struct blob last_mi_command;
};

struct buffer;
struct controller;
struct download;
struct enclosure;
struct endpoint;
struct event;
struct fault;
struct hold;
struct nvm_namespace;
struct occurrences;
struct replay;
struct reset_listener;

struct drive {
	unsigned int index;
	struct drive_config config;

	/* Both are set by drives_assign_names(). */
	unsigned int simulator_id;
	char nqn[64];

	/* In ascending order of ID */
	struct controller *controllers;
	unsigned int nr_controllers;
	/* One for each valid ID, from 1 */
	struct nvm_namespace *namespaces;
	unsigned int nr_namespaces;

	uint16_t composite_status[NR_PATHS];
	uint8_t smbus_frequency;
	uint16_t transmission_unit[NR_PORTS];
	struct blob stored; /* by the vendor command C0h */
	uint8_t agents[2][ADDRESS_SIZE]; /* features 78h and 79h */
	/* By opcode or feature, the paths on which Lockdown prohibits it */
	uint8_t locks[NR_LOCK_SCOPES][UINT8_MAX + 1];
	uint32_t vendor_configuration;
	uint8_t *pda; /* NULL until first used */
	struct occurrences *occurrences;
	struct buffer *buffer;
	long firmware_size;
	uint32_t firmware_crc;
	struct event *sanitize_timer;
	bool was_sanitized;
	struct event *activation_timer;
	struct self_test self_test;

	/* NULL until first used */
	struct download *download;

	/* NULL unless the profile is an enclosure */
	struct enclosure *enclosure;
	/* NULL without an MCTP link */
	struct endpoint *endpoint;
	/* NULL unless it answers from a capture */
	struct replay *replay;
	/* The largest Transmission Unit that its link can carry, or 0 without one */
	uint16_t link_max_unit;
	/* Whether the first controller is a PCIe function */
	bool on_pcie;

	TAILQ_HEAD(, reset_listener) reset_listeners;
	TAILQ_HEAD(, fault) faults;
	TAILQ_HEAD(, hold) hung;

	/* The rest records what has happened, for "get". drive_renew() zeroes it. */
	long commands;
	long connects;
	long resets;
	long function_resets;
	long dma_errors;
	long shutdowns;
	long captures;
	long self_tests;
	long security_sends;
	long counted;
	long repeats;
	uint8_t *numbers_seen; /* a bitmap, for the vendor command C2h */
	long unrecorded;
	struct blob last_unrecorded;
	struct blob last_sqe;
	struct blob last_data;
	long ses_sends;
	struct blob ses_last_control;
	long ses_control_sum;
	long microcode_size;
	long microcode_sum;
	long microcode_activations;
	struct traffic oob;
};

extern struct drive *drives;
extern unsigned int nr_drives;

static inline unsigned int drive_nr_ports(const struct drive *drive)
{
	return drive->config.profile == PROFILE_DUAL_PORT ? NR_PORTS : PORT_SECOND_PCIE;
}

static inline bool drive_is_enclosure(const struct drive *drive)
{
	return drive->enclosure || drive->config.ses.dump;
}

/* Whether the drive has the optional features that the revision @since introduced. */
static inline bool drive_has_option(const struct drive *drive, long since)
{
	return drive->config.profile != PROFILE_MINIMAL && drive->config.revision >= since;
}

static inline bool drive_has_events(const struct drive *drive)
{
	return drive->config.events && drive_has_option(drive, REVISION(2, 0));
}

static inline bool drive_is_locked(const struct drive *drive, enum path path, enum lock_scope scope,
				   uint8_t id)
{
	return drive->locks[scope][id] & BIT(path);
}

/* The size of the PDA in bytes, or 0 */
static inline size_t drive_pda_size(const struct drive *drive)
{
	return drive->config.pda_order && drive_has_option(drive, REVISION(2, 2)) ?
		       (size_t)1 << drive->config.pda_order :
		       0;
}

/* The temperature as in Figure 89, byte 2 */
uint8_t drive_temperature_code(const struct drive *drive);
uint16_t drive_kelvins(const struct drive *drive);
/* The largest MCTP Transmission Unit that a port reports and accepts */
uint16_t drive_max_unit(const struct drive *drive, enum port_id port);

/*
 * Gives each drive its NQN. No other simulator on the machine may have the same @simulator_id,
 * so that a host can tell their drives and namespaces apart.
 */
void drives_assign_names(unsigned int simulator_id);

#endif /* SIM_MODEL_DRIVE_H */
