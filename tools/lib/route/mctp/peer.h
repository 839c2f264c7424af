/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* What a handle on the direct route knows about its endpoint. */
#ifndef LIBNVMEMI_ROUTE_MCTP_PEER_H
#define LIBNVMEMI_ROUTE_MCTP_PEER_H

#include <stdbool.h>

#include <linux/nvme-mi.h>

#include "proto/endpoint/identity.h"
#include "proto/endpoint/probe.h"
#include "proto/oob/session.h"

/**
 * struct mi_mctp_peer - the endpoint of one handle
 * @info: the handle's info. If the device is first identified after opening, this is updated.
 * @controller_chosen: the user gave a controller ID, which identifying the device must not change
 * @fd: the file that holds @endpoint, and whose bytes are the locks
 * @endpoint: the state that all processes share, or NULL if the peer is not open
 * @tap: where its messages are recorded, or NULL
 * @identity: the device that the handle belongs to
 * @probe: the start of its Identify data. It is written once, before @identified is set.
 * @identified: @probe is valid. It is set with release ordering.
 * @i2c_link: the interface index of the endpoint's link if that is I2C, or else -1, or zero if it
 *	has not been looked up
 * @link_outages: the endpoint's count of outages at that lookup. A route may change with one.
 */
struct mi_mctp_peer {
	struct nvme_mi_info *info;
	bool controller_chosen;
	int fd;
	struct nvme_mi_endpoint *endpoint;
	struct nvme_mi_tap *tap;
	struct nvme_mi_identity identity;
	struct nvme_mi_probe probe;
	bool identified;
	int i2c_link;
	__u32 link_outages;
};

/* @peer must be zeroed. @info must hold the endpoint's address, and outlive @peer. */
int mi_mctp_peer_open(struct mi_mctp_peer *peer, struct nvme_mi_info *info, bool controller_chosen);

/* Accepts a zeroed @peer too, and one that could not be opened. */
void mi_mctp_peer_close(struct mi_mctp_peer *peer);

/* Returns the interface index of the endpoint's link, or zero if that is not an I2C bus. */
int mi_mctp_peer_i2c_link(struct mi_mctp_peer *peer);

/* Opens the file whose locks order the turns on a link. Returns -1 without the right to it. */
int mi_mctp_link_file_open(int ifindex);

/* Records what the device has reported about itself. */
void mi_mctp_peer_update(struct mi_mctp_peer *peer, const struct nvme_mi_probe *probe);

/* Returns the device's Identify data, or zeros if it has not answered Identify. */
struct nvme_mi_probe mi_mctp_peer_probe(const struct mi_mctp_peer *peer);

#endif /* LIBNVMEMI_ROUTE_MCTP_PEER_H */
