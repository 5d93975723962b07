# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Sourced by every script: where things are, and how to get Debian packages.

set -euo pipefail
shopt -s inherit_errexit

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=$TOP/build
CACHE=${SSDOLED_CACHE:-${XDG_CACHE_HOME:-$HOME/.cache}/ssdoled}
JOBS=$(nproc)
export TOP BUILD CACHE JOBS
export PATH=$PATH:/usr/sbin:/sbin
# The kernel's makefiles must not inherit the variables given to ours.
unset MAKEFLAGS MAKELEVEL MFLAGS ARCH CROSS_COMPILE KDIR

say() {
	echo "==> $*" >&2
}

die() {
	echo "error: $*" >&2
	exit 1
}

# logged LOG COMMAND...: run quietly, with a sign of life every half minute.
logged() {
	local log=$1 start=$SECONDS status=0 ticks=0 ticker
	shift
	mkdir -p "$(dirname "$log")"
	while sleep 0.2 && kill -0 $$ 2>/dev/null; do
		((++ticks % 150)) || echo "    still at it after $((SECONDS - start)) s"
	done >&2 &
	ticker=$!
	"$@" >"$log" 2>&1 || status=$?
	kill "$ticker"
	((status)) || return 0
	tail -n 40 "$log" >&2
	die "$1 failed; its whole output is in $log"
}

as_root() {
	if ((EUID)); then sudo "$@"; else "$@"; fi
}

# need DEPENDENCY...: install whichever of these the host lacks.
need() {
	local wanted
	wanted=$(IFS=,; echo "$*")
	if command -v dpkg-checkbuilddeps >/dev/null &&
		dpkg-checkbuilddeps -I -d "$wanted" /dev/stdin <<<"Source: ssdoled" 2>/dev/null; then
		return
	fi
	command -v apt-get >/dev/null || die "this needs Debian's apt, to install: $wanted"
	say "Installing what is missing of: $*"
	as_root true
	logged "$CACHE/log/install" as_root apt-get update
	logged "$CACHE/log/install" as_root env DEBIAN_FRONTEND=noninteractive \
		apt-get satisfy -y --no-install-recommends "dpkg-dev,$wanted"
}
