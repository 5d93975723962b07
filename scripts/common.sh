# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Sourced by every script: where things are, and how to get Debian packages.

set -euo pipefail
shopt -s inherit_errexit

TOP=$(cd "$(dirname "${BASH_SOURCE[0]}")/.." && pwd)
BUILD=$TOP/build
CACHE=${SSDOLED_CACHE:-${XDG_CACHE_HOME:-~/.cache}/ssdoled}
JOBS=$(nproc)
export TOP BUILD CACHE JOBS
export PATH=$PATH:/usr/sbin:/sbin
# The kernel's makefiles must not inherit the variables given to ours.
unset MAKEFLAGS MAKELEVEL MFLAGS ARCH CROSS_COMPILE KDIR

# For messages that must be seen even while the output goes to a log.
exec {TERMINAL}>&2

say() {
	echo "==> $*" >&2
}

die() {
	echo "error: $*" >&2
	exit 1
}

# Prints a line every half minute, until its input is closed. read returns over 128 on a timeout.
show_signs_of_life() {
	local start=$SECONDS
	while read -rt 30 || (($? > 128)); do
		echo "    still at it after $((SECONDS - start)) s"
	done
}

# logged LOG COMMAND...: run quietly, with a sign of life every half minute.
logged() {
	local log=$1 status=0 pipe ticker
	shift
	mkdir -p "$(dirname "$log")"
	# Nothing is written to this pipe. If the script is killed, the pipe closes when the command
	# ends, and that stops the ticker.
	exec {pipe}> >(show_signs_of_life >&2)
	ticker=$!
	"$@" >"$log" 2>&1 || status=$?
	kill "$ticker"
	exec {pipe}>&-
	((status)) || return 0
	tail -n 40 "$log" >&2
	die "$1 failed; its whole output is in $log"
}

# in_turn NAME COMMAND...: run the command once no other script is running one under this name.
in_turn() {
	mkdir -p "$CACHE/lock"
	(
		flock 9
		"${@:2}" 9>&-
	) 9>"$CACHE/lock/$1"
}

as_root() {
	if ((EUID == 0)); then
		"$@"
	else
		command -v sudo >/dev/null || die "installing packages needs root or sudo"
		sudo "$@"
	fi
}

# apt_get ARGUMENT...: as root, in turn. Unattended upgrades hold apt's locks on a new machine, and
# apt's own DPkg::Lock::Timeout does not cover the lock on its lists.
apt_get() {
	local errors status deadline=$((SECONDS + 1800))
	while :; do
		status=0
		{ errors=$(as_root env LC_ALL=C DEBIAN_FRONTEND=noninteractive apt-get "$@" 2>&1 >&3) ||
			status=$?; } 3>&1
		if ((status == 0 || SECONDS > deadline)) || [[ $errors != *"Could not get lock"* ]]; then
			[[ -z $errors ]] || echo "$errors" >&2
			return "$status"
		fi
		echo "==> Waiting for apt, which another program is using" >&"$TERMINAL"
		sleep 10
	done
}

# dependencies KIND...: print the Debian packages of these kinds, one on each line.
dependencies() {
	awk -v kinds=" $* " 'NF && index(kinds, " " $1 " ") { print $2 }' "$TOP/scripts/package/dependencies"
}

# need_for KIND...: install whichever of those packages the host lacks.
need_for() {
	local packages
	mapfile -t packages < <(dependencies "$@")
	need "${packages[@]}"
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
	in_turn install install_packages "$wanted"
}

install_packages() {
	as_root true
	logged "$CACHE/log/install" apt_get update
	logged "$CACHE/log/install" apt_get satisfy -y --no-install-recommends "dpkg-dev,$1"
}
