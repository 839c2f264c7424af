# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# The manual's steps for Secure Boot. Between the two stages, "boot" confirms the key on the console.

# shellcheck source=selftests/installed/checks.sh
. "$(dirname "${BASH_SOURCE[0]}")/../checks.sh"

unsigned_module_is_refused() {
	xz -dcf "$(modinfo -n nvme-mi)" >/root/signed.ko && objcopy /root/signed.ko /root/unsigned.ko &&
		[ -z "$(modinfo -F signer /root/unsigned.ko)" ] &&
		modprobe -a nvme-core enclosure && says 'Key was rejected|not permitted' insmod /root/unsigned.ko
}

import_key() {
	printf 'password\npassword\n' | operator sudo mokutil --import /var/lib/dkms/mok.pub
}

stage_refused() {
	check secure_boot_is_on says 'SecureBoot enabled' mokutil --sb-state
	check packages_install operator sudo dpkg -i /mnt/deb/*.deb
	check dkms_has_signed_the_module says 'DKMS module signing key' operator sudo modinfo -F signer nvme-mi
	check module_with_an_unknown_key_is_refused says 'Key was rejected' modprobe nvme-mi
	check unsigned_module_is_refused unsigned_module_is_refused
	check direct_route_works direct_route_works
	check doctor_says_why says 'accepts only signed modules' nvmemi-inband doctor nvme1
	check doctor_tells_a_user_too says 'mokutil --import /var/lib/dkms/mok.pub' operator nvmemi-inband doctor
	check key_is_imported import_key
}

stage_accepted() {
	check secure_boot_is_on says 'SecureBoot enabled' mokutil --sb-state
	check key_is_enrolled says 'already enrolled' mokutil --test-key /var/lib/dkms/mok.pub
	works_after_boot
}
