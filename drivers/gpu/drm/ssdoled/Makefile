# SPDX-License-Identifier: GPL-2.0-only

# Out of tree, build every part that the kernel has a bus for.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_SSDOLED := m
CONFIG_DRM_SSDOLED_I2C := $(if $(CONFIG_I2C),m)
CONFIG_DRM_SSDOLED_SPI := $(if $(CONFIG_SPI_MASTER),m)
CONFIG_DRM_SSDOLED_PARALLEL := $(if $(CONFIG_GPIOLIB),m)
endif

obj-$(CONFIG_DRM_SSDOLED) += ssdoled.o
obj-$(CONFIG_DRM_SSDOLED_I2C) += ssdoled-i2c.o
obj-$(CONFIG_DRM_SSDOLED_SPI) += ssdoled-spi.o
obj-$(CONFIG_DRM_SSDOLED_PARALLEL) += ssdoled-parallel.o
obj-$(CONFIG_DRM_SSDOLED_KUNIT_TEST) += tests/

ccflags-y += -I$(src)

ssdoled-y := \
	ssdoled_backlight.o \
	chip/chips.o \
	chip/commands.o \
	config/properties.o \
	controller/controller.o \
	convert/convert.o \
	controller/dc.o \
	ssdoled_debugfs.o \
	config/defaults.o \
	ssdoled_drv.o \
	kms/modeset.o \
	controller/shared_gpio.o \
	chip/model.o \
	config/node.o \
	update/frame_interval.o \
	panel/panel.o \
	update/windows.o \
	controller/power.o \
	config/property.o \
	update/ram.o \
	controller/readback.o \
	controller/reset.o \
	chip/scroll_commands.o \
	update/pixel_shift.o \
	convert/simd.o \
	update/column_scroll.o \
	ssdoled_sysfs.o \
	controller/tearing_effect.o \
	controller/transport.o \
	kms/vblank.o
ssdoled-$(CONFIG_DRM_FBDEV_EMULATION) += \
	fbdev/console.o \
	fbdev/fbdev.o \
	fbdev/mode.o \
	fbdev/commit.o \
	fbdev/mmap.o

# Each vector unit has a small header in its architecture's folder.
simd-y := generic
simd-$(CONFIG_KERNEL_MODE_NEON) := $(SRCARCH)
ifndef CONFIG_UML
simd-$(CONFIG_X86_64) := x86
ssdoled-$(CONFIG_X86_64) += convert/pack_avx2.o
endif
CFLAGS_convert/simd.o += -I$(src)/convert/$(simd-y)

CFLAGS_convert/pack_avx2.o += $(CC_FLAGS_FPU) -mavx2
CFLAGS_REMOVE_convert/pack_avx2.o += $(CC_FLAGS_NO_FPU)

ssdoled-$(CONFIG_KERNEL_MODE_NEON) += convert/pack_neon.o
CFLAGS_convert/pack_neon.o += $(CC_FLAGS_FPU) -ffreestanding \
	-isystem $(shell $(CC) -print-file-name=include)
CFLAGS_REMOVE_convert/pack_neon.o += $(CC_FLAGS_NO_FPU)
ifdef CONFIG_ARM
CFLAGS_convert/pack_neon.o += -march=armv7-a -mfloat-abi=softfp -mfpu=neon
endif
