/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The SMBus side channel: section 2.2, the FRU Information Device, and Appendix A */
#ifndef NVMEMI_SMBUS_H
#define NVMEMI_SMBUS_H

#include <nvmemi/health.h>
#include <nvmemi/vpd.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Figure 15, in Linux's 7-bit form, as every address here is. */
enum nvmemi_smbus_address {
	NVMEMI_SMBUS_ENDPOINT = 0x1d,
	NVMEMI_SMBUS_CARRIER_VPD = 0x52,
	NVMEMI_SMBUS_VPD = 0x53,
	NVMEMI_SMBUS_BASIC = 0x6a,
	NVMEMI_SMBUS_MUX = 0x74,
};

/**
 * struct nvmemi_smbus - a bus: i2c-dev's, or a caller's own
 * @transfer: writes @out_len bytes and then, after a repeated start, reads @in_len. Either may
 *	be zero, and neither is over 32. Returns zero or a negative errno: -ENXIO for no
 *	acknowledgement, -EBUSY for an address that a driver owns, -EOPNOTSUPP for a transfer
 *	that the adapter cannot do.
 * @context: for @transfer
 */
struct nvmemi_smbus {
	int (*transfer)(void *context, __u8 address, const __u8 *out, size_t out_len, __u8 *in,
			size_t in_len);
	void *context;
};

/* @name is "3", "i2c-3" or a path. Nothing is ever sent to an address that a kernel driver owns. */
int nvmemi_smbus_open(const char *name, struct nvmemi_smbus *bus);
void nvmemi_smbus_close(struct nvmemi_smbus *bus);

/* NVMEMI_SMBUS_NO_PEC: do not check Packet Error Codes, which some devices leave out. */
enum nvmemi_smbus_flag {
	NVMEMI_SMBUS_NO_PEC = 1 << 0,
};

/**
 * struct nvmemi_basic_status - Figure 174, command 0
 * @raw: as it came, from the length to the PEC
 * @health: what it shares with Figure 89. Its own raw bytes and its changes are zero.
 * @arbitrated: it has been read in full since the bit was last cleared
 * @warning_temperature: %NVMEMI_TEMPERATURE_NO_DATA if it does not say
 * @idle: it has been idle for five seconds
 * @power: in watts, where 127 stands for more too; zero if it does not say
 */
struct nvmemi_basic_status {
	__u8 raw[8];
	struct nvmemi_health health;
	bool arbitrated;
	struct nvmemi_temperature warning_temperature;
	bool idle;
	__u8 power;
};

/* Figure 174, command 8. @serial is without its padding, and otherwise any bytes. */
struct nvmemi_basic_identity {
	__u16 vendor_id;
	char serial[21];
};

/*
 * @flags is a mask of &enum nvmemi_smbus_flag. These fail with -EBADMSG for a wrong length or
 * PEC, and the first two with -EAGAIN while the drive is not ready and its bytes mean nothing.
 * The PEC covers the address, so decoding needs that too.
 */
int nvmemi_basic_status_read(const struct nvmemi_smbus *bus, __u8 address, unsigned int flags,
			     struct nvmemi_basic_status *status);
int nvmemi_basic_status_decode(const void *data, size_t len, __u8 address, unsigned int flags,
			       struct nvmemi_basic_status *status);
int nvmemi_basic_identity_read(const struct nvmemi_smbus *bus, __u8 address, unsigned int flags,
			       struct nvmemi_basic_identity *identity);
int nvmemi_basic_identity_decode(const void *data, size_t len, __u8 address, unsigned int flags,
				 struct nvmemi_basic_identity *identity);

/* One of the drives that share an address. If it is not @ready, the rest is zero. */
struct nvmemi_basic_drive {
	bool ready;
	struct nvmemi_basic_status status;
	struct nvmemi_basic_identity identity;
};

/* Appendix A's arbitration: returns how many drives there are, in order of serial number. */
int nvmemi_basic_arbitrate(const struct nvmemi_smbus *bus, __u8 address, unsigned int flags,
			   struct nvmemi_basic_drive *drives, size_t room);

/*
 * Reads a FRU Information Device, and returns its size. An @offset_bytes of 1 reads any part that
 * follows section 8.2, whatever its size; 2 is for an EEPROM that insists. Even then two are not
 * sent to a part that answers one with a header, and cannot change a part that takes only one.
 */
int nvmemi_smbus_vpd_read(const struct nvmemi_smbus *bus, __u8 address, unsigned int offset_bytes,
			  __u8 image[NVMEMI_VPD_MAX_SIZE]);

/* Connects one @channel of the mux that an element describes, or none for -1, and reads that back. */
int nvmemi_mux_select(const struct nvmemi_smbus *bus, const struct nvmemi_element *mux,
		      int channel);

enum nvmemi_udid_type {
	NVMEMI_UDID_FRU_DEVICE,
	NVMEMI_UDID_MUX,
	NVMEMI_UDID_ENDPOINT,
	NVMEMI_UDID_VENDOR,
};

/**
 * struct nvmemi_udid - Figure 16
 * @raw: as it came, most significant byte first
 * @address_type: 0 fixed, 1 dynamic and persistent, 2 dynamic and volatile, 3 random
 * @pec: it has Packet Error Codes
 * @version: of the UDID
 * @silicon_revision: the vendor's
 * @vendor_id: from the PCI-SIG
 * @device_id: the vendor's
 * @interface: its protocols, and in bits 3:0 its SMBus version
 * @subsystem_vendor_id: from the PCI-SIG
 * @subsystem_device_id: the vendor's
 * @type: which of a subsystem's elements it is
 * @unique_id: the same for all elements of one subsystem
 */
struct nvmemi_udid {
	__u8 raw[16];
	__u8 address_type;
	bool pec;
	__u8 version;
	__u8 silicon_revision;
	__u16 vendor_id;
	__u16 device_id;
	__u16 interface;
	__u16 subsystem_vendor_id;
	__u16 subsystem_device_id;
	enum nvmemi_udid_type type;
	__u32 unique_id;
};

/* A directed Get UDID, which changes no address. */
int nvmemi_udid_read(const struct nvmemi_smbus *bus, __u8 address, unsigned int flags,
		     struct nvmemi_udid *udid);
int nvmemi_udid_decode(const void *data, size_t len, struct nvmemi_udid *udid);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_SMBUS_H */
