// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The Get Features and Set Features commands.
 */
#include "admin.h"

#define SAVE	     BIT(31)
#define QUEUE_COUNTS ((MAX_IO_QUEUES - 1) << 16 | (MAX_IO_QUEUES - 1))

/* TMPSEL and THSEL: the composite temperature's upper and lower thresholds */
#define THRESHOLD_SELECT 0x3f0000
#define THRESHOLD_OVER	 0x000000
#define THRESHOLD_UNDER	 0x100000

#define ADDRESS .get = feature_get_address, .set = feature_set_address, .since = REVISION(1, 2)
#define METADATA(major, minor) \
	.get = feature_get_metadata, .set = feature_set_metadata, .since = REVISION(major, minor)

/* The host gets what there is, whatever it asks for. */
static int set_queue_counts(struct admin_request *req)
{
	req->result = QUEUE_COUNTS;
	return NVME_SC_SUCCESS;
}

/**
 * struct feature - a feature; without @get and @set it is one dword that the host may change
 * @id: the Feature Identifier
 * @initial: its value after a reset
 * @select_mask: the bits of CDW11 that choose between rows of one @id
 * @select: their value for this row
 * @get: replaces reading the dword
 * @set: replaces writing the dword
 * @since: if not zero, the revision from which a drive that has options has it
 */
static const struct feature {
	uint8_t id;
	uint32_t initial;
	uint32_t select_mask;
	uint32_t select;
	admin_handler *get;
	admin_handler *set;
	long since;
} features[] = {
	{ NVME_FEAT_FID_ARBITRATION },
	{ NVME_FEAT_FID_POWER_MGMT },
	{ NVME_FEAT_FID_TEMP_THRESH, KELVINS(TEMPERATURE_WARNING), THRESHOLD_SELECT,
	  THRESHOLD_OVER },
	{ NVME_FEAT_FID_TEMP_THRESH, 0, THRESHOLD_SELECT, THRESHOLD_UNDER },
	{ NVME_FEAT_FID_NUM_QUEUES, QUEUE_COUNTS, .set = set_queue_counts },
	{ NVME_FEAT_FID_ASYNC_EVENT },
	{ NVME_FEAT_FID_KATO },
	{ FEATURE_EMBEDDED_ADDRESS, ADDRESS },
	{ FEATURE_HOST_ADDRESS, ADDRESS },
	{ NVME_FEAT_FID_ENH_CTRL_METADATA, METADATA(1, 2) },
	{ NVME_FEAT_FID_CTRL_METADATA, METADATA(1, 0) },
	{ NVME_FEAT_FID_NS_METADATA, METADATA(1, 0) },
};

_Static_assert(ARRAY_SIZE(features) <= MAX_FEATURES, "a controller has a dword for each row");

void features_reset(struct controller *ctrl)
{
	for (size_t i = 0; i < ARRAY_SIZE(features); i++)
		ctrl->features[i] = features[i].initial;
}

static const struct feature *find(const struct admin_request *req)
{
	for (const struct feature *f = features; f < features + ARRAY_SIZE(features); f++) {
		if (f->id == (admin_cdw(req, 10) & 0xff) &&
		    f->select == (admin_cdw(req, 11) & f->select_mask))
			return !f->since || drive_has_option(req->ctrl->drive, f->since) ? f : NULL;
	}
	return NULL;
}

int admin_get_features(struct admin_request *req)
{
	const struct feature *feature = find(req);

	/* ONCS does not offer the Select field. */
	if (!feature || admin_cdw(req, 10) >> 8 & 7)
		return ADMIN_INVALID_FIELD;
	if (feature->get)
		return feature->get(req);
	req->result = req->ctrl->features[feature - features];
	return NVME_SC_SUCCESS;
}

int admin_set_features(struct admin_request *req)
{
	const struct feature *feature = find(req);

	if (!feature)
		return ADMIN_INVALID_FIELD;
	if (admin_cdw(req, 10) & SAVE)
		return ADMIN_SPECIFIC_ERROR(NVME_SC_FEATURE_NOT_SAVEABLE);
	if (feature->set)
		return feature->set(req);
	req->ctrl->features[feature - features] = admin_cdw(req, 11) & ~feature->select_mask;
	return NVME_SC_SUCCESS;
}
