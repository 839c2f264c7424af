# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# A new Debian system in the directory "root", as a user who has just installed one would have it.

# shellcheck source=tools/build/archive.sh
. "$(dirname "${BASH_SOURCE[0]}")/../../tools/build/archive.sh"

# put FILE: writes the input there.
put() {
	"${sudo[@]}" install -D -m 644 /dev/stdin "root/$1"
}

# inside COMMAND...: runs it there as root, with the directory $shared, if any, at /mnt. What is
# mounted for it ends with it.
inside() {
	# shellcheck disable=SC2016 # for the inner shell
	"${sudo[@]}" unshare --mount sh -ec 'mount -t proc proc root/proc; mount --rbind /dev root/dev
		mount --bind "$0" root/mnt; exec chroot root "$@"' "${shared:-root/mnt}" \
		env -i HOME=/root PATH=/usr/local/bin:/usr/sbin:/usr/bin DEBIAN_FRONTEND=noninteractive "$@"
}

# make_root CODENAME: has make, and a user "operator" whose sudo needs no password.
make_root() {
	local main security

	"$top/tools/build/deps" bootstrap
	become_root "making a Debian root"
	open_archive amd64
	main=$(mirror Debian)
	security=$(mirror Debian-Security)
	step "Making a Debian root in $PWD" "${sudo[@]}" debootstrap --variant=minbase --include=sudo,make \
		"$1" root "$main"
	printf 'deb %s %s main\n' "$main" "$1" "$security" "$1-security" | put etc/apt/sources.list
	echo force-unsafe-io | put etc/dpkg/dpkg.cfg.d/unsafe-io
	inside useradd --create-home --groups sudo --gid users operator
	echo '%sudo ALL=(ALL) NOPASSWD: ALL' | put etc/sudoers.d/no-password
}
