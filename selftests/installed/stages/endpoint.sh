# SPDX-License-Identifier: GPL-2.0-only OR MIT
# shellcheck shell=bash
# nvmemi-endpoint@.service, on a kernel with MCTP. The module comes ready built.

# shellcheck source=selftests/installed/checks.sh
. "$(dirname "${BASH_SOURCE[0]}")/../checks.sh"

unit=nvmemi-endpoint@1.9.service
node=/dev/nvme-mi-mctp1.9

install_module() {
	cp -r /mnt/modules/* /lib/modules && depmod && dpkg -i /mnt/deb/nvmemi-{tools,sim}_*.deb
}

unit_keeps_trying() {
	soon journalctl -q -b -u "$unit" --grep 'route' && soon sh -c "systemctl show $unit | grep '^NRestarts=[1-9]'" &&
		[ ! -e "$node" ]
}

late_endpoint_gets_its_node() {
	nvmemi-sim serve --daemon --mctp used=42 >/dev/null 2>&1 && soon systemctl is-active "$unit" &&
		[ -c "$node" ] && says 'Life used *42%' nvmemi-oob health "$node"
}

restart_makes_a_node_for_a_new_drive() {
	nvmemi-sim set 0 serial=SECOND && systemctl restart "$unit" && says SECOND nvmemi-oob list
}

stop_removes_the_node() {
	systemctl stop "$unit" && [ ! -e "$node" ]
}

stage_install() {
	check tools_and_module_install install_module
	check unit_is_enabled systemctl enable "$unit"
}

stage_late() {
	check boot_has_not_waited_for_the_endpoint systemctl is-active multi-user.target
	check unit_has_loaded_the_module soon test -c /dev/nvme-mi-control
	check unit_says_why_and_keeps_trying unit_keeps_trying
	check late_endpoint_gets_its_node late_endpoint_gets_its_node
	check restart_makes_a_node_for_a_new_drive restart_makes_a_node_for_a_new_drive
	check stop_removes_the_node stop_removes_the_node
}
