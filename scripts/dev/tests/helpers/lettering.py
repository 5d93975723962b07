# SPDX-License-Identifier: GPL-2.0-only
"""Finds text on the glass. The glyphs come from X11 font files, and not from the tool."""

import functools
import gzip
import re
from pathlib import Path

from lab import build

FOLDER = Path("/usr/share/fonts/X11/misc")
# UNIFONT is Debian's bitmap version of that font. The tool draws from the outlines in OTF.
CLEAR, NARROW, BOLD, UNIFONT = "6x8", "5x7", "8x13B", "unifont"
OTF = Path("/usr/share/fonts/opentype/unifont/unifont.otf")
# The link to awk leads through /etc, which some tests replace.
AWK = Path("/usr/bin/awk").resolve()


def bdf(font):
    if font == CLEAR:
        return build.run(AWK, "-f", build.SCRIPTS / "tool/drawing/shorten-font.awk",
                         stdin=bdf("6x10"))
    return build.run("pcf2bdf", stdin=gzip.decompress((FOLDER / f"{font}.pcf.gz").read_bytes()))


@functools.cache
def glyphs(font):
    """For each character, its width and its rows in hexadecimal."""
    found = re.findall(r"\nENCODING (\d+)\n.*?BBX (\d+) .*?BITMAP\n(.*?)ENDCHAR",
                       bdf(font).decode(), re.S)
    return {chr(int(code)): (int(width), rows) for code, width, rows in found}


def glyph(letter, font):
    """The letter's rows, as strings of 0 and 1."""
    width, rows = glyphs(font)[letter]
    return [f"{int(row, 16):0{4 * len(row)}b}"[:width] for row in rows.split()]


def place_of(text, picture, font=CLEAR, scale=1):
    """The top left corner of the text in the picture, or None."""
    wanted = ["".join(bit * scale for bit in "".join(row))
              for row in zip(*(glyph(letter, font) for letter in text)) for _ in range(scale)]
    # The lowest row of a glyph is mostly empty, and may be left out or drawn over.
    while "1" not in wanted[-1]:
        wanted.pop()
    rows = ["".join("01"[lit] for lit in row) for row in picture.rows]
    return next(((x, y) for y in range(len(rows) - len(wanted) + 1) for x in range(len(rows[0]))
                 if all(rows[y + i].startswith(part, x) for i, part in enumerate(wanted))), None)


def shows(text, picture):
    return any(place_of(text, picture, font) for font in (CLEAR, NARROW, BOLD))
