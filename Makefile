# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build

# Each kernel and architecture gets its own folder, so that they can be built in turn.
MODULES := build/modules/$(shell echo '$(abspath $(KDIR)) $(ARCH)' | cksum | cut -d' ' -f1)
PASSED_ON := $(foreach name,ARCH CROSS_COMPILE LLVM W C V,$(if $($(name)),$(name)='$($(name))'))

.PHONY: modules demo test test-all lint coverage bench deb install uninstall clean help

modules: ## Build the driver [KDIR=... ARCH=... CROSS_COMPILE=...]
	@scripts/kernels/modules $(MODULES) '$(abspath $(KDIR))' driver $(PASSED_ON)
	@rm -f build/*.ko && cp $(MODULES)/*.ko build && ls build/*.ko

demo: ## Show the driver on an emulated Raspberry Pi [LIVE=1 for a shell]
	@scripts/run demo $(if $(LIVE),--shell)

test: ## KUnit under UML, and the system tests [ONLY=group...]
	@scripts/run tests $(ONLY)

test-all: ## Also every kernel and architecture, the sanitizers and the package
	@scripts/run tests all

lint: ## Check the style of all code, the binding and the manual
	@scripts/lint

coverage: ## Print the share of the driver's lines that KUnit runs
	@scripts/run tests.coverage

bench: ## Compare with mainline's ssd130x [SCENES=file.pbm... ONLY=part...]
	@scripts/run bench $(addprefix --only=,$(ONLY)) $(SCENES)

deb: ## Build the DKMS package into build/
	@scripts/package/deb build

install: ## Build that package and install it; run as root
	@scripts/package/install

uninstall: ## Remove it; run as root
	apt-get purge -y ssdoled-dkms

clean: ## Remove build/, but not the cached kernels
	rm -rf build

help: ## Print this
	@sed -n 's/^\([a-z-]*\): ## /\1\t/p' Makefile | expand -t 12
