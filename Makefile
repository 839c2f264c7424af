# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Kbuild reads the file "Kbuild" and never this one.

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
O ?= build
KDIR ?= /lib/modules/$(shell uname -r)/build

.DELETE_ON_ERROR:
MAKEFLAGS += --no-print-directory --no-builtin-rules

.PHONY: all tools module demo demo-oob check check-all check-installed lint soak fuzz mutants coverage bench docs deb rpm clean help

all: tools $(if $(wildcard $(KDIR)/Makefile),module)

include tools/build/user.mk
include tools/build/install.mk
include tools/build/tests.mk

module:
	@tools/build/module $(KDIR) $(O)/module

demo:
	@tools/vm/demo in_band

demo-oob:
	@tools/vm/demo out_of_band

check:
	@selftests/check quick

check-all:
	@selftests/check all

check-installed:
	@selftests/installed/run

lint:
	@tools/build/lint

soak:
	@selftests/soak

fuzz:
	@tools/build/deps tools fuzz
	@$(MAKE) fuzzers
	@selftests/fuzz/run $(or $(SECONDS),600)

mutants:
	@selftests/mutants

coverage:
	@selftests/coverage

docs:
	@tools/build/deps docs
	@sphinx-build -q -W --keep-going -n -D version=$(VERSION) -D release=$(VERSION) \
		Documentation $(O)/docs
	@echo 'The manual is $(O)/docs/index.html'

deb:
	@tools/packaging/deb $(VERSION) $(O)/deb

rpm:
	@tools/packaging/rpm $(VERSION) '$(or $(RELEASE),1)' $(O)/rpm

bench:
	@tools/bench/run $(if $(SHORT),--short)

clean:
	rm -rf $(O)

help:
	@echo 'make            the tools and the library; the module too if KDIR has headers'
	@echo 'make demo       boot a guest and read the health of simulated drives'
	@echo 'make demo-oob   the same out of band, over MCTP; builds a small kernel first'
	@echo 'make deb        Debian packages, in $(O)/deb/'
	@echo 'make rpm        the same as RPM packages, in $(O)/rpm/; RELEASE sets their release'
	@echo 'make install    all but the module, under DESTDIR and PREFIX; also uninstall'
	@echo 'make docs       the manual as HTML, in $(O)/docs/'
	@echo 'make man        write the man pages again, after a change to --help'
	@echo 'make check      the tests to run before each commit, on both paths'
	@echo 'make check-all  those, the checkers, other kernels and architectures, and packages'
	@echo 'make lint       check the style and the types of all code'
	@echo 'make soak       the long form of the stress tests'
	@echo 'make fuzz       fuzz each parser for ten minutes, or SECONDS'
	@echo 'make coverage   count the lines that the tests run'
	@echo 'make mutants    break rules on purpose, and see each caught'
	@echo 'make check-installed  install, upgrade and remove it all in Debian guests'
	@echo 'make bench      time the module and the tools beside their peers; SHORT=1 for a trial'
	@echo 'make clean      remove $(O)/'
