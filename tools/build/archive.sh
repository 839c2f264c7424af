# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Downloading Debian packages without installing them.
#
# apt uses the machine's sources here, but package lists of its own in the cache. So it needs no
# root, never meets the machine's apt, and does not work from lists that have gone stale.

# shellcheck source=tools/vm/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../vm/common.sh"

# archive apt-get|apt-cache ARGUMENT...
archive() {
	LC_ALL=C flock "$archive_state" "$1" -o "Dir::State=$archive_state" \
		-o "Dir::State::lists=$archive_state/lists" -o "Dir::State::status=$archive_state/status" \
		-o "Dir::Cache=$archive_state" -o "Dir::Cache::archives=$archive_state/archives" \
		-o Dir::Cache::pkgcache=pkgcache.bin -o "APT::Architecture=$archive_architecture" \
		-o "APT::Architectures=$archive_architecture" -o Acquire::Languages=none \
		-o Debug::NoLocking=1 -o "APT::Sandbox::User=$(id -un)" "${archive_sources[@]}" "${@:2}"
}

# open_archive ARCHITECTURE [SUITE...]: fetches the package lists of the machine's sources, or else
# of those suites on its Debian mirror. One broken source is no failure yet.
open_archive() {
	local sources

	is_debian || die "packages are downloaded only on Debian 12 and 13"
	(($# == 1)) || { open_archive "$1" && sources=$(sources_of "${@:2}"); } || exit
	archive_architecture=$1 archive_sources=()
	archive_state=$cache/apt-$archive_architecture${2:+-$2}
	mkdir -p "$archive_state"/{lists,archives}/partial
	touch "$archive_state/status"
	if (($# > 1)); then
		echo "$sources" >"$archive_state/debian.sources"
		archive_sources=(-o Dir::Etc::sourcelist=/dev/null -o "Dir::Etc::sourceparts=$archive_state"
			-o Dir::Ignore-Files-Silently::=.)
	fi
	archive_trouble=$(archive apt-get update -qq 2>&1 | grep -E '^[EW]: ') || true
}

# sources_of SUITE...: prints apt's entries for them.
sources_of() {
	local suite label uri

	for suite; do
		[[ $suite = *-security ]] && label=Debian-Security || label=Debian
		uri=$(mirror "$label") || exit
		printf 'Types: deb\nURIs: %s\nSuites: %s\nComponents: main\nSigned-By: %s\n\n' "$uri" "$suite" \
			/usr/share/keyrings/debian-archive-keyring.gpg
	done
}

# mirror Debian|Debian-Security: prints the one that this machine uses.
mirror() {
	# shellcheck disable=SC2016 # apt's own syntax
	archive apt-get indextargets --format '$(REPO_URI)' "Label: $1" | awk 'NR == 1' | grep . ||
		not_in_archive "the address of a mirror that is labelled $1"
}

# not_in_archive WHAT: ends the script. Lists that could not be fetched are the likely cause.
not_in_archive() {
	[ -z "$archive_trouble" ] ||
		die "cannot get $1, and not all package lists could be fetched:"$'\n'"$archive_trouble"
	die "cannot get $1 from the sources that apt has on this machine"
}

# versions_of PACKAGE...: prints PACKAGE=VERSION for each version that is listed, the newest first.
versions_of() {
	local package

	for package; do
		archive apt-cache madison "$package" |
			awk -v name="$package" '$1 == name && $NF == "Packages" { print $1 "=" $3 }' | sort -urV
	done
}

# unpack_first WHAT: each line of the input is a set of PACKAGE=VERSION. Unpacks the first set that
# can be downloaded whole into the current directory. A list can name a file that is gone.
unpack_first() {
	local set output=

	while read -ra set; do
		((${#set[@]})) || continue
		say "Downloading ${set[0]%%=*} ${set[0]#*=} into $PWD"
		if output=$(archive apt-get download -qq "${set[@]}" 2>&1 </dev/null); then
			printf '%s\0' ./*.deb | xargs -0 -I {} dpkg-deb -x {} . ||
				die "cannot unpack $1 into $PWD"
			rm ./*.deb
			return
		fi
		rm -f ./*.deb ./*.FAILED
		output=$(grep -m 1 -A 1 '^E: ' <<<"$output" || echo "$output")
		say "  That failed: ${output#E: }"
	done
	[ -z "$output" ] || die "cannot download $1: ${output#E: }"
	not_in_archive "$1"
}

# with_dependencies SUITE PACKAGE...: prints one line of PACKAGE=VERSION for the packages and all
# that they depend on, with the first package first.
with_dependencies() {
	archive apt-get install --simulate --no-install-recommends --target-release "$@" |
		sed -En 's/^Inst ([^ ]+) \(([^ ]+) .*/\1=\2/p' | sed "s/^$2=/ &/" | LC_ALL=C sort | xargs -r
}

# make_launcher FILE PROGRAM [ARGUMENTS]: writes a script that runs PROGRAM from ./usr with the C
# library that is unpacked there. Its ARGUMENTS may refer to that directory as $usr. Without the
# two variables, QEMU and tshark would load the files of an installed version.
make_launcher() {
	install /dev/stdin "$1" <<-EOF
	#!/bin/sh
	usr=\${0%/*}/$(realpath -m --relative-to "$(dirname "$1")" usr)
	export QEMU_MODULE_DIR="\$usr/lib/x86_64-linux-gnu/qemu" WIRESHARK_DATA_DIR="\$usr/share/wireshark"
	exec "\$usr/lib/x86_64-linux-gnu/ld-linux-x86-64.so.2" --library-path "\$usr/lib/x86_64-linux-gnu" \\
		"\$usr/$2" ${3:-} "\$@"
	EOF
}
