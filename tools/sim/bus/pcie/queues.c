// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <event2/event.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <sys/queue.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/admin/commands.h"
#include "sim/base/loop.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/hardware.h"
#include "sim/nvme/io.h"
#include "sim/nvme/request.h"
#include "config.h"
#include "length.h"
#include "prp.h"
#include "queues.h"
#include "vfio.h"

#define NR_QUEUES (1 + MAX_IO_QUEUES)

/* Further commands wait in their submission queues. */
#define MAX_COMMANDS (NR_QUEUES * QUEUE_ENTRIES)
#define MAX_FETCH    16

#define SQE_FLAGS_SGL  0xc0
#define SQE_COMMAND_ID 2
#define SQE_PRP1       24
#define SQE_PRP2       32

enum cqe_offset {
	CQE_RESULT = 0,
	CQE_HEAD = 8,
	CQE_QUEUE = 10,
	CQE_COMMAND_ID = 12,
	CQE_STATUS = 14,
	CQE_SIZE = 16,
};

/* In CDW11 of the commands that create a queue */
#define QUEUE_CONTIGUOUS BIT(0)
#define QUEUE_INTERRUPTS BIT(1)

#define STRAY_WRITE_US 200000

struct ring {
	struct queues *queues;
	uint64_t address;
	uint32_t entries; /* zero if the queue does not exist */
	uint32_t head, tail;
	struct dma_batch batch;
};

struct completion_queue {
	struct ring ring;
	bool phase;
	bool interrupts;
	uint16_t vector;
};

struct submission_queue {
	struct ring ring;
	struct completion_queue *cq;
	unsigned int fetching; /* how many entries are being read into @fetched */
	uint8_t fetched[MAX_FETCH][SQE_SIZE];
};

struct command {
	struct nvme_request nvme;
	TAILQ_ENTRY(command) link;
	struct submission_queue *sq;
	enum {
		COMMAND_RUNNING,
		COMMAND_HAS_DATA,
		COMMAND_SENDS_DATA,
		COMMAND_HAS_STATUS,
	} state;
	uint16_t status;
	struct prp_transfer transfer;
};

struct queues {
	struct vfio *vfio;
	const struct config_space *config;
	struct controller *ctrl; /* NULL while they are stopped */
	struct submission_queue sqs[NR_QUEUES];
	struct completion_queue cqs[NR_QUEUES];
	TAILQ_HEAD(, command) commands;
	unsigned int nr_commands;
	struct event *work;

	/* For the fault "stray-write" */
	struct event *stray_timer;
	uint64_t stray_address;
};

static struct command *command_of(struct nvme_request *nvme)
{
	return container_of(nvme, struct command, nvme);
}

void queues_run(struct queues *queues)
{
	event_active(queues->work, EV_TIMEOUT, 0);
}

static void discard(struct nvme_request *nvme)
{
	struct command *command = command_of(nvme);
	struct queues *queues = command->sq->ring.queues;

	prp_cancel(&command->transfer);
	TAILQ_REMOVE(&queues->commands, command, link);
	queues->nr_commands--;
	free(nvme->data);
	free(nvme->reply.data);
	free(command);
}

static void complete(struct nvme_request *nvme, uint16_t status)
{
	struct command *command = command_of(nvme);

	nvme->cancel = NULL;
	command->status = status;
	command->state = !status && nvme->reply.len ? COMMAND_HAS_DATA : COMMAND_HAS_STATUS;
	queues_run(command->sq->ring.queues);
}

static void start_transfer(struct command *command, struct prp_transfer transfer)
{
	transfer.vfio = command->sq->ring.queues->vfio;
	transfer.prp[0] = get_le64(command->nvme.sqe + SQE_PRP1);
	transfer.prp[1] = get_le64(command->nvme.sqe + SQE_PRP2);
	command->transfer = transfer;
	prp_start(&command->transfer);
}

static void on_host_data(struct prp_transfer *transfer, uint16_t status)
{
	struct nvme_request *nvme = &container_of(transfer, struct command, transfer)->nvme;

	if (!status) {
		nvme->fetched(nvme);
		return;
	}
	if (nvme->cancel)
		nvme->cancel(nvme);
	complete(nvme, status);
}

static void fetch(struct nvme_request *nvme)
{
	nvme->data = zalloc(nvme->len);
	start_transfer(command_of(nvme), (struct prp_transfer){ .data = nvme->data,
								.len = nvme->len,
								.span = nvme->len,
								.done = on_host_data });
}

static const struct request_ops ops = {
	.fetch = fetch,
	.complete = complete,
	.discard = discard,
};

static void on_data_sent(struct prp_transfer *transfer, uint16_t status)
{
	struct command *command = container_of(transfer, struct command, transfer);

	command->status = status;
	command->state = COMMAND_HAS_STATUS;
	queues_run(command->sq->ring.queues);
}

static void send_data(struct command *command)
{
	const struct nvme_request *nvme = &command->nvme;
	bool by_response = nvme->ctrl->drive->config.prp_by_response;

	command->state = COMMAND_SENDS_DATA;
	start_transfer(command,
		       (struct prp_transfer){ .data = nvme->reply.data,
					      .len = nvme->reply.len,
					      .span = by_response ? nvme->reply.len : nvme->len,
					      .to_host = true,
					      .done = on_data_sent });
}

static void on_stray_timer(evutil_socket_t fd, short what, void *arg)
{
	static const uint8_t garbage[] = { 0xde, 0xad, 0xbe, 0xef };
	struct queues *queues = arg;

	vfio_dma_write(queues->vfio, queues->stray_address, garbage, sizeof(garbage), NULL);
}

/* A queue that cannot be reached is fatal to the controller. */
static bool ring_has_failed(struct ring *ring)
{
	if (ring->batch.failed)
		controller_fail(ring->queues->ctrl);
	return ring->batch.failed;
}

static void on_posted(struct dma_batch *batch)
{
	struct completion_queue *cq = container_of(batch, struct completion_queue, ring.batch);

	if (!ring_has_failed(&cq->ring) && cq->interrupts)
		vfio_interrupt(cq->ring.queues->vfio, cq->vector);
}

/* The dword with the phase tag goes last, so that the host never sees half an entry. */
static void post(struct queues *queues, struct command *command)
{
	struct nvme_request *nvme = &command->nvme;
	struct completion_queue *cq = command->sq->cq;
	uint64_t address = cq->ring.address + (uint64_t)cq->ring.tail * CQE_SIZE;
	uint32_t next = (cq->ring.tail + 1) % cq->ring.entries;
	uint8_t cqe[CQE_SIZE] = {};

	if (next == cq->ring.head)
		return;

	put_le32(cqe + CQE_RESULT, nvme->result);
	put_le16(cqe + CQE_HEAD, command->sq->ring.head);
	put_le16(cqe + CQE_QUEUE, command->sq - queues->sqs);
	put_le16(cqe + CQE_COMMAND_ID, get_le16(nvme->sqe + SQE_COMMAND_ID));
	put_le16(cqe + CQE_STATUS, command->status << 1 | cq->phase);
	vfio_dma_write(queues->vfio, address, cqe, CQE_COMMAND_ID, NULL);
	vfio_dma_write(queues->vfio, address + CQE_COMMAND_ID, cqe + CQE_COMMAND_ID,
		       CQE_SIZE - CQE_COMMAND_ID, nvme->loses_interrupt ? NULL : &cq->ring.batch);
	cq->ring.tail = next;
	cq->phase ^= !next;

	if (nvme->writes_stray && nvme->reply.len) {
		queues->stray_address = command->transfer.prp[0];
		timer_start_us(queues->stray_timer, STRAY_WRITE_US);
	}
	discard(nvme);
}

static void delete_ring(struct ring *ring)
{
	vfio_dma_abandon(ring->queues->vfio, &ring->batch);
	ring->entries = 0;
}

/* NVMe lets a deleted queue's commands go without a completion, which means that they are aborted. */
static void delete_sq(struct queues *queues, struct submission_queue *sq)
{
	for (struct command *command = TAILQ_FIRST(&queues->commands), *next; command;
	     command = next) {
		next = TAILQ_NEXT(command, link);
		if (command->sq == sq)
			request_cancel(&command->nvme);
	}
	delete_ring(&sq->ring);
	sq->fetching = 0;
	sq->cq = NULL;
}

static dma_callback on_fetched;

static void create_sq(struct queues *queues, unsigned int id, uint64_t address, uint32_t entries,
		      unsigned int cq)
{
	queues->sqs[id].ring = (struct ring){ queues, address, entries, .batch.done = on_fetched };
	queues->sqs[id].cq = &queues->cqs[cq];
}

static void create_cq(struct queues *queues, unsigned int id, uint64_t address, uint32_t entries,
		      uint32_t cdw11)
{
	queues->cqs[id] = (struct completion_queue){
		.ring = { queues, address, entries, .batch.done = on_posted },
		.phase = true,
		.interrupts = cdw11 & QUEUE_INTERRUPTS,
		.vector = cdw11 >> 16,
	};
}

static int create_queue(struct queues *queues, const struct nvme_request *req)
{
	uint32_t id = request_cdw(req, 10) & 0xffff, entries = (request_cdw(req, 10) >> 16) + 1;
	uint32_t cdw11 = request_cdw(req, 11), target = cdw11 >> 16;
	bool submission = req->sqe[0] == nvme_admin_create_sq;
	uint64_t address = get_le64(req->sqe + SQE_PRP1);

	if (id >= NR_QUEUES || (submission ? queues->sqs[id].ring : queues->cqs[id].ring).entries)
		return STATUS_SPECIFIC_ERROR(NVME_SC_QID_INVALID);
	if (entries < 2 || entries > QUEUE_ENTRIES)
		return STATUS_SPECIFIC_ERROR(NVME_SC_QUEUE_SIZE);
	if (!(cdw11 & QUEUE_CONTIGUOUS))
		return STATUS_INVALID_FIELD;
	if (address % PRP_PAGE_SIZE)
		return STATUS_ERROR(NVME_SC_PRP_INVALID_OFFSET);
	if (submission && (!target || target >= NR_QUEUES || !queues->cqs[target].ring.entries))
		return STATUS_SPECIFIC_ERROR(NVME_SC_CQ_INVALID);
	if (!submission && target >= VFIO_VECTORS)
		return STATUS_SPECIFIC_ERROR(NVME_SC_INVALID_VECTOR);

	if (submission)
		create_sq(queues, id, address, entries, target);
	else
		create_cq(queues, id, address, entries, cdw11);
	return NVME_SC_SUCCESS;
}

static int delete_queue(struct queues *queues, const struct nvme_request *req)
{
	bool submission = req->sqe[0] == nvme_admin_delete_sq;
	uint32_t id = request_cdw(req, 10) & 0xffff;

	if (!id || id >= NR_QUEUES ||
	    !(submission ? queues->sqs[id].ring : queues->cqs[id].ring).entries)
		return STATUS_SPECIFIC_ERROR(NVME_SC_QID_INVALID);
	if (submission) {
		delete_sq(queues, &queues->sqs[id]);
		return NVME_SC_SUCCESS;
	}
	for (int i = 0; i < NR_QUEUES; i++) {
		if (queues->sqs[i].cq == &queues->cqs[id])
			return STATUS_SPECIFIC_ERROR(NVME_SC_INVALID_QUEUE);
	}
	delete_ring(&queues->cqs[id].ring);
	return NVME_SC_SUCCESS;
}

static int execute_admin(struct queues *queues, struct nvme_request *req)
{
	switch (req->sqe[0]) {
	case nvme_admin_create_sq:
	case nvme_admin_create_cq:
		return create_queue(queues, req);
	case nvme_admin_delete_sq:
	case nvme_admin_delete_cq:
		return delete_queue(queues, req);
	default:
		admin_submit(req);
		return STATUS_PENDING;
	}
}

static void submit(struct queues *queues, struct submission_queue *sq, const uint8_t *sqe)
{
	struct command *command = zalloc(sizeof(*command));
	struct nvme_request *req = &command->nvme;
	bool admin = sq == queues->sqs;
	int status;

	command->sq = sq;
	TAILQ_INSERT_TAIL(&queues->commands, command, link);
	queues->nr_commands++;

	req->ops = &ops;
	req->ctrl = queues->ctrl;
	req->path = PATH_IN_BAND;
	memcpy(req->sqe, sqe, SQE_SIZE);
	req->len = admin ? admin_data_length(req) : io_data_length(req);
	if (sqe[1] & SQE_FLAGS_SGL)
		req->transport_status = STATUS_INVALID_FIELD;

	status = admin ? execute_admin(queues, req) : io_execute(req);
	if (status != STATUS_PENDING)
		request_complete(req, status);
}

/* A command may reset the controller, which clears @fetching. What is not taken is read again. */
static void on_fetched(struct dma_batch *batch)
{
	struct submission_queue *sq = container_of(batch, struct submission_queue, ring.batch);
	struct queues *queues = sq->ring.queues;

	if (ring_has_failed(&sq->ring))
		return;
	for (unsigned int i = 0; i < sq->fetching && controller_takes_commands(queues->ctrl); i++) {
		sq->ring.head = (sq->ring.head + 1) % sq->ring.entries;
		submit(queues, sq, sq->fetched[i]);
	}
	sq->fetching = 0;
	queues_run(queues);
}

static void fetch_commands(struct queues *queues, struct submission_queue *sq)
{
	struct ring *ring = &sq->ring;

	if (!ring->entries || sq->fetching || ring->head == ring->tail)
		return;
	sq->fetching = MIN((ring->tail > ring->head ? ring->tail : ring->entries) - ring->head,
			   MAX_FETCH);
	vfio_dma_read(queues->vfio, ring->address + (uint64_t)ring->head * SQE_SIZE, sq->fetched[0],
		      sq->fetching * SQE_SIZE, &ring->batch);
}

/* It runs from the event loop alone, so no command ends or starts within another's handler. */
static void on_work(evutil_socket_t fd, short what, void *arg)
{
	struct queues *queues = arg;

	if (!queues->ctrl || controller_has_failed(queues->ctrl) ||
	    !config_is_bus_master(queues->config))
		return;

	for (struct command *command = TAILQ_FIRST(&queues->commands), *next; command;
	     command = next) {
		next = TAILQ_NEXT(command, link);
		if (command->state == COMMAND_HAS_DATA)
			send_data(command);
		if (command->state == COMMAND_HAS_STATUS)
			post(queues, command);
	}
	if (!controller_takes_commands(queues->ctrl) || queues->nr_commands >= MAX_COMMANDS)
		return;
	for (int i = 0; i < NR_QUEUES; i++)
		fetch_commands(queues, &queues->sqs[i]);
}

void queues_ring(struct queues *queues, unsigned int doorbell, uint32_t value)
{
	unsigned int id = doorbell / 2;

	if (id >= NR_QUEUES)
		return;
	if (doorbell % 2 && value < queues->cqs[id].ring.entries)
		queues->cqs[id].ring.head = value;
	if (!(doorbell % 2) && value < queues->sqs[id].ring.entries)
		queues->sqs[id].ring.tail = value;
	queues_run(queues);
}

bool queues_start(struct queues *queues, struct controller *ctrl, uint32_t aqa, uint64_t asq,
		  uint64_t acq)
{
	if (!NVME_AQA_ASQS(aqa) || !NVME_AQA_ACQS(aqa) || !asq || !acq ||
	    (asq | acq) % PRP_PAGE_SIZE)
		return false;
	queues->ctrl = ctrl;
	create_cq(queues, 0, acq, NVME_AQA_ACQS(aqa) + 1, QUEUE_INTERRUPTS);
	create_sq(queues, 0, asq, NVME_AQA_ASQS(aqa) + 1, 0);
	return true;
}

void queues_stop(struct queues *queues)
{
	for (int i = 0; i < NR_QUEUES; i++) {
		if (queues->sqs[i].ring.entries)
			delete_sq(queues, &queues->sqs[i]);
		if (queues->cqs[i].ring.entries)
			delete_ring(&queues->cqs[i].ring);
	}
	evtimer_del(queues->stray_timer);
	queues->ctrl = NULL;
}

struct queues *queues_create(struct vfio *vfio, const struct config_space *config)
{
	struct queues *queues = zalloc(sizeof(*queues));

	queues->vfio = vfio;
	queues->config = config;
	queues->work = check_alloc(evtimer_new(loop, on_work, queues));
	queues->stray_timer = check_alloc(evtimer_new(loop, on_stray_timer, queues));
	TAILQ_INIT(&queues->commands);
	return queues;
}
