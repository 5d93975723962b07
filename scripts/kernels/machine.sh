# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash disable=SC2034 # the variables are the result
# What each machine needs to be built for.

# select_machine MACHINE: install its compiler; set MACHINE_MAKE and MACHINE_CONFIG.
select_machine() {
	local arch cross=
	case $1 in
	um) arch=um MACHINE_CONFIG=(um) ;;
	x86-64) arch=x86_64 MACHINE_CONFIG=(x86-64) ;;
	arm64) arch=arm64 cross=aarch64-linux-gnu- MACHINE_CONFIG=(arm-virt) ;;
	arm64-16k) arch=arm64 cross=aarch64-linux-gnu- MACHINE_CONFIG=(arm-virt arm64-16k) ;;
	armv7) arch=arm cross=arm-linux-gnueabihf- MACHINE_CONFIG=(arm-virt armv7) ;;
	armv6) arch=arm cross=arm-linux-gnueabihf- MACHINE_CONFIG=(armv6) ;;
	*) die "unknown machine $1" ;;
	esac
	need make gcc libc6-dev
	case $arch in
	arm64) need gcc-aarch64-linux-gnu libc6-dev-arm64-cross ;;
	arm) need gcc-arm-linux-gnueabihf libc6-dev-armhf-cross ;;
	esac
	MACHINE_MAKE=("ARCH=$arch" "CROSS_COMPILE=$cross")
}
