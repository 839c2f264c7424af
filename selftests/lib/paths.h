/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * Running the tools on either path to drive 0. The program's main() calls
 * endpoint_start_if_possible().
 */
#ifndef SELFTESTS_PATHS_H
#define SELFTESTS_PATHS_H

#include "endpoint.h"

#define ALLOW_ALL "--allow-changes --allow-vpd-write --allow-reset --allow-sanitize --force"

/* clang-format off */
FIXTURE(path) {
	char file[64];
};

FIXTURE_VARIANT(path) {
	bool in_band;
	const char *route;
};

FIXTURE_VARIANT_ADD(path, in_band_node) { true, "node" };
FIXTURE_VARIANT_ADD(path, in_band_direct) { true, "direct" };
FIXTURE_VARIANT_ADD(path, out_of_band_node) { false, "node" };
FIXTURE_VARIANT_ADD(path, out_of_band_direct) { false, "direct" };
/* clang-format on */

static inline const char *path_tool(bool in_band)
{
	return in_band ? "nvmemi-inband" : "nvmemi-oob";
}

static inline const char *path_device(bool in_band)
{
	return in_band ? node_sim->ctrl[0] : ENDPOINT;
}

/* Makes drive 0 a new one with @settings, which is reached on that path alone. */
static inline bool path_plug(bool in_band, const char *route, const char *settings)
{
	struct nvmemi_device *device;

	nvmemi_detach(ENDPOINT);
	sim_ask(node_sim, "fault 0 clear");
	sim_ask(node_sim, "release 0");
	sim_disconnect(node_sim, 0);
	if (!sim_ask(node_sim, "renew 0") ||
	    !sim_eventually(sim_ask(node_sim, "set 0 break=none %s", settings)))
		return false;
	if (in_band)
		return !sim_connect(node_sim, 0);
	device = endpoint_open(route);
	nvmemi_device_close(device);
	return device;
}

#define PLUG(settings) ASSERT_TRUE(path_plug(variant->in_band, variant->route, settings))

#define ON_PATH(command, fmt, ...)                                                 \
	tool_run("%s " command " %s --route %s " fmt, path_tool(variant->in_band), \
		 path_device(variant->in_band), variant->route, ##__VA_ARGS__)

FIXTURE_SETUP(path)
{
	if (!variant->in_band)
		NEED_MCTP();
	snprintf(self->file, sizeof(self->file), "/run/nvmemi-test-%d", getpid());
}

FIXTURE_TEARDOWN(path)
{
	unlink(self->file);
}

#endif /* SELFTESTS_PATHS_H */
