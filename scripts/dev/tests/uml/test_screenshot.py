# SPDX-License-Identifier: GPL-2.0-only
"""ssdoled screenshot and --preview both give the pixels that are lit on the glass."""

import os
import subprocess
import time
from pathlib import Path

from PIL import Image

from lab import rig
from ..helpers import fbdev, kms
from ..helpers.inside import TOOL, WithPanel, glass, noise, upright
from ..helpers.picture_files import picture_of, saved
from .test_overlays import SHORT

FILE = Path(os.environ["TMPDIR"]) / "picture.png"
NOBODY = 65534


def saved_picture():
    with Image.open(FILE) as image:
        return picture_of(image)


class Screenshot(WithPanel):
    def setUp(self):
        self.add_panel()

    def screenshot(self):
        self.assertEqual(self.tool("screenshot", FILE), "")
        return saved_picture()

    def assert_is_the_glass(self, rotation=0):
        """The screenshot comes first, because it must wait for what has just been drawn."""
        shot = self.screenshot()
        self.assertEqual(shot, upright(glass(), rotation))
        return shot

    def test_with_each_setting(self):
        Path("/dev/fb0").write_bytes(noise(1)[0])
        shots = {self.assert_is_the_glass()}
        settings = (("threshold", "60"), ("dither", "1"), ("inverse", "1"), ("all_lit", "1"))
        for name, value in settings:
            self.tool("set", name, value)
            shots.add(self.assert_is_the_glass())
        self.assertEqual(len(shots), 1 + len(settings))

    def test_with_the_pixel_shift(self):
        Path("/dev/fb0").write_bytes(noise(1)[0])
        self.tool("set", "pixel_shift", "3")
        time.sleep(130)
        self.assertNotEqual(self.assert_is_the_glass(), noise(1)[1])

    def test_on_other_panels(self):
        for compatible, properties, rotation, wiring in (
                *(("solomon,ssd1306-oled", "", rotation, {}) for rotation in (90, 180, 270)),
                ("solomon,ssd1306-oled", "solomon,height = <32>;", 90, SHORT),
                ("solomon,ssd1306-oled", "", 0, dict(chip="sh1106", first_column=2)),
                ("solomon,ssd1306-oled", "solomon,width = <64>; solomon,height = <48>; "
                 "solomon,col-offset = <32>;", 180, dict(width=64, height=48, first_column=32)),
                ("solomon,ssd1306fb-i2c", "solomon,width = <128>; solomon,height = <32>; "
                 "solomon,com-seq; solomon,com-invdir; solomon,page-offset = <0>;", 0, SHORT)):
            with self.subTest(f"{properties} {rotation} {wiring}"):
                self.add_panel(rig.i2c_node(compatible, f"{properties} rotation = <{rotation}>;"),
                               **wiring)
                self.tool("pattern")
                self.assertGreater(self.assert_is_the_glass(rotation).lit(), 0)

    def test_a_drm_program(self):
        self.tool("pattern")
        card = kms.Card()
        self.addCleanup(card.close)
        card.set_mode(card.framebuffer(card.dumb(noise(2)[0])[0]))
        self.assertEqual(self.assert_is_the_glass(), noise(2)[1])

    def test_a_panel_that_is_off_is_dark(self):
        self.tool("pattern")
        with fbdev.Device() as fb:
            for switch_off in (lambda: self.tool("off"), lambda: fb.blank(True),
                               lambda: (self.tool("set", "idle_off_ms", "500"), time.sleep(1))):
                self.tool("on")
                self.assertGreater(self.screenshot().lit(), 0)
                switch_off()
                self.assertEqual(self.assert_is_the_glass().lit(), 0)

    def test_only_those_who_may_read_the_framebuffer(self):
        self.tool("pattern")
        for mode, status in ((0o662, 1), (0o664, 0)):
            os.chmod("/dev/fb0", mode)
            os.chown("/dev/fb0", 0, 44)
            with open(TOOL, "rb") as program:
                result = subprocess.run([f"/proc/self/fd/{program.fileno()}", "screenshot"],
                                        pass_fds=[program.fileno()], user=NOBODY, group=NOBODY,
                                        capture_output=True, text=True)
            self.assertEqual((result.returncode, "█" in result.stdout, "video" in result.stderr),
                             (status, not status, bool(status)), result.stderr)

    def test_watch(self):
        with subprocess.Popen([TOOL, "screenshot", "--watch", FILE]) as watcher:
            seen = []
            for seed in (1, 2):
                Path("/dev/fb0").write_bytes(noise(seed)[0])
                time.sleep(1)
                seen.append(saved_picture())
            watcher.terminate()
        self.assertEqual(seen, [noise(1)[1], noise(2)[1]])

    def test_a_preview_has_the_panels_pixels(self):
        photo = saved(Image.frombytes("RGBX", (128, 64), noise(1)[0]).convert("RGB"), "PNG")
        for size, properties, rotation, wiring in (("128x64", "", 0, {}),
                                                   ("32x128", "solomon,height = <32>;", 90, SHORT)):
            self.add_panel(rig.i2c_node(properties=f"{properties} rotation = <{rotation}>;"),
                           **wiring)
            for command in (["pattern"], ["show"], ["show", "--dither"],
                            ["text", "--wrap", "--invert", "Hello 你好"]):
                self.tool(*command, stdin=photo)
                self.tool(*command, f"--preview={FILE}", "--size", size, stdin=photo)
                self.assertEqual(saved_picture(), upright(glass(), rotation), command)
