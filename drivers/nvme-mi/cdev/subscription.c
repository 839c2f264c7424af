// SPDX-License-Identifier: GPL-2.0-only
/*
 * Subscribing an open file to health events, and reading them.
 */
#include <linux/string.h>
#include <linux/uaccess.h>

#include "cdev.h"
#include "health/events.h"
#include "health/monitor.h"
#include "subscription.h"

static struct nvme_mi_events *nvme_mi_file_events(const struct file *file)
{
	return &nvme_mi_file_cdev(file)->health.events;
}

static struct nvme_mi_subscriber **nvme_mi_file_subscriber(const struct file *file)
{
	return &((struct nvme_mi_file *)file->private_data)->subscriber;
}

int nvme_mi_ioctl_subscribe(struct file *file, const void __user *argp)
{
	struct nvme_mi_events *events = nvme_mi_file_events(file);
	struct nvme_mi_subscription request;
	struct nvme_mi_subscriber *sub;
	u32 known_flags = 0;
	int ret = 0;

	if (copy_from_user(&request, argp, sizeof(request)))
		return -EFAULT;
	if (nvme_mi_file_node(file)->info.capabilities & NVME_MI_CAP_OCCURRENCES)
		known_flags = NVME_MI_SUBSCRIBE_OCCURRENCES;
	if (request.flags & ~known_flags ||
	    memchr_inv(request.reserved, 0, sizeof(request.reserved)))
		return -EINVAL;
	if (!(file->f_mode & FMODE_READ))
		return -EACCES;

	sub = nvme_mi_subscriber_alloc(file->f_mode & FMODE_WRITE,
				       request.flags & NVME_MI_SUBSCRIBE_OCCURRENCES);
	if (!sub)
		return -ENOMEM;

	spin_lock(&events->lock);
	if (nvme_mi_events_have_ended(events)) {
		ret = -ENODEV;
	} else if (*nvme_mi_file_subscriber(file)) {
		ret = -EALREADY;
	} else {
		*nvme_mi_file_subscriber(file) = sub;
		if (nvme_mi_events_add(events, sub))
			nvme_mi_monitor_restart(&nvme_mi_file_cdev(file)->monitor, 0);
	}
	spin_unlock(&events->lock);
	if (ret)
		nvme_mi_subscriber_free(sub);
	return ret;
}

void nvme_mi_subscription_release(struct file *file)
{
	struct nvme_mi_events *events = nvme_mi_file_events(file);
	struct nvme_mi_subscriber *sub = *nvme_mi_file_subscriber(file);

	if (!sub)
		return;

	spin_lock(&events->lock);
	if (nvme_mi_events_remove(events, sub))
		nvme_mi_monitor_restart(&nvme_mi_file_cdev(file)->monitor, 0);
	spin_unlock(&events->lock);
	nvme_mi_subscriber_free(sub);
}

/* As nvme_mi_events_dequeue(), or -EINVAL if @file has not subscribed. */
static int nvme_mi_dequeue(struct file *file, struct nvme_mi_event *event)
{
	struct nvme_mi_events *events = nvme_mi_file_events(file);
	struct nvme_mi_subscriber *sub;
	int ret = -EINVAL;

	spin_lock(&events->lock);
	sub = *nvme_mi_file_subscriber(file);
	if (sub)
		ret = nvme_mi_events_dequeue(events, sub, event);
	spin_unlock(&events->lock);
	return ret;
}

ssize_t nvme_mi_subscription_read(struct file *file, char __user *buf, size_t len, loff_t *pos)
{
	struct nvme_mi_events *events = nvme_mi_file_events(file);
	struct nvme_mi_event event;
	size_t done = 0;
	int ret = -EINVAL;

	while (len - done >= sizeof(event)) {
		/* Check the buffer first, so that no event is dequeued and then lost. */
		ret = clear_user(buf + done, sizeof(event)) ? -EFAULT :
							      nvme_mi_dequeue(file, &event);
		if (ret == -EAGAIN && !done && !(file->f_flags & O_NONBLOCK)) {
			ret = wait_event_interruptible(events->wait,
						       nvme_mi_dequeue(file, NULL) != -EAGAIN);
			if (!ret)
				continue;
		}
		if (!ret && copy_to_user(buf + done, &event, sizeof(event)))
			ret = -EFAULT;
		if (ret)
			break;
		done += sizeof(event);
	}
	return done ? (ssize_t)done : ret;
}

/* As nvme_mi_events_dequeue_occurrence(), or -EINVAL if @file has not subscribed. */
static int nvme_mi_dequeue_occurrence(struct file *file, struct nvme_mi_occurrence *occurrence)
{
	struct nvme_mi_events *events = nvme_mi_file_events(file);
	struct nvme_mi_subscriber *sub;
	int ret = -EINVAL;

	spin_lock(&events->lock);
	sub = *nvme_mi_file_subscriber(file);
	if (sub)
		ret = nvme_mi_events_dequeue_occurrence(events, sub, occurrence);
	spin_unlock(&events->lock);
	return ret;
}

int nvme_mi_ioctl_occurrence(struct file *file, void __user *argp)
{
	struct nvme_mi_occurrence occurrence;
	int ret;

	/* Check the buffer first, so that no occurrence is dequeued and then lost. */
	if (clear_user(argp, sizeof(occurrence)))
		return -EFAULT;
	ret = nvme_mi_dequeue_occurrence(file, &occurrence);
	if (!ret && copy_to_user(argp, &occurrence, sizeof(occurrence)))
		return -EFAULT;
	return ret;
}

__poll_t nvme_mi_subscription_poll(struct file *file, poll_table *wait)
{
	__poll_t mask;

	poll_wait(file, &nvme_mi_file_events(file)->wait, wait);
	mask = nvme_mi_dequeue_occurrence(file, NULL) ? 0 : EPOLLPRI;
	switch (nvme_mi_dequeue(file, NULL)) {
	case 0:
		return mask | EPOLLIN | EPOLLRDNORM;
	case -EAGAIN:
		return mask;
	case -ENODEV:
		return mask | EPOLLHUP;
	default:
		return EPOLLERR;
	}
}
