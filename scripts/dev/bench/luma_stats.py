# SPDX-License-Identifier: GPL-2.0-only
"""luma_stats.py BUS: the screen of ssdoled stats, drawn with Pillow and luma.oled on an I2C bus.

This runs on the emulated Pi. Unlike most such scripts, it starts no shell command for its figures.
"""

import fcntl
import importlib
import os
import socket
import sys
import time
from pathlib import Path

SIOCGIFADDR = 0x8915


def address() -> str:
    with socket.socket() as handle:
        return socket.inet_ntoa(fcntl.ioctl(handle, SIOCGIFADDR, b"dummy0".ljust(40, b"\0"))[20:24])


def cpu_ticks() -> tuple[int, int]:
    """The idle ticks, and all ticks."""
    ticks = [int(word) for word in Path("/proc/stat").read_text().split()[1:9]]
    return ticks[3] + ticks[4], sum(ticks)


def meters(idle: int, total: int) -> list[tuple[str, float, str]]:
    memory, disk = Path("/proc/meminfo").read_text().split(), os.statvfs("/")
    return [("CPU", 100 - 100 * idle / max(total, 1), "%"),
            ("TEMP", int(Path("/sys/class/thermal/thermal_zone0/temp").read_text()) / 1000, "°C"),
            ("RAM", 100 - 100 * int(memory[7]) / int(memory[1]), "%"),
            ("DISK", 100 - 100 * disk.f_bavail / max(disk.f_blocks, 1), "%")]


def main(bus: int) -> None:
    # These have no type annotations.
    serial, device, render, fonts = map(importlib.import_module, (
        "luma.core.interface.serial", "luma.oled.device", "luma.core.render", "PIL.ImageFont"))
    small, bold = fonts.load("/6x10.pil"), fonts.load("/8x13B.pil")
    panel = device.ssd1306(serial.i2c(port=bus, address=0x3c))
    before = 0, 0

    while True:
        now = cpu_ticks()
        with render.canvas(panel) as draw:
            for y, text in ((1, socket.gethostname()), (17, address())):
                draw.text(((128 - 8 * len(text)) // 2, y), text, 1, bold)
            for y, (label, value, unit) in zip(range(32, 64, 8),
                                               meters(now[0] - before[0], now[1] - before[1])):
                text = f"{value:.0f}{unit}"
                draw.text((0, y - 1), label, 1, small)
                draw.text((128 - 6 * len(text), y - 1), text, 1, small)
                draw.rounded_rectangle((26, y + 1, 100, y + 5), 1, outline=1)
                draw.rectangle((26, y + 2, 26 + round(0.73 * value), y + 4), 1)
        before = now
        time.sleep(2 - time.monotonic() % 2)


main(int(sys.argv[1]))
