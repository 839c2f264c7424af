/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* Processes that use the I2C bench beside a test or a benchmark. */
#ifndef SELFTESTS_BUS_USERS_H
#define SELFTESTS_BUS_USERS_H

#include <signal.h>
#include <sys/param.h>

#include <nvmemi/nvmemi.h>

#include "i2c.h"

#define BUS_FIRST_EID 9

/* The name of a drive's endpoint, which lasts until the next call */
static inline const char *bus_endpoint(int drive)
{
	static char name[32];

	snprintf(name, sizeof(name), "mctp:1,%d", BUS_FIRST_EID + drive);
	return name;
}

/* A child that sends Format NVM with the default timeout, and exits with the errno */
static inline pid_t bus_spawn_format(struct nvmemi_device *device)
{
	struct nvme_mi_admin_command cmd = { 0x80, .controller_id = 1, .nsid = UINT32_MAX };
	pid_t child = fork();

	if (!child)
		_exit(-nvmemi_device_admin(device, &cmd));
	return child;
}

/* A child that reads until it is killed: the health, or with @len that much of Identify */
static inline pid_t bus_spawn_reader(struct nvmemi_device *device, uint32_t len)
{
	pid_t child = fork();
	uint8_t data[4096];

	if (child)
		return child;
	if (nvmemi_device_route(device) == NVMEMI_ROUTE_NODE && setuid(NODE_NOBODY))
		_exit(1);
	for (;;) {
		if (len)
			nvmemi_identify(device, 1, 0, 0, data, len);
		else
			nvmemi_health_poll(device, 0, &(struct nvmemi_health){});
	}
}

static inline void bus_stop(pid_t child)
{
	kill(child, SIGKILL);
	node_reap(child);
}

/* Reads the sensor for @ms, as a fan controller would. Returns its longest wait, or -1. */
static inline long long bus_longest_wait(int ms)
{
	long long end = sim_now_ms() + ms, longest = 0, wait;

	do {
		wait = i2c_time_sensor();
		longest = MAX(longest, wait);
		usleep(20000);
	} while (wait >= 0 && sim_now_ms() < end);
	return wait < 0 ? -1 : longest;
}

/*
 * The same while drive 0 falls silent just before the last packet of @len bytes of Identify. It
 * also returns -1 if a check of the drive's identity came first and met the fault.
 */
static inline long long bus_wait_beside_dying_drive(struct nvmemi_device *device, uint32_t len)
{
	long long wait;
	uint8_t data[4];
	pid_t reader;
	long bytes;

	/* After a read that has gone well, the next one needs no Get State. */
	if (nvmemi_identify(device, 1, 0, 0, data, sizeof(data)) ||
	    !sim_ask(node_sim, "fault 0 drop-packet type=admin") ||
	    !sim_ask(node_sim, "fault 0 drop-request type=control count=0"))
		return -1;

	bytes = sim_number(node_sim, 0, "response-bytes");
	reader = bus_spawn_reader(device, len);
	wait = bus_longest_wait(1000);
	bus_stop(reader);
	bytes = sim_number(node_sim, 0, "response-bytes") - bytes;
	return sim_ask(node_sim, "fault 0 clear") && bytes == len ? wait : -1;
}

#endif /* SELFTESTS_BUS_USERS_H */
