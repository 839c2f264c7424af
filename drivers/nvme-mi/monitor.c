// SPDX-License-Identifier: GPL-2.0-only
/*
 * Polling a device's health for its subscribers.
 *
 * A status bit can be raised again only once it is cleared, so the driver clears. It
 * holds what it has cleared and adds that to callers' polls, and it looks before a
 * caller clears. So neither hides a change from the other.
 */
#include "nvme-mi.h"
#include "proto/result.h"

#define NVME_MI_DEFAULT_INTERVAL_MS	1000
#define NVME_MI_MIN_INTERVAL_MS		10
#define NVME_MI_MAX_INTERVAL_MS		3600000

/* One poll may fail by bad luck. */
#define NVME_MI_FAILURES_TO_LOSE	2

#define NVME_MI_HEALTH_STATUS		4

static struct workqueue_struct *nvme_mi_monitor_wq;

static u16 nvme_mi_status_of(const u8 *health)
{
	return nvme_mi_get_le(health + NVME_MI_HEALTH_STATUS, 2);
}

/* Health Status Change's mask leaves out bit 3 of the status, which is reserved. */
static u16 nvme_mi_mask_to_status(u32 mask)
{
	return (mask & 0x007) | (mask & 0xff8) << 1;
}

static u32 nvme_mi_status_to_mask(u16 status)
{
	return (status & 0x0007) | (status & 0x1ff0) >> 1;
}

static int nvme_mi_poll_for(struct nvme_mi_node *node, const struct nvme_mi_call *caller, u32 nmd1,
			    u8 *health, struct nvme_mi_result *result)
{
	struct nvme_mi_request req = {
		.opcode = NVMEMI_OP_SUBSYSTEM_HEALTH,
		.nmd1 = nmd1,
		.data_len = NVMEMI_SUBSYSTEM_HEALTH_SIZE,
	};

	return nvme_mi_node_ask(node, caller, &req, health, result);
}

/* One NVM Subsystem Health Status Poll of the driver's own. */
int nvme_mi_monitor_poll(struct nvme_mi_node *node, u32 nmd1, u8 *health)
{
	return nvme_mi_poll_for(node, NULL, nmd1, health, NULL);
}

/*
 * Health Status Change clears only what has been seen, and so a lost response costs
 * nothing. But it is optional in band, and has no bits for those of later revisions.
 */
static int nvme_mi_clear_seen(struct nvme_mi_node *node, u16 status, u8 *health)
{
	struct nvme_mi_request req = {
		.opcode = NVMEMI_OP_CONFIG_SET,
		.send = true,
		.nmd0 = NVMEMI_CONFIG_HEALTH_CHANGE,
		.nmd1 = nvme_mi_status_to_mask(status),
	};
	int ret = -EREMOTEIO;

	if (nvme_mi_mask_to_status(req.nmd1) == status)
		ret = nvme_mi_node_ask(node, NULL, &req, NULL, NULL);
	return ret == -EREMOTEIO ? nvme_mi_monitor_poll(node, NVMEMI_POLL_CLEAR, health) : ret;
}

/* For the holder of the gate. The device has had @status set, and then @cleared cleared. */
static void nvme_mi_observe(struct nvme_mi_node *node, const u8 *health, u16 status, u16 cleared)
{
	struct nvme_mi_subsystem *subsys = node->subsys;

	nvme_mi_subsystem_raise(subsys, status & ~subsys->reported);
	subsys->reported = status & ~cleared;
	nvme_mi_events_report(node, health, atomic_xchg(&node->monitor.untold, 0), 0);
	atomic_set(&node->monitor.failures, 0);
}

/* A temperature changes all the time, and its value shows that. The others need their flags. */
static void nvme_mi_note_unarmed(struct nvme_mi_subsystem *subsys, u16 status)
{
	atomic_or(status & ~subsys->reported & ~NVMEMI_CHANGE_TEMPERATURE, &subsys->unarmed);
}

/* Lets the device raise every status bit again. */
static void nvme_mi_rearm(struct nvme_mi_node *node, u16 still_set)
{
	struct nvme_mi_subsystem *subsys = node->subsys;
	u8 health[NVMEMI_SUBSYSTEM_HEALTH_SIZE];
	int unarmed, ret;

	/* A device that is silent on this one poll would soon have all of the queue's places. */
	if (node->ops->has_abandoned && node->ops->has_abandoned(node))
		return;
	unarmed = atomic_xchg(&subsys->unarmed, 0);
	if (!unarmed)
		return;

	ret = nvme_mi_flags_take(node);
	if (ret == -EOPNOTSUPP)
		return;

	/* They may have changed again since they were told of. In doubt, they are told twice. */
	if (ret)
		atomic_or(unarmed, &subsys->unarmed);
	else
		nvme_mi_subsystem_raise(subsys, (u16)unarmed);
	if (!nvme_mi_monitor_poll(node, 0, health))
		nvme_mi_flags_suspect(node, nvme_mi_status_of(health) & ~still_set);
}

/* Returns whether the device has answered. */
static bool nvme_mi_check_presence(struct nvme_mi_node *node, u8 *health)
{
	int ret = nvme_mi_monitor_poll(node, 0, health);

	/* An endpoint whose slots other callers hold has not been asked. */
	if (!ret || ret == -ENOMEM || (ret == -EBUSY && node->ops->message))
		return !ret;
	if (!atomic_add_unless(&node->monitor.failures, 1, NVME_MI_FAILURES_TO_LOSE - 1))
		nvme_mi_events_report(node, NULL, 0, ret);
	return false;
}

static void nvme_mi_check_health(struct nvme_mi_node *node)
{
	struct nvme_mi_subsystem *subsys = node->subsys;
	u8 health[NVMEMI_SUBSYSTEM_HEALTH_SIZE];
	u16 status, cleared;
	int ret = 0;

	if (!nvme_mi_check_presence(node, health))
		return;

	status = nvme_mi_status_of(health);
	if (status) {
		atomic_or(status, &subsys->held);
		ret = nvme_mi_clear_seen(node, status, health);
		status |= nvme_mi_status_of(health);
		atomic_or(status, &subsys->held);
	}

	/* Only a refusal shows that the bits are still set. */
	cleared = ret == -EREMOTEIO ? 0 : status;
	nvme_mi_note_unarmed(subsys, status);
	if (ret && cleared)
		atomic_or(NVME_MI_UNARMED_UNKNOWN, &subsys->unarmed);
	nvme_mi_rearm(node, status & ~cleared);
	nvme_mi_observe(node, health, status, cleared);
}

static void nvme_mi_monitor_work(struct work_struct *work)
{
	struct nvme_mi_node *node = container_of(work, struct nvme_mi_node, monitor.work.work);
	unsigned long next = jiffies + msecs_to_jiffies(READ_ONCE(node->monitor.interval_ms));
	struct nvme_mi_gate *gate = &node->subsys->gate;
	u8 health[NVMEMI_SUBSYSTEM_HEALTH_SIZE];

	if (nvme_mi_gate_enter(gate, 1, nvme_mi_deadline(NVME_MI_DEFAULT_TIMEOUT_MS)) < 0) {
		nvme_mi_check_presence(node, health);
	} else {
		nvme_mi_check_health(node);
		nvme_mi_gate_leave(gate, 0);
	}

	spin_lock(&node->events.lock);
	nvme_mi_monitor_schedule(node, max(nvme_mi_time_left(next),
					   msecs_to_jiffies(NVME_MI_MIN_INTERVAL_MS)));
	spin_unlock(&node->events.lock);
	put_device(&node->dev);
}

/* Both are for a caller who has a reference to the node. */
void nvme_mi_monitor_schedule(struct nvme_mi_node *node, unsigned long delay)
{
	lockdep_assert_held(&node->events.lock);
	if (list_empty(&node->events.subscribers) || READ_ONCE(node->removed))
		return;

	get_device(&node->dev);
	if (!queue_delayed_work(nvme_mi_monitor_wq, &node->monitor.work, delay))
		put_device(&node->dev);
}

void nvme_mi_monitor_cancel(struct nvme_mi_node *node)
{
	lockdep_assert_held(&node->events.lock);
	if (cancel_delayed_work(&node->monitor.work))
		put_device(&node->dev);
}

/* The bits that a caller's command clears. */
static u16 nvme_mi_clears(const struct nvme_mi_request *req)
{
	if (req->opcode == NVMEMI_OP_SUBSYSTEM_HEALTH)
		return req->nmd1 & NVMEMI_POLL_CLEAR ? U16_MAX : 0;
	if (req->opcode == NVMEMI_OP_CONFIG_SET &&
	    (req->nmd0 & 0xff) == NVMEMI_CONFIG_HEALTH_CHANGE)
		return nvme_mi_mask_to_status(req->nmd1);
	return 0;
}

static bool nvme_mi_has_health(const struct nvme_mi_call *call)
{
	return call->req.opcode == NVMEMI_OP_SUBSYSTEM_HEALTH &&
	       call->req.transfer_len >= NVMEMI_SUBSYSTEM_HEALTH_SIZE;
}

/* Gives a call that has succeeded the bits that the driver took from the device. */
static void nvme_mi_hand_over(struct nvme_mi_subsystem *subsys, struct nvme_mi_call *call,
			      u16 clears)
{
	u16 held = atomic_fetch_andnot(clears, &subsys->held);

	if (nvme_mi_has_health(call))
		nvme_mi_put_le(call->buf + NVME_MI_HEALTH_STATUS, 2,
			       nvme_mi_status_of(call->buf) | held);
}

/* For the holder of the gate. */
static int nvme_mi_look_and_clear(struct nvme_mi_node *node, struct nvme_mi_call *call, u16 clears)
{
	u8 health[NVMEMI_SUBSYSTEM_HEALTH_SIZE];
	u16 status;
	int ret;

	ret = nvme_mi_poll_for(node, call, 0, health, &call->result);
	if (ret) {
		call->result.flags &= ~NVME_MI_RESULT_SENT;
		call->result.data_len = 0;
		return ret;
	}
	call->result = (struct nvme_mi_result) { };
	status = nvme_mi_status_of(health);

	/* What is raised from now on is left set, as if that came just after the command. */
	if (call->req.opcode == NVMEMI_OP_CONFIG_SET)
		call->req.nmd1 &= ~nvme_mi_status_to_mask(~status);

	ret = nvme_mi_node_send(node, call);
	if (!ret && nvme_mi_has_health(call)) {
		memcpy(health, call->buf, sizeof(health));
		status |= nvme_mi_status_of(health);
	}
	if (!ret)
		nvme_mi_hand_over(node->subsys, call, clears);
	else
		atomic_or(status, &node->subsys->held);
	if (ret && ret != -EREMOTEIO)
		atomic_or(NVME_MI_UNARMED_UNKNOWN, &node->subsys->unarmed);
	nvme_mi_note_unarmed(node->subsys, status);
	nvme_mi_observe(node, health, status, ret == -EREMOTEIO ? 0 : clears);
	return ret;
}

static int nvme_mi_pass_on(struct nvme_mi_node *node, struct nvme_mi_call *call, u16 clears)
{
	int ret = nvme_mi_node_send(node, call);

	if (!ret)
		nvme_mi_hand_over(node->subsys, call, clears);
	return ret;
}

/* Sends a caller's Management Interface command. */
int nvme_mi_monitor_command(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	bool controllers = call->req.opcode == NVMEMI_OP_CONTROLLER_HEALTH;
	struct nvme_mi_subsystem *subsys = node->subsys;
	u16 clears = nvme_mi_clears(&call->req);
	int ret;

	if (!clears && !controllers)
		return nvme_mi_pass_on(node, call, 0);

	/* Even without subscribers: the first may come while this is under way. */
	ret = nvme_mi_gate_enter(&subsys->gate, 1, call->deadline);
	if (ret < 0)
		return nvme_mi_result_fail(&call->result, ret);

	if (controllers)
		ret = nvme_mi_flags_poll(node, call);
	else if (!atomic_read(&subsys->subscribers))
		ret = nvme_mi_pass_on(node, call, clears);
	else
		ret = nvme_mi_look_and_clear(node, call, clears);
	nvme_mi_gate_leave(&subsys->gate, 0);
	return ret;
}

static ssize_t poll_interval_ms_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", READ_ONCE(to_nvme_mi_node(dev)->monitor.interval_ms));
}

static ssize_t poll_interval_ms_store(struct device *dev, struct device_attribute *attr,
				      const char *buf, size_t count)
{
	struct nvme_mi_node *node = to_nvme_mi_node(dev);
	unsigned int ms;

	if (kstrtouint(buf, 0, &ms) || ms < NVME_MI_MIN_INTERVAL_MS || ms > NVME_MI_MAX_INTERVAL_MS)
		return -EINVAL;

	spin_lock(&node->events.lock);
	WRITE_ONCE(node->monitor.interval_ms, ms);
	nvme_mi_monitor_cancel(node);
	nvme_mi_monitor_schedule(node, msecs_to_jiffies(ms));
	spin_unlock(&node->events.lock);
	return count;
}
DEVICE_ATTR_RW(poll_interval_ms);

void nvme_mi_monitor_init(struct nvme_mi_monitor *monitor)
{
	INIT_DELAYED_WORK(&monitor->work, nvme_mi_monitor_work);
	monitor->interval_ms = NVME_MI_DEFAULT_INTERVAL_MS;
}

/* Freezable, so that a device is not taken for lost while the machine sleeps. */
int __init nvme_mi_monitor_module_init(void)
{
	nvme_mi_monitor_wq = alloc_workqueue("nvme-mi-monitor", WQ_UNBOUND | WQ_FREEZABLE,
					     WQ_MAX_ACTIVE);
	return nvme_mi_monitor_wq ? 0 : -ENOMEM;
}

void nvme_mi_monitor_module_exit(void)
{
	destroy_workqueue(nvme_mi_monitor_wq);
}
