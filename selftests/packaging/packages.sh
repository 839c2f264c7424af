#!/bin/bash
# SPDX-License-Identifier: GPL-2.0-only OR MIT
# "make deb" gives five packages, in which lintian finds nothing, and "make rpm" the same files.
cd "$(dirname "$0")/../.." || exit
# shellcheck source=selftests/lib/tap.sh
. selftests/lib/tap.sh

deb_files() {
	local package

	for package in build/deb/*.deb; do
		dpkg-deb --fsys-tarfile "$package" | tar -t
	done
}

# The two systems have different directories for libraries, units and licences. RPM's script that
# compresses manuals does nothing on Debian, where its /bin/sh is not bash.
file_names() {
	grep -vE '/$|/share/(doc|licenses|lintian)/' | sed 's|.*/||; s|[.]1[.]gz$|.1|' |
		grep -E '[.@]|^nvmemi-|^nvme-mi-id$|^K' | grep -v '^nvme-mi-[0-9]' | LC_ALL=C sort
}

command -v lintian >/dev/null || skip_all "lintian is not installed"
check packages_are_built make deb
check there_are_five diff <(basename -a build/deb/*.deb | sed 's/_.*//' | LC_ALL=C sort | xargs) \
	<(echo libnvmemi-dev libnvmemi0 nvme-mi-dkms nvmemi-sim nvmemi-tools)
check lintian_finds_nothing lintian --allow-root --pedantic --display-info \
	--fail-on error,warning,info,pedantic build/deb/*.changes
check rpm_packages_are_built make rpm
check rpm_packages_have_the_same_files diff <(deb_files | file_names) <(rpm -qlp build/rpm/*.rpm | file_names)
check rpm_of_the_module_needs_dkms grep -x dkms <(rpm -qRp build/rpm/nvme-mi-dkms-*.rpm)
check rpm_of_the_tools_needs_libnvme grep '^libnvme[.]so' <(rpm -qRp build/rpm/nvmemi-tools-*.rpm)
finish
