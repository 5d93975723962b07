# SPDX-License-Identifier: GPL-2.0-only
"""Debian 12 with its own Linux 6.1, installed with apt and without, and then booted."""

from lab import build
from ..helpers import pc
from ..helpers.lettering import UNIFONT, place_of, shows

# The installer then takes the system for one that is not Debian.
NOT_DEBIAN = "mv /etc/debian_version /root/"
NO_DKMS = "mv /usr/sbin/dkms /root/"

# Two more kernels that cannot have the driver. Their headers are those of the real one.
UNSUITABLE_KERNELS = """cd /lib/modules; real=$(ls)
for kernel in 5.10.0-old 6.1.0-nodrm; do
    mkdir -p $kernel/kernel; cp -rH $real/build $kernel/build; cp -a $real/source $kernel
done
sed -i /CONFIG_DRM_GEM_SHMEM_HELPER=/d 6.1.0-nodrm/build/.config"""

# Start console-setup after systemd has emptied /tmp. Debian 12's console-setup keeps a file there,
# and fails if the file is deleted, with or without ssdoled. On Debian 13, the file is in /run.
CONSOLE_SETUP = "/etc/systemd/system/console-setup.service.d"
DELAY_CONSOLE_SETUP = f"mkdir {CONSOLE_SETUP}; " + pc.write(
    f"{CONSOLE_SETUP}/order.conf", "[Unit]\nAfter=systemd-tmpfiles-setup.service\n")


class Debian12(pc.OnAPc):
    def setUp(self):
        self.root = pc.new_root(self.addCleanup, "bookworm", "6.1")

    def install_beside_unsuitable_kernels(self, command):
        self.root.run(UNSUITABLE_KERNELS)
        output = self.root.run(command)
        self.assertIn("5.10.0-old got no module: it is older than 6.1\n", output)
        self.assertIn("6.1.0-nodrm got no module: this kernel is built without "
                      "CONFIG_DRM_GEM_SHMEM_HELPER\n", output)
        self.assertRegex(self.root.dkms_status(),
                         r"\Assdoled/\S+, 6\.1\.0-\d+-amd64, .*: installed\n\Z")
        self.root.run("rm -r /lib/modules/5.10.0-old /lib/modules/6.1.0-nodrm")

    def assert_boots_and_draws(self):
        self.assertTrue((self.root / "boot/firmware/overlays/ssdoled-i2c.dtbo").exists())
        pc.make_bootable(self.root, self.addCleanup)
        self.boot(pc.write("/etc/ssdoled.conf", "contrast = 50\nconsole = on\n"),
                  pc.write("/root/stats.py", pc.STATS), DELAY_CONSOLE_SETUP)
        self.assert_nothing_failed()
        self.assertRegex(self.pc.run("uname -r"), r"^6\.1\.")
        self.assertEqual(self.pc.as_user("ssdoled set dither 1; ssdoled get contrast"), "50\n")

        self.assertEqual(self.console_size(), ["25", "9"])
        self.pc.run(r"printf '\033[H\033[2Jconsole\n' >/dev/tty1")
        self.assertTrue(shows("console", self.pc.glass()))

        self.pc.run("ssdoled console off")
        self.pc.as_user("ssdoled text Hello")
        self.assertTrue(shows("Hello", self.pc.glass()))
        build.need("xfonts-unifont")
        self.assertEqual(self.pc.as_user("ssdoled text 你好"), "")
        self.assertEqual(place_of("你好", self.pc.glass(), UNIFONT), (0, 0))

        self.pc.run("systemctl start ssdoled-serve; systemd-run python3 /root/stats.py")
        self.assert_block_is_shown(64, 32)
        self.assert_nothing_failed()

    def assert_uninstalls(self, arguments=""):
        self.root.run("rm -f /lib/modules/*/kernel/ssdoled-rig*; "
                      f"make -C /root/new uninstall {arguments}")
        self.assertEqual(self.root.traces(), [])

    def test_with_apt(self):
        self.install_beside_unsuitable_kernels(f"apt-get install -y {self.root.packages()}")
        self.assert_boots_and_draws()

    def test_without_apt_through_dkms(self):
        self.root.run(NOT_DEBIAN)
        self.install_beside_unsuitable_kernels("make -C /root/new install")
        self.root.run("! dpkg -s ssdoled-dkms")

        self.root.add_broken_source()
        self.assertIn("keeps the previous version", self.root.run("! make -C /root/broken install"))
        self.root.run("modprobe -S $(ls /lib/modules) --show-depends ssdoled-i2c")
        self.assert_uninstalls()
        self.assertEqual(self.root.dkms_status(), "")

    def test_without_apt_or_dkms_in_another_prefix(self):
        """In a chroot, the running kernel is the host's, so KDIR names the root's own."""
        self.root.run(f"{NOT_DEBIAN}; {NO_DKMS}; make -C /root/new install PREFIX=/usr/local "
                      "KDIR=$(echo /lib/modules/*/build)")
        self.assert_boots_and_draws()
        self.assert_uninstalls("PREFIX=/usr/local")
