# SPDX-License-Identifier: GPL-2.0-only
"""ssdoled stats and the same screen in Python, on the emulated Pi."""

import gzip
import importlib
import shutil
from pathlib import Path

from lab import build, pi

SECONDS = 30
UPDATES = SECONDS // 2

SET_UP = """modprobe -a i2c-bcm2835 i2c-dev dummy; ip link add dummy0 type dummy
ifconfig dummy0 192.168.1.42; hostname raspberrypi
mount -t tmpfs tmpfs /sys/class/thermal; mkdir /sys/class/thermal/thermal_zone0
(cd /sys/class/thermal; while :; do
    echo $((45000 + RANDOM % 10000)) >new; mv new thermal_zone0/temp; sleep 2; done) &
sleep 1"""
CHILDREN = "$(cat /proc/$program/task/$program/children)"
SUM = "awk '{ sum += $1 } END { printf \"%.0f\\n\", sum }'"
# The nanoseconds on a CPU of the program, its children, and the kernel's threads with the driver's.
CPU_TIME = (f"cat $(echo $program {CHILDREN} $(cat /proc/2/task/2/children) | "
            f"sed 's|[0-9]\\+|/proc/&/schedstat|g') 2>/dev/null | {SUM}")
# This makes the CPU's figure jump about.
LOAD = f"""for turn in $(seq {UPDATES}); do
    busy=$((RANDOM * 60)); yes >/dev/null & usleep $busy; kill $!; usleep $((2000000 - busy))
done 2>/dev/null"""


def add_python(guest: pi.Pi) -> None:
    build.need("python3-pil")
    shutil.copytree(build.get("luma"), guest.root / "python", symlinks=True)
    guest.add(Path(__file__).with_name("luma_stats.py"), "python")
    for font in ("6x10", "8x13B"):
        with gzip.open(f"/usr/share/fonts/X11/misc/{font}-ISO8859-1.pcf.gz") as file:
            importlib.import_module("PIL.PcfFontFile").PcfFontFile(file).save(
                str(guest.root / "python" / font))


def instructions(guest: pi.Pi) -> float:
    """Thousands for each update."""
    before, after = map(int, guest.run(f"{CPU_TIME}; sleep {SECONDS}; {CPU_TIME}").split())
    return ((after - before) >> pi.SHIFT) / 1000 / UPDATES


def bytes_under_load(guest: pi.Pi) -> float:
    """For each update."""
    before = guest.decode()[1]
    guest.run(f"({LOAD})", 600)
    return (guest.decode()[1] - before) / UPDATES


def measure(guest: pi.Pi, command: str, stop_refresh: str = "true") -> dict[str, float]:
    guest.run("program=$$")
    without_program = instructions(guest)
    guest.run(f"{command} & program=$!")
    while not guest.glass().lit():
        guest.run("kill -0 $program; sleep 2")
    guest.run("sleep 5")

    results = {"thousand instructions an update": instructions(guest) - without_program}
    # A child shares the pages of its parent's program and libraries, so those count only once.
    of_children = int(guest.run(f"for pid in {CHILDREN}; do sed -n 's/RssAnon://p' "
                                f"/proc/$pid/status; done | {SUM}"))
    for name, field in (("kB resident", "VmRSS"), ("kB of that not from files", "RssAnon")):
        results[name] = of_children + int(
            guest.run(f"grep {field} /proc/$program/status").split()[1])
    results["bytes an update"] = bytes_under_load(guest)
    guest.run(stop_refresh)
    results["the same without the refresh"] = bytes_under_load(guest)
    guest.run("kill $program; sleep 3")
    return results


def ours_and_pythons() -> list[dict[str, float]]:
    guest = pi.Pi()
    try:
        guest.add_driver()
        guest.add_stock_modules(["i2c-dev", "dummy"])
        add_python(guest)
        # As in the package, the tool is linked with shared libraries.
        build.run("make", "tool", "CROSS_COMPILE=aarch64-linux-gnu-")
        guest.add(build.BUILD / "ssdoled", "python/usr/bin")
        guest.boot(build.overlay("ssdoled-i2c"), cmdline="fbcon=map:9 isolcpus=1-3",
                   options=pi.COUNT_INSTRUCTIONS)
        guest.run(SET_UP)
        guest.run("for folder in dev proc sys; do mkdir -p /python/$folder; "
                  "mount -o rbind /$folder /python/$folder; done")
        guest.autoload()
        bus = guest.run("basename /sys/bus/i2c/devices/*-003c").partition("-")[0]
        ours = measure(guest, "chroot /python /usr/bin/ssdoled stats", "ssdoled set refresh_ms 0")
        guest.run("rmmod ssdoled_i2c")
        return [ours, measure(guest, f"chroot /python /usr/bin/python3 luma_stats.py {bus}")]
    finally:
        guest.close()
