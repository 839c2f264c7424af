#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Usage: bystander.sh KSELFTEST-INSTALL
#
# Runs the installed selftests as a user would on a real machine. A simulated drive stands for the
# machine's own, and must be the same afterwards.
# shellcheck source=selftests/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

[ "${NVMEMI_TEST_DISRUPTIVE:-}" = 1 ] || skip_all "this needs a guest: set NVMEMI_TEST_DISRUPTIVE=1"
unset NVMEMI_TEST_DISRUPTIVE
work=$(mktemp -d)

bystander() {
	nvmemi-sim "$1" --control "$work/control" "${@:2}"
}

# The runner writes its log beside itself.
cp -r "$1" "$work/installed"
# Its first slots would otherwise claim the tests' drives, by their serial numbers.
addresses=$(printf '7f:%02x.0,' {0..7})
bystander serve --daemon profile=enclosure namespace=1 serial=BYSTANDER ses-addresses="${addresses%,}"
bystander connect >/dev/null
bystander set 0 temperature=44 spare=60
before=$(bystander get 0 state)

"$work/installed/run_kselftest.sh" >"$work/log" 2>&1 </dev/null
# shellcheck disable=SC2016 # the dollars are awk's
check every_program_passes_or_skips awk -v programs="$(wc -l <"$1/kselftest-list.txt")" '
	!/^# (ok|#  )/ { print }
	/^ok [0-9]+ selftests/ { ok++ }
	END { exit ok != programs }' "$work/log"
check test_of_real_drives_has_run grep -ax 'ok .* node_hardware' "$work/log"
for name in node_module cli_smbus power_suspend; do
	check "${name}_waits_for_permission" grep -ax "ok .* $name # SKIP" "$work/log"
done
check qemus_drive_is_unwritten grep -E '^( +[0-9]+){4} +0 ' /sys/block/nvme0n1/stat
check bystander_was_asked test "$(bystander get 0 commands)" -gt 0
check bystander_is_unchanged test "$(bystander get 0 state)" = "${before:-none}"
bystander quit
rm -r "$work"
finish
