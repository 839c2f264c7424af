// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The NVMe/TCP front end: one connection a queue, without digests or TLS.
 */
#include <arpa/inet.h>
#include <err.h>
#include <errno.h>
#include <event2/buffer.h>
#include <event2/bufferevent.h>
#include <event2/event.h>
#include <netinet/tcp.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/queue.h>
#include <sys/socket.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/base/listener.h"
#include "sim/base/loop.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/base/refusal.h"
#include "sim/model/drive.h"
#include "sim/model/hardware.h"
#include "sim/nvme/request.h"
#include "fabrics.h"
#include "tcp.h"

enum pdu_type {
	PDU_IC_REQUEST = 0,
	PDU_IC_RESPONSE = 1,
	PDU_HOST_TERMINATE = 2,
	PDU_COMMAND = 4,
	PDU_RESPONSE = 5,
	PDU_HOST_DATA = 6,
	PDU_CONTROLLER_DATA = 7,
	PDU_READY_TO_TRANSFER = 9,
};

enum pdu_offset {
	PDU_TYPE = 0,
	PDU_FLAGS = 1,
	PDU_HEADER_LEN = 2,
	PDU_DATA_START = 3,
	PDU_LEN = 4,
	PDU_COMMON_SIZE = 8,

	IC_VERSION = 8,
	IC_ALIGNMENT = 10,
	IC_MAX_DATA = 12,
	IC_SIZE = 128,

	/* Both kinds of data PDU, and Ready To Transfer */
	DATA_COMMAND_ID = 8,
	DATA_TAG = 10,
	DATA_OFFSET = 12,
	DATA_LEN = 16,
	DATA_HEADER_SIZE = 24,

	RESPONSE_RESULT = 8,
	RESPONSE_HEAD = 16,
	RESPONSE_QUEUE = 18,
	RESPONSE_COMMAND_ID = 20,
	RESPONSE_STATUS = 22,
	RESPONSE_SIZE = 24,
};

#define PDU_FLAG_LAST 0x04
#define MAX_ALIGNMENT 128
#define MAX_HOST_DATA (64 * 1024)

/* Older kernels, such as Linux 5.10, ignore that limit and send a whole transfer in one PDU. */
#define MAX_PDU (UINT8_MAX + DRIVE_MAX_MDTS)

enum sqe_offset {
	SQE_COMMAND_ID = 2,
	SQE_SGL_ADDRESS = 24,
	SQE_SGL_LEN = 32,
	SQE_SGL_TYPE = 39
};

#define SGL_IN_CAPSULE 0x01
#define SGL_TRANSPORT  0x5a

struct connection {
	struct queue queue;
	struct bufferevent *socket; /* NULL once closed */
	unsigned int alignment; /* of data for the host; zero before ICReq */
	uint16_t head;
	uint16_t next_tag;
	unsigned int nr_requests;
	TAILQ_HEAD(, request) requests;
};

struct request {
	struct fabrics_request fabrics;
	TAILQ_ENTRY(request) link;
	bool fetching;
	uint16_t tag;
	size_t received;
};

static uint16_t listening_port;

static struct request *request_of(struct nvme_request *nvme)
{
	return container_of(nvme, struct request, fabrics.nvme);
}

static struct connection *connection_of(const struct request *req)
{
	return container_of(req->fabrics.queue, struct connection, queue);
}

static void send_pdu(struct connection *conn, enum pdu_type type, uint8_t *header,
		     size_t header_len, const struct blob *data)
{
	static const uint8_t padding[MAX_ALIGNMENT];
	size_t start = data ? roundup(header_len, conn->alignment) : 0;

	header[PDU_TYPE] = type;
	header[PDU_HEADER_LEN] = header_len;
	header[PDU_DATA_START] = start;
	put_le32(header + PDU_LEN, data ? start + data->len : header_len);
	bufferevent_write(conn->socket, header, header_len);
	if (data) {
		bufferevent_write(conn->socket, padding, start - header_len);
		bufferevent_write(conn->socket, data->data, data->len);
	}
}

static void discard(struct nvme_request *nvme)
{
	struct request *req = request_of(nvme);
	struct connection *conn = connection_of(req);

	TAILQ_REMOVE(&conn->requests, req, link);
	conn->nr_requests--;
	free(nvme->data);
	free(nvme->reply.data);
	free(req);
}

static void complete(struct nvme_request *nvme, uint16_t status)
{
	struct connection *conn = connection_of(request_of(nvme));
	uint16_t id = get_le16(nvme->sqe + SQE_COMMAND_ID);
	uint8_t response[RESPONSE_SIZE] = {};

	if (!status && nvme->reply.len) {
		uint8_t header[DATA_HEADER_SIZE] = { [PDU_FLAGS] = PDU_FLAG_LAST };

		put_le16(header + DATA_COMMAND_ID, id);
		put_le32(header + DATA_LEN, nvme->reply.len);
		send_pdu(conn, PDU_CONTROLLER_DATA, header, sizeof(header), &nvme->reply);
	}

	put_le32(response + RESPONSE_RESULT, nvme->result);
	put_le32(response + RESPONSE_RESULT + 4, nvme->result >> 32);
	put_le16(response + RESPONSE_HEAD, conn->head);
	put_le16(response + RESPONSE_QUEUE, conn->queue.id);
	put_le16(response + RESPONSE_COMMAND_ID, id);
	put_le16(response + RESPONSE_STATUS, status << 1);
	send_pdu(conn, PDU_RESPONSE, response, sizeof(response), NULL);
	discard(nvme);
}

static void fetch(struct nvme_request *nvme)
{
	struct request *req = request_of(nvme);
	struct connection *conn = connection_of(req);
	uint8_t header[DATA_HEADER_SIZE] = {};

	/* It came in the capsule. */
	if (nvme->data) {
		nvme->fetched(nvme);
		return;
	}

	nvme->data = zalloc(nvme->len);
	req->fetching = true;
	req->tag = conn->next_tag++;
	put_le16(header + DATA_COMMAND_ID, get_le16(nvme->sqe + SQE_COMMAND_ID));
	put_le16(header + DATA_TAG, req->tag);
	put_le32(header + DATA_LEN, nvme->len);
	send_pdu(conn, PDU_READY_TO_TRANSFER, header, sizeof(header), NULL);
}

static const struct request_ops ops = {
	.fetch = fetch,
	.complete = complete,
	.discard = discard,
};

static void free_later(evutil_socket_t fd, short what, void *conn)
{
	free(conn);
}

static void close_queue(struct queue *queue)
{
	struct connection *conn = container_of(queue, struct connection, queue);

	while (!TAILQ_EMPTY(&conn->requests))
		request_cancel(&TAILQ_FIRST(&conn->requests)->fabrics.nvme);
	fabrics_leave(queue);
	bufferevent_free(conn->socket);
	conn->socket = NULL;
	/* A Reset command gets here from within on_read(). */
	event_base_once(loop, -1, EV_TIMEOUT, free_later, conn, NULL);
}

static bool on_ic_request(struct connection *conn, const uint8_t *pdu, const struct blob *data)
{
	uint8_t response[IC_SIZE] = {};

	if (get_le16(pdu + IC_VERSION))
		return refuse("PDU format version %u is unknown", get_le16(pdu + IC_VERSION));
	if (pdu[IC_ALIGNMENT] >= MAX_ALIGNMENT / 4)
		return refuse("data alignment %u is out of range", pdu[IC_ALIGNMENT]);

	conn->alignment = 4 * (pdu[IC_ALIGNMENT] + 1);
	put_le32(response + IC_MAX_DATA, MAX_HOST_DATA);
	send_pdu(conn, PDU_IC_RESPONSE, response, sizeof(response), NULL);
	return true;
}

static uint16_t map_data(struct nvme_request *nvme, const struct blob *capsule)
{
	uint32_t offset = get_le32(nvme->sqe + SQE_SGL_ADDRESS);

	nvme->len = get_le32(nvme->sqe + SQE_SGL_LEN);
	if (!nvme->len || nvme->sqe[SQE_SGL_TYPE] == SGL_TRANSPORT)
		return NVME_SC_SUCCESS;
	if (nvme->sqe[SQE_SGL_TYPE] != SGL_IN_CAPSULE)
		return STATUS_ERROR(NVME_SC_SGL_INVALID_TYPE);
	if (offset > capsule->len || get_le32(nvme->sqe + SQE_SGL_ADDRESS + 4))
		return STATUS_ERROR(NVME_SC_SGL_INVALID_OFFSET);
	if (nvme->len > capsule->len - offset)
		return STATUS_ERROR(NVME_SC_SGL_INVALID_DATA);

	nvme->data = memcpy(zalloc(nvme->len), capsule->data + offset, nvme->len);
	return NVME_SC_SUCCESS;
}

static bool on_command(struct connection *conn, const uint8_t *pdu, const struct blob *data)
{
	struct nvme_request *nvme;
	struct request *req;

	if (conn->nr_requests == QUEUE_ENTRIES)
		return refuse("more than %d commands are outstanding", QUEUE_ENTRIES);

	req = zalloc(sizeof(*req));
	req->fabrics.queue = &conn->queue;
	TAILQ_INSERT_TAIL(&conn->requests, req, link);
	conn->nr_requests++;
	conn->head = (conn->head + 1) % conn->queue.entries;

	nvme = &req->fabrics.nvme;
	nvme->ops = &ops;
	memcpy(nvme->sqe, pdu + PDU_COMMON_SIZE, SQE_SIZE);
	nvme->transport_status = map_data(nvme, data);
	fabrics_submit(&req->fabrics);
	return true;
}

static bool on_host_data(struct connection *conn, const uint8_t *pdu, const struct blob *data)
{
	struct nvme_request *nvme;
	struct request *req;

	TAILQ_FOREACH(req, &conn->requests, link) {
		if (req->fetching && req->tag == get_le16(pdu + DATA_TAG))
			break;
	}
	if (!req)
		return refuse("data came that was not asked for");

	nvme = &req->fabrics.nvme;
	if (get_le32(pdu + DATA_OFFSET) != req->received || get_le32(pdu + DATA_LEN) != data->len ||
	    data->len > nvme->len - req->received)
		return refuse("data came with a wrong offset or length");

	memcpy(nvme->data + req->received, data->data, data->len);
	req->received += data->len;
	if (req->received == nvme->len) {
		req->fetching = false;
		nvme->fetched(nvme);
	}
	return true;
}

static bool on_terminate(struct connection *conn, const uint8_t *pdu, const struct blob *data)
{
	return refuse("the host reports a fatal transport error");
}

static const struct {
	size_t header_len;
	bool (*handle)(struct connection *conn, const uint8_t *pdu, const struct blob *data);
} handlers[] = {
	[PDU_IC_REQUEST] = { IC_SIZE, on_ic_request },
	[PDU_HOST_TERMINATE] = { DATA_HEADER_SIZE, on_terminate },
	[PDU_COMMAND] = { PDU_COMMON_SIZE + SQE_SIZE, on_command },
	[PDU_HOST_DATA] = { DATA_HEADER_SIZE, on_host_data },
};

static bool check_header(const struct connection *conn, const uint8_t *pdu)
{
	uint8_t type = pdu[PDU_TYPE], start = pdu[PDU_DATA_START];
	uint32_t len = get_le32(pdu + PDU_LEN);

	if (type >= ARRAY_SIZE(handlers) || !handlers[type].handle ||
	    (type == PDU_IC_REQUEST) != !conn->alignment)
		return refuse("PDU type %u is not expected", type);
	if (pdu[PDU_HEADER_LEN] != handlers[type].header_len || len < pdu[PDU_HEADER_LEN] ||
	    len > MAX_PDU || start > len || (start && start < pdu[PDU_HEADER_LEN]))
		return refuse("a PDU of type %u has a wrong length", type);
	return true;
}

/* Handles each whole PDU that has arrived. */
static bool receive(struct connection *conn)
{
	while (conn->socket) {
		struct evbuffer *input = bufferevent_get_input(conn->socket);
		uint8_t *pdu = evbuffer_pullup(input, PDU_COMMON_SIZE);
		size_t len, start;
		bool handled;

		if (!pdu)
			return true;
		if (!check_header(conn, pdu))
			return false;
		len = get_le32(pdu + PDU_LEN);
		start = pdu[PDU_DATA_START] ?: len;
		if (evbuffer_get_length(input) < len)
			return true;

		/* A copy, because the handler may close the connection. */
		pdu = zalloc(len);
		evbuffer_remove(input, pdu, len);
		handled = handlers[pdu[PDU_TYPE]].handle(
			conn, pdu, &(struct blob){ pdu + start, len - start });
		free(pdu);
		if (!handled)
			return false;
	}
	return true;
}

static void on_read(struct bufferevent *socket, void *arg)
{
	struct connection *conn = arg;

	if (receive(conn))
		return;
	warnx("closing an NVMe/TCP connection: %s", refusal());
	close_queue(&conn->queue);
}

static void on_end(struct bufferevent *socket, short what, void *arg)
{
	struct connection *conn = arg;

	close_queue(&conn->queue);
}

static void on_accept(int fd, void *arg)
{
	struct bufferevent *socket = stream_create(fd);
	struct connection *conn = zalloc(sizeof(*conn));

	setsockopt(fd, IPPROTO_TCP, TCP_NODELAY, &(int){ 1 }, sizeof(int));
	conn->socket = socket;
	conn->queue.close = close_queue;
	conn->queue.entries = QUEUE_ENTRIES;
	TAILQ_INIT(&conn->requests);
	bufferevent_setcb(socket, on_read, NULL, on_end, conn);
}

bool tcp_listen(uint16_t port)
{
	struct sockaddr_in addr = {
		.sin_family = AF_INET,
		.sin_port = htons(port),
		.sin_addr.s_addr = inet_addr(TCP_ADDRESS),
	};

	if (!listener_start((struct sockaddr *)&addr, sizeof(addr), on_accept, NULL))
		return refuse("cannot listen on " TCP_ADDRESS " port %u: %s", port,
			      strerror(errno));
	listening_port = ntohs(addr.sin_port);
	/* No two simulators can listen on the same port. */
	drives_assign_names(listening_port);
	return true;
}

uint16_t tcp_port(void)
{
	return listening_port;
}
