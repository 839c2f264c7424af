/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Making the drives of a capture file.
 */
#ifndef SIM_REPLAY_LOAD_H
#define SIM_REPLAY_LOAD_H

#include <stdbool.h>

/*
 * Creates at most @most drives, or refuses. @has_link says whether they will get an MCTP link, which
 * a device that was recorded out of band needs.
 */
bool replay_create_drives(const char *path, bool has_link, unsigned int most);

#endif /* SIM_REPLAY_LOAD_H */
