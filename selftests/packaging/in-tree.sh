#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# What tools/build/add-to-kernel does to a kernel's source. The suite arm-mctp builds the result.
# shellcheck disable=SC2317 # the functions are run by check
# shellcheck source=selftests/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

top=$(cd "$(dirname "$0")/../.." && pwd)
add=$top/tools/build/add-to-kernel
source=$("$top/tools/vm/kernel" source) || exit
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
mkdir "$work/original"
(cd "$source" && cp --parents Makefile drivers/{Kconfig,Makefile} include/linux/blk-mq.h init/main.c \
	"$work/original")

# afresh FUNCTION [ARGUMENT...]: runs it in a new tree of links to those files.
afresh() {
	cp -rs "$work/original" "$work/$tap_count" && cd "$work/$tap_count" && "$@"
}

snapshot() {
	find "$1" ! -type d -printf '%p %i %s %T@\n' | sort
}

has_the_driver() {
	"$add" . && diff -r -x Kbuild "$top/drivers/nvme-mi" drivers/nvme-mi &&
		cmp "$top/uapi/linux/nvme-mi.h" include/uapi/linux/nvme-mi.h &&
		cmp "$top/include/nvmemi/wire.h" include/nvmemi/wire.h &&
		grep -x 'source "drivers/nvme-mi/Kconfig"' drivers/Kconfig &&
		grep 'CONFIG_NVME_MI.* nvme-mi/$' drivers/Makefile
}

# leaves_alone DIRECTORY
leaves_alone() {
	local before

	before=$(snapshot "$1")
	"$add" . && diff <(echo "$before") <(snapshot "$1")
}

repeats() {
	"$add" . && leaves_alone .
}

updates() {
	"$add" . && touch drivers/nvme-mi/{gone.c,main.o} && echo old >drivers/nvme-mi/main.c &&
		has_the_driver | grep -x 'Only in drivers/nvme-mi: main.o' &&
		rm drivers/nvme-mi/main.o && diff -r -x Kbuild "$top/drivers/nvme-mi" drivers/nvme-mi
}

# refuses MESSAGE COMMAND...: once that command has changed the tree.
refuses() {
	local output

	"${@:2}" && ! output=$("$add" . 2>&1) && grep -F "$1" <<<"$output" && [ ! -e drivers/nvme-mi ]
}

check kernel_gets_the_sources_the_headers_and_the_option afresh has_the_driver
check second_run_changes_nothing afresh repeats
check tree_behind_the_links_is_not_changed afresh leaves_alone "$work/original"
check update_replaces_old_sources_and_keeps_objects afresh updates
check other_directory_is_refused afresh refuses 'not the source of a kernel' rm drivers/Kconfig
check headers_alone_are_refused afresh refuses "only a kernel's headers" rm init/main.c
finish
