#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Every command and option that has been released is still there, and each new one is listed.
# shellcheck source=selftests/lib/tap.sh
. "$(dirname "$0")/../lib/tap.sh"

# A line for each command: "-O/--opcode=" has a short form, and takes a value.
options() {
	local program command

	for program in nvmemi-inband nvmemi-oob; do
		"$program" --help | sed -En '/^Commands:/,/^$/ s/^  ([a-z-]+( [a-z-]+)?)  .*/\1/p' |
			while read -r command; do
				# shellcheck disable=SC2046,SC2086 # words
				echo "$program $command:" $("$program" $command --help | sed -En '
					s/^  (-.), --/      \1\/--/
					s/^      ([^ ]*--[^ ]+) [^ ].*/\1=/p
					s/^      ([^ ]*--[^ ]+)  .*/\1/p')
			done
	done | sed 's| --json -o/--output-format= -t/--timeout= --route= --capture= --anonymize -h/--help$| +common|'
}

check options_are_as_listed diff -u "$(dirname "$0")/options.txt" <(options)
finish
