/* SPDX-License-Identifier: GPL-2.0-only */
#ifndef NVME_MI_MCTP_ATTACH_H
#define NVME_MI_MCTP_ATTACH_H

#include <linux/errno.h>
#include <linux/nvme-mi.h>

#ifdef NVME_MI_OUT_OF_BAND
int nvme_mi_mctp_init(void);
void nvme_mi_mctp_exit(void);
int nvme_mi_mctp_attach(const struct nvme_mi_address *address, u32 flags);
int nvme_mi_mctp_detach(const struct nvme_mi_address *address);
#else
static inline int nvme_mi_mctp_init(void)
{
	return 0;
}

static inline void nvme_mi_mctp_exit(void)
{
}

static inline int nvme_mi_mctp_attach(const struct nvme_mi_address *address, u32 flags)
{
	return -EAFNOSUPPORT;
}

static inline int nvme_mi_mctp_detach(const struct nvme_mi_address *address)
{
	return -EAFNOSUPPORT;
}
#endif

#endif /* NVME_MI_MCTP_ATTACH_H */
