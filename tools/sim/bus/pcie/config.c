// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <linux/pci_regs.h>
#include <string.h>

#include "common/bytes.h"
#include "sim/model/drive.h"
#include "sim/model/hardware.h"
#include "config.h"
#include "vfio.h"

/* Where the capabilities are */
#define POWER	0x40
#define MSI	0x50
#define EXPRESS 0x70
#define MSIX	0xb0

/* In BAR 0, behind the doorbells. QEMU keeps the table itself. */
#define MSIX_TABLE   0x2000
#define MSIX_PENDING 0x3000

#define POWER_VERSION	3
#define EXPRESS_VERSION 2

static void define(struct config_space *config, uint32_t offset, uint32_t value, uint32_t writable)
{
	put_le32(config->bytes + offset, value);
	put_le32(config->writable + offset, writable);
}

/* The first dword of a capability, whose upper half is @flags. */
static void define_capability(struct config_space *config, uint32_t offset, uint8_t id,
			      uint8_t next, uint32_t flags, uint32_t writable)
{
	define(config, offset, flags << 16 | next << 8 | id, writable << 16);
}

static void define_header(struct config_space *config, const struct drive *drive)
{
	define(config, PCI_VENDOR_ID, DRIVE_DEVICE_ID << 16 | DRIVE_VENDOR_ID, 0);
	define(config, PCI_COMMAND, PCI_STATUS_CAP_LIST << 16,
	       PCI_COMMAND_MEMORY | PCI_COMMAND_MASTER | PCI_COMMAND_PARITY | PCI_COMMAND_SERR |
		       PCI_COMMAND_INTX_DISABLE);
	define(config, PCI_CLASS_REVISION, DRIVE_PCI_CLASS << 8, 0);
	define(config, PCI_CACHE_LINE_SIZE, 0, UINT8_MAX);
	define(config, PCI_BASE_ADDRESS_0, PCI_BASE_ADDRESS_MEM_TYPE_64, ~(VFIO_BAR_SIZE - 1U));
	define(config, PCI_BASE_ADDRESS_1, 0, UINT32_MAX);
	define(config, PCI_SUBSYSTEM_VENDOR_ID, drive->index << 16 | DRIVE_VENDOR_ID, 0);
	define(config, PCI_CAPABILITY_LIST, POWER, 0);
	define(config, PCI_INTERRUPT_LINE, 0, UINT8_MAX);
}

static void define_express(struct config_space *config, const struct drive *drive, uint8_t next)
{
	uint32_t link = drive->config.link_width << PCI_EXP_LNKSTA_NLW_SHIFT |
			drive->config.link_speed;

	define_capability(config, EXPRESS, PCI_CAP_ID_EXP, next, EXPRESS_VERSION, 0);
	define(config, EXPRESS + PCI_EXP_DEVCAP, PCI_EXP_DEVCAP_FLR | PCI_EXP_DEVCAP_RBER, 0);
	define(config, EXPRESS + PCI_EXP_DEVCTL, PCI_EXP_DEVCTL_READRQ_512B,
	       PCI_EXP_DEVCTL_BCR_FLR - 1);
	define(config, EXPRESS + PCI_EXP_LNKCAP,
	       PCIE_WIDTH << PCI_EXP_LNKSTA_NLW_SHIFT | __builtin_popcount(PCIE_SPEEDS), 0);
	define(config, EXPRESS + PCI_EXP_LNKCTL, link << 16, PCI_EXP_LNKCTL_CCC);
	define(config, EXPRESS + PCI_EXP_LNKCAP2, PCIE_SPEEDS << 1, 0);
}

void config_reset(struct config_space *config, const struct drive *drive, bool msix)
{
	memset(config, 0, sizeof(*config));
	define_header(config, drive);

	define_capability(config, POWER, PCI_CAP_ID_PM, MSI, POWER_VERSION, 0);
	define(config, POWER + PCI_PM_CTRL, PCI_PM_CTRL_NO_SOFT_RESET, PCI_PM_CTRL_STATE_MASK);

	define_capability(config, MSI, PCI_CAP_ID_MSI, EXPRESS,
			  PCI_MSI_FLAGS_64BIT | __builtin_ctz(VFIO_VECTORS) << 1,
			  PCI_MSI_FLAGS_ENABLE | PCI_MSI_FLAGS_QSIZE);
	define(config, MSI + PCI_MSI_ADDRESS_LO, 0, ~3U);
	define(config, MSI + PCI_MSI_ADDRESS_HI, 0, UINT32_MAX);
	define(config, MSI + PCI_MSI_DATA_64, 0, UINT16_MAX);

	define_express(config, drive, msix ? MSIX : 0);
	if (!msix)
		return;
	define_capability(config, MSIX, PCI_CAP_ID_MSIX, 0, VFIO_VECTORS - 1,
			  PCI_MSIX_FLAGS_ENABLE | PCI_MSIX_FLAGS_MASKALL);
	define(config, MSIX + PCI_MSIX_TABLE, MSIX_TABLE, 0);
	define(config, MSIX + PCI_MSIX_PBA, MSIX_PENDING, 0);
}

bool config_write(struct config_space *config, uint32_t offset, const uint8_t *data, size_t len)
{
	bool reset = false;

	for (size_t at = offset; at < offset + len; at++) {
		uint8_t value = data[at - offset];

		config->bytes[at] ^= (config->bytes[at] ^ value) & config->writable[at];
		reset |= at == EXPRESS + PCI_EXP_DEVCTL + 1 && value & PCI_EXP_DEVCTL_BCR_FLR >> 8;
	}
	return reset;
}

static bool is_enabled(const struct config_space *config, uint16_t bit)
{
	return get_le16(config->bytes + PCI_COMMAND) & bit &&
	       !(config->bytes[POWER + PCI_PM_CTRL] & PCI_PM_CTRL_STATE_MASK);
}

bool config_decodes_memory(const struct config_space *config)
{
	return is_enabled(config, PCI_COMMAND_MEMORY);
}

bool config_is_bus_master(const struct config_space *config)
{
	return is_enabled(config, PCI_COMMAND_MASTER);
}
