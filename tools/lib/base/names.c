// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The names of opcodes, statuses and bits, and looking them up.
 */
#include <stddef.h>

#include <nvmemi/nvmemi.h>

#include "common/nvme-types.h"
#include "array.h"
#include "names-events.h"
#include "names-ses.h"
#include "names-vpd.h"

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
	{ NVMEMI_OP_PDA_READ, "pda_read", "PDA Read" },
	{ NVMEMI_OP_PDA_WRITE, "pda_write", "PDA Write" },
	{ NVMEMI_OP_PDA_WRITE_ZEROES, "pda_write_zeroes", "PDA Write Zeroes" },
	{},
};

static const struct nvmemi_name statuses[] = {
	{ NVMEMI_SC_SUCCESS, "success", "Success", "the command is done" },
	{ NVMEMI_SC_MORE_PROCESSING, "more_processing_required", "More Processing Required",
	  "the device is still processing the command, and will send its response later" },
	{ NVMEMI_SC_INTERNAL, "internal_error", "Internal Error",
	  "something went wrong inside the device; try again, then ask its vendor" },
	{ NVMEMI_SC_INVALID_OPCODE, "invalid_command_opcode", "Invalid Command Opcode",
	  "the device does not support this command on this path" },
	{ NVMEMI_SC_INVALID_PARAMETER, "invalid_parameter", "Invalid Parameter",
	  "the device does not accept the value of one field" },
	{ NVMEMI_SC_INVALID_SIZE, "invalid_command_size", "Invalid Command Size",
	  "the request was cut short, or had data where none belongs" },
	{ NVMEMI_SC_INVALID_DATA_SIZE, "invalid_command_input_data_size",
	  "Invalid Command Input Data Size",
	  "the length of the data is not what the command specifies" },
	{ NVMEMI_SC_ACCESS_DENIED, "access_denied", "Access Denied",
	  "this command is locked down or protected in the device; unlock it first" },
	{ NVMEMI_SC_UNABLE_TO_ABORT, "unable_to_abort", "Unable to Abort",
	  "the command in the slot cannot be stopped; wait until it has ended" },
	{ NVMEMI_SC_VPD_UPDATES_EXCEEDED, "vpd_updates_exceeded", "VPD Updates Exceeded",
	  "the VPD has no write cycles left, and cannot be changed again" },
	{ NVMEMI_SC_PCIE_INACCESSIBLE, "pcie_inaccessible", "PCIe Inaccessible",
	  "the PCIe side is down or without power; try again when it is up" },
	{ NVMEMI_SC_BUFFER_SANITIZED, "buffer_cleared_due_to_sanitize",
	  "Management Endpoint Buffer Cleared Due to Sanitize",
	  "a sanitize operation wiped the buffer; fill it again" },
	{ NVMEMI_SC_SES_FAILURE, "enclosure_services_failure", "Enclosure Services Failure",
	  "the enclosure's management processor has failed, and gives no details" },
	{ NVMEMI_SC_SES_TRANSFER_FAILURE, "enclosure_services_transfer_failure",
	  "Enclosure Services Transfer Failure",
	  "the device cannot reach the enclosure's management processor; check that module" },
	{ NVMEMI_SC_ENCLOSURE_FAILURE, "enclosure_failure", "Enclosure Failure",
	  "the enclosure has a fault that it cannot recover from; have it serviced" },
	{ NVMEMI_SC_SES_TRANSFER_REFUSED, "enclosure_services_transfer_refused",
	  "Enclosure Services Transfer Refused",
	  "the enclosure rejected the transfer as damaged or malformed" },
	{ NVMEMI_SC_SES_UNSUPPORTED, "unsupported_enclosure_function",
	  "Unsupported Enclosure Function",
	  "this is a simple subenclosure, which reports status and accepts no control page" },
	{ NVMEMI_SC_SES_UNAVAILABLE, "enclosure_services_unavailable",
	  "Enclosure Services Unavailable",
	  "the enclosure's management processor is temporarily unavailable; try again later" },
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
	{ NVMEMI_WARN_PERSONALITY, "indeterminate_personality", "personality indeterminate" },
	{},
};

static const struct nvmemi_name changes[] = {
	{ NVMEMI_CHANGE_READY, "ready", "controller became ready" },
	{ NVMEMI_CHANGE_FATAL, "fatal", "controller had a fatal error" },
	{ NVMEMI_CHANGE_SHUTDOWN, "shutdown", "shutdown began or ended" },
	{ NVMEMI_CHANGE_SUBSYSTEM_RESET, "subsystem_reset", "subsystem reset" },
	{ NVMEMI_CHANGE_ENABLE, "enable", "controller enabled or disabled" },
	{ NVMEMI_CHANGE_NAMESPACE, "namespace", "namespaces" },
	{ NVMEMI_CHANGE_FIRMWARE, "firmware", "firmware activated" },
	{ NVMEMI_CHANGE_STATUS, "controller_status", "controller status" },
	{ NVMEMI_CHANGE_TEMPERATURE, "temperature", "temperature" },
	{ NVMEMI_CHANGE_PERCENTAGE_USED, "percentage_used", "life used" },
	{ NVMEMI_CHANGE_SPARE, "spare", "spare capacity" },
	{ NVMEMI_CHANGE_CRITICAL_WARNING, "critical_warning", "warnings" },
	{ NVMEMI_CHANGE_TELEMETRY, "telemetry", "telemetry available" },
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

static const struct nvmemi_name message_types[] = {
	{ NVMEMI_MESSAGE_CONTROL, "control", "Control Primitive" },
	{ NVMEMI_MESSAGE_MI, "mi", "NVMe-MI" },
	{ NVMEMI_MESSAGE_ADMIN, "admin", "Admin" },
	{ NVMEMI_MESSAGE_PCIE, "pcie", "PCIe" },
	{},
};

static const struct nvmemi_name admin_opcodes[] = {
	{ nvme_admin_get_log_page, "get_log_page", "Get Log Page" },
	{ nvme_admin_identify, "identify", "Identify" },
	{ nvme_admin_set_features, "set_features", "Set Features" },
	{ nvme_admin_get_features, "get_features", "Get Features" },
	{ nvme_admin_ns_mgmt, "namespace_management", "Namespace Management" },
	{ nvme_admin_fw_commit, "firmware_commit", "Firmware Commit" },
	{ nvme_admin_fw_download, "firmware_image_download", "Firmware Image Download" },
	{ nvme_admin_dev_self_test, "device_self_test", "Device Self-test" },
	{ nvme_admin_ns_attach, "namespace_attachment", "Namespace Attachment" },
	{ nvme_admin_virtual_mgmt, "virtualization_management", "Virtualization Management" },
	{ nvme_admin_capacity_mgmt, "capacity_management", "Capacity Management" },
	{ nvme_admin_lockdown, "lockdown", "Lockdown" },
	{ nvme_admin_format_nvm, "format_nvm", "Format NVM" },
	{ nvme_admin_security_send, "security_send", "Security Send" },
	{ nvme_admin_security_recv, "security_receive", "Security Receive" },
	{ nvme_admin_sanitize_nvm, "sanitize", "Sanitize" },
	{ nvme_admin_get_lba_status, "get_lba_status", "Get LBA Status" },
	{},
};

static const struct nvmemi_name pcie_opcodes[] = {
	{ 0, "configuration_read", "PCIe Configuration Read" },
	{ 1, "configuration_write", "PCIe Configuration Write" },
	{ 2, "memory_read", "PCIe Memory Read" },
	{ 3, "memory_write", "PCIe Memory Write" },
	{ 4, "io_read", "PCIe I/O Read" },
	{ 5, "io_write", "PCIe I/O Write" },
	{},
};

static const struct nvmemi_name port_types[] = {
	{ NVMEMI_PORT_INACTIVE, "inactive", "inactive" },
	{ NVMEMI_PORT_PCIE, "pcie", "PCIe" },
	{ NVMEMI_PORT_SMBUS, "smbus", "SMBus" },
	{},
};

static const struct nvmemi_name reports[] = {
	{ NVMEMI_NVMSR_STORAGE_DEVICE, "storage_device", "storage device" },
	{ NVMEMI_NVMSR_ENCLOSURE, "enclosure", "enclosure" },
	{},
};

static const struct nvmemi_name endpoints[] = {
	{ NVMEMI_MEC_SMBUS, "smbus", "SMBus" },
	{ NVMEMI_MEC_PCIE, "pcie", "PCIe" },
	{},
};

static const struct nvmemi_name effects[] = {
	{ NVMEMI_EFFECT_SUPPORTED, "supported", "supported" },
	{ NVMEMI_EFFECT_USER_DATA, "user_data", "user data" },
	{ NVMEMI_EFFECT_NAMESPACE_CAPABILITY, "namespace_capability", "namespace capabilities" },
	{ NVMEMI_EFFECT_NAMESPACE_INVENTORY, "namespace_inventory", "namespace inventory" },
	{ NVMEMI_EFFECT_CONTROLLER_CAPABILITY, "controller_capability", "controller capabilities" },
	{},
};

static const struct nvmemi_name scopes[] = {
	{ 1 << 0, "namespace", "namespace" },
	{ 1 << 1, "controller", "controller" },
	{ 1 << 2, "nvm_set", "NVM set" },
	{ 1 << 3, "endurance_group", "endurance group" },
	{ 1 << 4, "domain", "domain" },
	{ 1 << 5, "subsystem", "subsystem" },
	{},
};

static const struct nvmemi_name functions[] = {
	{ NVMEMI_FUNCTION_PLAIN, "pci", "PCI function without SR-IOV" },
	{ NVMEMI_FUNCTION_PHYSICAL, "physical", "SR-IOV physical function" },
	{ NVMEMI_FUNCTION_VIRTUAL, "virtual", "SR-IOV virtual function" },
	{},
};

static const struct nvmemi_name controller_statuses[] = {
	{ NVMEMI_CSTS_READY, "ready", "ready" },
	{ NVMEMI_CSTS_FATAL, "fatal", "fatal" },
	{ NVMEMI_CSTS_SUBSYSTEM_RESET, "subsystem_reset", "subsystem reset" },
	{ NVMEMI_CSTS_ENABLE_CHANGED, "enable_changed", "enable changed" },
	{ NVMEMI_CSTS_NAMESPACE_CHANGED, "namespace_changed", "namespace changed" },
	{ NVMEMI_CSTS_FIRMWARE_ACTIVATED, "firmware_activated", "firmware activated" },
	{ NVMEMI_CSTS_TELEMETRY, "telemetry", "telemetry bit set" },
	{},
};

static const struct nvmemi_name shutdown_statuses[] = {
	{ NVMEMI_SHUTDOWN_NONE, "none", "running" },
	{ NVMEMI_SHUTDOWN_OCCURRING, "occurring", "shutting down" },
	{ NVMEMI_SHUTDOWN_COMPLETE, "complete", "shut down" },
	{},
};

static const struct nvmemi_name address_types[] = {
	{ NVMEMI_ADDRESS_SUBSYSTEM_AGENT, "subsystem_agent", "agent in the subsystem" },
	{ NVMEMI_ADDRESS_FABRIC_MANAGER, "fabric_manager", "fabric interface manager" },
	{},
};

static const struct nvmemi_name agents[] = {
	{ NVMEMI_AGENT_EMBEDDED, "embedded", "Embedded Management Controller Address" },
	{ NVMEMI_AGENT_HOST, "host", "Host Management Agent Address" },
	{},
};

static const struct nvmemi_name lock_scopes[] = {
	{ NVMEMI_LOCK_ADMIN_COMMAND, "admin", "Admin command" },
	{ NVMEMI_LOCK_FEATURE, "feature", "Feature" },
	{ NVMEMI_LOCK_MI_COMMAND, "mi", "NVMe-MI command" },
	{ NVMEMI_LOCK_PCIE_COMMAND, "pcie", "PCIe command" },
	{},
};

static const struct nvmemi_name metadata_kinds[] = {
	{ NVMEMI_METADATA_ENHANCED, "enhanced", "Enhanced Controller Metadata" },
	{ NVMEMI_METADATA_CONTROLLER, "controller", "Controller Metadata" },
	{ NVMEMI_METADATA_NAMESPACE, "namespace", "Namespace Metadata" },
	{},
};

static const struct nvmemi_name controller_metadata[] = {
	{ 0x01, "os_controller_name", "OS controller name" },
	{ 0x02, "os_driver_name", "OS driver name" },
	{ 0x03, "os_driver_version", "OS driver version" },
	{ 0x04, "pre_boot_controller_name", "Pre-boot controller name" },
	{ 0x05, "pre_boot_driver_name", "Pre-boot driver name" },
	{ 0x06, "pre_boot_driver_version", "Pre-boot driver version" },
	{ 0x07, "system_processor_model", "System processor model" },
	{ 0x08, "chipset_driver_name", "Chipset driver name" },
	{ 0x09, "chipset_driver_version", "Chipset driver version" },
	{ 0x0a, "os_name_and_build", "OS name and build" },
	{ 0x0b, "system_product_name", "System product name" },
	{ 0x0c, "firmware_version", "Firmware version" },
	{ 0x0d, "os_driver_filename", "OS driver filename" },
	{ 0x0e, "display_driver_name", "Display driver name" },
	{ 0x0f, "display_driver_version", "Display driver version" },
	{ 0x10, "host_determined_failure_record", "Host-determined failure record" },
	{},
};

static const struct nvmemi_name namespace_metadata[] = {
	{ 0x01, "os_namespace_name", "OS namespace name" },
	{ 0x02, "pre_boot_namespace_name", "Pre-boot namespace name" },
	{ 0x03, "os_namespace_name_qualifier_1", "OS namespace name qualifier 1" },
	{ 0x04, "os_namespace_name_qualifier_2", "OS namespace name qualifier 2" },
	{},
};

static const struct nvmemi_name primitives[] = {
	{ NVMEMI_PRIMITIVE_PAUSE, "pause", "Pause" },
	{ NVMEMI_PRIMITIVE_RESUME, "resume", "Resume" },
	{ NVMEMI_PRIMITIVE_ABORT, "abort", "Abort" },
	{ NVMEMI_PRIMITIVE_GET_STATE, "get_state", "Get State" },
	{ NVMEMI_PRIMITIVE_REPLAY, "replay", "Replay" },
	{},
};

static const struct nvmemi_name slot_states[] = {
	{ NVMEMI_SLOT_IDLE, "idle", "idle" },
	{ NVMEMI_SLOT_RECEIVE, "receive", "receive" },
	{ NVMEMI_SLOT_PROCESS, "process", "process" },
	{ NVMEMI_SLOT_TRANSMIT, "transmit", "transmit" },
	{},
};

static const struct nvmemi_name state_flags[] = {
	{ 1 << 3, "slot_not_idle", "command to a busy slot" },
	{ 1 << 4, "bad_integrity_check", "bad MIC" },
	{ 1 << 5, "packet_timeout", "timeout waiting for a packet" },
	{ 1 << 6, "unsupported_transmission_unit", "unsupported transmission unit" },
	{ 1 << 7, "bad_header_version", "bad header version" },
	{ 1 << 8, "unknown_destination", "unknown destination" },
	{ 1 << 9, "incorrect_transmission_unit", "incorrect transmission unit" },
	{ 1 << 10, "unexpected_packet", "unexpected middle or end packet" },
	{ 1 << 11, "out_of_sequence", "packet out of sequence" },
	{ 1 << 12, "bad_tag", "bad or expired tag" },
	{ 1 << 13, "bad_packet", "bad packet" },
	{ 1 << 14, "subsystem_reset", "subsystem reset" },
	{},
};

static const struct nvmemi_name *const sets[] = {
	[NVMEMI_NAMES_OPCODE] = opcodes,
	[NVMEMI_NAMES_STATUS] = statuses,
	[NVMEMI_NAMES_CONTEXT] = contexts,
	[NVMEMI_NAMES_ROUTE] = routes,
	[NVMEMI_NAMES_WARNING] = warnings,
	[NVMEMI_NAMES_CHANGE] = changes,
	[NVMEMI_NAMES_TEMPERATURE] = temperatures,
	[NVMEMI_NAMES_MESSAGE_TYPE] = message_types,
	[NVMEMI_NAMES_ADMIN_OPCODE] = admin_opcodes,
	[NVMEMI_NAMES_PCIE_OPCODE] = pcie_opcodes,
	[NVMEMI_NAMES_PORT_TYPE] = port_types,
	[NVMEMI_NAMES_SUBSYSTEM_REPORT] = reports,
	[NVMEMI_NAMES_ENDPOINT] = endpoints,
	[NVMEMI_NAMES_EFFECT] = effects,
	[NVMEMI_NAMES_SCOPE] = scopes,
	[NVMEMI_NAMES_FUNCTION] = functions,
	[NVMEMI_NAMES_CONTROLLER_STATUS] = controller_statuses,
	[NVMEMI_NAMES_SHUTDOWN_STATUS] = shutdown_statuses,
	[NVMEMI_NAMES_ADDRESS_TYPE] = address_types,
	[NVMEMI_NAMES_AGENT] = agents,
	[NVMEMI_NAMES_METADATA_KIND] = metadata_kinds,
	[NVMEMI_NAMES_CONTROLLER_METADATA] = controller_metadata,
	[NVMEMI_NAMES_NAMESPACE_METADATA] = namespace_metadata,
	[NVMEMI_NAMES_SEVERITY] = mi_severities,
	[NVMEMI_NAMES_ENCODING] = mi_encodings,
	[NVMEMI_NAMES_RECORD] = mi_records,
	[NVMEMI_NAMES_FORM_FACTOR] = mi_form_factors,
	[NVMEMI_NAMES_ELEMENT] = mi_elements,
	[NVMEMI_NAMES_PORT_KIND] = mi_port_kinds,
	[NVMEMI_NAMES_CLOCKING] = mi_clockings,
	[NVMEMI_NAMES_UDID_TYPE] = mi_udid_types,
	[NVMEMI_NAMES_PRIMITIVE] = primitives,
	[NVMEMI_NAMES_SLOT_STATE] = slot_states,
	[NVMEMI_NAMES_STATE_FLAG] = state_flags,
	[NVMEMI_NAMES_SES_PAGE] = mi_ses_pages,
	[NVMEMI_NAMES_SES_TYPE] = mi_ses_types,
	[NVMEMI_NAMES_SES_CONDITION] = mi_ses_conditions,
	[NVMEMI_NAMES_SES_SUMMARY] = mi_ses_summaries,
	[NVMEMI_NAMES_SES_COMMON] = mi_ses_common_flags,
	[NVMEMI_NAMES_SES_SLOT] = mi_ses_slot_flags,
	[NVMEMI_NAMES_SES_POWER_SUPPLY] = mi_ses_power_supply_flags,
	[NVMEMI_NAMES_SES_COOLING] = mi_ses_cooling_flags,
	[NVMEMI_NAMES_SES_TEMPERATURE] = mi_ses_temperature_flags,
	[NVMEMI_NAMES_SES_DOOR] = mi_ses_door_flags,
	[NVMEMI_NAMES_SES_ALARM] = mi_ses_alarm_flags,
	[NVMEMI_NAMES_SES_CONTROLLER] = mi_ses_controller_flags,
	[NVMEMI_NAMES_SES_DISPLAY] = mi_ses_display_flags,
	[NVMEMI_NAMES_SES_ENCLOSURE] = mi_ses_enclosure_flags,
	[NVMEMI_NAMES_SES_VOLTAGE] = mi_ses_voltage_flags,
	[NVMEMI_NAMES_SES_CURRENT] = mi_ses_current_flags,
	[NVMEMI_NAMES_EVENT] = mi_event_kinds,
	[NVMEMI_NAMES_EVENT_ID] = mi_event_ids,
	[NVMEMI_NAMES_EVENT_SCOPE] = mi_event_scopes,
	[NVMEMI_NAMES_EVENT_MODE] = mi_event_modes,
	[NVMEMI_NAMES_BOOT_FAILURE] = mi_boot_failures,
	[NVMEMI_NAMES_LOCK_SCOPE] = lock_scopes,
	[NVMEMI_NAMES_MICROCODE_STATUS] = mi_microcode_states,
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
