// SPDX-License-Identifier: GPL-2.0-only OR MIT
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/param.h>

#include "common/bytes.h"
#include "common/nvme-types.h"
#include "sim/base/listener.h"
#include "sim/base/loop.h"
#include "sim/base/macros.h"
#include "sim/base/memory.h"
#include "sim/model/controller.h"
#include "sim/model/drive.h"
#include "sim/model/power.h"
#include "sim/nvme/registers.h"
#include "config.h"
#include "function.h"
#include "queues.h"
#include "vfio.h"

#define DOORBELLS	0x1000
#define SUBSYSTEM_RESET 0x4e564d65 /* "NVMe" */
#define CAP_HIGH_NSSRS	BIT(4) /* bit 36 of CAP */

/* AQA, ASQ and ACQ, which lie together */
#define ADMIN_REGISTERS_SIZE (NVME_REG_ACQ + sizeof(uint64_t) - NVME_REG_AQA)

struct pcie_function {
	struct drive *drive;
	struct vfio vfio;
	struct host host;
	struct reset_listener reset_listener;
	struct config_space config;
	struct queues *queues;
	uint8_t admin_registers[ADMIN_REGISTERS_SIZE];
	int64_t link_up_us;
	bool slow_to_start; /* it was enabled while "stay-disabled" was set */
	/* The virtual machine looks for capabilities only once, as it attaches the function. */
	bool msix;
};

static struct pcie_function *function_of(struct vfio *vfio)
{
	return container_of(vfio, struct pcie_function, vfio);
}

/* A change of the settings may replace the controllers, but not while one has a host. */
static struct controller *controller_of(const struct pcie_function *function)
{
	return function->drive->controllers;
}

static uint8_t *admin_register(struct pcie_function *function, uint32_t offset)
{
	return function->admin_registers + (offset - NVME_REG_AQA);
}

static bool is_admin_register(uint32_t offset)
{
	return offset - NVME_REG_AQA < ADMIN_REGISTERS_SIZE;
}

static void disable(struct host *host)
{
	struct pcie_function *function = container_of(host, struct pcie_function, host);

	queues_stop(function->queues);
	controller_detach(controller_of(function));
}

static void resume(struct host *host)
{
	queues_run(container_of(host, struct pcie_function, host)->queues);
}

static void write_cc(struct pcie_function *function, uint32_t cc)
{
	struct controller *ctrl = controller_of(function);
	bool enables = NVME_CC_EN(cc) && !ctrl->host;

	if (!NVME_CC_EN(cc) && ctrl->host)
		disable(&function->host);
	if (enables) {
		controller_attach(ctrl, &function->host);
		function->slow_to_start = function->drive->config.stay_disabled;
	}
	register_write(ctrl, NVME_REG_CC, cc);
	if (enables &&
	    (NVME_CC_MPS(cc) ||
	     !queues_start(function->queues, ctrl, get_le32(admin_register(function, NVME_REG_AQA)),
			   get_le64(admin_register(function, NVME_REG_ASQ)),
			   get_le64(admin_register(function, NVME_REG_ACQ)))))
		controller_fail(ctrl);
}

static uint32_t read_register(struct pcie_function *function, uint32_t offset)
{
	const struct controller *ctrl = controller_of(function);
	uint64_t value = 0;

	if (is_admin_register(offset))
		return get_le32(admin_register(function, offset));
	if (offset == NVME_REG_CAP + sizeof(uint32_t) && register_read(ctrl, NVME_REG_CAP, &value))
		return value >> 32 | CAP_HIGH_NSSRS;

	register_read(ctrl, offset, &value);
	/* The host frees its memory once it sees that the controller has stopped. */
	if (offset == NVME_REG_CSTS && !ctrl->host && vfio_dma_is_busy(&function->vfio))
		value |= BIT(NVME_CSTS_RDY_SHIFT);
	if (offset == NVME_REG_CSTS && function->slow_to_start &&
	    function->drive->config.stay_disabled)
		value &= ~(uint64_t)BIT(NVME_CSTS_RDY_SHIFT);
	return value;
}

static void write_register(struct pcie_function *function, uint32_t offset, uint32_t value)
{
	if (offset >= DOORBELLS)
		queues_ring(function->queues, (offset - DOORBELLS) / sizeof(uint32_t), value);
	else if (is_admin_register(offset))
		put_le32(admin_register(function, offset), value);
	else if (offset == NVME_REG_CC)
		write_cc(function, value);
	else if (offset == NVME_REG_CSTS)
		controller_of(function)->csts &= ~(value & BIT(NVME_CSTS_NSSRO_SHIFT));
	else if (offset == NVME_REG_NSSR && value == SUBSYSTEM_RESET)
		drive_reset(function->drive);
}

static void reset_function(struct pcie_function *function)
{
	write_cc(function, 0);
	memset(function->admin_registers, 0, sizeof(function->admin_registers));
	config_reset(&function->config, function->drive, function->msix);
}

static bool responds(const struct pcie_function *function, enum vfio_space space)
{
	return function->drive->config.present && now_us() >= function->link_up_us &&
	       (space == VFIO_SPACE_CONFIG || config_decodes_memory(&function->config));
}

/* A read that nobody answers returns all ones. */
static void on_read(struct vfio *vfio, enum vfio_space space, uint32_t offset, uint8_t *data,
		    size_t len)
{
	struct pcie_function *function = function_of(vfio);

	memset(data, 0xff, len);
	if (!responds(function, space))
		return;
	if (space == VFIO_SPACE_CONFIG) {
		memcpy(data, function->config.bytes + offset, len);
		return;
	}
	for (size_t at = offset; at < offset + len; at++)
		data[at - offset] = read_register(function, at & ~3) >> 8 * (at & 3);
}

static void on_write(struct vfio *vfio, enum vfio_space space, uint32_t offset, const uint8_t *data,
		     size_t len)
{
	struct pcie_function *function = function_of(vfio);

	if (!responds(function, space))
		return;
	if (space == VFIO_SPACE_CONFIG) {
		if (config_write(&function->config, offset, data, len)) {
			function->drive->function_resets++;
			reset_function(function);
		}
		queues_run(function->queues);
		return;
	}
	for (size_t at = 0; !(offset & 3) && at + sizeof(uint32_t) <= len; at += sizeof(uint32_t))
		write_register(function, offset + at, get_le32(data + at));
}

static void on_machine_reset(struct vfio *vfio)
{
	reset_function(function_of(vfio));
}

static const struct vfio_ops ops = {
	.read = on_read,
	.write = on_write,
	.reset = on_machine_reset,
};

/* A drive that was pulled has its link as soon as it is back. */
static void on_subsystem_reset(struct reset_listener *listener)
{
	struct pcie_function *function = container_of(listener, struct pcie_function,
						      reset_listener);
	const struct drive_config *config = &function->drive->config;

	reset_function(function);
	function->link_up_us = config->present ? now_us() + config->link_down_ms * 1000 : 0;
}

static void on_accept(int fd, void *arg)
{
	struct pcie_function *function = arg;

	if (!function->vfio.connection) {
		function->msix = function->drive->config.msix;
		reset_function(function);
	}
	vfio_accept(&function->vfio, fd);
}

static struct pcie_function *create_function(struct drive *drive)
{
	struct pcie_function *function = zalloc(sizeof(*function));

	function->drive = drive;
	function->vfio = (struct vfio){ &ops, &drive->dma_errors };
	function->host = (struct host){ .drop = disable, .resume = resume };
	function->queues = queues_create(&function->vfio, &function->config);
	function->reset_listener.reset = on_subsystem_reset;
	drive_add_reset_listener(drive, &function->reset_listener);
	drive->on_pcie = true;
	return function;
}

bool pcie_listen(const char *directory)
{
	char path[PATH_MAX];

	for (unsigned int i = 0; i < nr_drives; i++) {
		snprintf(path, sizeof(path), "%s/%u.sock", directory, i);
		if (!listener_start_unix(path, "--pcie", on_accept, create_function(&drives[i])))
			return false;
	}
	return true;
}
