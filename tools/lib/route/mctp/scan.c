// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Finding endpoints: asking each one that has an MCTP route for its message types.
 */
#include <errno.h>
#include <poll.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/socket.h>
#include <unistd.h>

#include <nvmemi/endpoint.h>

#include "common/mctp.h"
#include "lib/base/clock.h"
#include "lib/base/error.h"
#include "lib/capture/packets.h"
#include "proto/command.h"
#include "netlink.h"
#include "socket.h"

#define DEFAULT_TIMEOUT_MS 1000
#define ATTEMPTS	   3
#define LOOK_MS		   10

/* MCTP control: a request bit, Get Message Type Support, and the type of NVMe-MI */
#define CONTROL_REQUEST	  0x80
#define GET_MESSAGE_TYPES 0x05
#define TYPE_NVME_MI	  0x04

/**
 * struct query - the question to one endpoint
 * @attempts: how often it has been sent
 * @left_at: when it last left the host, or the present time while it is queued
 * @is_i2c: its tag locks a bus
 */
struct query {
	int attempts;
	int64_t left_at;
	bool is_i2c;
};

/* The arrays have an entry for each endpoint. A socket is open while its answer is awaited. */
struct scan {
	struct nvmemi_mctp_endpoint *list;
	struct query *queries;
	struct pollfd *sockets;
	size_t count;
	int64_t interval_ms;
};

static int send_query(int fd, const struct nvmemi_mctp_endpoint *endpoint)
{
	const __u8 request[] = { CONTROL_REQUEST, GET_MESSAGE_TYPES };
	struct sockaddr_mctp to = {
		.smctp_family = AF_MCTP,
		.smctp_network = endpoint->network,
		.smctp_addr.s_addr = endpoint->eid,
		.smctp_tag = MCTP_TAG_OWNER,
	};

	if (sendto(fd, request, sizeof(request), MSG_DONTWAIT, (struct sockaddr *)&to,
		   sizeof(to)) >= 0)
		mi_capture_mctp_control(endpoint->network, endpoint->eid, true,
					(struct nvmemi_bytes){ request, sizeof(request) });
	else if (errno == EACCES)
		return mi_fail(-EPERM,
			       "scanning for endpoints requires root (CAP_NET_RAW): use sudo");
	return 0;
}

/* A response is a header of two bytes, a completion code, a count, and that many types. */
static bool receive_answer(int fd, struct nvmemi_mctp_endpoint *endpoint)
{
	__u8 response[4 + UINT8_MAX];
	ssize_t len = recv(fd, response, sizeof(response), MSG_DONTWAIT);

	if (len > 0)
		mi_capture_mctp_control(endpoint->network, endpoint->eid, false,
					(struct nvmemi_bytes){ response, len });
	if (len < 3 || response[1] != GET_MESSAGE_TYPES)
		return false;
	endpoint->kind = NVMEMI_ENDPOINT_OTHER;
	for (ssize_t i = 4; !response[2] && i < len && i < 4 + response[3]; i++)
		if (response[i] == TYPE_NVME_MI)
			endpoint->kind = NVMEMI_ENDPOINT_NVME_MI;
	return true;
}

static void close_socket(struct pollfd *socket)
{
	if (socket->fd >= 0)
		close(socket->fd);
	socket->fd = -1;
}

/*
 * Returns 1 while the endpoint may still answer. Its time starts when the query has left the host,
 * and on I2C its tag is dropped early, so that a silent endpoint does not hide the others.
 */
static int advance(struct scan *scan, size_t i)
{
	struct pollfd *socket = &scan->sockets[i];
	struct query *query = &scan->queries[i];
	int64_t now = mi_now_ms();

	if (socket->fd >= 0 && receive_answer(socket->fd, &scan->list[i]))
		close_socket(socket);
	if (scan->list[i].kind != NVMEMI_ENDPOINT_SILENT)
		return 0;

	if (socket->fd >= 0 && query->is_i2c) {
		if (mi_mctp_socket_is_sending(socket->fd))
			query->left_at = now;
		else if (now - query->left_at >= NVME_MI_WAIT_US / 1000)
			close_socket(socket);
	}
	if (query->attempts && now - query->left_at < scan->interval_ms)
		return 1;

	close_socket(socket);
	if (query->attempts == ATTEMPTS)
		return 0;
	query->attempts++;
	query->left_at = now;
	socket->fd = mi_mctp_socket();
	return socket->fd < 0 ? socket->fd : send_query(socket->fd, &scan->list[i]) ?: 1;
}

static int query_all(struct scan *scan, int64_t deadline)
{
	int waiting, ret = 0;

	do {
		waiting = 0;
		for (size_t i = 0; ret >= 0 && i < scan->count; i++) {
			ret = advance(scan, i);
			waiting += ret > 0;
		}
		if (ret >= 0 && waiting)
			poll(scan->sockets, scan->count, LOOK_MS);
	} while (ret >= 0 && waiting && mi_now_ms() < deadline);

	for (size_t i = 0; i < scan->count; i++)
		close_socket(&scan->sockets[i]);
	return MIN(ret, 0);
}

static int compare_endpoints(const void *a, const void *b)
{
	const struct nvmemi_mctp_endpoint *first = a, *second = b;

	if (first->network != second->network)
		return first->network < second->network ? -1 : 1;
	return first->eid - second->eid;
}

static int list_endpoints(struct scan *scan)
{
	struct mi_mctp_route *routes;
	int count = mi_mctp_socket();

	if (count < 0)
		return count;
	close(count);

	count = mi_mctp_routes(&routes);
	if (count <= 0) {
		free(routes);
		return count;
	}

	scan->list = calloc(count, sizeof(*scan->list));
	scan->queries = calloc(count, sizeof(*scan->queries));
	scan->sockets = calloc(count, sizeof(*scan->sockets));
	if (scan->list && scan->queries && scan->sockets)
		scan->count = count;
	for (size_t i = 0; i < scan->count; i++) {
		scan->list[i] = (struct nvmemi_mctp_endpoint){ routes[i].network, routes[i].eid,
							       .mtu = routes[i].mtu };
		memcpy(scan->list[i].link, routes[i].link, sizeof(routes[i].link));
		scan->queries[i].is_i2c = routes[i].is_i2c;
		scan->sockets[i] = (struct pollfd){ -1, POLLIN };
	}
	free(routes);
	return scan->count ? 0 : mi_no_memory();
}

int nvmemi_scan_mctp(unsigned int timeout_ms, struct nvmemi_mctp_endpoint **list)
{
	struct scan scan = { .interval_ms = (timeout_ms ?: DEFAULT_TIMEOUT_MS) / ATTEMPTS };
	int ret = list_endpoints(&scan);

	if (!ret)
		ret = query_all(&scan, mi_deadline(timeout_ms ?: NVME_MI_DEFAULT_TIMEOUT_MS));
	free(scan.sockets);
	free(scan.queries);

	if (ret) {
		free(scan.list);
		scan.list = NULL;
	} else if (scan.count) {
		qsort(scan.list, scan.count, sizeof(*scan.list), compare_endpoints);
	}
	*list = scan.list;
	return ret ? ret : (int)scan.count;
}
