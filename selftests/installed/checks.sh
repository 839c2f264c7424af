# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# What several scenarios do and check in the Debian guest.

# shellcheck source=selftests/lib/tap.sh
. "$(dirname "${BASH_SOURCE[0]}")/../lib/tap.sh"

export PATH=/usr/local/bin:/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive
version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' /mnt/nvme-mi/dkms.conf)
drive='/dev/nvme-mi/by-id/nvme-NVMe-MI_simulator_..=2fa=20b'

operator() {
	runuser -u operator -- "$@"
}

# exits STATUS COMMAND...
exits() {
	"${@:2}"
	[ $? = "$1" ]
}

soon() {
	for _ in {1..120}; do
		"$@" 2>/dev/null && return
		sleep 0.5
	done
	"$@"
}

# But for what any boot, apt's daily timer, and any use of dpkg, groupadd and DKMS's signing, leaves.
files() {
	find /etc /usr /var /boot -xdev \( -path /var/log -o -path /var/cache -o -path /var/tmp -o \
		-path /var/lib/systemd -o -path /var/lib/dpkg/triggers \) -prune -o ! -type d -print \
		-o -name '*nvme*' -print | grep -vE -e '-(old)?$' -e '^/var/lib/dkms/mok' \
		-e '^/var/backups/apt[.]' -e '^/var/lib/apt/daily_lock$' -e '^/var/lib/rpm/' | sort
}

remember_files() {
	mkdir -p /var/lib/prometheus/node-exporter
	files >/root/files
}

no_file_is_left() {
	files | diff /root/files - && [ ! -e /sys/module/nvme_mi ] && ! compgen -G '/dev/nvme-mi*'
}

nothing_is_left() {
	no_file_is_left && ! getent group nvme-mi
}

# is_built_for KERNEL...: each is a directory of /lib/modules.
is_built_for() {
	local kernel

	for kernel; do
		modinfo -k "${kernel##*/}" -F version nvme-mi | grep -Fx "$version" || return
	done
}

# says PATTERN COMMAND...: whatever its status is.
says() {
	"${@:2}" 2>&1 | tee /dev/stderr | grep -E "$1" >/dev/null
}

# install_debs DIRECTORY: and no part of the installation complains.
install_debs() {
	operator sudo dpkg -i "$1"/*.deb 2>&1 | tee /root/installation
	[ "${PIPESTATUS[0]}" = 0 ] && ! grep -iE 'deprecated|error|could not be built' /root/installation
}

purge_debs() {
	operator sudo dpkg --purge nvme-mi-dkms nvmemi-{tools,sim} libnvmemi{0,-dev}
}

connect_drive() {
	modprobe nvme-tcp && nvmemi-sim serve --daemon 'serial=../a\x20b' used=42 >/dev/null 2>&1 &&
		nvmemi-sim connect
}

# QEMU's own controller is nvme0.
direct_route_works() {
	connect_drive && [ ! -e /sys/module/nvme_mi ] && says 'Life used *42%' nvmemi-inband health nvme1
}

node_appears() {
	connect_drive && soon test -c "$drive" &&
		[ "$(stat -Lc '%U %G %a' "$drive")" = 'root nvme-mi 640' ]
}

member_changes_nothing() {
	local before

	before=$(nvmemi-sim get 0 state) &&
		exits 4 operator nvmemi-inband health "$drive" --clear &&
		exits 4 operator nvmemi-inband reset "$drive" --force &&
		exits 4 operator nvmemi-inband shutdown "$drive" --force &&
		exits 4 operator nvmemi-inband detach "$drive" &&
		[ "$(nvmemi-sim get 0 state)" = "$before" ]
}

member_reads_health() {
	gpasswd -a operator nvme-mi && operator nvmemi-inband health "$drive" | grep 'Life used *42%'
}

works_after_boot() {
	check module_was_loaded_at_boot test -c /dev/nvme-mi-control
	check node_appears_with_group_and_link node_appears
	check stranger_is_refused exits 4 runuser -u nobody -- nvmemi-inband health "$drive"
	check member_reads_health member_reads_health
	check member_changes_nothing member_changes_nothing
}

rule_attaches_by_force() {
	mkdir -p /run/udev/rules.d
	echo 'SUBSYSTEM=="nvme", ATTR{model}=="QEMU NVMe Ctrl", ENV{NVME_MI_FORCE}="1"' \
		>/run/udev/rules.d/70-force.rules
	[ ! -e /dev/nvme-mi0 ] && udevadm control --reload && echo 1 >/sys/class/nvme/nvme0/device/remove &&
		echo 1 >/sys/bus/pci/rescan && soon test -c /dev/nvme-mi/by-id/nvme-QEMU_NVMe_Ctrl_QEMU0
}

timer_writes_metrics() {
	systemctl enable --now nvmemi-metrics@inband.timer &&
		soon grep -E '^nvmemi_up\{.* 1$' /var/lib/prometheus/node-exporter/nvmemi-inband.prom
}

# These kernels have no MCTP.
endpoint_unit_says_why_and_tries_again() {
	local unit=nvmemi-endpoint@1.9.service

	systemctl enable --now --no-block "$unit" && soon journalctl -q -u "$unit" --grep 'MCTP.*kernel|kernel.*MCTP' &&
		soon sh -c "systemctl show $unit | grep '^NRestarts=[1-9]'"
}

build_example() {
	# shellcheck disable=SC2046 # words
	cc -o /home/operator/example /usr/share/doc/libnvmemi-dev*/examples/health-library.c \
		$(pkg-config --cflags --libs libnvmemi)
}

example_runs() {
	operator /home/operator/example "$drive" | grep '42% used'
}

everything_works_after_boot() {
	works_after_boot
	check doctor_is_content operator nvmemi-inband doctor "$drive"
	check example_builds build_example
	check example_runs example_runs
	check timer_writes_metrics timer_writes_metrics
	check rule_attaches_by_force rule_attaches_by_force
	check endpoint_unit_says_why_and_tries_again endpoint_unit_says_why_and_tries_again
}

local_rule=/etc/udev/rules.d/70-nvme-mi.rules

settings() {
	getent group nvme-mi && cat "$local_rule" && systemctl is-enabled nvmemi-{metrics@inband.timer,endpoint@1.9} &&
		systemctl is-active nvmemi-metrics@inband.timer
}

make_settings() {
	gpasswd -a operator nvme-mi && echo 'SUBSYSTEM=="nvme-mi", MODE="0660"' >"$local_rule" &&
		systemctl enable --now nvmemi-metrics@inband.timer && systemctl enable nvmemi-endpoint@1.9 &&
		settings >/root/settings
}

settings_are_kept() {
	settings | diff /root/settings -
}

settings_take_effect() {
	settings_are_kept && connect_drive && soon test -c "$drive" &&
		[ "$(stat -Lc '%G %a' "$drive")" = 'nvme-mi 660' ] && operator nvmemi-inband health "$drive" --clear
}

only_this_version_is_installed() {
	is_built_for "$(uname -r)" && ! dkms status nvme-mi | grep -v "^nvme-mi/$version, .*: installed$" &&
		[ "$(echo /usr/src/nvme-mi-*)" = "/usr/src/nvme-mi-$version" ]
}

# installs_without_the_module MODULES: breaks the headers of that kernel, and configures their package
# again, which is what runs DKMS when a kernel is installed.
installs_without_the_module() {
	local kernel=${1##*/}

	echo '#error this kernel has changed' >>"$1/source/include/linux/miscdevice.h" &&
		dkms unbuild "nvme-mi/$version" -k "$kernel" &&
		dpkg-reconfigure "linux-headers-$kernel" 2>&1 | tee /root/installation &&
		[ "${PIPESTATUS[0]}" = 0 ] && /etc/kernel/postinst.d/dkms "$kernel" &&
		grep 'could not be built: .*this kernel has changed' /root/installation &&
		! modinfo -k "$kernel" nvme-mi
}
