/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The code in this directory is compiled into the module and into the library.
 * It calls neither the kernel nor libc, and takes only types from them.
 */
#ifndef NVME_MI_PROTO_ENV_H
#define NVME_MI_PROTO_ENV_H

#ifdef __KERNEL__
#include <linux/errno.h>
#include <linux/stddef.h>
#else
#include <errno.h>
#include <stdbool.h>
#include <stddef.h>
#endif

#include <linux/nvme-mi.h>
#include <linux/types.h>
#include <nvmemi/wire.h>

#endif /* NVME_MI_PROTO_ENV_H */
