# SPDX-License-Identifier: GPL-2.0-only
"""Runs ssdoled stats under UML, with made-up files in place of the kernel's figures."""

import socket
import subprocess
import tempfile
import time
from pathlib import Path

from lab import rig
from .inside import TOOL, WithPanel
from .lettering import shows

# The tool has measured and drawn after this many seconds.
FIRST_PICTURE = 0.5
SCREEN_SECONDS = 4


class WithStatusScreen(WithPanel):
    def setUp(self):
        socket.sethostname("pi4")
        self.add_panel()
        self.settings = self.cover_etc() / "ssdoled.conf"
        self.classes = self.cover("/sys/class", "cp -dR /sys/class")
        self.cover("/proc/meminfo", "touch").write_text(
            "MemTotal: 400000 kB\nMemFree: 1 kB\nMemAvailable: 300000 kB\n")
        self.folder = Path(tempfile.mkdtemp(dir="/run"))
        self.ticks = self.cover("/proc/stat", "touch")
        self.ticks.write_text("cpu  10 2 4 70 10 2 1 1 9 9\n")

    def add_sensor(self, path="thermal/thermal_zone0/temp", millidegrees=47600):
        (self.classes / path).parent.mkdir(parents=True, exist_ok=True)
        (self.classes / path).write_text(f"{millidegrees}\n")

    def start(self, settings="", *items):
        self.settings.write_text(settings)
        self.process = subprocess.Popen([TOOL, "stats", *items], stderr=subprocess.PIPE, text=True)
        self.enterContext(self.process)
        self.addCleanup(self.process.kill)
        time.sleep(FIRST_PICTURE)

    def stop(self):
        """Returns the tool's warnings."""
        self.process.terminate()
        warnings = self.process.communicate()[1]
        self.assertEqual(self.process.returncode, 0, warnings)
        return warnings

    def assert_shown(self, texts, *pictures):
        missing = [text for text in texts if not any(shows(text, each) for each in pictures)]
        self.assertEqual(missing, [], pictures)

    def add_sized_panel(self, width, height, rotation=0):
        self.add_panel(rig.i2c_node(properties=(
            f"solomon,width = <{width}>; solomon,height = <{height}>; "
            f"solomon,col-offset = <0>; rotation = <{rotation}>;")),
            width=width, height=height, com_pins=0x12 if width < 96 or height > 32 else 2)

    def file(self, name, content):
        path = self.folder / name
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
        return str(path)
