# SPDX-License-Identifier: GPL-2.0-only
"""The advice of "ssdoled status" on each operating system, which a test imitates by its files."""

import os
import re
import tempfile
from pathlib import Path
from unittest import mock

from lab import rig, uml
from ..helpers.inside import WithPanel, shell

PI = "/etc/debian_version /boot/firmware/config.txt"
ARMBIAN = "/etc/debian_version /etc/armbian-release"
RPI_UPDATE = '--reinstall raspi-firmware"\nand a reboot, or fetch the headers with rpi-source'

# The kernel's release, the files, what to say about the overlay, and what about the headers.
SYSTEMS = {
    "Raspberry Pi OS": ("6.12.47+rpt-rpi-2712", f"{PI} /boot/config.txt",
                        "to /boot/firmware/config.txt and", "Install linux-headers-rpi-2712."),
    "Raspberry Pi OS bullseye": ("6.1.21-v7l+", "/etc/debian_version /boot/config.txt",
                                 "to /boot/config.txt and", "Install raspberrypi-kernel-headers."),
    **{f"rpi-update's {kernel}": (kernel, PI, "to /boot/firmware/config.txt and", RPI_UPDATE)
       for kernel in ("6.12.58-v8+", "6.12.15-v8-16k+", "6.12.58-v7l+", "6.12.58+")},
    "A kernel from git": ("6.18.0+", "/etc/debian_version",
                          "your board's device tree", "Make /lib/modules/6.18.0+/build\na link"),
    "Ubuntu on a Pi": ("6.8.0-1010-raspi", PI,
                       "to /boot/firmware/config.txt and", "Install linux-headers-raspi."),
    "Armbian": ("6.1.115-vendor-rk35xx", ARMBIAN,
                "armbian-add-overlay example-board.dts", "Install linux-headers-vendor-rk35xx."),
    "Armbian on a Pi": ("6.12.9-current-bcm2711", f"{ARMBIAN} {PI}",
                        "to /boot/firmware/config.txt and", "Install linux-headers-vendor-rk35xx."),
    "Volumio": ("6.6.62-v7l+", "/etc/debian_version /boot/config.txt volumio",
                "to /boot/userconfig.txt and", '"sudo volumio kernelsource"'),
    "Debian": ("6.1.0-40-arm64", "/etc/debian_version",
               "your board's device tree", "Install linux-headers-6.1.0-40-arm64."),
    "Arch on a Pi": ("6.12.50-1-rpi-ARCH", "/boot/config.txt",
                     "to /boot/config.txt and", "your distribution's package"),
    "Fedora": ("6.18.3-200.fc43.aarch64", "",
               "your board's device tree", "your distribution's package"),
}

IMITATE = """cd {programs}; rm -rf ./* /etc/debian_version /etc/armbian-release
rm -rf /boot/firmware /boot/config.txt; mkdir /boot/firmware
echo 'echo {kernel}' >uname; echo 'echo {bits}' >getconf
touch uname {files}; chmod +x ./*"""


class Advice(WithPanel):
    def setUp(self):
        self.cover_etc()
        self.cover("/boot", "mkdir")
        self.programs = Path(tempfile.mkdtemp())
        self.enterContext(mock.patch.dict(os.environ, PATH=f"{self.programs}:{os.environ['PATH']}"))

    def imitate(self, kernel, files, bits=64):
        """A file name without a folder is a program."""
        shell(IMITATE.format(programs=self.programs, kernel=kernel, files=files, bits=bits))
        if "armbian" in files:
            Path("/etc/armbian-release").write_text('LINUXFAMILY=rk35xx\nBRANCH="vendor"\n')

    def remove_the_driver(self):
        shell(f"rmmod {' '.join(reversed(uml.DRIVER.split()))}")
        self.addCleanup(shell, f"for name in {uml.DRIVER}; do insmod $MODULES/$name.ko; done")

    def test_the_overlay_and_the_headers_on_each_system(self):
        self.remove_the_driver()
        for name, (kernel, files, overlay, headers) in SYSTEMS.items():
            with self.subTest(name):
                self.imitate(kernel, files)
                output = self.tool("status", status=1)
                self.assertIn(overlay, output)
                self.assertIn(headers, output)
                self.assertEqual("config.txt" in output, "config.txt" in files)
                self.assertNotRegex(output, "32-bit|mokutil")
                self.assertEqual("Install " in output, headers.startswith(("Install", "your")))

    def test_the_32_bit_os_on_a_64_bit_kernel(self):
        self.remove_the_driver()
        self.imitate("6.12.47+rpt-rpi-v8", PI, bits=32)
        ways_out = r"(?s)got no module.*headers.*64-bit OS.*arm_64bit=0 to /boot/firmware/config"
        self.assertRegex(self.tool("status", status=1), ways_out)
        self.add_panel()
        self.assertRegex(self.tool("status", status=1), ways_out)

    def test_a_line_that_is_already_in_config_txt(self):
        self.imitate(*SYSTEMS["Raspberry Pi OS"][:2])
        Path("/boot/firmware/config.txt").write_text("#dtoverlay=ssdoled-i2c\n")
        self.assertIn('Add "dtoverlay', self.tool("status", status=1))
        Path("/boot/firmware/config.txt").write_text("dtoverlay=ssdoled-spi\r\n")
        self.assertIn("already has a dtoverlay line", self.tool("status", status=1))

    def test_the_hint_about_speed_can_work(self):
        slow, fast = (f"clock-frequency = <{hz}>;" for hz in (100000, 400000))
        on_bus_3 = rig.i2c_node().replace("&i2c1", "&i2c3")
        behind_mux = rig.i2c_node().replace("&i2c1", "&{/rig/mux/i2c@1}")
        software = 'compatible = "ssdoled,rig-i2c", "i2c-gpio";'
        for node, bus_3, channel, hint in (
                (on_bus_3, slow, "", ["speed=400000"]),
                (on_bus_3, slow + software, "", []),
                (behind_mux, slow, fast, ["i2c_arm_baudrate=400000"]),
                (behind_mux, fast, slow, [])):
            with self.subTest(node=node, bus_3=bus_3):
                self.add_panel(f"&i2c3 {{ {bus_3} }}; &{{/rig/mux/i2c@1}} {{ {channel} }}; {node}",
                               controller=3)
                self.assertEqual(re.findall(r"\w+=400000", self.tool("status")), hint)

    def test_a_reset_gpio_that_is_active_high(self):
        for properties, is_suspect in (("reset-gpios = <&gpio 25 0>;", True),
                                       ("reset-gpios = <&gpio 25 1>;", False),
                                       ("reset-gpios = <&gpio 25 0>; buswidth = <8>;", False),
                                       ("reset-gpios = <&gpio 25 0>; buswidth = <8>; "
                                        "solomon,com-invdir;", True),
                                       ("reset-gpios = <0>;", False)):
            with self.subTest(properties):
                self.add_panel(rig.spi_node("solomon,ssd1306", properties), bus="spi", address=2)
                self.assertEqual("polarity of reset-gpios" in self.tool("status"), is_suspect)

    def test_where_a_parameter_goes(self):
        self.add_panel(address=0x3d)
        for name, expected in (("Volumio", "The dtoverlay line is in /boot/userconfig.txt."),
                               ("Armbian", "This system has no dtoverlay line.")):
            self.imitate(*SYSTEMS[name][:2])
            self.assertIn(expected, self.tool("status", status=1))
            self.assertIn(expected, self.tool("set", "rotation", "90", status=1))
