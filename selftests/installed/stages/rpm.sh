# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# The RPM packages. RPM's database knows nothing of this system, so dependencies are not checked.

# shellcheck source=selftests/installed/checks.sh
. "$(dirname "${BASH_SOURCE[0]}")/../checks.sh"

export PKG_CONFIG_PATH=/usr/lib64/pkgconfig

# The scripts must find the compiler's cache.
run_rpm() {
	rpm --nodeps --dbpath /var/lib/rpm --define "_install_script_path $PATH" "$@" 2>&1 | tee /root/installation
	[ "${PIPESTATUS[0]}" = 0 ] && ! grep -iE 'error|scriptlet|could not be built' /root/installation
}

stage_install() {
	echo /usr/lib64 >/etc/ld.so.conf.d/lib64.conf
	rm -r /lib/modules/6.1.*
	remember_files
	check packages_install run_rpm --install /mnt/rpm/*.rpm
	check module_is_built is_built_for /lib/modules/*
	check module_is_loaded_at_once test -c /dev/nvme-mi-control
	check manuals_are_installed ls /usr/share/man/man1/nvmemi-{inband,oob,sim}.1*
	check site_makes_its_settings make_settings
	check packages_upgrade run_rpm --upgrade /mnt/next/*.rpm
	check settings_are_kept settings_are_kept
	check only_the_new_module_is_installed only_this_version_is_installed
	rm "$local_rule"
}

stage_use() {
	check timer_is_running systemctl is-active nvmemi-metrics@inband.timer
	everything_works_after_boot
	check packages_are_removed run_rpm --erase nvme-mi-dkms nvmemi-{tools,sim} libnvmemi{,-devel}
	check no_file_is_left no_file_is_left
}
