// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/nvme-miN: NVMe-MI Send and Receive on the admin queue of nvmeN.
 */
#include <linux/hash.h>
#include <linux/random.h>
#include <linux/slab.h>

#include "cdev/class.h"
#include "core/deadline.h"
#include "enclosure/enclosure.h"
#include "health/subsystem.h"
#include "identify.h"
#include "proto/result.h"
#include "recovery.h"
#include "transport.h"
#include "watchdog.h"

struct nvme_mi_inband {
	struct nvme_mi_node node;
	struct nvme_mi_admin *admin;
	struct nvme_mi_watchdog *watchdog;
	struct nvme_mi_runs_alone alone;
	atomic_t marker;
};

static struct nvme_mi_inband *to_nvme_mi_inband(struct nvme_mi_node *node)
{
	return container_of(node, struct nvme_mi_inband, node);
}

static struct nvme_mi_admin *nvme_mi_inband_admin(struct nvme_mi_node *node)
{
	return to_nvme_mi_inband(node)->admin;
}

/* Data matches a marker only by chance, and not twice. A random one each time costs more. */
static u32 nvme_mi_inband_marker(struct nvme_mi_node *node)
{
	return atomic_add_return(GOLDEN_RATIO_32, &to_nvme_mi_inband(node)->marker);
}

/*
 * Whether the device met a Reset with silence for the whole wait. An earlier deadline proves
 * nothing, and a controller that is still failed or shut down has not carried it out.
 */
static bool nvme_mi_inband_silent(struct nvme_mi_inband *inband,
				  const struct nvme_mi_admin_cmd *cmd, int ret)
{
	return cmd->cqe.cancelled || (ret == -ETIMEDOUT && nvme_mi_time_left(cmd->deadline) &&
				      !nvme_mi_watchdog_has_stopped(inband->watchdog));
}

static int nvme_mi_inband_execute(struct nvme_mi_admin *admin, struct nvme_mi_admin_cmd *cmd,
				  const struct nvme_mi_tunnel *tunnel, struct nvme_mi_tap *tap)
{
	u32 command;
	int ret;

	if (!tap)
		return nvme_mi_admin_execute(admin, cmd);

	command = nvme_mi_tunnel_tap_submission(tunnel, tap);
	ret = nvme_mi_admin_execute(admin, cmd);
	if (ret)
		nvme_mi_tap_no_completion(tap, command, ret, cmd->sent);
	else
		nvme_mi_tunnel_tap_completion(tunnel, tap, command, cmd->cqe.status,
					      cmd->cqe.dword0);
	return ret;
}

static int nvme_mi_inband_send(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	struct nvme_mi_admin_cmd cmd = { .buf = call->buf, .deadline = call->deadline };
	struct nvme_mi_inband *inband = to_nvme_mi_inband(node);
	bool reset = call->req.opcode == NVMEMI_OP_RESET;
	struct nvme_mi_result *result = &call->result;
	struct nvme_mi_tunnel tunnel;
	int ret;

	nvme_mi_tunnel_map(&tunnel, &call->req, call->buf, nvme_mi_inband_marker(node));
	nvme_mi_inband_sqe(&cmd.sqe, &tunnel);
	cmd.len = tunnel.len;
	cmd.runs_alone = call->req.send ? inband->alone.send : inband->alone.receive;
	if (call->holds_node)
		cmd.give_up = &node->removed;
	if (reset) {
		cmd.max_wait = msecs_to_jiffies(NVME_MI_RESET_SILENCE_MS);
		/* It must not wait for the hung command that it is meant to end. */
		cmd.runs_alone &= !nvme_mi_admin_abandoned(inband->admin);
	}

	nvme_mi_watchdog_begin(inband->watchdog);
	ret = nvme_mi_inband_execute(inband->admin, &cmd, &tunnel, call->tap);
	nvme_mi_watchdog_end(inband->watchdog);
	call->buf = cmd.buf;
	if (cmd.sent)
		result->flags |= NVME_MI_RESULT_SENT;

	if (ret)
		ret = nvme_mi_tunnel_fail(&call->req, ret,
					  reset && nvme_mi_inband_silent(inband, &cmd, ret),
					  result);
	else
		ret = nvme_mi_tunnel_complete(&tunnel, &call->req, cmd.cqe.status, cmd.cqe.dword0,
					      result);
	if (ret == -ETIMEDOUT || ret == -EBUSY)
		result->flags |= nvme_mi_watchdog_explain(inband->watchdog);
	return ret;
}

static int nvme_mi_inband_send_on_pcie(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	const struct nvme_mi_request req = call->req;
	int ret;

	if (nvme_mi_tunnel_shorten(&req, &call->req)) {
		ret = nvme_mi_inband_send(node, call);
		call->req = req;
		if (ret || !nvme_mi_tunnel_needs_more(&req, call->buf, &call->result))
			return ret;
	}
	return nvme_mi_inband_send(node, call);
}

static struct nvme_mi_recovery *nvme_mi_inband_prepare_recovery(struct nvme_mi_admin *admin)
{
	struct device *ctrl = nvme_mi_admin_lock_ctrl(admin);
	struct nvme_mi_recovery *recovery;

	if (!ctrl)
		return ERR_PTR(-ENODEV);
	recovery = nvme_mi_recovery_prepare(ctrl);
	nvme_mi_admin_unlock_ctrl(admin);
	return recovery;
}

static void nvme_mi_inband_reset_ctrl(struct nvme_mi_admin *admin)
{
	struct device *ctrl = nvme_mi_admin_lock_ctrl(admin);

	if (!ctrl)
		return;
	nvme_reset_ctrl(dev_get_drvdata(ctrl));
	nvme_mi_admin_unlock_ctrl(admin);
}

/* The controllers lose their queues, which their driver would learn only from a timeout. */
static int nvme_mi_inband_reset(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	struct nvme_mi_admin *admin = nvme_mi_inband_admin(node);
	struct nvme_mi_recovery *recovery;
	int ret;

	recovery = nvme_mi_inband_prepare_recovery(admin);
	if (IS_ERR(recovery))
		return nvme_mi_result_fail(&call->result, PTR_ERR(recovery));

	ret = nvme_mi_inband_send(node, call);
	if (!ret) {
		/* A PCIe controller cannot be reset before its function has been restored. */
		if (!admin->on_pcie)
			nvme_mi_inband_reset_ctrl(admin);
		/* A healthy drive may exceed the default timeout. The recovery has its own. */
		ret = nvme_mi_recovery_run(recovery, call->default_deadline ? MAX_SCHEDULE_TIMEOUT :
						     nvme_mi_time_left(call->deadline));
		if (ret)
			nvme_mi_result_fail(&call->result, ret);
	} else if (ret != -EREMOTEIO && call->result.flags & NVME_MI_RESULT_SENT) {
		nvme_mi_recovery_run_if_lost(recovery, NVME_MI_RESET_SILENCE_MS);
	}
	nvme_mi_recovery_put(recovery);
	return ret;
}

static int nvme_mi_inband_command(struct nvme_mi_node *node, struct nvme_mi_call *call)
{
	if (call->req.opcode == NVMEMI_OP_RESET)
		return nvme_mi_inband_reset(node, call);
	if (nvme_mi_inband_admin(node)->on_pcie)
		return nvme_mi_inband_send_on_pcie(node, call);
	return nvme_mi_inband_send(node, call);
}

static u32 nvme_mi_inband_max_transfer(struct nvme_mi_node *node)
{
	return nvme_mi_admin_max_transfer(nvme_mi_inband_admin(node));
}

static int nvme_mi_inband_parse(struct nvme_mi_node *node, struct nvme_mi_request *req,
				const struct nvme_mi_cmd *cmd)
{
	if (nvme_mi_request_init(req, cmd, nvme_mi_inband_max_transfer(node)))
		return -EINVAL;
	return nvme_mi_tunnel_prohibits(req) ? -EOPNOTSUPP : 0;
}

static bool nvme_mi_inband_has_abandoned(struct nvme_mi_node *node)
{
	return nvme_mi_admin_abandoned(nvme_mi_inband_admin(node));
}

static void nvme_mi_inband_free(struct nvme_mi_node *node)
{
	struct nvme_mi_inband *inband = to_nvme_mi_inband(node);

	nvme_mi_watchdog_destroy(inband->watchdog);
	nvme_mi_admin_put(inband->admin);
	kfree(inband);
}

static const struct nvme_mi_node_ops nvme_mi_inband_ops = {
	.name		= "in-band",
	.parse		= nvme_mi_inband_parse,
	.command	= nvme_mi_inband_command,
	.max_transfer	= nvme_mi_inband_max_transfer,
	.has_abandoned	= nvme_mi_inband_has_abandoned,
	.free		= nvme_mi_inband_free,
};

static ssize_t cntlid_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "%u\n", to_nvme_mi_node(dev)->info.controller_id);
}
static DEVICE_ATTR_RO(cntlid);

static ssize_t mec_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	return sysfs_emit(buf, "0x%02x\n", to_nvme_mi_node(dev)->info.mec);
}
static DEVICE_ATTR_RO(mec);

static ssize_t abandoned_show(struct device *dev, struct device_attribute *attr, char *buf)
{
	struct nvme_mi_admin *admin = nvme_mi_inband_admin(to_nvme_mi_node(dev));

	return sysfs_emit(buf, "%d\n", nvme_mi_admin_abandoned(admin));
}
static DEVICE_ATTR_RO(abandoned);

static struct attribute *nvme_mi_inband_attrs[] = {
	&dev_attr_cntlid.attr,
	&dev_attr_mec.attr,
	&dev_attr_abandoned.attr,
	NULL
};
ATTRIBUTE_GROUPS(nvme_mi_inband);

/* Adds the node for the controller whose class device is @dev. */
struct nvme_mi_node *nvme_mi_inband_add(struct device *dev, struct nvme_mi_admin *admin,
					bool force)
{
	struct nvme_mi_subsystem_id subsys;
	struct nvme_mi_inband *inband;
	int ret;

	inband = kzalloc(sizeof(*inband), GFP_KERNEL);
	if (!inband)
		return ERR_PTR(-ENOMEM);

	inband->watchdog = nvme_mi_watchdog_create(admin);
	if (IS_ERR(inband->watchdog)) {
		ret = PTR_ERR(inband->watchdog);
		goto out_free;
	}

	nvme_mi_watchdog_begin(inband->watchdog);
	ret = nvme_mi_inband_identify(admin, force, &inband->node.info, &subsys, &inband->alone);
	nvme_mi_watchdog_end(inband->watchdog);
	if (ret)
		goto out_destroy;

	inband->admin = nvme_mi_admin_get(admin);
	atomic_set(&inband->marker, get_random_u32());
	inband->node.ops = &nvme_mi_inband_ops;
	inband->node.info.address.transport = NVME_MI_TRANSPORT_IN_BAND;
	inband->node.info.address.instance = MINOR(dev->devt);
	inband->node.dev.parent = dev;
	inband->node.dev.groups = nvme_mi_inband_groups;

	ret = nvme_mi_node_add(&inband->node, &subsys, "nvme-mi%u", MINOR(dev->devt));
	if (ret)
		return ERR_PTR(ret);
	if (inband->node.info.nvmsr & NVMEMI_NVMSR_ENCLOSURE)
		nvme_mi_enclosure_start(&inband->node);
	return &inband->node;

out_destroy:
	nvme_mi_watchdog_destroy(inband->watchdog);
out_free:
	kfree(inband);
	return ERR_PTR(ret);
}
