/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Security Send and Security Receive, as far as a program needs them to discover a TCG Opal drive.
 */
#ifndef SIM_ADMIN_SECURITY_H
#define SIM_ADMIN_SECURITY_H

#include "sim/nvme/request.h"

request_handler admin_security_send, admin_security_receive;

#endif /* SIM_ADMIN_SECURITY_H */
