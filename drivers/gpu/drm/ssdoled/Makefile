# SPDX-License-Identifier: GPL-2.0-only

# Out of tree, build every part that the kernel has a bus for.
ifneq ($(KBUILD_EXTMOD),)
CONFIG_DRM_SSDOLED := m
CONFIG_DRM_SSDOLED_I2C := $(if $(CONFIG_I2C),m)
CONFIG_DRM_SSDOLED_SPI := $(if $(CONFIG_SPI_MASTER),m)
CONFIG_DRM_SSDOLED_PARALLEL := $(if $(CONFIG_GPIOLIB),m)
CONFIG_DRM_SSDOLED_PROXY := $(if $(CONFIG_I2C),m)
endif

obj-$(CONFIG_DRM_SSDOLED) += ssdoled.o
obj-$(CONFIG_DRM_SSDOLED_I2C) += ssdoled-i2c.o
obj-$(CONFIG_DRM_SSDOLED_SPI) += ssdoled-spi.o
obj-$(CONFIG_DRM_SSDOLED_PARALLEL) += ssdoled-parallel.o
obj-$(CONFIG_DRM_SSDOLED_PROXY) += ssdoled-proxy.o

# "make clean" would enter even a folder that is switched off, and DKMS's copy has no tests/.
ifdef CONFIG_DRM_SSDOLED_KUNIT_TEST
obj-$(CONFIG_DRM_SSDOLED_KUNIT_TEST) += tests/
endif

ccflags-y += -I$(src)

ssdoled-proxy-y := \
	proxy/adapter.o \
	proxy/busy.o \
	proxy/mailbox.o \
	proxy/main.o

ssdoled-y := \
	chip/chips.o \
	chip/commands.o \
	chip/scroll_commands.o \
	config/defaults.o \
	config/names.o \
	config/properties.o \
	controller/controller.o \
	controller/detect.o \
	controller/power.o \
	controller/readback.o \
	controller/recovery.o \
	controller/reset.o \
	controller/shared_gpio.o \
	controller/tearing_effect.o \
	controller/transport.o \
	convert/convert.o \
	convert/simd.o \
	kms/modeset.o \
	kms/vblank.o \
	panel/panel.o \
	panel/worker.o \
	ssdoled_backlight.o \
	ssdoled_drv.o \
	ssdoled_sysfs.o \
	update/column_scroll.o \
	update/frame_interval.o \
	update/pixel_shift.o \
	update/planner.o \
	update/ram.o \
	update/vertical_scroll.o \
	update/windows.o
ssdoled-$(CONFIG_DRM_FBDEV_EMULATION) += \
	fbdev/commit.o \
	fbdev/console.o \
	fbdev/fbdev.o \
	fbdev/mmap.o \
	fbdev/mode.o \
	fbdev/screenshot.o

# The vector code is listed only after this, because it needs compiler flags of its own.
ifneq ($(KBUILD_EXTMOD),)
include $(src)/combine.mk
endif

ifndef CONFIG_UML
ssdoled-$(CONFIG_X86_64) += convert/pack_avx2.o
endif
CFLAGS_convert/pack_avx2.o += $(CC_FLAGS_FPU) -mavx2
CFLAGS_REMOVE_convert/pack_avx2.o += $(CC_FLAGS_NO_FPU)

ssdoled-$(CONFIG_KERNEL_MODE_NEON) += convert/pack_neon.o
CFLAGS_convert/pack_neon.o += $(CC_FLAGS_FPU) -ffreestanding \
	-isystem $(shell $(CC) -print-file-name=include)
CFLAGS_REMOVE_convert/pack_neon.o += $(CC_FLAGS_NO_FPU)
ifdef CONFIG_ARM
CFLAGS_convert/pack_neon.o += -march=armv7-a -mfloat-abi=softfp -mfpu=neon
endif

# The newest kernel does not need this folder.
-include $(src)/compat/Makefile
