# SPDX-License-Identifier: GPL-2.0-only
# Builds the ssdoled command, and the library that "ssdoled run" preloads:
# make -C scripts/tool OUT=FOLDER [CROSS_COMPILE=...] [LIBDIR=...] [LIBRARIES=...] [FONTS=...]
#
# LIBRARIES is a folder into which the libraries' packages have been unpacked, for a cross compiler
# that lacks them. FONTS is the folder that holds X.Org's misc-fixed fonts.

CC := $(CROSS_COMPILE)gcc
CFLAGS ?= -O2 -Wall
FONTS ?= /usr/share/fonts/X11/misc
VERSION ?= $(shell sed -n '1s/.*(\(.*\)).*/\1/p' ../package/debian/changelog)

EMULATOR := ../../kunit/emulator
# Only for proxy/uapi.h, the interface of the kernel module ssdoled-proxy.
DRIVER := ../../drivers/gpu/drm/ssdoled
COMPILE = $(CC) -std=gnu11 -D_GNU_SOURCE $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o '$(OUT)/$@'

ifneq ($(LIBRARIES),)
TRIPLET := $(shell $(CC) -dumpmachine)
LIBRARY_FLAGS := -isystem '$(LIBRARIES)/usr/include' -isystem '$(LIBRARIES)/usr/include/$(TRIPLET)' \
	-L'$(LIBRARIES)/usr/lib/$(TRIPLET)' -Wl,-rpath-link='$(LIBRARIES)/usr/lib/$(TRIPLET)'
endif

# Always rebuild, because the files in $(OUT) may have been built for another architecture.
.PHONY: all ssdoled libssdoled-run.so
all: ssdoled libssdoled-run.so

glyphs-%.inc: $(FONTS)/%.pcf.gz
	@mkdir -p '$(OUT)'
	zcat '$<' | pcf2bdf | awk -f drawing/glyphs.awk >'$(OUT)/$@'

$(FONTS)/%.pcf.gz:
	$(error $@ is missing; install X.Org's misc-fixed fonts, or give their folder as FONTS)

ssdoled: glyphs-5x7.inc glyphs-7x13B.inc
	$(COMPILE) -I. -I'$(OUT)' -I$(EMULATOR) -I$(DRIVER) $(LIBRARY_FLAGS) -D_FILE_OFFSET_BITS=64 \
		-DVERSION='"$(VERSION)"' $(if $(LIBDIR),-DLIBDIR='"$(LIBDIR)"') \
		main.c */*.c $(EMULATOR)/*.c -ljpeg -lpng -lgif -lz -lunistring -lm

libssdoled-run.so:
	@mkdir -p '$(OUT)'
	$(COMPILE) -I. -I$(DRIVER) -shared -fPIC -fvisibility=hidden i2c/preload/*.c
