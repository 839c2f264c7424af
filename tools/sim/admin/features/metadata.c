// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdbool.h>
#include <stdint.h>
#include <string.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/base/memory.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/namespace.h"
#include "sim/nvme/request.h"
#include "metadata.h"

#define LIST_HEADER    2
#define ELEMENT_HEADER 4

#define GENERATE_DEFAULT 1

enum action {
	ACTION_REPLACE,
	ACTION_DELETE,
	ACTION_ADD
};

/* features.c has checked the NSID. */
static struct blob *store_of(const struct nvme_request *req)
{
	uint8_t id = request_cdw(req, 10);

	if (id != NVME_FEAT_FID_NS_METADATA)
		return &req->ctrl->metadata[id == NVME_FEAT_FID_CTRL_METADATA];
	return &namespace_find(req->ctrl->drive, request_nsid(req))->metadata;
}

int feature_get_metadata(struct nvme_request *req)
{
	const struct blob *store = store_of(req);
	uint8_t list[METADATA_SIZE] = {};

	if (store->len)
		memcpy(list, store->data, store->len);
	return request_reply(req, list, sizeof(list));
}

/* Generate Default Host Metadata gives the first element a name, until the controller is reset. */
int feature_get_default_metadata(struct nvme_request *req)
{
	static const char name[] = "nvmemi-sim default";
	uint8_t id = request_cdw(req, 10), list[METADATA_SIZE] = {};
	bool *generated = &req->ctrl->has_default_metadata[id - NVME_FEAT_FID_ENH_CTRL_METADATA];

	*generated |= request_cdw(req, 11) & GENERATE_DEFAULT;
	if (*generated) {
		list[0] = 1;
		list[LIST_HEADER] = 1;
		put_le16(list + LIST_HEADER + 2, sizeof(name) - 1);
		memcpy(list + LIST_HEADER + ELEMENT_HEADER, name, sizeof(name) - 1);
	}
	return request_reply(req, list, sizeof(list));
}

static size_t size_of(const uint8_t *element)
{
	return ELEMENT_HEADER + get_le16(element + 2);
}

/* These work on a list of @len bytes, and return its new length. */
static size_t remove_type(uint8_t *list, size_t len, uint8_t type)
{
	for (size_t at = LIST_HEADER; at < len;) {
		size_t size = size_of(list + at);

		if (list[at] != type) {
			at += size;
			continue;
		}
		len -= size;
		memmove(list + at, list + at + size, len - at);
		list[0]--;
	}
	return len;
}

/* Zero if there is no room. */
static size_t append(uint8_t *list, size_t len, const uint8_t *element)
{
	if (list[0] == UINT8_MAX || len + size_of(element) > METADATA_SIZE)
		return 0;
	memcpy(list + len, element, size_of(element));
	list[0]++;
	return len + size_of(element);
}

int feature_set_metadata(struct nvme_request *req)
{
	bool enhanced = (request_cdw(req, 10) & 0xff) == NVME_FEAT_FID_ENH_CTRL_METADATA;
	enum action action = request_cdw(req, 11) >> 13 & 3;
	struct blob *store = store_of(req);
	uint8_t list[METADATA_SIZE] = {};
	size_t len = LIST_HEADER, at = LIST_HEADER;

	if (req->len < LIST_HEADER ||
	    (action != ACTION_DELETE && action != (enhanced ? ACTION_ADD : ACTION_REPLACE)))
		return STATUS_INVALID_FIELD;
	if (store->len)
		memcpy(list, store->data, len = store->len);

	for (int i = 0; i < req->data[0]; i++, at += size_of(req->data + at)) {
		if (at + ELEMENT_HEADER > req->len || at + size_of(req->data + at) > req->len)
			return STATUS_INVALID_FIELD;
		if (action != ACTION_ADD)
			len = remove_type(list, len, req->data[at]);
		if (action != ACTION_DELETE)
			len = append(list, len, req->data + at);
		if (!len)
			return STATUS_INVALID_FIELD;
	}
	blob_set(store, list, len);
	return NVME_SC_SUCCESS;
}
