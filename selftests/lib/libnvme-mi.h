/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef SELFTESTS_LIBNVME_MI_H
#define SELFTESTS_LIBNVME_MI_H

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* libnvme-mi's header and ours both name things nvme_mi_, so its few calls are declared here. */
void *nvme_mi_create_root(FILE *log, int level);
void *nvme_mi_open_mctp(void *root, unsigned int network, uint8_t eid);
int nvme_mi_mi_subsystem_health_status_poll(void *endpoint, bool clear, void *health);
int nvme_mi_mi_read_mi_data_port(void *endpoint, uint8_t port, void *info);

#endif /* SELFTESTS_LIBNVME_MI_H */
