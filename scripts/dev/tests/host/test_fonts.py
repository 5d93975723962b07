# SPDX-License-Identifier: GPL-2.0-only
"""ssdoled text in every script, and with the user's own fonts."""

import os
import random
import subprocess
from pathlib import Path

from PIL import Image, ImageDraw, ImageFont

from ..helpers import lettering
from ..helpers.inside import TOOL
from ..helpers.lettering import OTF, UNIFONT, place_of
from ..helpers.picture_files import picture_of
from ..helpers.preview import WithPreview

TTF = Path("/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf")
PCF = lettering.FOLDER / "8x13B.pcf.gz"


def ink_of(picture):
    """The smallest part of the picture that has all of its lit pixels."""
    xs, ys = zip(*((x, y) for y, row in enumerate(picture.rows)
                   for x, lit in enumerate(row) if lit))
    return picture.crop(min(xs), min(ys), max(xs) - min(xs) + 1, max(ys) - min(ys) + 1)


class Scripts(WithPreview):
    def with_fonts_in(self, *folders):
        """An environment in which only the fonts in these folders are installed."""
        config = self.folder / "fonts.conf"
        config.write_text(f"<fontconfig><cachedir>{self.folder}</cachedir>"
                          f"{''.join(f'<dir>{folder}</dir>' for folder in folders)}</fontconfig>")
        return os.environ | {"FONTCONFIG_FILE": str(config)}

    def test_chinese_japanese_korean_and_symbols_share_a_baseline_with_latin(self):
        lines = ("你好世界中文显示", "こんにちは Pi", "안녕하세요 OK", "48℃ ✓ ⚠")
        self.assert_places(self.drawn("text", *lines),
                           {line: (0, 16 * row) for row, line in enumerate(lines)}, UNIFONT)

    def test_latin_stays_small_if_there_is_no_room_otherwise(self):
        shown = self.drawn("text", "Temperature today 温")
        self.assert_places(shown, {"Temperature today": (0, 14 - 7)})
        self.assert_places(shown, {"温": (18 * 6, 0)}, UNIFONT)

    def test_wrapping_and_centring_use_real_widths(self):
        self.assert_places(self.drawn("text", "--center", "你好 ab"), {"你好 ab": (36, 24)}, UNIFONT)

        # No row may start with a full stop.
        self.assert_places(self.drawn("text", "--wrap", "我们今天去公园散。步"),
                           {"我们今天去公园": (0, 0), "散。步": (0, 16)}, UNIFONT)

    def test_hebrew_reads_from_right_to_left_and_its_numbers_do_not(self):
        self.assert_places(self.drawn("text", "שלום 123"), {"123 םולש": (128 - 8 * 6, 0)})

    def test_a_mark_lands_on_its_own_letter(self):
        for letter, mark in (("ש", "\u05b8"), ("ب", "\u064e"), ("ส", "\u0e31")):
            plain, marked = (self.drawn("text", "--center", "--font", OTF, text)
                             for text in (letter, letter + mark))
            self.assertGreater(marked.lit(), plain.lit())
            self.assertEqual(marked.crop(56 + 4, 0, 8, 64).lit(), marked.lit(), marked)

    def test_arabic_is_joined(self):
        """These are the initial, medial and final forms of the letters, from left to right."""
        self.assertIsNotNone(place_of("\ufe8e\ufe92\ufea3\ufeae\ufee3", self.drawn("text", "مرحبا"),
                                      UNIFONT))

    def test_a_missing_character_gets_one_hint_that_names_a_package(self):
        self.assertRegex(self.preview("text", "a日本", "語", env=self.with_fonts_in()),
                         r"\A.*U\+65E5.* package fonts-unifont .*\n\Z")
        self.assert_places(self.shown(), {"a\ufffd\ufffd": (0, 0)})
        self.assertRegex(self.preview("text", "\U00013000", env=self.with_fonts_in(OTF.parent)),
                         r"\A.*U\+13000.* package fonts-noto .*\n\Z")

    def test_latin_text_needs_no_file_or_other_program(self):
        """fontconfig complains of the missing file as soon as it is started."""
        bare = {"PATH": "/missing", "FONTCONFIG_FILE": "/missing"}
        bare |= {name: value for name, value in os.environ.items() if name.endswith("SAN_OPTIONS")}
        self.assert_places(self.drawn("text", "Grüße, 21 °C", env=bare), {"Grüße, 21 °C": (0, 0)})
        self.assertIn("Fontconfig", self.preview("text", "日本", env=bare))


class OwnFonts(WithPreview):
    def test_console_fonts_of_both_versions(self):
        for font, width, height in (("Lat15-VGA8", 8, 8), ("Uni2-TerminusBold24x12", 12, 24)):
            shown = self.drawn("text", "--font", font, "", " █")
            self.assertEqual((shown.lit(), shown.crop(width, height, width, height).lit()),
                             (width * height,) * 2)

    def test_the_tools_own_console_fonts(self):
        for font in (lettering.CLEAR, lettering.NARROW):
            self.assert_places(self.drawn("text", "--font", f"ssdoled-{font}", "modem"),
                               {"modem": (0, 0)}, font)

    def test_bitmap_fonts(self):
        bdf = self.folder / "font.bdf"
        bdf.write_bytes(lettering.bdf(lettering.BOLD))
        for font in (bdf, PCF):
            self.assert_places(self.drawn("text", "--font", font, "one", "twö"),
                               {"one": (0, 0), "twö": (0, 13)}, lettering.BOLD)
        self.assertIn("13 pixels high", self.preview("text", "-f", PCF, "--font-size", "30", "a"))

    def test_an_outline_font_by_its_file_and_by_its_family(self):
        for size in (12, 40):
            expected = Image.new("1", (128, 64))
            ImageDraw.Draw(expected).text((0, 0), "R", 1, ImageFont.truetype(str(TTF), size))
            for font in (TTF, "DejaVu Sans", "dejavu sans", r"DejaVu\ Sans,DejaVu Sans Light"):
                shown = self.drawn("text", "--font", font, "--font-size", str(size), "R")
                self.assertEqual(ink_of(shown), ink_of(picture_of(expected)), font)
        self.assert_places(self.drawn("text", "--font", OTF, "--font-size", "32", "a你"),
                           {"a你": (0, 0)}, UNIFONT, 2)

    def test_what_a_font_lacks_comes_from_another(self):
        self.assertIsNotNone(place_of("你", self.drawn("text", "--font", PCF, "a你"), UNIFONT))

    def test_a_bad_font_is_named_with_the_cause(self):
        (self.folder / "cut.ttf").write_bytes(TTF.read_bytes()[:2000])
        (self.folder / "empty").touch()
        for font, message in (("/etc/passwd", "is not a TTF, OTF, BDF, PCF or console font"),
                              (self.folder / "cut.ttf", "damaged"), (self.folder / "empty", ""),
                              (self.folder, "Is a directory"), ("/missing.ttf", "No such file"),
                              ("Missing Sans", "No such file, console font or font family")):
            self.assertRegex(self.preview("text", "-f", font, "a", status=1),
                             rf"\Assdoled: {font}: .*{message}.*\n\Z")
            self.assertFalse(self.file.exists())

    def test_damaged_fonts_never_crash(self):
        dice, damaged = random.Random(1), self.folder / "damaged"
        for whole in (TTF.read_bytes(), lettering.bdf(lettering.BOLD)) * 15:
            content = bytearray(whole)
            for _ in range(3):
                content[dice.randrange(1000)] = dice.randrange(256)
            damaged.write_bytes(content)
            result = subprocess.run([TOOL, "text", "--preview", "-f", damaged, "Ag"],
                                    capture_output=True)
            self.assertIn(result.returncode, (0, 1), result.stderr)
