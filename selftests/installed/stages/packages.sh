# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# The Debian packages on Debian 12, with two kernels.

# shellcheck source=selftests/installed/checks.sh
. "$(dirname "${BASH_SOURCE[0]}")/../checks.sh"

stage_install() {
	remember_files
	check packages_install install_debs /mnt/deb
	check module_is_built_for_both_kernels is_built_for /lib/modules/*
	check module_is_loaded_at_once test -c /dev/nvme-mi-control
}

stage_use() {
	everything_works_after_boot
	check kernel_installs_though_the_module_does_not_build installs_without_the_module /lib/modules/6.1.*
}

stage_unbuilt() {
	check boot_does_not_miss_the_module exits 1 systemctl is-failed systemd-modules-load
	check direct_route_works direct_route_works
	check doctor_says_why says 'could not be built: .*this kernel has changed' nvmemi-inband doctor nvme1
}

stage_remove() {
	works_after_boot
	check packages_are_removed purge_debs
	check nothing_is_left nothing_is_left
}
