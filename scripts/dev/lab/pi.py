# SPDX-License-Identifier: GPL-2.0-only
"""A Raspberry Pi 3B with Debian's stock kernel, and a panel on the real i2c-bcm2835 driver."""

import base64
import gzip
import lzma
import re
import shutil
import time
from collections.abc import Sequence
from pathlib import Path

from . import build, firmware
from .picture import Picture
from .qemu import Guest, qemu

STOCK_MODULES = ["i2c-bcm2835", "drm_shmem_helper", "drm_kms_helper", "regmap-i2c"]

# With this option of QEMU, the guest's clock counts 2 ** SHIFT nanoseconds for each instruction.
SHIFT = 3
COUNT_INSTRUCTIONS = ("-icount", f"shift={SHIFT}")

# With its Bluetooth chip gone, the first serial port is free for the shell.
BOARD_CHANGES = "&{/soc/serial@7e201000} { /delete-node/ bluetooth; };\n"


def stock() -> Path:
    return build.get("stock", "arm64")


def modules() -> Path:
    return build.modules("pi", stock() / "headers", "arm64", "tests")


def mainline_modules(folder: Path = build.BUILD / "pi-mainline") -> list[Path]:
    """Mainline's ssd130x, which the stock kernel leaves out, built from the source package."""
    folder.mkdir(parents=True, exist_ok=True)
    for file in (build.get("source", "6.12") / "drivers/gpu/drm/solomon").glob("ssd130x*"):
        shutil.copy2(file, folder)
    (folder / "Kbuild").write_text("obj-m += ssd130x.o ssd130x-i2c.o ssd130x-spi.o\n")
    build.run("make", "-C", stock() / "headers", f"M={folder}", "CONFIG_DEBUG_INFO_BTF_MODULES=",
              *build.make_arguments("arm64"), "modules")
    return list(folder.glob("*.ko"))


class Pi(Guest):
    def __init__(self, kernel: Path | None = None) -> None:
        """The kernel's folder is the root into which its package was unpacked."""
        self.kernel = kernel or stock()
        self.release = next((self.kernel / "lib/modules").iterdir()).name
        self.decoder = build.program("glass")
        super().__init__("arm64")
        self.trace = self.scratch / "i2c.trace"
        self.module_folder = f"lib/modules/{self.release}"

    def add_stock_modules(self, names: list[str]) -> None:
        """With all that they need. They are unpacked here, as that is slow under emulation."""
        plan = build.run("modprobe", "-C", "/dev/null", "-d", self.kernel, "-S", self.release,
                         "--show-depends", "-a", *names).decode()
        (self.root / self.module_folder).mkdir(parents=True, exist_ok=True)
        for path in map(Path, re.findall(r"^insmod (.*\.ko\S*)", plan, re.M)):
            packed = path.suffix == ".xz"
            (self.root / self.module_folder / (path.stem if packed else path.name)).write_bytes(
                lzma.decompress(path.read_bytes()) if packed else path.read_bytes())

    def add_driver(self) -> None:
        """The modules, the tool and the console tools, as built from this checkout."""
        self.add_stock_modules(STOCK_MODULES)
        for module in modules().glob("*.ko"):
            self.add(module, self.module_folder)
        self.add(build.program("ssdoled", "arm64"), "usr/bin")
        for font in build.console_fonts():
            self.add(font, "usr/share/consolefonts")
        for name in ("bin/setfont", "bin/con2fbmap", "bin/fbset"):
            self.add(self.userland / name, "usr/bin")
        for name in ("ld-linux-aarch64.so.1", "libc.so.6"):
            self.add(self.userland / "lib/aarch64-linux-gnu" / name, "lib")

    def add_mainline(self) -> None:
        with build.locked("pi-mainline"):
            for module in mainline_modules():
                self.add(module, self.module_folder)

    def boot(self, overlay: bytes, parameters: str = "", extra_tree: str = "",
             cmdline: str = "vt.global_cursor_default=0", options: Sequence[str] = ()) -> None:
        build.say("Booting an emulated Raspberry Pi 3B")
        build.run("depmod", "-b", self.root, self.release)
        own = next(self.kernel.glob("usr/lib/linux-image-*/broadcom/bcm2837-rpi-3-b.dtb"))
        base = self.scratch / "base.dtb"
        base.write_bytes(build.compile_tree(build.decompile_tree(own) + BOARD_CHANGES + extra_tree,
                                            symbols=False))
        applied = firmware.apply_parameters(overlay, base.read_bytes(), parameters)
        (self.scratch / "overlay.dtbo").write_bytes(applied)
        build.run("fdtoverlay", "-i", base, "-o", base, self.scratch / "overlay.dtbo")

        # QEMU's ssd0303 only acknowledges. What the panel shows is worked out from the trace.
        self.start([*qemu("aarch64"), "-M", "raspi3b", "-accel", "tcg,thread=single",
                    "-kernel", f"{self.kernel}/boot/vmlinuz-{self.release}",
                    "-device", "ssd0303,bus=i2c-bus.1,address=0x3c",
                    "-trace", "i2c_*", "-D", str(self.trace), "-dtb", str(base), *options],
                   f"console=ttyAMA0 {cmdline}")

    def autoload(self) -> None:
        """Load the panel's driver by its device's alias, as udev would."""
        self.run("modprobe i2c-bcm2835 && modprobe $(cat /sys/bus/i2c/devices/*-003c/modalias)")

    def settle(self) -> None:
        """Wait for the bus to go quiet."""
        size = -1
        while size != self.trace.stat().st_size:
            size = self.trace.stat().st_size
            self.run("usleep 200000")
            time.sleep(0.02)

    def decode(self) -> tuple[Picture, int, str]:
        """The glass now, the bytes sent so far, and the first forbidden thing that happened."""
        text = build.run(self.decoder, stdin=self.trace.read_bytes())
        _, comment, _, *rows = text.decode().splitlines()
        picture = Picture(tuple(tuple(pixel == "0" for pixel in row) for row in rows))
        return picture, int(comment.split()[1]), comment.partition(": ")[2]

    def glass(self) -> Picture:
        self.settle()
        picture, _, fault = self.decode()
        if fault:
            raise build.Failure(f"the emulator recorded: {fault}")
        return picture

    def bytes_for(self, command: str) -> int:
        self.settle()
        before = self.decode()[1]
        self.run(command)
        self.settle()
        return self.decode()[1] - before

    def framebuffer(self, number: int = 0) -> Picture:
        packed = base64.b64decode(self.run(f"gzip </dev/fb{number} | base64"))
        return Picture.from_xrgb8888(gzip.decompress(packed), 128, 64)
