// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Transfers in several pieces, the causes of refusals, and responses that are too long.
 */
#include "../lib/endpoint.h"

#define PIECE		 4096
#define TELEMETRY_HEADER 512
#define HOST_GENERATION	 381

/* Gives the drive @settings, after those that undo any earlier test's. */
#define BEHAVE(settings) \
	ASK("set 0 recapture=0 no-lpo=0 vague-errors=0 strict-poll=0 extra-data=0 " settings)

#define ON_ENDPOINT(command, fmt, ...)                                                  \
	tool_run("nvmemi-oob " command " " ENDPOINT " --route %s " fmt, variant->route, \
		 ##__VA_ARGS__)

#define EXPECT_CAUSE(error, call, status, cause)            \
	do {                                                \
		EXPECT_EQ(error, call);                     \
		EXPECT_HAS(nvmemi_error_message(), status); \
		EXPECT_HAS(nvmemi_error_message(), cause);  \
	} while (0)

static uint8_t data[5 * PIECE];

static int get_log(struct nvmemi_device *device, struct nvmemi_log log, size_t len)
{
	return nvmemi_get_log(device, &log, data, len);
}

/* The simulator's manual gives both patterns. */
static bool holds_vendor_page(size_t offset, size_t len)
{
	for (size_t i = offset; i < offset + len; i++)
		if (data[i - offset] != (uint8_t)(i * 7 + i / 256))
			return false;
	return true;
}

static bool holds_one_capture(size_t len)
{
	for (size_t i = TELEMETRY_HEADER; i < len; i++)
		if (data[i] != (uint8_t)(i * 7 + i / 256 + 0x07 + 3 * data[HOST_GENERATION]))
			return false;
	return true;
}

TEST_F(endpoint, firmware_download_starts_again_over_its_own_pieces)
{
	struct nvmemi_firmware_download how = { PIECE };

	BEHAVE("");
	ASK("fault 0 firmware-fail status=0x4006");
	EXPECT_EQ(-EREMOTEIO, nvmemi_firmware_download(self->device, data, PIECE + 32, &how));
	EXPECT_CAUSE(-EREMOTEIO, nvmemi_firmware_download(self->device, data, PIECE + 32, &how),
		     "NVMe status 4114h", "accept the overlap");

	how.flags = NVMEMI_FIRMWARE_ACCEPT_OVERLAP;
	EXPECT_EQ(0, nvmemi_firmware_download(self->device, data, PIECE + 32, &how));
	EXPECT_EQ(NVMEMI_ACTIVATION_NOTHING, nvmemi_firmware_commit(self->device, 0, 0));
	EXPECT_EQ(PIECE + 32, counter("firmware-size"));
}

TEST_F(endpoint, telemetry_is_captured_once_for_all_pieces)
{
	long captures = counter("captures");

	BEHAVE("");
	EXPECT_EQ(0, get_log(self->device, (struct nvmemi_log){ 0x07, 1 }, 2 * PIECE + 512));
	EXPECT_EQ(captures + 1, counter("captures"));
	EXPECT_TRUE(holds_one_capture(2 * PIECE + 512));
}

TEST_F(endpoint, telemetry_that_is_replaced_meanwhile_is_an_error)
{
	BEHAVE("recapture=1");
	for (uint8_t id = 0x07; id <= 0x08; id++) {
		EXPECT_EQ(-ESTALE, get_log(self->device, (struct nvmemi_log){ id }, PIECE + 512));
		EXPECT_HAS(nvmemi_error_message(), "was replaced");
	}
}

TEST_F(endpoint, log_page_offset_is_not_used_where_it_is_ignored)
{
	BEHAVE("no-lpo=1");
	EXPECT_EQ(0, get_log(self->device, (struct nvmemi_log){ 0xc0 }, PIECE + 8));
	EXPECT_TRUE(holds_vendor_page(0, PIECE + 8));
	EXPECT_EQ(0, get_log(self->device, (struct nvmemi_log){ 0xc0, .offset = 16376 }, 8));
	EXPECT_TRUE(holds_vendor_page(16376, 8));

	EXPECT_EQ(-EOPNOTSUPP,
		  get_log(self->device, (struct nvmemi_log){ 0xc0, .offset = 16380 }, 8));
	EXPECT_HAS(nvmemi_error_message(), "LPA bit 2");
}

TEST_F(endpoint, invalid_field_is_not_told_as_a_missing_page)
{
	struct nvmemi_metadata metadata;

	BEHAVE("");
	EXPECT_CAUSE(-EREMOTEIO, get_log(self->device, (struct nvmemi_log){ 0x02, .nsid = 5 }, 512),
		     "NVMe status 4002h", "no active namespace 5");
	EXPECT_EQ(0x4002, nvmemi_error_result()->nvme_status);
	EXPECT_CAUSE(-EREMOTEIO, get_log(self->device, (struct nvmemi_log){ 0x02, .nsid = 1 }, 512),
		     "NVMe status 4002h", "try it without a namespace");
	EXPECT_CAUSE(-EREMOTEIO, get_log(self->device, (struct nvmemi_log){ 0x07 }, 4),
		     "NVMe status 4002h", "the controller has this page");
	EXPECT_CAUSE(-EREMOTEIO,
		     nvmemi_metadata_get(self->device, NVMEMI_METADATA_NAMESPACE, 2, &metadata),
		     "NVMe status 4002h", "no active namespace 2");
	EXPECT_CAUSE(-EOPNOTSUPP, get_log(self->device, (struct nvmemi_log){ 0x0c }, 512),
		     "NVMe status 4109h", "does not support Get Log Page of page 0Ch");
}

TEST_F(endpoint, drive_that_says_invalid_field_for_everything)
{
	unsigned int route = strcmp(variant->route, "node") ? NVMEMI_OPEN_DIRECT : NVMEMI_OPEN_NODE;
	struct nvmemi_device *absent;

	BEHAVE("vague-errors=1");
	EXPECT_CAUSE(-EOPNOTSUPP, get_log(self->device, (struct nvmemi_log){ 0x0c, 1 }, 512),
		     "NVMe status 4002h", "does not support this page");
	ASSERT_EQ(0, nvmemi_device_open(ENDPOINT ":77", NVMEMI_OPEN_WRITE | route, 0, &absent));
	EXPECT_CAUSE(-EREMOTEIO, get_log(absent, (struct nvmemi_log){ 0x02 }, 512),
		     "NVMe status 4002h", "no controller 77");
	nvmemi_device_close(absent);

	/* This revision has no list of its pages, so only a plain request proves anything. */
	ASK("set 0 revision=1.1");
	EXPECT_EQ(-EOPNOTSUPP, get_log(self->device, (struct nvmemi_log){ 0x0c }, 512));
	EXPECT_EQ(-EREMOTEIO, get_log(self->device, (struct nvmemi_log){ 0x0c, 1 }, 512));
	EXPECT_LACKS(nvmemi_error_message(), "does not support");
}

TEST_F(endpoint, missing_command_is_told_with_its_status)
{
	BEHAVE("no-admin=1");
	EXPECT_EQ(-EOPNOTSUPP, get_log(self->device, (struct nvmemi_log){ 0x02 }, 512));
	EXPECT_STREQ("the device does not support Get Log Page (NVMe-MI status 03h)",
		     nvmemi_error_message());
}

static int truncation_of(int ret, const struct nvme_mi_result *result)
{
	return ret ?: !!(result->flags & NVME_MI_RESULT_TRUNCATED);
}

static int command_truncation(struct nvmemi_device *device, struct nvme_mi_cmd cmd)
{
	return truncation_of(nvmemi_device_command(device, &cmd), &cmd.result);
}

TEST_F(endpoint, dropped_response_data_is_flagged_for_each_message_type)
{
	struct nvme_mi_admin_command admin[] = {
		{ 0x06, .controller_id = 1, .cdw10 = { 1 }, .data = (uintptr_t)data,
		  .data_len = 8 },
		{ 0x09, .controller_id = 1, .cdw10 = { 4, 343 } },
	};
	struct nvme_mi_pcie_command pcie = { 0x00, 0, 1, .data = (uintptr_t)data, .data_len = 5 };
	struct nvme_mi_cmd commands[] = {
		node_cmd(OP_STORE, 0, 0, data, 8),
		node_cmd(OP_RECALL, 0, 0, data, 8),
		node_cmd(OP_CONFIG_GET, 2, 0, NULL, 0),
		node_cmd(OP_VPD_READ, 0, 5, data, 5),
	};

	for (int extra = 0; extra <= 1; extra++) {
		BEHAVE("");
		ASK("set 0 extra-data=%d", 17 * extra);
		for (size_t i = 0; i < ARRAY_SIZE(commands); i++)
			EXPECT_EQ(extra, command_truncation(self->device, commands[i]));
		for (size_t i = 0; i < ARRAY_SIZE(admin); i++)
			EXPECT_EQ(extra, truncation_of(nvmemi_device_admin(self->device, &admin[i]),
						       &admin[i].result));
		EXPECT_EQ(extra,
			  truncation_of(nvmemi_device_pcie(self->device, &pcie), &pcie.result));
	}
}

TEST_F(endpoint, data_in_the_last_dword_is_not_taken_for_padding)
{
	BEHAVE("");
	EXPECT_EQ(0, command_truncation(self->device,
					node_cmd(OP_STORE, 0, 0, (char[]){ "sixsix" }, 6)));
	EXPECT_EQ(0, command_truncation(self->device, node_cmd(OP_RECALL, 0, 0, data, 6)));
	EXPECT_EQ(1, command_truncation(self->device, node_cmd(OP_RECALL, 0, 0, data, 5)));
}

TEST_F(endpoint, tool_says_why_response_data_was_dropped)
{
	struct run run;

	BEHAVE("extra-data=17");
	run = ON_ENDPOINT("raw", "-O 0xc0 -i %s --json", tool_file("data", 4));
	EXPECT_FAILURE(0, "warning: the response has data, which was dropped", run);
	EXPECT_JSON("true", run, "/truncated");

	run = ON_ENDPOINT("admin passthru", "--opcode 6 --cdw10 1 -l 8 --json");
	EXPECT_FAILURE(0, "warning: the response is longer than --data-len", run);
	EXPECT_JSON("true", run, "/truncated");

	EXPECT_FAILURE(0, "warning: the response has more data",
		       ON_ENDPOINT("pcie read", "config -l 4"));
}

TEST_F(endpoint, poll_that_is_refused_after_the_last_controller_ends_the_list)
{
	/* One entry may be a full page from a drive that counts from 1, so a second poll follows. */
	struct nvmemi_controller_query query = { .limit = 2 };
	struct nvmemi_controller_health *list;
	long commands = commands_received();
	size_t count;

	BEHAVE("strict-poll=1");
	EXPECT_EQ(0, nvmemi_controller_health_poll(self->device, &query, &list, &count));
	EXPECT_EQ(1, count);
	EXPECT_EQ(commands + 2, commands_received());
	EXPECT_EQ(0, AS_LAST_COMMAND(
			     nvmemi_controller_health_poll(self->device, &query, &list, &count)));
	EXPECT_HAS(sim_ask(node_sim, "get 0 last-answer"), "8488000004000800");

	ASK("fault 0 fail opcode=2 byte=10");
	query.first = 1;
	EXPECT_EQ(-EREMOTEIO, nvmemi_controller_health_poll(self->device, &query, &list, &count));
}

int main(int argc, char **argv)
{
	endpoint_start("--mctp namespace=1 max-namespaces=2");
	return test_harness_run(argc, argv);
}
