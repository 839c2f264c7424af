# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Completion for nvmemi-inband, nvmemi-oob and nvmemi-sim. It reads their --help.

# Each command on a line, with a space after each of its one or two words.
_nvmemi_commands() {
	"$1" --help 2>/dev/null | sed -En '/^Commands:/,/^$/ {
		s/^  ([a-z][a-z-]*( [a-z][a-z-]*)?)( .*)?$/\1 /p
		s/^  ([a-z]+) [[A-Z].*/\1 /p
	}'
}

_nvmemi_devices() {
	local path

	case $1 in
	*-inband)
		for path in /sys/class/nvme/nvme*; do
			[ ! -e "$path" ] || echo "${path##*/}"
		done
		;;
	*-oob) cat /sys/class/nvme-mi/nvme-mi-mctp*/address 2>/dev/null ;;
	esac
}

# _nvmemi_choices PROGRAM WORD...: what may follow the words. Nothing leaves it to file names.
_nvmemi_choices() {
	local program=$1 commands command=$2 help value
	shift

	commands=$(_nvmemi_commands "$program")
	if (($# == 1)); then
		cut -d ' ' -f 1 <<<"$commands" && echo --help --version
		return
	fi
	if [[ $'\n'$commands$'\n' != *$'\n'"$1 "$'\n'* ]]; then
		(($# > 2)) || { awk -v group="$1" '$1 == group { print $2 }' <<<"$commands" && return; }
		command+=" $2"
	fi
	[[ $'\n'$commands$'\n' == *$'\n'"$command "$'\n'* ]] || return

	# shellcheck disable=SC2086 # one or two words
	help=$("$program" $command --help 2>/dev/null)
	value=$(awk -v option="${*: -2:1}" '
		$1 == option "," { $0 = $2 " " $3 }
		($1 == option || !/^ /) && $1 ~ /^--/ && $2 ~ /^[A-Z0-9]|\|/ { print $2; exit }' <<<"$help")
	case ${*: -1}:$value in
	*:FORMAT) echo normal json ;;
	*:ROUTE) echo node direct ;;
	*:DRIVE) _nvmemi_devices "$program" ;;
	*:*\|*) echo "${value//|/ }" ;;
	-*:) grep -oE -- '^ +(-., )?--[a-z0-9-]+|\[--[a-z-]+' <<<"$help" | grep -oE -- '--.*' ;;
	*:) [[ ${help%%$'\n'*} != *DEV* ]] || _nvmemi_devices "$program" ;;
	esac
}

_nvmemi() {
	local cur words cword

	_get_comp_words_by_ref -n : cur words cword
	mapfile -t COMPREPLY < <(compgen -W "$(_nvmemi_choices "${words[@]:0:cword}" "$cur")" -- "$cur")
	__ltrim_colon_completions "$cur"
}

complete -o default -F _nvmemi nvmemi-inband nvmemi-oob nvmemi-sim
