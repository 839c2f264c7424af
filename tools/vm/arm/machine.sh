# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# How an Arm guest differs from a PC. The caller has sourced qemu.sh.

# use_arm I2C-DRIVES [KHZ]: sets the variables of tools/vm/run that describe the machine.
# shellcheck disable=SC2034,SC2154 # they are used there, and top comes from common.sh
use_arm() {
	is_debian || die "an Arm guest runs Debian's programs, which are downloaded only on Debian 12 and 13"
	"$top/tools/build/deps" armhf arm-guest
	sysroot=$("$top/tools/build/sysroot" armhf)
	image=$top/build/armhf/zImage tools=$top/build/armhf/bin busybox=$sysroot/bin/busybox

	qemu=(qemu-system-arm -nodefaults -no-user-config -nic none -display none -no-reboot
		-machine 'virt,highmem=off' -cpu cortex-a7 -m 512M)
	cpus=1 virtio=device
	# Without drives, the I2C bench adds no bus.
	cmdline="console=ttyAMA0 panic=-1 loglevel=5 norandmaps nvmemi_i2c.drives=$1${2:+ nvmemi_i2c.khz=$2}"
}
