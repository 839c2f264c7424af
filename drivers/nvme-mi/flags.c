// SPDX-License-Identifier: GPL-2.0-only
/*
 * Each controller's changed flags (section 5.3).
 *
 * A status bit is raised only when a controller's own flag for it goes from 0 to 1.
 * So the monitor has those cleared too, and callers' polls get them from here.
 */
#include <linux/bitfield.h>
#include <linux/slab.h>

#include "nvme-mi.h"
#include "proto/result.h"

/* Figures 76 and 77 */
#define NVME_MI_POLL_FIRST		GENMASK(15, 0)
#define NVME_MI_POLL_ENTRIES		GENMASK(23, 16)
#define NVME_MI_POLL_FUNCTIONS		GENMASK(26, 24)
#define NVME_MI_POLL_ALL		BIT(31)
#define NVME_MI_POLL_SELECTION		GENMASK(4, 0)
#define NVME_MI_POLL_MAX_ENTRIES	255

/*
 * What is held for a controller: the selections that it matches, the bits of its status
 * that go with its flags, and the flags themselves where a later revision reports them.
 */
#define NVME_MI_HELD_SELECTION		NVME_MI_POLL_SELECTION
#define NVME_MI_HELD_STATUS		GENMASK(7, 5)
#define NVME_MI_HELD_FLAGS		GENMASK(23, 8)

/* Figure 79 */
struct nvme_mi_ctrl_health {
	__le16 id;
	__le16 status;
	u8 values[5];
	__le16 flags;
	u8 reserved[5];
} __packed;

/**
 * struct nvme_mi_walk - going through a device's controllers, a poll for each page
 * @node: the device
 * @caller: whose deadline counts, or NULL for the driver's own
 * @result: of the last poll
 * @page: what that gave
 * @count: how many there are in @page
 * @next: the ID that the next page starts from
 */
struct nvme_mi_walk {
	struct nvme_mi_node *node;
	const struct nvme_mi_call *caller;
	struct nvme_mi_result result;
	struct nvme_mi_ctrl_health *page;
	unsigned int count;
	u32 next;
};

static unsigned long nvme_mi_held(struct nvme_mi_node *node, const struct nvme_mi_ctrl_health *ctrl)
{
	return xa_to_value(xa_load(&node->monitor.flags, le16_to_cpu(ctrl->id)));
}

/* Bits 12:8 of a status or of the flags are the selections. */
static unsigned long nvme_mi_selection_of(u16 status)
{
	return status >> 8 & NVME_MI_HELD_SELECTION;
}

static int nvme_mi_hold(struct nvme_mi_node *node, const struct nvme_mi_ctrl_health *ctrl,
			unsigned long selection)
{
	unsigned long held = nvme_mi_held(node, ctrl);
	u16 flags = le16_to_cpu(ctrl->flags);

	/* One that has changed since it was looked at may have any of them. */
	if (!is_power_of_2(selection) && (held || flags))
		selection = 0;
	held |= selection | nvme_mi_selection_of(flags) | FIELD_PREP(NVME_MI_HELD_FLAGS, flags) |
		(le16_to_cpu(ctrl->status) & NVME_MI_HELD_STATUS);
	return xa_err(xa_store(&node->monitor.flags, le16_to_cpu(ctrl->id), xa_mk_value(held),
			       GFP_KERNEL));
}

/* Returns how many controllers came, or a negative errno. */
static int nvme_mi_next_page(struct nvme_mi_walk *walk, u32 nmd0, u32 nmd1)
{
	struct nvme_mi_request req = {
		.opcode = NVMEMI_OP_CONTROLLER_HEALTH,
		.nmd0 = nmd0 | FIELD_PREP(NVME_MI_POLL_ENTRIES, NVME_MI_POLL_MAX_ENTRIES - 1) |
			walk->next,
		.nmd1 = nmd1,
		.data_len = NVME_MI_POLL_MAX_ENTRIES * sizeof(*walk->page),
	};
	unsigned int i;
	int ret;

	if (walk->next > U16_MAX)
		return 0;
	ret = nvme_mi_node_ask(walk->node, walk->caller, &req, walk->page, &walk->result);
	if (ret)
		return ret;

	walk->count = walk->result.data_len / sizeof(*walk->page);
	for (i = 0; i < walk->count; i++) {
		if (le16_to_cpu(walk->page[i].id) < walk->next)
			return nvme_mi_result_fail(&walk->result, -EPROTO);
		walk->next = le16_to_cpu(walk->page[i].id) + 1;
	}

	/* One short of a full page is what a device gives that counts its entries from 1. */
	if (walk->count < NVME_MI_POLL_MAX_ENTRIES - 1)
		walk->next = U16_MAX + 1;
	return walk->count;
}

/* Holds the controllers that match. */
static int nvme_mi_gather(struct nvme_mi_walk *walk, u16 first, u32 nmd1)
{
	int ret, i;

	walk->next = first;
	while ((ret = nvme_mi_next_page(walk, NVME_MI_POLL_FUNCTIONS, nmd1)) > 0) {
		for (i = 0; i < ret; i++)
			if (nvme_mi_hold(walk->node, &walk->page[i], nmd1 & NVME_MI_POLL_SELECTION))
				return nvme_mi_result_fail(&walk->result, -ENOMEM);
	}
	return ret;
}

/*
 * Copies the device's flags, and with @clear moves them. Revision 1.2 does not say which
 * flags a controller has, so each is asked for. That comes first, so a failure loses none.
 */
static int nvme_mi_collect(struct nvme_mi_walk *walk, u16 first, unsigned long selection,
			   bool clear)
{
	unsigned int bit;
	int ret;

	if (clear)
		selection = NVME_MI_POLL_SELECTION;
	for_each_set_bit(bit, &selection, fls(NVME_MI_POLL_SELECTION)) {
		ret = nvme_mi_gather(walk, first, BIT(bit));
		if (ret)
			return ret;
	}
	return clear ? nvme_mi_gather(walk, first, NVMEMI_POLL_CLEAR | selection) : 0;
}

static int nvme_mi_walk_start(struct nvme_mi_walk *walk)
{
	walk->page = kcalloc(NVME_MI_POLL_MAX_ENTRIES, sizeof(*walk->page), GFP_KERNEL);
	return walk->page ? 0 : nvme_mi_result_fail(&walk->result, -ENOMEM);
}

/* Moves all flags from the device to the driver. All here is for the holder of the gate. */
int nvme_mi_flags_take(struct nvme_mi_node *node)
{
	struct nvme_mi_walk walk = { .node = node };
	int ret = nvme_mi_walk_start(&walk) ?: nvme_mi_collect(&walk, 0, 0, true);

	kfree(walk.page);
	return ret;
}

/* For status bits that were raised while the flags were being taken, by who knows which. */
void nvme_mi_flags_suspect(struct nvme_mi_node *node, u16 status)
{
	unsigned long id;
	void *held;

	xa_for_each(&node->monitor.flags, id, held)
		xa_store(&node->monitor.flags, id,
			 xa_mk_value(xa_to_value(held) | nvme_mi_selection_of(status)), GFP_KERNEL);
}

/* Answers a poll for changed controllers from what is held, with their values as they are now. */
static int nvme_mi_select(struct nvme_mi_walk *walk, struct nvme_mi_call *call)
{
	const struct nvme_mi_request *req = &call->req;
	unsigned int room = req->transfer_len / sizeof(*walk->page), count = 0;
	u32 nmd0 = NVME_MI_POLL_ALL | (req->nmd0 & NVME_MI_POLL_FUNCTIONS);
	struct nvme_mi_ctrl_health *answer = call->buf;
	int ret = 0, i;

	walk->next = FIELD_GET(NVME_MI_POLL_FIRST, req->nmd0);
	while (count < room && (ret = nvme_mi_next_page(walk, nmd0, 0)) > 0) {
		for (i = 0; i < ret && count < room; i++)
			if (nvme_mi_held(walk->node, &walk->page[i]) & req->nmd1 &
			    NVME_MI_POLL_SELECTION)
				answer[count++] = walk->page[i];
	}
	if (ret < 0)
		return ret;

	walk->result.nmresp = FIELD_PREP(NVME_MI_POLL_ENTRIES, count);
	walk->result.data_len = count * sizeof(*answer);
	return 0;
}

static int nvme_mi_poll_changed(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	struct nvme_mi_walk walk = { .node = node, .caller = call };
	const struct nvme_mi_request *req = &call->req;
	int ret;

	ret = nvme_mi_walk_start(&walk) ?:
	      nvme_mi_collect(&walk, FIELD_GET(NVME_MI_POLL_FIRST, req->nmd0),
			      req->nmd1 & NVME_MI_POLL_SELECTION, req->nmd1 & NVMEMI_POLL_CLEAR) ?:
	      nvme_mi_select(&walk, call);
	call->result = walk.result;
	if (ret)
		call->result.data_len = 0;
	kfree(walk.page);
	return ret;
}

/* What this revision reserves or refuses is the device's to answer. */
static bool nvme_mi_asks_for_changed(const struct nvme_mi_request *req)
{
	return !(req->nmd0 & ~(NVME_MI_POLL_FIRST | NVME_MI_POLL_ENTRIES | NVME_MI_POLL_FUNCTIONS)) &&
	       !(req->nmd1 & ~(NVME_MI_POLL_SELECTION | NVMEMI_POLL_CLEAR)) &&
	       FIELD_GET(NVME_MI_POLL_ENTRIES, req->nmd0) < NVME_MI_POLL_MAX_ENTRIES;
}

/* Sends a caller's Controller Health Status Poll, as if the driver had cleared nothing. */
int nvme_mi_flags_poll(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	struct nvme_mi_ctrl_health *ctrl = call->buf;
	unsigned long held;
	int ret, left;

	if (!xa_empty(&node->monitor.flags) && nvme_mi_asks_for_changed(&call->req))
		ret = nvme_mi_poll_changed(node, call);
	else
		ret = nvme_mi_node_send(node, call);

	for (left = call->result.data_len / sizeof(*ctrl); left; left--, ctrl++) {
		held = nvme_mi_held(node, ctrl);
		ctrl->status |= cpu_to_le16(held & NVME_MI_HELD_STATUS);
		ctrl->flags |= cpu_to_le16(FIELD_GET(NVME_MI_HELD_FLAGS, held));
		if (call->req.nmd1 & NVMEMI_POLL_CLEAR)
			xa_erase(&node->monitor.flags, le16_to_cpu(ctrl->id));
	}
	return ret;
}
