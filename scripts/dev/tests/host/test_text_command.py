# SPDX-License-Identifier: GPL-2.0-only
"""ssdoled text: its input, and the layout of text in the built-in fonts."""

import itertools
import string
import time
import unicodedata

from ..helpers.lettering import CLEAR, NARROW, glyph, place_of
from ..helpers.preview import WithPreview

TITLE = "A title that is wider than the panel"
# The three exceptions look like x, Ð and A.
ACCENTED = "".join(letter for letter in map(chr, range(0xc0, 0x17f)) if letter not in "×ĐĤ")


class Text(WithPreview):
    def text(self, *arguments, **options):
        return self.drawn("text", *arguments, **options)

    def test_line_drawing_characters_join_up(self):
        shown = self.text("┌─┐", "└─┘")
        self.assertEqual((shown.lit(), shown.crop(2, 4, 13, 9).lit()), (2 * 13 + 2 * 7,) * 2, shown)
        self.assertEqual(self.text("--invert", "┌─┐", "└─┘").lit(), 128 * 64 - shown.lit())

    def test_letters_are_five_pixels_wide_and_all_different(self):
        shown = self.text("modem memory home", "TEMP")
        self.assertEqual(shown.crop(0, 5, 6, 1).rows, ((True, False) * 3,), shown)
        self.assert_places(shown, {"modem memory home": (0, 0), "TEMP": (0, 8)})

        letters = string.ascii_letters + string.digits + string.punctuation + ACCENTED
        self.assertEqual([(one, other) for one, other in itertools.combinations(letters, 2)
                          if glyph(one, CLEAR) == glyph(other, CLEAR)], [])
        for letter in string.ascii_uppercase + string.digits:
            self.assertEqual(glyph(letter, CLEAR), glyph(letter, "6x10")[1:9], letter)

    def test_only_text_that_needs_the_narrow_font_gets_it(self):
        for columns, lines, font in ((21, 8, CLEAR), (22, 1, NARROW), (1, 9, NARROW),
                                     (25, 9, NARROW)):
            last = "z" * columns
            self.assert_places(self.text(*["x" * columns] * (lines - 1), last),
                               {last: (0, (lines - 1) * (8 if font == CLEAR else 7))}, font)
        self.assert_places(self.text("a" + " " * 40, *[""] * 20), {"a": (0, 0)})
        self.assert_places(self.text("--scale", "4", "123456"), {"123456": (0, 0)}, NARROW, 4)

    def test_every_way_of_saving_lines(self):
        expected = self.text("21 °C", "é")
        self.assertNotEqual(expected, self.text("21 ?C", "?"))
        for encoding, end in itertools.product(
                ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be"), ("\n", "\r\n", "\r")):
            self.assertEqual(self.text(stdin=f"21 °C{end}é{end}".encode(encoding)), expected)
        self.assertIn("UTF-32", self.preview("text", stdin="a".encode("utf-32"), status=1))

    def test_odd_characters_do_no_harm(self):
        self.assertEqual(self.text(stdin=b"\x1b[1;31ma\x07\x00\x1b[m\tb"), self.text("a   b"))
        self.assertEqual(self.text("a\u200b\ufe0fb"), self.text("ab"))
        self.assertEqual(self.text(*["x" * 9999] * 99), self.text(*["x" * 26] * 10))

    def test_a_pipe_that_stays_open_is_followed(self):
        process = self.start("text")
        process.stdin.write(b"started\n")
        self.await_picture(lambda shown: place_of("started", shown) == (0, 0))
        process.stdin.write(b"a line of the log\n" * 100000 + b"last\n21 \xc2")
        self.await_picture(lambda shown: place_of("last", shown, NARROW) == (0, 49))
        process.stdin.write(b"\xb0C")
        self.await_picture(lambda shown: place_of("21 °C", shown, NARROW) == (0, 56))
        process.stdin.close()
        self.assertEqual(process.wait(), 0)

    def test_a_file_shows_its_first_lines(self):
        (self.folder / "lines").write_text("first\n" + "more\n" * 20)
        with open(self.folder / "lines") as file:
            self.assert_places(self.text(stdin=file), {"first": (0, 0)}, NARROW)

    def test_clearing_the_screen_starts_a_new_picture(self):
        process = self.start("text")
        for number, clear in enumerate(("", "\x1b[H\x1b[2J\x1b[3J", "\x1b[H\x1b[J", "\x1bc")):
            expected = self.folder / "expected.png"
            self.tool("text", f"--preview={expected}", f"picture {number}")
            process.stdin.write(f"{clear}picture {number}\n".encode())
            self.await_picture(lambda _: self.file.read_bytes() == expected.read_bytes())

    def test_a_new_picture_shows_its_first_lines_until_more_text_comes_later(self):
        process = self.start("text")
        process.stdin.write(b"\x1b[2Jheading\n" + b"line\n" * 20)
        self.await_picture(lambda shown: place_of("heading", shown, NARROW) == (0, 0))
        time.sleep(0.6)
        process.stdin.write(b"later\n")
        self.await_picture(lambda shown: place_of("later", shown, NARROW) == (0, 56))

    def test_erasing_the_rest_of_the_screen_keeps_what_is_above(self):
        self.assertEqual(self.text(stdin=b"\x1b[Hone\n\x1b[Jtwo"), self.text("one", "two"))

    def test_an_argument_may_start_with_a_minus(self):
        self.assert_places(self.text("-5 °C", "-----", "--", "--wrap"),
                           {"-5 °C": (0, 0), "-----": (0, 8), "--wrap": (0, 16)})

    def test_bytes_that_are_not_utf_8_are_replaced(self):
        for content in (b"ok\n21 \xc2", b"ok\n21 \xe2\x82\n", b"ok\n21 \xb0"):
            self.assertRegex(self.preview("text", stdin=content), r"\A.*line 2 is not UTF-8.*\n\Z")
            self.assert_places(self.shown(), {"ok": (0, 0), "21 \ufffd ": (0, 8)})

    def test_other_alphabets_and_decomposed_accents(self):
        lines = ("Zażółć gęślą jaźń", "Příliš žluťoučký kůň", "Съешь ещё чай", "Καλημέρα")
        for form in ("NFC", "NFD"):
            self.assert_places(self.text(*(unicodedata.normalize(form, line) for line in lines)),
                               {line: (0, 8 * row) for row, line in enumerate(lines)})

    def test_terminal_sequences_leave_nothing(self):
        expected = self.text("ab")
        for sequence in ("\x1b(B\x1b[m", "\x1b]0;pi@pi4: ~\x07", "\x1b]2;é\x1b\\", "\x1b[?25l"):
            self.assertEqual(self.text(f"a{sequence}b"), expected, repr(sequence))

    def test_two_colour(self):
        self.assert_places(self.text("--two-colour", "x" * 25, "two", "three"),
                           {"two": (0, 7), "three": (0, 16)}, NARROW)
        self.assert_places(self.text("--two-colour", "--scale", "2", "x" * 12, "two"),
                           {"two": (0, 16)}, NARROW, 2)

    def test_scale_center_and_wrap(self):
        self.assert_places(self.text("--scale", "3", "21", "°C"), {"21": (0, 0), "°C": (0, 24)},
                           scale=3)
        self.assert_places(self.text("--center", "ab", "cdef"), {"ab": (58, 24), "cdef": (52, 32)})
        shown = self.text("--wrap", "--scale", "2", "The quick brown fox", "x" * 10 + "z")
        self.assert_places(shown, {"The quick ": (0, 0), "brown fox": (0, 16), "x" * 10: (0, 32),
                                   "z": (0, 48)}, scale=2)

    def test_a_row_that_is_higher_than_the_panel_is_centred_too(self):
        options = ("--font", "ssdoled-6x8", "--scale", "6", "--center", "12")
        self.assertEqual(self.text("--size", "128x40", *options),
                         self.text(*options).crop(0, 12, 128, 40))

    def test_an_indented_long_word_starts_on_the_first_row(self):
        self.assert_places(self.text("--wrap", "  " + "x" * 19 + "z" * 9), {"zzz": (0, 8)})

    def test_scroll_brings_the_end_of_a_title_into_view_and_leaves_short_lines(self):
        self.start("text", "--scroll", "--rate", "50", TITLE, "stays")
        shown = self.await_picture(lambda shown: place_of("panel", shown))
        self.assert_places(shown, {"stays": (0, 8)})

    def test_scroll_ends_at_once_if_every_line_fits(self):
        self.assertEqual(self.text("--scroll", "short"), self.text("short"))
        self.assertIn("not both", self.preview("text", "--scroll", "--wrap", "a", status=2))

    def test_abbreviations_from_before_the_newer_options(self):
        self.assertEqual(self.text("--sc", "2", "--w", "--fon", "Lat15-VGA8", TITLE),
                         self.text("--scale", "2", "--wrap", "--font", "Lat15-VGA8", TITLE))
