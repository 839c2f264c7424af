// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * A link that comes up with MTU 254, and an endpoint that starts with packets of 64 bytes.
 */
#include <linux/capability.h>
#include <linux/netlink.h>
#include <sys/syscall.h>

#include "../lib/bus-users.h"
#include "../lib/endpoint.h"
#include "lib/route/mctp/netlink.h"

#define MATCH_COMMAND "\"sudo nvmemi-oob link " ENDPOINT " --match\""

static uint8_t data[4096];

static int route_mtu(int drive)
{
	struct nvme_mi_address address = { .network = 1, .eid = BUS_FIRST_EID + drive };
	struct mi_mctp_route route;

	return mi_mctp_route_find(&address, &route) ?: (int)mi_mctp_route_mtu(&route);
}

/* The route has no MTU of its own again, the drive is as after power-on, and there is no node. */
static bool start_over(void)
{
	struct nvme_mi_address address = { .network = 1, .eid = ENDPOINT_EID };
	struct mi_mctp_route route;

	nvmemi_detach(ENDPOINT);
	return sim_ask(node_sim, "fault 0 clear") && sim_ask(node_sim, "set 0 present=0") &&
	       sim_ask(node_sim, "set 0 present=1 " WELL_BEHAVED) &&
	       !mi_mctp_route_find(&address, &route) && !mi_mctp_route_set_mtu(&route, 0) &&
	       route_mtu(0) == 254;
}

static int identify(struct nvmemi_device *device)
{
	int ret = nvmemi_identify(device, 1, 0, 0, memset(data, 0, 8), sizeof(data));

	return ret ?: memcmp(data + 4, "SIM0", 4) ? -EDOM : 0;
}

static int drop_net_admin(void)
{
	struct __user_cap_header_struct header = { _LINUX_CAPABILITY_VERSION_3 };
	struct __user_cap_data_struct caps[2];

	if (syscall(SYS_capget, &header, caps))
		return -1;
	caps[0].effective &= ~(1U << CAP_NET_ADMIN);
	return (int)syscall(SYS_capset, &header, caps);
}

/* clang-format off */
FIXTURE(unit) {
	struct nvmemi_device *device;
};

FIXTURE_VARIANT(unit) {
	const char *route;
};

FIXTURE_VARIANT_ADD(unit, node) { "node" };
FIXTURE_VARIANT_ADD(unit, direct) { "direct" };
/* clang-format on */

FIXTURE_SETUP(unit)
{
	ASSERT_TRUE(start_over());
	self->device = endpoint_open(variant->route);
	ASSERT_NE(NULL, self->device);
}

FIXTURE_TEARDOWN(unit)
{
	nvmemi_detach(ENDPOINT);
}

TEST_F(unit, link_works_as_the_kernel_brings_it_up)
{
	EXPECT_EQ(68, route_mtu(0));
	EXPECT_EQ(254, route_mtu(1));
	EXPECT_EQ(64, counter("unit"));
	EXPECT_EQ(0, identify(self->device));
}

TEST_F(unit, endpoint_without_primitives_is_matched_too)
{
	ASSERT_TRUE(start_over());
	REOPEN("primitives=refuse");
	EXPECT_EQ(68, route_mtu(0));
}

TEST_F(unit, one_command_raises_both_sides)
{
	struct run run = tool_run("nvmemi-oob config set " ENDPOINT
				  " transmission-unit 250 --json --route %s",
				  variant->route);
	static uint8_t data[32768];
	struct nvmemi_log log = { 0x07, .offset = 512 };
	long most = sizeof(data) * 108 / 100, bytes = most;

	EXPECT_STATUS(0, run);
	EXPECT_JSON("254", run, "/mtu");
	EXPECT_EQ(250, counter("unit"));
	EXPECT_EQ(254, route_mtu(0));

	/*
	 * With packets of 64 bytes, 8 pieces would take 1.16 bytes for each byte of data. Late
	 * answers on a busy machine add bytes too, so there are three tries.
	 */
	for (int i = 0; i < 3 && bytes >= most; i++) {
		long before = counter("bus-bytes");

		EXPECT_EQ(0, nvmemi_get_log(self->device, &log, data, sizeof(data)));
		bytes = counter("bus-bytes") - before;
	}
	EXPECT_GT(most, bytes);
}

TEST_F(unit, unit_that_does_not_work_is_rolled_back)
{
	struct nvmemi_link link;

	ASSERT_EQ(0, nvmemi_link_set_unit(self->device, 128, &link));
	ASK("fault 0 damage type=mi opcode=%d count=0", OP_VPD_READ);
	EXPECT_EQ(-EILSEQ, nvmemi_link_set_unit(self->device, 250, &link));
	EXPECT_HAS(nvmemi_error_message(), "so it is 128 again");
	EXPECT_EQ(128, counter("unit"));
	EXPECT_EQ(132, route_mtu(0));
}

TEST_F(unit, unit_that_cannot_be_had_changes_nothing)
{
	struct nvmemi_link link;
	pid_t child;

	ASK("set 0 max-unit=128");
	EXPECT_EQ(-EOPNOTSUPP, nvmemi_link_set_unit(self->device, 250, &link));
	EXPECT_HAS(nvmemi_error_message(), "at most 128 bytes");
	EXPECT_EQ(-EINVAL, nvmemi_link_set_unit(self->device, 251, &link));
	child = fork();
	if (!child)
		_exit(drop_net_admin() ?: -nvmemi_link_set_unit(self->device, 128, &link));
	EXPECT_EQ(EPERM, node_reap(child));
	EXPECT_EQ(64, counter("unit"));
	EXPECT_EQ(68, route_mtu(0));
}

TEST_F(unit, unit_that_a_reset_has_lowered_is_noticed)
{
	struct nvmemi_link link;
	pid_t child;

	ASSERT_EQ(0, nvmemi_link_set_unit(self->device, 250, &link));
	ASSERT_EQ(0, nvmemi_reset(self->device));
	ASSERT_EQ(64, counter("unit"));

	child = fork();
	if (!child)
		_exit(drop_net_admin() || identify(self->device) != -EMSGSIZE ||
		      !strstr(nvmemi_error_message(), MATCH_COMMAND));
	EXPECT_EQ(0, node_reap(child));

	EXPECT_EQ(0, identify(self->device));
	EXPECT_EQ(68, route_mtu(0));
}

TEST_F(unit, change_that_is_too_long_for_the_unit_is_not_lost_twice)
{
	struct nvme_mi_cmd store = node_cmd(OP_STORE, 0, 200, data, 200);
	struct nvmemi_link link;

	ASSERT_EQ(0, nvmemi_link_set_unit(self->device, 250, &link));
	ASSERT_EQ(0, nvmemi_transmission_unit_set(self->device, link.port, 128));
	store.flags = NVME_MI_CMD_SEND;
	EXPECT_EQ(0, nvmemi_device_command(self->device, &store));
	EXPECT_EQ(132, route_mtu(0));
}

TEST_F(unit, next_drive_keeps_its_unit)
{
	struct nvmemi_link link;

	ASK("set 0 serial=NEXT");
	EXPECT_EQ(-ENODEV, nvmemi_link_set_unit(self->device, 250, &link));
	EXPECT_EQ(64, counter("unit"));
	ASK("set 0 serial=SIM0000");
}

/* A new drive has the default unit, so Identify cannot reach it to show that it is new. */
TEST_F(unit, next_drives_health_is_not_taken_for_this_ones)
{
	struct nvmemi_link link;
	pid_t child;

	ASSERT_EQ(0, nvmemi_link_set_unit(self->device, 250, &link));
	ASK("set 0 present=0");
	EXPECT_EQ(-ETIMEDOUT, poll_health(self->device, 100));
	ASK("set 0 present=1 serial=NEXT");

	child = fork();
	if (!child)
		_exit(drop_net_admin() || poll_health(self->device, 0) != -EMSGSIZE ||
		      poll_health(self->device, 0) != -EMSGSIZE);
	EXPECT_EQ(0, node_reap(child));
	EXPECT_EQ(-ENODEV, poll_health(self->device, 0));
	ASK("set 0 serial=SIM0000");
}

static bool got_mtu_event(int events)
{
	char event[1024];
	ssize_t len;

	while ((len = recv(events, event, sizeof(event), 0)) > 0) {
		if (memmem(event, len, "NVME_MI_EVENT=mtu", 18))
			return true;
	}
	return false;
}

TEST(node_asks_udev_to_correct_the_route)
{
	struct sockaddr_nl kernel = { AF_NETLINK, .nl_groups = 1 };
	int events = socket(AF_NETLINK, SOCK_DGRAM | SOCK_NONBLOCK, NETLINK_KOBJECT_UEVENT);
	struct nvmemi_device *device;
	struct nvmemi_link link;

	ASSERT_TRUE(start_over());
	ASSERT_EQ(0, nvmemi_attach(ENDPOINT, 0));
	ASSERT_EQ(0, nvmemi_device_open(ENDPOINT, NVMEMI_OPEN_WRITE | NVMEMI_OPEN_KEEP_MTU, 0,
					&device));
	ASSERT_EQ(0, nvmemi_link_set_unit(device, 250, &link));
	ASSERT_EQ(0, bind(events, (struct sockaddr *)&kernel, sizeof(kernel)));
	ASK("set 0 present=0");
	ASK("set 0 present=1");

	EXPECT_EQ(-EMSGSIZE, identify(device));
	EXPECT_EQ(64, nvmemi_error_result()->nmresp);
	EXPECT_STRNE("0", node_attr(ENDPOINT_NODE, "mtu_errors"));

	/* These events are rate-limited, and a check while the unit was raised may have sent one. */
	EXPECT_TRUE(sim_eventually(got_mtu_event(events) || (identify(device), false)));

	EXPECT_STATUS(0, tool_run("nvmemi-oob link --match nvme-mi-mctp1.9"));
	EXPECT_EQ(0, identify(device));
	EXPECT_EQ(0, nvmemi_detach(ENDPOINT));
}

TEST(scan_and_doctor_name_the_cause_and_change_nothing)
{
	struct run run;

	ASSERT_TRUE(start_over());
	run = tool_run("nvmemi-oob scan");
	EXPECT_HAS(run.out, "wrong MTU");
	EXPECT_HAS(run.err, "has MTU 254, but the endpoint's transmission unit of 64 bytes");
	run = tool_run("nvmemi-oob doctor " ENDPOINT);
	EXPECT_STATUS(3, run);
	EXPECT_HAS(run.out, MATCH_COMMAND);
	EXPECT_FAILURE(1, MATCH_COMMAND, tool_run("nvmemi-oob link " ENDPOINT));
	EXPECT_EQ(254, route_mtu(0));
}

TEST(attach_that_may_not_change_routes_gives_the_command)
{
	ASSERT_TRUE(start_over());
	ASSERT_EQ(0, drop_net_admin());
	EXPECT_EQ(-EPERM, nvmemi_attach(ENDPOINT, 0));
	EXPECT_HAS(nvmemi_error_message(), MATCH_COMMAND);
	EXPECT_FALSE(node_exists(ENDPOINT_NODE));
}

int main(int argc, char **argv)
{
	i2c_start(2, "telemetry-kib=64");
	i2c_set_khz(400);
	return test_harness_run(argc, argv);
}
