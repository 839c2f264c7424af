/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * libnvmemi: the NVMe Management Interface for programs.
 *
 * A function that can fail returns a negative errno, and nvmemi_error_message()
 * then says why. Section and figure numbers are those of NVMe-MI 1.2.
 */
#ifndef NVMEMI_H
#define NVMEMI_H

#include <nvmemi/addresses.h>
#include <nvmemi/admin.h>
#include <nvmemi/arp.h>
#include <nvmemi/capture.h>
#include <nvmemi/config.h>
#include <nvmemi/controllers.h>
#include <nvmemi/device.h>
#include <nvmemi/discovery.h>
#include <nvmemi/dump.h>
#include <nvmemi/enclosure.h>
#include <nvmemi/endpoint.h>
#include <nvmemi/error.h>
#include <nvmemi/events.h>
#include <nvmemi/health.h>
#include <nvmemi/identify.h>
#include <nvmemi/link.h>
#include <nvmemi/lockdown.h>
#include <nvmemi/metadata.h>
#include <nvmemi/microcode.h>
#include <nvmemi/names.h>
#include <nvmemi/pda.h>
#include <nvmemi/power.h>
#include <nvmemi/problem.h>
#include <nvmemi/smbus.h>
#include <nvmemi/structures.h>
#include <nvmemi/topology.h>
#include <nvmemi/transfer.h>
#include <nvmemi/vpd.h>
#include <nvmemi/wire.h>

#endif /* NVMEMI_H */
