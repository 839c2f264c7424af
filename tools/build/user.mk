# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The library, the command-line tools and the simulator.

ifeq ($(origin CC),default)
CC := $(CROSS_COMPILE)gcc
endif
ifeq ($(origin AR),default)
AR := $(CROSS_COMPILE)ar
endif
PKG_CONFIG ?= $(CROSS_COMPILE)pkg-config
CFLAGS ?= -O2 -g

# "make V=1" shows the commands.
quiet = $(if $(V),,@printf '  %-4s %s\n' $(1) $(or $(2),$@);)

# Expanded only in recipes, so that "make demo" can start without these packages.
pkg-config = $(shell $(PKG_CONFIG) $(1) $(2))$(if $(filter 0,$(.SHELLSTATUS)),, \
	$(error Cannot find $(2). On Debian, "tools/build/deps tools" installs what is missing))

project-cppflags = -D_GNU_SOURCE -D_FILE_OFFSET_BITS=64 -DNVMEMI_VERSION='"$(VERSION)"' \
	-Iinclude -Iuapi -Idrivers/nvme-mi -Itools $(call pkg-config,--cflags,$(lib-packages) json-c)
project-cflags = -std=gnu11 -pthread -fPIC -Wall -Wextra -Wno-unused-parameter \
	-Wno-missing-field-initializers -Wshadow -Wformat=2 -Wundef -Wmissing-prototypes \
	-Wstrict-prototypes -Wvla $(if $(WERROR),-Werror)
compile = $(CC) $(project-cppflags) $(CPPFLAGS) $(project-cflags) $(CFLAGS) -MMD -MP
link = $(CC) -pthread $(CFLAGS) $(LDFLAGS) -Wl,--as-needed

objects = $(patsubst %.c,$(O)/obj/%.o,$(wildcard $(1)))
objects-under = $(call objects,$(foreach dir,$(1),$(dir)/*.c $(dir)/*/*.c $(dir)/*/*/*.c))

lib-packages := libnvme
lib-objects := $(call objects-under,tools/lib drivers/nvme-mi/proto)
lib-libs = $(call pkg-config,--libs,$(lib-packages))
soname := libnvmemi.so.0

programs := nvmemi-inband nvmemi-oob
cli-objects := $(filter-out $(programs:%=$(O)/obj/tools/cli/%.o), \
	$(call objects-under,tools/cli tools/common))
sim-objects := $(call objects-under,tools/sim tools/common)

tools: $(programs:%=$(O)/bin/%) $(O)/bin/nvmemi-sim $(O)/lib/libnvmemi.so

$(O)/obj/%.o: %.c dkms.conf
	@mkdir -p $(@D)
	$(call quiet,CC) $(compile) -c -o $@ $<

$(O)/lib/libnvmemi.a: $(lib-objects)
	@mkdir -p $(@D) && rm -f $@
	$(call quiet,AR) $(AR) rcs $@ $^

# Not unloadable: a thread of the library may outlive the call that started it.
$(O)/lib/$(soname): $(lib-objects) tools/lib/libnvmemi.map
	@mkdir -p $(@D)
	$(call quiet,LD) $(link) -shared -Wl,-soname,$(soname),-z,defs,-z,nodelete \
		-Wl,--version-script=tools/lib/libnvmemi.map -o $@ $(lib-objects) $(lib-libs)

$(O)/lib/libnvmemi.so: $(O)/lib/$(soname)
	@ln -sf $(soname) $@

$(programs:%=$(O)/bin/%): $(O)/bin/%: $(O)/obj/tools/cli/%.o $(cli-objects) $(O)/lib/libnvmemi.a
	@mkdir -p $(@D)
	$(call quiet,LD) $(link) -o $@ $^ $(lib-libs) $(call pkg-config,--libs,json-c)

$(O)/bin/nvmemi-sim: $(sim-objects)
	@mkdir -p $(@D)
	$(call quiet,LD) $(link) -o $@ $^ $(call pkg-config,--libs,libevent_core)

-include $(shell find $(O)/obj -name '*.d' 2>/dev/null)

.PHONY: print-flags
print-flags:
	@printf '%s\n' $(project-cppflags) $(project-cflags)
