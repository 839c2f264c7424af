# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# Upgrading from the packages of the first release, and mixing its programs with the new ones.

# shellcheck source=selftests/installed/checks.sh
. "$(dirname "${BASH_SOURCE[0]}")/../checks.sh"

old_tools=/home/operator/old-tools

# The old tools have the library linked in, and the old example uses the shared one.
keep_old_programs() {
	mkdir "$old_tools" && cp /usr/bin/nvmemi-{inband,oob} "$old_tools" && build_example
}

# lacks_a_feature ARGUMENT...
lacks_a_feature() {
	! nvmemi-inband "$@" && says 'module that is loaded is too old' nvmemi-inband "$@"
}

# reads_like_the_new_tools COMMAND...: every line of the old JSON is in the new.
reads_like_the_new_tools() {
	"$old_tools/nvmemi-inband" "$@" --json >/root/old.json &&
		nvmemi-inband "$@" --json >/root/new.json && [ -s /root/old.json ] &&
		! comm -23 <(sed 's/,$//' /root/old.json | sort -u) <(sed 's/,$//' /root/new.json | sort -u) | grep .
}

watch_sees_a_change() {
	(sleep 10 && nvmemi-sim set 0 used=43) &
	timeout 90 nvmemi-inband watch "$drive" --count 2 | tee /dev/stderr | grep '43% of life'
}

stage_install() {
	check old_packages_install install_debs /mnt/old
	check node_appears node_appears
	check old_programs_are_kept keep_old_programs
	check site_makes_its_settings make_settings
	check packages_upgrade install_debs /mnt/deb
	check settings_are_kept settings_are_kept
	check only_the_new_module_is_installed only_this_version_is_installed
	check old_module_stays_loaded exits 1 grep -Fx "$version" /sys/module/nvme_mi/version
	check doctor_names_the_old_module says 'is loaded, which is older' nvmemi-inband doctor "$drive"
	check old_example_runs_on_the_new_library example_runs
	for command in health info controllers metrics 'vpd show' 'config get'; do
		# shellcheck disable=SC2086 # words
		check "new_${command// /_}_works_on_the_old_module" operator nvmemi-inband $command "$drive"
	done
	check capture_names_the_old_module lacks_a_feature health "$drive" --capture /root/capture
	check conformance_works_on_the_old_module nvmemi-inband conformance "$drive"
	check new_watch_works_on_the_old_module watch_sees_a_change
}

stage_use() {
	check new_module_is_loaded grep -Fx "$version" /sys/module/nvme_mi/version
	check settings_take_effect settings_take_effect
	check old_example_runs_on_the_new_module example_runs
	for command in health info controllers 'vpd show'; do
		# shellcheck disable=SC2086 # words
		check "old_${command// /_}_works_on_the_new_module" reads_like_the_new_tools $command "$drive"
	done
}
