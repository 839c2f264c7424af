# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Configuring a kernel of our own. The caller has sourced common.sh.

# configure SOURCE CONFIG...: merges those files over tinyconfig, in the directory "build". A later
# file overrides an earlier one.
configure() {
	local option

	make -C "$1" O="$PWD/build" tinyconfig
	"$1/scripts/kconfig/merge_config.sh" -m -O build build/.config "${@:2}"
	make -C build olddefconfig
	# Kconfig drops an option whose dependencies are not met, without a word.
	while read -r option; do
		grep -qxF "$option" build/.config || die "$option did not take effect"
	done < <(awk -F '[ =]' '/^CONFIG_/ { set[$1] = $0 } /^# CONFIG_/ { delete set[$2] }
		END { for (name in set) print set[name] }' "${@:2}")
}
