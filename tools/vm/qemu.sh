# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# What every guest has in common.

# shellcheck source=tools/vm/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/common.sh"

# shellcheck disable=SC2034 # used by the scripts that source this file
cmdline='console=ttyS0 panic=-1 loglevel=5 tsc=reliable no_timer_check cryptomgr.notests'

# The default machine computes its interrupt routing in an ACPI loop, which takes the
# debug kernel half a minute for each device.
qemu=(qemu-system-x86_64 -nodefaults -no-user-config -nic none -display none -no-reboot
	-machine q35 -smp 2 -m 2G)

# Some hosts have a /dev/kvm without the processor's help, which cannot boot an ordinary kernel.
if [ -w /dev/kvm ] && grep -qwE 'vmx|svm' /proc/cpuinfo; then
	qemu+=(-accel kvm)
fi
qemu+=(-accel tcg)

# check_console FILE: ends the script if the guest's kernel has warned.
check_console() {
	local trouble='BUG:|WARNING:|Oops|UBSAN:|Kernel panic|Call Trace:|blocked for more than'

	trouble+='|unreferenced object|unregister_netdevice: waiting'
	grep -asqE "$trouble" "$1" || return 0
	grep -aE -m 1 -B 5 -A 70 "$trouble" "$1" >&2
	die "the guest's kernel reported the trouble above"
}
