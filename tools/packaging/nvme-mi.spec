# SPDX-License-Identifier: GPL-2.0-only OR MIT
# "make rpm" defines mi_version and mi_release.

%global debug_package %{nil}
%global _build_id_links none
%global dkms_source %{_usrsrc}/nvme-mi-%{version}
%global directories PREFIX=%{_prefix} LIBDIR=%{_libdir}

Name:           nvme-mi
Version:        %{mi_version}
Release:        %{mi_release}%{?dist}
Summary:        NVMe Management Interface
License:        GPL-2.0-only OR MIT
Source0:        nvme-mi-%{version}.tar.gz
BuildRequires:  gcc make
BuildRequires:  pkgconfig(json-c) pkgconfig(libevent_core) pkgconfig(libnvme)

%description
A kernel module, a library, tools and a simulator for the NVMe Management
Interface.

%package dkms
Summary:        NVMe Management Interface - kernel module, for DKMS
License:        GPL-2.0-only
BuildArch:      noarch
Requires:       dkms gcc make
Requires(pre):  /usr/sbin/groupadd
Requires(preun): dkms
Requires(posttrans): dkms
Recommends:     nvmemi-tools

%description dkms
Gives each drive that has NVMe-MI a node, through which an agent can read its
health and inventory without the right to send other admin commands.

This package has the source of the module, loads it at boot, and lets the
group nvme-mi read the nodes. Reading can have side effects on a drive, such
as clearing its status bits. The module parameter reader_side_effects=0 turns
them off.

%package -n libnvmemi
Summary:        NVMe Management Interface - library

%description -n libnvmemi
Typed commands, decoders and discovery for NVMe drives and enclosures, in band
and over MCTP, with or without the kernel module.

%package -n libnvmemi-devel
Summary:        NVMe Management Interface - development files
Requires:       libnvmemi%{?_isa} = %{version}-%{release}
Requires:       pkgconfig(libnvme)

%description -n libnvmemi-devel
The headers of libnvmemi and of the kernel module's ioctls, the static library,
and an example of each interface.

%package -n nvmemi-tools
Summary:        NVMe Management Interface - command-line tools
Suggests:       nvme-mi-dkms

%description -n nvmemi-tools
nvmemi-inband and nvmemi-oob show the health, inventory and slots of NVMe
drives and enclosures, control them, and write metrics for Prometheus.

%package -n nvmemi-sim
Summary:        NVMe Management Interface - simulated drives

%description -n nvmemi-sim
Drives and enclosures to test a management agent against, by NVMe/TCP on
loopback and by MCTP. They heat up, wear out, fail and hang on request.

%prep
%setup -q

%build
make %{?_smp_mflags} tools V=1 CFLAGS="%{optflags}" LDFLAGS="%{?build_ldflags}"

%install
make install install-dkms-source DESTDIR=%{buildroot} %{directories}
# An older RPM looks for a library's name and needs only if it is executable.
chmod 755 %{buildroot}%{_libdir}/libnvmemi.so.%{version}

%pre dkms
getent group nvme-mi >/dev/null || groupadd --system nvme-mi

# In an upgrade this runs after the old package's preun, even if both have the same version.
%posttrans dkms
[ -d /var/lib/dkms/nvme-mi/%{version} ] || dkms add nvme-mi/%{version}
for headers in /lib/modules/*/build/Makefile; do
	[ -e "$headers" ] || continue
	kernel=${headers#/lib/modules/}
	dkms install nvme-mi/%{version} -k "${kernel%%%%/*}"
done
# A module that is loaded stays as it is until the next boot: agents may have it open.
if [ -d /run/systemd/system ] && ! systemd-detect-virt --quiet --chroot; then
	udevadm control --reload
	udevadm trigger --subsystem-match=nvme-mi
	modprobe nvme-mi || echo 'nvme-mi is not loaded; "nvmemi-inband doctor" says why.' >&2
fi
exit 0

%preun dkms
dkms remove nvme-mi/%{version} --all
exit 0

%postun dkms
if [ "$1" = 0 ] && [ -d /sys/module/nvme_mi ] && ! systemd-detect-virt --quiet --chroot; then
	rmmod nvme_mi || echo 'nvme-mi is in use, and stays loaded until the next boot.' >&2
fi

%post -n libnvmemi -p /sbin/ldconfig

%postun -n libnvmemi -p /sbin/ldconfig

%post -n nvmemi-tools
[ ! -d /run/systemd/system ] || systemctl daemon-reload || true

# RPM has no purge, so removing the package also disables the instances of its units.
%preun -n nvmemi-tools
if [ "$1" = 0 ]; then
	[ ! -d /run/systemd/system ] || systemctl stop 'nvmemi-metrics@*.timer' 'nvmemi-endpoint@*.service'
	rm -f /etc/systemd/system/*.wants/nvmemi-*@*
fi

# A file that nobody updates would go on saying that the drives are well.
%postun -n nvmemi-tools
if [ "$1" = 0 ]; then
	rm -f /var/lib/prometheus/node-exporter/nvmemi-inband.prom \
		/var/lib/prometheus/node-exporter/nvmemi-oob.prom
	[ ! -d /run/systemd/system ] || systemctl daemon-reload || true
fi

%files dkms
%license COPYING LICENSES/*
%{dkms_source}
%{_prefix}/lib/modules-load.d/nvme-mi.conf
%{_prefix}/lib/sysusers.d/nvme-mi.conf
%{_prefix}/lib/udev/nvme-mi-id
%{_prefix}/lib/udev/rules.d/60-*

%files -n libnvmemi
%license COPYING LICENSES/*
%{_libdir}/libnvmemi.so.*

%files -n libnvmemi-devel
%doc tools/examples
%{_includedir}/linux/nvme-mi.h
%{_includedir}/nvmemi
%{_libdir}/libnvmemi.a
%{_libdir}/libnvmemi.so
%{_libdir}/pkgconfig/libnvmemi.pc

%files -n nvmemi-tools
%license COPYING LICENSES/*
%doc Documentation/index.rst Documentation/using Documentation/reference Documentation/developing
%doc Documentation/ABI
%{_bindir}/nvmemi-[io]*
%{_prefix}/lib/systemd/system/*
%{_prefix}/lib/udev/rules.d/90-*
%{_datadir}/bash-completion/completions/nvmemi-[io]*
%{_datadir}/nvme-mi
%{_mandir}/man1/nvmemi-[io]*

%files -n nvmemi-sim
%license COPYING LICENSES/*
%{_bindir}/nvmemi-sim
%{_datadir}/bash-completion/completions/nvmemi-sim
%{_mandir}/man1/nvmemi-sim.1*
