# SPDX-License-Identifier: GPL-2.0-only
"""What ssdoled serve adds to a sensor's read, on the emulated Pi, where the CPU takes time too."""

from lab import build, pi, rig


def microseconds_for_a_read() -> tuple[float, float]:
    """At 400 kHz: on the real adapter, and forwarded by the proxy adapter."""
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
