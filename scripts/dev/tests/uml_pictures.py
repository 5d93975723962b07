# SPDX-License-Identifier: GPL-2.0-only
"""ssdoled show with the usual formats, and ssdoled text."""

import io
import itertools
import os
import random
import struct
import subprocess
import time
import zlib
from pathlib import Path

from PIL import Image, ImageOps

from lab.picture import Picture
from .inside import TOOL, WithPanel, glass, noise

BLOCKS = noise(1, 16, 8)[1]
DARK = Picture(((False,) * 128,) * 64)


def image_of(picture, scale=1):
    image = Image.open(io.BytesIO(picture.pbm())).convert("RGB")
    return image.resize((scale * image.width, scale * image.height), Image.NEAREST)


def picture_of(image):
    return Picture.from_xrgb8888(image.convert("RGB").tobytes("raw", "BGRX"), *image.size)


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def png(width, height, rows):
    def chunk(body):
        return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))

    return b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, (
        b"IHDR" + struct.pack(">2I5B", width, height, 8, 0, 0, 0, 0),
        b"IDAT" + zlib.compress(rows), b"IEND")))


class Show(WithPanel):
    def setUp(self):
        self.add_panel()
        self.expected = picture_of(image_of(BLOCKS, 8))

    def test_every_format_at_the_panels_size_and_larger(self):
        for kind, scale in itertools.product(("PNG", "JPEG", "GIF", "BMP", "PPM"), (8, 40)):
            self.tool("clear")
            self.assert_glass(DARK)
            self.tool("show", stdin=saved(image_of(BLOCKS, scale), kind))
            self.assert_glass(self.expected)

    def test_the_shape_is_kept(self):
        self.tool("show", stdin=saved(Image.new("L", (300, 600), 255), "PNG"))
        self.assertEqual((glass().lit(), glass().crop(48, 0, 32, 64).lit()), (32 * 64, 32 * 64))

    def test_a_photo_is_turned_upright(self):
        for orientation in range(1, 9):
            exif = Image.Exif()
            exif[0x112] = orientation
            stored = image_of(BLOCKS, 16)
            if orientation >= 5:
                stored = stored.transpose(Image.TRANSPOSE)
            photo = saved(stored, "JPEG", exif=exif)
            self.tool("show", stdin=photo)
            upright = ImageOps.exif_transpose(Image.open(io.BytesIO(photo)))
            self.assert_glass(picture_of(upright.resize((128, 64), Image.BOX)))

    def test_what_is_transparent_is_dark_even_when_inverted(self):
        for ink, options in ((255, ()), (0, ("--invert",))):
            icon = Image.new("LA", (128, 64), (ink, 0))
            icon.putalpha(image_of(BLOCKS, 8).convert("L"))
            self.tool("clear")
            self.tool("show", *options, stdin=saved(icon, "PNG"))
            self.assert_glass(self.expected)

    def test_dithering(self):
        grey = saved(Image.new("L", (64, 64), 64), "PNG")
        self.tool("show", stdin=grey)
        self.assert_glass(DARK)
        self.tool("show", "--dither", stdin=grey)
        self.assertEqual(glass().lit(), glass().crop(32, 0, 64, 64).lit())
        self.assertAlmostEqual(glass().lit(), 64 * 64 / 4, delta=30)

    def test_a_gif_plays_with_its_own_delays(self):
        first, *rest = frames = [image_of(noise(seed, 16, 8)[1], 8) for seed in range(3)]
        file = Path(os.environ["TMPDIR"]) / "film.gif"
        file.write_bytes(saved(first, "GIF", save_all=True, append_images=rest,
                               duration=[1000, 3000, 1000]))
        with subprocess.Popen([TOOL, "show", file]) as player:
            seen = [glass(wait) for wait in (0.5, 1, 2, 1)]
        self.assertEqual(seen, [picture_of(frames[i]) for i in (0, 1, 1, 2)])
        self.assertEqual(player.returncode, 0)

    def test_the_rate_does_not_drift_with_a_slow_source(self):
        start = time.monotonic()
        with subprocess.Popen([TOOL, "show", "--rate", "10"], stdin=subprocess.PIPE,
                              bufsize=0) as player:
            for _ in range(20):
                player.stdin.write(BLOCKS.pbm())
                time.sleep(0.06)
        self.assertAlmostEqual(time.monotonic() - start, 2, delta=0.05)

    def test_bad_pictures_are_named_and_change_nothing(self):
        whole = saved(image_of(BLOCKS, 8), "PNG")
        self.tool("show", stdin=whole)
        for content, message in ((png(30000, 30000, b""), "30000x30000 is over 100 megapixels"),
                                 (png(90000, 90000, b""), "90000x90000 is over"),
                                 (png(8, 8, bytes(50 << 20)), "Out of memory"),
                                 (whole[:len(whole) // 2], "cannot be read as PNG"),
                                 (b"RIFF....WEBP", "this is WebP")):
            self.assertIn(message, self.tool("show", stdin=content, status=1))
        self.assert_glass(self.expected)

    def test_damaged_files_never_crash(self):
        dice = random.Random(1)
        for kind in ("PNG", "JPEG", "GIF", "BMP", "PPM") * 8:
            content = bytearray(saved(image_of(BLOCKS, 2), kind))
            content[dice.randrange(len(content))] = dice.randrange(256)
            result = subprocess.run([TOOL, "show"], input=content, capture_output=True)
            self.assertIn(result.returncode, (0, 1), result.stderr)


class Text(WithPanel):
    def setUp(self):
        self.add_panel()

    def drawn(self, *arguments, stdin=b""):
        self.tool("text", *arguments, stdin=stdin)
        return glass()

    def test_the_small_font(self):
        shown = self.drawn("┌─┐", "└─┘")
        self.assertEqual((shown.lit(), shown.crop(2, 3, 11, 8).lit()), (2 * 11 + 2 * 6,) * 2)
        self.assertEqual(self.drawn("--invert", "┌─┐", "└─┘").lit(), 128 * 64 - shown.lit())

    def test_every_way_of_saving_lines(self):
        expected = self.drawn("21 °C", "é")
        self.assertNotEqual(expected, self.drawn("21 ?C", "?"))
        for encoding, end in itertools.product(
                ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"), ("\n", "\r\n", "\r")):
            self.tool("clear")
            self.assertEqual(self.drawn(stdin=f"21 °C{end}é{end}".encode(encoding)), expected)
        self.assertIn("line 2 is not UTF-8", self.tool("text", stdin=b"a\n21 \xb0C", status=1))
        self.assertIn("UTF-32", self.tool("text", stdin="a".encode("utf-32"), status=1))

    def test_odd_characters_do_no_harm(self):
        self.assertEqual(self.drawn(stdin=b"\x1b[1;31ma\x07\x00\x1b[m\tb"), self.drawn("a   b"))
        self.assertEqual(self.drawn("a\U0001f600b").crop(10, 0, 5, 7),
                         self.drawn("a b").crop(10, 0, 5, 7))
        self.assertEqual(self.drawn(*["x" * 9999] * 99), self.drawn(*["x" * 26] * 10))

    def test_console_fonts_of_both_versions(self):
        for font, width, height in (("Lat15-VGA8", 8, 8), ("Uni2-TerminusBold24x12", 12, 24)):
            shown = self.drawn("--font", font, "", " █")
            self.assertEqual((shown.lit(), shown.crop(width, height, width, height).lit()),
                             (width * height,) * 2)
        self.assertIn("not a console font", self.tool("text", "-f", "/etc/passwd", "a", status=1))
        self.assertIn("No such file", self.tool("text", "-f", "missing", "a", status=1))
