# SPDX-License-Identifier: GPL-2.0-only
"""ssdoled show, with Netpbm files and streams."""

from lab.picture import Picture
from ..helpers.preview import WithPreview

# Each of these is the same picture, three pixels by two.
SMALL = Picture(((True, False, True), (False, True, True)))
SPELLINGS = [
    b"P1\n3 2\n0 1 0\n1 0 0\n",
    b"\xef\xbb\xbfP1\r\n# made on Windows\r\n3 2\r\n010\r\n100",
    b"P2 3 2 15 15 7 8 0 9 15",
    b"P3\n3 2\n255\n0 255 0  255 0 255  200 200 200\n0 0 0  255 255 0  0 255 255\n",
    b"P4\n3 2\n\x40\x80",
    b"P4\r\n#a\r\n3#b\r\n2\r\n\x5f\x9f\r\n",
    b"P5\n3 2\n255\n\xff\n\x80\r\x81\xfe",
    b"P5\r\n3 2\r\n65535\r\n\xff\xff\x00\xff\x90\x00\x70\xff\xff\x00\xff\xff",
    b"P6\n3 2\n1#c\n\1\1\1\1\0\0\0\1\0\0\0\1\1\1\0\0\1\1",
]
MISTAKES = {
    b"": "empty",
    b"\x89PNG\r\n": "cannot be read as PNG: the file is truncated",
    b"\xff\xd8\xff": "cannot be read as JPEG",
    "P1 1 1 0".encode("utf-16"): "this is UTF-16",
    b"hello": "not a PBM",
    b"P4\n128": "truncated: the height is missing",
    b"P4\n128 64\nshort": "truncated: pixels are missing",
    b"P2 2 1 255 7": "truncated: a pixel is missing",
    b"P4\n20000 6000\n": "too large: 20000x6000 is over 100 megapixels",
    b"P4\n99999999999999999999 1\n": "the width is far too large",
    b"P4\n-1 1\n": "the width is not a whole number",
    b"P4\n0 1\n": "the size is 0x1",
    b"P5 1 1 0 x": "the maximum value is 0",
    b"P2 1 1 9 10": "a pixel is 10, above the maximum value of 9",
    b"P1 1 1 2": "neither 0 nor 1",
}


class Show(WithPreview):
    def test_every_spelling(self):
        for spelling in SPELLINGS:
            shown = self.drawn("show", "-", stdin=spelling)
            self.assertEqual((shown.crop(62, 31, 3, 2), shown.lit()), (SMALL, 4), spelling)

    def test_a_bad_file_is_named_and_draws_nothing(self):
        for path, content, message in (
                *(("-", content, message) for content, message in MISTAKES.items()),
                ("/missing", b"", "/missing: No such file"), ("/", b"", "Is a directory")):
            self.assertIn(message, self.preview("show", path, stdin=content, status=1))
            self.assertFalse(self.file.exists())
