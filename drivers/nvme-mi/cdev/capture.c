// SPDX-License-Identifier: GPL-2.0-only
/*
 * The records of an open file's commands, from the transport to NVME_MI_IOCTL_CAPTURE.
 */
#include <linux/list.h>
#include <linux/mm.h>
#include <linux/mutex.h>
#include <linux/slab.h>
#include <linux/spinlock.h>
#include <linux/timekeeping.h>
#include <linux/uaccess.h>

#include "capture.h"
#include "cdev.h"

struct nvme_mi_kept_record {
	struct list_head entry;
	struct nvme_mi_record record;
	u8 bytes[];
};

/**
 * struct nvme_mi_recorder - the capture of one open file
 * @tap: what the transports call
 * @on: new commands are recorded
 * @reader: held while records are copied out. A page fault there must not hold up a command, which
 *	may have a shared bus, so only @lock is taken for recording.
 * @lock: protects the rest
 * @records: those that wait, oldest first
 * @size: their size for the reader
 * @lost: how many have been dropped
 */
struct nvme_mi_recorder {
	struct nvme_mi_tap tap;
	bool on;
	struct mutex reader; /* taken before @lock */
	spinlock_t lock; /* innermost */
	struct list_head records;
	u32 size;
	u32 lost;
};

static u32 nvme_mi_record_size(const struct nvme_mi_record *record)
{
	return sizeof(*record) + ALIGN(record->len, sizeof(u64));
}

static void nvme_mi_recorder_add(struct nvme_mi_tap *tap, struct nvme_mi_record *record,
				 const void *head, u32 head_len, const void *data)
{
	struct nvme_mi_recorder *recorder = container_of(tap, struct nvme_mi_recorder, tap);
	u32 size = nvme_mi_record_size(record);
	struct nvme_mi_kept_record *kept;

	record->time_ns = ktime_get_real_ns();
	kept = kvzalloc(offsetof(struct nvme_mi_kept_record, record) + size, GFP_KERNEL_ACCOUNT);
	if (kept) {
		kept->record = *record;
		if (head_len)
			memcpy(kept->bytes, head, head_len);
		if (record->len > head_len)
			memcpy(kept->bytes + head_len, data, record->len - head_len);
	}

	spin_lock(&recorder->lock);
	if (kept && recorder->size + size <= NVME_MI_CAPTURE_MAX) {
		list_add_tail(&kept->entry, &recorder->records);
		recorder->size += size;
		kept = NULL;
	} else if (recorder->lost < U32_MAX) {
		recorder->lost++;
	}
	spin_unlock(&recorder->lock);
	kvfree(kept);
}

struct nvme_mi_tap *nvme_mi_capture_tap(const struct file *file)
{
	const struct nvme_mi_file *state = file->private_data;
	struct nvme_mi_recorder *recorder = READ_ONCE(state->recorder);

	return recorder && READ_ONCE(recorder->on) ? &recorder->tap : NULL;
}

static struct nvme_mi_recorder *nvme_mi_recorder_get(struct nvme_mi_file *state)
{
	struct nvme_mi_recorder *recorder = READ_ONCE(state->recorder);

	if (recorder)
		return recorder;
	recorder = kzalloc(sizeof(*recorder), GFP_KERNEL_ACCOUNT);
	if (!recorder)
		return NULL;

	recorder->tap.record = nvme_mi_recorder_add;
	mutex_init(&recorder->reader);
	spin_lock_init(&recorder->lock);
	INIT_LIST_HEAD(&recorder->records);
	if (cmpxchg(&state->recorder, NULL, recorder))
		kfree(recorder);
	return READ_ONCE(state->recorder);
}

/* Returns how many bytes it has moved, or a negative errno if that is none. */
static int nvme_mi_recorder_read(struct nvme_mi_recorder *recorder, u8 __user *buf, u32 len)
{
	struct nvme_mi_kept_record *kept;
	u32 done = 0, size;

	while (done < len) {
		spin_lock(&recorder->lock);
		kept = list_first_entry_or_null(&recorder->records, typeof(*kept), entry);
		spin_unlock(&recorder->lock);
		if (!kept)
			break;

		size = nvme_mi_record_size(&kept->record);
		if (size > len - done)
			return done ?: -E2BIG;
		if (copy_to_user(buf + done, &kept->record, sizeof(kept->record)) ||
		    copy_to_user(buf + done + sizeof(kept->record), kept->bytes,
				 size - sizeof(kept->record)))
			return done ?: -EFAULT;
		done += size;

		spin_lock(&recorder->lock);
		list_del(&kept->entry);
		recorder->size -= size;
		spin_unlock(&recorder->lock);
		kvfree(kept);
	}
	return done;
}

int nvme_mi_ioctl_capture(struct file *file, struct nvme_mi_capture __user *ucapture)
{
	struct nvme_mi_recorder *recorder;
	struct nvme_mi_capture capture;
	int ret;

	if (copy_from_user(&capture, ucapture, sizeof(capture)))
		return -EFAULT;
	if (capture.flags & ~NVME_MI_CAPTURE_STOP ||
	    memchr_inv(capture.reserved, 0, sizeof(capture.reserved)))
		return -EINVAL;
	if ((uintptr_t)capture.data != capture.data)
		return -EFAULT;

	recorder = nvme_mi_recorder_get(file->private_data);
	if (!recorder)
		return -ENOMEM;
	if (mutex_lock_killable(&recorder->reader))
		return -EINTR;
	WRITE_ONCE(recorder->on, !(capture.flags & NVME_MI_CAPTURE_STOP));
	ret = nvme_mi_recorder_read(recorder, u64_to_user_ptr(capture.data),
				    min_t(u32, capture.data_len, NVME_MI_CAPTURE_MAX));
	mutex_unlock(&recorder->reader);
	if (ret < 0)
		return ret;

	capture.data_len = ret;
	spin_lock(&recorder->lock);
	capture.lost = recorder->lost;
	recorder->lost = 0;
	spin_unlock(&recorder->lock);
	return copy_to_user(ucapture, &capture, sizeof(capture)) ? -EFAULT : 0;
}

void nvme_mi_capture_release(struct file *file)
{
	struct nvme_mi_file *state = file->private_data;
	struct nvme_mi_kept_record *kept, *next;

	if (!state->recorder)
		return;
	list_for_each_entry_safe(kept, next, &state->recorder->records, entry)
		kvfree(kept);
	mutex_destroy(&state->recorder->reader);
	kfree(state->recorder);
}
