#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Installing what is missing, into a root of the test's own, and doing without apt.
# shellcheck disable=SC2317 # run by check
# shellcheck source=selftests/setup/archive.sh
. "$(dirname "$0")/archive.sh"

# The group "lintian" has one package, for which an empty one stands in.
new_root() {
	new_archive
	export DPKG_ROOT=$here/root
	mkdir -p "$DPKG_ROOT"/var/lib/dpkg/{updates,info} "$here"/{lists,archives}/partial
	touch "$DPKG_ROOT/var/lib/dpkg/status"
	cat >>"$APT_CONFIG" <<-END
		Dir::State "$here"; Dir::State::lists "$here/lists";
		Dir::State::status "$DPKG_ROOT/var/lib/dpkg/status";
		Dir::Cache "$here"; Dir::Cache::archives "$here/archives"; Dir::Log "$here";
		DPkg::Options { "--root=$DPKG_ROOT"; "--force-not-root"; "--log=$here/dpkg.log"; };
	END
	mock sudo 'exec "$@"'
	mock dpkg "exec $(command -v dpkg) --root=$DPKG_ROOT --force-not-root --log=$here/dpkg.log \"\$@\""
	publish lintian 1 '' usr/share/proof
	publish other 1 ''
}

installs() {
	"$top/tools/build/deps" lintian 2>&1 | tee "$here/said" && [ -e "$DPKG_ROOT/usr/share/proof" ]
}

# waits_for HOOK ARGUMENT...: that hook of a second apt-get runs until the set-up says that it waits.
waits_for() {
	new_root
	apt-get update
	touch "$here/said"
	mock hook "touch $here/started; timeout 30 sh -c 'until grep -q Waiting $here/said; do sleep 0.1; done'"
	apt-get -o "$1::=$here/bin/hook" "${@:2}" &
	until [ -e "$here/started" ]; do
		kill -0 $! && sleep 0.1 || return
	done
	installs && [ "$(grep -c '^Waiting for another apt process.*held by process' "$here/said")" = 1 ] && wait $!
}

finishes_interrupted_dpkg() {
	new_root
	touch "$DPKG_ROOT/var/lib/dpkg/updates/0000"
	apt-get update && fails_with 'dpkg was interrupted' apt-get install other && installs
}

names_the_cause() {
	new_root
	rm "$here"/pool/lintian*
	fails_with 'Failed to fetch.*lintian' "$top/tools/build/deps" lintian
}

# without PROGRAM...: a system that has neither those nor apt.
without() {
	new_archive
	cp -sn /usr/bin/* "$here/bin"
	(cd "$here/bin" && rm -f apt apt-* dpkg dpkg-* "$@")
	PATH=$here/bin
}

lists_what_is_missing() {
	without qemu-system-x86_64 cpio
	NVMEMI_KERNEL_ROOT=$here/none fails_with 'Please install:$' "$top/tools/vm/demo" in_band &&
		diff <(sed -n 's/^  \([^ ]* [^ ]*\) .*/\1/p' "$here/said") \
			<(printf '%s\n' 'qemu-system-x86_64 (in' 'cpio (in' 'Linux 5.10')
}

# The unpacked stock kernel stands in for one that is installed.
uses_the_installed_kernel() {
	local linux release

	linux=$("$top/tools/vm/kernel" stock) && release=$(ls "$linux/lib/modules") || return
	without
	mkdir -p "$here/lib/modules/$release" "$here/boot"
	ln -s "$linux/vmlinuz" "$here/boot/vmlinuz-$release"
	ln -s "$linux/lib/modules/$release"/{kernel,modules.*} "$linux/build" "$here/lib/modules/$release"
	linux=$(NVMEMI_KERNEL_ROOT=$here "$top/tools/vm/kernel" stock) &&
		[ "$linux/vmlinuz" -ef "$here/boot/vmlinuz-$release" ] && [ -e "$linux/build/Makefile" ] &&
		[ -e "$linux/lib/modules/$release/modules.dep" ]
}

builds_without_apt() {
	without
	make -C "$top" -n O="$here/build" KDIR="$here/none" tools module >"$here/said" &&
		grep -F "$here/build/bin/nvmemi-inband" "$here/said" && ! grep -wE 'apt|apt-get|deps' "$here/said" &&
		[ ! -e "$XDG_CACHE_HOME" ]
}

check second_apt_that_updates_is_waited_for waits_for APT::Update::Pre-Invoke update
check second_apt_that_installs_is_waited_for waits_for DPkg::Pre-Invoke install other
check interrupted_installation_does_not_break_the_next finishes_interrupted_dpkg
check failed_installation_names_its_cause names_the_cause
check another_system_gets_one_list_of_what_is_missing lists_what_is_missing
check another_system_boots_an_installed_kernel uses_the_installed_kernel
check tools_and_module_need_no_apt_and_no_download builds_without_apt
finish
