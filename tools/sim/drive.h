/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The model of an NVM subsystem. It knows nothing of the transports that reach it.
 */
#ifndef SIM_DRIVE_H
#define SIM_DRIVE_H

#include <nvmemi/wire.h>
#include <sys/queue.h>

#include "util.h"

#define MAX_DRIVES    4096
#define MAX_FEATURES  16
#define MAX_IO_QUEUES 8
#define QUEUE_ENTRIES 128
#define VPD_MIN_SIZE  256
#define VPD_MAX_SIZE  4096

#define DRIVE_NVME_VERSION  0x00020000
#define DRIVE_FIRMWARE	    "1.0     "
#define DRIVE_MODEL	    "NVMe-MI simulator"
#define DRIVE_SERIAL_FORMAT "SIM%04u"
/* No vendor has this ID, so no host applies a real drive's quirks. */
#define DRIVE_VENDOR_ID 0xfffe
#define DRIVE_DEVICE_ID 0x0001

/* A x4 link at up to 16 GT/s. The VPD and Port Information both report it. */
#define PCIE_SPEEDS		  0x0f
#define PCIE_WIDTH		  4
#define SMBUS_VPD_ADDRESS	  0xa6
#define SMBUS_CARRIER_VPD_ADDRESS 0xa4
#define SMBUS_MUX_ADDRESS	  0xe8
#define SMBUS_ENDPOINT_ADDRESS	  0x3a

#define KELVINS(celsius)     ((celsius) + 273)
#define TEMPERATURE_NONE     (-1000)
#define TEMPERATURE_FAILED   (-1001)
#define TEMPERATURE_WARNING  70
#define TEMPERATURE_CRITICAL 85

enum path {
	PATH_IN_BAND,
	PATH_OUT_OF_BAND,
	NR_PATHS
};

#define IN_BAND	    BIT(PATH_IN_BAND)
#define OUT_OF_BAND BIT(PATH_OUT_OF_BAND)
#define BOTH_PATHS  (IN_BAND | OUT_OF_BAND)

enum port_id {
	PORT_PCIE,
	PORT_SMBUS,
	PORT_SECOND_PCIE,
	NR_PORTS
};

enum profile {
	PROFILE_PLAIN,
	PROFILE_DUAL_PORT,
	PROFILE_MINIMAL,
	PROFILE_ENCLOSURE,
	PROFILE_LARGE_ENCLOSURE,
};

#define REVISION(major, minor) ((major) << 8 | (minor))

#define MAX_CONTROLLERS 4096
#define ADDRESS_SIZE	512
#define MAX_ADDRESSES	8

/* In the order of the bits of Figure 76 */
enum function {
	FUNCTION_PLAIN,
	FUNCTION_PHYSICAL,
	FUNCTION_VIRTUAL,
};

#define SES_NAME_SIZE 20
#define SES_MAX_EDITS 64

struct ses_config {
	long short_status;
	long shift;
	long unchecked;
	const struct ses_dump *dump;
	/* Status elements that wait for drive_configure() */
	struct ses_edit {
		char name[SES_NAME_SIZE];
		uint8_t status[4];
	} edits[SES_MAX_EDITS];
	unsigned int nr_edits;
};

/* What "set" changes. It owns no memory, so a line is tried on a copy. */
struct drive_config {
	long profile;
	long revision;
	long controllers;
	long first_controller;
	long namespace_mib;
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
	long mctp_mi;
	long slots;
	long unpadded;
	long short_errors;
	long padded_mpr;
	long mpr_time;
	long gap_us;
	long no_dofst;
	long byte_us;
	long lose_requests;
	long lose_responses;
	long damage_responses;
	long nonsense;
	long exclusive;
	long seed;
	unsigned short random[3];
	char serial[20];
	char model[40];
	bool health_fixed;
	uint8_t health[NVMEMI_SUBSYSTEM_HEALTH_SIZE];
	/* While clear, the VPD follows the serial and model numbers. */
	bool vpd_written;
	bool vpd_carrier;
	size_t vpd_size;
	uint8_t vpd[VPD_MAX_SIZE];
	uint8_t addresses[MAX_ADDRESSES][ADDRESS_SIZE];
	struct ses_config ses;
};

/* The front end through which a host holds a controller. */
struct host {
	/* Ends the association, cancels its commands and calls controller_detach(). */
	void (*drop)(struct host *host);
};

struct controller {
	struct drive *drive;
	uint16_t id;
	enum function function;
	enum port_id port;
	struct host *host;
	uint32_t cc;
	uint32_t csts;
	bool was_enabled;
	uint32_t features[MAX_FEATURES];
	struct blob metadata[2]; /* enhanced, and plain */
	struct pcie_spaces *pcie;
	TAILQ_HEAD(, admin_request) event_requests;
	struct {
		uint16_t events; /* the bits of Figure 79's CSTS that no register holds */
		uint16_t changed; /* Figure 80 */
	} flags[NR_PATHS];
};

/* Feature 78h or 79h, and the paths on which it may not be set */
struct agent_address {
	uint8_t data[ADDRESS_SIZE];
	uint8_t locked;
};

/* The Management Endpoint Buffer. After a sanitize, only bytes written since may be read. */
struct buffer {
	uint8_t *data;
	uint8_t *written;
	bool sanitized;
};

/* What has passed out of band */
struct traffic {
	long messages;
	long slot_1_messages;
	long replays;
	long aborts;
	long get_states;
	long gap_drops;
	long response_bytes;
	struct blob last_request;
	struct blob last_response;
	struct blob last_command;
	struct blob last_answer;
};

struct drive {
	unsigned int index;
	char nqn[64];
	long tcp_port;
	struct drive_config config;

	/* In ascending order of ID. */
	struct controller *controllers;
	unsigned int nr_controllers;

	uint16_t composite_status[NR_PATHS];
	uint8_t smbus_frequency;
	uint16_t transmission_unit[NR_PORTS];
	struct blob stored;
	struct agent_address agents[2];
	struct blob namespace_metadata;
	uint8_t *blocks;
	struct buffer buffer;
	struct download *download;
	long firmware_size;
	uint32_t firmware_crc;
	struct event *sanitize_timer;
	bool was_sanitized;

	/* NULL unless the profile is an enclosure */
	struct enclosure *enclosure;
	long ses_sends;
	struct blob ses_last_control;

	/* NULL without an MCTP link */
	struct endpoint *endpoint;
	struct traffic oob;

	TAILQ_HEAD(, fault) faults;
	TAILQ_HEAD(, hold) hung;

	long commands;
	long connects;
	long resets;
	long shutdowns;
	long counted;
	long repeats;
	uint8_t *numbers_seen; /* a bitmap */
	struct blob last_sqe;
	struct blob last_data;
};

/* NOLINTBEGIN(bugprone-macro-parentheses): @ctrl is a name to declare */
#define drive_for_each_controller(drive, ctrl)               \
	for (struct controller *ctrl = (drive)->controllers; \
	     ctrl < (drive)->controllers + (drive)->nr_controllers; ctrl++)
/* NOLINTEND(bugprone-macro-parentheses) */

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

/* Whether it has what is optional, and came with the revision @since. */
static inline bool drive_has_option(const struct drive *drive, long since)
{
	return drive->config.profile != PROFILE_MINIMAL && drive->config.revision >= since;
}

/* drive.c */
void drives_create(unsigned int count);
/* Refuses a change of shape while the drive is in use. */
bool drive_accepts(const struct drive *drive, const struct drive_config *config);
void drive_configure(struct drive *drive, const struct drive_config *config);
/* Puts the health flags as in Appendix C: ready, and nothing else to report. */
void drive_power_on(struct drive *drive);
void drive_reset(struct drive *drive);
void drive_shutdown(struct drive *drive, bool abrupt);
struct controller *drive_controller(struct drive *drive, uint16_t id);
uint16_t drive_kelvins(const struct drive *drive);

void controller_attach(struct controller *ctrl, struct host *host);
void controller_detach(struct controller *ctrl);
void controller_write_cc(struct controller *ctrl, uint32_t cc);
/* Raises @changes (enum nvmemi_change) on both paths. */
void controller_flag(struct controller *ctrl, uint16_t changes);

/* digest.c */
uint32_t drive_digest(const struct drive *drive);

/* pcie.c */
extern const size_t pcie_spaces_size;

/* erase.c */
void sanitize_set(struct drive *drive, bool running);

/* firmware.c */
void firmware_discard(struct drive *drive);

/* vpd.c */
void vpd_build(struct drive_config *config);

#endif /* SIM_DRIVE_H */
