/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
#ifndef CLI_COMMANDS_H
#define CLI_COMMANDS_H

#include "cli.h"

extern const struct command addresses_show_command, addresses_set_command, addresses_clear_command;
extern const struct command addresses_lock_command, addresses_unlock_command;
extern const struct command admin_identify_command, admin_get_log_command, admin_passthru_command;
extern const struct command admin_get_feature_command, admin_set_feature_command;
extern const struct command admin_fw_download_command, admin_fw_commit_command;
extern const struct command attach_command, attach_endpoint_command, detach_command;
extern const struct command buffer_read_command, buffer_write_command;
extern const struct command control_state_command, control_pause_command, control_resume_command;
extern const struct command control_abort_command, control_replay_command;
extern const struct command pcie_read_command, pcie_write_command;
extern const struct command scan_command, list_attached_command;
extern const struct command config_get_command, config_set_command;
extern const struct command controllers_command;
extern const struct command doctor_command;
extern const struct command enclosure_show_command, enclosure_page_command, enclosure_dump_command;
extern const struct command enclosure_set_command;
extern const struct command health_command, watch_command, metrics_command;
extern const struct command info_command;
extern const struct command list_command;
extern const struct command metadata_show_command, metadata_set_command, metadata_delete_command;
extern const struct command metadata_publish_command;
extern const struct command raw_command;
extern const struct command reset_command, shutdown_command;
extern const struct command smbus_status_command, smbus_scan_command, smbus_vpd_command;
extern const struct command smbus_mux_command, smbus_udid_command;
extern const struct command vpd_show_command, vpd_dump_command, vpd_check_command,
	vpd_write_command;

/* What both paths have, in the order of the help. */
/* clang-format off */
#define COMMON_COMMANDS \
	&doctor_command, &info_command, &health_command, &watch_command, &metrics_command, \
	&controllers_command, &config_get_command, &config_set_command, \
	&vpd_show_command, &vpd_dump_command, &vpd_check_command, &vpd_write_command, \
	&enclosure_show_command, &enclosure_page_command, &enclosure_dump_command, \
	&enclosure_set_command, \
	&addresses_show_command, &addresses_set_command, &addresses_clear_command, \
	&addresses_lock_command, &addresses_unlock_command, \
	&metadata_show_command, &metadata_set_command, &metadata_delete_command
/* clang-format on */

/* The exit statuses of a monitoring plugin */
enum verdict {
	VERDICT_OK,
	VERDICT_WARNING,
	VERDICT_CRITICAL,
	VERDICT_UNKNOWN,
};

/* health-check.c: returns a verdict. */
int check_health(struct cli *cli);

/* cmd-power.c: what must be so before a Reset or a Shutdown is sent. */
int confirm_interruption(struct cli *cli, struct nvmemi_device *device, uint8_t opcode);

#endif /* CLI_COMMANDS_H */
