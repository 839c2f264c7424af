// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Downloading an enclosure's microcode, with the pages 0Eh.
 */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include <nvmemi/enclosure.h>
#include <nvmemi/error.h>
#include <nvmemi/microcode.h>

#include "lib/base/bytes.h"
#include "lib/base/clock.h"
#include "lib/base/error.h"
#include "lib/device/progress.h"
#include "lib/route/device.h"
#include "device.h"
#include "format.h"

/* The fields of the control page */
enum {
	FIELD_MODE = 8,
	FIELD_BUFFER = 11,
	FIELD_OFFSET = 12,
	FIELD_IMAGE_LENGTH = 16,
	FIELD_DATA_LENGTH = 20,
	FIELD_DATA = 24,
};

#define DESCRIPTOR_SIZE 16
#define MODE_ACTIVATE	0x0f
#define MAX_PIECE	((UINT16_MAX - FIELD_DATA) & ~3U)

#define STORE_TIMEOUT_MS 600000
#define STORE_POLL_US	 200000

struct download {
	struct nvmemi_device *device;
	const struct nvmemi_microcode_download *how;
	struct nvmemi_microcode_status *status;
	size_t image_len;
	__u32 generation;
};

int nvmemi_microcode_status_read(struct nvmemi_device *device, __u8 subenclosure,
				 struct nvmemi_microcode_status *status)
{
	__u8 descriptor[DESCRIPTOR_SIZE];
	__u32 generation;
	int ret = mi_ses_read_descriptor(device, NVMEMI_SES_MICROCODE, subenclosure, descriptor,
					 sizeof(descriptor), &generation);

	if (ret)
		return ret;
	*status = (struct nvmemi_microcode_status){
		.generation = generation,
		.state = descriptor[2],
		.additional = descriptor[3],
		.max_size = get_be32(descriptor + 4),
		.expected_buffer = descriptor[11],
		.expected_offset = get_be32(descriptor + 12),
	};
	return 0;
}

static bool is_storing(const struct nvmemi_microcode_status *status)
{
	return status->state == NVMEMI_MICROCODE_STORING ||
	       status->state == NVMEMI_MICROCODE_ACTIVATING;
}

static int fail_with_state(const struct nvmemi_microcode_status *status)
{
	const struct nvmemi_name *name = nvmemi_name_find(NVMEMI_NAMES_MICROCODE_STATUS,
							  status->state);

	return mi_fail(-EBADMSG, "%s (microcode status %02Xh, additional status %02Xh)",
		       name ? name->title : "the enclosure reports a status of its own",
		       status->state, status->additional);
}

/* Reads the status until the enclosure is no longer busy with the last page. */
static int await_status(const struct download *d)
{
	int64_t deadline = mi_deadline(mi_timeout(d->device, STORE_TIMEOUT_MS));
	int ret;

	for (;;) {
		ret = nvmemi_microcode_status_read(d->device, d->how->subenclosure, d->status);
		if (ret) {
			struct mi_error failure = mi_error_save();

			mi_set_error("the page was sent, but its outcome is unknown: %s",
				     failure.message);
			if (failure.has_result)
				mi_set_error_result(&failure.result);
			return ret;
		}
		if (!is_storing(d->status))
			break;
		if (mi_now_ms() >= deadline)
			return mi_fail(-ETIMEDOUT,
				       "the enclosure is still storing the image; do not reset it");
		usleep(STORE_POLL_US);
	}
	return d->status->state >= NVMEMI_MICROCODE_FIELD_ERROR ? fail_with_state(d->status) : 0;
}

static int send_piece(const struct download *d, const __u8 *image, size_t offset, size_t len)
{
	size_t size = FIELD_DATA + roundup(len, 4);
	__u8 *page = calloc(1, size);
	int ret;

	if (!page)
		return mi_no_memory();
	nvme_mi_ses_put_header(page, NVMEMI_SES_MICROCODE, d->how->subenclosure, size);
	put_be32(page + SES_HEADER, d->generation);
	page[FIELD_MODE] = d->how->mode;
	page[FIELD_BUFFER] = d->how->buffer;
	put_be32(page + FIELD_OFFSET, offset);
	put_be32(page + FIELD_IMAGE_LENGTH, d->image_len);
	put_be32(page + FIELD_DATA_LENGTH, len);
	if (len)
		memcpy(page + FIELD_DATA, image + offset, len);
	ret = nvmemi_ses_page_send(d->device, page, size);
	free(page);
	return ret ?: await_status(d);
}

static int begin(struct download *d)
{
	int ret = nvmemi_microcode_status_read(d->device, d->how->subenclosure, d->status);

	if (ret)
		return ret;
	if (is_storing(d->status))
		return mi_fail(-EBUSY,
			       "nothing was sent: the enclosure is storing an earlier image");
	if (d->status->max_size && d->image_len > d->status->max_size)
		return mi_fail(
			-EINVAL,
			"nothing was sent: the image has %zu bytes, but the enclosure takes at most %u",
			d->image_len, d->status->max_size);
	d->generation = d->status->generation;
	return 0;
}

int nvmemi_microcode_download(struct nvmemi_device *device, const void *image, size_t len,
			      const struct nvmemi_microcode_download *how,
			      struct nvmemi_microcode_status *status)
{
	size_t piece = how->piece ? how->piece : NVMEMI_MAX_DATA - FIELD_DATA;
	struct download d = { device, how, status, len };
	int ret;

	if (!len || (__u32)len != len)
		return mi_fail(-EINVAL, "an image must have from 1 byte to 4 GiB");
	if (piece % 4 || piece > MAX_PIECE)
		return mi_fail(-EINVAL, "a piece must be whole dwords, and at most %u bytes",
			       MAX_PIECE);
	if (how->mode != NVMEMI_MICROCODE_TEMPORARY && how->mode != NVMEMI_MICROCODE_SAVE &&
	    how->mode != NVMEMI_MICROCODE_DEFER)
		return mi_fail(-EINVAL, "%02Xh is not a mode that downloads microcode", how->mode);

	ret = begin(&d);
	for (size_t done = 0; !ret && done < len;) {
		size_t size = MIN(len - done, piece);

		ret = send_piece(&d, image, done, size);
		done += size;
		if (!ret)
			mi_report_progress(device, done, len);
	}
	if (!ret && status->state == NVMEMI_MICROCODE_AWAITING_MORE)
		return fail_with_state(status);

	/* In the other modes the enclosure may have restarted by now, and then has no status. */
	if (!ret && status->state == NVMEMI_MICROCODE_IDLE && how->mode == NVMEMI_MICROCODE_DEFER)
		return mi_fail(
			-EBADMSG,
			"the image was sent, but the enclosure does not say that it has stored it; another program may have read its status first");
	return ret;
}

int nvmemi_microcode_activate(struct nvmemi_device *device, __u8 subenclosure,
			      struct nvmemi_microcode_status *status)
{
	const struct nvmemi_microcode_download how = { MODE_ACTIVATE, subenclosure };
	struct download d = { device, &how, status };

	return begin(&d) ?: send_piece(&d, NULL, 0, 0);
}
