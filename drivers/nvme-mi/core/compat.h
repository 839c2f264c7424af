/* SPDX-License-Identifier: GPL-2.0-only */
/*
 * All differences between the kernels from 5.10 on. Distributions backport changes, so nothing
 * here looks at a version number. A changed prototype is recognized by its type. For each line
 * below, Kbuild defines NVME_MI_HAS_name if one of those files of the kernel has that name.
 *
 * Probe: KUNIT_ARRAY_PARAM_DESC		include/kunit/test.h
 * Probe: bio_add_pc_page			include/linux/bio.h
 * Probe: blk_freeze_queue_start_non_owner	include/linux/blk-mq.h
 * Probe: fault_in_safe_writeable		include/linux/pagemap.h
 * Probe: manual_alloc				include/net/mctp.h
 * Probe: nvme_alloc_request			Module.symvers drivers/nvme/host/nvme.h
 * Probe: pci_dev_trylock			include/linux/pci.h
 * Probe: rq_end_io_ret				include/linux/blk-mq.h
 *
 * The out-of-band transport needs manual_alloc, which marks a preallocated MCTP tag. Without it,
 * Kbuild leaves that transport out. The KUnit tests need KUNIT_ARRAY_PARAM_DESC in the same way.
 */
#ifndef NVME_MI_CORE_COMPAT_H
#define NVME_MI_CORE_COMPAT_H

#include <linux/mm.h>
#include <linux/pagemap.h>
#include <linux/pci.h>

/* Picks whichever of two functions has the type of the pointer @member of @type. */
#define NVME_MI_PICK_BY_TYPE(type, member, one, other) \
	__builtin_choose_expr(__same_type(typeof_member(type, member), typeof(one) *), one, other)

#ifndef NVME_MI_HAS_fault_in_safe_writeable
/* The older fault_in_pages_writeable() would write zeros into the caller's buffer. */
static inline size_t fault_in_safe_writeable(const char __user *buf, size_t size)
{
	unsigned long pos = (unsigned long)untagged_addr(buf), end = pos + size;
	struct page *page;

	if (end < pos)
		return size;
	for (; pos < end; pos = (pos & PAGE_MASK) + PAGE_SIZE) {
		if (get_user_pages_fast(pos & PAGE_MASK, 1, FOLL_WRITE, &page) != 1)
			return end - pos;
		put_page(page);
	}
	return 0;
}
#endif

#ifndef PCI_POSSIBLE_ERROR
#define PCI_POSSIBLE_ERROR(value)	((value) == (typeof(value))~0ULL)
#endif

#if IS_ENABLED(CONFIG_PCI) && !defined(NVME_MI_HAS_pci_dev_trylock)
static inline bool pci_dev_trylock(struct pci_dev *pdev)
{
	if (!device_trylock(&pdev->dev))
		return false;
	if (pci_cfg_access_trylock(pdev))
		return true;
	device_unlock(&pdev->dev);
	return false;
}

static inline void pci_dev_unlock(struct pci_dev *pdev)
{
	pci_cfg_access_unlock(pdev);
	device_unlock(&pdev->dev);
}
#endif

#if IS_ENABLED(CONFIG_NVME_CORE)
#include <linux/blk-mq.h>
#include <linux/nvme.h>
#include <linux/uio.h>

/* The most pages in the bio of a kernel buffer. It fell some time after that function went. */
#ifdef NVME_MI_HAS_bio_add_pc_page
#define NVME_MI_BIO_PAGES	UIO_MAXIOV
#else
#define NVME_MI_BIO_PAGES	BIO_MAX_VECS
#endif

/* Older kernels let any task thaw a queue. */
#ifndef NVME_MI_HAS_blk_freeze_queue_start_non_owner
#define blk_freeze_queue_start_non_owner	blk_freeze_queue_start
#define blk_mq_unfreeze_queue_non_owner		blk_mq_unfreeze_queue
#endif

/*
 * An older nvme-core allocates a request and sets it up in one call, and may keep the pointer to
 * the command. A newer one only sets up a request, and copies the command.
 */
#ifdef NVME_MI_HAS_nvme_alloc_request
#define NVME_MI_CORE_ALLOCATES	true
#define NVME_MI_ANY_QUEUE	-1

/* The last argument was dropped within the 5.10 series, and does no harm where it is ignored. */
struct request *nvme_alloc_request(struct request_queue *q, struct nvme_command *cmd,
				   blk_mq_req_flags_t flags, int qid);

static inline struct request *nvme_mi_alloc_request(struct request_queue *q,
						    struct nvme_command *sqe)
{
	return nvme_alloc_request(q, sqe, BLK_MQ_REQ_NOWAIT, NVME_MI_ANY_QUEUE);
}

static inline void nvme_mi_init_request(struct request *rq, struct nvme_command *sqe)
{
}
#else
#define NVME_MI_CORE_ALLOCATES	false

void nvme_init_request(struct request *req, struct nvme_command *cmd);

static inline struct request *nvme_mi_alloc_request(struct request_queue *q,
						    struct nvme_command *sqe)
{
	return blk_mq_alloc_request(q, nvme_is_write(sqe) ? REQ_OP_DRV_OUT : REQ_OP_DRV_IN,
				    BLK_MQ_REQ_NOWAIT);
}

static inline void nvme_mi_init_request(struct request *rq, struct nvme_command *sqe)
{
	nvme_init_request(rq, sqe);
}
#endif

static inline int nvme_mi_map_kern(struct request *rq, void *buf, unsigned int len)
{
	union {
		typeof(blk_rq_map_kern) *actual;
		int (*older)(struct request_queue *q, struct request *rq, void *buf,
			     unsigned int len, gfp_t gfp);
		int (*newer)(struct request *rq, void *buf, unsigned int len, gfp_t gfp);
	} map = { blk_rq_map_kern };

	BUILD_BUG_ON(!__same_type(map.actual, map.older) && !__same_type(map.actual, map.newer));
	if (__same_type(map.actual, map.older))
		return map.older(rq->q, rq, buf, len, GFP_KERNEL);
	return map.newer(rq, buf, len, GFP_KERNEL);
}

static inline void nvme_mi_execute_nowait(struct request *rq, rq_end_io_fn *end_io)
{
	union {
		typeof(blk_execute_rq_nowait) *actual;
		void (*with_queue)(struct request_queue *q, struct gendisk *disk,
				   struct request *rq, int at_head, rq_end_io_fn *end_io);
		void (*with_disk)(struct gendisk *disk, struct request *rq, int at_head,
				  rq_end_io_fn *end_io);
		void (*with_handler)(struct request *rq, bool at_head, rq_end_io_fn *end_io);
		void (*plain)(struct request *rq, bool at_head);
	} execute = { blk_execute_rq_nowait };

	rq->end_io = end_io;
	if (__same_type(execute.actual, execute.with_queue))
		execute.with_queue(rq->q, NULL, rq, false, end_io);
	else if (__same_type(execute.actual, execute.with_disk))
		execute.with_disk(NULL, rq, false, end_io);
	else if (__same_type(execute.actual, execute.with_handler))
		execute.with_handler(rq, false, end_io);
	else if (__same_type(execute.actual, execute.plain))
		execute.plain(rq, false);
	else
		BUILD_BUG();
}

/*
 * NVME_MI_DEFINE_END_IO() defines @name as a pointer to a completion handler of the type that the
 * block layer wants. It calls @handler, which must call nvme_mi_done_with_request().
 */
#ifdef NVME_MI_HAS_rq_end_io_ret
struct io_comp_batch;

#define NVME_MI_DEFINE_END_IO(name, handler)						\
static enum rq_end_io_ret name##_alone(struct request *rq, blk_status_t status)		\
{											\
	handler(rq, status);								\
	return RQ_END_IO_FREE;								\
}											\
static __maybe_unused enum rq_end_io_ret						\
name##_batched(struct request *rq, blk_status_t status, const struct io_comp_batch *iob) \
{											\
	return name##_alone(rq, status);						\
}											\
static rq_end_io_fn *const name =							\
	NVME_MI_PICK_BY_TYPE(struct request, end_io, name##_alone, name##_batched)

static inline void nvme_mi_done_with_request(struct request *rq)
{
}
#else
#define NVME_MI_DEFINE_END_IO(name, handler)	static rq_end_io_fn *const name = handler

static inline void nvme_mi_done_with_request(struct request *rq)
{
	blk_mq_free_request(rq);
}
#endif
#endif /* CONFIG_NVME_CORE */

#endif /* NVME_MI_CORE_COMPAT_H */
