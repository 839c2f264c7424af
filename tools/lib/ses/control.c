// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The control pages for elements, thresholds, the string and nicknames.
 */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

#include <nvmemi/enclosure.h>
#include <nvmemi/wire.h>

#include "lib/base/bytes.h"
#include "lib/base/error.h"
#include "lib/route/device.h"
#include "lib/route/node.h"
#include "proto/ses/control.h"
#include "device.h"
#include "element.h"
#include "format.h"

#define NICKNAME_FAILED 0x80

/*
 * Reads a page with four bytes for each element again, because another agent may have changed it
 * since. The caller frees *@page in any case.
 */
static int read_elements(struct nvmemi_device *device, const struct nvmemi_enclosure *enclosure,
			 __u8 code, const char *name, __u8 **page)
{
	int ret = nvmemi_ses_page_read(device, code, page);

	if (ret < 0)
		return ret;
	if (ret >= SES_LONG_HEADER && get_be32(*page + SES_HEADER) != enclosure->generation)
		return mi_ses_stale(get_be32(*page + SES_HEADER), enclosure->generation);
	if (!enclosure->configured ||
	    !nvme_mi_ses_holds_exactly((struct nvme_mi_span){ *page, ret },
				       enclosure->element_count))
		return mi_fail(
			-EBADMSG,
			"nothing was set: the Configuration and %s pages do not agree on the elements",
			name);
	return 0;
}

static int control_element(struct nvmemi_device *device, const struct nvmemi_enclosure *enclosure,
			   const struct nvmemi_ses_element *element,
			   const struct nvmemi_ses_request *request)
{
	__u8 *page = NULL;
	int ret = read_elements(device, enclosure, NVMEMI_SES_STATUS, "Enclosure Status", &page);

	if (!ret) {
		__u32 status = get_be32(page + nvme_mi_ses_offset(element->position));
		size_t len =
			nvme_mi_ses_make_control(page, enclosure->element_count, element->position,
						 mi_ses_control(element->type, status, request));

		ret = nvmemi_ses_page_send(device, page, len);
	}
	free(page);
	return ret;
}

int nvmemi_enclosure_lock(struct nvmemi_device *device)
{
	int ret = 0;

	if (!__atomic_fetch_add(&device->enclosure_locks, 1, __ATOMIC_RELAXED))
		ret = mi_node_lock_enclosure(device);
	if (ret)
		__atomic_fetch_sub(&device->enclosure_locks, 1, __ATOMIC_RELAXED);
	return ret;
}

void nvmemi_enclosure_unlock(struct nvmemi_device *device)
{
	if (!__atomic_sub_fetch(&device->enclosure_locks, 1, __ATOMIC_RELAXED))
		mi_node_unlock_enclosure(device);
}

int nvmemi_enclosure_control(struct nvmemi_device *device, const struct nvmemi_enclosure *enclosure,
			     const struct nvmemi_ses_element *element,
			     const struct nvmemi_ses_request *request)
{
	int ret = nvmemi_ses_request_check(element, request) ?: nvmemi_enclosure_lock(device);

	if (ret)
		return ret;
	ret = control_element(device, enclosure, element, request);
	nvmemi_enclosure_unlock(device);
	return ret;
}

static int check_thresholds(const struct nvmemi_ses_element *element, const int *thresholds)
{
	if (element->type != NVMEMI_SES_TEMPERATURE && element->type != NVMEMI_SES_VOLTAGE &&
	    element->type != NVMEMI_SES_CURRENT)
		return mi_fail(-EINVAL,
			       "only a temperature, voltage or current sensor has thresholds");
	if (element->type == NVMEMI_SES_CURRENT && (thresholds[2] > 0 || thresholds[3] > 0))
		return mi_fail(-EINVAL, "a current sensor has only the two high thresholds");
	for (int i = 0; i < SES_ELEMENT_SIZE; i++)
		if (thresholds[i] < -1 || thresholds[i] > UINT8_MAX)
			return mi_fail(-EINVAL, "a threshold is one byte, and cannot be %d",
				       thresholds[i]);
	return 0;
}

/* The page has no way to select an element, so it repeats the thresholds of all the others. */
int nvmemi_enclosure_set_thresholds(struct nvmemi_device *device,
				    const struct nvmemi_enclosure *enclosure,
				    const struct nvmemi_ses_element *element,
				    const int thresholds[4])
{
	size_t len = nvme_mi_ses_offset(enclosure->element_count);
	__u8 *page = NULL;
	int ret = check_thresholds(element, thresholds) ?:
			  read_elements(device, enclosure, NVMEMI_SES_THRESHOLDS, "Threshold In",
					&page);

	if (!ret) {
		for (int i = 0; i < SES_ELEMENT_SIZE; i++)
			if (thresholds[i] >= 0)
				page[nvme_mi_ses_offset(element->position) + i] = thresholds[i];
		nvme_mi_ses_put_header(page, NVMEMI_SES_THRESHOLDS, 0, len);
		ret = nvmemi_ses_page_send(device, page, len);
	}
	free(page);
	return ret;
}

int nvmemi_enclosure_set_string(struct nvmemi_device *device, const void *data, size_t len)
{
	__u8 *page;
	int ret;

	if (len > UINT16_MAX - SES_HEADER)
		return mi_fail(-EINVAL, "the string has %zu bytes, but a page holds at most %d",
			       len, UINT16_MAX - SES_HEADER);
	page = malloc(SES_HEADER + len);
	if (!page)
		return mi_no_memory();

	nvme_mi_ses_put_header(page, NVMEMI_SES_STRING, 0, SES_HEADER + len);
	if (len)
		memcpy(page + SES_HEADER, data, len);
	ret = nvmemi_ses_page_send(device, page, SES_HEADER + len);
	free(page);
	return ret;
}

int nvmemi_enclosure_set_nickname(struct nvmemi_device *device, __u8 subenclosure,
				  const char *nickname)
{
	__u8 page[SES_LONG_HEADER + NVMEMI_SES_NICKNAME_SIZE] = {}, status[SES_NICKNAME_DESCRIPTOR];
	size_t len = strlen(nickname);
	__u32 generation;
	int ret;

	if (len > NVMEMI_SES_NICKNAME_SIZE)
		return mi_fail(-EINVAL, "the nickname has %zu bytes, but at most %d fit", len,
			       NVMEMI_SES_NICKNAME_SIZE);
	ret = mi_ses_read_descriptor(device, NVMEMI_SES_NICKNAMES, subenclosure, status,
				     sizeof(status), &generation);
	if (ret)
		return ret;

	nvme_mi_ses_put_header(page, NVMEMI_SES_NICKNAMES, subenclosure, sizeof(page));
	put_be32(page + SES_HEADER, generation);
	for (size_t i = 0; i < len; i++)
		page[SES_LONG_HEADER + i] = nickname[i];
	ret = nvmemi_ses_page_send(device, page, sizeof(page)) ?:
		      mi_ses_read_descriptor(device, NVMEMI_SES_NICKNAMES, subenclosure, status,
					     sizeof(status), &generation);
	if (!ret && status[2] >= NICKNAME_FAILED)
		return mi_fail(
			-EBADMSG,
			"the enclosure did not store the nickname (status %02Xh, additional status %02Xh)",
			status[2], status[3]);
	return ret;
}
