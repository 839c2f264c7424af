#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# DKMS builds the module from dkms.conf, in a tree of its own. Nothing is installed.
# shellcheck source=selftests/lib/tap.sh
. "$(dirname "$0")/lib/tap.sh"

top=$(cd "$(dirname "$0")/.." && pwd)
command -v dkms >/dev/null || skip_all "dkms is not installed"
[ "$(id -u)" = 0 ] || skip_all "dkms takes root"

version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$top/dkms.conf")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir -p "$work/dkms" "$work/src/nvme-mi-$version"
cp -r "$top"/{Kbuild,Makefile,dkms.conf,drivers,include,uapi} "$work/src/nvme-mi-$version"

# shellcheck disable=SC2317 # run by check
builds_for() {
	local linux release

	linux=$("$top/tools/vm/kernel" "$1")
	release=$(ls "$linux/lib/modules")
	dkms build --dkmstree "$work/dkms" --sourcetree "$work/src" --installtree "$work/modules" \
		--kernelsourcedir "$linux/build" -k "$release" "nvme-mi/$version" ||
		{ cat "$work/dkms/nvme-mi/$version/build/make.log" && return 1; }
	modinfo -F vermagic "$work/dkms/nvme-mi/$version/$release"/*/module/nvme-mi.ko* |
		grep -F "$release "
}

check dkms_builds_for_6.12 builds_for 6.12
finish
