// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Transfers and Packet Error Codes on any bus, and its two small devices: the mux and ARP.
 */
#include <string.h>

#include "smbus.h"

#define FIRST_ADDRESS	  0x08
#define LAST_ADDRESS	  0x77
#define FIRST_MUX_ADDRESS 0x70
#define MAX_CHANNELS	  64

/* A length, the UDID, the device's address and a PEC */
#define UDID_BLOCK 19

static int check_address(__u8 address)
{
	if (address < FIRST_ADDRESS || address > LAST_ADDRESS)
		return mi_fail(-EINVAL, "0x%02x is not a 7-bit address, which is from 0x08 to 0x77",
			       address);
	return 0;
}

int mi_smbus_transfer(const struct nvmemi_smbus *bus, __u8 address, const __u8 *out, size_t out_len,
		      __u8 *in, size_t in_len)
{
	int ret;

	if (check_address(address))
		return -EINVAL;

	ret = bus->transfer(bus->context, address, out, out_len, in, in_len);
	switch (-ret) {
	case 0:
		return 0;
	case ENXIO:
		return mi_fail(
			ret,
			"nothing answers at 0x%02x; is it powered, and is its mux channel selected?",
			address);
	case EBUSY:
		return mi_fail(
			ret,
			"a kernel driver owns 0x%02x, so nothing was sent; use that driver, or unbind it",
			address);
	case EOPNOTSUPP:
		return mi_fail(ret,
			       "the adapter cannot write %zu bytes and read %zu in one transfer",
			       out_len, in_len);
	default:
		return mi_fail(ret, "a transfer with 0x%02x failed: %s", address, strerror(-ret));
	}
}

int mi_smbus_check_readable(__u8 address)
{
	if (address == ARP_ADDRESS || (address >= FIRST_MUX_ADDRESS && address <= LAST_ADDRESS))
		return mi_fail(
			-EINVAL,
			"0x%02x is the address of %s, which would take an offset as a command; nothing was sent",
			address, address == ARP_ADDRESS ? "ARP" : "a mux");
	return 0;
}

/* CRC-8 with x^8 + x^2 + x + 1 */
__u8 mi_pec(__u8 pec, const __u8 *bytes, size_t len)
{
	while (len--) {
		pec ^= *bytes++;
		for (int bit = 0; bit < 8; bit++)
			pec = pec & 0x80 ? pec << 1 ^ 0x07 : pec << 1;
	}
	return pec;
}

__u8 mi_pec_of_read(__u8 address, __u8 command)
{
	return mi_pec(0, (__u8[]){ address << 1, command, address << 1 | 1 }, 3);
}

int mi_check_block(const char *what, const __u8 *block, size_t len, __u8 pec, unsigned int flags)
{
	if (flags & ~NVMEMI_SMBUS_NO_PEC)
		return mi_fail(-EINVAL, "unknown flags %#x", flags);
	if (block[0] != len - 2)
		return mi_fail(-EBADMSG,
			       "%s claims %u bytes, not %zu: this may be another kind of device",
			       what, block[0], len - 2);

	pec = mi_pec(pec, block, len - 1);
	if (block[len - 1] != pec && !(flags & NVMEMI_SMBUS_NO_PEC))
		return mi_fail(
			-EBADMSG,
			"%s has the PEC %02Xh, not %02Xh: it was damaged, or the device sends none and the check must be off",
			what, block[len - 1], pec);
	return 0;
}

/* Figure 166 */
int nvmemi_mux_select(const struct nvmemi_smbus *bus, const struct nvmemi_element *mux, int channel)
{
	__u8 out[MAX_CHANNELS / 8 + 1] = {}, in[sizeof(out)], address = mux->smbus.address;
	size_t len = (mux->port_count + 7) / 8;
	int ret;

	if (mux->type != NVMEMI_ELEMENT_MUX || !len || mux->port_count > MAX_CHANNELS)
		return mi_fail(-EINVAL, "that element is not a mux with 1 to 64 channels");
	if (channel < -1 || channel >= (int)mux->port_count)
		return mi_fail(-EINVAL, "the mux has channels 0 to %zu, not %d",
			       mux->port_count - 1, channel);
	/* The address is the VPD's word, and these bytes would be a write to an EEPROM. */
	if (address < FIRST_MUX_ADDRESS)
		return mi_fail(
			-EBADMSG,
			"the VPD puts the mux at 0x%02x, where no mux can be (0x70 to 0x77); nothing was sent",
			address);

	if (channel >= 0)
		out[channel / 8] = 1 << channel % 8;
	out[len] = mi_pec(mi_pec(0, (__u8[]){ address << 1 }, 1), out, len);
	ret = mi_smbus_transfer(bus, address, out, len + mux->smbus.pec, NULL, 0);
	if (!ret)
		ret = mi_smbus_transfer(bus, address, NULL, 0, in, len);
	if (ret)
		return ret;

	/* Bits beyond the last channel are reserved. */
	in[len - 1] &= 0xff >> (len * 8 - mux->port_count);
	if (memcmp(in, out, len))
		return mi_fail(-EBADMSG,
			       "the mux at 0x%02x does not report the channel that it was given",
			       address);
	return 0;
}

int nvmemi_udid_decode(const void *data, size_t len, struct nvmemi_udid *udid)
{
	const __u8 *bytes = data;

	if (len < sizeof(udid->raw))
		return mi_too_short("the UDID", len, sizeof(udid->raw));

	*udid = (struct nvmemi_udid){
		.address_type = bytes[0] >> 6,
		.pec = bytes[0] & 1,
		.version = bytes[1] >> 3 & 7,
		.silicon_revision = bytes[1] & 7,
		.vendor_id = get_be16(bytes + 2),
		.device_id = get_be16(bytes + 4),
		.interface = get_be16(bytes + 6),
		.subsystem_vendor_id = get_be16(bytes + 8),
		.subsystem_device_id = get_be16(bytes + 10),
		.type = bytes[12] >> 6,
		.unique_id = get_be32(bytes + 12) & 0x3fffffff,
	};
	memcpy(udid->raw, bytes, sizeof(udid->raw));
	return 0;
}

int nvmemi_udid_read(const struct nvmemi_smbus *bus, __u8 address, unsigned int flags,
		     struct nvmemi_udid *udid)
{
	__u8 command = address << 1 | 1, block[UDID_BLOCK];
	int ret;

	/* Lower command codes are those that reset or assign addresses. */
	if (check_address(address))
		return -EINVAL;

	ret = mi_smbus_transfer(bus, ARP_ADDRESS, &command, 1, block, sizeof(block));
	if (ret == -ENXIO)
		return mi_fail(ret, "no device at 0x%02x answers ARP, which is optional", address);
	if (!ret)
		ret = mi_check_block("the UDID", block, sizeof(block),
				     mi_pec_of_read(ARP_ADDRESS, command), flags);
	return ret ? ret : nvmemi_udid_decode(block + 1, sizeof(udid->raw), udid);
}
