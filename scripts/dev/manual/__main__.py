# SPDX-License-Identifier: GPL-2.0-only
"""Makes the manual's pictures of wrong settings again: make pictures"""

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

tool = shlex.quote(str(build.program("ssdoled")))
for name, (properties, chip, wiring) in CASES.items():
    output, _ = uml.run(f"{rig.plug(0, chip, 'i2c', **wiring)}; insmod $MODULES/ssdoled-i2c.ko; "
                        f"{tool} pattern; sleep 1; od -An -v -tx1 {rig.FOLDER}/0/glass",
                        load="ssdoled", extra_tree=rig.i2c_node(properties=properties))
    Picture.from_pbm(bytes.fromhex(output)).save_png(
        build.TOP / f"Documentation/images/pattern-{name}.png", scale=2)
