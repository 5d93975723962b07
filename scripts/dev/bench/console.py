# SPDX-License-Identifier: GPL-2.0-only
"""Mean bytes on I2C for console output on the Pi, with the 8x8 font and no cursor."""

import random
import string

from lab.pi import Pi

LINES = 8


def line(number: int) -> str:
    """Fifteen characters, unlike those of any other line."""
    return "".join(random.Random(number).choices(string.ascii_letters + string.digits, k=15))


def mean_bytes(pi: Pi, prelude: str, pieces: list[str]) -> float:
    pi.run(rf"printf '\033[m\033[H\033[2J{prelude}' >/dev/tty1")
    commands = (f"printf '{piece}' >/dev/tty1; usleep 250000" for piece in pieces)
    return pi.bytes_for("; ".join(commands)) / len(pieces)


def typed_character(pi: Pi) -> float:
    return mean_bytes(pi, "$ ", list(line(0)[:LINES]))


def scrolling(pi: Pi, form: str) -> float:
    lines = [form.format(line(number)) for number in range(10 + LINES)]
    return mean_bytes(pi, "".join(lines[:10]), lines[10:])


def line_after_line_feed(pi: Pi) -> float:
    """The new line takes the place in RAM of the one that leaves."""
    return scrolling(pi, r"\n{}")


def line_before_line_feed(pi: Pi) -> float:
    """As echo prints it. One line is drawn and the one that leaves is erased: twice the work."""
    return scrolling(pi, r"{}\n")
