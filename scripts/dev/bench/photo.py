# SPDX-License-Identifier: GPL-2.0-only
"""How long ssdoled show takes for a photo, beside libjpeg's own program."""

import importlib
import shlex

from lab import build, rig, uml

# The shell's "time" needs a clock that runs while the CPU works.
BEST_OF_TEN = "for run in {{1..10}}; do time {}; done 2>&1 | sort -n | head -n 1"


def milliseconds() -> list[float]:
    """For ssdoled show and for djpeg, with a JPEG of 12 megapixels."""
    build.need("python3-pil", "libjpeg-turbo-progs")
    image = importlib.import_module("PIL.Image")
    photo = build.BUILD / "photo.jpg"
    colours = [image.effect_noise((1000, 750), 50).resize((4000, 3000)) for _ in range(3)]
    image.merge("RGB", colours).save(photo, quality=90)

    tool, path = (shlex.quote(str(file)) for file in (build.program("ssdoled"), photo))
    output, _ = uml.run("\n".join([
        rig.plug(), "insmod $MODULES/ssdoled-i2c.ko; sleep 1; TIMEFORMAT=%R",
        BEST_OF_TEN.format(f"{tool} show {path}"),
        BEST_OF_TEN.format(f"djpeg -scale 1/8 {path} >/dev/null")]),
        load="ssdoled", extra_tree=rig.i2c_node(), real_clock=True)
    return [1000 * float(seconds) for seconds in output.split()]
