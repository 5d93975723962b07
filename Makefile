# SPDX-License-Identifier: GPL-2.0-only

KDIR ?= /lib/modules/$(shell uname -r)/build

# Each kernel and architecture gets its own folder, so that they can be built in turn.
MODULES := build/modules/$(shell echo '$(abspath $(KDIR)) $(ARCH)' | cksum | cut -d' ' -f1)
PASSED_ON := $(foreach name,ARCH CROSS_COMPILE LLVM W C V,$(if $($(name)),$(name)='$($(name))'))

IS_DEBIAN := command -v apt-get >/dev/null && [ -e /etc/debian_version ]

# Debian gets packages. Other systems, and packagers who give DESTDIR or PREFIX, get plain files.
INSTALL = if [ -z '$(DESTDIR)$(PREFIX)' ] && $(IS_DEBIAN); then scripts/package/install $(1); \
	else scripts/package/install-files $(or $(1),--install) \
		'$(if $(filter file,$(origin KDIR)),,$(abspath $(KDIR)))' $(PASSED_ON); fi

RUN_TESTS = scripts/dev/run tests --match='$(MATCH)' $(if $(CONTINUE),--continue)

.PHONY: modules tool demo test test-all lint coverage bench pictures deb install uninstall clean help

modules: ## Build the driver [KDIR=... ARCH=... CROSS_COMPILE=...]
	@scripts/modules $(MODULES) '$(abspath $(KDIR))' driver $(PASSED_ON)
	@rm -f build/*.ko && cp $(MODULES)/*.ko build && ls build/*.ko

tool: ## Build the ssdoled tool into build/, after installing what that needs [CROSS_COMPILE=... CC=...]
	@if $(IS_DEBIAN); then libraries=$$(scripts/package/libraries $(CROSS_COMPILE)); fi && \
		$(MAKE) -s -C scripts/tool "LIBRARIES=$$libraries"
	@ls build/ssdoled build/*.so

demo: ## Show the driver on an emulated Raspberry Pi [LIVE=1 for a shell]
	@scripts/dev/run demo $(if $(LIVE),--shell)

test: ## KUnit under UML, and the system tests [ONLY=group... MATCH=name CONTINUE=1]
	@$(RUN_TESTS) $(ONLY)

test-all: ## Also every kernel and architecture, the sanitizers and the packages [CONTINUE=1]
	@$(RUN_TESTS) all

lint: ## Check the style of all code, the binding and the manual
	@scripts/dev/lint

coverage: ## Print the share of the driver's lines that KUnit runs
	@scripts/dev/run tests.helpers.coverage

bench: ## Compare with mainline's ssd130x [SCENES=file.pbm... ONLY=part...]
	@scripts/dev/run bench $(addprefix --only=,$(ONLY)) $(SCENES)

pictures: ## Draw the manual's pictures of the panel again
	@scripts/dev/run manual

deb: ## Build the two Debian packages into build/ [CROSS_COMPILE=...]
	@scripts/package/deb build $(CROSS_COMPILE)

install: ## Build and install everything, as packages on Debian; run as root [DESTDIR=... PREFIX=...]
	@$(call INSTALL,)

uninstall: ## Undo that; run as root [DESTDIR=... PREFIX=...]
	@$(call INSTALL,--remove)

clean: ## Remove build/, but not the cached kernels
	rm -rf build

help: ## Print this
	@sed -n 's/^\([a-z-]*\): ## /\1\t/p' Makefile | expand -t 12
