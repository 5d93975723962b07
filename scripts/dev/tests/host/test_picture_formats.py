# SPDX-License-Identifier: GPL-2.0-only
"""ssdoled show with the usual formats."""

import io
import itertools
import random
import subprocess

from PIL import Image, ImageOps

from lab.picture import Picture
from ..helpers import picture_files as files
from ..helpers.inside import TOOL, noise
from ..helpers.picture_files import image_of, picture_of, png, saved
from ..helpers.preview import WithPreview

BLOCKS = noise(1, 16, 8)[1]
DARK = Picture(((False,) * 128,) * 64)


class Show(WithPreview):
    def setUp(self):
        super().setUp()
        self.expected = picture_of(image_of(BLOCKS, 8))

    def test_every_format_at_the_panels_size_and_larger(self):
        for kind, scale in itertools.product(("PNG", "JPEG", "GIF", "BMP", "PPM"), (8, 40)):
            self.preview("show", stdin=saved(image_of(BLOCKS, scale), kind))
            self.assertEqual(self.shown(), self.expected)

    def test_the_shape_is_kept(self):
        self.preview("show", stdin=saved(Image.new("L", (300, 600), 255), "PNG"))
        shown = self.shown()
        self.assertEqual((shown.lit(), shown.crop(48, 0, 32, 64).lit()), (32 * 64, 32 * 64))

    def test_a_photo_is_turned_upright(self):
        for orientation in range(1, 9):
            exif = Image.Exif()
            exif[0x112] = orientation
            stored = image_of(BLOCKS, 16)
            if orientation >= 5:
                stored = stored.transpose(Image.TRANSPOSE)
            photo = saved(stored, "JPEG", exif=exif)
            self.preview("show", stdin=photo)
            upright = ImageOps.exif_transpose(Image.open(io.BytesIO(photo)))
            self.assertEqual(self.shown(), picture_of(upright.resize((128, 64), Image.BOX)))

    def test_what_is_transparent_is_dark_even_when_inverted(self):
        for ink, options in ((255, ()), (0, ("--invert",))):
            icon = Image.new("LA", (128, 64), (ink, 0))
            icon.putalpha(image_of(BLOCKS, 8).convert("L"))
            self.preview("show", *options, stdin=saved(icon, "PNG"))
            self.assertEqual(self.shown(), self.expected)

    def test_dithering(self):
        grey = saved(Image.new("L", (64, 64), 64), "PNG")
        self.preview("show", stdin=grey)
        self.assertEqual(self.shown(), DARK)
        self.preview("show", "--dither", stdin=grey)
        self.assertEqual(self.shown().lit(), self.shown().crop(32, 0, 64, 64).lit())
        self.assertAlmostEqual(self.shown().lit(), 64 * 64 / 4, delta=30)

    def assert_shown_as_pillow_reads_it(self, content, expected):
        self.assertEqual(picture_of(Image.open(io.BytesIO(content))), expected)
        self.assertEqual(self.preview("show", stdin=content), "")
        self.assertEqual(self.shown(), expected)

    def test_a_long_gif_that_never_clears_its_code_table(self):
        picture = noise(2)[1]
        self.assert_shown_as_pillow_reads_it(
            files.gif(128, 64, files.gif_frame(0, 0, 128, 64, sum(picture.rows, ()))), picture)

    def test_run_length_bmp(self):
        picture = noise(2)[1]
        self.assert_shown_as_pillow_reads_it(files.run_length_bmp(picture, 8), picture)

        # Debian 12's Pillow misreads an odd number of stored pixels that have 4 bits.
        self.preview("show", stdin=files.run_length_bmp(picture, 4))
        self.assertEqual(self.shown(), picture)

    def test_an_interlaced_png(self):
        picture = noise(2)[1]
        self.assert_shown_as_pillow_reads_it(
            files.interlaced_png(image_of(picture).convert("1")), picture)

    def test_xbm_as_various_programs_save_it(self):
        picture = noise(2)[1]
        xbm = saved(image_of(picture).convert("1"), "XBM").decode()
        self.assert_shown_as_pillow_reads_it(xbm.encode(), picture)
        for variant in (xbm.replace("\n", "\r\n").replace("0x", "0X").encode("utf-8-sig"),
                        f"#define oled_width 16\n{xbm}".replace("im_width", "IM_WIDTH").encode(),
                        f"/* {'A long licence. ' * 99} {{ */\n{xbm}".encode(),
                        xbm.replace("static char", "const uint8_t PROGMEM")
                        .replace("\n0x", " // a row\n0x").encode()):
            self.assertEqual(self.drawn("show", stdin=variant), picture)

        narrow = noise(3, 10, 4)[1]
        shown = self.drawn("show", stdin=saved(image_of(narrow).convert("1"), "XBM"))
        self.assertEqual((shown.crop(59, 30, 10, 4), shown.lit()), (narrow, narrow.lit()))
        self.assertIn("truncated", self.preview("show", stdin=xbm[:999].encode(), status=1))

    def test_a_c_array_is_said_to_lack_a_size(self):
        for array in (b"const unsigned char logo[] PROGMEM = {\n 0x00, 0xff };",
                      b"// 'logo', 128x64px\n0x00, 0xff,"):
            self.assertIn("C array of bytes, which lacks the picture's size",
                          self.preview("show", stdin=array, status=1))
        for text in (b"the size is 640x480, or so", b'{"see": "https://example.org/"}'):
            self.assertIn("this is text", self.preview("show", stdin=text, status=1))

    def test_a_png_with_a_large_optional_chunk(self):
        whole = saved(image_of(BLOCKS, 8), "PNG")
        after_header = whole.index(b"IDAT") - 4
        for name in (b"prVt", b"tEXt", b"iCCP"):
            content = whole[:after_header] + files.png_chunk(name + bytes(9_000_000))
            self.assertEqual(self.drawn("show", stdin=content + whole[after_header:]),
                             self.expected)
        content = whole[:after_header] + files.png_chunk(b"NEED") + whole[after_header:]
        self.assertIn("NEED", self.preview("show", stdin=content, status=1))

    def test_a_black_icon_on_a_transparent_ground_gets_a_hint(self):
        icon = Image.new("LA", (128, 64))
        icon.putalpha(image_of(BLOCKS, 8).convert("L"))
        self.assertIn("try with --invert", self.preview("show", stdin=saved(icon, "PNG")))
        self.assertEqual(self.preview("show", stdin=saved(icon.convert("L"), "PNG")), "")

    def test_other_formats_are_named_with_a_command_that_converts_them(self):
        image = image_of(BLOCKS, 8)
        for name, content in (("HEIC", b"\0\0\0\x18ftypheic\0\0\0\0mif1heic"),
                              ("AVIF", b"\0\0\0\x18ftypavif\0\0\0\0mif1avif"),
                              ("ICO", saved(image, "ICO"))):
            self.assertRegex(self.preview("show", stdin=content, status=1),
                             f"this is {name},.*run: convert ")

    def test_an_animated_png_is_named_with_a_command_that_converts_it(self):
        image = image_of(BLOCKS, 8)
        film = saved(image, "PNG", save_all=True, append_images=[ImageOps.invert(image)])
        self.assertRegex(self.preview("show", stdin=film), "animated PNG.*run: ffmpeg ")
        self.assertEqual(self.shown(), self.expected)

    def test_bad_pictures_are_named_and_draw_nothing(self):
        whole = saved(image_of(BLOCKS, 8), "PNG")
        for content, message in ((png(30000, 30000, b""), "30000x30000 is over 100 megapixels"),
                                 (png(90000, 90000, b""), "90000x90000 is over"),
                                 (whole[:len(whole) // 2], "cannot be read as PNG"),
                                 (b"RIFF....WEBP", "this is WebP")):
            self.assertIn(message, self.preview("show", stdin=content, status=1))
            self.assertFalse(self.file.exists())

    def test_damaged_files_never_crash(self):
        dice = random.Random(1)
        for kind in ("PNG", "JPEG", "GIF", "BMP", "PPM", "XBM") * 8:
            image = image_of(BLOCKS, 2)
            content = bytearray(saved(image.convert("1") if kind == "XBM" else image, kind))
            content[dice.randrange(len(content))] = dice.randrange(256)
            result = subprocess.run([TOOL, "show", "--preview"], input=content,
                                    capture_output=True)
            self.assertIn(result.returncode, (0, 1), result.stderr)
