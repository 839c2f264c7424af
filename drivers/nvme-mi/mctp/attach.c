// SPDX-License-Identifier: GPL-2.0-only
/*
 * /dev/nvme-mi-mctpNET.EID: attaching and detaching a Management Endpoint.
 */
#include <linux/capability.h>
#include <linux/cred.h>
#include <linux/mctp.h>
#include <linux/mutex.h>
#include <linux/nsproxy.h>
#include <linux/ratelimit.h>
#include <linux/slab.h>
#include <net/net_namespace.h>

#include "attach.h"
#include "cdev/class.h"
#include "enclosure/enclosure.h"
#include "node.h"
#include "proto/endpoint/endpoint.h"
#include "session.h"
#include "sysfs.h"
#include "transport.h"

#define NVME_MI_MTU_NEWS_INTERVAL	(10 * HZ)

/* Protects the list, and is held while a node is added or removed. */
static DEFINE_MUTEX(nvme_mi_mctp_lock);
static LIST_HEAD(nvme_mi_mctp_nodes);

/* A node's name does not include its namespace, so an address can be attached only once. */
static struct nvme_mi_mctp *nvme_mi_mctp_find(const struct nvme_mi_address *address)
{
	struct nvme_mi_mctp *mctp;

	lockdep_assert_held(&nvme_mi_mctp_lock);
	list_for_each_entry(mctp, &nvme_mi_mctp_nodes, entry) {
		if (mctp->node.info.address.network == address->network &&
		    mctp->node.info.address.eid == address->eid)
			return mctp;
	}
	return NULL;
}

static void nvme_mi_mctp_remove(struct nvme_mi_mctp *mctp)
{
	list_del_init(&mctp->entry);
	nvme_mi_node_disarm(&mctp->node);
	nvme_mi_mctp_disconnect(mctp);
	nvme_mi_mctp_stop_calls(mctp);
	nvme_mi_hwmon_remove(&mctp->hwmon);
	nvme_mi_node_remove(&mctp->node);
}

static bool nvme_mi_mctp_remove_if_replaced(struct nvme_mi_mctp *mctp)
{
	if (!READ_ONCE(mctp->identity.replaced))
		return false;
	dev_notice(&mctp->node.dev, "another device has taken this address, removing the node\n");
	nvme_mi_mctp_remove(mctp);
	return true;
}

/* An enclosure need not have Identify, which is where a device says that it is one. */
static void nvme_mi_mctp_find_slots(struct nvme_mi_mctp *mctp)
{
	if (READ_ONCE(mctp->node.info.nvmsr) & NVMEMI_NVMSR_ENCLOSURE ||
	    nvme_mi_identity_source(&mctp->identity) == NVME_MI_SOURCE_ENCLOSURE)
		nvme_mi_enclosure_start(&mctp->node);
}

/*
 * A node that was attached by force gets its link in /dev/nvme-mi/by-id from the first uevent.
 * Routes belong to user space, so the second asks a udev rule to correct one.
 */
static void nvme_mi_mctp_announce(struct nvme_mi_mctp *mctp)
{
	char *wrong_mtu[2] = { "NVME_MI_EVENT=mtu" };
	struct device *dev = &mctp->node.dev;

	if (test_and_clear_bit(NVME_MI_NEWS_IDENTITY, &mctp->news)) {
		kobject_uevent(&dev->kobj, KOBJ_CHANGE);
		nvme_mi_mctp_find_slots(mctp);
	}
	if (test_and_clear_bit(NVME_MI_NEWS_MTU, &mctp->news) && __ratelimit(&mctp->mtu_limit)) {
		dev_warn(dev, "the route's MTU does not match the endpoint's transmission unit\n");
		kobject_uevent_env(&dev->kobj, KOBJ_CHANGE, wrong_mtu);
	}
}

static void nvme_mi_mctp_update(struct work_struct *work)
{
	struct nvme_mi_mctp *mctp = container_of(work, struct nvme_mi_mctp, update);

	mutex_lock(&nvme_mi_mctp_lock);
	if (!list_empty(&mctp->entry) && !nvme_mi_mctp_remove_if_replaced(mctp))
		nvme_mi_mctp_announce(mctp);
	mutex_unlock(&nvme_mi_mctp_lock);
	put_device(&mctp->node.dev);
}

static bool nvme_mi_mctp_is_attached(const struct nvme_mi_address *address)
{
	struct nvme_mi_mctp *mctp;

	mutex_lock(&nvme_mi_mctp_lock);
	mctp = nvme_mi_mctp_find(address);

	/* A caller that has just got ENODEV from the node may attach the new device at once. */
	if (mctp && nvme_mi_mctp_remove_if_replaced(mctp))
		mctp = NULL;
	mutex_unlock(&nvme_mi_mctp_lock);
	return mctp;
}

static int nvme_mi_mctp_add(struct nvme_mi_mctp *mctp)
{
	const struct nvme_mi_address *address = &mctp->node.info.address;
	int ret = -EEXIST;

	mutex_lock(&nvme_mi_mctp_lock);
	if (nvme_mi_mctp_find(address))
		nvme_mi_mctp_free(&mctp->node);
	else
		ret = nvme_mi_node_add(&mctp->node, NULL, "nvme-mi-mctp%u.%u", address->network,
				       address->eid);
	if (!ret) {
		list_add_tail(&mctp->entry, &nvme_mi_mctp_nodes);
		nvme_mi_hwmon_add(&mctp->hwmon, &mctp->node);
		nvme_mi_mctp_find_slots(mctp);
	}
	mutex_unlock(&nvme_mi_mctp_lock);
	return ret;
}

int nvme_mi_mctp_attach(const struct nvme_mi_address *address, u32 flags)
{
	struct nvme_mi_mctp *mctp;
	int ret;

	if (address->network == MCTP_NET_ANY || address->eid < NVME_MI_FIRST_EID ||
	    address->eid == MCTP_ADDR_ANY)
		return -EINVAL;
	if (!capable(CAP_NET_RAW))
		return -EPERM;
	/* Check before the probe too, as that would disturb the slots of an existing node. */
	if (nvme_mi_mctp_is_attached(address))
		return -EEXIST;

	mctp = kzalloc(sizeof(*mctp), GFP_KERNEL);
	if (!mctp)
		return -ENOMEM;
	mctp->node.ops = &nvme_mi_mctp_ops;
	mctp->node.info.address = *address;
	mctp->node.passthru_controller = NVME_MI_LOWEST_CONTROLLER;
	mctp->node.dev.groups = nvme_mi_mctp_groups;
	mctp->cred = get_current_cred();
	mctp->net = current->nsproxy->net_ns;
	mctp->endpoint.one_slot = flags & NVME_MI_ATTACH_ONE_SLOT;
	spin_lock_init(&mctp->net_lock);
	spin_lock_init(&mctp->probe_lock);
	init_waitqueue_head(&mctp->arrivals);
	ratelimit_state_init(&mctp->mtu_limit, NVME_MI_MTU_NEWS_INTERVAL, 1);
	ratelimit_set_flags(&mctp->mtu_limit, RATELIMIT_MSG_ON_RELEASE);
	INIT_WORK(&mctp->update, nvme_mi_mctp_update);
	nvme_mi_sem_init(&mctp->sem, NVME_MI_RESOURCES);

	ret = nvme_mi_mctp_probe(mctp);
	if (flags & NVME_MI_ATTACH_FORCE &&
	    (ret == -ETIMEDOUT || ret == -EHOSTUNREACH || ret == -EBUSY || ret == -EILSEQ ||
	     ret == -EMSGSIZE))
		ret = 0;
	if (ret) {
		nvme_mi_mctp_free(&mctp->node);
		return ret;
	}
	mctp->news = 0;
	nvme_mi_endpoint_describe(&mctp->node.info);
	mctp->node.info.capabilities |= NVME_MI_CAP_NVME_IOCTLS;
	return nvme_mi_mctp_add(mctp);
}

int nvme_mi_mctp_detach(const struct nvme_mi_address *address)
{
	struct nvme_mi_mctp *mctp;

	mutex_lock(&nvme_mi_mctp_lock);
	mctp = nvme_mi_mctp_find(address);
	if (mctp)
		nvme_mi_mctp_remove(mctp);
	mutex_unlock(&nvme_mi_mctp_lock);
	return mctp ? 0 : -ENOENT;
}

/* Also runs for every namespace when the module is unloaded. */
static void __net_exit nvme_mi_mctp_exit_net(struct net *net)
{
	struct nvme_mi_mctp *mctp, *next;

	mutex_lock(&nvme_mi_mctp_lock);
	list_for_each_entry_safe(mctp, next, &nvme_mi_mctp_nodes, entry) {
		if (mctp->net == net)
			nvme_mi_mctp_remove(mctp);
	}
	mutex_unlock(&nvme_mi_mctp_lock);
}

static struct pernet_operations nvme_mi_mctp_net_ops = {
	.exit	= nvme_mi_mctp_exit_net,
};

int __init nvme_mi_mctp_init(void)
{
	return register_pernet_subsys(&nvme_mi_mctp_net_ops);
}

void nvme_mi_mctp_exit(void)
{
	unregister_pernet_subsys(&nvme_mi_mctp_net_ops);
}
