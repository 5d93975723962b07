# SPDX-License-Identifier: GPL-2.0-only
"""Large input under a cap on the tool's memory. ASan cannot run under such a cap."""

import resource
import struct
import unittest

from PIL import Image

from lab import build
from ..helpers import picture_files as files
from ..helpers.inside import TOOL, noise
from ..helpers.lettering import NARROW
from ..helpers.picture_files import image_of, picture_of, saved
from ..helpers.preview import WithPreview

CAP = 32_000_000
BLOCKS = noise(1, 16, 8)[1]


def limit_memory():
    resource.setrlimit(resource.RLIMIT_AS, (CAP, CAP))


def blocks(mode, width):
    return image_of(BLOCKS).convert(mode).resize((width, width // 2), Image.NEAREST)


class StaticData(unittest.TestCase):
    def test_it_is_smaller_than_a_huge_page(self):
        """Otherwise the kernel may give the status screen 2 MiB for the few pages that it uses."""
        self.assertLess(int(build.run("size", TOOL).split()[8]), 2 << 20)


class UnderACap(WithPreview):
    def capped(self, command, content, status=0):
        return self.preview(command, stdin=content, status=status, preexec_fn=limit_memory)

    def assert_shown(self, content):
        self.assertEqual(self.capped("show", content), "")
        self.assertEqual(self.shown(), picture_of(image_of(BLOCKS, 8)))

    def test_a_colour_photo_of_48_megapixels(self):
        self.assert_shown(saved(blocks("RGB", 9856), "JPEG"))

    def test_a_jpeg_of_200_megapixels(self):
        self.assert_shown(saved(blocks("L", 20096), "JPEG"))

    def test_a_png_of_nearly_100_megapixels(self):
        self.assert_shown(saved(blocks("1", 14080), "PNG"))

    def test_a_huge_interlaced_png(self):
        self.assert_shown(files.interlaced_png(blocks("1", 9856)))

    def test_a_small_png_whose_data_unpacks_to_far_too_much(self):
        self.capped("show", files.png(8, 8, (b"\0" + b"\xff" * 8) * 8 + bytes(2 * CAP)))
        self.assertEqual(self.shown().lit(), 8 * 8)

    def test_a_huge_progressive_jpeg_is_refused_by_its_header(self):
        small = saved(blocks("RGB", 128), "JPEG", progressive=True)
        self.assert_shown(small)
        huge = small.replace(struct.pack(">B2H", 8, 64, 128), struct.pack(">B2H", 8, 9000, 9000), 1)
        self.assertRegex(self.capped("show", huge, 1), r"JPEG needs 24\d MB .* only \d\d MB")

    def test_a_tiny_gif_with_a_huge_screen_is_refused(self):
        content = files.gif(10000, 10000, files.gif_frame(0, 0, 1, 1, [files.WHITE]))
        self.assertRegex(self.capped("show", content, 1), r"GIF needs 40\d MB .* only \d\d MB")

    def test_a_jpeg_with_98_mb_of_app1_segments_keeps_its_orientation(self):
        exif = Image.Exif()
        exif[0x112] = 3
        photo = saved(blocks("RGB", 128).rotate(180), "JPEG", exif=exif)
        self.assert_shown(photo[:2] + (b"\xff\xe1\xff\xff" + bytes(65533)) * 1500 + photo[2:])

    def test_a_png_with_an_optional_chunk_that_is_larger_than_the_memory(self):
        whole = saved(blocks("1", 128), "PNG")
        at = whole.index(b"IDAT") - 4
        self.assert_shown(whole[:at] + files.png_chunk(b"prVt" + bytes(2 * CAP)) + whole[at:])

    def test_more_text_than_fits_in_memory(self):
        self.capped("text", b"first" + b"x" * CAP + b"\nsecond\n")
        self.assert_places(self.shown(), {"firstxx": (0, 0), "second": (0, 7)}, NARROW)
