# SPDX-License-Identifier: GPL-2.0-only
"""Either driver on the rig under UML, where the bus takes its real time and the CPU none."""

import shlex
from pathlib import Path

from lab import build, rig, uml

LOAD = {
    "ssdoled": "insmod $MODULES/ssdoled.ko; insmod $MODULES/ssdoled-{bus}.ko",
    "ssd130x": "modprobe -d $KERNEL/root ssd130x-{bus}",
}
# Besides the two drivers' names, these select this driver on another chip, with no parameter.
SSD1309, SSD1315 = "ssdoled, SSD1309", "ssdoled, SSD1315"
SSD1309_WITHOUT_SIDEWAYS = f"{SSD1309}, sideways=off"

# A node that means the same to both drivers.
STOCK = ("solomon,ssd1306", "solomon,page-offset = <0>; solomon,com-invdir;")

# A shell command that switches this driver's refresh off, and does nothing under mainline's driver.
STOP_REFRESH = ("for file in /sys/bus/*/devices/*/refresh_ms; do "
                "[ ! -e $file ] || echo 0 >$file; done")


def own_scenes() -> list[Path]:
    folder = build.BUILD / "scenes"
    folder.mkdir(parents=True, exist_ok=True)
    build.run(build.program("bench-scenes"), folder)
    return sorted(folder.glob("*.pbm"))


def pairs(output: str) -> list[tuple[float, float]]:
    return [(float(first), float(second)) for first, second in map(str.split, output.splitlines())]


def play(driver: str, bus: str, runs: list[tuple[int, str, Path]],
         rate: int = 60) -> list[tuple[float, float]]:
    """Each run is a bus clock, a mode of bench-bus and a scene."""
    driver, *variant = driver.lower().split(", ")
    chip = variant[0] if variant else "ssd1306"
    plug = rig.plug(chip=chip, bus="spi", address=2) if bus == "spi" else rig.plug(chip=chip)
    program = shlex.quote(str(build.program("bench-bus")))
    script = [LOAD[driver].format(bus=bus), f"cd /sys/bus/{bus}/drivers/{driver}-{bus}",
              "device=$(echo *[0-9c])"]
    for hz, mode, scene in runs:
        # Only for traffic, since mainline hangs when it is unbound after an mmap().
        if mode == "traffic":
            script += ["echo $device >unbind", plug, "echo $device >bind"]
        script += [f"echo {hz} >{rig.FOLDER}/i2c_hz", STOP_REFRESH,
                   f"{program} {mode} {shlex.quote(str(scene))} {rate}"]

    own = (f"solomon,{chip}-oled", "solomon,no-sideways-scroll;" * ("sideways=off" in variant))
    node = (rig.spi_node if bus == "spi" else rig.i2c_node)(*(own if variant else STOCK))
    output, _ = uml.run("\n".join([plug, *script]), load="", extra_tree=node)
    return pairs(output)


def traffic(driver: str, bus: str, scenes: list[Path]) -> dict[str, tuple[float, float]]:
    """The mean bytes and transfers a frame, by scene."""
    results = play(driver, bus, [(100000, "traffic", scene) for scene in scenes])
    return {scene.stem: result for scene, result in zip(scenes, results)}


def luma(way: str, hz: int, rate: int, scenes: list[Path]) -> list[tuple[float, float]]:
    """The bytes a picture and pictures a second. The way is "direct", "run" or "serve"."""
    build.need("python3-luma.oled")
    build.program("libssdoled-run.so")
    tool = shlex.quote(str(build.program("ssdoled")))
    script = [rig.plug(), f"echo {hz} >{rig.FOLDER}/i2c_hz"]
    if way != "direct":
        script += [LOAD["ssdoled"].format(bus="i2c"), f"{tool} set refresh_ms 0"]
    if way == "serve":
        script += ["insmod $MODULES/ssdoled-proxy.ko", f"{tool} serve &", "sleep 1"]
    script += [f"{tool} run " * (way == "run") +
               f"python3 -m bench.luma_scene {shlex.quote(str(scene))} {rate}" for scene in scenes]
    tree = f"&i2c1 {{ clock-frequency = <{hz}>; }};" + rig.i2c_node()
    return pairs(uml.run("\n".join(script), load="", extra_tree=tree)[0])
