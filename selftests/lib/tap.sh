# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# TAP for tests that are scripts.

tap_count=0 tap_failed=0
echo 'TAP version 13'

# check NAME COMMAND...: a test that passes if COMMAND does.
check() {
	local name=$1 output
	shift

	tap_count=$((tap_count + 1))
	if output=$("$@" 2>&1); then
		echo "ok $tap_count $name"
	else
		echo "# ${output//$'\n'/$'\n# '}"
		echo "not ok $tap_count $name"
		tap_failed=1
	fi
}

# skip NAME REASON
skip() {
	tap_count=$((tap_count + 1))
	echo "ok $tap_count $1 # SKIP $2"
}

skip_all() {
	printf '1..1\nok 1 %s # SKIP %s\n' "${0##*/}" "$1"
	exit 4
}

finish() {
	echo "1..$tap_count"
	exit "$tap_failed"
}
