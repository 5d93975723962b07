# SPDX-License-Identifier: GPL-2.0-only
# The tool as it is shipped: make -C scripts/tool OUT=FOLDER [CROSS_COMPILE=...]

CC := $(CROSS_COMPILE)gcc
CFLAGS ?= -O2 -Wall

# Always, since the last one may have been for another architecture.
.PHONY: ssdoled
ssdoled:
	@mkdir -p '$(OUT)'
	$(CC) -std=gnu11 -D_GNU_SOURCE $(CPPFLAGS) $(CFLAGS) $(LDFLAGS) -o '$(OUT)/$@' *.c
