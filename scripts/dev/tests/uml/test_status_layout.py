# SPDX-License-Identifier: GPL-2.0-only
"""The rules of the status screen's layout, for random items on every size and rotation.

Each item is written with a letter of its own, so counting that letter tells where the item is.
"""

import collections
import functools
import itertools
import random

from lab.picture import Picture
from ..helpers.inside import glass, upright
from ..helpers.lettering import BOLD, CLEAR, NARROW, glyph
from ..helpers.status_screen import SCREEN_SECONDS, WithStatusScreen

SIZES = ((128, 64), (128, 32), (96, 16), (72, 40), (64, 48), (64, 32))
LETTERS = "gBpKyRqZ"
ELLIPSIS = "…"
HIGHEST_ROW = 13


def as_columns(rows):
    """A number for each column, in which the first row is bit 0."""
    return [sum(lit << y for y, lit in enumerate(column)) for column in zip(*rows)]


@functools.cache
def shapes(letter, font):
    """The letter at each height within a row, as a string with a character for each column."""
    rows = [[bit == "1" for bit in row] for row in glyph(letter, font)]
    columns = as_columns(itertools.dropwhile(lambda row: not any(row), rows))
    return ["".join(chr(column << y) for column in columns).strip("\0")
            for y in range(HIGHEST_ROW + 1 - max(columns).bit_length())]


def rows_of(picture):
    """The parts of the picture that are separated by dark rows of pixels."""
    return [list(rows) for lit, rows in itertools.groupby(picture.rows, any) if lit]


def count_letters(picture):
    """This finds no letter that has a part of another row directly above or below it."""
    found = collections.Counter()
    for rows in rows_of(picture):
        columns = "".join(map(chr, as_columns(rows[:HIGHEST_ROW])))
        for letter, font in itertools.product(LETTERS + ELLIPSIS, (CLEAR, NARROW, BOLD)):
            found[letter] += sum(map(columns.count, shapes(letter, font)))
    return +found


def random_line(letter, generator):
    words = generator.choice((1, 1, 1, 2, 3, 8))
    return " ".join(letter * generator.choice((1, 3, 5, 11, 24)) for _ in range(words))


class Layout(WithStatusScreen):
    def screens(self, items, rotation=0, shift=0):
        """One turn of each screen."""
        self.tool("set", "pixel_shift", str(shift))
        self.start(f"stats_interval_ms = {1000 * SCREEN_SECONDS}", *items)
        pictures = [glass(0.3)]
        while (picture := glass(SCREEN_SECONDS)) != pictures[0]:
            pictures.append(picture)
            self.assertLessEqual(len(pictures), len(items), pictures)
        self.assertEqual(self.stop(), "")
        return [upright(picture, rotation) for picture in pictures]

    def check_random_items(self, generator, rotation):
        lines = {letter: random_line(letter, generator)
                 for letter in generator.sample(LETTERS, generator.randint(1, len(LETTERS)))}
        items = [f"bar:{self.file(letter, line + ' 50%')}" if generator.random() < 0.4
                 else self.file(letter, line) for letter, line in lines.items()]
        screens = self.screens(items, rotation, generator.choice((0, 0, 1, 3, 4)))
        counts = [count_letters(screen) for screen in screens]
        context = (lines, items, screens)

        for screen in screens:
            self.assertLessEqual(max(map(len, rows_of(screen))), HIGHEST_ROW, context)
        for letter, line in lines.items():
            places = [found for found in counts if letter in found]
            # Only the item in the band of the second colour is on more than one screen.
            self.assertIn(len(places), (0, 1, len(screens)), context)
            if not places:
                self.assertTrue(any(ELLIPSIS in found for found in counts), context)
            for found in places:
                if ELLIPSIS not in found:
                    self.assertEqual(found[letter], line.count(letter), (letter, context))

    def check_even_filling(self, generator, rotation):
        count = generator.randint(2, 16)
        screens = self.screens([self.file("B", "B")] * count, rotation)
        counts = [count_letters(screen)["B"] for screen in screens]
        in_band = len(screens[0].rows) == 64 and rotation % 180 == 0
        rows_that_fit = (len(screens[0].rows) - 16 * in_band + 1) // 8

        # Screens that hold equally many of these items look the same, and are seen as one.
        self.assertLessEqual(max(counts) - min(counts), 1, screens)
        self.assertGreaterEqual(min(counts) - in_band,
                                (count - in_band) // -((in_band - count) // rows_that_fit), screens)

    def test_random_items_on_every_size_and_rotation(self):
        for (width, height), rotation in itertools.product(SIZES, (0, 90, 180, 270)):
            with self.subTest(f"{width}x{height}, turned by {rotation}"):
                self.add_sized_panel(width, height, rotation)
                generator = random.Random(f"{width} {height} {rotation}")
                for _ in range(3):
                    self.check_random_items(generator, rotation)
                self.check_even_filling(generator, rotation)

    def test_a_long_host_name_stays_on_one_screen_with_the_pixel_shift(self):
        name = "raspberrypi-cluster-node-number-04"
        screens = self.screens([self.file("host", name), "cpu", "memory"], shift=3)
        self.assertEqual(len(screens), 1, screens)
        self.assert_shown(["raspberrypi-cluster-", "node-number-04", "CPU", "RAM"], *screens)

    def test_descenders_do_not_touch_the_next_row(self):
        self.add_sized_panel(128, 32)
        for shift in (0, 3):
            screens = self.screens([self.file(letter, letter * 20) for letter in "gBpK"], 0, shift)
            self.assertEqual(sum(len(rows_of(screen)) for screen in screens), 4, screens)

    def test_a_whole_ipv6_address_on_a_narrow_panel(self):
        address = "2001:db8:85a3:1234:5678:8a2e:370:7334"
        self.add_sized_panel(128, 32, 90)
        screen, = self.screens([self.file("address", address)], 90)
        self.assert_shown(address.split(":"), screen)

    def test_no_screen_is_spent_on_one_bar(self):
        self.add_sized_panel(64, 48)
        screens = self.screens(["host", "host", "host", "cpu", "temperature", "memory", "disk"])
        self.assertEqual([len(rows_of(screen)) for screen in screens], [3, 4], screens)

    def test_the_margin_for_the_pixel_shift_is_dark(self):
        self.tool("set", "pixel_shift", "4")
        self.start("", *(self.file(letter, letter * 50) for letter in "gB"), "cpu")
        with open("/dev/fb0", "rb") as fb:
            frame = Picture.from_xrgb8888(fb.read(4 * 128 * 64), 128, 64)
        self.assertEqual(frame.crop(4, 4, 120, 56).lit(), frame.lit(), frame)
        self.assertGreater(frame.lit(), 0)
