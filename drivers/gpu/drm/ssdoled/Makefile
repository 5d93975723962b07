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

ssdoled-y := \
	ssdoled_backlight.o \
	ssdoled_chip.o \
	ssdoled_command.o \
	ssdoled_config.o \
	ssdoled_controller.o \
	ssdoled_convert.o \
	ssdoled_dc.o \
	ssdoled_debugfs.o \
	ssdoled_defaults.o \
	ssdoled_drv.o \
	ssdoled_kms.o \
	ssdoled_line.o \
	ssdoled_model.o \
	ssdoled_node.o \
	ssdoled_pace.o \
	ssdoled_panel.o \
	ssdoled_plan.o \
	ssdoled_power.o \
	ssdoled_property.o \
	ssdoled_ram.o \
	ssdoled_readback.o \
	ssdoled_reset.o \
	ssdoled_scroll.o \
	ssdoled_shift.o \
	ssdoled_simd.o \
	ssdoled_step.o \
	ssdoled_sysfs.o \
	ssdoled_te.o \
	ssdoled_transport.o \
	ssdoled_vblank.o
ssdoled-$(CONFIG_DRM_FBDEV_EMULATION) += \
	ssdoled_console.o \
	ssdoled_fbdev.o \
	ssdoled_fbmode.o \
	ssdoled_scanout.o \
	ssdoled_shadow.o

# Each vector unit has a small header in its architecture's folder.
simd-y := generic
simd-$(CONFIG_KERNEL_MODE_NEON) := $(SRCARCH)
ifndef CONFIG_UML
simd-$(CONFIG_X86_64) := x86
ssdoled-$(CONFIG_X86_64) += ssdoled_pack_avx2.o
endif
CFLAGS_ssdoled_simd.o += -I$(src)/$(simd-y)

CFLAGS_ssdoled_pack_avx2.o += $(CC_FLAGS_FPU) -mavx2
CFLAGS_REMOVE_ssdoled_pack_avx2.o += $(CC_FLAGS_NO_FPU)

ssdoled-$(CONFIG_KERNEL_MODE_NEON) += ssdoled_pack_neon.o
CFLAGS_ssdoled_pack_neon.o += $(CC_FLAGS_FPU) -ffreestanding \
	-isystem $(shell $(CC) -print-file-name=include)
CFLAGS_REMOVE_ssdoled_pack_neon.o += $(CC_FLAGS_NO_FPU)
ifdef CONFIG_ARM
CFLAGS_ssdoled_pack_neon.o += -march=armv7-a -mfloat-abi=softfp -mfpu=neon
endif
