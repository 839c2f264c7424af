// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <endian.h>
#include <nvmemi/wire.h>
#include <stdbool.h>
#include <stdint.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/model/catalog.h"
#include "sim/model/config.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/hardware.h"
#include "sim/model/namespace.h"
#include "sim/nvme/events.h"
#include "sim/nvme/request.h"
#include "sim/replay/answers.h"
#include "identify.h"
#include "log.h"

#define PAGE_SIZE_MIN	     4096
#define IN_CAPSULE_DATA_SIZE 8192
#define VWCI_VALID	     0x80
#define VWCI_MAX	     0x7f

static bool manages_namespaces(const struct nvme_request *req)
{
	return catalog_find(req->ctrl->drive, req->path, NVMEMI_MESSAGE_ADMIN, nvme_admin_ns_mgmt);
}

static void describe_fabric(struct nvme_id_ctrl *id)
{
	id->kas = htole16(10);
	id->maxcmd = htole16(QUEUE_ENTRIES);
	id->sgls = htole32(1 | NVME_CTRL_SGLS_OFFSET);
	id->ioccsz = htole32((SQE_SIZE + IN_CAPSULE_DATA_SIZE) / 16);
	id->iorcsz = htole32(1);
	id->msdbd = 1;
}

static int identify_controller(struct nvme_request *req, void *data)
{
	const struct drive *drive = req->ctrl->drive;
	const struct drive_config *config = &drive->config;
	struct nvme_id_ctrl *id = data;

	id->vid = id->ssvid = htole16(config->vendor);
	memcpy(id->sn, config->serial, sizeof(id->sn));
	memcpy(id->mn, config->model, sizeof(id->mn));
	memcpy(id->fr, DRIVE_FIRMWARE, sizeof(id->fr));
	strcpy(id->subnqn, drive->nqn);
	id->cmic = drive->nr_controllers > 1 ? NVME_CTRL_CMIC_MULTI_CTRL : 0;
	id->mdts = __builtin_ctzl(config->mdts / PAGE_SIZE_MIN);
	id->cntlid = htole16(req->ctrl->id);
	id->ver = htole32(DRIVE_NVME_VERSION);
	id->oaes = htole32(NVME_CTRL_OAES_NA);
	id->ctratt = htole32(NVME_CTRL_CTRATT_128_ID);
	id->cntrltype = NVME_CTRL_CNTRLTYPE_IO;

	id->nvmsr = drive_is_enclosure(drive) ? NVMEMI_NVMSR_ENCLOSURE :
						NVMEMI_NVMSR_STORAGE_DEVICE;
	if (drive_has_option(drive, REVISION(1, 1)))
		id->vwci = VWCI_VALID | MIN(config->vpd_cycles, VWCI_MAX);
	id->mec = NVMEMI_MEC_SMBUS | NVMEMI_MEC_PCIE;
	id->oacs = htole16(config->mi ? NVMEMI_OACS_SUPPORTED : 0);
	if (catalog_find(drive, req->path, NVMEMI_MESSAGE_ADMIN, nvme_admin_lockdown))
		id->oacs |= htole16(NVME_CTRL_OACS_CMD_FEAT_LD);
	if (catalog_find(drive, req->path, NVMEMI_MESSAGE_ADMIN, nvme_admin_security_send))
		id->oacs |= htole16(NVME_CTRL_OACS_SECURITY);
	if (catalog_find(drive, req->path, NVMEMI_MESSAGE_ADMIN, nvme_admin_dev_self_test)) {
		id->oacs |= htole16(NVME_CTRL_OACS_SELF_TEST);
		id->edstt = htole16(config->self_test_ms / 60000 + 1);
		id->dsto = NVME_CTRL_DSTO_ONE_DST;
	}
	id->elpe = ERROR_LOG_ENTRIES - 1;
	id->nn = htole32(drive->nr_namespaces);
	if (manages_namespaces(req)) {
		id->oacs |= htole16(NVME_CTRL_OACS_NS_MGMT);
		put_le32(id->tnvmcap, CAPACITY);
		put_le32(id->unvmcap, namespaces_unallocated(drive));
	}
	id->oncs = htole16(NVME_CTRL_ONCS_SAVE_FEATURES);

	id->aerl = MAX_EVENT_REQUESTS - 1;
	id->frmw = 0x03; /* one slot, read-only */
	if (catalog_find(drive, req->path, NVMEMI_MESSAGE_ADMIN, nvme_admin_fw_commit)) {
		id->oacs |= htole16(NVME_CTRL_OACS_FORMAT | NVME_CTRL_OACS_FW);
		id->frmw = 0x1e; /* seven slots, and activation without a reset */
		id->fwug = 1;
		id->fna = NVME_CTRL_FNA_CRYPTO_ERASE;
		id->sanicap = htole32(NVME_CTRL_SANICAP_CES | NVME_CTRL_SANICAP_BES |
				      NVME_CTRL_SANICAP_OWS);
	}
	id->lpa = log_page_attributes(req);
	id->wctemp = htole16(KELVINS(TEMPERATURE_WARNING));
	id->cctemp = htole16(KELVINS(TEMPERATURE_CRITICAL));
	id->sqes = 0x66;
	id->cqes = 0x44;
	if (controller_is_on_pcie(req->ctrl))
		id->oaes |= htole32(NVME_CTRL_OAES_FA);
	else
		describe_fabric(id);
	if (drive->replay)
		replay_identify(drive->replay, data);
	return NVME_SC_SUCCESS;
}

static void describe_namespace(const struct nvm_namespace *ns, struct nvme_id_ns *id)
{
	id->nsze = id->ncap = id->nuse = htole64(ns->size >> BLOCK_SHIFT);
	id->nmic = ns->shared;
	put_le32(id->nvmcap, ns->size);
	id->lbaf[0].ds = BLOCK_SHIFT;
}

/* An inactive namespace reads as zeros. FFFFFFFFh asks what a new namespace can be like. */
static int active_namespace(struct nvme_request *req, void *data)
{
	const struct nvm_namespace *ns = namespace_find(req->ctrl->drive, request_nsid(req));

	if (request_nsid(req) == NVME_NSID_ALL && manages_namespaces(req))
		describe_namespace(&(struct nvm_namespace){ .shared = true }, data);
	else if (!ns)
		return STATUS_ERROR(NVME_SC_INVALID_NS);
	else if (namespace_is_attached(ns, req->ctrl))
		describe_namespace(ns, data);
	return NVME_SC_SUCCESS;
}

static int allocated_namespace(struct nvme_request *req, void *data)
{
	const struct nvm_namespace *ns = namespace_find(req->ctrl->drive, request_nsid(req));

	if (!ns)
		return STATUS_ERROR(NVME_SC_INVALID_NS);
	if (ns->size)
		describe_namespace(ns, data);
	return NVME_SC_SUCCESS;
}

/* The list starts after the command's NSID, so the last two values are invalid. */
static int list_namespaces(const struct nvme_request *req, bool active, struct nvme_ns_list *list)
{
	size_t count = 0;

	if (request_nsid(req) >= NVME_NSID_ALL - 1)
		return STATUS_ERROR(NVME_SC_INVALID_NS);
	drive_for_each_nsid(req->ctrl->drive, ns) {
		if (ns->id > request_nsid(req) && ns->size &&
		    (!active || namespace_is_attached(ns, req->ctrl)))
			list->ns[count++] = htole32(ns->id);
	}
	return NVME_SC_SUCCESS;
}

static int active_namespaces(struct nvme_request *req, void *data)
{
	return list_namespaces(req, true, data);
}

static int allocated_namespaces(struct nvme_request *req, void *data)
{
	return list_namespaces(req, false, data);
}

/* For multipath, the host needs an identifier that is unique on its machine. */
static int namespace_ids(struct nvme_request *req, void *data)
{
	const struct drive *drive = req->ctrl->drive;
	struct nvme_ns_id_desc *desc = data;
	struct nvm_namespace *ns;
	int status = request_find_namespace(req, &ns);

	if (status)
		return status;
	desc->nidt = NVME_NIDT_UUID;
	desc->nidl = NVME_NIDT_UUID_LEN;
	put_le32(desc->nid, drive->simulator_id);
	put_le32(desc->nid + 4, drive->index);
	put_le32(desc->nid + 8, ns->id);
	put_le32(desc->nid + 12, ns->incarnation);
	return NVME_SC_SUCCESS;
}

/* Lists the controllers from the command's CNTID up. With @ns, only those that it is attached to. */
static int list_controllers(const struct nvme_request *req, const struct nvm_namespace *ns,
			    struct nvme_ctrl_list *list)
{
	uint16_t count = 0;

	drive_for_each_controller(req->ctrl->drive, ctrl) {
		if (count < NVME_ID_CTRL_LIST_MAX && ctrl->id >= request_cdw(req, 10) >> 16 &&
		    (!ns || namespace_is_attached(ns, ctrl)))
			list->identifier[count++] = htole16(ctrl->id);
	}
	list->num = htole16(count);
	return NVME_SC_SUCCESS;
}

static int attached_controllers(struct nvme_request *req, void *data)
{
	const struct nvm_namespace *ns = namespace_find(req->ctrl->drive, request_nsid(req));

	if (request_nsid(req) == NVME_NSID_ALL)
		return STATUS_INVALID_FIELD;
	return ns ? list_controllers(req, ns, data) : STATUS_ERROR(NVME_SC_INVALID_NS);
}

static int all_controllers(struct nvme_request *req, void *data)
{
	return list_controllers(req, NULL, data);
}

/* There is only the NVM Command Set, and it has no limits to report. */
static int command_set_limits(struct nvme_request *req, void *data)
{
	return request_cdw(req, 11) >> 24 == NVME_CSI_NVM ? NVME_SC_SUCCESS : STATUS_INVALID_FIELD;
}

/**
 * struct structure - an Identify data structure
 * @cns: the Controller or Namespace Structure value
 * @build: gets a page of zeros to fill
 * @uses_nsid: @build checks the NSID; other structures must not name a namespace
 * @for_management: only a drive with namespace management has it
 */
static const struct structure {
	uint8_t cns;
	int (*build)(struct nvme_request *req, void *data);
	bool uses_nsid;
	bool for_management;
} structures[] = {
	{ NVME_IDENTIFY_CNS_NS, active_namespace, .uses_nsid = true },
	{ NVME_IDENTIFY_CNS_CTRL, identify_controller },
	{ NVME_IDENTIFY_CNS_NS_ACTIVE_LIST, active_namespaces, .uses_nsid = true },
	{ NVME_IDENTIFY_CNS_NS_DESC_LIST, namespace_ids, .uses_nsid = true },
	{ NVME_IDENTIFY_CNS_CSI_CTRL, command_set_limits },
	{ NVME_IDENTIFY_CNS_ALLOCATED_NS_LIST, allocated_namespaces, .uses_nsid = true,
	  .for_management = true },
	{ NVME_IDENTIFY_CNS_ALLOCATED_NS, allocated_namespace, .uses_nsid = true,
	  .for_management = true },
	{ NVME_IDENTIFY_CNS_NS_CTRL_LIST, attached_controllers, .uses_nsid = true,
	  .for_management = true },
	{ NVME_IDENTIFY_CNS_CTRL_LIST, all_controllers, .for_management = true },
};

static const struct structure *find(const struct nvme_request *req)
{
	for (const struct structure *s = structures; s < structures + ARRAY_SIZE(structures); s++) {
		if (s->cns == (request_cdw(req, 10) & 0xff))
			return !s->for_management || manages_namespaces(req) ? s : NULL;
	}
	return NULL;
}

int admin_identify(struct nvme_request *req)
{
	const struct structure *structure = find(req);
	union {
		uint8_t bytes[NVME_IDENTIFY_DATA_SIZE];
		struct nvme_id_ctrl controller;
		struct nvme_id_ns ns;
	} page = {};

	if (!structure || (!structure->uses_nsid && request_has_nsid(req)))
		return STATUS_INVALID_FIELD;
	return structure->build(req, &page) ?: request_reply(req, &page, sizeof(page));
}
