# SPDX-License-Identifier: GPL-2.0-only
"""A shell on the Pi in the lower part of the terminal, with the panel kept up to date above it."""

import os
import select
import shutil
import sys
import termios
import time
import tty

from lab import build, pi

PANEL_ROWS = 18
REDRAW_SECONDS = 0.1
ENDED = b"The shell has ended."
WELCOME = "Try: ssdoled pattern; ssdoled console on; ls / >/dev/tty1. Leave with exit."


def draw(guest: pi.Pi) -> None:
    rows = repr(guest.decode()[0]).replace("\n", "\r\n")
    os.write(1, f"\0337\033[H{rows}\0338".encode())


def relay(guest: pi.Pi) -> None:
    assert guest.process and guest.process.stdin and guest.process.stdout
    serial = guest.process.stdout.fileno()
    recent, drawn_size, drawn_at = b"", 0, 0.0

    while ENDED not in recent:
        ready = select.select([0, serial], [], [], REDRAW_SECONDS)[0]
        if 0 in ready:
            guest.process.stdin.write(os.read(0, 4096))
        if serial in ready:
            if not (output := os.read(serial, 4096)):
                raise build.Failure("the Pi has stopped; it is given an hour")
            os.write(1, output)
            recent = recent[-len(ENDED):] + output

        size = guest.trace.stat().st_size
        if size != drawn_size and time.monotonic() > drawn_at + REDRAW_SECONDS:
            draw(guest)
            drawn_size, drawn_at = size, time.monotonic()


def shell(guest: pi.Pi) -> None:
    columns, rows = shutil.get_terminal_size()
    if rows < PANEL_ROWS + 4 or columns < 66:
        raise build.Failure(f"the terminal must be at least 66x{PANEL_ROWS + 4}")

    settings = termios.tcgetattr(0)
    sys.stdout.write(f"\033[2J\033[{PANEL_ROWS + 1};{rows}r\033[{PANEL_ROWS + 1}H{WELCOME}\n")
    try:
        tty.setraw(0)
        guest.send(f"stty echo rows {rows - PANEL_ROWS} cols {columns}; "
                   f"PS1='pi# ' setsid -c sh <>/dev/ttyAMA0 >&0 2>&0; echo {ENDED.decode()}\n")
        relay(guest)
    finally:
        termios.tcsetattr(0, termios.TCSADRAIN, settings)
        sys.stdout.write(f"\033[r\033[{rows}H\n")
