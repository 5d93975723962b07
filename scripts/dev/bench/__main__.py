# SPDX-License-Identifier: GPL-2.0-only
"""Measures this driver and mainline's ssd130x side by side."""

import argparse
import statistics
import subprocess
import sys
from collections.abc import Sequence
from pathlib import Path

from lab import build, pi, rig
from . import build_cost, bus, console, one_digit, stats
from .memory import own_allocations
from .sensor import longest_wait_ms

DRIVERS = ("ssd130x", "ssdoled")
FORMATS = ("XRGB8888", "RGB565", "R8", "R1")


def table(title: str, rows: Sequence[Sequence[object]]) -> None:
    cells = [[f"{c:g}" if isinstance(c, float) else str(c) for c in row] for row in rows]
    widths = [max(map(len, column)) for column in zip(*cells)]
    print(f"\n{title}")
    for first, *rest in cells:
        print(" ", first.ljust(widths[0]), *(c.rjust(w + 2) for c, w in zip(rest, widths[1:])))


def traffic(scenes: list[Path]) -> None:
    drivers = (*DRIVERS, bus.SSD1315, bus.SSD1309)
    for name in ("i2c", "spi"):
        results = [bus.traffic(driver, name, scenes) for driver in drivers]
        savings = (statistics.geometric_mean(results[0][scene][0] / max(result[scene][0], 1)
                                             for scene in result) for result in results)
        table(f"{name.upper()}, bytes (and transfers) a frame", [
            ("", *drivers),
            *((scene, *("{:g} ({:g})".format(*result[scene]) for result in results))
              for scene in results[0]),
            ("times fewer, geometric mean", *(f"{saving:.1f}" for saving in savings))])


def digit(_: list[Path]) -> None:
    table("A frame in which one digit changes", [
        ("", *DRIVERS),
        ("ms until the glass is right, 400 kHz",
         *(f"{one_digit.milliseconds(driver):.2f}" for driver in DRIVERS)),
        ("instructions of the whole system",
         *(f"{one_digit.instructions(driver):.0f}" for driver in DRIVERS))])


def rates(scenes: list[Path]) -> None:
    drivers = (*DRIVERS, bus.SSD1315)
    ways = [(hz, mode) for hz in (400000, 100000) for mode in ("write", "mmap")]
    runs = [(hz, mode, scene) for scene in scenes for hz, mode in ways]
    for rate in (60, 40):
        results = [bus.play(driver, "i2c", runs, rate) for driver in drivers]
        cells = [" / ".join(f"{shown:g}" for shown, _ in run) for run in zip(*results)]
        table(f"Pictures that reach the glass when drawn at {rate} a second: {' / '.join(drivers)}",
              [("", "drawn", *(f"{hz // 1000} kHz {mode}" for hz, mode in ways)),
               *((scene.stem, results[0][4 * i][1], *cells[4 * i:4 * i + 4])
                 for i, scene in enumerate(scenes))])


def sideways(scenes: list[Path]) -> None:
    """Compares an SSD1309, whose scroll delay is the longest, with and without column scrolls."""
    ways = [("i2c", 100000), ("i2c", 400000), ("spi", 0)]
    for mode, rate in (("write", 30), ("write", 40), ("write", 60), ("mmap", 30), ("vsync", 0)):
        columns = []
        for name, hz in ways:
            runs = [(hz, mode, scene) for scene in scenes]
            results = (bus.play(driver, name, runs, rate or 60)
                       for driver in (bus.SSD1309_WITHOUT_SIDEWAYS, bus.SSD1309))
            columns.append([f"{off[not rate]:g} / {on[not rate]:g}" for off, on in zip(*results)])
        title = (f"pictures shown when drawn by {mode} at {rate} a second" if rate else
                 "pictures a second of a vsync loop")
        table(f"SSD1309, sideways off / on: {title}", [
            ("", "100 kHz", "400 kHz", "SPI"), *zip((scene.stem for scene in scenes), *columns)])


def vsync(scenes: list[Path]) -> None:
    speeds = (400000, 100000)
    runs = [(hz, "vsync", scene) for scene in scenes for hz in speeds]
    results = bus.play("ssdoled", "i2c", runs)
    cells = [f"{shown:g} ({rate:g})" for shown, rate in results]
    table("A vsync loop: pictures of 120 that are shown whole (and pictures a second)", [
        ("", *(f"{hz // 1000} kHz" for hz in speeds)),
        *zip((scene.stem for scene in scenes), cells[0::2], cells[1::2])])


def luma(scenes: list[Path]) -> None:
    columns = []
    for hz, rate, figure in ((400000, 2, 0), (400000, 0, 1), (100000, 0, 1)):
        results = [bus.luma(way, hz, rate, scenes) for way in ("direct", "run", "serve")]
        columns.append([" / ".join(f"{way[figure]:g}" for way in scene) for scene in zip(*results)])
    table("luma.oled: straight on the bus / under ssdoled run / under ssdoled serve", [
        ("", "bytes a picture", "a second, 400 kHz", "a second, 100 kHz"),
        *zip((scene.stem for scene in scenes), *columns)])


def sensor(_: list[Path]) -> None:
    table("Milliseconds that a sensor waits at most during a refresh at 100 kHz", [
        ("SSD1306", longest_wait_ms("ssd1306", "solomon,ssd1306-oled")),
        ("SH1106", longest_wait_ms("sh1106", "sinowealth,sh1106-oled"))])


def console_bytes(_: list[Path]) -> None:
    cases = {"a typed character": console.typed_character,
             "a line feed, then 15 characters": console.line_after_line_feed,
             "15 characters, then a line feed": console.line_before_line_feed}
    guest = pi.Pi()
    try:
        guest.add_driver()
        guest.add_mainline()
        guest.boot(rig.overlay(rig.i2c_node(*bus.STOCK)))
        columns = []
        for driver in DRIVERS:
            guest.run(f"modprobe -a i2c-bcm2835 {driver}-i2c && {bus.STOP_REFRESH}")
            columns.append([round(case(guest), 1) for case in cases.values()])
            guest.run(f"rmmod {driver}_i2c")
    finally:
        guest.close()
    table("fbcon on the Pi, I2C bytes", [("", *DRIVERS), *zip(cases, *columns)])


def status_screen(_: list[Path]) -> None:
    ours, theirs = stats.ours_and_pythons()
    table("The status screen on the Pi", [
        ("", "ssdoled stats", "Pillow and luma.oled", "times less"),
        *((name, round(ours[name]), round(theirs[name]), f"{theirs[name] / ours[name]:.1f}")
          for name in ours)])


def cpu_program(machine: str) -> Path:
    return build.program("bench-cpu", machine, f"LINUX={build.get('source', '6.12')}")


def conversions(title: str, unit: str, theirs: float, ours: Sequence[float]) -> None:
    """Ours are in the order of bench-cpu."""
    cells = [f"{figure:.0f} ({theirs / figure:.1f}x)" for figure in ours]
    table(f"{title}; mainline's XRGB8888 takes {theirs:.0f}",
          [("", "portable", unit), *zip(FORMATS, cells[0::2], cells[1::2])])


def times(scenes: list[Path]) -> None:
    program = cpu_program("x86-64")
    theirs, *ours = min([int(time) for time in build.run(program, scene).split()]
                        for scene in scenes)
    conversions("Nanoseconds to convert the frame that suits mainline best", "AVX2", theirs, ours)


def count_instructions(emulator: str, *command: object) -> int:
    """With one instruction to a block, QEMU logs a line for each."""
    words = [emulator, "-singlestep", "-d", "exec,nochain", *map(str, command)]
    with subprocess.Popen(["timeout", "-k", "5", "300", *words], stderr=subprocess.PIPE) as process:
        assert process.stderr
        count = sum(1 for _ in process.stderr)
    if process.returncode:
        raise build.Failure(f"{' '.join(words)} failed")
    return count


def instructions(scenes: list[Path]) -> None:
    build.need("qemu-user")
    for machine in ("arm64", "armv7"):
        command = (f"qemu-{build.MACHINES[machine].qemu}", cpu_program(machine), scenes[0])
        theirs, *ours = (count_instructions(*command, work, 1) -
                         count_instructions(*command, work, 0)
                         for work in range(1 + 2 * len(FORMATS)))
        conversions(f"Instructions to convert a frame on {machine}", "NEON", theirs, ours)


def memory(_: list[Path]) -> None:
    table("Bytes of driver memory for a panel", [("ssdoled", own_allocations())])


def compiling(_: list[Path]) -> None:
    theirs, ours = build_cost.cpu_seconds()
    table("CPU seconds to build the modules against Debian's arm64 headers", [
        *zip(DRIVERS, (f"{theirs:.1f}", f"{ours:.1f}")), ("ratio", f"{ours / theirs:.2f}")])


def main() -> None:
    parts = {part.__name__: part for part in
             (traffic, digit, rates, sideways, vsync, luma, sensor, console_bytes, status_screen,
              times, instructions, memory, compiling)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenes", nargs="*", type=Path, metavar="SCENE",
                        help="a stream of 128x64 PBM pictures (default: the benchmark's own)")
    parser.add_argument("--only", choices=parts, action="append")
    arguments = parser.parse_args()
    if len({scene.stem for scene in arguments.scenes}) < len(arguments.scenes):
        parser.error("two scenes have the same name")

    scenes = [scene.resolve() for scene in arguments.scenes] or bus.own_scenes()
    for name in arguments.only or parts:
        parts[name](scenes)


try:
    main()
except build.Failure as failure:
    sys.exit(f"error: {failure}")
