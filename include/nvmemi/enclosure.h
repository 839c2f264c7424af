/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* SCSI Enclosure Services, as sections 1.6, 5.9 and 5.10 carry them */
#ifndef NVMEMI_ENCLOSURE_H
#define NVMEMI_ENCLOSURE_H

#include <stdbool.h>

#include <nvmemi/device.h>
#include <nvmemi/names.h>
#include <nvmemi/problem.h>

#ifdef __cplusplus
extern "C" {
#endif

enum nvmemi_ses_page {
	NVMEMI_SES_SUPPORTED = 0x00,
	NVMEMI_SES_CONFIGURATION = 0x01,
	NVMEMI_SES_STATUS = 0x02,
	NVMEMI_SES_HELP_TEXT = 0x03,
	NVMEMI_SES_STRING = 0x04,
	NVMEMI_SES_THRESHOLDS = 0x05,
	NVMEMI_SES_DESCRIPTORS = 0x07,
	NVMEMI_SES_SHORT_STATUS = 0x08,
	NVMEMI_SES_BUSY = 0x09,
	NVMEMI_SES_ADDITIONAL = 0x0a,
	NVMEMI_SES_SUPPORTED_SES = 0x0d,
	NVMEMI_SES_MICROCODE = 0x0e,
	NVMEMI_SES_NICKNAMES = 0x0f,
};

enum nvmemi_ses_type {
	NVMEMI_SES_DEVICE_SLOT = 0x01,
	NVMEMI_SES_POWER_SUPPLY = 0x02,
	NVMEMI_SES_COOLING = 0x03,
	NVMEMI_SES_TEMPERATURE = 0x04,
	NVMEMI_SES_DOOR = 0x05,
	NVMEMI_SES_ALARM = 0x06,
	NVMEMI_SES_CONTROLLER = 0x07,
	NVMEMI_SES_DISPLAY = 0x0c,
	NVMEMI_SES_ENCLOSURE = 0x0e,
	NVMEMI_SES_VOLTAGE = 0x12,
	NVMEMI_SES_CURRENT = 0x13,
	NVMEMI_SES_TARGET_PORT = 0x14,
	NVMEMI_SES_INITIATOR_PORT = 0x15,
	NVMEMI_SES_ARRAY_SLOT = 0x17,
	NVMEMI_SES_SAS_EXPANDER = 0x18,
};

enum nvmemi_ses_condition {
	NVMEMI_SES_UNSUPPORTED,
	NVMEMI_SES_OK,
	NVMEMI_SES_CRITICAL,
	NVMEMI_SES_NONCRITICAL,
	NVMEMI_SES_UNRECOVERABLE,
	NVMEMI_SES_NOT_INSTALLED,
	NVMEMI_SES_UNKNOWN,
	NVMEMI_SES_NOT_AVAILABLE,
	NVMEMI_SES_NO_ACCESS,
};

enum nvmemi_ses_summary {
	NVMEMI_SES_SUMMARY_UNRECOVERABLE = 1 << 0,
	NVMEMI_SES_SUMMARY_CRITICAL = 1 << 1,
	NVMEMI_SES_SUMMARY_NONCRITICAL = 1 << 2,
	NVMEMI_SES_SUMMARY_INFORMATION = 1 << 3,
	NVMEMI_SES_SUMMARY_INVALID_OPERATION = 1 << 4,
};

/* A field is -1 if the enclosure does not report it. @routing_id is bus, device and function. */
struct nvmemi_ses_port {
	int controller_id;
	int routing_id;
	int physical_slot;
};

/* An NVMe drive in a slot. Its strings may hold any bytes, and @vendor_id is FFFFh if unknown. */
struct nvmemi_ses_drive {
	char serial[21];
	char model[41];
	__u16 vendor_id;
	size_t port_count;
	struct nvmemi_ses_port *ports;
};

/* SES encodes a temperature as degrees Celsius plus this offset. */
#define NVMEMI_SES_CELSIUS_OFFSET 20

/**
 * struct nvmemi_ses_element - one element, with its data from all pages
 * @type: an &enum nvmemi_ses_type
 * @subenclosure: the ID of the subenclosure that it is in
 * @type_index: which of the enclosure's types it belongs to
 * @index: which of that type's elements it is, or -1 for the overall element
 * @position: its index in the enclosure's elements, and in the pages
 * @descriptor: its name, without padding; it may hold any bytes
 * @has_status: @status, @condition, @flags, @alarms and @has_reading are valid
 * @status: its four bytes, the first in bits 31:24
 * @condition: an &enum nvmemi_ses_condition
 * @flags: the bits of @status that nvmemi_ses_flag_names() names
 * @alarms: the bits of @status that mean trouble
 * @has_reading: @reading is valid
 * @reading: in rpm, degrees Celsius, millivolts or milliamperes
 * @thresholds: high critical, high warning, low warning and low critical; zero for none.
 *	They are degrees Celsius plus %NVMEMI_SES_CELSIUS_OFFSET, or halves of a percent from the
 *	nominal value.
 * @additional: its Additional Element Status descriptor, if it has one
 * @slot: the number that the enclosure gives a slot; if no slot has @additional, its index among
 *	the slots; otherwise -1
 * @drive: the drive in a slot, or NULL
 */
struct nvmemi_ses_element {
	__u8 type;
	__u8 subenclosure;
	unsigned int type_index;
	int index;
	size_t position;
	struct nvmemi_bytes descriptor;
	bool has_status;
	__u32 status;
	__u8 condition;
	__u32 flags;
	__u32 alarms;
	bool has_reading;
	int reading;
	__u8 thresholds[4];
	struct nvmemi_bytes additional;
	int slot;
	struct nvmemi_ses_drive *drive;
};

struct nvmemi_ses_type_header {
	__u8 type;
	__u8 count;
	__u8 subenclosure;
	struct nvmemi_bytes text;
};

/*
 * Its strings may hold any bytes. @process is the enclosure services process that answered, out of
 * @process_count.
 */
struct nvmemi_subenclosure {
	__u8 id;
	__u8 process;
	__u8 process_count;
	__u8 logical_id[8];
	char vendor[9];
	char product[17];
	char revision[5];
	char nickname[33];
	struct nvmemi_bytes vendor_data;
};

/**
 * struct nvmemi_enclosure - a set of pages, joined; only the library makes one
 * @pages: by code, each with its header; empty for one that is not there
 * @problems: what is wrong with the pages. The other fields hold only what could be decoded.
 * @configured: the Configuration page gave every type, so that elements can be controlled
 * @generation: that page's generation code
 * @summary: a mask of &enum nvmemi_ses_summary, or -1
 * @short_status: the one byte of a simple enclosure, or -1
 * @subenclosure_count: the number of @subenclosures
 * @subenclosures: the primary one first
 * @type_count: the number of @types
 * @types: as the Configuration page lists them
 * @element_count: the number of @elements
 * @elements: in the order of the pages, each type's overall element before its others
 */
struct nvmemi_enclosure {
	struct nvmemi_bytes pages[256];
	struct nvmemi_problems problems;
	bool configured;
	__u32 generation;
	int summary;
	int short_status;
	size_t subenclosure_count;
	struct nvmemi_subenclosure **subenclosures;
	size_t type_count;
	struct nvmemi_ses_type_header *types;
	size_t element_count;
	struct nvmemi_ses_element **elements;
};

/* NVMEMI_ENCLOSURE_ALL_PAGES: also the SES pages that the library does not decode. */
enum nvmemi_enclosure_flag {
	NVMEMI_ENCLOSURE_ALL_PAGES = 1 << 0,
};

/**
 * nvmemi_enclosure_read() - read an enclosure's pages, all of one generation
 * @device: the enclosure
 * @flags: a mask of &enum nvmemi_enclosure_flag
 * @enclosure: where to put them, for nvmemi_enclosure_free()
 *
 * Return: 0, even if some pages have problems; -ESTALE if the configuration kept
 * changing; or another negative errno.
 */
int nvmemi_enclosure_read(struct nvmemi_device *device, unsigned int flags,
			  struct nvmemi_enclosure **enclosure);

/* Like nvmemi_enclosure_read(), but from a file in any form that nvmemi_dump_parse() accepts. */
int nvmemi_enclosure_parse(const void *file, size_t len, struct nvmemi_enclosure **enclosure);

/* @enclosure may be NULL. */
void nvmemi_enclosure_free(struct nvmemi_enclosure *enclosure);

/*
 * Reads one page, or as much of it as the path can transfer, and returns its length. The caller
 * must free() *@page. A simple enclosure returns its Short Enclosure Status whatever @code is. This
 * call and nvmemi_ses_page_send() retry, within the device's timeout, while the enclosure reports
 * that it is unavailable.
 */
int nvmemi_ses_page_read(struct nvmemi_device *device, __u8 code, __u8 **page);

/* Sends a control page. Fails with -ESTALE if its generation code is not the enclosure's. */
int nvmemi_ses_page_send(struct nvmemi_device *device, const void *page, size_t len);

static inline bool nvmemi_ses_is_slot(const struct nvmemi_ses_element *element)
{
	return element->index >= 0 &&
	       (element->type == NVMEMI_SES_DEVICE_SLOT || element->type == NVMEMI_SES_ARRAY_SLOT);
}

/* Returns the table that names the flags of that type of element. */
enum nvmemi_name_set nvmemi_ses_flag_names(__u8 type);

/*
 * Returns zero for a healthy element, or else the &enum nvmemi_ses_summary bit of its worst fault.
 */
unsigned int nvmemi_ses_trouble(const struct nvmemi_ses_element *element);

enum nvmemi_ses_switch {
	NVMEMI_SES_LOCATE = 1 << 0,
	NVMEMI_SES_FAULT = 1 << 1,
	NVMEMI_SES_DO_NOT_REMOVE = 1 << 2,
	NVMEMI_SES_POWER = 1 << 3,
	NVMEMI_SES_MUTE = 1 << 4,
};

/*
 * Returns the mask of &enum nvmemi_ses_switch that @element reports as on. An enclosure may accept
 * a request and then ignore it, so compare this with the request afterwards.
 */
unsigned int nvmemi_ses_switches(const struct nvmemi_ses_element *element);

/*
 * @on and @off are masks of &enum nvmemi_ses_switch. @fan_speed is from 1 to 7, or zero to leave
 * the speed as it is.
 */
struct nvmemi_ses_request {
	unsigned int on;
	unsigned int off;
	unsigned int fan_speed;
};

/* Fails with -EINVAL if @element has no such control. Sends nothing. */
int nvmemi_ses_request_check(const struct nvmemi_ses_element *element,
			     const struct nvmemi_ses_request *request);

/**
 * nvmemi_enclosure_control() - change one element, and keep its other requests
 * @device: the enclosure, open for writing
 * @enclosure: what was read from it
 * @element: one of those elements
 * @request: what to change
 *
 * Return: 0 if the enclosure accepted the request; -ESTALE, with nothing changed, if the
 * configuration is no longer that of @enclosure, so that it must be read again and the element
 * found again; or another negative errno.
 */
int nvmemi_enclosure_control(struct nvmemi_device *device, const struct nvmemi_enclosure *enclosure,
			     const struct nvmemi_ses_element *element,
			     const struct nvmemi_ses_request *request);

/*
 * Some enclosures show a request only after a delay, and a change that is made before then undoes
 * it. To prevent that, hold this lock from before nvmemi_enclosure_control() until the status shows
 * the request. It is NVME_MI_IOCTL_SES_LOCK, and does nothing without a node. Calls may be nested.
 */
int nvmemi_enclosure_lock(struct nvmemi_device *device);
void nvmemi_enclosure_unlock(struct nvmemi_device *device);

/**
 * nvmemi_enclosure_set_thresholds() - change some of a sensor's thresholds
 * @device: the enclosure, open for writing
 * @enclosure: what was read from it
 * @element: a temperature, voltage or current sensor among those elements
 * @thresholds: in the order and the units of &nvmemi_ses_element.thresholds; -1 leaves one as it is
 *
 * Return: as nvmemi_enclosure_control().
 */
int nvmemi_enclosure_set_thresholds(struct nvmemi_device *device,
				    const struct nvmemi_enclosure *enclosure,
				    const struct nvmemi_ses_element *element,
				    const int thresholds[4]);

/* Sends the String Out page, whose meaning is the vendor's. */
int nvmemi_enclosure_set_string(struct nvmemi_device *device, const void *data, size_t len);

#define NVMEMI_SES_NICKNAME_SIZE 32

/* Sets the nickname of the subenclosure with that ID. Fails with -EBADMSG if it reports an error. */
int nvmemi_enclosure_set_nickname(struct nvmemi_device *device, __u8 subenclosure,
				  const char *nickname);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_ENCLOSURE_H */
