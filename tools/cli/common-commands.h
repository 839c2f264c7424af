/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/* The commands that both tools have, in the order of the help. */
#ifndef CLI_COMMON_COMMANDS_H
#define CLI_COMMON_COMMANDS_H

#include "cli/admin/commands.h"
#include "cli/capture/commands.h"
#include "cli/conformance/commands.h"
#include "cli/doctor/commands.h"
#include "cli/enclosure/change/commands.h"
#include "cli/enclosure/commands.h"
#include "cli/health/commands.h"
#include "cli/mi/commands.h"
#include "cli/vpd/commands.h"

/* clang-format off */
#define COMMON_COMMANDS \
	&doctor_command, &info_command, &health_command, &watch_command, &metrics_command, \
	&controllers_command, &config_get_command, &config_set_command, \
	&config_get_vendor_command, &config_set_vendor_command, \
	&vpd_show_command, &vpd_dump_command, &vpd_check_command, &vpd_write_command, \
	&enclosure_show_command, &enclosure_page_command, &enclosure_dump_command, \
	&enclosure_set_command, &enclosure_threshold_command, &enclosure_nickname_command, \
	&enclosure_string_command, &enclosure_microcode_command, \
	&addresses_show_command, &addresses_set_command, &addresses_clear_command, \
	&addresses_lock_command, &addresses_unlock_command, \
	&lockdown_show_command, &lockdown_prohibit_command, &lockdown_allow_command, \
	&metadata_show_command, &metadata_set_command, &metadata_delete_command, \
	&conformance_command, &capture_show_command
/* clang-format on */

#endif /* CLI_COMMON_COMMANDS_H */
