// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * NVMe Admin commands. These only transfer the data, and leave decoding it to nvme-cli.
 */
#include <stdlib.h>
#include <string.h>

#include <nvmemi/nvmemi.h>

#include "cli/args/confirm.h"
#include "cli/args/values.h"
#include "cli/base/alloc.h"
#include "cli/base/status.h"
#include "cli/base/text.h"
#include "cli/command/command.h"
#include "cli/command/context.h"
#include "cli/command/errors.h"
#include "cli/io/data.h"
#include "cli/io/device.h"
#include "cli/output/report.h"
#include "common/nvme-types.h"
#include "commands.h"

#define MAX_LOG	     (256U << 20)
#define FEATURE_SAVE (1U << 31)

static int identify(struct cli *cli)
{
	uint32_t cns = NVME_IDENTIFY_CNS_CTRL, nsid = 0, offset = 0, len = NVME_IDENTIFY_DATA_SIZE;
	AUTO_CLOSE struct nvmemi_device *device = NULL;
	uint8_t data[NVME_IDENTIFY_DATA_SIZE];
	struct nvmemi_identity id;
	bool summary = true;
	int status;

	for (const struct cli_option *option = cli->command->options; option->name; option++)
		summary &= !cli_flag(cli, option->name) || !strcmp(option->name, "ignore-shutdown");
	if (cli_check_binary_output(cli) || cli_number(cli, "namespace-id", UINT32_MAX, &nsid) ||
	    cli_number(cli, "offset", len - 4, &offset))
		return STATUS_USAGE;
	cns = nsid ? NVME_IDENTIFY_CNS_NS : cns;
	len = summary ? NVMEMI_IDENTITY_SIZE : len - offset;
	if (cli_number(cli, "cns", UINT8_MAX, &cns) ||
	    cli_number(cli, "data-len", sizeof(data), &len))
		return STATUS_USAGE;

	status = cli_open(cli, 0, &device);
	if (!status)
		status = cli_check(cli, device,
				   nvmemi_identify(device, cns, nsid, offset, data, len));
	if (status || !summary)
		return status ? status : cli_output_data(cli, data, len);

	nvmemi_identity_decode(data, len, &id);
	report_string(cli->report, "model", "Model", id.model);
	report_string(cli->report, "serial", "Serial", id.serial);
	report_string(cli->report, "firmware", "Firmware", id.firmware);
	report_code(cli->report, "vendor_id", "Vendor", id.vendor_id, 4);
	report_number(cli->report, "controller_id", "Controller", id.controller_id);
	report_format(cli->report, "nvme_version", "NVMe version", "%u.%u.%u",
		      id.nvme_version >> 16, id.nvme_version >> 8 & 0xff, id.nvme_version & 0xff);
	return STATUS_DONE;
}

static int get_log(struct cli *cli)
{
	uint32_t id = 0, len = 0, specific = 0, specific_id = 0;
	struct nvmemi_log log = { .nsid = NVME_NSID_ALL };
	AUTO_CLOSE struct nvmemi_device *device = NULL;
	AUTO_FREE uint8_t *data = NULL;
	uint64_t offset = 0;
	int status;

	if (cli_check_binary_output(cli) || cli_require(cli, "log-id") ||
	    cli_require(cli, "log-len") || cli_number(cli, "log-id", UINT8_MAX, &id) ||
	    cli_number(cli, "log-len", MAX_LOG, &len) || cli_number(cli, "lsp", 0x7f, &specific) ||
	    cli_number(cli, "lsi", UINT16_MAX, &specific_id) ||
	    cli_number(cli, "namespace-id", UINT32_MAX, &log.nsid) ||
	    cli_wide_number(cli, "lpo", &offset))
		return STATUS_USAGE;
	log = (struct nvmemi_log){ id, specific, specific_id, log.nsid, offset };

	data = must(malloc(len + 4));
	status = cli_open_max_access(cli, &device);
	if (!status)
		status = cli_check(cli, device,
				   nvmemi_get_log(device, &log, data, (len + 3) & ~3U));
	return status ? status : cli_output_data(cli, data, len);
}

static void report_truncation(struct cli *cli, struct nvmemi_device *device,
			      const struct nvme_mi_admin_command *cmd)
{
	bool truncated = cmd->result.flags & NVME_MI_RESULT_TRUNCATED;

	report_bool(cli->report, "truncated", NULL, truncated);
	if (truncated)
		cli_warn(
			cli, nvmemi_device_name(device), "%s",
			cmd->opcode & 1 ?
				"the response has data, which was dropped because a command that sends cannot also receive" :
				"the response is longer than --data-len, and was truncated");
}

/* Sends @cmd and shows the response. If @risk is not NULL, the user must confirm it first. */
static int run_command(struct cli *cli, struct nvme_mi_admin_command *cmd, const char *risk)
{
	AUTO_CLOSE struct nvmemi_device *device = NULL;
	AUTO_FREE uint8_t *data = NULL;
	int status;

	if (cli_check_binary_output(cli) ||
	    cli_number(cli, "namespace-id", UINT32_MAX, &cmd->nsid) ||
	    cli_transfer_data(cli, cmd->opcode & 1, NVME_MI_MAX_BUFFERED, &data, &cmd->data_len))
		return STATUS_USAGE;
	status = cli_open_max_access(cli, &device);
	if (!status && risk)
		status = cli_confirm(cli, nvmemi_device_name(device), "%s", risk);
	if (status)
		return status;

	cmd->flags = cli_message_flags(cli);
	cmd->data = (uintptr_t)data;
	cmd->controller_id = nvmemi_device_info(device)->controller_id;
	status = cli_check(cli, device, nvmemi_device_admin(device, cmd));
	if (status)
		return status;

	report_truncation(cli, device, cmd);
	report_code(cli->report, "dword0", "Dword 0", cmd->cqe[0], 8);
	report_code(cli->report, "dword1", cmd->cqe[1] ? "Dword 1" : NULL, cmd->cqe[1], 8);
	return cmd->result.data_len ? cli_output_data(cli, data, cmd->result.data_len) :
				      STATUS_DONE;
}

static int feature(struct cli *cli)
{
	bool set = cli->command == &admin_set_feature_command;
	struct nvme_mi_admin_command cmd = { .opcode = set ? nvme_admin_set_features :
							     nvme_admin_get_features };
	uint32_t select = 0;

	if (cli_require(cli, "feature-id") ||
	    cli_number(cli, "feature-id", UINT8_MAX, &cmd.cdw10[0]) ||
	    cli_number(cli, "sel", 7, &select) ||
	    cli_number(cli, set ? "value" : "cdw11", UINT32_MAX, &cmd.cdw10[1]) ||
	    cli_number(cli, "cdw12", UINT32_MAX, &cmd.cdw10[2]))
		return STATUS_USAGE;
	cmd.cdw10[0] |= select << 8 | (cli_flag(cli, "save") ? FEATURE_SAVE : 0);
	return run_command(cli, &cmd, NULL);
}

static const char *risk_of(uint8_t opcode)
{
	switch (opcode) {
	case nvme_admin_format_nvm:
	case nvme_admin_sanitize_nvm:
	case nvme_admin_ns_mgmt:
	case nvme_admin_capacity_mgmt:
		return "this command can destroy the data on the drive";
	case nvme_admin_ns_attach:
	case nvme_admin_fw_commit:
	case nvme_admin_virtual_mgmt:
		return "this command can interrupt the I/O of the drive's hosts";
	default:
		return NULL;
	}
}

static int passthru(struct cli *cli)
{
	struct nvme_mi_admin_command cmd = {};
	uint32_t opcode = 0;

	if (cli_require(cli, "opcode") || cli_number(cli, "opcode", UINT8_MAX, &opcode) ||
	    cli_number(cli, "data-offset", UINT32_MAX, &cmd.data_offset))
		return STATUS_USAGE;
	for (unsigned int dword = 2; dword <= 15; dword = dword == 3 ? 10 : dword + 1) {
		AUTO_FREE char *name = text_format("cdw%u", dword);

		if (cli_number(cli, name, UINT32_MAX,
			       dword < 10 ? &cmd.cdw2[dword - 2] : &cmd.cdw10[dword - 10]))
			return STATUS_USAGE;
	}
	cmd.opcode = opcode;
	return run_command(cli, &cmd, risk_of(cmd.opcode));
}

#define OPTION_NAMESPACE                                     \
	{                                                    \
		"namespace-id", 'n', "N", "the namespace ID" \
	}
#define OPTION_FEATURE                                           \
	{                                                        \
		"feature-id", 'f', "N", "the Feature Identifier" \
	}
#define OPTION_DWORD(n)                               \
	{                                             \
		"cdw" #n, 0, "N", "command dword " #n \
	}
#define CONTROLLER                                                                          \
	"The command goes to the controller that DEV names, as in mctp:1,9:2. By default\n" \
	"it goes to the controller with the lowest ID.\n"

static const struct cli_option identify_options[] = {
	OPTION_NAMESPACE,
	{ "cns", 'c', "N", "the CNS value (default: 1, or 0 with --namespace-id)" },
	OPTION_OFFSET,
	OPTION_DATA_LEN,
	OPTION_OUTPUT_FILE,
	OPTION_RAW_BINARY,
	OPTION_IGNORE_SHUTDOWN,
	{},
};

static const struct cli_option log_options[] = {
	{ "log-id", 'i', "N", "the Log Page Identifier" },
	{ "log-len", 'l', "BYTES", "the number of bytes to read, up to 256 MiB" },
	{ "lpo", 0, "BYTES", "the Log Page Offset: start at this byte" },
	{ "lsp", 0, "N", "the Log Specific Parameter" },
	{ "lsi", 0, "N", "the Log Specific Identifier" },
	OPTION_NAMESPACE,
	OPTION_OUTPUT_FILE,
	OPTION_RAW_BINARY,
	OPTION_IGNORE_SHUTDOWN,
	{},
};

static const struct cli_option get_feature_options[] = {
	OPTION_FEATURE,
	{ "sel", 's', "N", "the value to get: 0 current, 1 default, 2 saved, 3 capabilities" },
	OPTION_DWORD(11),
	OPTION_NAMESPACE,
	OPTION_DATA_LEN,
	OPTION_OUTPUT_FILE,
	OPTION_RAW_BINARY,
	OPTION_IGNORE_SHUTDOWN,
	{},
};

static const struct cli_option set_feature_options[] = {
	OPTION_FEATURE,
	{ "value", 'v', "N", "the value, sent in command dword 11" },
	OPTION_DWORD(12),
	{ "save", 's', NULL, "keep the value across power cycles" },
	OPTION_NAMESPACE,
	OPTION_DATA_LEN,
	OPTION_INPUT_FILE,
	OPTION_IGNORE_SHUTDOWN,
	{},
};

static const struct cli_option passthru_options[] = {
	{ "opcode", 0, "N", "the Admin opcode; an odd opcode sends data to the device" },
	OPTION_NAMESPACE,
	OPTION_DWORD(2),
	OPTION_DWORD(3),
	OPTION_DWORD(10),
	OPTION_DWORD(11),
	OPTION_DWORD(12),
	OPTION_DWORD(13),
	OPTION_DWORD(14),
	OPTION_DWORD(15),
	{ "data-offset", 0, "BYTES", "skip this many bytes of the returned data" },
	OPTION_DATA_LEN,
	OPTION_INPUT_FILE,
	OPTION_OUTPUT_FILE,
	OPTION_RAW_BINARY,
	OPTION_VIA_BUFFER,
	OPTION_AUTO_PAUSE,
	OPTION_FORCE,
	OPTION_IGNORE_SHUTDOWN,
	{},
};

const struct command admin_identify_command = {
	.name = "admin identify",
	.arguments = "DEV",
	.summary = "Show a controller's identity, or read any Identify data structure",
	.details = "Without options, it shows a summary, for which it reads only the first 260\n"
		   "bytes of Identify Controller. With any option that selects or saves data, it\n"
		   "outputs the bytes without decoding them.\n"
		   "\n" CONTROLLER,
	.examples = "admin identify DEV\n"
		    "admin identify DEV --namespace-id 1 --output-file ns.bin\n",
	.options = identify_options,
	.min_args = 1,
	.max_args = 1,
	.run = identify,
};

const struct command admin_get_log_command = {
	.name = "admin get-log",
	.arguments = "DEV --log-id N --log-len BYTES",
	.summary = "Read a log page of any size",
	.details = CONTROLLER,
	.examples = "admin get-log DEV --log-id 2 --log-len 512\n",
	.options = log_options,
	.min_args = 1,
	.max_args = 1,
	.run = get_log,
};

const struct command admin_get_feature_command = {
	.name = "admin get-feature",
	.arguments = "DEV --feature-id N",
	.summary = "Read a feature with Get Features",
	.details = CONTROLLER,
	.examples = "admin get-feature DEV --feature-id 4\n",
	.options = get_feature_options,
	.min_args = 1,
	.max_args = 1,
	.run = feature,
};

const struct command admin_set_feature_command = {
	.name = "admin set-feature",
	.arguments = "DEV --feature-id N",
	.summary = "Change a feature with Set Features",
	.details = CONTROLLER,
	.examples = "admin set-feature DEV --feature-id 4 --value 350\n",
	.options = set_feature_options,
	.min_args = 1,
	.max_args = 1,
	.run = feature,
};

const struct command admin_passthru_command = {
	.name = "admin passthru",
	.arguments = "DEV --opcode N",
	.summary = "Send any Admin command that is allowed out of band",
	.details = CONTROLLER
	"\n"
	"For a slow command such as Format NVM, give a --timeout that is long enough.\n",
	.examples = "admin passthru DEV --opcode 0x14 --cdw10 1 --namespace-id 0xffffffff\n",
	.options = passthru_options,
	.min_args = 1,
	.max_args = 1,
	.run = passthru,
};
