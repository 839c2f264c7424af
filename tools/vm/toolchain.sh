# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# A kernel's headers need the compiler that built the kernel, and come with programs of their own.
# For a kernel of another release of Debian, these run with that release's C library. The caller
# has sourced archive.sh, and has unpacked the kernel into the current directory.

# use_own_libraries DIRECTORY...: makes the programs there load the libraries in ./toolchain.
use_own_libraries() {
	local root=$PWD/toolchain loader program

	loader=$(find "$root" -path '*/x86_64-linux-gnu/ld-linux-x86-64.so.2' -print -quit)
	find "$@" -type f -perm -u+x | while read -r program; do
		patchelf --print-interpreter "$program" &>/dev/null || continue
		patchelf --force-rpath --set-rpath "${loader%/*}:$root/usr/lib/x86_64-linux-gnu" "$program"
		patchelf --set-interpreter "$loader" "$program"
	done
}

# add_toolchain SUITE HEADERS-PACKAGE: afterwards ./build finds its compiler by itself.
# shellcheck disable=SC2154 # top comes from common.sh
add_toolchain() {
	local packages

	"$top/tools/build/deps" toolchain
	packages=$(with_dependencies "$1" "$2" libc6-dev | xargs -n 1 | grep -vP '^linux-(?!libc-dev)' | xargs)
	mkdir -p toolchain/programs
	(cd toolchain && unpack_first "the compiler for $2" <<<"$packages")
	use_own_libraries toolchain/usr/{bin,lib*/gcc} usr/lib/linux-kbuild-* usr/src
	find "$PWD/toolchain/usr/bin" -regex '.*/\(x86_64-linux-gnu-.*\|gcc-[0-9]+\|pahole\)' \
		-exec ln -st toolchain/programs {} +
	sed -i "1i export PATH := $PWD/toolchain/programs:\$(PATH)" build/Makefile
}
