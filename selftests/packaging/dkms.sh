#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# DKMS builds and installs the module from dkms.conf, in trees of its own.
# shellcheck disable=SC2317 # the functions are run by check
# shellcheck source=selftests/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

top=$(cd "$(dirname "$0")/../.." && pwd)
command -v dkms >/dev/null || skip_all "dkms is not installed"

version=$(sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' "$top/dkms.conf")
linux=$("$top/tools/vm/kernel" stock) || exit
release=$(ls "$linux/lib/modules")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/dkms"
make -s -C "$top" install-dkms-source DESTDIR="$work" || exit

# run_dkms ACTION RELEASE KDIR
run_dkms() {
	mkdir -p "$work/modules/$2"
	dkms "$1" --dkmstree "$work/dkms" --sourcetree "$work/usr/src" --installtree "$work/modules" \
		--kernelsourcedir "$3" --no-depmod -k "$2" "nvme-mi/$version" 2>&1
}

builds() {
	run_dkms build "$release" "$linux/build" &&
		cat "$work/dkms/nvme-mi/$version/$release"/*/log/make.log &&
		modinfo -F vermagic "$work/dkms/nvme-mi/$version/$release"/*/module/nvme-mi.ko* |
		grep -F "$release "
}

# installs_with RELEASE RECIPE: for a kernel whose build of a module is that recipe. DKMS succeeds,
# and what it has said is in $work/said.
installs_with() {
	mkdir -p "$work/$1/include"
	printf 'CONFIG_%s=m\n' MCTP NVME_CORE >"$work/$1/.config"
	printf 'clean:\nmodules:\n\t%s\n' "$2" >"$work/$1/Makefile"
	run_dkms install "$1" "$work/$1" | tee "$work/said"
	[ "${PIPESTATUS[0]}" = 0 ]
}

failure_is_reported_and_nothing_is_installed() {
	installs_with 9.1.0 '@echo "admin.c:7:1: error: it has changed" && false' &&
		grep -x 'Linux 9.1.0: nvme-mi could not be built: admin.c:7:1: error: it has changed' "$work/said" &&
		grep 'it has changed' "$(sed -n 's/^The whole log is //p' "$work/said")" &&
		! find "$work/modules/9.1.0" -name 'nvme-mi*' | grep . && run_dkms remove 9.1.0 "$work/9.1.0"
}

missing_compiler_is_named() {
	installs_with 9.2.0 '@gcc-99 -c main.c' && grep 'could not be built: .*gcc-99' "$work/said"
}

# shellcheck disable=SC2016 # for make
in_band_path_outlives_a_changed_mctp_core() {
	installs_with 9.3.0 \
		'@$(if $(NVME_MI_IN_BAND_ONLY),touch $(M)/drivers/nvme-mi/nvme-mi.ko,echo "link.c:1:1: error: no"; false)' &&
		grep 'built without out-of-band support: link.c:1:1: error: no' "$work/said" &&
		find "$work/modules/9.3.0" -name 'nvme-mi.ko*' | grep .
}

check dkms_builds_for_the_stock_kernel builds
for test in failure_is_reported_and_nothing_is_installed missing_compiler_is_named \
	in_band_path_outlives_a_changed_mctp_core; do
	if [ "$(id -u)" = 0 ]; then
		check "$test" "$test"
	else
		skip "$test" "DKMS installs only for root"
	fi
done
finish
