# SPDX-License-Identifier: GPL-2.0-only
"""Upgrades the first release, on a system with several kernels as Raspberry Pi OS has.

The roots are of the host's own architecture, since nothing here depends on it.
"""

import re
import unittest

from .chroot import CONFIG, Root

FIRST_RELEASE = "1c71cf8"
RUNNING = "6.12.0-rpi-v8"
OVERLAYS = ["ssdoled-i2c.dtbo", "ssdoled-parallel.dtbo", "ssdoled-spi.dtbo"]

# Any module will do for the rival, which Debian's kernels lack.
RIVAL = """cd /lib/modules/$kernel; module=$(modinfo -k $kernel -n dummy)
cp $module kernel/ssd130x-i2c.ko${module##*.ko}; depmod $kernel
echo ssd130x-i2c >>/etc/initramfs-tools/modules; update-initramfs -u -k $kernel"""

# A second flavour that sorts last, and a running one that has no headers, as on the 32-bit OS.
FLAVOURS = f"""cp -al /lib/modules/$kernel /lib/modules/$kernel-v8
rm -rf /lib/modules/$kernel-v8/updates; depmod $kernel-v8; mkdir -p /lib/modules/{RUNNING}/kernel
dpkg-divert --rename --divert /usr/bin/uname.real $(dpkg -L coreutils | grep 'bin/uname$')
printf '#!/bin/sh\\n[ "$*" = -r ] && echo {RUNNING} || uname.real "$@"' >/usr/bin/uname
dpkg-divert --rename --divert /usr/bin/getconf.real /usr/bin/getconf
printf '#!/bin/sh\\n[ "$*" = LONG_BIT ] && echo 32 || getconf.real "$@"' >/usr/bin/getconf
chmod +x /usr/bin/uname /usr/bin/getconf"""

# As unattended upgrades hold them on a new machine.
HOLD_LOCKS = """perl -MFcntl -e 'for (@ARGV) { open $file{$_}, ">>", $_;
fcntl $file{$_}, F_SETLK, my $lock = pack("s x30", F_WRLCK) or die } sleep 15' \
/var/lib/dpkg/lock-frontend /var/lib/apt/lists/lock & sleep 1"""


class Bookworm(unittest.TestCase):
    """With dkms 3.0."""

    suite = "bookworm"

    @classmethod
    def setUpClass(cls):
        cls.root = root = Root(cls.suite, "amd64", cls.addClassCleanup)
        cls.kernel = next((root / "lib/modules").iterdir()).name
        root.add_repository()
        root.run(f"git clone /srv/repo /root/old; cd /root/old; git checkout -q {FIRST_RELEASE}; "
                 "make install")
        cls.old_files = set(root.traces())

        root.run(f"kernel={cls.kernel}; {RIVAL}; {FLAVOURS}")
        (root / "boot/firmware/current/overlays").mkdir(parents=True)
        cls.output = root.run(f"git clone /srv/repo /root/new; cd /root/new; {HOLD_LOCKS}; "
                              "make install")

    def overlays(self, folder):
        return sorted(path.name for path in (self.root / "boot/firmware" / folder).iterdir())

    def in_initramfs(self):
        """The modules that loading the rival would load, in their order."""
        plan = self.root.run(
            f"cd $(mktemp -d); unmkinitramfs /boot/initrd.img-{self.kernel} .; "
            f"[ ! -d main ] || cd main; modprobe -d . -S {self.kernel} -C usr/lib/modprobe.d "
            "--show-depends ssd130x_i2c")
        return re.findall(r"/(ssd[\w-]+)\.ko", plan)

    def test_it_waited_for_apt(self):
        self.assertIn("Waiting for apt", self.output)

    def test_every_kernel_with_headers_has_the_modules(self):
        self.assertCountEqual(re.findall(r"ssdoled/1\.3\.1, (\S+), .*: installed",
                                         self.root.run("dkms status")),
                              [self.kernel, f"{self.kernel}-v8"])

    def test_the_running_kernel_is_said_to_have_none(self):
        self.assertRegex(self.output, rf"(?s){RUNNING} got no module: its headers.*arm_64bit=0")
        self.assertNotIn("and reboot", self.output)

    def test_the_upgrade_lost_nothing(self):
        gone = self.old_files - set(self.root.traces())
        inner = r"1\.0\.0|^usr/(lib/ssdoled|share/ssdoled/tool)"
        self.assertEqual([name for name in gone if not re.search(inner, name)], [])
        self.assertNotIn("1.0.0", self.root.run("dkms status"))
        self.assertEqual(self.overlays("overlays"), OVERLAYS)
        self.assertIn("console on|off", self.root.run("ssdoled --help"))

    def test_the_initramfs_loads_this_driver_before_the_rival(self):
        self.assertEqual(self.in_initramfs(), ["ssdoled", "ssdoled-i2c", "ssd130x-i2c"])

    def test_ubuntus_overlays_come_back(self):
        self.assertEqual(self.overlays("current/overlays"), OVERLAYS)
        for folder, event in (("current", f"run-parts --regex ssdoled --arg {self.kernel} "
                                          "/etc/kernel/postinst.d"),
                              ("new", "apt-get install -y --reinstall make")):
            self.root.run(f"cd /boot/firmware; rm -rf {folder}; mkdir -p {folder}/overlays; "
                          + event)
            self.assertEqual(self.overlays(f"{folder}/overlays"), OVERLAYS)

    def test_lintian_has_nothing_to_say(self):
        self.root.run("apt-get install -y --no-install-recommends lintian; make -C /root/new deb")
        self.root.run("lintian --allow-root --fail-on error,warning /root/new/build/*.deb")

    def test_make_tool(self):
        self.assertIn("console on|off",
                      self.root.run("cd /root/new; make tool; build/ssdoled --help"))

    def test_another_system_is_turned_away(self):
        self.assertRegex(
            self.root.run("printf 'ID=fedora\\nVERSION_ID=43\\n' >/tmp/other; "
                          "mount --bind /tmp/other /etc/os-release; ! make -C /root/new test"),
            "need Debian 12 or 13 on x86-64, and this is fedora 43.*container")

    def test_z_uninstalling_leaves_nothing(self):
        """The name makes this the last."""
        self.root.run("make -C /root/new uninstall")
        self.assertEqual(self.root.traces(), [])
        self.assertEqual(self.in_initramfs(), ["ssd130x-i2c"])
        self.assertEqual((self.root / "boot/firmware/config.txt").read_text(), CONFIG)


class Trixie(Bookworm):
    """With dkms 3.2."""

    suite = "trixie"
