# SPDX-License-Identifier: GPL-2.0-only
"""QEMU guests with a shell on their serial port."""

import codecs
import os
import re
import select
import shutil
import struct
import subprocess
import tempfile
import time
from pathlib import Path

from . import build, kernel_log

INIT = """#!/bin/busybox sh
/bin/busybox --install -s /bin
export PATH=/usr/bin:/bin:/sbin
mkdir -p /proc /sys /dev /tmp /run
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
mount -t devtmpfs devtmpfs /dev
mkdir /dev/shm
stty -echo
echo "@@ 0 @@"
# The shell reads the serial port as a script. An interactive busybox shell would exit if a child
# process ended while it waited for a command, and busybox takes the option +i for -i.
exec sh /proc/self/fd/0
"""
DONE = re.compile(r"@@ (\d+) @@\n")


def qemu(system: str) -> list[str]:
    root = build.get("qemu")
    return ["env", f"QEMU_MODULE_DIR={root}/usr/lib/x86_64-linux-gnu/qemu",
            f"{root}/usr/bin/qemu-system-{system}", "-L", f"{root}/usr/share/qemu",
            "-L", "/usr/share/seabios", "-display", "none", "-monitor", "none", "-nic", "none"]


def with_tree_appended(bzimage: bytes, tree: bytes) -> bytes:
    """QEMU 10.0's own -dtb for x86 gives the kernel an address that is off by the setup code."""
    setup_sectors, setup_data, setup_dtb, loaded_at = 0x1f1, 0x250, 2, 1 << 20
    # The gap is for the decompressor's stack.
    image = bytearray(bzimage + bytes(-len(bzimage) % 16 + (2 << 20)))
    address = loaded_at + len(image) - 512 * (image[setup_sectors] + 1)
    struct.pack_into("<Q", image, setup_data, address)
    return bytes(image) + struct.pack("<QII", 0, setup_dtb, len(tree)) + tree


class SerialShell:
    """A QEMU process, and the shell that its guest runs on the first serial port."""

    def __init__(self) -> None:
        self.scratch = Path(tempfile.mkdtemp(prefix="ssdoled-"))
        self.process: subprocess.Popen[bytes] | None = None

    def launch(self, command: list[str], seconds: float = 240) -> None:
        with open(self.scratch / "errors", "wb") as errors:
            self.process = subprocess.Popen(
                [*build.time_limit(3600), *command, "-serial", "stdio"],
                stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=errors, bufsize=0)
        self.await_prompt(seconds)

    def await_prompt(self, seconds: float) -> tuple[int, str]:
        assert self.process and self.process.stdout
        deadline = time.monotonic() + seconds
        # A read may end in the middle of a character.
        decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")
        output = ""
        while not (done := DONE.search(output)):
            wait = max(deadline - time.monotonic(), 0)
            ready = select.select([self.process.stdout], [], [], wait)[0]
            more = os.read(self.process.stdout.fileno(), 65536) if ready else b""
            if not more:
                errors = (self.scratch / "errors").read_text()[-300:]
                raise build.Failure(f"the guest stopped answering:\n{output[-6000:]}\n{errors}")
            output += decoder.decode(more).replace("\r", "")
        return int(done[1]), output[:done.start()]

    def send(self, text: str) -> None:
        assert self.process and self.process.stdin
        self.process.stdin.write(text.encode())

    def run(self, command: str, seconds: float = 120) -> str:
        self.send(f'{{ {command}\n}} </dev/null; echo "@@ $? @@"\n')
        result, output = self.await_prompt(seconds)
        if result:
            raise build.Failure(f"{command} ended with {result}:\n{output[-6000:]}")
        return output

    def checked_log(self) -> str:
        """The kernel's log, which must hold no warning or sanitizer report."""
        log = self.run("dmesg -s 4194304")
        if kernel_log.reports(log):
            saved = build.save_log("guest", log)
            raise build.Failure("\n".join([f"see {saved}", *kernel_log.reports(log)]))
        return log

    def close(self) -> None:
        if self.process:
            self.process.terminate()
            self.process.communicate()
        shutil.rmtree(self.scratch)


class Guest(SerialShell):
    """A guest with busybox in an initramfs. Fill its root, boot it, run commands, and close it."""

    def __init__(self, machine: str) -> None:
        super().__init__()
        self.root = self.scratch / "root"
        self.userland = build.get("userland", build.MACHINES[machine].debian)
        self.add(self.userland / "bin/busybox", "bin")
        (self.root / "init").write_text(INIT)
        (self.root / "init").chmod(0o755)

    def add(self, file: Path, folder: str = ".") -> None:
        (self.root / folder).mkdir(parents=True, exist_ok=True)
        shutil.copy(file, self.root / folder)

    def start(self, command: list[str], cmdline: str) -> None:
        build.need("cpio")
        names = "\n".join(str(path.relative_to(self.root)) for path in self.root.rglob("*"))
        (self.scratch / "initrd").write_bytes(
            build.run("cpio", "-o", "-H", "newc", "-R", "0:0", stdin=names.encode(), cwd=self.root))

        self.launch([*command, "-no-reboot", "-initrd", f"{self.scratch}/initrd",
                     "-append", f"{cmdline} loglevel=1 log_buf_len=4M panic=-1"])


class TestKernel(Guest):
    """One of the kernels built for testing, with the rig and the driver's modules in /."""

    def __init__(self, machine: str, series: str = "6.12") -> None:
        self.machine = machine
        self.kernel = build.get("kernel", series, machine)
        modules = build.modules(f"{machine}-{series}", self.kernel, machine, "tests")
        super().__init__(machine)
        # Mainline's driver needs the same ones, and its list ends with those to load first.
        listing, = self.kernel.glob("root/lib/modules/*/modules.dep")
        needed = listing.read_text().partition("/ssd130x.ko:")[2].splitlines()[0].split()
        self.helpers = [listing.parent / name for name in reversed(needed)]
        for module in [*modules.glob("*.ko"), *self.helpers]:
            self.add(module)

    def boot(self, extra_tree: str = "", cmdline: str = "", acpi_table: Path | None = None) -> None:
        """An ACPI table replaces the device tree, and must describe the rig."""
        machine = build.MACHINES[self.machine]
        command = [*qemu(machine.qemu), "-M", machine.board, "-cpu", machine.cpu, "-m", "1G",
                   "-smp", "2"]
        kernel = (self.kernel / machine.image).read_bytes()
        if acpi_table:
            command += ["-acpitable", f"file={acpi_table}"]
        elif self.machine == "x86-64":
            kernel = with_tree_appended(kernel, build.test_board(extra_tree))
            # For kernels that ignore the device tree; see kunit/rig/pci.c.
            command += ["-device", "pci-testdev"]
        else:
            tree = self.scratch / "tree"
            build.run("timeout", "-k", "5", "60", *command, "-M", f"dumpdtb={tree}")
            tree.write_bytes(build.compile_tree(
                f'{build.decompile_tree(tree)}#include "board.dtsi"\n{extra_tree}'))
            command += ["-dtb", str(tree)]

        (self.scratch / "kernel").write_bytes(kernel)
        self.start([*command, "-kernel", f"{self.scratch}/kernel"],
                   f"console={machine.console} {cmdline}")
        for name in [*(helper.name for helper in self.helpers), "ssdoled-rig.ko"]:
            self.run(f"insmod {name}")
