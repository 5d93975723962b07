# SPDX-License-Identifier: GPL-2.0-only
"""The panel and the tool, as the tests in uml/ reach them."""

import os
import random
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from lab import build, rig
from lab.picture import Picture

PROGRAMS = build.BUILD / "programs/amd64"
TOOL = Path(os.environ.get("TOOL", PROGRAMS / "ssdoled"))
SOCKET = Path(rig.FOLDER) / "0"
NO_OVERLAY = b"-"
UNBIND = "cd /sys/bus/i2c/drivers/ssdoled-i2c; echo *-003c >unbind"

# Seconds, for an SSD1306 at its reset settings: 54 clocks for each of 64 rows, at 370 kHz.
FRAME = 54 * 64 / 370e3
# The probe does not wait for the module, whose reset may take this long.
START_UP = 0.3


def noise(seed, width=128, height=64):
    """Random colours, and the picture that they make."""
    pixels = random.Random(seed).randbytes(4 * width * height)
    return pixels, Picture.from_xrgb8888(pixels, width, height)


def shell(command):
    return build.run("bash", "-c", command).decode()


def apply_overlay(blob):
    with open(f"{rig.FOLDER}/overlay", "wb", buffering=0) as file:
        file.write(blob)


def glass(wait=0.2, socket=0):
    time.sleep(wait)
    return Picture.from_pbm(Path(f"{rig.FOLDER}/{socket}/glass").read_bytes())


def upright(picture, rotation):
    """What a user sees on a panel that is mounted with this rotation."""
    rows = picture.rows
    for _ in range(rotation // 90):
        rows = tuple(zip(*rows))[::-1]
    return Picture(rows)


class WithPanel(unittest.TestCase):
    def add_panel(self, node=rig.i2c_node(), **wiring):
        apply_overlay(NO_OVERLAY)
        shell(rig.plug(**wiring))
        apply_overlay(rig.overlay(node))
        time.sleep(START_UP)

    def tearDown(self):
        apply_overlay(NO_OVERLAY)

    def cover(self, path, create):
        """Mounts a new file or folder over the path until the test ends, and returns it.

        "create" is a shell command that takes the new path as its last argument.
        """
        cover = Path(tempfile.mkdtemp()) / "cover"
        shell(f"{create} {cover} && mount --bind {cover} {path}")
        self.addCleanup(shell, f"umount --lazy {path}")
        return cover

    def cover_etc(self):
        """UML shares the host's files, whose /etc a test must not change."""
        return self.cover("/etc", "mkdir")

    def assert_glass(self, expected, wait=0.2):
        self.assertEqual(glass(wait), expected)
        self.assertEqual((SOCKET / "first_fault").read_text(), "")

    def tool(self, *arguments, stdin=b"", status=0):
        result = subprocess.run([TOOL, *arguments], input=stdin,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
        self.assertEqual(result.returncode, status, result.stdout)
        return result.stdout.decode()
