// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The Identify command.
 */
#include <endian.h>
#include <string.h>

#include "admin.h"
#include "tcp.h"

#define PAGE_SIZE_MIN 4096
#define VWCI_VALID    0x80
#define VWCI_MAX      0x7f

static void describe_fabric(struct nvme_id_ctrl *id)
{
	id->kas = htole16(10);
	id->maxcmd = htole16(QUEUE_ENTRIES);
	id->sgls = htole32(1 | NVME_CTRL_SGLS_OFFSET);
	id->ioccsz = htole32((SQE_SIZE + TCP_IN_CAPSULE_SIZE) / 16);
	id->iorcsz = htole32(1);
	id->msdbd = 1;
}

static int identify_controller(struct admin_request *req, void *data)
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
	if (admin_find(drive, req->path, nvme_admin_lockdown))
		id->oacs |= htole16(NVME_CTRL_OACS_CMD_FEAT_LD);
	id->nn = htole32(!!config->namespace_mib);

	id->aerl = MAX_EVENT_REQUESTS - 1;
	id->frmw = 0x03; /* one slot, read-only */
	if (admin_find(drive, req->path, nvme_admin_fw_commit)) {
		id->oacs |= htole16(NVME_CTRL_OACS_FORMAT | NVME_CTRL_OACS_FW);
		id->frmw = 0x1e; /* seven slots, and activation without a reset */
		id->fwug = 1;
		id->sanicap = htole32(NVME_CTRL_SANICAP_CES | NVME_CTRL_SANICAP_BES |
				      NVME_CTRL_SANICAP_OWS);
	}
	id->lpa = NVME_CTRL_LPA_EXTENDED |
		  (req->ctrl->drive->config.exclusive ? NVME_CTRL_LPA_CMD_EFFECTS : 0);
	id->wctemp = htole16(KELVINS(TEMPERATURE_WARNING));
	id->cctemp = htole16(KELVINS(TEMPERATURE_CRITICAL));
	id->sqes = 0x66;
	id->cqes = 0x44;
	describe_fabric(id);
	return NVME_SC_SUCCESS;
}

static int nothing_to_report(struct admin_request *req, void *data)
{
	return NVME_SC_SUCCESS;
}

/* Each gets a page of zeros to fill. */
static const struct {
	uint8_t cns;
	int (*build)(struct admin_request *req, void *data);
} structures[] = {
	{ NVME_IDENTIFY_CNS_NS, identify_namespace },
	{ NVME_IDENTIFY_CNS_CTRL, identify_controller },
	{ NVME_IDENTIFY_CNS_NS_ACTIVE_LIST, identify_namespace_list },
	{ NVME_IDENTIFY_CNS_NS_DESC_LIST, identify_namespace_names },
	{ NVME_IDENTIFY_CNS_CSI_CTRL, nothing_to_report },
};

int admin_identify(struct admin_request *req)
{
	union {
		uint8_t bytes[NVME_IDENTIFY_DATA_SIZE];
		struct nvme_id_ctrl controller;
	} page = {};

	for (size_t i = 0; i < ARRAY_SIZE(structures); i++) {
		if (structures[i].cns == (admin_cdw(req, 10) & 0xff))
			return structures[i].build(req, &page) ?:
				       admin_reply(req, &page, sizeof(page));
	}
	return ADMIN_INVALID_FIELD;
}
