/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The kernel's interface for MCTP. The headers of RHEL 9 and Ubuntu 22.04 lack all or part of it,
 * and tools that are built there must still work in band, or on a newer kernel.
 */
#ifndef COMMON_MCTP_H
#define COMMON_MCTP_H

#include <sys/socket.h>

#include <linux/sockios.h>
#include <linux/types.h>

#if __has_include(<linux/mctp.h>)
#include <linux/mctp.h>
#else
struct sockaddr_mctp {
	unsigned short smctp_family;
	__u16 padding;
	unsigned int smctp_network;
	struct {
		__u8 s_addr;
	} smctp_addr;
	__u8 smctp_type;
	__u8 smctp_tag;
	__u8 end_padding;
};

#define MCTP_NET_ANY   0
#define MCTP_ADDR_ANY  0xff
#define MCTP_TAG_MASK  0x07
#define MCTP_TAG_OWNER 0x08
#endif

#ifndef SIOCMCTPALLOCTAG
#define SIOCMCTPALLOCTAG  SIOCPROTOPRIVATE
#define SIOCMCTPDROPTAG	  (SIOCPROTOPRIVATE + 1)
#define MCTP_TAG_PREALLOC 0x10

struct mctp_ioc_tag_ctl {
	__u8 peer_addr;
	__u8 tag;
	__u16 flags;
};
#endif

#ifndef AF_MCTP
#define AF_MCTP 45
#endif

/* The attribute of a link that has its network */
#define MCTP_LINK_NETWORK 1

#define MCTP_LINE_DISCIPLINE 28

#endif /* COMMON_MCTP_H */
