#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Which kernel the set-up takes from an archive with defects, and what it says if there is none.
# shellcheck disable=SC2317 # run by check
# shellcheck source=selftests/setup/archive.sh
. "$(dirname "$0")/archive.sh"

# release VERSION PART...: publishes those parts of a kernel, as Debian names them.
release() {
	local part abi=$1+deb12 version=$1-1
	local files=("boot/vmlinuz-$abi-amd64" "lib/modules/$abi-amd64/kernel/none")

	for part in "${@:2}"; do
		case $part in
		signed) publish "linux-image-$abi-amd64" "$version" kmod "${files[@]}" ;;
		unsigned) publish "linux-image-$abi-amd64-unsigned" "$version" kmod "${files[@]}" ;;
		split)
			publish "linux-image-$abi-amd64" "$version" \
				"linux-binary-$abi-amd64 (= $version), linux-modules-$abi-amd64 (= $version)"
			publish "linux-binary-$abi-amd64" "$version" '' "usr/lib/modules/$abi-amd64/vmlinuz"
			publish "linux-modules-$abi-amd64" "$version" '' "usr/${files[1]}"
			;;
		headers)
			publish "linux-headers-$abi-amd64" "$version" \
				"linux-headers-$abi-common (= $version), linux-kbuild-$abi, gcc-12" \
				"usr/src/linux-headers-$abi-amd64/Makefile"
			;;
		common) publish "linux-headers-$abi-common" "$version" '' ;;
		kbuild) publish "linux-kbuild-$abi" "$version" '' ;;
		esac
	done
}

whole() {
	release "$1" signed headers common kbuild
}

# boots PACKAGE: the stock kernel's image is from that package, and its headers are of that release.
boots() {
	local linux release

	linux=$("$top/tools/vm/kernel" stock) && release=$(ls "$linux/lib/modules") &&
		[ "$(cut -d ' ' -f 1 "$linux/vmlinuz")" = "$1" ] && [[ $1 = *"$release"* ]] &&
		grep "^linux-headers-$release " "$linux/build/Makefile"
}

newest_by_number_and_signed() {
	new_archive
	whole 6.12.99 && whole 6.12.100 && release 6.12.100 unsigned && whole 6.1.195 && whole 6.16.3
	publish linux-headers-6.12.101+deb12-cloud-amd64 6.12.101-1 linux-headers-6.12.100+deb12-common
	publish linux-image-6.12.101+deb12-cloud-amd64 6.12.101-1 ''
	boots linux-image-6.12.100+deb12-amd64
}

withdrawn_release_and_unsigned_image() {
	new_archive
	release 6.12.121 signed
	publish linux-headers-6.12-amd64 6.12.121-1 'linux-headers-6.12.121+deb12-amd64 (= 6.12.121-1)'
	publish linux-image-6.12-amd64 6.12.121-1 'linux-image-6.12.121+deb12-amd64 (= 6.12.121-1)'
	release 6.12.122 unsigned headers common kbuild
	boots linux-image-6.12.122+deb12-amd64-unsigned
}

incomplete_releases() {
	new_archive
	whole 6.12.100
	release 6.12.101 headers common kbuild
	release 6.12.102 signed common kbuild
	release 6.12.103 signed headers kbuild
	release 6.12.104 signed headers common
	boots linux-image-6.12.100+deb12-amd64
}

listed_but_gone_or_damaged() {
	new_archive
	whole 6.12.100 && release 6.12.100 unsigned && whole 6.12.101
	rm "$here"/pool/linux-kbuild-6.12.101*
	truncate -s 100 "$here"/pool/linux-image-6.12.100+deb12-amd64_*
	boots linux-image-6.12.100+deb12-amd64-unsigned
}

another_series() {
	new_archive
	whole 6.12.100 && whole 6.1.195 && whole 4.19.200
	rm "$here"/pool/linux-image-6.12.*
	boots linux-image-6.1.195+deb12-amd64 &&
		fails_with 'cannot download .* any Linux 6.12: Failed to fetch' "$top/tools/vm/kernel" 6.12 &&
		rm -r "$here/pool" && boots linux-image-6.1.195+deb12-amd64
}

split_image() {
	new_archive
	release 7.3.4 split headers common kbuild
	boots linux-binary-7.3.4+deb12-amd64
}

no_kernel() {
	new_archive
	release 6.12.100 signed && whole 4.19.200
	fails_with 'the headers of any supported kernel from the sources' "$top/tools/vm/kernel" stock
}

no_lists() {
	new_archive
	whole 6.12.100
	mv "$here/pool" "$here/away"
	fails_with "Failed to fetch copy:$here/pool" "$top/tools/vm/kernel" stock &&
		mv "$here/away" "$here/pool" && boots linux-image-6.12.100+deb12-amd64
}

full_disk() {
	new_archive
	whole 6.12.100
	mock dpkg-deb 'echo "No space left on device" >&2; exit 2'
	fails_with 'No space left' "$top/tools/vm/kernel" stock && rm "$here/bin/dpkg-deb" &&
		boots linux-image-6.12.100+deb12-amd64
}

killed_while_unpacking() {
	new_archive
	whole 6.12.100
	mock dpkg-deb 'mkdir -p lib/modules/half; kill -KILL 0'
	! setsid -w "$top/tools/vm/kernel" stock && [ -d "$here"/cache/nvme-mi/linux-6.12/lib/modules/half ] &&
		rm "$here/bin/dpkg-deb" && boots linux-image-6.12.100+deb12-amd64
}

# shellcheck disable=SC2016 # for the inner shell
interrupted_step() {
	new_archive
	timeout -s INT 1 bash -c '. "$0"; cached slow step Waiting sleep 20' "$top/tools/vm/common.sh"
	flock -w 5 "$here/cache/nvme-mi/slow.lock" true && [ ! -e "$here/cache/nvme-mi/slow/.complete" ]
}

older_source() {
	new_archive
	publish linux-source-6.12 6.12.101-1 ''
	rm "$here"/pool/*.deb
	mkdir -p "$here"/{linux,linux-source-6.12_6.12.100-1/usr/src}
	echo 6.12.100 >"$here/linux/Makefile"
	tar -cJf "$here/linux-source-6.12_6.12.100-1/usr/src/linux-source-6.12.tar.xz" -C "$here" linux
	publish linux-source-6.12 6.12.100-1 '' usr/share/doc/none
	grep -x 6.12.100 "$("$top/tools/vm/kernel" source)/Makefile"
}

check newest_whole_release_is_taken_with_its_signed_image newest_by_number_and_signed
check metapackage_of_a_withdrawn_release_is_ignored withdrawn_release_and_unsigned_image
check release_that_lacks_a_part_gives_way_to_an_older_one incomplete_releases
check file_that_is_gone_or_damaged_gives_way_to_the_next_choice listed_but_gone_or_damaged
check another_supported_series_is_the_last_resort another_series
check image_that_is_split_into_packages_is_put_together split_image
check archive_without_a_kernel_is_named_as_the_cause no_kernel
check lists_that_cannot_be_fetched_are_named_as_the_cause no_lists
check full_disk_is_named_and_the_next_run_works full_disk
check killed_download_does_not_break_the_next_run killed_while_unpacking
check interrupted_step_stops_and_frees_its_lock interrupted_step
check older_source_is_taken_if_the_newest_is_gone older_source
finish
