// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <nvmemi/wire.h>
#include <sys/queue.h>

#include "common/nvme-types.h"
#include "sim/model/controller.h"
#include "sim/model/namespace.h"
#include "events.h"
#include "request.h"

/* A notice, Namespace Attribute Changed, which the Changed Namespace List clears */
#define EVENT_NAMESPACE 0x040002

static void post_waiting_notice(struct controller *ctrl)
{
	if (ctrl->namespaces.notice != NOTICE_WAITING || TAILQ_EMPTY(&ctrl->event_requests))
		return;
	ctrl->namespaces.notice = NOTICE_REPORTED;
	events_post(ctrl, EVENT_NAMESPACE);
}

static void forget_event_request(struct nvme_request *req)
{
	TAILQ_REMOVE(&req->ctrl->event_requests, req, link);
}

int events_hold_request(struct nvme_request *req)
{
	struct nvme_request *other;
	int held = 0;

	TAILQ_FOREACH(other, &req->ctrl->event_requests, link)
		held++;
	if (held == MAX_EVENT_REQUESTS)
		return STATUS_SPECIFIC_ERROR(NVME_SC_ASYNC_LIMIT);

	TAILQ_INSERT_TAIL(&req->ctrl->event_requests, req, link);
	req->cancel = forget_event_request;
	post_waiting_notice(req->ctrl);
	return STATUS_PENDING;
}

void events_post(struct controller *ctrl, uint32_t result)
{
	struct nvme_request *req = TAILQ_FIRST(&ctrl->event_requests);

	if (!req)
		return;
	forget_event_request(req);
	req->result = result;
	request_complete(req, NVME_SC_SUCCESS);
}

void events_discard_requests(struct controller *ctrl)
{
	while (!TAILQ_EMPTY(&ctrl->event_requests))
		request_cancel(TAILQ_FIRST(&ctrl->event_requests));
}

void events_namespace_changed(struct controller *ctrl, const struct nvm_namespace *ns)
{
	ctrl->namespaces.changed |= namespace_bit(ns);
	controller_flag(ctrl, NVMEMI_CHANGE_NAMESPACE);

	/* The feature has each notice at the same bit as Identify has. */
	if (ctrl->features[FEATURE_EVENT_CONFIGURATION] & NVME_CTRL_OAES_NA &&
	    ctrl->namespaces.notice == NOTICE_NONE)
		ctrl->namespaces.notice = NOTICE_WAITING;
	post_waiting_notice(ctrl);
}

void events_namespaces_seen(struct controller *ctrl)
{
	ctrl->namespaces.changed = 0;
	ctrl->namespaces.notice = NOTICE_NONE;
}
