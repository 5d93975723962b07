# SPDX-License-Identifier: GPL-2.0-only
"""Programs that people really use, as Debian ships them."""

import io

from lab import build, rig
from .inside import PROGRAMS, WithPanel, noise, shell

FFMPEG = "ffmpeg -v error -threads 1 -filter_threads 1 -f pbm_pipe -i -"


class Clients(WithPanel):
    def setUp(self):
        self.add_panel()
        self.picture = noise(1)[1]

    def test_fbset(self):
        self.tool("show", stdin=self.picture.pbm())
        self.assertIn("geometry 128 64 128 64 32", shell("fbset -i"))
        shell("fbset -g 128 64 128 64 32")
        self.assert_glass(self.picture)

    def test_ffmpeg_fbdev_output(self):
        build.run("sh", "-c", f"{FFMPEG} -pix_fmt bgra -f fbdev /dev/fb0", stdin=self.picture.pbm())
        self.assert_glass(self.picture)

    def test_ffmpeg_pipes_into_the_tool(self):
        build.run("sh", "-c", f"{FFMPEG} -f image2pipe -c:v pgm - | {PROGRAMS}/ssdoled show",
                  stdin=self.picture.pbm())
        self.assert_glass(self.picture)

    def test_luma_at_both_depths(self):
        from luma.core.device import linux_framebuffer
        from PIL import Image

        for depth in (32, 16):
            self.add_panel(rig.i2c_node(properties=f"bits-per-pixel = <{depth}>;"))
            device = linux_framebuffer("/dev/fb0")
            device.persist = True
            device.display(Image.open(io.BytesIO(self.picture.pbm())).convert("RGB"))
            self.assert_glass(self.picture)
            device.cleanup()
