// SPDX-License-Identifier: GPL-2.0-only
/*
 * Reading and changing a slot. One Enclosure Status page answers for all slots for a while, and
 * is read only when somebody asks.
 */
#include <linux/delay.h>
#include <linux/mm.h>
#include <linux/sched/signal.h>
#include <linux/slab.h>

#include "core/deadline.h"
#include "lock.h"
#include "proto/ses/control.h"
#include "slot.h"

/* How long a status page is used, and how long an enclosure that did not answer is left alone */
#define NVME_MI_STATUS_MS	1000
#define NVME_MI_SILENCE_MS	10000

/* How long a change waits for a busy enclosure, and then for its effect */
#define NVME_MI_CHANGE_MS	3000
#define NVME_MI_CHANGE_PAUSE_MS	200

static void nvme_mi_status_drop(struct nvme_mi_enclosure *enclosure)
{
	kvfree(enclosure->status.data);
	enclosure->status = (struct nvme_mi_span) { };
	enclosure->status_expires = 0;
}

static int nvme_mi_resurvey(struct nvme_mi_enclosure *enclosure,
			    const struct nvme_mi_ses_caller *caller)
{
	struct nvme_mi_survey *survey = nvme_mi_survey_read(caller);

	if (IS_ERR(survey))
		return PTR_ERR(survey);
	nvme_mi_survey_put(enclosure->survey);
	enclosure->survey = survey;
	nvme_mi_status_drop(enclosure);
	return 0;
}

struct nvme_mi_survey *nvme_mi_slots_survey(struct nvme_mi_enclosure *enclosure)
{
	const struct nvme_mi_ses_caller caller = { .member = enclosure->member };
	struct nvme_mi_survey *survey;
	int ret;

	mutex_lock(&enclosure->io_lock);
	ret = nvme_mi_resurvey(enclosure, &caller);
	survey = ret ? ERR_PTR(ret) : nvme_mi_survey_get(enclosure->survey);
	mutex_unlock(&enclosure->io_lock);
	return survey;
}

/* Returns false if the page ends before the element. */
static bool nvme_mi_status_at(struct nvme_mi_span page, size_t position, u32 *status)
{
	if (nvme_mi_ses_offset(position + 1) > page.len)
		return false;
	*status = nvme_mi_get_be(page.data + nvme_mi_ses_offset(position), SES_ELEMENT_SIZE);
	return true;
}

/* Whether a drive has come or gone since the survey, which need not change the generation code */
static bool nvme_mi_drives_have_moved(const struct nvme_mi_ses *ses, struct nvme_mi_span page)
{
	u32 status;
	size_t i;

	for (i = 0; i < ses->element_count && nvme_mi_status_at(page, i, &status); i++) {
		const struct nvme_mi_ses_element *slot = &ses->elements[i];

		if (nvme_mi_ses_is_slot(slot) && slot->has_status &&
		    (SES_CONDITION(status) == SES_NOT_INSTALLED) !=
		    (SES_CONDITION(slot->status) == SES_NOT_INSTALLED))
			return true;
	}
	return false;
}

/* Fails with -ESTALE if the page is not of the survey's generation. */
static int nvme_mi_status_receive(struct nvme_mi_enclosure *enclosure,
				  const struct nvme_mi_ses_caller *caller)
{
	const struct nvme_mi_ses *ses = &enclosure->survey->ses;
	struct nvme_mi_span *page = &enclosure->status;
	int ret;

	/* The room for one more element shows a page that goes on after the last. */
	nvme_mi_status_drop(enclosure);
	ret = nvme_mi_ses_receive(caller, SES_PAGE_STATUS,
				  nvme_mi_ses_offset(ses->element_count + 1), page);
	if (!ret && page->len < SES_LONG_HEADER)
		ret = -EBADMSG;
	if (!ret && nvme_mi_ses_generation(page->data) != ses->generation)
		ret = -ESTALE;

	if (ret)
		nvme_mi_status_drop(enclosure);
	else if (nvme_mi_drives_have_moved(ses, *page))
		nvme_mi_enclosure_schedule(enclosure, 0);
	return ret;
}

static void nvme_mi_status_refresh(struct nvme_mi_enclosure *enclosure, bool writer)
{
	const struct nvme_mi_ses_caller caller = { enclosure->member, writer };
	unsigned int ms;
	int ret;

	enclosure->status_sends = atomic_read(&enclosure->sends);
	ret = nvme_mi_status_receive(enclosure, &caller);
	if (ret == -ESTALE) {
		ret = nvme_mi_resurvey(enclosure, &caller) ?:
		      nvme_mi_status_receive(enclosure, &caller);
		nvme_mi_enclosure_schedule(enclosure, 0);
	}

	ms = ret == -ETIMEDOUT ? NVME_MI_SILENCE_MS : NVME_MI_STATUS_MS;
	enclosure->status_error = ret;
	enclosure->status_expires = ret == -EINTR ? 0 : get_jiffies_64() + msecs_to_jiffies(ms);
}

/* Finds the slot in the latest pages, and returns its position. A writer gets a new status. */
static int nvme_mi_slot_look_up(const struct nvme_mi_slot_ref *slot, bool writer, u32 *status)
{
	struct nvme_mi_enclosure *enclosure = slot->enclosure;
	const struct nvme_mi_ses_element *element;
	size_t position;

	lockdep_assert_held(&enclosure->io_lock);
	if (!nvme_mi_enclosure_is_wanted(enclosure))
		return -ENODEV;
	if (writer || time_after_eq64(get_jiffies_64(), enclosure->status_expires) ||
	    enclosure->status_sends != atomic_read(&enclosure->sends))
		nvme_mi_status_refresh(enclosure, writer);
	if (enclosure->status_error)
		return enclosure->status_error;

	element = nvme_mi_ses_find_again(&slot->survey->ses, slot->element,
					 &enclosure->survey->ses);
	if (!element)
		return -ESTALE;
	position = element - enclosure->survey->ses.elements;
	return nvme_mi_status_at(enclosure->status, position, status) ? position : -EBADMSG;
}

static int nvme_mi_slot_status(const struct nvme_mi_slot_ref *slot, bool writer, u32 *status)
{
	int ret = mutex_lock_killable(&slot->enclosure->io_lock);

	if (ret)
		return ret;
	ret = nvme_mi_slot_look_up(slot, writer, status);
	mutex_unlock(&slot->enclosure->io_lock);
	return min(ret, 0);
}

int nvme_mi_slot_read(const struct nvme_mi_slot_ref *slot, u32 *status)
{
	return nvme_mi_slot_status(slot, false, status);
}

/* Fails with -EAGAIN if nothing has changed, and trying again may help. */
static int nvme_mi_slot_send(const struct nvme_mi_slot_ref *slot, u32 mask, u32 requests)
{
	struct nvme_mi_enclosure *enclosure = slot->enclosure;
	const struct nvme_mi_ses_caller caller = { enclosure->member, true };
	struct nvme_mi_span *page = &enclosure->status;
	u32 status, control, generation;
	int position, ret;
	size_t count;

	position = nvme_mi_slot_look_up(slot, true, &status);
	if (position < 0)
		return enclosure->status_error == -ESTALE ? -EAGAIN : position;
	count = enclosure->survey->ses.element_count;
	generation = enclosure->survey->ses.generation;
	if (!nvme_mi_ses_holds_exactly(*page, count))
		return -EBADMSG;

	control = (nvme_mi_ses_slot_control(slot->element->type, status) & ~mask) | requests;
	page->len = nvme_mi_ses_make_control((u8 *)page->data, count, position, control);
	ret = nvme_mi_ses_send(&caller, *page);
	nvme_mi_status_drop(enclosure);
	if (ret != -EOPNOTSUPP)
		return ret;

	/* An enclosure refuses a page whose generation has ended since it was read. */
	nvme_mi_status_refresh(enclosure, true);
	if (enclosure->status_error == -ESTALE || enclosure->survey->ses.generation != generation)
		return -EAGAIN;
	return ret;
}

static bool nvme_mi_slot_pause(unsigned long deadline)
{
	if (!nvme_mi_time_left(deadline))
		return false;
	schedule_timeout_killable(msecs_to_jiffies(NVME_MI_CHANGE_PAUSE_MS));
	return !fatal_signal_pending(current);
}

/* The next change repeats the requests that the status shows, so it would undo a late one. */
static int nvme_mi_slot_await(const struct nvme_mi_slot_ref *slot, u32 mask, u32 requests)
{
	unsigned long deadline = nvme_mi_deadline(NVME_MI_CHANGE_MS);
	u32 status;
	int ret;

	do {
		ret = nvme_mi_slot_status(slot, true, &status);
		if (!ret && (status ^ requests) & mask & ~SES_SLOT_ACTIVE)
			ret = -EAGAIN;
	} while (ret == -EAGAIN && nvme_mi_slot_pause(deadline));
	return ret == -EAGAIN ? -ETIME : ret;
}

/*
 * Sets the bits in @mask to those in @requests, and keeps the slot's other requests. Fails with
 * -ETIME if the enclosure has accepted that, but does not show it.
 */
int nvme_mi_slot_change(const struct nvme_mi_slot_ref *slot, u32 mask, u32 requests)
{
	struct nvme_mi_enclosure *enclosure = slot->enclosure;
	unsigned long deadline;
	int ret;

	ret = nvme_mi_turn_take(enclosure, NULL, 0);
	if (ret)
		return ret;

	if (!(mask & SES_SLOT_ACTIVE) && *slot->active)
		requests |= SES_SLOT_ACTIVE;
	mask |= SES_SLOT_ACTIVE;

	deadline = nvme_mi_deadline(NVME_MI_CHANGE_MS);
	do {
		ret = mutex_lock_killable(&enclosure->io_lock);
		if (ret)
			break;
		ret = nvme_mi_slot_send(slot, mask, requests);
		mutex_unlock(&enclosure->io_lock);
	} while (ret == -EAGAIN && nvme_mi_slot_pause(deadline));

	if (!ret) {
		*slot->active = !!(requests & SES_SLOT_ACTIVE);
		ret = nvme_mi_slot_await(slot, mask, requests);
	}
	nvme_mi_turn_release(enclosure, NULL);
	return ret;
}
