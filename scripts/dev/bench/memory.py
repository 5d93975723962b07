# SPDX-License-Identifier: GPL-2.0-only
"""What a bound panel holds of the slab allocator, from SLUB's record of each live object."""

import re

from lab import rig, uml

# For each cache, a line with its object size, and then one for each place that allocated from it.
LIST = """(cd /sys/kernel/debug/slab; for cache in kmalloc-*; do
    echo size $(</sys/kernel/slab/$cache/object_size); cat $cache/alloc_traces; done)"""
OWN = re.compile(r" *(\d+) (?:\S+ \[ssdoled(?:_i2c)?\]|__devm_drm_dev_alloc)")


def own_allocations() -> int:
    """In bytes, for the common module on I2C."""
    output, _ = uml.run(f"{rig.plug()}; insmod $MODULES/ssdoled-i2c.ko; {LIST}", load="ssdoled",
                        extra_tree=rig.i2c_node(), arguments=("slab_debug=U",))
    total = size = 0
    for line in output.splitlines():
        if line.startswith("size "):
            size = int(line.split()[1])
        elif own := OWN.match(line):
            total += int(own[1]) * size
    return total
