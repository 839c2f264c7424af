// SPDX-License-Identifier: GPL-2.0-only
/*
 * Receiving Asynchronous Event Messages.
 *
 * An endpoint sends these with a tag of its own, so they go to a socket that is bound to the
 * message type. All nodes of a network namespace share one. It is bound to any network, which
 * leaves the usual address free: a program that binds that later gets the messages, and the nodes
 * notice and go back to polling.
 *
 * A message is looked at as it arrives, and at most one is kept for each node. So no sender,
 * known or not, can make the driver use more memory.
 */
#include <linux/crc32c.h>
#include <linux/mctp.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <net/mctp.h>
#include <net/sock.h>

#include "cdev/class.h"
#include "link.h"
#include "listener.h"
#include "node.h"
#include "proto/aem.h"
#include "proto/oob/message.h"

#define NVME_MI_BOUND_TYPE	(NVMEMI_MCTP_TYPE & 0x7f)

/**
 * struct nvme_mi_listener - the bound socket of a network namespace
 * @entry: in the list of listeners
 * @sock: the socket
 * @lock: protects @mailboxes and the message in each
 * @mailboxes: one for each node that listens. The listener is freed with the last.
 */
struct nvme_mi_listener {
	struct list_head entry;
	struct socket *sock;
	spinlock_t lock; /* innermost, and taken as packets arrive */
	struct list_head mailboxes;
};

/**
 * struct nvme_mi_mailbox - a node's place at a listener
 * @entry: in the listener's list
 * @listener: that listener
 * @node: the node
 * @skb: the newest message from its endpoint, or NULL
 * @wake: tells the node of it
 */
struct nvme_mi_mailbox {
	struct list_head entry;
	struct nvme_mi_listener *listener;
	struct nvme_mi_node *node;
	struct sk_buff *skb;
	struct work_struct wake;
};

/* Protects the list, and is held while a listener gains or loses a mailbox. */
static DEFINE_MUTEX(nvme_mi_listeners_lock);
static LIST_HEAD(nvme_mi_listeners);

/* Returns the message that is no longer needed, which may be @skb itself. */
static struct sk_buff *nvme_mi_listener_file(struct nvme_mi_listener *listener, struct sk_buff *skb)
{
	struct nvme_mi_mailbox *mailbox;
	u8 header[NVME_MI_AEM_HEADER_SIZE];
	unsigned long flags;

	if (skb->len < sizeof(header) + NVME_MI_MIC_SIZE || skb->len > NVMEMI_MAX_MESSAGE ||
	    skb_copy_bits(skb, 0, header, sizeof(header)) || !nvme_mi_is_aem(header))
		return skb;

	spin_lock_irqsave(&listener->lock, flags);
	list_for_each_entry(mailbox, &listener->mailboxes, entry) {
		const struct nvme_mi_address *address = &mailbox->node->info.address;

		if (address->network == mctp_cb(skb)->net && address->eid == mctp_hdr(skb)->src) {
			swap(skb, mailbox->skb);
			schedule_work(&mailbox->wake);
			break;
		}
	}
	spin_unlock_irqrestore(&listener->lock, flags);
	return skb;
}

static void nvme_mi_listener_data_ready(struct sock *sk)
{
	struct sk_buff *skb;

	while ((skb = skb_dequeue(&sk->sk_receive_queue))) {
		skb_orphan(skb);
		skb = nvme_mi_listener_file(sk->sk_user_data, skb);
		if (skb)
			dev_kfree_skb_any(skb);
	}
}

/*
 * Whether another socket is bound to the message type. With @only_ahead, only one counts that gets
 * the messages before @ours. The core keeps one list of bound sockets, or from Linux 6.17 a table.
 */
static bool nvme_mi_is_bound_elsewhere(struct net *net, const struct sock *ours, bool only_ahead)
{
	struct hlist_head *head = (struct hlist_head *)&net->mctp.binds;
	struct hlist_head *end = (struct hlist_head *)(&net->mctp.binds + 1);
	bool found = false;
	struct sock *sk;

	/* With a table, the order of binding does not decide which socket gets a message. */
	only_ahead &= end == head + 1;

	rcu_read_lock();
	for (; head < end; head++) {
		sk_for_each_rcu(sk, head) {
			struct mctp_sock *msk = container_of(sk, struct mctp_sock, sk);

			if (sk == ours && only_ahead)
				break;
			found |= sk != ours && msk->bind_type == NVME_MI_BOUND_TYPE;
		}
	}
	rcu_read_unlock();
	return found;
}

static void nvme_mi_listener_destroy(struct nvme_mi_listener *listener)
{
	sock_release(listener->sock);

	/* The core delivers to a bound socket under RCU, without a reference to it. */
	synchronize_net();
	kfree(listener);
}

static struct nvme_mi_listener *nvme_mi_listener_find(const struct net *net)
{
	struct nvme_mi_listener *listener;

	lockdep_assert_held(&nvme_mi_listeners_lock);
	list_for_each_entry(listener, &nvme_mi_listeners, entry) {
		if (net_eq(sock_net(listener->sock->sk), net))
			return listener;
	}
	return NULL;
}

static struct nvme_mi_listener *nvme_mi_listener_create(struct net *net)
{
	struct nvme_mi_listener *listener = kzalloc(sizeof(*listener), GFP_KERNEL);
	struct sockaddr_mctp address = {
		.smctp_family = AF_MCTP,
		.smctp_network = MCTP_NET_ANY,
		.smctp_addr.s_addr = MCTP_ADDR_ANY,
		.smctp_type = NVME_MI_BOUND_TYPE,
	};
	int ret;

	if (!listener)
		return ERR_PTR(-ENOMEM);
	spin_lock_init(&listener->lock);
	INIT_LIST_HEAD(&listener->mailboxes);

	ret = sock_create_kern(net, AF_MCTP, SOCK_DGRAM, 0, &listener->sock);
	if (ret) {
		kfree(listener);
		return ERR_PTR(ret);
	}
	listener->sock->sk->sk_user_data = listener;
	listener->sock->sk->sk_data_ready = nvme_mi_listener_data_ready;

	ret = kernel_bind(listener->sock, (void *)&address, sizeof(address));
	if (ret) {
		nvme_mi_listener_destroy(listener);
		return ERR_PTR(ret);
	}
	list_add(&listener->entry, &nvme_mi_listeners);
	return listener;
}

static void nvme_mi_mailbox_wake(struct work_struct *work)
{
	nvme_mi_node_wake(container_of(work, struct nvme_mi_mailbox, wake)->node);
}

static int nvme_mi_mailbox_add(struct nvme_mi_mctp *mctp, struct net *net)
{
	struct nvme_mi_mailbox *mailbox = kzalloc(sizeof(*mailbox), GFP_KERNEL);
	struct nvme_mi_listener *listener;

	if (!mailbox)
		return -ENOMEM;
	listener = nvme_mi_listener_find(net) ?: nvme_mi_listener_create(net);
	if (IS_ERR(listener)) {
		kfree(mailbox);
		return PTR_ERR(listener);
	}

	mailbox->listener = listener;
	mailbox->node = &mctp->node;
	INIT_WORK(&mailbox->wake, nvme_mi_mailbox_wake);
	spin_lock_irq(&listener->lock);
	list_add(&mailbox->entry, &listener->mailboxes);
	spin_unlock_irq(&listener->lock);
	mctp->mailbox = mailbox;
	return 0;
}

static int nvme_mi_listen_in(struct nvme_mi_mctp *mctp, struct net *net, bool force)
{
	struct nvme_mi_listener *listener = nvme_mi_listener_find(net);

	if (!force && nvme_mi_link_has_mux(net, &mctp->node.info.address))
		return -ENOLINK;

	/* A new socket goes ahead of those that are bound already. */
	if ((listener || !force) &&
	    nvme_mi_is_bound_elsewhere(net, listener ? listener->sock->sk : NULL, force))
		return -EADDRINUSE;
	return mctp->mailbox ? 0 : nvme_mi_mailbox_add(mctp, net);
}

static int nvme_mi_mctp_listen(struct nvme_mi_node *node, bool force)
{
	struct nvme_mi_mctp *mctp = to_nvme_mi_mctp(node);
	struct net *net = nvme_mi_mctp_get_net(mctp);
	int ret;

	if (!net)
		return -ENODEV;
	mutex_lock(&nvme_mi_listeners_lock);
	ret = nvme_mi_listen_in(mctp, net, force);
	mutex_unlock(&nvme_mi_listeners_lock);
	put_net(net);
	return ret;
}

static void nvme_mi_mctp_stop_listening(struct nvme_mi_node *node)
{
	struct nvme_mi_mctp *mctp = to_nvme_mi_mctp(node);
	struct nvme_mi_mailbox *mailbox = mctp->mailbox;
	struct nvme_mi_listener *listener;

	if (!mailbox)
		return;
	listener = mailbox->listener;

	mutex_lock(&nvme_mi_listeners_lock);
	spin_lock_irq(&listener->lock);
	list_del(&mailbox->entry);
	spin_unlock_irq(&listener->lock);
	if (list_empty(&listener->mailboxes)) {
		list_del(&listener->entry);
		nvme_mi_listener_destroy(listener);
	}
	mutex_unlock(&nvme_mi_listeners_lock);

	cancel_work_sync(&mailbox->wake);
	kfree_skb(mailbox->skb);
	kfree(mailbox);
	mctp->mailbox = NULL;
}

static u32 nvme_mi_mctp_take_message(struct nvme_mi_node *node, u8 *frame)
{
	struct nvme_mi_mctp *mctp = to_nvme_mi_mctp(node);
	struct nvme_mi_mailbox *mailbox = mctp->mailbox;
	struct sk_buff *skb = NULL;
	u32 len;

	if (!mailbox)
		return 0;
	spin_lock_irq(&mailbox->listener->lock);
	swap(skb, mailbox->skb);
	spin_unlock_irq(&mailbox->listener->lock);
	if (!skb)
		return 0;

	len = skb->len - NVME_MI_MIC_SIZE;
	if (skb_copy_bits(skb, 0, frame, skb->len) ||
	    nvme_mi_get_le(frame + len, NVME_MI_MIC_SIZE) != ~crc32c(~0, frame, len)) {
		atomic_long_inc(&mctp->counters[NVME_MI_COUNT_MIC_ERRORS]);
		len = 0;
	}
	consume_skb(skb);
	return len;
}

static u32 nvme_mi_mctp_disruptions(struct nvme_mi_node *node)
{
	const struct nvme_mi_endpoint *endpoint = &to_nvme_mi_mctp(node)->endpoint;

	return READ_ONCE(endpoint->disturbances) + READ_ONCE(endpoint->outages);
}

const struct nvme_mi_listener_ops nvme_mi_mctp_listener_ops = {
	.start		= nvme_mi_mctp_listen,
	.stop		= nvme_mi_mctp_stop_listening,
	.take		= nvme_mi_mctp_take_message,
	.disruptions	= nvme_mi_mctp_disruptions,
};
