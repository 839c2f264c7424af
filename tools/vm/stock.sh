# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# A distribution's own kernel: from Debian's archive, or on another system one that is installed.

# shellcheck source=tools/build/archive.sh
. "$(dirname "${BASH_SOURCE[0]}")/../build/archive.sh"

preferred_series=6.12

# is_supported RELEASE: whether it is no older than the oldest kernel that the tests boot.
is_supported() {
	printf '%s\n' 5.10 "$1" | sort -CV
}

# Prints what tools/vm/releases does, for the open archive.
archive_releases() {
	{ archive apt-cache show '^linux-(image|headers|kbuild|base|binary|modules)-[0-9].*' 2>/dev/null ||
		true; } | "$top/tools/vm/releases"
}

# The series that the open archive has and the module supports, the preferred one first.
archive_series() {
	local series

	archive_releases | awk -v first="$preferred_series" '!seen[$1]++ { print $1 != first, $1 }' |
		sort -sk 1,1 | while read -r _ series; do
		! is_supported "$series.0" || echo "$series"
	done
}

# Debian's headers name /usr/src in their Makefile and links.
relocate_headers() {
	local link

	find usr/src -maxdepth 2 -type l -lname '/*' | while read -r link; do
		ln -sfn "$PWD$(readlink "$link")" "$link"
	done
	sed -Ei "s|([ =])/usr/src/|\1$PWD/usr/src/|" "usr/src/$1/Makefile"
	ln -s "usr/src/$1" build
}

# link_image RELEASE ROOT
link_image() {
	local image

	for image in "$2/boot/vmlinuz-$1" "$2/lib/modules/$1/vmlinuz"{,.unsigned}; do
		[ ! -r "$image" ] || { ln -s "$image" vmlinuz && return; }
	done
	die "Linux $1 has no image that can be read"
}

# fetch_stock SERIES|newest [SUITE...]: into the current directory, from those suites of Debian or
# else from the machine's sources.
fetch_stock() {
	local release series=${1/./[.]}

	"$top/tools/build/deps" download
	open_archive amd64 "${@:2}"
	[ "$1" != newest ] || series='[^ ]*'
	unpack_first "both the image and the headers of any Linux $1" \
		< <(archive_releases | sed -n "s/^$series //p")
	[ -d lib/modules ] || ln -s usr/lib lib
	release=$(ls lib/modules)
	relocate_headers "linux-headers-$release"
	link_image "$release" "$PWD"
	depmod -b . "$release"
}

# Prints the newest installed release that can be a guest and has its headers, or fails.
installed_release() {
	local root=${NVMEMI_KERNEL_ROOT:-} modules release

	while read -r modules; do
		release=${modules##*/}
		if is_supported "$release" && [ -e "$modules/build/Makefile" ] &&
			[[ -r $root/boot/vmlinuz-$release || -r $modules/vmlinuz ]] &&
			modprobe -d "$root/" -S "$release" -C /dev/null --show-depends -a \
				virtio_pci virtio_console 9pnet_virtio 9p nvme nvme-tcp &>/dev/null; then
			echo "$release"
			return
		fi
	done < <(printf '%s\n' "$root"/lib/modules/* | sort -rV)
	return 1
}

# link_installed RELEASE: into the current directory.
link_installed() {
	local root=${NVMEMI_KERNEL_ROOT:-}

	mkdir -p lib/modules
	ln -s "$root/lib/modules/$1" lib/modules
	ln -s "$root/lib/modules/$1/build" build
	link_image "$1" "$root"
}
