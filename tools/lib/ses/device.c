// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Reading and sending the pages of an enclosure whose configuration may change at any time.
 */
#include <errno.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <sys/param.h>
#include <unistd.h>

#include <nvmemi/nvmemi.h>

#include "lib/base/arena.h"
#include "lib/base/bytes.h"
#include "lib/base/clock.h"
#include "lib/base/error.h"
#include "lib/mi/send.h"
#include "lib/route/device.h"
#include "proto/command.h"
#include "device.h"
#include "enclosure.h"
#include "format.h"
#include "pages.h"

#define RETRY_PAUSE_US	 100000
#define GENERATION_TRIES 5
#define LAST_SES_PAGE	 0x2f

/* Returns the NVMe-MI status of the last failure, or zero if it had none. */
static __u8 last_mi_status(void)
{
	return nvmemi_error_result() ? nvmemi_error_result()->mi_status : 0;
}

/*
 * If @status means that the enclosure is unavailable and there is time left, pauses and returns
 * true.
 */
static bool pause_for_retry(__u8 status, int64_t deadline)
{
	if (status != NVMEMI_SC_SES_UNAVAILABLE || mi_now_ms() + RETRY_PAUSE_US / 1000 > deadline)
		return false;
	usleep(RETRY_PAUSE_US);
	return true;
}

static int receive(struct nvmemi_device *device, __u8 code, __u8 *page, __u16 size)
{
	int64_t deadline = mi_deadline(mi_timeout(device, NVME_MI_DEFAULT_TIMEOUT_MS));
	struct nvme_mi_cmd cmd;
	bool busy;
	int ret;

	do {
		cmd = (struct nvme_mi_cmd){ NVMEMI_OP_SES_RECEIVE, .nmd0 = code, .nmd1 = size };
		ret = mi_receive(device, &cmd, page, size);
		busy = ret >= SES_HEADER && page[0] == NVMEMI_SES_BUSY && code != NVMEMI_SES_BUSY;
	} while (
		pause_for_retry(busy ? NVMEMI_SC_SES_UNAVAILABLE : cmd.result.mi_status, deadline));

	if (cmd.result.mi_status == NVMEMI_SC_INVALID_OPCODE &&
	    !(device->info.nvmsr & NVMEMI_NVMSR_ENCLOSURE)) {
		mi_set_error("the device is not an enclosure; \"list\" shows which devices are");
		mi_set_error_result(&cmd.result);
	}
	if (ret < 0)
		return ret;
	if (busy)
		return mi_fail(-EBUSY, "the enclosure stays busy; try a longer timeout");
	if (ret < SES_HEADER)
		return mi_too_short("an SES page", ret, SES_HEADER);
	if (page[0] != code && page[0] != NVMEMI_SES_SHORT_STATUS)
		return mi_fail(-EBADMSG, "the enclosure returned page %02Xh instead of page %02Xh",
			       page[0], code);
	return (size_t)ret < nvme_mi_ses_length(page) ? ret : (int)nvme_mi_ses_length(page);
}

/*
 * Most pages fit in one message. A longer one is read again with its own length, and again if it
 * has grown meanwhile. With a larger buffer, some PCIe drives would write over the PRP list.
 */
static int receive_whole(struct nvmemi_device *device, __u8 code, __u8 *page)
{
	int size = NVMEMI_MAX_DATA, ret = receive(device, code, page, size);

	for (int try = 0; try < GENERATION_TRIES && ret == size; try++) {
		int limit;

		if (nvme_mi_ses_length(page) == (size_t)size)
			break;
		limit = nvmemi_data_limit(device, NVMEMI_MESSAGE_MI, NVMEMI_OP_SES_RECEIVE);
		if (limit < 0)
			return limit;
		size = MIN((int)nvme_mi_ses_length(page), MIN(limit, UINT16_MAX));
		if (size <= ret)
			break;
		ret = receive(device, code, page, size);
	}
	return ret;
}

int nvmemi_ses_page_read(struct nvmemi_device *device, __u8 code, __u8 **page)
{
	__u8 *bytes = malloc(UINT16_MAX);
	int ret = bytes ? receive_whole(device, code, bytes) : mi_no_memory();

	if (ret < 0)
		free(bytes);
	else
		*page = bytes;
	return ret;
}

int mi_ses_read_descriptor(struct nvmemi_device *device, __u8 code, __u8 subenclosure,
			   __u8 *descriptor, size_t size, __u32 *generation)
{
	__u8 *page = NULL;
	int len = nvmemi_ses_page_read(device, code, &page);
	size_t at = SES_LONG_HEADER;

	if (len < 0 && last_mi_status() != NVMEMI_SC_INVALID_PARAMETER)
		return len;
	if (len < SES_LONG_HEADER || page[0] != code) {
		free(page);
		return mi_fail(-EOPNOTSUPP, "the enclosure has no %s page (%02Xh)",
			       nvmemi_name_find(NVMEMI_NAMES_SES_PAGE, code)->title, code);
	}

	while (at + size <= (size_t)len && page[at + 1] != subenclosure)
		at += size;
	*generation = get_be32(page + SES_HEADER);
	if (at + size <= (size_t)len)
		memcpy(descriptor, page + at, size);
	free(page);
	if (at + size > (size_t)len)
		return mi_fail(-EINVAL, "the enclosure has no subenclosure %u", subenclosure);
	return 0;
}

static bool is_listed(const struct nvmemi_enclosure *joined, __u8 code)
{
	struct nvmemi_bytes listed = mi_bytes_from(joined->pages[NVMEMI_SES_SUPPORTED], SES_HEADER);

	return listed.len && memchr(listed.data, code, listed.len);
}

static bool is_wanted(const struct nvmemi_enclosure *joined, __u8 code, unsigned int flags)
{
	static const __u8 decoded[] = { NVMEMI_SES_HELP_TEXT, NVMEMI_SES_THRESHOLDS,
					NVMEMI_SES_DESCRIPTORS, NVMEMI_SES_ADDITIONAL,
					NVMEMI_SES_NICKNAMES };
	struct nvmemi_bytes listed = mi_bytes_from(joined->pages[NVMEMI_SES_SUPPORTED], SES_HEADER);

	if (code <= NVMEMI_SES_STATUS)
		return true;
	if (code == NVMEMI_SES_SHORT_STATUS || code == NVMEMI_SES_BUSY ||
	    (listed.len && !is_listed(joined, code)))
		return false;
	return (listed.len && flags & NVMEMI_ENCLOSURE_ALL_PAGES) ||
	       memchr(decoded, code, sizeof(decoded));
}

/* Whether the last failure, @error, concerns only the page that was asked for. */
static bool affects_one_page(int error)
{
	const struct nvme_mi_result *result = nvmemi_error_result();

	if (result && result->flags & NVME_MI_RESULT_SIDE_EFFECT)
		return true;
	return (error == -EREMOTEIO || error == -EBADMSG) &&
	       last_mi_status() != NVMEMI_SC_SES_UNAVAILABLE;
}

/*
 * SES tells a simple enclosure to answer every request with its Short Enclosure Status. Some refuse
 * the Configuration page instead, or return another page, and give the status only when asked.
 */
static int receive_configuration(struct nvmemi_device *device,
				 const struct nvmemi_enclosure *joined, __u8 *page)
{
	int ret = receive_whole(device, NVMEMI_SES_CONFIGURATION, page), len;
	struct mi_error refused;

	if (ret >= 0 || !affects_one_page(ret) || is_listed(joined, NVMEMI_SES_CONFIGURATION))
		return ret;
	if (joined->pages[NVMEMI_SES_SUPPORTED].len ?
		    !is_listed(joined, NVMEMI_SES_SHORT_STATUS) :
		    ret != -EBADMSG && last_mi_status() != NVMEMI_SC_INVALID_PARAMETER)
		return ret;

	refused = mi_error_save();
	len = receive_whole(device, NVMEMI_SES_SHORT_STATUS, page);
	if (len >= 0)
		return len;
	mi_error_restore(&refused);
	return ret;
}

/* Returns 1 if the pages are not all of one generation. */
static int read_pages(struct nvmemi_device *device, unsigned int flags, struct mi_enclosure *e,
		      __u8 *buffer)
{
	const struct nvmemi_bytes *pages = e->joined.pages;
	bool mixed = false;

	for (int code = 0; code <= LAST_SES_PAGE && !pages[NVMEMI_SES_SHORT_STATUS].len; code++) {
		bool needed = code == NVMEMI_SES_CONFIGURATION || code == NVMEMI_SES_STATUS;
		int ret = 0;

		if (code == NVMEMI_SES_CONFIGURATION)
			ret = receive_configuration(device, &e->joined, buffer);
		else if (is_wanted(&e->joined, code, flags))
			ret = receive_whole(device, code, buffer);
		if (ret < 0 && (needed || !affects_one_page(ret)))
			return ret;

		/*
		 * Without the list of supported pages, a refusal may only mean that there is no
		 * such page.
		 */
		if (ret < 0 && (pages[NVMEMI_SES_SUPPORTED].len ||
				last_mi_status() != NVMEMI_SC_INVALID_PARAMETER))
			mi_problem(&e->arena, NVMEMI_DAMAGE, code, 0, "%s", nvmemi_error_message());
		if (ret > 0)
			mi_enclosure_add(e, (struct nvmemi_bytes){ buffer, ret });
		if (mi_ses_has_generation(pages[code]) &&
		    mi_ses_has_generation(pages[NVMEMI_SES_CONFIGURATION]))
			mixed |= get_be32(pages[code].data + SES_HEADER) !=
				 get_be32(pages[NVMEMI_SES_CONFIGURATION].data + SES_HEADER);
	}
	return mixed;
}

static bool same_generation(const struct mi_enclosure *a, const struct mi_enclosure *b)
{
	return a && !memcmp(a->joined.pages[NVMEMI_SES_CONFIGURATION].data,
			    b->joined.pages[NVMEMI_SES_CONFIGURATION].data, SES_LONG_HEADER);
}

int nvmemi_enclosure_read(struct nvmemi_device *device, unsigned int flags,
			  struct nvmemi_enclosure **enclosure)
{
	struct mi_enclosure *e = NULL, *before;
	__u8 *buffer;
	int ret = 1;

	if (flags & ~NVMEMI_ENCLOSURE_ALL_PAGES)
		return mi_fail(-EINVAL, "unknown flags %#x", flags);
	buffer = malloc(UINT16_MAX);

	for (int try = 0; ret > 0 && try < GENERATION_TRIES; try++) {
		before = e;
		e = buffer ? mi_enclosure_new() : NULL;
		ret = e ? read_pages(device, flags, e, buffer) : mi_no_memory();

		/*
		 * If the configuration is stable, one page is wrong, and is reported as a problem.
		 */
		if (ret > 0 && same_generation(before, e) && try == GENERATION_TRIES - 1)
			ret = 0;
		nvmemi_enclosure_free((struct nvmemi_enclosure *)before);
	}
	free(buffer);
	if (!ret)
		return mi_enclosure_finish(e, enclosure);

	nvmemi_enclosure_free((struct nvmemi_enclosure *)e);
	return ret < 0 ?
		       ret :
		       mi_fail(-ESTALE,
			       "the enclosure's configuration keeps changing; try again when it has settled");
}

int mi_ses_stale(__u32 now, __u32 expected)
{
	return mi_fail(
		-ESTALE,
		"nothing was set: the enclosure's generation code is now %u, not %u; read the enclosure again",
		now, expected);
}

static int check_generation(struct nvmemi_device *device, struct nvmemi_bytes control)
{
	__u8 header[SES_LONG_HEADER];
	int ret;

	if (!mi_ses_has_generation(control))
		return 0;
	ret = receive(device, NVMEMI_SES_CONFIGURATION, header, sizeof(header));
	if (ret == sizeof(header) && memcmp(header + SES_HEADER, control.data + SES_HEADER, 4) != 0)
		return mi_ses_stale(get_be32(header + SES_HEADER),
				    get_be32(control.data + SES_HEADER));
	return ret < 0 ? ret : 0;
}

int nvmemi_ses_page_send(struct nvmemi_device *device, const void *page, size_t len)
{
	int64_t deadline = mi_deadline(mi_timeout(device, NVME_MI_DEFAULT_TIMEOUT_MS));
	struct nvmemi_bytes control = { page, len };
	struct mi_error refused;
	int ret;

	if (len < SES_HEADER || len > UINT16_MAX)
		return mi_fail(-EINVAL,
			       "a control page must have from %d to %d bytes, and this one has %zu",
			       SES_HEADER, UINT16_MAX, len);
	if (len != nvme_mi_ses_length(page))
		return mi_fail(-EINVAL, "the control page has %zu bytes, but its header says %zu",
			       len, nvme_mi_ses_length(page));

	/* An enclosure must check the generation code itself, but not every one does. */
	do {
		ret = check_generation(device, control);
		if (ret)
			return ret;
		ret = nvmemi_ses_send(device, page, len);
	} while (ret == -EREMOTEIO && pause_for_retry(last_mi_status(), deadline));
	if (ret != -EREMOTEIO)
		return ret;

	refused = mi_error_save();
	if (refused.result.mi_status != NVMEMI_SC_SES_UNAVAILABLE &&
	    check_generation(device, control) == -ESTALE)
		return -ESTALE;
	mi_error_restore(&refused);
	return ret;
}
