/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Predicting whether the kernel stops I/O for an Admin command. */
#ifndef LIBNVMEMI_ROUTE_PASSTHRU_EFFECTS_H
#define LIBNVMEMI_ROUTE_PASSTHRU_EFFECTS_H

#include <stdatomic.h>
#include <stdint.h>

#include <linux/types.h>

#include "proto/tap.h"

/**
 * struct mi_effects - the Admin commands for which the kernel stops a controller's I/O
 * @known: @stops_io has been filled. Threads that fill it at once store the same values.
 * @stops_io: by opcode
 * @tap: where the commands that fill it are recorded, or NULL
 */
struct mi_effects {
	atomic_bool known;
	atomic_bool stops_io[256];
	struct nvme_mi_tap *tap;
};

/* Fills @effects for the controller whose Identify data is @identify, if it can. */
int mi_effects_learn(struct mi_effects *effects, int fd, const char *controller,
		     const __u8 *identify, int64_t deadline);

/*
 * Returns 1 if the kernel may stop I/O for @opcode, 0 if it will not, or a negative errno.
 * It asks the controller if @effects is not filled yet.
 */
int mi_effects_stop_io(struct mi_effects *effects, int fd, const char *controller, __u8 opcode,
		       int64_t deadline);

#endif /* LIBNVMEMI_ROUTE_PASSTHRU_EFFECTS_H */
