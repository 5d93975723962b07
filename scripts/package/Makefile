# SPDX-License-Identifier: GPL-2.0-only
# The list of the installed files, for the Debian packages and for install-files alike:
# make -C scripts/package STAGE=FOLDER PREFIX=... TARGET...
#
# Each target builds its files, and copies them to their places under STAGE. The target "tool" also
# needs OUT and LIBDIR; see ../tool/Makefile.

TOP := ../..
VERSION := $(shell sed -n '1s/.*(\(.*\)).*/\1/p' debian/changelog)
DKMS_SOURCE := /usr/src/ssdoled-$(VERSION)

# copy FOLDER, FILES
copy = mkdir -p '$(STAGE)$(1)' && cp -R $(2) '$(STAGE)$(1)'

.PHONY: driver-source driver-support overlays tool

driver-source:
	$(call copy,$(DKMS_SOURCE),$(TOP)/drivers/gpu/drm/ssdoled/* dkms/*)
	sed -i 's/@VERSION@/$(VERSION)/' '$(STAGE)$(DKMS_SOURCE)/dkms.conf'

driver-support:
	$(call copy,$(PREFIX),dkms-root/usr/*)
	$(call copy,$(PREFIX)/share/doc/ssdoled-dkms,$(TOP)/README.md $(TOP)/Documentation/* \
		$(TOP)/dts/example-board.dts)

overlays: $(patsubst $(TOP)/dts/%.dtso,%.dtbo,$(wildcard $(TOP)/dts/ssdoled-*.dtso))

%.dtbo: $(TOP)/dts/%.dtso
	mkdir -p '$(STAGE)$(PREFIX)/share/ssdoled/overlays'
	source=$$(cpp -nostdinc -undef -x assembler-with-cpp $<) && printf '%s\n' "$$source" | \
		dtc -q -@ -I dts -O dtb -o '$(STAGE)$(PREFIX)/share/ssdoled/overlays/$@'

tool:
	$(MAKE) -C ../tool VERSION=$(VERSION)
	$(call copy,$(PREFIX)/bin,'$(OUT)/ssdoled')
	$(call copy,$(LIBDIR),'$(OUT)/libssdoled-run.so')
	$(call copy,$(PREFIX)/share/consolefonts,'$(OUT)'/ssdoled-*.psf.gz)
	$(call copy,$(PREFIX)/share/man/man1,../tool/ssdoled.1)
	install -D -m 644 ../tool/ssdoled.bash '$(STAGE)$(PREFIX)/share/bash-completion/completions/ssdoled'
	$(call copy,$(PREFIX),utils-root/usr/*)
	$(call copy,/etc,utils-root/etc/*)
