# SPDX-License-Identifier: GPL-2.0-only
"""Makes the manual's pictures of wrong settings, text and the status screen: make pictures"""

import re
import shlex

from lab import build, rig, uml
from lab.picture import Picture

# The node's properties, and how the panel that is really there differs from the common one.
CASES: dict[str, tuple[str, str, dict[str, int]]] = {
    "right": ("", "ssd1306", {}),
    "com-layout": ("solomon,com-seq;", "ssd1306", {}),
    "com-swapped": ("solomon,com-lrremap;", "ssd1306", {}),
    "height": ("", "ssd1306", dict(height=32, com_pins=0x02)),
    "column-offset": ("solomon,width = <120>; solomon,col-offset = <6>;", "ssd1306",
                      dict(width=120)),
    "com-offset": ("solomon,com-offset = <12>;", "ssd1306", {}),
    "mirrored": ("flip-horizontal;", "ssd1306", {}),
    "upside-down": ("rotation = <180>;", "ssd1306", {}),
    # An external supply, or the glass would stay dark for want of the right pump command.
    "sh1106": ("solomon,no-chip-detection;", "sh1106", dict(first_column=2, external_vcc=1)),
}

TEXT = ("你好，温度 21℃", "こんにちは 안녕", "Grüße, Привет, Γειά", "modem memory home", "مرحبا")

# Made-up figures for the status screen. The tool runs in a root of its own, so that it does not
# show the host's disk.
FIGURES = """cd $TMPDIR; hostname $name; cp -dR /sys/class .; date -us '2026-03-06 14:05' >/dev/null
ip link add eth0 up type dummy; ip address add 192.168.1.42/24 dev eth0
mkdir -p etc class/thermal/thermal_zone0; echo 48000 >class/thermal/thermal_zone0/temp
echo 'cpu 23 0 0 77' >stat; printf 'MemTotal: 3880000\\nMemAvailable: 2410000\\n' >meminfo
for path in /etc /sys/class /proc/stat /proc/meminfo; do mount --bind ${path##*/} $path; done
mkdir root; mount -t tmpfs -o size=100M tmpfs root; cd root
for path in dev etc proc sys; do mkdir $path; mount --rbind /$path $path; done
cp $tool .; head -c $((40500000 - $(stat -c %s ssdoled))) /dev/zero >filler
for disk in raid:72 backup:18; do
    path=mnt/${disk%:*}; mkdir -p $path; mount -t tmpfs -o size=100M tmpfs $path
    fallocate -l ${disk#*:}M $path/filler
done
chroot . /ssdoled stats ${items:+"$items"} &
"""


def glass_after(command: str, properties: str = "", chip: str = "ssd1306",
                **wiring: int) -> Picture:
    output, _ = uml.run(f"{rig.plug(0, chip, 'i2c', **wiring)}; insmod $MODULES/ssdoled-i2c.ko; "
                        f"{command}\nsleep 1; od -An -v -tx1 {rig.FOLDER}/0/glass",
                        load="ssdoled", extra_tree=rig.i2c_node(properties=properties))
    return Picture.from_pbm(bytes.fromhex(output))


tool = shlex.quote(str(build.program("ssdoled")))
images = build.TOP / "Documentation/images"
for name, (properties, chip, wiring) in CASES.items():
    glass_after(f"{tool} pattern", properties, chip, **wiring).save_png(
        images / f"pattern-{name}.png", scale=2)
build.need("fontconfig", "fonts-unifont")
Picture.from_blocks(build.run(build.program("ssdoled"), "text", "--preview", *TEXT).decode()
                    ).save_png(images / "text.png")

build.need("iproute2")
default = f"tool={tool} name=raspberrypi; {FIGURES}"
glass_after(default).save_png(images / "stats.png")
glass_after(default, "solomon,height = <32>;", height=32,
            com_pins=0x02).save_png(images / "stats-32.png")
example, = re.findall(r"    stats_items = (.*)", (images.parent / "stats.rst").read_text())
glass_after(f"tool={tool} name=nas items='{example}'; {FIGURES}").save_png(images / "stats-nas.png")
