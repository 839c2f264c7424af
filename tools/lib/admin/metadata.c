// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Host metadata: a count, a reserved byte, and elements with a header of four bytes.
 */
#include <errno.h>
#include <stdint.h>
#include <string.h>

#include <nvmemi/metadata.h>
#include <nvmemi/names.h>

#include "common/nvme-types.h"
#include "lib/base/bytes.h"
#include "lib/base/error.h"
#include "send.h"

#define LIST_HEADER    2
#define ELEMENT_HEADER 4
#define MAX_ELEMENTS   255

/* The Element Action, in dword 11 */
#define ACTION_REPLACE (0 << 13)
#define ACTION_DELETE  (1 << 13)
#define ACTION_ADD     (2 << 13)

/* The Select field in dword 10, and Generate Default Host Metadata in dword 11 */
#define SELECT_DEFAULT	 (NVME_GET_FEATURES_SEL_DEFAULT << 8)
#define GENERATE_DEFAULT 1

int nvmemi_metadata_decode(const void *data, size_t len, struct nvmemi_metadata *metadata)
{
	const __u8 *raw = (const __u8 *)metadata->raw;
	size_t at = LIST_HEADER;

	metadata->count = 0;
	if (len < LIST_HEADER)
		return mi_too_short("the metadata", len, LIST_HEADER);
	if (len > sizeof(metadata->raw))
		len = sizeof(metadata->raw);
	memmove(metadata->raw, data, len);

	for (; metadata->count < raw[0]; metadata->count++) {
		struct nvmemi_metadata_element *element = &metadata->elements[metadata->count];

		if (at + ELEMENT_HEADER > len || at + ELEMENT_HEADER + get_le16(raw + at + 2) > len)
			return mi_fail(
				-EBADMSG,
				"the metadata claims %u elements, but the one at byte %zu runs past its end",
				raw[0], at);

		element->type = raw[at] & NVMEMI_METADATA_MAX_TYPE;
		element->revision = raw[at + 1] & 0xf;
		element->len = get_le16(raw + at + 2);
		element->value = metadata->raw + at + ELEMENT_HEADER;
		at += ELEMENT_HEADER + element->len;
	}
	return 0;
}

static int transfer(struct nvmemi_device *device, __u8 opcode, enum nvmemi_metadata_kind kind,
		    __u32 nsid, __u32 select, __u32 cdw11, void *data)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_METADATA_KIND, kind);
	struct nvme_mi_admin_command cmd = {
		.opcode = opcode,
		.nsid = kind == NVMEMI_METADATA_NAMESPACE ? nsid : 0,
		.cdw10 = { select | kind, cdw11 },
		.data = (uintptr_t)data,
		.data_len = NVMEMI_METADATA_SIZE,
	};

	if (!name)
		return mi_fail(-EINVAL, "feature %02Xh is not host metadata", kind);
	return mi_admin(device, name->title, &cmd);
}

static int get(struct nvmemi_device *device, enum nvmemi_metadata_kind kind, __u32 nsid,
	       __u32 select, __u32 cdw11, struct nvmemi_metadata *metadata)
{
	int ret = transfer(device, nvme_admin_get_features, kind, nsid, select, cdw11,
			   metadata->raw);

	metadata->count = 0;
	return ret ? ret : nvmemi_metadata_decode(metadata->raw, sizeof(metadata->raw), metadata);
}

int nvmemi_metadata_get(struct nvmemi_device *device, enum nvmemi_metadata_kind kind, __u32 nsid,
			struct nvmemi_metadata *metadata)
{
	return get(device, kind, nsid, 0, 0, metadata);
}

int nvmemi_metadata_get_default(struct nvmemi_device *device, enum nvmemi_metadata_kind kind,
				__u32 nsid, bool generate, struct nvmemi_metadata *metadata)
{
	return get(device, kind, nsid, SELECT_DEFAULT, generate ? GENERATE_DEFAULT : 0, metadata);
}

static int change(struct nvmemi_device *device, enum nvmemi_metadata_kind kind, __u32 nsid,
		  __u32 action, const struct nvmemi_metadata_element *elements, size_t count)
{
	__u8 data[NVMEMI_METADATA_SIZE] = { count };
	size_t at = LIST_HEADER;

	for (const struct nvmemi_metadata_element *e = elements; e < elements + count; e++) {
		if (!e->type || e->type > NVMEMI_METADATA_MAX_TYPE)
			return mi_fail(-EINVAL, "an element's type must be from 1 to 31, not %u",
				       e->type);
		if (at + ELEMENT_HEADER + e->len > sizeof(data))
			return mi_fail(
				-EINVAL,
				"too long: metadata is at most %zu bytes, including a header of 2 bytes and 4 for each element",
				sizeof(data));

		data[at] = e->type;
		data[at + 1] = e->revision;
		put_le16(data + at + 2, e->len);
		if (e->len)
			memcpy(data + at + ELEMENT_HEADER, e->value, e->len);
		at += ELEMENT_HEADER + e->len;
	}
	return transfer(device, nvme_admin_set_features, kind, nsid, 0, action, data);
}

static int check_count(size_t count)
{
	if (!count || count > MAX_ELEMENTS)
		return mi_fail(-EINVAL, "a command takes 1 to %d elements, not %zu", MAX_ELEMENTS,
			       count);
	return 0;
}

int nvmemi_metadata_set(struct nvmemi_device *device, enum nvmemi_metadata_kind kind, __u32 nsid,
			const struct nvmemi_metadata_element *elements, size_t count)
{
	if (check_count(count))
		return -EINVAL;
	return change(device, kind, nsid,
		      kind == NVMEMI_METADATA_ENHANCED ? ACTION_ADD : ACTION_REPLACE, elements,
		      count);
}

int nvmemi_metadata_delete(struct nvmemi_device *device, enum nvmemi_metadata_kind kind, __u32 nsid,
			   const __u8 *types, size_t count)
{
	struct nvmemi_metadata_element elements[MAX_ELEMENTS] = {};

	if (check_count(count))
		return -EINVAL;
	for (size_t i = 0; i < count; i++)
		elements[i].type = types[i];
	return change(device, kind, nsid, ACTION_DELETE, elements, count);
}
