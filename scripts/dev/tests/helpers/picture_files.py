# SPDX-License-Identifier: GPL-2.0-only
"""Makes picture files: with Pillow where it can, and otherwise byte by byte."""

import io
import itertools
import struct
import zlib

from PIL import Image

from lab.picture import Picture

KEEP, RESTORE_BACKGROUND, RESTORE_PREVIOUS = 1, 2, 3
# The colours of every GIF that is made here.
BLACK, WHITE, TRANSPARENT = range(3)


def image_of(picture, scale=1):
    image = Image.open(io.BytesIO(picture.pbm())).convert("RGB")
    return image.resize((scale * image.width, scale * image.height), Image.NEAREST)


def picture_of(image):
    return Picture.from_xrgb8888(image.convert("RGB").tobytes("raw", "BGRX"), *image.size)


def saved(image, kind, **options):
    file = io.BytesIO()
    image.save(file, kind, **options)
    return file.getvalue()


def png_chunk(body):
    """The body starts with the chunk's name."""
    return struct.pack(">I", len(body) - 4) + body + struct.pack(">I", zlib.crc32(body))


def png(width, height, rows, depth=8, interlaced=False):
    """A grey PNG. Each of the rows starts with the number of its filter."""
    return b"\x89PNG\r\n\x1a\n" + b"".join(map(png_chunk, (
        b"IHDR" + struct.pack(">2I5B", width, height, depth, 0, 0, 0, interlaced),
        b"IDAT" + zlib.compress(rows), b"IEND")))


def interlaced_png(image):
    """With one bit for each pixel. The image's width and height must be multiples of 8."""
    rows = b""
    for left, top, across, down in ((0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4),
                                    (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)):
        part = image.transform((image.width // across, image.height // down), Image.AFFINE,
                               (across, 0, left + 0.5 - across / 2, 0, down, top + 0.5 - down / 2))
        bits, pitch = part.tobytes(), (part.width + 7) // 8
        rows += b"".join(b"\0" + bits[at:at + pitch] for at in range(0, len(bits), pitch))
    return png(*image.size, rows, depth=1, interlaced=True)


def gif_frame(left, top, width, height, colours, disposal=KEEP):
    """A frame that stays for a second. It is not compressed, and never clears its code table."""
    clear, end = 4, 5
    bits = [f"{code:0{min(max(count + 4, 4).bit_length(), 12)}b}"
            for count, code in enumerate([clear, *colours, end])]
    data = int("".join(reversed(bits)), 2).to_bytes((sum(map(len, bits)) + 7) // 8, "little")
    blocks = (data[at:at + 255] for at in range(0, len(data), 255))
    return (struct.pack("<3sBHBx", b"!\xf9\4", disposal << 2 | 1, 100, TRANSPARENT)
            + struct.pack("<c4HxB", b",", left, top, width, height, 2)
            + b"".join(bytes([len(block)]) + block for block in blocks) + b"\0")


def gif(width, height, *frames):
    palette = b"\0\0\0" + b"\xff\xff\xff" * 3
    return struct.pack("<6s2HBBx", b"GIF89a", width, height, 0x81, WHITE) + palette + \
        b"".join(frames) + b";"


def run_length_bmp(picture, bits):
    """The first three pixels of each row are stored as they are, and the others as runs."""
    data = b""
    for row in reversed(picture.rows):
        data += b"\0\3" + (bytes([*row[:3], 0]) if bits == 8 else
                           bytes([row[0] << 4 | row[1], row[2] << 4]))
        for lit, run in itertools.groupby(row[3:]):
            data += bytes([len(list(run)), lit * (1 if bits == 8 else 0x11)])
        data += b"\0\0"
    start = 14 + 40 + 3 * 4
    return (struct.pack("<2sI4xI", b"BM", start + len(data) + 2, start)
            + struct.pack("<3I2H2I8xI4x", 40, len(picture.rows[0]), len(picture.rows), 1, bits,
                          1 if bits == 8 else 2, len(data) + 2, 3)
            + b"\0\0\0\0\xff\xff\xff\0\0\0\xff\0" + data + b"\0\1")
