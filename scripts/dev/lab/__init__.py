# SPDX-License-Identifier: GPL-2.0-only
"""Emulated machines with the driver in them, for the demo, the tests and the benchmark."""
