// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdbool.h>
#include <stddef.h>
#include <stdlib.h>
#include <string.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/admin/commands.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/hardware.h"
#include "sim/nvme/io.h"
#include "sim/nvme/registers.h"
#include "sim/nvme/request.h"
#include "fabrics.h"

#define ANY_CONTROLLER 0xfffe /* and 0xffff */

enum sqe_offset {
	SQE_FABRICS_TYPE = 4,
	SQE_CONNECT_FORMAT = 40,
	SQE_CONNECT_QUEUE = 42,
	SQE_CONNECT_SIZE = 44,
	SQE_PROPERTY_SIZE = 40,
	SQE_PROPERTY_OFFSET = 44,
	SQE_PROPERTY_VALUE = 48,
};

#define IN_CONNECT_DATA(field) (BIT(16) | offsetof(struct nvmf_connect_data, field))

struct association {
	struct host host;
	struct controller *ctrl;
	struct queue *queues[1 + MAX_IO_QUEUES];
};

static void drop(struct host *host)
{
	struct queue *admin = container_of(host, struct association, host)->queues[0];

	admin->close(admin);
}

void fabrics_leave(struct queue *queue)
{
	struct association *association = queue->association;

	if (!association)
		return;
	queue->association = NULL;
	association->queues[queue->id] = NULL;
	if (queue->id)
		return;

	for (int id = 1; id <= MAX_IO_QUEUES; id++) {
		if (association->queues[id])
			association->queues[id]->close(association->queues[id]);
	}
	controller_detach(association->ctrl);
	free(association);
}

static struct drive *find_drive(const char *nqn)
{
	for (unsigned int i = 0; i < nr_drives; i++) {
		if (drives[i].config.present && !strncmp(drives[i].nqn, nqn, NVME_NQN_LENGTH))
			return &drives[i];
	}
	return NULL;
}

static struct association *associate(struct drive *drive, uint16_t id)
{
	struct association *association;

	drive_for_each_controller(drive, ctrl) {
		if (ctrl->host || controller_is_on_pcie(ctrl) ||
		    (id < ANY_CONTROLLER && id != ctrl->id))
			continue;
		association = zalloc(sizeof(*association));
		association->host.drop = drop;
		association->ctrl = ctrl;
		controller_attach(ctrl, &association->host);
		return association;
	}
	return NULL;
}

static struct association *find_association(struct drive *drive, uint16_t id)
{
	struct controller *ctrl = controller_find(drive, id);

	if (!ctrl || !ctrl->host || ctrl->host->drop != drop)
		return NULL;
	return container_of(ctrl->host, struct association, host);
}

static uint16_t invalid_parameter(struct nvme_request *req, uint32_t where)
{
	req->result = where;
	return STATUS_SPECIFIC_ERROR(NVME_SC_CONNECT_INVALID_PARAM);
}

static uint16_t join(struct nvme_request *req, struct queue *queue)
{
	const struct nvmf_connect_data *data = (const void *)req->data;
	uint16_t ctrl_id = get_le16((const uint8_t *)&data->cntlid);
	uint16_t last_entry = get_le16(req->sqe + SQE_CONNECT_SIZE);
	uint16_t id = get_le16(req->sqe + SQE_CONNECT_QUEUE);
	struct drive *drive = find_drive(data->subsysnqn);
	struct association *association;

	if (queue->association)
		return STATUS_ERROR(NVME_SC_CMD_SEQ_ERROR);
	if (get_le16(req->sqe + SQE_CONNECT_FORMAT))
		return STATUS_SPECIFIC_ERROR(NVME_SC_CONNECT_FORMAT);
	if (!drive)
		return invalid_parameter(req, IN_CONNECT_DATA(subsysnqn));
	if (!last_entry || last_entry >= QUEUE_ENTRIES)
		return invalid_parameter(req, SQE_CONNECT_SIZE);

	association = id ? find_association(drive, ctrl_id) : associate(drive, ctrl_id);
	if (!association && id)
		return invalid_parameter(req, IN_CONNECT_DATA(cntlid));
	/* Without Do Not Retry: the last host may be on its way out. */
	if (!association)
		return NVME_SCT_CMD_SPECIFIC << 8 | NVME_SC_CONNECT_CTRL_BUSY;
	if (id > MAX_IO_QUEUES || association->queues[id])
		return invalid_parameter(req, SQE_CONNECT_QUEUE);

	association->queues[id] = queue;
	queue->association = association;
	queue->id = id;
	queue->entries = last_entry + 1;
	req->result = association->ctrl->id;
	return NVME_SC_SUCCESS;
}

static void on_connect_data(struct nvme_request *req)
{
	request_complete(req, join(req, container_of(req, struct fabrics_request, nvme)->queue));
}

static int connect_queue(struct nvme_request *req)
{
	if (req->len != sizeof(struct nvmf_connect_data))
		return STATUS_ERROR(NVME_SC_SGL_INVALID_DATA);
	request_fetch(req, on_connect_data);
	return STATUS_PENDING;
}

static int property_get(struct nvme_request *req)
{
	uint32_t offset = get_le32(req->sqe + SQE_PROPERTY_OFFSET);
	bool wide = req->sqe[SQE_PROPERTY_SIZE] & 7;

	if (wide != (offset == NVME_REG_CAP) || !register_read(req->ctrl, offset, &req->result))
		return STATUS_INVALID_FIELD;
	return NVME_SC_SUCCESS;
}

static int property_set(struct nvme_request *req)
{
	if (!register_write(req->ctrl, get_le32(req->sqe + SQE_PROPERTY_OFFSET),
			    get_le32(req->sqe + SQE_PROPERTY_VALUE)))
		return STATUS_INVALID_FIELD;
	return NVME_SC_SUCCESS;
}

static int fabrics_command(struct nvme_request *req, const struct queue *queue)
{
	uint8_t type = req->sqe[SQE_FABRICS_TYPE];

	if (req->transport_status)
		return req->transport_status;
	if (type == nvme_fabrics_type_connect)
		return connect_queue(req);
	if (!queue->association)
		return STATUS_ERROR(NVME_SC_CMD_SEQ_ERROR);
	if (!queue->id && type == nvme_fabrics_type_property_get)
		return property_get(req);
	if (!queue->id && type == nvme_fabrics_type_property_set)
		return property_set(req);
	return STATUS_ERROR(NVME_SC_INVALID_OPCODE);
}

void fabrics_submit(struct fabrics_request *request)
{
	struct nvme_request *req = &request->nvme;
	const struct queue *queue = request->queue;
	int status = STATUS_PENDING;

	req->path = PATH_IN_BAND;
	req->ctrl = queue->association ? queue->association->ctrl : NULL;

	if (req->sqe[0] == nvme_admin_fabrics)
		status = fabrics_command(req, queue);
	else if (!req->ctrl || !NVME_CSTS_RDY(req->ctrl->csts))
		status = STATUS_ERROR(NVME_SC_CMD_SEQ_ERROR);
	else if (!controller_takes_commands(req->ctrl))
		return;
	else if (queue->id)
		status = io_execute(req);
	else
		admin_submit(req);

	if (status != STATUS_PENDING)
		request_complete(req, status);
}
