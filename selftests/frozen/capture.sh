#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The captures of each released version of the format still read as they did, and a file that is
# no capture gets a clear error.
cd "$(dirname "$0")" || exit
# shellcheck source=selftests/lib/tap.sh
. ../lib/tap.sh

work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
sample=captures/version-1.pcapng

# says STATUS TEXT COMMAND...
# shellcheck disable=SC2317 # run by check
says() {
	local output status=0

	output=$("${@:3}" 2>&1) || status=$?
	[[ $status = "$1" && $output = *"$2"* ]] || { echo "$status: $output" && false; }
}

show=(nvmemi-oob capture show)
for file in captures/*.pcap*; do
	check "${file#*/}_reads_as_it_did" diff "${file%.*}.txt" <("${show[@]}" "$file")
done
check json_is_valid says 0 true jq '.messages | length > 9' <("${show[@]}" $sample --json)

head -c 1000 $sample >"$work/cut"
check cut_file_is_read_up_to_the_cut says 0 "ends in the middle" "${show[@]}" "$work/cut"
LC_ALL=C sed 's/capture version 1/capture version 2/' $sample >"$work/newer"
check newer_version_is_refused says 2 "version 2 of the capture format" "${show[@]}" "$work/newer"
check simulator_refuses_it_too says 2 "version 2" nvmemi-sim serve --replay "$work/newer"
LC_ALL=C sed 's/$/\r/' $sample >"$work/text"
check file_that_was_copied_as_text_is_refused says 2 "neither" "${show[@]}" "$work/text"
gzip <$sample >"$work/packed"
check compressed_file_is_named says 2 gunzip "${show[@]}" "$work/packed"
check empty_file_is_named says 2 empty "${show[@]}" /dev/null
truncate -s 65M "$work/large"
check large_file_is_refused says 2 "too long" "${show[@]}" "$work/large"
check simulator_has_the_same_limit says 2 "64 MiB" nvmemi-sim serve --replay "$work/large"
check replay_needs_the_recorded_path says 2 "add --mctp" nvmemi-sim serve --replay $sample

echo precious >"$work/notes"
check other_file_is_not_replaced says 2 "is not a capture" nvmemi-inband list --capture "$work/notes"
check other_file_is_whole grep -qx precious "$work/notes"
check input_is_not_replaced says 2 "a file of its own" "${show[@]}" "$work/cut" --capture "$work/cut"
check missing_folder_is_named says 2 "No such file" nvmemi-inband list --capture "$work/no/file"
check anonymize_needs_a_capture says 2 "needs --capture" nvmemi-inband list --anonymize
check unknown_check_is_named says 2 'did you mean "vpd.checksum"' nvmemi-oob conformance --list \
	--only vpd.cheksum
check released_checks_keep_their_names diff /dev/null \
	<(grep -vxFf <(nvmemi-oob conformance --list --json | jq -r '.checks[].id') checks.txt 2>&1)
finish
