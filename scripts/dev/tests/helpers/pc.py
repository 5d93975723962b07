# SPDX-License-Identifier: GPL-2.0-only
"""Debian on an emulated PC, booted by systemd, with the packages installed and panels on I2C."""

import base64
import shlex
import socket
import time
import unittest

from lab import build, qemu, rig
from lab.picture import Picture
from .chroot import Root
from .lettering import shows

# Only the earlier releases need dh-dkms.
PACKAGES = build.dependencies() + """dh-dkms systemd-sysv dbus libpam-systemd login cron sudo
    console-setup plymouth plymouth-themes python3-luma.oled iproute2""".split()

# A shell command that waits until udev is idle and systemd has finished its ssdoled jobs, such as
# ssdoled@.service, which applies the settings file.
SETTLE = "udevadm settle; while systemctl list-jobs | grep -q ssdoled; do sleep 0.5; done"

EXPLAIN_FAILED_UNITS = ("systemctl list-units --failed --plain --no-legend | "
                        "while read -r unit _; do journalctl -b -u $unit; done; dmesg | tail")

# The user's own program in the manual's recipes. It lights a block of 64x32 pixels.
STATS = """import time
from luma.core.interface.serial import i2c
from luma.core.render import canvas
from luma.oled.device import ssd1306
device = ssd1306(i2c(port=1, address=0x3c))
with canvas(device) as draw:
    draw.rectangle((0, 0, 63, 31), fill="white")
time.sleep(3600)
"""

# The test's shell starts once the boot has finished, so that it changes nothing about the boot.
SHELL_UNIT = """[Unit]
DefaultDependencies=no
After=multi-user.target
[Service]
ExecStart=/bin/sh -c 'systemctl is-system-running --wait >/dev/null; udevadm settle; stty -echo; \
    echo "@@ 0 @@"; PS1= PS2= exec sh +i -s'
Environment=SYSTEMD_PAGER= SYSTEMD_COLORS=0 LANG=C.UTF-8
StandardInput=tty
TTYPath=/dev/ttyS0
[Install]
WantedBy=multi-user.target
"""

# The first process runs a test's own preparations, which saves booting once just to make them.
INIT = """#!/bin/sh
export PATH=/usr/sbin:/usr/bin
tr -d '\\0' </dev/vdb | sh -e >/root/prepare.log 2>&1 && touch /root/prepared
exec /sbin/init
"""

# Kernel parameters that leave out self-tests, and the drivers for devices that no test uses.
QUICKER_BOOT = ("mitigations=off cryptomgr.notests init_on_alloc=0 "
                "modprobe.blacklist=ata_piix,ata_generic,floppy,i2c_piix4,pcspkr,psmouse")

BUILD_RIG = "/root/new/scripts/modules /root/rig-{kernel} /lib/modules/{kernel}/build tests"

# The last lines record that the keymap and the libraries' cache are up to date, as they are after a
# system's first boot. Each test's boot would otherwise spend half of its time on rebuilding them.
# Debian 12 has no systemd-update-done.
SET_UP = """cp /root/rig-{kernel}/ssdoled-rig*.ko /lib/modules/{kernel}/kernel; depmod {kernel}
id pi || useradd --create-home --groups video --shell /bin/sh pi; echo pi:secret | chpasswd
systemctl enable test-shell; plymouth-set-default-theme spinner
echo '/dev/vda / ext4 defaults 0 0' >/etc/fstab; echo i2c-dev >/etc/modules-load.d/i2c.conf
printf 'virtio_pci\\nvirtio_blk\\next4\\n' >>/etc/initramfs-tools/modules
update-initramfs -u
touch /etc/console-setup/cached_setup_*
[ ! -e /lib/systemd/systemd-update-done ] || /lib/systemd/systemd-update-done"""


def disk_of(root):
    return root.path.with_suffix(".disk")


def new_root(add_cleanup, suite="trixie", series="6.12"):
    """A system that has not had the packages yet."""
    root = Root(suite, "amd64", add_cleanup, PACKAGES, series)
    # Plymouth then starts from the disk, which saves packing every DRM driver into the initramfs.
    (root / "usr/share/initramfs-tools/hooks/plymouth").unlink()
    return root


def make_bootable(root, add_cleanup):
    """Add the rig and the test's shell to a root that has the packages, and make its disk."""
    build.need("e2fsprogs")
    (root / "etc/systemd/system/test-shell.service").write_text(SHELL_UNIT)
    (root / "root/init").write_text(INIT)
    (root / "root/init").chmod(0o755)
    root.add_built(f"rig-{root.kernel}", BUILD_RIG.format(kernel=root.kernel))
    root.run(SET_UP.format(kernel=root.kernel))
    add_cleanup(disk_of(root).unlink, missing_ok=True)
    build.run("mke2fs", "-q", "-t", "ext4", "-d", root.path, disk_of(root), "4G")


def write(path, text):
    """A shell command that writes a file."""
    return f"echo {base64.b64encode(text.encode()).decode()} | base64 -d >{path}"


def enable(name, unit):
    return f"{write(f'/etc/systemd/system/{name}.service', unit)}; systemctl -q enable {name}"


def set_rig(parameters):
    """See kunit/rig/pci.c."""
    return write("/etc/modprobe.d/rig.conf", f"options ssdoled-rig-pci {parameters}\n")


class Pc(qemu.SerialShell):
    """One boot, which leaves the root's disk as it was."""

    def __init__(self):
        super().__init__()
        self.halted = self.scratch / "halted"

    def boot(self, root, *preparations, screen=False, cmdline=""):
        """The preparations are shell commands, which run just before systemd starts."""
        build.say("Booting Debian on an emulated PC")
        script = self.scratch / "preparations"
        script.write_text("\n".join([*preparations, ""]))
        self.launch([
            *qemu.qemu("x86_64"), "-nodefaults", "-cpu", "qemu64,-svm", "-m", "1G",
            "-vga", "std" if screen else "none",
            "-device", "pci-testdev", "-debugcon", f"file:{self.halted}",
            "-monitor", f"unix:{self.scratch}/monitor,server,nowait",
            "-drive", f"file={disk_of(root)},format=raw,if=virtio,snapshot=on",
            "-drive", f"file={script},format=raw,if=virtio",
            "-kernel", str(*root.path.glob("boot/vmlinuz-*")),
            "-initrd", str(*root.path.glob("boot/initrd.img-*")),
            "-append", f"root=/dev/vda rw init=/root/init console=tty1 {QUICKER_BOOT} {cmdline}",
        ], 600)
        self.run("cat /root/prepare.log; [ -e /root/prepared ]")
        # Wait until the settings file has been applied. On a busy host, the driver may bind to the
        # panel after systemd has declared the boot finished.
        self.run(SETTLE, 300)

    def power_off(self):
        """Returns what the first panel shows afterwards."""
        self.send("poweroff\n")
        self.process.wait(600)
        bits = self.halted.read_text().split()[-1]
        return Picture(tuple(tuple(bit == "1" for bit in bits[y:y + 128])
                             for y in range(0, len(bits), 128)))

    def as_user(self, command):
        return self.run(f"runuser -u pi -- sh -c {shlex.quote(command)} 2>&1")

    def type(self, word):
        """On the keyboard, followed by Enter."""
        with socket.socket(socket.AF_UNIX) as monitor:
            monitor.connect(str(self.scratch / "monitor"))
            for key in [*word, "ret"]:
                monitor.sendall(f"sendkey {key}\n".encode())
                time.sleep(0.3)

    def await_success(self, command):
        """If that takes too long, the error shows the text console."""
        loop = shlex.quote(f"until {command}; do sleep 0.5; done")
        self.run(f"timeout 90 sh -c {loop} || ! cat /dev/vcs1")

    def glass(self, socket=0):
        """Some tests add the panel late, so this waits until it exists."""
        path = f"{rig.FOLDER}/{socket}/glass"
        return Picture.from_pbm(base64.b64decode(
            self.run(f"until sleep 1; [ -e {path} ]; do :; done; base64 {path}")))


class OnAPc(unittest.TestCase):
    def boot(self, *preparations, **machine):
        self.pc = Pc()
        self.addCleanup(self.pc.close)
        self.pc.boot(self.root, *preparations, **machine)

    def assert_nothing_failed(self):
        if failed := self.pc.run(f"{SETTLE}; systemctl list-units --failed --no-legend"):
            self.fail(failed + self.pc.run(EXPLAIN_FAILED_UNITS))
        self.pc.checked_log()

    def assert_block_is_shown(self, width, height, socket=0):
        for _ in range(90):
            glass = self.pc.glass(socket)
            if glass.crop(0, 0, width, height).lit() == glass.lit() == width * height:
                return
        self.fail(f"{glass}\n{self.pc.run('journalctl -b -u stats -u draw -u cron -u ssdoled*')}")

    def assert_text_is_shown(self, *texts):
        for _ in range(30):
            glass = self.pc.glass()
            if all(shows(text, glass) for text in texts):
                return
        self.fail(f"{texts}\n{glass}\n{self.pc.run('journalctl -b -u ssdoled*')}")

    def console_size(self, tty=1):
        return self.pc.run(f"stty -F /dev/tty{tty} size").split()[::-1]
