/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef NVMEMI_ERROR_H
#define NVMEMI_ERROR_H

#include <linux/nvme-mi.h>

#ifdef __cplusplus
extern "C" {
#endif

/*
 * Both describe the calling thread's last failure, as errno does, and stay valid
 * until its next call into the library.
 */

/* One line: what failed, why, and what to do. It does not name the device. */
const char *nvmemi_error_message(void);

/* The result of the command that failed, or NULL if the failure was not a command's. */
const struct nvme_mi_result *nvmemi_error_result(void);

#ifdef __cplusplus
}
#endif

#endif /* NVMEMI_ERROR_H */
