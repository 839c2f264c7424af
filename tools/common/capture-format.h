/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The numbers of the capture format, for the library that writes it and the programs that read it.
 * Documentation/reference/capture.rst describes it.
 */
#ifndef COMMON_CAPTURE_FORMAT_H
#define COMMON_CAPTURE_FORMAT_H

#define PCAPNG_SECTION	  0x0a0d0d0a
#define PCAPNG_INTERFACE  1
#define PCAPNG_PACKET	  6
#define PCAPNG_BYTE_ORDER 0x1a2b3c4d

/* The codes of options. All but the first depend on the type of the block. */
#define PCAPNG_COMMENT	   1
#define PCAPNG_APPLICATION 4
#define PCAPNG_NAME	   2
#define PCAPNG_DESCRIPTION 3
#define PCAPNG_RESOLUTION  9
#define PCAPNG_FLAGS	   2

enum capture_link {
	LINKTYPE_LINUX_SLL = 113,
	LINKTYPE_USER0 = 147,
	LINKTYPE_I2C_LINUX = 209,
	LINKTYPE_LINUX_SLL2 = 276,
	LINKTYPE_MCTP = 291,
};

/* A Linux "cooked" header, with ARPHRD_MCTP and ETH_P_MCTP */
#define SLL_SIZE	  16
#define SLL_OUTGOING	  4
#define SLL_HARDWARE_MCTP 290
#define SLL_PROTOCOL_MCTP 0xfa

/* The header of an MCTP packet, and the bits of its last byte */
#define PACKET_HEADER_SIZE 4
#define PACKET_START	   0x80
#define PACKET_END	   0x40
#define PACKET_TAG_OWNER   0x08
#define PACKET_TAG	   0x07

/* In band: the kind of record, its flags, the errno and the number of the command */
#define IN_BAND_HEADER_SIZE 8

/* A bus number and four bytes of flags come before the address byte. */
#define I2C_HEADER_SIZE 5

/* The section's comment starts with the first, and has the second if the file is anonymized. */
#define CAPTURE_VERSION_TEXT	"nvme-mi capture version "
#define CAPTURE_ANONYMIZED_TEXT ", anonymized"

/* The comment of a message whose data has been replaced by zeros */
#define CAPTURE_OMITTED_TEXT "data omitted"

/* The description of a device that was opened through its node, which had identified it before */
#define CAPTURE_NODE_TEXT "node controller=%u nvmsr=%u mec=%u"

#endif /* COMMON_CAPTURE_FORMAT_H */
