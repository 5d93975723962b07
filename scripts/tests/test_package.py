# SPDX-License-Identifier: GPL-2.0-only
"""Installs into a clean Debian root, and boots the Pi with what that produced."""

import re
import shutil
import tempfile
import unittest
from pathlib import Path

from bench import bus
from lab import build, pi, rig

CONFIG = "dtparam=audio=on\n"


class Installed(unittest.TestCase):
    def setUp(self):
        self.root = Path(tempfile.mkdtemp(prefix="ssdoled-root-"))
        self.addCleanup(shutil.rmtree, self.root)
        build.narrated(str(build.SCRIPTS / "tests/root"), str(self.root))
        (self.root / "boot/firmware/overlays").mkdir(parents=True)
        (self.root / "boot/firmware/config.txt").write_text(CONFIG)
        self.inside("apt-get update")

    def inside(self, command):
        """With /proc and /dev, which vanish with the command."""
        build.say(f"In the root: {command}")
        script = ('mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev" && '
                  'exec env -i PATH=/usr/sbin:/usr/bin HOME=/root DEBIAN_FRONTEND=noninteractive '
                  'timeout -k 5 3000 chroot "$0" sh -ec "$1"')
        return build.run("unshare", "--mount", "sh", "-c", script, self.root, command).decode()

    def traces(self):
        return [str(path.relative_to(self.root)) for top in ("boot", "etc", "usr", "var/lib/dkms")
                for path in (self.root / top).rglob("*ssdoled*")]

    def booted(self, overlay):
        """The root's kernel, udev and kmod, and all that the package put there. Nothing else."""
        guest = pi.Pi(self.root)
        self.addCleanup(guest.close)
        guest.add_stock_modules([*pi.STOCK_MODULES, "ssdoled-i2c"])
        guest.add_mainline()

        programs = ["/usr/bin/udevadm", "/usr/bin/setfont", "/usr/lib/ssdoled/ssdoled"]
        libraries = re.findall(r"(/\S+) \(0x", self.inside(f"ldd {' '.join(programs)}"))
        rules = [f"/lib/udev/rules.d/{name}.rules" for name in
                 ("60-drm", "71-seat", "72-ssdoled", "73-seat-late", "80-drivers")]
        for path in map(Path, [*programs, *libraries, *rules, "/lib/modprobe.d/ssdoled.conf",
                               "/usr/share/consolefonts/ssdoled-5x7.psf.gz"]):
            guest.add(self.root / path.relative_to("/"), str(path.parent.relative_to("/")))
        (guest.root / "usr/bin/ssdoled").symlink_to((self.root / "usr/bin/ssdoled").readlink())
        (guest.root / "lib/systemd-udevd").symlink_to("/usr/bin/udevadm")

        guest.boot(overlay, cmdline="")
        guest.run("/lib/systemd-udevd --daemon --resolve-names=never >/run/udev.log 2>&1 && "
                  "udevadm trigger -c add -s platform -y '*.i2c' && udevadm settle")
        return guest

    def assert_console_comes_up(self, overlay):
        guest = self.booted(overlay)
        self.assertRegex(guest.run("ssdoled status"), r"driver: +ssdoled-i2c")
        guest.run("ssdoled console on && echo Hello >/dev/tty1")
        glass = guest.glass()
        self.assertGreater(glass.lit(), 30)
        self.assertEqual(glass, guest.framebuffer())

        self.assertEqual(guest.run("for link in /dev/ssdoled/*; do readlink -f $link; done"),
                         "/dev/dri/card0\n/dev/fb0\n" * 2)
        for node in ("fb0", "dri/card0"):
            properties = guest.run(f"udevadm info /dev/{node} | cat")
            self.assertIn("ID_SEAT=seat-ssdoled", properties)
            self.assertNotRegex(properties, "CURRENT_TAGS=.*master-of-seat")
        guest.checked_log()
        return guest

    def assert_works_and_uninstalls(self, uninstall):
        self.assertIn("installed", self.inside("dkms status ssdoled"))
        self.assertIn("usr/share/man/man1/ssdoled.1.gz", self.traces())
        self.assert_console_comes_up(
            (self.root / "boot/firmware/overlays/ssdoled-i2c.dtbo").read_bytes())

        # Both drivers match this node, and both get loaded.
        guest = self.assert_console_comes_up(rig.overlay(rig.i2c_node(*bus.STOCK)))
        guest.run("test -e /sys/module/ssd130x_i2c")

        self.inside(uninstall)
        self.assertEqual(self.traces(), [])
        self.assertEqual((self.root / "boot/firmware/config.txt").read_text(), CONFIG)

    def test_from_the_package(self):
        package = Path(build.run("scripts/package/deb", self.root / "tmp").decode().strip())
        self.inside(f"apt-get install -y --no-install-recommends /tmp/{package.name}")
        self.assert_works_and_uninstalls("apt-get purge -y ssdoled-dkms")

    def test_from_a_git_url(self):
        """This is the last commit, not the working tree."""
        build.run("git", "clone", "--bare", "--no-hardlinks", build.TOP, self.root / "srv/repo")
        self.inside("git clone file:///srv/repo /root/clone; cd /root/clone; make install")
        self.assert_works_and_uninstalls("cd /root/clone; make uninstall")
