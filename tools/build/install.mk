# SPDX-License-Identifier: GPL-2.0-only OR MIT
# "make install" and "make uninstall", from one list. The module itself is DKMS's to install.

PREFIX ?= /usr/local
BINDIR ?= $(PREFIX)/bin
LIBDIR ?= $(PREFIX)/lib
INCLUDEDIR ?= $(PREFIX)/include
DATADIR ?= $(PREFIX)/share
UDEVDIR ?= $(PREFIX)/lib/udev
UNITDIR ?= $(PREFIX)/lib/systemd/system

all-programs := $(programs) nvmemi-sim
directories := PREFIX BINDIR LIBDIR INCLUDEDIR UDEVDIR

# $(call each-file,ACTION): a line of ACTION for each HOW, SOURCE and TARGET.
each-in = $(foreach file,$(wildcard $(3)),$(call $(1),$(2),$(file),$(4)/$(notdir $(file))))
define each-file
$(foreach name,$(all-programs),$(call $(1),program,$(O)/bin/$(name),$(BINDIR)/$(name)) \
	$(call $(1),data,tools/packaging/completion.bash,$(DATADIR)/bash-completion/completions/$(name)))
$(call $(1),data,$(O)/lib/$(soname),$(LIBDIR)/libnvmemi.so.$(VERSION))
$(call $(1),link,libnvmemi.so.$(VERSION),$(LIBDIR)/$(soname))
$(call $(1),link,$(soname),$(LIBDIR)/libnvmemi.so)
$(call $(1),data,$(O)/lib/libnvmemi.a,$(LIBDIR)/libnvmemi.a)
$(call $(1),template,tools/packaging/libnvmemi.pc,$(LIBDIR)/pkgconfig/libnvmemi.pc)
$(call each-in,$(1),data,include/nvmemi/*.h,$(INCLUDEDIR)/nvmemi)
$(call each-in,$(1),data,uapi/linux/*.h,$(INCLUDEDIR)/linux)
$(call each-in,$(1),data,Documentation/man/*.1,$(DATADIR)/man/man1)
$(call each-in,$(1),data,tools/packaging/prometheus/alerts.yml,$(DATADIR)/nvme-mi)
$(call each-in,$(1),program,tools/packaging/udev/nvme-mi-id,$(UDEVDIR))
$(call each-in,$(1),template,tools/packaging/udev/*.rules,$(UDEVDIR)/rules.d)
$(call each-in,$(1),template,tools/packaging/systemd/*@.*,$(UNITDIR))
$(call $(1),data,tools/packaging/systemd/sysusers.conf,$(PREFIX)/lib/sysusers.d/nvme-mi.conf)
$(call $(1),data,tools/packaging/systemd/modules-load.conf,$(PREFIX)/lib/modules-load.d/nvme-mi.conf)
endef

put-program = install -D -m 755 '$(1)' '$(2)'
put-data = install -D -m 644 '$(1)' '$(2)'
put-link = ln -sfn '$(1)' '$(2)'
put-template = sed $(foreach name,VERSION $(directories),-e 's|@$(name)@|$($(name))|g') '$(1)' | \
	$(call put-data,/dev/stdin,$(2))

define put
$(call quiet,PUT,'$(DESTDIR)$(3)') $(call put-$(1),$(2),$(DESTDIR)$(3))

endef

define take
$(call quiet,RM,'$(DESTDIR)$(3)') rm -f '$(DESTDIR)$(3)'

endef

# Only where this machine's own files have changed.
on-this-machine = $(if $(DESTDIR),,$(if $(filter 0,$(shell id -u)),$(1)))

.PHONY: install install-dkms-source uninstall man
install: tools
	$(call each-file,put)
	$(call on-this-machine,ldconfig)
	$(call on-this-machine,if [ -d /run/systemd/system ]; then \
		systemd-sysusers && systemctl daemon-reload && udevadm control --reload && \
		udevadm trigger --subsystem-match=nvme-mi; fi)

# For packages. From a clone, "dkms add" does this.
dkms-source = $(DESTDIR)/usr/src/nvme-mi-$(VERSION)
install-dkms-source:
	mkdir -p '$(dkms-source)'
	cp -r --parents Kbuild dkms.conf drivers include uapi tools/packaging/dkms '$(dkms-source)'

uninstall:
	$(call each-file,take)
	@for dir in '$(DESTDIR)$(INCLUDEDIR)/nvmemi' '$(DESTDIR)$(DATADIR)/nvme-mi'; do \
		[ ! -d "$$dir" ] || rmdir --ignore-fail-on-non-empty "$$dir"; done
	$(call on-this-machine,ldconfig)

man: tools
	@set -e; for name in $(all-programs); do \
		tools/build/manual $(O)/bin/$$name >$(O)/$$name.1; \
		mv $(O)/$$name.1 Documentation/man; done
