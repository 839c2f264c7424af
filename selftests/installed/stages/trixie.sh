# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# The Debian packages on Debian 13, with its compiler, libnvme and DKMS.

# shellcheck source=selftests/installed/checks.sh
. "$(dirname "${BASH_SOURCE[0]}")/../checks.sh"

builds_again() {
	sed -i '/^#error this/d' /lib/modules/*/source/include/linux/miscdevice.h &&
		dkms unbuild "nvme-mi/$version" -k "$(uname -r)" && dkms autoinstall -k "$(uname -r)" &&
		is_built_for /lib/modules/*
}

stage_install() {
	remember_files
	check packages_install_without_a_complaint install_debs /mnt/deb
	check module_is_built is_built_for /lib/modules/*
	check module_is_loaded_at_once test -c /dev/nvme-mi-control
}

stage_use() {
	everything_works_after_boot
	check kernel_installs_though_the_module_does_not_build installs_without_the_module /lib/modules/*
	check module_builds_once_the_cause_is_gone builds_again
	check packages_are_removed purge_debs
	check nothing_is_left nothing_is_left
}
