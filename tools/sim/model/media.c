// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <event2/event.h>

#include "common/nvme-types.h"
#include "sim/base/loop.h"
#include "sim/base/memory.h"
#include "buffer.h"
#include "drive.h"
#include "media.h"
#include "namespace.h"

void media_erase(struct drive *drive)
{
	drive_for_each_nsid(drive, ns)
		namespace_erase(ns);
}

void sanitize_set(struct drive *drive, bool running)
{
	if (drive->sanitize_timer)
		event_free(drive->sanitize_timer);
	drive->sanitize_timer = NULL;
	drive->config.sanitize = running;
	if (!running)
		return;
	drive->was_sanitized = true;
	self_test_abort(&drive->self_test, NVME_ST_RESULT_ABORTED_SANITIZE);
	media_erase(drive);
	buffer_clear(drive, true);
}

static void on_sanitized(evutil_socket_t fd, short what, void *drive)
{
	sanitize_set(drive, false);
}

void sanitize_start(struct drive *drive)
{
	sanitize_set(drive, true);
	if (!drive->config.sanitize_ms) {
		sanitize_set(drive, false);
		return;
	}
	drive->sanitize_timer = check_alloc(evtimer_new(loop, on_sanitized, drive));
	timer_start_us(drive->sanitize_timer, drive->config.sanitize_ms * 1000LL);
}
