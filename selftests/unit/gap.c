// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Drives that drop a request which comes within 1 ms of their last response. An emulated guest
 * is often too slow to send one that soon, so these tests have a clock of their own.
 */
#include "lib/base/crc32c.h"
#include "lib/unit.h"
#include "proto/endpoint/endpoint.h"

#define GAP_US	    1000
#define SAMSUNG	    0x144d
#define ADMIN_HEAD  20
#define HEALTH_SIZE 8

static struct drive {
	uint16_t vendor;
	uint16_t controller;
	uint64_t gap_us;
	uint64_t answered_at;
	unsigned int drops;
	uint32_t response_len;
	uint8_t response[NVMEMI_MAX_MESSAGE];
} drive;

static uint64_t clock_us;

/* Figure 116. Returns the length of the response. */
static uint32_t identify(const uint8_t *request)
{
	if (nvme_mi_get_le(request + 6, 2) != drive.controller) {
		nvme_mi_put_le(drive.response + 4, 4, 6 << 16 | NVMEMI_SC_INVALID_PARAMETER);
		return NVME_MI_RESPONSE_SIZE;
	}
	nvme_mi_put_le(drive.response + ADMIN_HEAD, 2, drive.vendor);
	snprintf((char *)drive.response + ADMIN_HEAD + 4, 20, "serial %u", drive.vendor);
	return ADMIN_HEAD + nvme_mi_get_le(request + 32, 4);
}

/* Its slots are always idle, and any other NVMe-MI command is taken for a health poll. */
static uint32_t answer(const uint8_t *request)
{
	unsigned int type = request[1] >> 3;

	if (type == NVMEMI_MESSAGE_ADMIN)
		return identify(request);
	if (type == NVMEMI_MESSAGE_CONTROL) {
		drive.response[5] = request[5];
		return NVME_MI_RESPONSE_SIZE;
	}
	if (request[4] != NVMEMI_OP_READ_STRUCTURE)
		return NVME_MI_RESPONSE_SIZE + HEALTH_SIZE;

	nvme_mi_put_le(drive.response + 5, 2, 4);
	nvme_mi_put_le(drive.response + 8, 4, drive.controller << 16 | 1);
	return NVME_MI_RESPONSE_SIZE + 4;
}

static int send(struct nvme_mi_session *session, enum nvme_mi_tag tag, const __u8 *frame, __u32 len)
{
	if (clock_us - drive.answered_at < drive.gap_us) {
		drive.drops++;
		return 0;
	}
	memset(drive.response, 0, sizeof(drive.response));
	drive.response[0] = frame[0];
	drive.response[1] = frame[1] | NVME_MI_NMP_RESPONSE;
	len = answer(frame);
	nvme_mi_put_le(drive.response + len, NVME_MI_MIC_SIZE, mi_crc32c(drive.response, len));
	drive.response_len = len + NVME_MI_MIC_SIZE;
	return 0;
}

static int receive(struct nvme_mi_session *session, __u8 *frame, __u32 size, __u64 until)
{
	uint32_t len = drive.response_len;

	if (!len) {
		clock_us = until;
		return -ETIMEDOUT;
	}
	memcpy(frame, drive.response, len);
	drive.response_len = 0;
	drive.answered_at = clock_us += 100;
	return (int)len;
}

static int acquire(struct nvme_mi_session *session, unsigned int resources)
{
	return __builtin_ctz(resources);
}

static void release(struct nvme_mi_session *session, enum nvme_mi_resource resource)
{
}

static void drop_tags(struct nvme_mi_session *session)
{
}

static int pass_time(struct nvme_mi_session *session, __u32 us)
{
	clock_us += us;
	return 0;
}

static __u64 now(struct nvme_mi_session *session)
{
	return clock_us;
}

static void learned(struct nvme_mi_session *session, const struct nvme_mi_probe *probe)
{
}

static const struct nvme_mi_session_ops ops = {
	acquire, release, send, receive, drop_tags, pass_time, now, mi_crc32c, learned,
};

static struct nvme_mi_endpoint endpoint;
static struct nvme_mi_identity identity;
static struct nvme_mi_session session = { &ops, &endpoint, &identity };

static int poll_health(void)
{
	struct nvme_mi_cmd cmd = { NVMEMI_OP_SUBSYSTEM_HEALTH, .data_len = HEALTH_SIZE };
	struct nvme_mi_request req;
	struct nvme_mi_message msg;
	uint8_t health[HEALTH_SIZE];

	assert_int_equal(nvme_mi_oob_request_init(&req, &cmd), 0);
	nvme_mi_message_from_request(&msg, &req, 0, health);
	session.deadline = clock_us + 5000000;
	return nvme_mi_endpoint_run(&session, &msg);
}

static int open_a_drive_without_a_gap(void **state)
{
	drive = (struct drive){ .vendor = 1, .controller = 1 };
	endpoint = (struct nvme_mi_endpoint){};
	identity = (struct nvme_mi_identity){};
	clock_us = 10000000;
	session.deadline = clock_us + 5000000;
	return nvme_mi_endpoint_probe(&session, &(struct nvme_mi_result){});
}

static void swap_for_a_samsung_drive(void)
{
	drive = (struct drive){ .vendor = SAMSUNG, .controller = 7, .gap_us = GAP_US };
	clock_us += 10000000;
}

static void refused_identify_does_not_end_the_gap(void **state)
{
	nvme_mi_note_outage(&endpoint);
	swap_for_a_samsung_drive();
	assert_int_equal(poll_health(), -ENODEV);
	assert_int_equal(drive.drops, 0);
}

static void swap_without_an_outage_is_noticed(void **state)
{
	swap_for_a_samsung_drive();
	assert_int_equal(poll_health(), -ENODEV);
}

static void drive_of_another_vendor_gets_a_gap_after_one_loss(void **state)
{
	drive.gap_us = GAP_US;
	for (int i = 0; i < 30; i++)
		assert_int_equal(poll_health(), 0);
	assert_int_equal(drive.drops, 1);
}

int main(void)
{
	const struct CMUnitTest tests[] = {
		cmocka_unit_test_setup(refused_identify_does_not_end_the_gap,
				       open_a_drive_without_a_gap),
		cmocka_unit_test_setup(swap_without_an_outage_is_noticed,
				       open_a_drive_without_a_gap),
		cmocka_unit_test_setup(drive_of_another_vendor_gets_a_gap_after_one_loss,
				       open_a_drive_without_a_gap),
	};

	return cmocka_run_group_tests(tests, NULL, NULL);
}
