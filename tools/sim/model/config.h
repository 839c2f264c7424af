/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A drive's settings: everything that the "set" command can change.
 */
#ifndef SIM_MODEL_CONFIG_H
#define SIM_MODEL_CONFIG_H

#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The value of the setting "events" for a drive that has only two */
#define EVENTS_FEW 2

#define MAX_CONTROLLERS 4096
#define MAX_NAMESPACES	32
#define BUFFER_MAX_SIZE (16 << 20)
#define VPD_MIN_SIZE	256
#define VPD_MAX_SIZE	4096
#define ADDRESS_SIZE	512
#define MAX_ADDRESSES	8

/* Values of the temperature that are not a reading */
#define TEMPERATURE_NONE   (-1000)
#define TEMPERATURE_FAILED (-1001)

#define REVISION(major, minor) ((major) << 8 | (minor))

/* Values of the setting "exclusive", beside 0 and 1 */
#define EXCLUSIVE_RELAXED 2
#define EXCLUSIVE_SEND	  3

enum profile {
	PROFILE_PLAIN,
	PROFILE_DUAL_PORT,
	PROFILE_MINIMAL,
	PROFILE_ENCLOSURE,
	PROFILE_LARGE_ENCLOSURE,
};

/* What an endpoint does with a Control Primitive */
enum primitives {
	PRIMITIVES_ANSWER,
	PRIMITIVES_REFUSE,
	PRIMITIVES_IGNORE,
};

/* Values of the setting "udid" */
enum udid {
	UDID_NONE,
	UDID_FIXED,
	UDID_DYNAMIC,
};

#define SES_NAME_SIZE	  20
#define SES_MAX_EDITS	  64
#define SES_MAX_ADDRESSES 22

/* The requests that an enclosure accepts without acting on them */
enum ses_ignore {
	SES_IGNORE_NONE,
	SES_IGNORE_LIGHTS,
	SES_IGNORE_ALL,
};

struct breach;
struct ses_dump;

struct ses_config {
	long short_status;
	long shift;
	long unchecked;
	long substitute;
	long delay_ms;
	long ignore;
	long microcode_fail;
	long microcode_ms;
	const struct ses_dump *dump;
	/* Status elements that the next drive_configure() will overwrite */
	struct ses_edit {
		char name[SES_NAME_SIZE];
		uint8_t status[4];
	} edits[SES_MAX_EDITS];
	unsigned int nr_edits;
	/* The first slots name their drives by these PCI routing IDs, and not by serial number. */
	uint16_t addresses[SES_MAX_ADDRESSES];
	unsigned int nr_addresses;
};

/*
 * It owns no memory, so new settings can be checked on a copy before any of them takes effect.
 * The table in control/settings.c describes the fields.
 */
struct drive_config {
	long profile;
	long revision;
	long controllers;
	long first_controller;
	long namespace_mib;
	long max_namespaces;
	long telemetry_kib;
	long recapture;
	long no_lpo;
	long vague_errors;
	long strict_poll;
	long extra_data;
	long link_speed;
	long link_width;
	long blank_ports;
	long temperature;
	long used;
	long spare;
	long warnings;
	long functional;
	long reset_required;
	long mi;
	long mdts;
	long vpd_cycles;
	long vpd_keeps;
	long latency;
	long vendor;
	long buffer;
	long format_ms;
	long sanitize_ms;
	long sanitize;
	long self_test_ms;
	long errors;
	long mctp_mi;
	long slots;
	long unpadded;
	long short_errors;
	long padded_mpr;
	long mpr_time;
	long repeat_mpr;
	long primitives;
	long max_unit;
	long basic;
	long basic_ready;
	long basic_pec;
	long udid;
	long gap_us;
	long no_dofst;
	long no_admin;
	long byte_us;
	long lose_requests;
	long lose_responses;
	long damage_responses;
	long nonsense;
	long exclusive;
	long present;
	long msix;
	long link_down_ms;
	long activation_ms;
	long shutdown_stops;
	long stay_disabled;
	long prp_by_response;
	long events;
	long event_delay;
	long plain_warnings;
	long lose_events;
	long sanitize_failed;
	long reserved_zero;
	long pda_order;
	long pda_units;
	long boot_failure;
	long vpd_writable;
	long vpd_wide;
	long channel;
	long seed;
	const struct breach *breach;
	unsigned short random[3];
	char serial[20];
	char model[40];
	bool health_fixed;
	uint8_t health[NVMEMI_SUBSYSTEM_HEALTH_SIZE];
	/* Until this is set, the VPD is rebuilt whenever the serial or model number changes. */
	bool vpd_written;
	bool vpd_carrier;
	size_t vpd_size;
	uint8_t vpd[VPD_MAX_SIZE];
	uint8_t addresses[MAX_ADDRESSES][ADDRESS_SIZE];
	struct ses_config ses;
};

#endif /* SIM_MODEL_CONFIG_H */
