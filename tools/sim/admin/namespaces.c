// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <endian.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/namespace.h"
#include "sim/nvme/events.h"
#include "sim/nvme/request.h"
#include "namespaces.h"

static unsigned int select_of(const struct nvme_request *req)
{
	return request_cdw(req, 10) & 0xf;
}

static void set_attached(const struct nvm_namespace *ns, struct controller *ctrl, bool attached)
{
	if (namespace_is_attached(ns, ctrl) == attached)
		return;
	ctrl->namespaces.attached ^= namespace_bit(ns);
	events_namespace_changed(ctrl, ns);
}

static int create(struct nvme_request *req)
{
	const struct nvme_id_ns *wanted = (const void *)req->data;
	struct drive *drive = req->ctrl->drive;
	const struct nvm_namespace *ns;
	uint64_t blocks;

	if (req->len != sizeof(*wanted) || request_has_nsid(req) ||
	    request_cdw(req, 11) >> 24 != NVME_CSI_NVM)
		return STATUS_INVALID_FIELD;
	blocks = le64toh(wanted->nsze);
	if (!blocks || le64toh(wanted->ncap) > blocks)
		return STATUS_INVALID_FIELD;
	if (le64toh(wanted->ncap) < blocks)
		return STATUS_SPECIFIC_ERROR(NVME_SC_THIN_PROV_NOT_SUPP);
	if (wanted->flbas & ~NVME_NS_FLBAS_META_EXT || wanted->dps & NVME_NS_DPS_PI_MASK)
		return STATUS_SPECIFIC_ERROR(NVME_SC_INVALID_FORMAT);
	if (blocks > namespaces_unallocated(drive) >> BLOCK_SHIFT)
		return STATUS_SPECIFIC_ERROR(NVME_SC_NS_INSUFFICIENT_CAP);

	ns = namespace_allocate(drive, blocks << BLOCK_SHIFT, wanted->nmic & NVME_NS_NMIC_SHARED);
	if (!ns)
		return STATUS_SPECIFIC_ERROR(NVME_SC_NS_ID_UNAVAILABLE);
	req->result = ns->id;
	return NVME_SC_SUCCESS;
}

static void detach_and_delete(struct drive *drive, struct nvm_namespace *ns)
{
	drive_for_each_controller(drive, ctrl)
		set_attached(ns, ctrl, false);
	namespace_delete(ns);
}

static int find_allocated(const struct nvme_request *req, struct nvm_namespace **ns)
{
	*ns = namespace_find(req->ctrl->drive, request_nsid(req));
	if (!*ns)
		return STATUS_ERROR(NVME_SC_INVALID_NS);
	return (*ns)->size ? NVME_SC_SUCCESS : STATUS_INVALID_FIELD;
}

int admin_manage_namespace(struct nvme_request *req)
{
	struct drive *drive = req->ctrl->drive;
	struct nvm_namespace *named;
	int status;

	if (select_of(req) == NVME_NS_MGMT_SEL_CREATE)
		return create(req);
	if (select_of(req) != NVME_NS_MGMT_SEL_DELETE)
		return STATUS_INVALID_FIELD;

	if (request_nsid(req) == NVME_NSID_ALL) {
		drive_for_each_nsid(drive, ns)
			detach_and_delete(drive, ns);
		return NVME_SC_SUCCESS;
	}
	status = find_allocated(req, &named);
	if (!status)
		detach_and_delete(drive, named);
	return status;
}

static bool is_attached_anywhere(const struct drive *drive, const struct nvm_namespace *ns)
{
	drive_for_each_controller(drive, ctrl) {
		if (namespace_is_attached(ns, ctrl))
			return true;
	}
	return false;
}

static int change_attachment(const struct nvm_namespace *ns, struct controller *ctrl, bool attach)
{
	if (!ctrl)
		return STATUS_SPECIFIC_ERROR(NVME_SC_CTRL_LIST_INVALID);
	if (namespace_is_attached(ns, ctrl) == attach)
		return STATUS_SPECIFIC_ERROR(attach ? NVME_SC_NS_ALREADY_ATTACHED :
						      NVME_SC_NS_NOT_ATTACHED);
	if (attach && !ns->shared && is_attached_anywhere(ctrl->drive, ns))
		return STATUS_SPECIFIC_ERROR(NVME_SC_NS_IS_PRIVATE);
	set_attached(ns, ctrl, attach);
	return NVME_SC_SUCCESS;
}

/* The controllers before the first one that fails keep their change. */
int admin_attach_namespace(struct nvme_request *req)
{
	bool attach = select_of(req) == NVME_NS_ATTACH_SEL_CTRL_ATTACH;
	const struct nvme_ctrl_list *list = (const void *)req->data;
	struct nvm_namespace *ns;
	int status;

	if (select_of(req) > NVME_NS_ATTACH_SEL_CTRL_DEATTACH || req->len != sizeof(*list) ||
	    request_nsid(req) == NVME_NSID_ALL)
		return STATUS_INVALID_FIELD;
	if (le16toh(list->num) > NVME_ID_CTRL_LIST_MAX)
		return STATUS_SPECIFIC_ERROR(NVME_SC_CTRL_LIST_INVALID);

	status = find_allocated(req, &ns);
	for (int i = 0; !status && i < le16toh(list->num); i++) {
		uint16_t id = le16toh(list->identifier[i]);

		status = change_attachment(ns, controller_find(req->ctrl->drive, id), attach);
	}
	return status;
}

void log_changed_namespaces(const struct nvme_request *req, void *data)
{
	uint8_t *next = data;

	drive_for_each_nsid(req->ctrl->drive, ns) {
		if (!(req->ctrl->namespaces.changed & namespace_bit(ns)))
			continue;
		put_le32(next, ns->id);
		next += sizeof(uint32_t);
	}
}
