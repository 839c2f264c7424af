# SPDX-License-Identifier: GPL-2.0-only
# Stands in for Kconfig and the kernel's include paths when built out of tree.

export CONFIG_NVME_MI := m

nvme-mi-version := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' $(src)/dkms.conf)

subdir-ccflags-y := -I$(src)/uapi -I$(src)/include -DNVME_MI_VERSION='"$(nvme-mi-version)"'

obj-m := drivers/nvme-mi/
