# SPDX-License-Identifier: GPL-2.0-only
"""How the driver and ssdoled serve affect a sensor that shares the panel's I2C bus."""

import shlex

from lab import build, pi, rig, uml


def longest_wait_ms(chip: str, compatible: str) -> float:
    """For the bus at 100 kHz, while the driver refreshes the panel again and again."""
    program = shlex.quote(str(build.program("bench-sensor")))
    output, _ = uml.run("\n".join([
        rig.plug(chip=chip), rig.plug(1, address=0x3d), f"echo 100000 >{rig.FOLDER}/i2c_hz",
        "insmod $MODULES/ssdoled-i2c.ko; sleep 1",
        "echo 100 >/sys/bus/i2c/devices/1-003c/refresh_ms", f"{program} /dev/i2c-1"]),
        load="ssdoled", extra_tree=rig.i2c_node(compatible))
    return round(float(output) / 1000, 1)


def microseconds_for_a_read() -> tuple[float, float]:
    """Direct and forwarded, at 400 kHz. This uses the emulated Pi, where the CPU takes time."""
    guest = pi.Pi()
    try:
        guest.add_driver()
        guest.add_stock_modules(["i2c-dev"])
        guest.add(build.program("bench-sensor", "arm64"), "usr/bin")
        guest.boot(build.overlay("ssdoled-i2c"),
                   extra_tree=f'#include "rig.dtsi"\n{rig.i2c_node()}')
        guest.run(f"modprobe ssdoled-rig && {rig.plug()} && {rig.plug(1, address=0x3d)} && "
                  "modprobe -a ssdoled-i2c ssdoled-proxy i2c-dev && ssdoled set refresh_ms 0 && "
                  f"ssdoled console off && echo 400000 >{rig.FOLDER}/i2c_hz")
        node = "/dev/" + guest.run("cat /sys/class/graphics/fb0/device/connection").split()[0]
        guest.run(f"cp -a {node} /dev/direct; ssdoled serve & "
                  "until ssdoled status | grep -q 'leads to'; do sleep 1; done")
        direct, forwarded = map(float, guest.run(f"bench-sensor /dev/direct {node}").split())
    finally:
        guest.close()
    return direct, forwarded
