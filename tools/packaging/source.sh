# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# What the builds of both kinds of package start from.

# shellcheck source=tools/vm/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../vm/common.sh"

unset MAKEFLAGS MAKELEVEL O
export SOURCE_DATE_EPOCH=${SOURCE_DATE_EPOCH:-$(git -C "$top" log -1 --format=%ct 2>/dev/null || date +%s)}

# copy_source DIRECTORY: replaces it with a copy of the tree.
copy_source() {
	rm -rf "$1"
	mkdir -p "$1"
	cp -r "$top"/{COPYING,Kbuild,LICENSES,Makefile,README.md,dkms.conf} \
		"$top"/{Documentation,drivers,include,selftests,tools,uapi} "$1"
	chmod -R u+w,go-w,a+rX "$1"
}
