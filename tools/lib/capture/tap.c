// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Taking a device's records to the capture file and to its observer.
 *
 * The module's records are fetched after each command. A thread fetches them too, so that the file
 * has the request of a command that hangs until the process is killed.
 */
#include <errno.h>
#include <pthread.h>
#include <signal.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/ioctl.h>
#include <sys/param.h>
#include <unistd.h>

#include <nvmemi/capture.h>

#include "common/capture-format.h"
#include "lib/base/error.h"
#include "packets.h"
#include "tap.h"

#define DRAIN_INTERVAL_US 50000

/* The library and the module each number their in-band commands. */
#define FIRST_OWN_COMMAND 0x80000000

/* Protects all that follows and each tap's observer, and keeps the records of a tap in order. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static LIST_HEAD(, mi_tap) taps;
static __u64 records[(sizeof(struct nvme_mi_record) + NVME_MI_RECORD_MAX) / sizeof(__u64)];
static bool has_drainer;

static void deliver(struct mi_tap *tap, const struct nvme_mi_record *record, const __u8 *bytes)
{
	if (tap->to_file)
		mi_capture_record(&tap->source, record, bytes);
	if (tap->observer)
		tap->observer(tap->context, record, bytes);
}

static void record_own(struct nvme_mi_tap *ops, struct nvme_mi_record *record, const void *head,
		       __u32 head_len, const void *data)
{
	__u8 *bytes = (__u8 *)records;

	record->time_ns = mi_capture_now();
	pthread_mutex_lock(&lock);
	if (head_len)
		memcpy(bytes, head, head_len);
	if (record->len > head_len)
		memcpy(bytes + head_len, data, record->len - head_len);
	deliver((struct mi_tap *)ops, record, bytes);
	pthread_mutex_unlock(&lock);
}

static void drain(struct mi_tap *tap)
{
	struct nvme_mi_capture request;

	while (tap->node >= 0) {
		request = (struct nvme_mi_capture){ (uintptr_t)records, sizeof(records) };
		if (ioctl(tap->node, NVME_MI_IOCTL_CAPTURE, &request))
			request = (struct nvme_mi_capture){ .lost = 1 };
		if (request.lost && tap->to_file)
			mi_capture_note_loss(-ENOBUFS);
		if (!request.data_len)
			break;

		for (size_t at = 0; at < request.data_len;) {
			const struct nvme_mi_record *record = (void *)((__u8 *)records + at);

			deliver(tap, record, (const __u8 *)(record + 1));
			at += sizeof(*record) + roundup(record->len, sizeof(__u64));
		}
	}
}

/* Returns whether any node is being captured. */
static bool drain_all(void)
{
	struct mi_tap *tap;
	bool any = false;

	LIST_FOREACH(tap, &taps, link) {
		if (tap->to_file && tap->node >= 0) {
			drain(tap);
			any = true;
		}
	}
	return any;
}

static void *keep_draining(void *unused)
{
	for (bool more = true; more;) {
		usleep(DRAIN_INTERVAL_US);
		pthread_mutex_lock(&lock);
		more = has_drainer = drain_all();
		pthread_mutex_unlock(&lock);
	}
	return NULL;
}

/* Without the thread, only the records of a command that never ends can be missing. */
static void start_drainer(void)
{
	sigset_t all, old;
	pthread_t thread;

	sigfillset(&all);
	pthread_sigmask(SIG_SETMASK, &all, &old);
	has_drainer = !pthread_create(&thread, NULL, keep_draining, NULL);
	pthread_sigmask(SIG_SETMASK, &old, NULL);
	if (has_drainer)
		pthread_detach(thread);
}

int mi_tap_create(const char *name, const struct nvme_mi_info *info, int node, bool to_file,
		  struct mi_tap **created)
{
	bool in_band = info->address.transport != NVME_MI_TRANSPORT_MCTP;
	struct mi_tap *tap;

	if (node >= 0 && !(info->capabilities & NVME_MI_CAP_CAPTURE))
		return mi_fail(
			-EOPNOTSUPP,
			"the nvme-mi module that is loaded is too old to record commands; reload it, or use the direct route");
	if (node >= 0 && ioctl(node, NVME_MI_IOCTL_CAPTURE, &(struct nvme_mi_capture){}))
		return mi_fail_errno("cannot record the node's commands");
	tap = malloc(sizeof(*tap));
	if (!tap)
		return mi_no_memory();

	*tap = (struct mi_tap){
		.tap = { record_own, FIRST_OWN_COMMAND },
		.source.link = in_band ? LINKTYPE_USER0 : LINKTYPE_LINUX_SLL,
		.source.number = info->address.eid,
		.node = node,
		.to_file = to_file,
	};
	snprintf(tap->source.name, sizeof(tap->source.name), "%s", name);
	if (node >= 0)
		snprintf(tap->source.description, sizeof(tap->source.description),
			 CAPTURE_NODE_TEXT, info->controller_id, info->nvmsr, info->mec);

	pthread_mutex_lock(&lock);
	LIST_INSERT_HEAD(&taps, tap, link);
	if (to_file && node >= 0 && !has_drainer)
		start_drainer();
	pthread_mutex_unlock(&lock);
	*created = tap;
	return 0;
}

void mi_tap_drain(struct mi_tap *tap)
{
	if (!tap)
		return;
	pthread_mutex_lock(&lock);
	drain(tap);
	pthread_mutex_unlock(&lock);
}

void mi_tap_destroy(struct mi_tap *tap)
{
	if (!tap)
		return;
	pthread_mutex_lock(&lock);
	LIST_REMOVE(tap, link);
	pthread_mutex_unlock(&lock);
	free(tap);
}

void mi_tap_observe(struct mi_tap *tap,
		    void (*observer)(void *context, const struct nvme_mi_record *record,
				     const __u8 *bytes),
		    void *context)
{
	pthread_mutex_lock(&lock);
	tap->observer = observer;
	tap->context = context;
	pthread_mutex_unlock(&lock);
}

int nvmemi_capture_start(const char *path, unsigned int flags)
{
	if (flags & ~NVMEMI_CAPTURE_ANONYMIZE)
		return mi_fail(-EINVAL, "unknown flags %#x", flags);
	return mi_capture_open(path, flags & NVMEMI_CAPTURE_ANONYMIZE);
}

int nvmemi_capture_stop(void)
{
	struct mi_tap *tap;

	pthread_mutex_lock(&lock);
	drain_all();
	LIST_FOREACH(tap, &taps, link)
		tap->to_file = false;
	pthread_mutex_unlock(&lock);
	return mi_capture_close();
}
