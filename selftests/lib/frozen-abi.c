// SPDX-License-Identifier: GPL-2.0-only OR MIT
/*
 * The ioctl ABI as released: no test builds if it changes. A line here is only ever added.
 */
#include <stddef.h>
#include <sys/ioctl.h>

#include <linux/nvme-mi.h>

#define SIZE(type, size) _Static_assert(sizeof(struct type) == (size), #type)
#define FIELD(type, field, offset, size)                                       \
	_Static_assert(offsetof(struct type, field) == (offset) &&             \
			       sizeof(((struct type *)NULL)->field) == (size), \
		       #field)
#define VALUE(name, value) _Static_assert((name) == (value), #name)

SIZE(nvme_mi_address, 32);
FIELD(nvme_mi_address, transport, 0, 4);
FIELD(nvme_mi_address, instance, 4, 4);
FIELD(nvme_mi_address, network, 8, 4);
FIELD(nvme_mi_address, eid, 12, 1);

SIZE(nvme_mi_info, 128);
FIELD(nvme_mi_info, abi_version, 0, 4);
FIELD(nvme_mi_info, max_transfer, 4, 4);
FIELD(nvme_mi_info, capabilities, 8, 8);
FIELD(nvme_mi_info, address, 16, 32);
FIELD(nvme_mi_info, default_timeout_ms, 48, 4);
FIELD(nvme_mi_info, controller_id, 52, 2);
FIELD(nvme_mi_info, nvmsr, 54, 1);
FIELD(nvme_mi_info, mec, 55, 1);

SIZE(nvme_mi_result, 32);
FIELD(nvme_mi_result, error, 0, 4);
FIELD(nvme_mi_result, nvme_status, 4, 2);
FIELD(nvme_mi_result, mi_status, 6, 1);
FIELD(nvme_mi_result, context, 7, 1);
FIELD(nvme_mi_result, nmresp, 8, 4);
FIELD(nvme_mi_result, data_len, 12, 4);
FIELD(nvme_mi_result, error_byte, 16, 2);
FIELD(nvme_mi_result, error_bit, 18, 1);
FIELD(nvme_mi_result, phase, 19, 1);
FIELD(nvme_mi_result, flags, 20, 4);

SIZE(nvme_mi_cmd, 96);
FIELD(nvme_mi_cmd, opcode, 0, 1);
FIELD(nvme_mi_cmd, flags, 4, 4);
FIELD(nvme_mi_cmd, nmd0, 8, 4);
FIELD(nvme_mi_cmd, nmd1, 12, 4);
FIELD(nvme_mi_cmd, data, 16, 8);
FIELD(nvme_mi_cmd, data_len, 24, 4);
FIELD(nvme_mi_cmd, timeout_ms, 28, 4);
FIELD(nvme_mi_cmd, result, 64, 32);

SIZE(nvme_mi_admin_command, 136);
FIELD(nvme_mi_admin_command, opcode, 0, 1);
FIELD(nvme_mi_admin_command, controller_id, 2, 2);
FIELD(nvme_mi_admin_command, flags, 4, 4);
FIELD(nvme_mi_admin_command, nsid, 8, 4);
FIELD(nvme_mi_admin_command, cdw2, 12, 16);
FIELD(nvme_mi_admin_command, cdw10, 28, 24);
FIELD(nvme_mi_admin_command, data_offset, 52, 4);
FIELD(nvme_mi_admin_command, data, 56, 8);
FIELD(nvme_mi_admin_command, data_len, 64, 4);
FIELD(nvme_mi_admin_command, timeout_ms, 68, 4);
FIELD(nvme_mi_admin_command, cqe, 96, 8);
FIELD(nvme_mi_admin_command, result, 104, 32);

SIZE(nvme_mi_pcie_command, 96);
FIELD(nvme_mi_pcie_command, opcode, 0, 1);
FIELD(nvme_mi_pcie_command, bar, 1, 1);
FIELD(nvme_mi_pcie_command, controller_id, 2, 2);
FIELD(nvme_mi_pcie_command, flags, 4, 4);
FIELD(nvme_mi_pcie_command, offset, 8, 8);
FIELD(nvme_mi_pcie_command, data, 16, 8);
FIELD(nvme_mi_pcie_command, data_len, 24, 4);
FIELD(nvme_mi_pcie_command, timeout_ms, 28, 4);
FIELD(nvme_mi_pcie_command, result, 64, 32);

SIZE(nvme_mi_primitive, 80);
FIELD(nvme_mi_primitive, opcode, 0, 1);
FIELD(nvme_mi_primitive, slot, 1, 1);
FIELD(nvme_mi_primitive, parameter, 2, 2);
FIELD(nvme_mi_primitive, flags, 4, 4);
FIELD(nvme_mi_primitive, data, 8, 8);
FIELD(nvme_mi_primitive, data_len, 16, 4);
FIELD(nvme_mi_primitive, timeout_ms, 20, 4);
FIELD(nvme_mi_primitive, response, 44, 4);
FIELD(nvme_mi_primitive, result, 48, 32);

SIZE(nvme_mi_subscription, 32);
FIELD(nvme_mi_subscription, flags, 0, 4);

SIZE(nvme_mi_event, 64);
FIELD(nvme_mi_event, sequence, 0, 8);
FIELD(nvme_mi_event, time_ns, 8, 8);
FIELD(nvme_mi_event, kinds, 16, 4);
FIELD(nvme_mi_event, count, 20, 4);
FIELD(nvme_mi_event, error, 24, 4);
FIELD(nvme_mi_event, changes, 28, 2);
FIELD(nvme_mi_event, warnings, 30, 1);
FIELD(nvme_mi_event, health, 32, 8);

SIZE(nvme_mi_attach, 64);
FIELD(nvme_mi_attach, address, 0, 32);
FIELD(nvme_mi_attach, flags, 32, 4);

VALUE(NVME_MI_TRANSPORT_IN_BAND, 0x1);
VALUE(NVME_MI_TRANSPORT_MCTP, 0x2);
VALUE(NVME_MI_CAP_COMMAND, 0x1);
VALUE(NVME_MI_CAP_ADMIN, 0x2);
VALUE(NVME_MI_CAP_PCIE, 0x4);
VALUE(NVME_MI_CAP_PRIMITIVE, 0x8);
VALUE(NVME_MI_CAP_EVENTS, 0x10);
VALUE(NVME_MI_CONTEXT_NONE, 0);
VALUE(NVME_MI_CONTEXT_HOST, 0x1);
VALUE(NVME_MI_CONTEXT_NVME, 0x2);
VALUE(NVME_MI_CONTEXT_MI, 0x3);
VALUE(NVME_MI_RESULT_SENT, 0x1);
VALUE(NVME_MI_RESULT_LOCATION, 0x2);
VALUE(NVME_MI_RESULT_TRUNCATED, 0x4);
VALUE(NVME_MI_RESULT_NO_RESPONSE, 0x8);
VALUE(NVME_MI_RESULT_SIDE_EFFECT, 0x10);
VALUE(NVME_MI_RESULT_FATAL, 0x20);
VALUE(NVME_MI_RESULT_SHUT_DOWN, 0x40);
VALUE(NVME_MI_RESULT_LINK_LOST, 0x80);
VALUE(NVME_MI_CMD_SEND, 0x1);
VALUE(NVME_MI_CMD_RECEIVE, 0x2);
VALUE(NVME_MI_CMD_VIA_BUFFER, 0x4);
VALUE(NVME_MI_CMD_AUTO_PAUSE, 0x8);
VALUE(NVME_MI_EVENT_INITIAL, 0x1);
VALUE(NVME_MI_EVENT_HEALTH, 0x2);
VALUE(NVME_MI_EVENT_LOST, 0x4);
VALUE(NVME_MI_EVENT_BACK, 0x8);
VALUE(NVME_MI_EVENT_REMOVED, 0x10);
VALUE(NVME_MI_EVENT_MERGED, 0x20);
VALUE(NVME_MI_ATTACH_FORCE, 0x1);
VALUE(NVME_MI_ATTACH_ONE_SLOT, 0x2);
VALUE(NVME_MI_ABI_VERSION, 0x1);
VALUE(NVME_MI_PHASE_UNKNOWN, 0);
VALUE(NVME_MI_MAX_BUFFERED, 0x100000);

VALUE(NVME_MI_IOCTL_INFO, _IOR(0x4e, 0x70, char[128]));
VALUE(NVME_MI_IOCTL_COMMAND, _IOWR(0x4e, 0x71, char[96]));
VALUE(NVME_MI_IOCTL_ADMIN, _IOWR(0x4e, 0x72, char[136]));
VALUE(NVME_MI_IOCTL_PCIE, _IOWR(0x4e, 0x73, char[96]));
VALUE(NVME_MI_IOCTL_PRIMITIVE, _IOWR(0x4e, 0x74, char[80]));
VALUE(NVME_MI_IOCTL_SUBSCRIBE, _IOW(0x4e, 0x75, char[32]));
VALUE(NVME_MI_IOCTL_ATTACH, _IOW(0x4e, 0x7e, char[64]));
VALUE(NVME_MI_IOCTL_DETACH, _IOW(0x4e, 0x7f, char[64]));

FIELD(nvme_mi_cmd, unit, 1, 1);
FIELD(nvme_mi_cmd, response, 32, 8);
FIELD(nvme_mi_cmd, response_len, 40, 4);

SIZE(nvme_mi_occurrence, 552);
FIELD(nvme_mi_occurrence, sequence, 0, 8);
FIELD(nvme_mi_occurrence, time_ns, 8, 8);
FIELD(nvme_mi_occurrence, flags, 16, 4);
FIELD(nvme_mi_occurrence, object, 20, 4);
FIELD(nvme_mi_occurrence, id, 24, 1);
FIELD(nvme_mi_occurrence, scope, 25, 1);
FIELD(nvme_mi_occurrence, info_len, 26, 1);
FIELD(nvme_mi_occurrence, vendor_len, 27, 1);
FIELD(nvme_mi_occurrence, data, 40, 512);

VALUE(NVME_MI_IOCTL_OCCURRENCE, _IOC(_IOC_READ, 'N', 0x76, 552));

SIZE(nvme_mi_ses_lock, 32);
FIELD(nvme_mi_ses_lock, flags, 0, 4);
FIELD(nvme_mi_ses_lock, timeout_ms, 4, 4);

VALUE(NVME_MI_IOCTL_SES_LOCK, _IOC(_IOC_WRITE, 'N', 0x77, 32));

SIZE(nvme_mi_raw, 96);
FIELD(nvme_mi_raw, request, 0, 8);
FIELD(nvme_mi_raw, response, 8, 8);
FIELD(nvme_mi_raw, request_len, 16, 4);
FIELD(nvme_mi_raw, response_len, 20, 4);
FIELD(nvme_mi_raw, flags, 24, 4);
FIELD(nvme_mi_raw, timeout_ms, 28, 4);
FIELD(nvme_mi_raw, result, 64, 32);

SIZE(nvme_mi_record, 32);
FIELD(nvme_mi_record, time_ns, 0, 8);
FIELD(nvme_mi_record, len, 8, 4);
FIELD(nvme_mi_record, full_len, 12, 4);
FIELD(nvme_mi_record, command, 16, 4);
FIELD(nvme_mi_record, error, 20, 2);
FIELD(nvme_mi_record, kind, 22, 1);
FIELD(nvme_mi_record, flags, 23, 1);

SIZE(nvme_mi_capture, 48);
FIELD(nvme_mi_capture, data, 0, 8);
FIELD(nvme_mi_capture, data_len, 8, 4);
FIELD(nvme_mi_capture, flags, 12, 4);
FIELD(nvme_mi_capture, lost, 16, 4);

VALUE(NVME_MI_IOCTL_CAPTURE, _IOWR(0x4e, 0x78, char[48]));
VALUE(NVME_MI_IOCTL_RAW, _IOWR(0x4e, 0x79, char[96]));
