#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Usage: library.sh [--update]
#
# The library's functions, types and constants are those that have been released, or more.
# --update adds what is new to the lists, once this test has passed.
cd "$(dirname "$0")/../.." || exit
# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

command -v abidiff >/dev/null || skip_all "abidiff is not installed"
[ "$(uname -m)" = x86_64 ] || skip_all "the description is that of x86-64"
frozen=selftests/frozen library=build/lib/libnvmemi.so
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT

# No function names the type of a flag, so abidiff does not see those.
constants() {
	local flags=(-Iinclude -Iuapi -include nvmemi/nvmemi.h)

	{
		echo '#include <stdio.h>' && echo 'int main(void) {'
		{
			cc "${flags[@]}" -E -xc /dev/null | grep -oE '\b(NVMEMI|NVME_MI)_[A-Z0-9_]+\b'
			cc "${flags[@]}" -E -dM -xc /dev/null |
				sed -En 's/^#define ((NVMEMI|NVME_MI)_\w+) [^"]+$/\1/p'
		} | LC_ALL=C sort -u | sed 's/.*/printf("& %lld\\n", (long long)&);/'
		echo '}'
	} | cc "${flags[@]}" -xc -o "$work/constants" - && "$work/constants"
}

# The device is opaque, but abidw takes its private header for the public one of the same name.
describe() {
	abidw --headers-dir include --headers-dir uapi --drop-private-types --drop-undefined-syms \
		--exported-interfaces-only --no-corpus-path --no-comp-dir-path --no-show-locs \
		--no-parameter-names --no-elf-needed --short-locs --type-id-style hash "$library" |
		sed -E "/<class-decl name='nvmemi_device' /,/<\/class-decl>/ {
			/class-decl/! d
			s/size-in-bits='[0-9]+'/is-declaration-only='yes'/
		}"
}

constants >"$work/constants.txt"
describe >"$work/library.abi"
check library_has_debug_information grep -q "name='nvmemi_health'" "$work/library.abi"
check functions_and_types_are_kept abidiff --no-added-syms "$frozen/library.abi" "$work/library.abi"
check constants_are_kept diff /dev/null <(grep -vxFf "$work/constants.txt" "$frozen/constants.txt" 2>&1)
[ "${1:-}" != --update ] || ((tap_failed)) || cp "$work"/{constants.txt,library.abi} "$frozen"
finish
