// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <endian.h>
#include <stdbool.h>
#include <stdint.h>

#include "common/nvme-types.h"
#include "sim/base/macros.h"
#include "sim/model/config.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/namespace.h"
#include "sim/nvme/request.h"
#include "addresses.h"
#include "features.h"
#include "lockdown.h"
#include "metadata.h"

#define SAVE BIT(31)

/* The answer to the Select value "supported capabilities". No feature is saveable. */
#define CAPABILITY_PER_NAMESPACE BIT(1)
#define CAPABILITY_CHANGEABLE	 BIT(2)

#define POWER_STATE 0x1f

/* TMPSEL and THSEL: the composite temperature's upper and lower thresholds */
#define THRESHOLD_SELECT 0x3f0000
#define THRESHOLD_OVER	 0x000000
#define THRESHOLD_UNDER	 0x100000

#define SCOPE(name) NVME_FID_SUPPORTED_EFFECTS_SCOPE_##name
#define DWORD(name) SCOPE(CTRL), FEATURE_##name
#define ADDRESS                                                                                   \
	SCOPE(NSS), .get = feature_get_address, .set = feature_set_address, .size = ADDRESS_SIZE, \
		    .since = REVISION(1, 2)
#define METADATA(scope, major, minor)                                           \
	SCOPE(scope), .get = feature_get_metadata, .set = feature_set_metadata, \
		      .size = METADATA_SIZE, .since = REVISION(major, minor)

/* The number of queues is fixed, whatever the host asks for. */
static int set_queue_counts(struct nvme_request *req)
{
	if ((request_cdw(req, 11) & 0xffff) == 0xffff || request_cdw(req, 11) >> 16 == 0xffff)
		return STATUS_INVALID_FIELD;
	req->result = req->ctrl->features[FEATURE_QUEUE_COUNTS];
	return NVME_SC_SUCCESS;
}

/* Identify offers only power state 0. */
static int set_power_state(struct nvme_request *req)
{
	if (request_cdw(req, 11) & POWER_STATE)
		return STATUS_INVALID_FIELD;
	req->ctrl->features[FEATURE_POWER_MANAGEMENT] = request_cdw(req, 11);
	return NVME_SC_SUCCESS;
}

/**
 * struct feature - a feature; without @get and @set it is one dword that the host may change
 * @id: the Feature Identifier
 * @scope: what it applies to, as log page 12h gives that
 * @dword: where the controller keeps its value
 * @select_mask: the bits of CDW11 that choose between rows of one @id
 * @select: their value for this row
 * @get: replaces reading the dword
 * @set: replaces writing the dword
 * @size: of its data
 * @since: if not zero, the revision from which a drive that has options has it
 * @host_only: Figure 125 prohibits setting it out of band
 */
static const struct feature {
	uint8_t id;
	uint16_t scope;
	enum feature_dword dword;
	uint32_t select_mask;
	uint32_t select;
	request_handler *get;
	request_handler *set;
	size_t size;
	long since;
	bool host_only;
} features[] = {
	{ NVME_FEAT_FID_ARBITRATION, DWORD(ARBITRATION), .host_only = true },
	{ NVME_FEAT_FID_POWER_MGMT, DWORD(POWER_MANAGEMENT), .set = set_power_state },
	{ NVME_FEAT_FID_TEMP_THRESH, DWORD(OVER_TEMPERATURE), THRESHOLD_SELECT, THRESHOLD_OVER },
	{ NVME_FEAT_FID_TEMP_THRESH, DWORD(UNDER_TEMPERATURE), THRESHOLD_SELECT, THRESHOLD_UNDER },
	{ NVME_FEAT_FID_NUM_QUEUES, DWORD(QUEUE_COUNTS), .set = set_queue_counts,
	  .host_only = true },
	{ NVME_FEAT_FID_ASYNC_EVENT, DWORD(EVENT_CONFIGURATION), .host_only = true },
	{ NVME_FEAT_FID_KATO, DWORD(KEEP_ALIVE_TIMER), .host_only = true },
	{ FEATURE_EMBEDDED_ADDRESS, ADDRESS },
	{ FEATURE_HOST_ADDRESS, ADDRESS },
	{ NVME_FEAT_FID_ENH_CTRL_METADATA, METADATA(CTRL, 1, 2) },
	{ NVME_FEAT_FID_CTRL_METADATA, METADATA(CTRL, 1, 0) },
	{ NVME_FEAT_FID_NS_METADATA, METADATA(NS, 1, 0) },
};

static bool has_feature(const struct drive *drive, const struct feature *feature)
{
	return !feature->since || drive_has_option(drive, feature->since);
}

static const struct feature *find(const struct nvme_request *req)
{
	for (const struct feature *f = features; f < features + ARRAY_SIZE(features); f++) {
		if (f->id == (request_cdw(req, 10) & 0xff) &&
		    f->select == (request_cdw(req, 11) & f->select_mask))
			return has_feature(req->ctrl->drive, f) ? f : NULL;
	}
	return NULL;
}

static bool is_changeable(const struct nvme_request *req, const struct feature *feature)
{
	return req->path == PATH_IN_BAND || !feature->host_only;
}

static int check_namespace(const struct nvme_request *req, const struct feature *feature)
{
	struct nvm_namespace *ns;

	if (feature->scope != SCOPE(NS) && !request_has_nsid(req))
		return NVME_SC_SUCCESS;
	return request_find_namespace(req, &ns);
}

static int get_current(struct nvme_request *req, const struct feature *feature)
{
	if (feature->get)
		return feature->get(req);
	req->result = req->ctrl->features[feature->dword];
	return NVME_SC_SUCCESS;
}

static int get_default(struct nvme_request *req, const struct feature *feature)
{
	static const uint8_t zeros[ADDRESS_SIZE];

	if (feature->get == feature_get_metadata)
		return feature_get_default_metadata(req);
	if (feature->size)
		return request_reply(req, zeros, feature->size);
	req->result = feature_default(feature->dword);
	return NVME_SC_SUCCESS;
}

static int get_capabilities(struct nvme_request *req, const struct feature *feature)
{
	req->result = (feature->scope == SCOPE(NS) ? CAPABILITY_PER_NAMESPACE : 0) |
		      (is_changeable(req, feature) ? CAPABILITY_CHANGEABLE : 0);
	return NVME_SC_SUCCESS;
}

int admin_get_features(struct nvme_request *req)
{
	const struct feature *feature = find(req);

	if (!feature)
		return STATUS_INVALID_FIELD;

	switch (request_cdw(req, 10) >> 8 & 7) {
	case NVME_GET_FEATURES_SEL_CURRENT:
		return check_namespace(req, feature) ?: get_current(req, feature);
	case NVME_GET_FEATURES_SEL_DEFAULT:
	/* A feature that cannot be saved gives its default instead. */
	case NVME_GET_FEATURES_SEL_SAVED:
		return check_namespace(req, feature) ?: get_default(req, feature);
	case NVME_GET_FEATURES_SEL_SUPPORTED:
		return get_capabilities(req, feature);
	default:
		return STATUS_INVALID_FIELD;
	}
}

int admin_set_features(struct nvme_request *req)
{
	const struct feature *feature = find(req);
	int status;

	if (!feature || !is_changeable(req, feature))
		return STATUS_INVALID_FIELD;
	status = check_namespace(req, feature);
	if (status)
		return status;
	if (feature->scope != SCOPE(NS) && request_has_nsid(req))
		return STATUS_SPECIFIC_ERROR(NVME_SC_FEATURE_NOT_PER_NS);
	if (request_cdw(req, 10) & SAVE)
		return STATUS_SPECIFIC_ERROR(NVME_SC_FEATURE_NOT_SAVEABLE);
	if (drive_is_locked(req->ctrl->drive, req->path, LOCK_FEATURE, feature->id))
		return STATUS_PROHIBITED;
	if (feature->set)
		return feature->set(req);
	req->ctrl->features[feature->dword] = request_cdw(req, 11) & ~feature->select_mask;
	return NVME_SC_SUCCESS;
}

void log_features(const struct nvme_request *req, void *data)
{
	struct nvme_fid_supported_effects_log *log = data;

	for (const struct feature *f = features; f < features + ARRAY_SIZE(features); f++) {
		if (has_feature(req->ctrl->drive, f))
			log->fid_support[f->id] =
				htole32(NVME_FID_SUPPORTED_EFFECTS_FSUPP |
					f->scope << NVME_FID_SUPPORTED_EFFECTS_SCOPE_SHIFT);
	}
}
