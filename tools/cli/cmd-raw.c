// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * Any Management Interface command, from its dwords.
 */
#include <errno.h>

#include "commands.h"

/* No route moves more. */
#define MAX_DATA (4U << 20)

static int choose_direction(struct cli *cli, struct nvme_mi_cmd *cmd)
{
	bool input = cli_flag(cli, "input-file");

	if (cli_flag(cli, "send") && cli_flag(cli, "receive"))
		return cli_fail_usage(cli, "give --send or --receive, not both");

	if (cli_flag(cli, "send"))
		cmd->flags = NVME_MI_CMD_SEND;
	else if (cli_flag(cli, "receive"))
		cmd->flags = NVME_MI_CMD_RECEIVE;
	else
		cmd->flags = nvmemi_command_direction(cmd->opcode);

	if (!cmd->flags && !input)
		return cli_fail_usage(
			cli, "opcode %02Xh has no standard direction: give --send or --receive",
			cmd->opcode);
	if (!cmd->flags)
		cmd->flags = NVME_MI_CMD_SEND;
	if (input && cmd->flags != NVME_MI_CMD_SEND)
		return cli_fail_usage(cli, "this command receives, and so takes no --input-file");
	return STATUS_DONE;
}

static int parse(struct cli *cli, struct nvme_mi_cmd *cmd)
{
	uint32_t opcode = 0;

	if (!cli_flag(cli, "opcode"))
		return cli_fail_usage(cli, "raw needs --opcode");
	if (cli_check_binary_output(cli))
		return STATUS_USAGE;

	if (cli_number(cli, "opcode", UINT8_MAX, &opcode) ||
	    cli_number(cli, "nmd0", UINT32_MAX, &cmd->nmd0) ||
	    cli_number(cli, "nmd1", UINT32_MAX, &cmd->nmd1) ||
	    cli_number(cli, "data-len", MAX_DATA, &cmd->data_len))
		return STATUS_USAGE;
	cmd->opcode = opcode;
	return choose_direction(cli, cmd);
}

static int read_request_data(struct cli *cli, struct nvme_mi_cmd *cmd, uint8_t **data)
{
	const char *path = cli_value(cli, "input-file");
	size_t len;

	if (!path && cmd->data_len)
		return cli_fail_usage(cli, "the %u bytes to send must come from --input-file",
				      cmd->data_len);
	if (!path)
		return STATUS_DONE;

	if (cli_read_file(cli, path, MAX_DATA, data, &len))
		return STATUS_USAGE;
	if (!cli_flag(cli, "data-len"))
		cmd->data_len = len;
	else if (len < cmd->data_len)
		return cli_fail(cli, STATUS_USAGE, path,
				"it has %zu bytes, and --data-len asks for %u", len, cmd->data_len);
	return STATUS_DONE;
}

static int prepare_data(struct cli *cli, struct nvme_mi_cmd *cmd, uint8_t **data)
{
	if (cmd->flags == NVME_MI_CMD_SEND)
		return read_request_data(cli, cmd, data);

	if (!cli_flag(cli, "data-len") && nvmemi_command_length(cmd) > 0)
		cmd->data_len = nvmemi_command_length(cmd);
	*data = must(malloc(cmd->data_len + 1));
	return STATUS_DONE;
}

static int confirm(struct cli *cli, struct nvmemi_device *device, uint8_t opcode)
{
	const char *name = nvmemi_device_name(device);

	switch (opcode) {
	case NVMEMI_OP_RESET:
	case NVMEMI_OP_SHUTDOWN:
		return confirm_interruption(cli, device, opcode);
	case NVMEMI_OP_VPD_WRITE:
		return cli_confirm(cli, name,
				   "VPD Write overwrites the VPD, which takes few writes");
	default:
		return STATUS_DONE;
	}
}

static void report_response(struct cli *cli, const struct nvme_mi_cmd *cmd, const uint8_t *data)
{
	const struct nvme_mi_result *result = &cmd->result;
	bool silent = result->flags & NVME_MI_RESULT_NO_RESPONSE;

	if (cli_flag(cli, "raw-binary")) {
		if (result->data_len)
			fwrite(data, 1, result->data_len, stdout);
		cli->printed = true;
		return;
	}

	report_number(cli->report, "opcode", NULL, cmd->opcode);
	report_as(report_bool(cli->report, "answered", "Status", !silent), "%s",
		  silent ? "started; this command has no response" : "Success");
	report_code(cli->report, "nmresp", silent ? NULL : "NMRESP", result->nmresp, 6);
	report_number(cli->report, "data_len", NULL, result->data_len);
	report_bool(cli->report, "truncated", NULL, result->flags & NVME_MI_RESULT_TRUNCATED);
	report_bytes(cli->report, "data", result->data_len ? "Data" : NULL, data, result->data_len);
}

static int run(struct cli *cli)
{
	AUTO_CLOSE struct nvmemi_device *device = NULL;
	AUTO_FREE uint8_t *data = NULL;
	struct nvme_mi_cmd cmd = {};
	const char *name;
	int status, ret;

	if (parse(cli, &cmd) || prepare_data(cli, &cmd, &data))
		return STATUS_USAGE;
	cmd.data = (uintptr_t)data;

	/* Which commands need write access is the driver's to say. */
	ret = cli_try_open(cli, cli->args[0], NVMEMI_OPEN_WRITE, &device);
	if (ret == -EACCES)
		ret = cli_try_open(cli, cli->args[0], 0, &device);
	if (ret)
		return cli_fail_library(cli, cli->args[0], ret);
	report_device(cli->report, device);
	name = nvmemi_device_name(device);

	status = confirm(cli, device, cmd.opcode);
	if (!status)
		status = cli_check(cli, device, nvmemi_device_command(device, &cmd));
	if (status)
		return status;

	if (cmd.result.flags & NVME_MI_RESULT_TRUNCATED)
		cli_warn(cli, name, "the response is longer than --data-len, and is cut");
	report_response(cli, &cmd, data);
	return STATUS_DONE;
}

const struct command raw_command = {
	.name = "raw",
	.arguments = "DEV --opcode N",
	.summary = "Send any Management Interface command",
	.details = "The direction and the length of a standard command follow from its opcode and\n"
		   "dwords. A vendor command needs --send, --receive or --input-file.\n",
	.examples = "raw DEV --opcode 0x01\n"
		    "raw DEV --opcode 0x05 --nmd1 256 --raw-binary >vpd.bin\n"
		    "raw DEV --opcode 0xc0 --input-file request.bin\n"
		    "raw DEV --opcode 0xc1 --receive --data-len 64\n",
	.options =
		(const struct cli_option[]){
			{ "opcode", 'O', "N", "the NVMe-MI opcode" },
			{ "nmd0", '0', "N", "NVMe Management Dword 0" },
			{ "nmd1", '1', "N", "NVMe Management Dword 1" },
			{ "data-len", 'l', "BYTES", "how much data to send or to make room for" },
			{ "input-file", 'i', "FILE",
			  "the data to send, up to 4 MiB; - for standard input" },
			{ "send", 0, NULL, "any data goes to the device" },
			{ "receive", 0, NULL, "any data comes from the device" },
			{ "raw-binary", 'b', NULL, "write the response's data alone, as it is" },
			OPTION_FORCE,
			{},
		},
	.min_args = 1,
	.max_args = 1,
	.run = run,
};
