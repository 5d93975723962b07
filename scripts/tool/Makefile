# SPDX-License-Identifier: GPL-2.0-only
# Builds the ssdoled command, the library that "ssdoled run" preloads, and the console fonts:
# make -C scripts/tool OUT=FOLDER [CROSS_COMPILE=... or CC=...] [PREFIX=...] [LIBDIR=...]
#                                 [LIBRARIES=...] [FONTS=...]
#
# PREFIX and LIBDIR say where the fonts, the manual and the library will be installed. LIBRARIES is
# a folder into which the libraries' packages have been unpacked, for a cross compiler that lacks
# them. FONTS is the folder that holds X.Org's misc-fixed fonts.

ifneq ($(CROSS_COMPILE),)
CC := $(CROSS_COMPILE)gcc
endif
CFLAGS ?= -O2 -Wall
PREFIX ?= /usr
FONT_FOLDERS := /usr/share/fonts/X11/misc /usr/share/fonts/misc /usr/share/X11/fonts/misc
FONTS ?= $(patsubst %/5x7.pcf.gz,%,$(firstword $(wildcard $(FONT_FOLDERS:=/5x7.pcf.gz))))
VERSION ?= $(shell sed -n '1s/.*(\(.*\)).*/\1/p' ../package/debian/changelog)

EMULATOR := ../../kunit/emulator
# For the kernel modules' interfaces, and the names that the driver binds to.
DRIVER := ../../drivers/gpu/drm/ssdoled
DEPENDENCIES := ../package/dependencies

ifneq ($(word 2,$(OUT)),)
$(error make cannot build in "$(OUT)", because that path has a space)
endif
OUT ?= ../../build
OBJ := $(OUT)/tool-objects

TRIPLET := $(shell $(CC) -dumpmachine)
ifneq ($(LIBRARIES),)
LIBRARY_FOLDER := $(LIBRARIES)/usr/lib/$(TRIPLET)
PKG_CONFIG := PKG_CONFIG_SYSROOT_DIR='$(LIBRARIES)' \
	PKG_CONFIG_LIBDIR='$(LIBRARY_FOLDER)/pkgconfig:$(LIBRARIES)/usr/share/pkgconfig' pkg-config
SEARCH_FLAGS := -isystem '$(LIBRARIES)/usr/include' -isystem '$(LIBRARIES)/usr/include/$(TRIPLET)' \
	-L'$(LIBRARY_FOLDER)' -Wl,-rpath-link='$(LIBRARY_FOLDER)'
else
PKG_CONFIG ?= $(shell command -v $(TRIPLET)-pkg-config || echo pkg-config)
endif

NEEDED := $(shell awk '$$1 == "library" { print $$5 }' $(DEPENDENCIES))
# Errors are hidden here, because the target "libraries" reports them.
ask_pkg_config = $(shell $(PKG_CONFIG) $(1) $(filter-out -l%,$(NEEDED)) 2>/dev/null)
LIBRARY_FLAGS := $(SEARCH_FLAGS) $(patsubst -I%,-isystem %,$(call ask_pkg_config,--cflags))
LINKED := $(call ask_pkg_config,--libs $(if $(filter -static,$(LDFLAGS)),--static)) \
	$(filter -l%,$(NEEDED)) -lm -pthread

COMPILE := $(CC) -std=gnu11 -D_GNU_SOURCE $(CPPFLAGS) $(CFLAGS)
TOOL_FLAGS := -I. -I$(OBJ) -I$(EMULATOR) -I$(DRIVER) $(LIBRARY_FLAGS) -D_FILE_OFFSET_BITS=64 \
	-DVERSION='"$(VERSION)"' -DPREFIX='"$(PREFIX)"' $(if $(LIBDIR),-DLIBDIR='"$(LIBDIR)"')

OBJECTS := $(patsubst %.c,$(OBJ)/%.o,main.c $(wildcard */*.c)) \
	$(patsubst $(EMULATOR)/%.c,$(OBJ)/emulator/%.o,$(wildcard $(EMULATOR)/*.c))

.PHONY: all ssdoled libssdoled-run.so font compatibles.inc libraries always
.DELETE_ON_ERROR:
.SECONDARY: $(addprefix $(OBJ)/,5x7.bdf 6x8.bdf 6x10.bdf 8x13B.bdf)

all: font ssdoled libssdoled-run.so
font: $(OUT)/ssdoled-5x7.psf.gz $(OUT)/ssdoled-6x8.psf.gz
ssdoled libssdoled-run.so: %: $(OUT)/%
compatibles.inc: $(OBJ)/compatibles.inc

# Stop unless a program can be built with each of the libraries.
libraries:
	@command -v pkg-config >/dev/null || { echo "error: install the program pkg-config" >&2; exit 1; }
	@program=$$(mktemp) && trap 'rm -f "$$program"' EXIT && \
	grep '^library' $(DEPENDENCIES) | while read -r _ _ name header library; do \
		case $$library in \
		-l*) flags=$$library ;; \
		*) flags=$$($(PKG_CONFIG) --cflags --libs $$library) ;; \
		esac && echo 'int main(void) { return 0; }' | $(COMPILE) $(LDFLAGS) $(SEARCH_FLAGS) \
			-include stdio.h -include $$header -x c - $$flags -o "$$program" && continue; \
		echo "error: the tool needs the library $$name; install it with its headers" >&2; \
		exit 1; \
	done

# This file changes when the compiler or a flag does, and everything is then built again.
$(OBJ)/flags: export FLAGS := $(COMPILE) $(TOOL_FLAGS) $(LDFLAGS) $(LINKED) $(FONTS)
$(OBJ)/flags: always
	@mkdir -p $(@D)
	@printenv FLAGS | cmp -s - $@ || printenv FLAGS >$@

$(OBJ)/%.bdf: $(OBJ)/flags
	@[ -e '$(FONTS)/$*.pcf.gz' ] || { echo "error: the tool needs the font $*.pcf.gz;" \
		"install X.Org's misc-fixed fonts, or give their folder as FONTS" >&2; exit 1; }
	@command -v pcf2bdf >/dev/null || { echo "error: install the program pcf2bdf" >&2; exit 1; }
	gzip -dc '$(FONTS)/$*.pcf.gz' >$(OBJ)/$*.pcf
	pcf2bdf -o $@ $(OBJ)/$*.pcf

$(OBJ)/6x8.bdf: drawing/shorten-font.awk $(OBJ)/6x10.bdf
	awk -f $^ >$@

$(OBJ)/glyphs-%.inc: drawing/glyphs.awk $(OBJ)/%.bdf
	awk -f $^ >$@

$(OUT)/ssdoled-%.psf.gz: console-font $(OBJ)/%.bdf
	./$^ $@

$(OBJ)/advice.inc: ../package/dkms-root/usr/libexec/ssdoled/advice $(OBJ)/flags
	sed 's|^manual=/usr|manual=$(PREFIX)|' $< | od -An -v -tu1 | sed 's/[0-9][0-9]*/&,/g' >$@

# A line such as { "i2c", "solomon,ssd1306-oled" }, for each compatible of each bus driver.
$(OBJ)/compatibles.inc: $(wildcard $(DRIVER)/ssdoled-*.c)
	@mkdir -p $(@D)
	for bus in i2c spi parallel; do \
		sed -n "s/.*\.compatible = \(\"[^\"]*\"\).*/{ \"$$bus\", \1 },/p" $(DRIVER)/ssdoled-$$bus.c; \
	done >$@

$(OBJ)/util/advice.o: $(OBJ)/advice.inc
$(OBJ)/device/compatible.o: $(OBJ)/compatibles.inc
$(OBJ)/drawing/builtin_fonts.o: $(patsubst %,$(OBJ)/glyphs-%.inc,5x7 6x8 8x13B)

$(OBJ)/%.o: %.c $(OBJ)/flags | libraries
	@mkdir -p $(@D)
	$(COMPILE) $(TOOL_FLAGS) -MMD -MP -c -o $@ $<

$(OBJ)/emulator/%.o: $(EMULATOR)/%.c $(OBJ)/flags | libraries
	@mkdir -p $(@D)
	$(COMPILE) $(TOOL_FLAGS) -MMD -MP -c -o $@ $<

$(OUT)/ssdoled: $(OBJECTS)
	$(COMPILE) $(LDFLAGS) $(SEARCH_FLAGS) -o $@ $^ $(LINKED)

$(OUT)/libssdoled-run.so: $(wildcard i2c/preload/*.[ch] util/*.h $(DRIVER)/proxy/*.h) $(OBJ)/flags
	$(COMPILE) $(LDFLAGS) -o $@ -I. -I$(DRIVER) -shared -fPIC -fvisibility=hidden $(filter %.c,$^)

-include $(OBJECTS:.o=.d)
