# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Helpers for the scripts that set up and boot guests.

shopt -s inherit_errexit

# shellcheck disable=SC2034 # used by the scripts that source this file
{
	top=$(cd "$(dirname "${BASH_SOURCE[0]}")/../.." && pwd -P)
	cache=${XDG_CACHE_HOME:-$HOME/.cache}/nvme-mi
}
PATH=$PATH:/usr/sbin:/sbin

say() {
	printf '%s\n' "$*" >&2
}

die() {
	say "${0##*/}: $*"
	exit 125
}

# Only on these systems do the scripts install and download packages.
is_debian() {
	command -v apt-get >/dev/null && grep -qsx ID=debian /etc/os-release &&
		grep -qxE 'VERSION_ID="1[23]"' /etc/os-release
}

# show_progress LOG PROCESS: prints the log's last line every 30 seconds, while both exist.
show_progress() {
	local start=$SECONDS next=30

	while [ -e "$1" ] && kill -0 "$2" 2>/dev/null; do
		if ((SECONDS - start >= next)); then
			say "  $next s: $(tail -n 1 "$1" | tr -s ' ' | cut -c 1-68)"
			next=$((next + 30))
		fi
		sleep 0.2
	done
}

# step TITLE COMMAND...: runs a long command, and shows its output only if it fails. The command
# stays in the foreground, because a background job would ignore Ctrl-C and keep its locks.
step() {
	local title=$1 log status process=$BASHPID
	shift

	say "$title"
	log=$(mktemp)
	(show_progress "$log" "$process" >/dev/null 9>&- &)
	# With "||" in place of this, errors inside a function would be ignored.
	set +e
	(set -e && "$@") >"$log" 2>&1 </dev/null
	status=$?
	set -e
	if ((status)); then
		tail -n 40 "$log" >&2
		mv "$log" "$log.failed"
		die "that step failed; its whole output is in $log.failed"
	fi
	rm -f "$log"
}

# become_root PURPOSE: sets the array "sudo" to what runs a command as root.
become_root() {
	sudo=()
	[ "$(id -u)" != 0 ] || return 0
	command -v sudo >/dev/null || die "$1 needs root: install sudo, or run this once as root"
	# "sudo -v" wants a password even where a later rule says NOPASSWD.
	sudo true || die "$1 needs root, and sudo refused"
	sudo=(sudo)
}

# module_directory KERNEL-DIRECTORY: where the module is built for that kernel.
module_directory() {
	echo "$top/build/module-$(sed -E 's/^(installed)-.*/\1/; s/-[0-9a-f]{8}$//' <<<"${1##*/linux-}")"
}

# bench_directory KERNEL-DIRECTORY: the same for the adapter of the I2C bench.
bench_directory() {
	echo "$(module_directory "$1")-i2c"
}

# lock FILE: holds it on descriptor 9 until the shell ends.
lock() {
	mkdir -p "${1%/*}"
	exec 9>"$1"
	flock -n 9 || { say "Waiting for another process, which has $1" && flock 9; }
}

# cached NAME COMMAND...: prints a directory of the cache, in which COMMAND has once succeeded.
# What a failed or interrupted COMMAND has left is removed before the next attempt.
cached() {
	local dir=$cache/$1
	shift

	[ -e "$dir/.complete" ] || lock "$dir.lock"
	if [ ! -e "$dir/.complete" ]; then
		# A Debian root that was being made there belongs to root.
		rm -rf --one-file-system "$dir" 2>/dev/null ||
			{ become_root "removing $dir" && "${sudo[@]}" rm -rf --one-file-system "$dir"; }
		mkdir "$dir"
		cd "$dir" || exit
		"$@" >&2
		touch .complete
	fi
	echo "$dir"
}
