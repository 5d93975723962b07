# SPDX-License-Identifier: GPL-2.0-only
"""Shows the driver at work on an emulated Raspberry Pi, in the terminal and as PNG files."""

import argparse
import math
import sys

from lab import build, pi
from . import live

OUTPUT = build.BUILD / "demo"

DEVICE = "/sys/class/graphics/fb0/device"
PROMPT = r"\n\033[32mpi#\033[m %s\n%s"
COMMANDS = ["uname -sm", "nproc", "ls /dev/fb*", "cat /proc/fb", "cat chip", "echo Hello, fbcon"]


def ball() -> bytes:
    """A shaded ball before a horizon, as raw XRGB8888."""
    def grey(x: int, y: int) -> int:
        dx, dy = (x - 64) / 28, (y - 31) / 28
        depth = 1 - dx * dx - dy * dy
        if depth > 0:
            return int(255 * max(0.75 * math.sqrt(depth) - 0.45 * dx - 0.48 * dy, 0) ** 2)
        if y < 40:
            return 0
        return 255 * (math.floor((x - 64) / (y - 30)) + 120 // (y - 30)) % 510

    return b"".join(bytes([min(grey(x, y), 255)] * 4) for y in range(64) for x in range(128))


def show(guest: pi.Pi, caption: str, name: str, again: bool = False) -> None:
    glass = guest.glass()
    if again and sys.stdout.isatty():
        print(f"\033[{len(repr(glass).splitlines()) + 1}A", end="")
    print(f"{caption}\033[K" if sys.stdout.isatty() else caption, glass, sep="\n")
    glass.save_png(OUTPUT / f"{name}.png")


def tour(guest: pi.Pi) -> None:
    count = guest.bytes_for(f"cd {DEVICE}; echo 1 >dither; cat /ball >/dev/fb0")
    show(guest, f"A picture written to /dev/fb0, dithered: {count} bytes on the bus", "picture")

    guest.run(r"echo 0 >dither; ssdoled console on; printf '\033[H\033[2J' >/dev/tty1")
    for step, command in enumerate(COMMANDS):
        count = guest.bytes_for(f"printf '{PROMPT}' '{command}' \"$({command})\" >/dev/tty1")
        show(guest, f"fbcon scrolls: {count} bytes for two lines", "console", again=step > 0)
    print(f"Saved picture.png and console.png in {OUTPUT.relative_to(build.TOP)}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--shell", action="store_true", help="give a shell on the Pi")
    arguments = parser.parse_args()
    if arguments.shell and not (sys.stdin.isatty() and sys.stdout.isatty()):
        parser.error("the live shell needs a terminal")

    guest = pi.Pi()
    try:
        guest.add_driver()
        (guest.root / "ball").write_bytes(ball())
        guest.boot(build.overlay("ssdoled-i2c"))
        guest.autoload()
        print(guest.run("dmesg | grep ssdoled-i2c"), end="")
        (live.shell if arguments.shell else tour)(guest)
    finally:
        guest.close()


try:
    main()
except (build.Failure, KeyboardInterrupt) as failure:
    sys.exit(f"error: {str(failure) or 'interrupted'}")
