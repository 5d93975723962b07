# SPDX-License-Identifier: GPL-2.0-only
"""What a glass shows."""

from __future__ import annotations

from dataclasses import dataclass
from pathlib import Path

from . import build


@dataclass(frozen=True, repr=False)
class Picture:
    rows: tuple[tuple[bool, ...], ...]

    @staticmethod
    def from_xrgb8888(pixels: bytes, width: int, height: int) -> Picture:
        lit = [(77 * red + 150 * green + 29 * blue) // 256 >= 128
               for blue, green, red in zip(pixels[0::4], pixels[1::4], pixels[2::4])]
        return Picture(tuple(tuple(lit[y * width:(y + 1) * width]) for y in range(height)))

    @staticmethod
    def from_pbm(pbm: bytes) -> Picture:
        """Binary, with the header on two lines."""
        _, size, bits = pbm.split(b"\n", 2)
        width, height = map(int, size.split())
        pitch = (width + 7) // 8
        return Picture(tuple(tuple(not bits[y * pitch + x // 8] & 0x80 >> x % 8
                                   for x in range(width)) for y in range(height)))

    @staticmethod
    def from_blocks(text: str) -> Picture:
        """As the tool prints a picture: in a frame, with two pixels in each character."""
        lines = [line.strip("│") for line in text.splitlines()[1:-1]]
        return Picture(tuple(tuple(block in lit for block in line)
                             for line in lines for lit in ("▀█", "▄█")))

    def pbm(self) -> bytes:
        """Plain."""
        rows = ("".join("0" if lit else "1" for lit in row) for row in self.rows)
        return "\n".join([f"P1\n{len(self.rows[0])} {len(self.rows)}", *rows, ""]).encode()

    def crop(self, x: int, y: int, width: int, height: int) -> Picture:
        return Picture(tuple(row[x:x + width] for row in self.rows[y:y + height]))

    def lit(self) -> int:
        return sum(map(sum, self.rows))

    def save_png(self, path: Path, scale: int = 4, framed: bool = True) -> None:
        """Pale blue on black, in a grey frame."""
        build.need("netpbm")
        path.parent.mkdir(parents=True, exist_ok=True)
        image = self.pbm()
        frame = [["pnmmargin", "-color", "#404040", "2"]] * framed
        for step in (["pgmtoppm", "#bfe8ff"], *frame, ["pnmenlarge", str(scale)], ["pnmtopng"]):
            image = build.run(*step, stdin=image)
        path.write_bytes(image)

    def __repr__(self) -> str:
        """In Braille characters, eight pixels each, so that it fits a terminal."""
        dots = ((0, 0), (0, 1), (0, 2), (1, 0), (1, 1), (1, 2), (0, 3), (1, 3))
        width, height = len(self.rows[0]), len(self.rows)
        lines = ["".join(chr(0x2800 + sum(self.rows[y + j][x + i] << bit
                                          for bit, (i, j) in enumerate(dots)
                                          if y + j < height and x + i < width))
                         for x in range(0, width, 2)) for y in range(0, height, 4)]
        edge = "─" * len(lines[0])
        return "\n".join([f"┌{edge}┐", *(f"│{line}│" for line in lines), f"└{edge}┘"])
