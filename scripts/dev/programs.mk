# SPDX-License-Identifier: GPL-2.0-only
# The programs for the guests and the benchmark. From the top folder:
# make -f scripts/dev/programs.mk OUT=... CC=... TARGET

DRIVER := drivers/gpu/drm/ssdoled
CFLAGS := -std=gnu11 -O2 -g -Wall -Wextra -Wno-missing-field-initializers -Wno-unused-parameter \
	-Wshadow -Werror -D_GNU_SOURCE
HEADERS := $(wildcard scripts/tool/*/*.h scripts/tool/*/*/*.h scripts/dev/*/*.h kunit/emulator/*.h $(DRIVER)/*/*.h)

# Kernel code finds host.h under each of the names that it includes.
STAND_INS := $(addprefix $(OUT)/include/, kunit/visibility.h $(addprefix linux/, bitops.h \
	bits.h compiler.h compiler_attributes.h export.h math.h minmax.h string.h unaligned.h))
KERNEL_CODE := -include scripts/dev/include/host.h -I$(OUT)/include -I$(DRIVER) \
	-Wno-sign-compare

$(STAND_INS):
	@mkdir -p $(@D)
	@touch $@

# Static, since the guests have no C library to speak of.
define link
@mkdir -p $(@D)
$(CC) $(CFLAGS) $(1) -static -o $@ $(filter %.c %.o,$^)
endef

TOOL := -Iscripts/tool -Iscripts/dev/include -I$(OUT)/tool-objects
PICTURES := $(addprefix scripts/tool/,pictures/pnm.c pictures/scaler.c device/framebuffer.c \
	device/expected_panels.c device/compatible.c util/boot.c util/files.c) \
	$(OUT)/tool-objects/compatibles.inc
EMULATOR := $(wildcard kunit/emulator/*.c)

MAKE_TOOL = libraries=$$(scripts/package/libraries $(CC:gcc=)) && \
	$(MAKE) -C scripts/tool OUT=../../$(OUT) CC=$(CC) 'CFLAGS=$(CFLAGS)' LDFLAGS=-static \
		"LIBRARIES=$$libraries"

$(OUT)/ssdoled: $(wildcard scripts/tool/*.c scripts/tool/*/*.c scripts/tool/*/*.awk) $(EMULATOR) \
		$(HEADERS) $(wildcard $(DRIVER)/ssdoled-*.c) \
		scripts/package/dkms-root/usr/libexec/ssdoled/advice | $(OUT)/tool-objects/compatibles.inc
	+$(MAKE_TOOL) ssdoled
	@touch $@

$(OUT)/tool-objects/compatibles.inc: $(wildcard $(DRIVER)/ssdoled-*.c)
	$(MAKE) -C scripts/tool compatibles.inc OUT=../../$(OUT)

$(OUT)/ssdoled-%.psf.gz: scripts/tool/console-font scripts/tool/drawing/shorten-font.awk
	+$(MAKE_TOOL) font

$(OUT)/halt: scripts/dev/lab/halt.c
	$(call link)

$(OUT)/libssdoled-run.so: $(wildcard scripts/tool/i2c/preload/*.c) $(HEADERS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) -Iscripts/tool -I$(DRIVER) -shared -fPIC -fvisibility=hidden -o $@ \
		$(filter %.c,$^)

$(OUT)/glass: scripts/dev/glass/glass.c $(EMULATOR) $(HEADERS)
	$(call link,$(TOOL) -Ikunit/emulator)

$(OUT)/mmap-copy: scripts/dev/tests/programs/mmap_copy.c $(PICTURES) $(HEADERS)
	$(call link,$(TOOL))

$(OUT)/static-program: scripts/dev/tests/programs/static_program.c
	$(call link)

$(OUT)/i2c-noise: scripts/dev/tests/programs/i2c_noise.c $(HEADERS)
	$(call link,$(TOOL))

$(OUT)/bench-sensor: scripts/dev/bench/sensor.c $(HEADERS)
	$(call link,$(TOOL))

$(OUT)/stress: scripts/dev/tests/programs/stress.c $(PICTURES) $(HEADERS)
	$(call link,$(TOOL) -isystem /usr/include/libdrm -pthread)

$(OUT)/bench-scenes: scripts/dev/bench/scenes.c scripts/tool/drawing/canvas.c $(HEADERS)
	$(call link,$(TOOL))

$(OUT)/bench-bus: scripts/dev/bench/bus.c $(PICTURES) $(HEADERS)
	$(call link,$(TOOL) -Ikunit/emulator)

# For timing, both contestants get the kernel's code generation: no vector registers but on purpose.
AS_IN_KERNEL := $(KERNEL_CODE) -fno-strict-aliasing -fno-strict-overflow -fno-pie
SCALAR := $(AS_IN_KERNEL) -mgeneral-regs-only
CPU := $(firstword $(subst -, ,$(shell $(CC) -dumpmachine)))
VECTOR := $(if $(filter x86_64,$(CPU)),avx2,neon)
VECTOR_FLAGS := $(if $(filter x86_64,$(CPU)),-mavx2) $(if $(filter arm,$(CPU)),-mfpu=neon)

$(OUT)/convert/pack_%.o: $(DRIVER)/convert/pack_%.c $(HEADERS) $(STAND_INS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(AS_IN_KERNEL) $(VECTOR_FLAGS) -c -o $@ $<

$(OUT)/%.o: $(DRIVER)/%.c $(HEADERS) $(STAND_INS)
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(SCALAR) -c -o $@ $<

# Mainline's conversion is cut out of the kernel source in $(LINUX) when the benchmark is built.
function = sed -n '/^\(static \)\?\(void\|int\) $(1)(/,/^}/p' $(LINUX)/drivers/gpu/drm/$(2)

$(OUT)/mainline.inc: $(LINUX)/Makefile
	@mkdir -p $(@D)
	{ $(foreach name,drm_fb_xrgb8888_to_gray8_line drm_fb_gray8_to_mono_line \
		drm_fb_xrgb8888_to_mono,$(call function,$(name),drm_format_helper.c);) \
	  $(call function,ssd130x_update_rect,solomon/ssd130x.c); } >$@

$(OUT)/mainline.o: scripts/dev/bench/mainline.c $(OUT)/mainline.inc $(HEADERS) $(STAND_INS)
	$(CC) $(CFLAGS) $(SCALAR) -I$(OUT) -c -o $@ $<

$(OUT)/bench-cpu: scripts/dev/bench/cpu.c $(PICTURES) $(OUT)/mainline.o $(HEADERS) \
		$(addprefix $(OUT)/convert/,convert.o pack_$(VECTOR).o)
	$(call link,$(TOOL) $(KERNEL_CODE) -DVECTOR=ssdoled_pack_$(VECTOR))
