# SPDX-License-Identifier: GPL-2.0-only
"""A kernel tree with the driver and its tests copied in, as the manual says."""

import contextlib
import tempfile
from pathlib import Path

from lab import build

DRIVER = "drivers/gpu/drm/ssdoled"


@contextlib.contextmanager
def with_driver(series):
    source = build.get("source", series)
    with tempfile.TemporaryDirectory(dir=source.parent) as name:
        tree = Path(name) / "linux"
        build.run("cp", "-al", source, tree)
        build.run("cp", "-r", DRIVER, tree / DRIVER)
        build.run("cp", "-r", "kunit", tree / DRIVER / "tests")
        for file, addition in (("Kconfig", (build.TOP / "Kconfig").read_text()),
                               ("Makefile", "obj-y += ssdoled/\n")):
            # The copy is made of links, so the file is replaced, not edited.
            path = tree / "drivers/gpu/drm" / file
            text = path.read_text()
            path.unlink()
            path.write_text(text + addition)
        yield tree
