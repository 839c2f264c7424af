/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * The Device Self-test command, and its log page.
 */
#ifndef SIM_ADMIN_SELF_TEST_H
#define SIM_ADMIN_SELF_TEST_H

#include "sim/nvme/request.h"

request_handler admin_self_test;

/* Fills in a zeroed log page. */
void log_self_test(const struct nvme_request *req, void *data);

#endif /* SIM_ADMIN_SELF_TEST_H */
