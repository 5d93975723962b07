# SPDX-License-Identifier: GPL-2.0-only
"""python3 -m bench.luma_scene SCENE RATE: an ordinary luma.oled script, for use inside UML.

It shows the scene's pictures, RATE a second or, for 0, as fast as it can. Then it prints the mean
bytes on the bus and the pictures a second that reached the glass, for all but the first.
"""

import importlib
import re
import struct
import sys
import time
from pathlib import Path

from lab import rig

SOCKET = Path(rig.FOLDER) / "0"
HEADER = re.compile(rb"P4\s+128\s+64\s")


def glass_hash(bits: bytes) -> int:
    """As emu_hash_pixel(), over a PBM picture."""
    value = 0
    for dark in f"{int.from_bytes(bits, 'big'):08192b}":
        value = ((value ^ (1 if dark == "1" else 0x9e3779b9)) * 0x01000193 + (value >> 15)) % 2**32
    return value


def main(scene: bytes, rate: int) -> None:
    # Neither has type annotations.
    serial, device, image = map(importlib.import_module, (
        "luma.core.interface.serial", "luma.oled.device", "PIL.Image"))
    pictures, position = [], 0
    while header := HEADER.search(scene, position):
        position = header.end() + 1024
        pictures.append(scene[header.end():position])

    panel = device.ssd1306(serial.i2c(port=1, address=0x3c))
    panel.persist = True
    for number, bits in enumerate(pictures):
        if number == 1:
            time.sleep(0.5)
            (SOCKET / "action").write_text("clear")
            (SOCKET / "record").write_text("1")
            start = time.monotonic()
        panel.display(image.frombytes("1", (128, 64), bits, "raw", "1;I"))
        time.sleep(1 / rate if rate else 0)

    while not (SOCKET / "glass").read_bytes().endswith(pictures[-1]):
        if time.monotonic() > start + 600:
            sys.exit("the last picture never reached the glass")
        time.sleep(0.001)
    seconds = time.monotonic() - start

    seen = {value for value, in struct.iter_unpack("I", (SOCKET / "history").read_bytes())}
    shown = sum(glass_hash(bits) in seen for bits in pictures[1:])
    print(round(int((SOCKET / "bytes").read_text()) / (len(pictures) - 1), 1),
          round(shown / seconds, 1))


main(Path(sys.argv[1]).read_bytes(), int(sys.argv[2]))
