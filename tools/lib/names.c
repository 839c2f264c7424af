// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <stddef.h>

#include <nvmemi/nvmemi.h>

#include "util.h"

static const struct nvmemi_name opcodes[] = {
	{ NVMEMI_OP_READ_STRUCTURE, "read_data_structure", "Read NVMe-MI Data Structure" },
	{ NVMEMI_OP_SUBSYSTEM_HEALTH, "subsystem_health_poll", "NVM Subsystem Health Status Poll" },
	{ NVMEMI_OP_CONTROLLER_HEALTH, "controller_health_poll", "Controller Health Status Poll" },
	{ NVMEMI_OP_CONFIG_SET, "configuration_set", "Configuration Set" },
	{ NVMEMI_OP_CONFIG_GET, "configuration_get", "Configuration Get" },
	{ NVMEMI_OP_VPD_READ, "vpd_read", "VPD Read" },
	{ NVMEMI_OP_VPD_WRITE, "vpd_write", "VPD Write" },
	{ NVMEMI_OP_RESET, "reset", "Reset" },
	{ NVMEMI_OP_SES_RECEIVE, "ses_receive", "SES Receive" },
	{ NVMEMI_OP_SES_SEND, "ses_send", "SES Send" },
	{ NVMEMI_OP_BUFFER_READ, "buffer_read", "Management Endpoint Buffer Read" },
	{ NVMEMI_OP_BUFFER_WRITE, "buffer_write", "Management Endpoint Buffer Write" },
	{ NVMEMI_OP_SHUTDOWN, "shutdown", "Shutdown" },
	{},
};

static const struct nvmemi_name statuses[] = {
	{ NVMEMI_SC_SUCCESS, "success", "Success", "the command is done" },
	{ NVMEMI_SC_MORE_PROCESSING, "more_processing_required", "More Processing Required",
	  "the device is still at work, and its real answer is yet to come" },
	{ NVMEMI_SC_INTERNAL, "internal_error", "Internal Error",
	  "something went wrong inside the device; try again, then ask its vendor" },
	{ NVMEMI_SC_INVALID_OPCODE, "invalid_command_opcode", "Invalid Command Opcode",
	  "the device does not have this command on this path" },
	{ NVMEMI_SC_INVALID_PARAMETER, "invalid_parameter", "Invalid Parameter",
	  "the device does not accept the value of one field" },
	{ NVMEMI_SC_INVALID_SIZE, "invalid_command_size", "Invalid Command Size",
	  "the request was cut short, or had data where none belongs" },
	{ NVMEMI_SC_INVALID_DATA_SIZE, "invalid_command_input_data_size",
	  "Invalid Command Input Data Size", "the data is not as long as the command calls for" },
	{ NVMEMI_SC_ACCESS_DENIED, "access_denied", "Access Denied",
	  "the device has this command locked down or protected; lift that first" },
	{ NVMEMI_SC_VPD_UPDATES_EXCEEDED, "vpd_updates_exceeded", "VPD Updates Exceeded",
	  "the VPD has no write cycles left, and cannot be changed again" },
	{ NVMEMI_SC_PCIE_INACCESSIBLE, "pcie_inaccessible", "PCIe Inaccessible",
	  "the PCIe side is down or without power; try again when it is up" },
	{ NVMEMI_SC_BUFFER_SANITIZED, "buffer_cleared_due_to_sanitize",
	  "Management Endpoint Buffer Cleared Due to Sanitize",
	  "a sanitize operation wiped the buffer; fill it again" },
	{ NVMEMI_SC_SES_FAILURE, "enclosure_services_failure", "Enclosure Services Failure",
	  "the enclosure's management processor has failed, and does not say how" },
	{ NVMEMI_SC_SES_TRANSFER_FAILURE, "enclosure_services_transfer_failure",
	  "Enclosure Services Transfer Failure",
	  "the device cannot reach the enclosure's management processor; check that module" },
	{ NVMEMI_SC_ENCLOSURE_FAILURE, "enclosure_failure", "Enclosure Failure",
	  "the enclosure has a fault that it cannot recover from; have it serviced" },
	{ NVMEMI_SC_SES_TRANSFER_REFUSED, "enclosure_services_transfer_refused",
	  "Enclosure Services Transfer Refused",
	  "the enclosure took the transfer for damaged or badly formed" },
	{ NVMEMI_SC_SES_UNSUPPORTED, "unsupported_enclosure_function",
	  "Unsupported Enclosure Function",
	  "this is a simple subenclosure, which reports status and takes no control page" },
	{ NVMEMI_SC_SES_UNAVAILABLE, "enclosure_services_unavailable",
	  "Enclosure Services Unavailable",
	  "the enclosure's management processor is away for now; try again later" },
	{ NVMEMI_SC_ENCLOSURE_DEGRADED, "enclosure_degraded", "Enclosure Degraded",
	  "the enclosure works, but has a fault; read its status" },
	{ NVMEMI_SC_SANITIZE_IN_PROGRESS, "sanitize_in_progress", "Sanitize In Progress",
	  "the device is being sanitized; try again when that is over" },
	{},
};

static const struct nvmemi_name contexts[] = {
	{ NVME_MI_CONTEXT_NONE, "none", "none" },
	{ NVME_MI_CONTEXT_HOST, "host", "host" },
	{ NVME_MI_CONTEXT_NVME, "nvme", "NVMe" },
	{ NVME_MI_CONTEXT_MI, "mi", "NVMe-MI" },
	{},
};

static const struct nvmemi_name routes[] = {
	{ NVMEMI_ROUTE_NODE, "node", "node" },
	{ NVMEMI_ROUTE_DIRECT, "direct", "direct, without the module" },
	{},
};

static const struct nvmemi_name warnings[] = {
	{ NVMEMI_WARN_SPARE, "spare", "spare below threshold" },
	{ NVMEMI_WARN_TEMPERATURE, "temperature", "temperature past a threshold" },
	{ NVMEMI_WARN_RELIABILITY, "reliability", "reliability degraded" },
	{ NVMEMI_WARN_READ_ONLY, "read_only", "media read-only" },
	{ NVMEMI_WARN_BACKUP, "volatile_memory_backup", "volatile memory backup failed" },
	{ NVMEMI_WARN_PERSISTENT_MEMORY, "persistent_memory", "persistent memory unreliable" },
	{},
};

static const struct nvmemi_name changes[] = {
	{ NVMEMI_CHANGE_READY, "ready", "ready" },
	{ NVMEMI_CHANGE_FATAL, "fatal", "controller fatal status" },
	{ NVMEMI_CHANGE_SHUTDOWN, "shutdown", "shutdown status" },
	{ NVMEMI_CHANGE_SUBSYSTEM_RESET, "subsystem_reset", "subsystem reset" },
	{ NVMEMI_CHANGE_ENABLE, "enable", "controller enable" },
	{ NVMEMI_CHANGE_NAMESPACE, "namespace", "namespace attributes" },
	{ NVMEMI_CHANGE_FIRMWARE, "firmware", "firmware activated" },
	{ NVMEMI_CHANGE_STATUS, "controller_status", "controller status" },
	{ NVMEMI_CHANGE_TEMPERATURE, "temperature", "temperature" },
	{ NVMEMI_CHANGE_PERCENTAGE_USED, "percentage_used", "percentage used" },
	{ NVMEMI_CHANGE_SPARE, "spare", "available spare" },
	{ NVMEMI_CHANGE_CRITICAL_WARNING, "critical_warning", "critical warning" },
	{},
};

static const struct nvmemi_name temperatures[] = {
	{ NVMEMI_TEMPERATURE_MEASURED, "measured", "measured" },
	{ NVMEMI_TEMPERATURE_AT_LEAST, "at_least", "or higher" },
	{ NVMEMI_TEMPERATURE_AT_MOST, "at_most", "or lower" },
	{ NVMEMI_TEMPERATURE_NO_DATA, "no_data", "no data" },
	{ NVMEMI_TEMPERATURE_SENSOR_FAILURE, "sensor_failure", "sensor failure" },
	{ NVMEMI_TEMPERATURE_RESERVED, "reserved", "unknown (a reserved code)" },
	{},
};

static const struct nvmemi_name *const sets[] = {
	[NVMEMI_NAMES_OPCODE] = opcodes,	   [NVMEMI_NAMES_STATUS] = statuses,
	[NVMEMI_NAMES_CONTEXT] = contexts,	   [NVMEMI_NAMES_ROUTE] = routes,
	[NVMEMI_NAMES_WARNING] = warnings,	   [NVMEMI_NAMES_CHANGE] = changes,
	[NVMEMI_NAMES_TEMPERATURE] = temperatures,
};

const struct nvmemi_name *nvmemi_names(enum nvmemi_name_set set)
{
	return set < ARRAY_SIZE(sets) ? sets[set] : NULL;
}

const struct nvmemi_name *nvmemi_name_find(enum nvmemi_name_set set, unsigned int value)
{
	for (const struct nvmemi_name *name = nvmemi_names(set); name && name->key; name++)
		if (name->value == value)
			return name;
	return NULL;
}
