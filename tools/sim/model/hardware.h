/* SPDX-License-Identifier: GPL-2.0-only OR MIT */
/*
 * What is the same in every simulated drive.
 */
#ifndef SIM_MODEL_HARDWARE_H
#define SIM_MODEL_HARDWARE_H

#include <stdint.h>

#define DRIVE_NVME_VERSION  0x00020000
#define DRIVE_FIRMWARE	    "1.0     "
#define DRIVE_MODEL	    "NVMe-MI simulator"
#define DRIVE_SERIAL_FORMAT "SIM%04u"
#define DRIVE_MAX_MDTS	    (4 << 20)
/* No vendor has this ID, so no host applies a real drive's quirks. */
#define DRIVE_VENDOR_ID 0xfffe
#define DRIVE_DEVICE_ID 0x0001
#define DRIVE_PCI_CLASS 0x010802 /* an NVMe I/O controller */

#define MAX_IO_QUEUES 8
#define QUEUE_ENTRIES 128

#define ERROR_LOG_ENTRIES 128

#define NR_SLOTS 2 /* Command Slots of the Management Endpoint */

/* Thresholds, in degrees Celsius */
#define TEMPERATURE_WARNING  70
#define TEMPERATURE_CRITICAL 85
#define KELVINS(celsius)     ((celsius) + 273)

enum port_id {
	PORT_PCIE,
	PORT_SMBUS,
	PORT_SECOND_PCIE,
	NR_PORTS
};

/* A x4 link at up to 16 GT/s. The VPD and Port Information both report it. */
#define PCIE_SPEEDS 0x0f
#define PCIE_WIDTH  4

#define SMBUS_VPD_ADDRESS	  0xa6
#define SMBUS_CARRIER_VPD_ADDRESS 0xa4
#define SMBUS_MUX_ADDRESS	  0xe8
#define SMBUS_ENDPOINT_ADDRESS	  0x3a
#define SMBUS_MAX_FREQUENCY	  2 /* 400 kHz, Figure 66 */

#define MIN_TRANSMISSION_UNIT	    64
#define PCIE_MAX_TRANSMISSION_UNIT  128
#define SMBUS_MAX_TRANSMISSION_UNIT 250

#endif /* SIM_MODEL_HARDWARE_H */
