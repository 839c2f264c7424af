/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * A controller that answers from a capture.
 */
#ifndef SIM_ADMIN_REPLAY_H
#define SIM_ADMIN_REPLAY_H

#include <stdbool.h>

#include "sim/nvme/request.h"

/* Returns false if the model is to deal with the request, as the host's driver needs that. */
bool replay_admin(struct nvme_request *req);

#endif /* SIM_ADMIN_REPLAY_H */
