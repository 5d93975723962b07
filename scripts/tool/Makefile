# SPDX-License-Identifier: GPL-2.0-only
# Builds the ssdoled command, and the library that "ssdoled run" preloads:
# make -C scripts/tool OUT=FOLDER [CROSS_COMPILE=...] [LIBDIR=...]

CC := $(CROSS_COMPILE)gcc
CFLAGS ?= -O2 -Wall
EMULATOR := ../../kunit/emulator
# Only for proxy/uapi.h, the interface of the kernel module ssdoled-proxy.
DRIVER := ../../drivers/gpu/drm/ssdoled
COMPILE = $(CC) -std=gnu11 -D_GNU_SOURCE $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o '$(OUT)/$@'

# Always rebuild, because the files in $(OUT) may have been built for another architecture.
.PHONY: all ssdoled libssdoled-run.so
all: ssdoled libssdoled-run.so

ssdoled:
	@mkdir -p '$(OUT)'
	$(COMPILE) -I. -I$(EMULATOR) -I$(DRIVER) $(if $(LIBDIR),-DLIBDIR='"$(LIBDIR)"') \
		main.c */*.c $(EMULATOR)/*.c

libssdoled-run.so:
	@mkdir -p '$(OUT)'
	$(COMPILE) -I. -I$(DRIVER) -shared -fPIC -fvisibility=hidden i2c/preload/*.c
