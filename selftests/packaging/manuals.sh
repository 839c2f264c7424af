#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The man pages and the completion are in step with the tables of commands.
# shellcheck disable=SC2317 # run by check
cd "$(dirname "$0")/../.." || exit
# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

library=/usr/share/bash-completion/bash_completion
[ -r $library ] || skip_all "bash-completion is not installed"
# shellcheck source=/dev/null
. $library
. tools/packaging/completion.bash

page_is_current() {
	diff -u "Documentation/man/$1.1" <(tools/build/manual "$1") || { echo 'run "make man"' && return 1; }
	! man --warnings -l "Documentation/man/$1.1" 2>&1 >/dev/null | grep .
}

# completes LINE CHOICES
completes() {
	COMP_LINE=$1 COMP_POINT=${#1}
	read -ra COMP_WORDS <<<"$1"
	[[ $1 != *' ' ]] || COMP_WORDS+=('')
	COMP_CWORD=$((${#COMP_WORDS[@]} - 1))
	_nvmemi
	diff <(printf '%s\n' "${COMPREPLY[@]}" | sort -u | xargs) - <<<"$2"
}

every_command_completes() {
	local line command

	while IFS=: read -r command line; do
		completes "$command --outp" "$([[ $line != *output-file* ]] || echo -n '--output-file ')--output-format" ||
			{ echo "$command" && return 1; }
	done <selftests/frozen/options.txt
}

for program in nvmemi-inband nvmemi-oob nvmemi-sim; do
	check "man_page_of_$program" page_is_current $program
done
check completes_a_command completes 'nvmemi-inband me' 'metadata metrics'
check completes_a_second_word completes 'nvmemi-oob vpd ' 'check dump show write'
check completes_an_option completes 'nvmemi-inband health nvme0 --c' '--capture --check --clear'
check completes_a_value completes 'nvmemi-inband enclosure set nvme0 --locate ' 'off on'
check completes_a_value_after_a_letter completes 'nvmemi-inband list -o ' 'json normal'
check leaves_files_to_the_shell completes 'nvmemi-inband vpd show --file ' ''
check completes_the_simulator completes 'nvmemi-sim d' 'disconnect drives'
check completes_its_options completes 'nvmemi-sim serve --d' '--daemon --drives'
check every_command_completes every_command_completes
finish
