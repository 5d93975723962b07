# SPDX-License-Identifier: GPL-2.0-only
# shellcheck shell=bash
# Sourced by every script here, all of which take kernels, QEMU and compilers from Debian.

# shellcheck source=scripts/common.sh
. "$(dirname "${BASH_SOURCE[0]}")/../common.sh"

release_field() {
	sed -n "s/^$1=//p" /etc/os-release | tr -d '"'
}

HOST=$(uname -s)
[[ ! -e /etc/os-release ]] || HOST="$(release_field ID) $(release_field VERSION_ID)"
[[ "$HOST $(uname -m)" == debian\ 1[23]\ x86_64 ]] ||
	die "the demo, the tests and the benchmark need Debian 12 or 13 on x86-64, and this is" \
		"$HOST on $(uname -m). Run them in a container or virtual machine of that, such as" \
		"debian:13. Installing the driver with \"sudo make install\" does not need this."
