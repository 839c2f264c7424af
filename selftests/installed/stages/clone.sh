# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Installing from a clone, without packages.

# shellcheck source=selftests/installed/checks.sh
. "$(dirname "${BASH_SOURCE[0]}")/../checks.sh"

stage_install() {
	local kernel

	remember_files
	cd /mnt/nvme-mi || exit
	check dkms_adds_the_clone operator sudo dkms add .
	for kernel in /lib/modules/*; do
		check "dkms_installs_for_${kernel##*/}" operator sudo dkms autoinstall -k "${kernel##*/}"
	done
	check module_is_built_for_both_kernels is_built_for /lib/modules/*
	check tools_install operator sudo make install
}

stage_use() {
	works_after_boot
}

stage_remove() {
	works_after_boot
	cd /mnt/nvme-mi || exit
	check clone_is_removed operator sudo sh -ec "make uninstall; dkms remove --all nvme-mi/$version
		rm -r /usr/src/nvme-mi-$version; rmmod nvme_mi; groupdel nvme-mi"
	check nothing_is_left nothing_is_left
}
