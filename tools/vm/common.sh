# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Helpers for the scripts that set up and boot guests.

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

# step TITLE COMMAND...: runs a long command, with a line of progress every 30
# seconds, and shows its output only if it fails.
step() {
	local title=$1 log pid start=$SECONDS next=30
	shift

	say "$title"
	log=$(mktemp)
	"$@" >"$log" 2>&1 &
	pid=$!
	while kill -0 "$pid" 2>/dev/null; do
		sleep 0.2
		if ((SECONDS - start >= next)); then
			say "  $next s: $(tail -n 1 "$log" | tr -s ' ' | cut -c 1-68)"
			next=$((next + 30))
		fi
	done
	if ! wait "$pid"; then
		tail -n 40 "$log" >&2
		die "that step failed; its whole output is in $log"
	fi
	rm -f "$log"
}

# Sets the array "sudo" to what runs a command as root.
become_root() {
	sudo=()
	[ "$(id -u)" != 0 ] || return 0
	command -v sudo >/dev/null || die "$1 needs root: install sudo, or run this once as root"
	# "sudo -v" wants a password even where a later rule says NOPASSWD.
	sudo true || die "$1 needs root, and sudo refused"
	sudo=(sudo)
}

update_package_lists() {
	become_root "updating the package lists"
	# One broken third-party source must not stop us: a missing package is reported later.
	"${sudo[@]}" apt-get update -qq >&2 || say "Some package lists could not be updated."
}

# need PACKAGE...: installs those that are missing.
need() {
	local installed package missing=()

	command -v dpkg-query >/dev/null || die "this needs Debian 12, for the packages: $*"
	installed=$(dpkg-query -W -f '${db:Status-Status} ${Package}\n' "$@" 2>/dev/null) || true
	for package; do
		grep -qxF "installed $package" <<<"$installed" || missing+=("$package")
	done
	((${#missing[@]})) || return 0

	update_package_lists
	step "Installing ${missing[*]}" "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive \
		apt-get install -y --no-install-recommends "${missing[@]}"
}

# cached NAME COMMAND...: prints a directory of the cache, in which COMMAND has once succeeded.
cached() {
	local dir=$cache/$1
	shift

	if [ ! -e "$dir/.complete" ]; then
		mkdir -p "$cache"
		exec 9>"$dir.lock"
		flock 9
	fi
	if [ ! -e "$dir/.complete" ]; then
		rm -rf "$dir"
		mkdir "$dir"
		cd "$dir" || exit
		"$@"
		touch .complete
	fi
	echo "$dir"
}
