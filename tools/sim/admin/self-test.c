// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stdint.h>
#include <sys/param.h>

#include "common/nvme-types.h"
#include "sim/base/loop.h"
#include "sim/model/drive.h"
#include "sim/model/namespace.h"
#include "sim/model/self-test.h"
#include "sim/nvme/request.h"
#include "self-test.h"

#define CODE_SHORT    0x1
#define CODE_EXTENDED 0x2
#define CODE_ABORT    0xf

int admin_self_test(struct nvme_request *req)
{
	struct drive *drive = req->ctrl->drive;
	uint8_t code = request_cdw(req, 10) & 0xf;
	struct nvm_namespace *ns;
	int status = request_has_nsid(req) ? request_find_namespace(req, &ns) : NVME_SC_SUCCESS;

	if (status)
		return status;
	if (code == CODE_ABORT) {
		self_test_abort(&drive->self_test, NVME_ST_RESULT_ABORTED);
		return NVME_SC_SUCCESS;
	}
	if (code != CODE_SHORT && code != CODE_EXTENDED)
		return STATUS_INVALID_FIELD;

	self_test_update(&drive->self_test);
	if (drive->self_test.running)
		return STATUS_SPECIFIC_ERROR(NVME_SC_SELF_TEST_IN_PROGRESS);
	self_test_start(&drive->self_test, code, drive->config.self_test_ms);
	drive->self_tests++;
	return NVME_SC_SUCCESS;
}

void log_self_test(const struct nvme_request *req, void *data)
{
	struct self_test *test = &req->ctrl->drive->self_test;
	struct nvme_self_test_log *log = data;

	self_test_update(test);
	log->current_operation = test->running;
	if (test->running)
		log->completion = MIN(100 * (now_us() - test->started_us) /
					      (test->ends_us - test->started_us),
				      99);
	for (unsigned int i = 0; i < SELF_TEST_RESULTS; i++)
		log->result[i].dsts = i < test->nr_results ? test->results[i] :
							     NVME_ST_RESULT_NOT_USED;
}
