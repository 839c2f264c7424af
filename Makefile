# SPDX-License-Identifier: GPL-2.0-only OR MIT
# Kbuild reads the file "Kbuild" and never this one.

VERSION := $(shell sed -n 's/^PACKAGE_VERSION="\(.*\)"/\1/p' dkms.conf)
O ?= build
KDIR ?= /lib/modules/$(shell uname -r)/build

.DELETE_ON_ERROR:
MAKEFLAGS += --no-print-directory --no-builtin-rules

.PHONY: all tools module demo check lint bench clean help

all: tools $(if $(wildcard $(KDIR)/Makefile),module)

include tools/build/user.mk
include tools/build/tests.mk

module:
	@tools/build/module $(KDIR) $(O)/module

demo:
	@tools/vm/demo

check:
	@selftests/check

lint:
	@tools/build/lint

bench:
	@tools/bench/run

clean:
	rm -rf $(O)

help:
	@echo 'make          the tools and the library; the module too if KDIR has headers'
	@echo 'make demo     boot a guest and read the health of simulated drives'
	@echo 'make check    run every test'
	@echo 'make lint     check the style and the types of all code'
	@echo 'make bench    time the module and the tools beside their peers'
	@echo 'make clean    remove $(O)/'
