/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Management addresses, TP4094a. In band these Admin commands take root. */
#ifndef NVMEMI_ADDRESSES_H
#define NVMEMI_ADDRESSES_H

#include <stdbool.h>
#include <stddef.h>

#include <nvmemi/device.h>

#ifdef __cplusplus
extern "C" {
#endif

/* Each call fails with -EOPNOTSUPP if the controller lacks that page, feature or command. */

/* The room for a URI and its terminator */
#define NVMEMI_URI_SIZE 508

enum nvmemi_address_type {
	NVMEMI_ADDRESS_SUBSYSTEM_AGENT = 1,
	NVMEMI_ADDRESS_FABRIC_MANAGER = 2,
};

/**
 * struct nvmemi_address - the address of a management agent
 * @index: in the list, its place from 0
 * @type: in the list, an &enum nvmemi_address_type or a reserved code
 * @terminated: false if the device's string fills its field, and so may be cut
 * @uri: as the device gave it, so any bytes; "" if none is set
 */
struct nvmemi_address {
	__u8 index;
	__u8 type;
	bool terminated;
	char uri[NVMEMI_URI_SIZE + 1];
};

/* The descriptors before the end mark, without those of type 0, which are empty. */
struct nvmemi_address_list {
	unsigned int count;
	struct nvmemi_address addresses[8];
};

/* Log page 18h */
int nvmemi_address_list_read(struct nvmemi_device *device, struct nvmemi_address_list *list);

/* Fails with -EBADMSG if the bytes end before the list, which keeps what came whole. */
int nvmemi_address_list_decode(const void *data, size_t len, struct nvmemi_address_list *list);

/* The Feature Identifiers */
enum nvmemi_agent {
	NVMEMI_AGENT_EMBEDDED = 0x78,
	NVMEMI_AGENT_HOST = 0x79,
};

int nvmemi_address_get(struct nvmemi_device *device, enum nvmemi_agent agent,
		       struct nvmemi_address *address);

/* NVMEMI_ADDRESS_SAVE: set the Save bit, for a device on which the feature is saveable. */
enum nvmemi_address_flag {
	NVMEMI_ADDRESS_SAVE = 1 << 0,
};

/* Sends @uri if nvmemi_uri_check() passes it. NULL removes the address. */
int nvmemi_address_set(struct nvmemi_device *device, enum nvmemi_agent agent, const char *uri,
		       unsigned int flags);

/* Fails with -EINVAL unless @uri is a URI of RFC 3986 that fits with its terminator. */
int nvmemi_uri_check(const char *uri);

/*
 * Prohibits, or allows again, setting the address from the other side: in band for the
 * embedded controller's, and out of band for the host's. A power cycle ends a lock.
 */
int nvmemi_address_lock(struct nvmemi_device *device, enum nvmemi_agent agent);
int nvmemi_address_unlock(struct nvmemi_device *device, enum nvmemi_agent agent);

enum nvmemi_lock {
	NVMEMI_LOCK_SUPPORTED = 1 << 0,
	NVMEMI_LOCK_IN_BAND = 1 << 1,
	NVMEMI_LOCK_OUT_OF_BAND = 1 << 2,
};

/* Log page 14h: a mask of &enum nvmemi_lock for each Feature Identifier. */
int nvmemi_feature_locks_read(struct nvmemi_device *device, __u8 locks[256]);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_ADDRESSES_H */
