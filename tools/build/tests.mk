# SPDX-License-Identifier: GPL-2.0-only OR MIT
# The test programs: one for each source file, linked with the helpers beside it.

# kselftest's headers are in the kernel's source, and in no package of their own.
KSELFTEST ?= $(shell tools/vm/kernel source)/tools/testing/selftests

# The source selftests/node/events.c becomes the program node_events.
selftest-folders := capture cli conformance host i2c mctp node pcie power programs slots stress
selftest-names := $(foreach folder,$(selftest-folders), \
	$(addprefix $(folder)_,$(basename $(notdir $(sort $(wildcard selftests/$(folder)/*.c))))))
selftests := $(selftest-names:%=$(O)/selftests/%)
selftest-helpers := $(call objects,selftests/lib/*.c)
unit-tests := $(patsubst selftests/unit/%.c,$(O)/unit/%,$(wildcard selftests/unit/*.c))
unit-helpers := $(call objects,selftests/unit/lib/*.c)

.PHONY: selftests unit-tests print-selftests
selftests: $(selftests)
unit-tests: $(unit-tests)
print-selftests:
	@echo $(selftest-names)

# The harness's macros nest variables of one name, and define functions without prototypes.
$(O)/obj/selftests/%.o: project-cppflags += -isystem $(KSELFTEST)
$(O)/obj/selftests/%.o: project-cflags += -Wno-shadow -Wno-missing-prototypes -Wno-sign-compare

define link-selftests
$(filter $(O)/selftests/$(1)_%,$(selftests)): $(O)/selftests/$(1)_%: $(O)/obj/selftests/$(1)/%.o \
		$(selftest-helpers) $(O)/lib/libnvmemi.a
	@mkdir -p $$(@D)
	$$(call quiet,LD) $$(link) -o $$@ $$^ $$(lib-libs) $$(call pkg-config,--libs,json-c libnvme-mi)
endef
$(foreach folder,$(selftest-folders),$(eval $(call link-selftests,$(folder))))

$(unit-tests): $(O)/unit/%: $(O)/obj/selftests/unit/%.o $(unit-helpers) $(cli-objects) \
		$(O)/lib/libnvmemi.a
	@mkdir -p $(@D)
	$(call quiet,LD) $(link) -o $@ $^ $(lib-libs) $(call pkg-config,--libs,json-c cmocka)

benchmarks := $(patsubst tools/%.c,$(O)/%,$(wildcard tools/bench/bench-*.c))

.PHONY: benchmarks
benchmarks: $(benchmarks)

$(benchmarks): $(O)/%: $(O)/obj/tools/%.o $(call objects,$(addprefix tools/bench/,compare.c endpoint.c poll.c)) \
		$(selftest-helpers) $(O)/lib/libnvmemi.a
	@mkdir -p $(@D)
	$(call quiet,LD) $(link) -o $@ $^ $(lib-libs) $(call pkg-config,--libs,json-c libnvme-mi)

# The code under test is built again, by the compiler that has libFuzzer.
fuzzers := $(patsubst selftests/fuzz/%.c,$(O)/%,$(wildcard selftests/fuzz/*.c))
fuzz-cflags := -O1 -g -fsanitize=fuzzer-no-link,address,undefined -fno-sanitize-recover=all

.PHONY: fuzzers fuzz-targets
fuzzers: tools
	@$(MAKE) O=$(O)/fuzz CC=clang CFLAGS='$(fuzz-cflags)' fuzz-targets
fuzz-targets: $(fuzzers)

$(O)/replay: $(O)/obj/selftests/fuzz/replay.o $(filter-out %/main.o,$(sim-objects))
	$(call quiet,LD) $(link) -fsanitize=fuzzer -o $@ $^ $(call pkg-config,--libs,libevent_core)

$(filter-out $(O)/replay,$(fuzzers)): $(O)/%: $(O)/obj/selftests/fuzz/%.o $(cli-objects) $(O)/lib/libnvmemi.a
	$(call quiet,LD) $(link) -fsanitize=fuzzer -o $@ $^ $(lib-libs) $(call pkg-config,--libs,json-c)

# Against installed files alone, and beside the tests, which then find them.
examples := $(patsubst tools/examples/%.c,$(O)/selftests/%,$(wildcard tools/examples/*.c))
prefix := $(abspath $(O)/prefix)

.PHONY: examples
examples: tools
	@$(MAKE) -s install DESTDIR=/ PREFIX=$(prefix) >/dev/null
	@mkdir -p $(O)/selftests
	@set -e; for example in $(examples); do \
		$(link) -Wall -Werror -o $$example tools/examples/$${example##*/}.c \
		-Wl,-rpath='$$ORIGIN:$(prefix)/lib' $$(PKG_CONFIG_SYSROOT_DIR= PKG_CONFIG_PATH=$(prefix)/lib/pkgconfig \
			$(PKG_CONFIG) --cflags --libs libnvmemi); done
