# SPDX-License-Identifier: GPL-2.0-only
"""Every overlay parameter, applied as the Pi's firmware would and then probed."""

import functools
import re
import tempfile
import time
from pathlib import Path

from lab import build, firmware, rig
from lab.picture import Picture
from ..helpers.inside import (NO_OVERLAY, SOCKET, START_UP, WithPanel, apply_overlay, glass, noise,
                              shell)

PARALLEL = dict(bus="8080", strobe_pin=23, reset_pin=25,
                **{f"d{n}_pin": pin for n, pin in enumerate((5, 6, 12, 13, 16, 19, 20, 21))})
MOVED_DATA = {f"d{n}_pin": n + 1 for n in range(8)}
SPI = dict(bus="spi", reset_pin=25)
SSD1305 = dict(chip="ssd1305", height=32, first_column=4)
NEWER_SSD1305 = dict(chip="ssd1305", height=32, ram_columns=128)
TREE = Path("/sys/firmware/devicetree/base/rig")


def mirror_x(rows):
    return [row[::-1] for row in rows]


def mirror_y(rows):
    return rows[::-1]


def quarter_turn(rows):
    return mirror_x(list(zip(*rows)))


def page_down(rows):
    return [(False,) * 128] * 8 + list(rows[:-8])


# The overlay, its parameters, the panel that they describe, and how the picture lies on it.
PICTURES = [
    ("i2c", "", {}),
    ("i2c", "ssd1306,address=0x3d", dict(address=0x3d)),
    ("i2c", "ssd1309,bus=3", dict(chip="ssd1309", controller=3)),
    ("i2c", "i2c-path=i2c_gpio", dict(controller=3)),
    ("i2c", "bus=0,i2c-path=/rig/mux/i2c@1", dict(controller=3)),
    ("i2c", "no_reset=0", {}),
    ("i2c", "reset_pin=17,no_reset=0", dict(reset_pin=17)),
    ("i2c", "no_reset,reset_pin=17", dict(reset_pin=17)),
    ("i2c", "ssd1315,reset_pin=17", dict(chip="ssd1315", reset_pin=17)),
    ("i2c", "sh1106", dict(chip="sh1106", first_column=2)),
    ("i2c", "sh1106,sh1106=off", {}),
    ("i2c", "sh1106,ssd1309", dict(chip="ssd1309")),
    ("i2c", "ssd1305,height=32", SSD1305),
    ("i2c", "ssd1305", dict(chip="ssd1305")),
    ("i2c", "no_detect", {}),
    ("i2c", "height=32", dict(height=32, com_pins=0x02)),
    ("i2c", "height=32,alternating,com_offset=32", dict(height=32, first_line=32)),
    ("i2c", "width=100,col_offset=7,sequential,remapped",
     dict(width=100, first_column=7, com_pins=0x22)),
    ("i2c", "te_pin=27", dict(fr_pin=27)),
    ("i2c", "external_vcc", dict(external_vcc=1)),
    ("i2c", "rotation=90", {}, quarter_turn),
    ("i2c", "rotate=180", {}, mirror_x, mirror_y),
    ("i2c", "flip_x", {}, mirror_x),
    ("i2c", "flip_y", {}, mirror_y),
    ("i2c", "normal", {}, mirror_x),
    ("i2c", "height=48,offset=1", dict(height=48), page_down),
    ("spi", "", SPI),
    ("spi", "cs=1,dc_pin=5,reset_pin=6", dict(bus="spi", address=1, dc_pin=5, reset_pin=6)),
    ("spi", "spi1_cs=2,no_reset", dict(bus="spi", controller=1, address=2)),
    ("spi", "ssd1309=0", SPI),
    ("spi", "three_wire", SPI | dict(bus="spi-3-wire")),
    ("spi", "three_wire=off,no_reset=0", SPI),
    ("spi", "three_wire,dc_pin=5", SPI | dict(bus="spi-3-wire")),
    ("spi", "dc_pin=5,three_wire=0", SPI | dict(dc_pin=5)),
    ("parallel", "", PARALLEL),
    ("parallel", "wr_pin=17,rd_pin=18,cs_pin=22,dc_pin=27",
     PARALLEL | dict(strobe_pin=17, read_pin=18, select_pin=22, dc_pin=27)),
    ("parallel", ",".join(f"{name}={pin}" for name, pin in MOVED_DATA.items()),
     PARALLEL | MOVED_DATA),
    ("parallel", "e_pin=17,rw_pin=18", PARALLEL | dict(bus="6800", strobe_pin=17, read_pin=18)),
]
SETTINGS = "contrast=9,bpp=16,no_scroll,max_length=20,ignore_nak,speed=400000,sideways"

# What each electrical line of the troubleshooting page sets; see the rig's file "registers".
WISHES = ["ff f1 30 30 80", "00 11 00 00 80", "7f 11 20 00 f0"]

# Each product as its maker's code has it.
SHORT = dict(height=32, com_pins=0x02)
PRODUCTS = {
    "Adafruit PiOLED": (SHORT,),
    "UCTRONICS rack": (SHORT,),
    "Adafruit 128x64 bonnet": ({},),
    "Pironman": ({},),
    "GeeekPi tower": ({},),
    "Radxa Penta SATA top board": (SHORT | dict(reset_pin=23),),
    "Adafruit 2.23 inch bonnet": (SSD1305 | dict(reset_pin=4),),
    "Adafruit 2675, since 2025": (SPI | NEWER_SSD1305,),
    "Waveshare 1.3 inch HAT": (SPI | dict(chip="sh1106", first_column=2), mirror_x, mirror_y),
    "SSD1309 2.42 inch, on SPI": (SPI | dict(chip="ssd1309"),),
    "SSD1309 2.42 inch, on I2C": (dict(chip="ssd1309", reset_pin=25),),
}


@functools.cache
def compiled(name):
    return build.overlay(name)


def dtoverlay(name, parameters):
    return firmware.apply_parameters(compiled(name), Path("/sys/firmware/fdt").read_bytes(),
                                     parameters)


def wishes():
    return re.findall(r"dtoverlay=ssdoled-i2c,(\S*precharge\S*)",
                      (build.TOP / "Documentation/troubleshooting.rst").read_text())


class WithOverlay(WithPanel):
    def load(self, name, parameters, wiring):
        apply_overlay(NO_OVERLAY)
        shell(rig.plug(**wiring))
        apply_overlay(dtoverlay(name, parameters))
        time.sleep(START_UP)

    def assert_picture(self, *views):
        width, height = map(int, shell("cat /sys/class/graphics/fb0/virtual_size").split(","))
        pixels, picture = noise(1, width, height)
        Path("/dev/fb0").write_bytes(pixels)
        rows = functools.reduce(lambda rows, view: view(rows), views, picture.rows)
        self.assert_glass(Picture(tuple(rows)))


class Overlays(WithOverlay):
    def test_parameters_that_shape_the_picture(self):
        for bus, parameters, wiring, *views in PICTURES:
            with self.subTest(f"ssdoled-{bus},{parameters}"):
                self.load(f"ssdoled-{bus}", parameters, wiring)
                self.assert_picture(*views)
                self.assertEqual((SOCKET / "resets").read_text() != "0\n", "reset_pin" in wiring)
                self.assertEqual("-003c" in shell("cat /proc/interrupts"), "fr_pin" in wiring)

    def test_parameters_that_are_settings(self):
        self.load("ssdoled-i2c", SETTINGS, {})
        shell(f"echo 1 >{SOCKET}/never_acks")
        Path("/dev/fb0").write_bytes(b"\xff" * 128 * 64 * 2)
        self.assertEqual(glass().lit(), 128 * 64)
        self.assertEqual(shell("cd /sys/class/graphics/fb0/device; cat backlight/*/brightness "
                               f"start_line_scroll sideways_scroll {SOCKET}/longest"),
                         "9\n0\non\n20\n")
        self.assertEqual((TREE / "i2c-1/clock-frequency").read_bytes(), (400000).to_bytes(4, "big"))

        self.load("ssdoled-spi", "speed=8000000,sideways_reversed", SPI)
        self.assertEqual(shell("cat /sys/class/graphics/fb0/device/sideways_scroll"), "reversed\n")
        self.assertEqual((TREE / "spi-0/oled@0/spi-max-frequency").read_bytes(),
                         (8000000).to_bytes(4, "big"))

    def test_sideways_is_on_by_default_for_two_chips_and_can_be_switched_off(self):
        for chip, parameters, expected in (
                ("ssd1306", "", "off"), ("ssd1309", "", "on"), ("ssd1315", "", "on"),
                ("ssd1309", "sideways=off", "off"), ("ssd1315", "sideways,sideways=off", "off"),
                ("ssd1309", "sideways=off,sideways", "on"),
                ("ssd1309", "sideways_reversed,sideways=off", "reversed")):
            with self.subTest(f"{chip},{parameters}"):
                self.load("ssdoled-i2c", f"{chip},{parameters}", dict(chip=chip))
                self.assertEqual(shell("cat /sys/class/graphics/fb0/device/sideways_scroll"),
                                 f"{expected}\n")

    def test_the_files_that_an_sh1106_lacks_go_away_and_the_others_keep_their_group(self):
        apply_overlay(NO_OVERLAY)
        shell(f"{rig.plug(chip='sh1106', first_column=2)}; echo 1 >{SOCKET}/absent")
        apply_overlay(dtoverlay("ssdoled-i2c", ""))
        folder = "cd /sys/class/graphics/fb0/device"
        listing = f"{folder}; find . -name sideways_scroll -o -path './scroll/direction' | sort"
        self.assertEqual(shell(listing), "./scroll/direction\n./sideways_scroll\n")

        # The write waits for the same attempt that recognises the chip.
        shell(f"{folder}; chgrp 44 dither; echo 0 >{SOCKET}/absent; echo on >sideways_scroll")
        time.sleep(2)
        self.assertEqual(shell(listing), "")
        self.assertEqual(shell(f"{folder}; cat chip; stat -c %g dither"), "SH1106\n44\n")

    def test_no_parameter_is_needed_for_the_common_chips(self):
        for wiring in ({}, dict(chip="ssd1315"), dict(chip="sh1106", first_column=2)):
            with self.subTest(wiring):
                self.load("ssdoled-i2c", "", wiring)
                if "first_column" in wiring:
                    # The test for an SH1106 starts with two opcodes that it does not know.
                    self.assertEqual((SOCKET / "faults").read_text(), "2\n")
                    (SOCKET / "action").write_text("forgive")
                self.assert_picture()

        self.load("ssdoled-i2c", "no_detect", wiring)
        self.assertEqual(shell("cat /sys/class/graphics/fb0/device/chip"), "SSD1306\n")

    def test_the_manuals_lines_for_brightness_and_flicker(self):
        self.assertEqual(len(wishes()), len(WISHES))
        for parameters, registers in zip(wishes(), WISHES):
            self.load("ssdoled-i2c", parameters, {})
            self.assert_picture()
            self.assertEqual((SOCKET / "registers").read_text().strip(), registers)
            self.assertLessEqual(len(f"dtoverlay=ssdoled-i2c,{parameters}"), 98)

    def test_the_manual_has_the_line_for_each_product(self):
        table = re.findall(r"^([A-Z].*?)  +``dtoverlay=([\w-]+),?(.*)``$",
                           (build.TOP / "Documentation/products.rst").read_text(), re.M)
        self.assertEqual([row[0] for row in table], list(PRODUCTS))
        for product, overlay, parameters in table:
            with self.subTest(product):
                wiring, *views = PRODUCTS[product]
                self.load(overlay, parameters, wiring)
                self.assert_picture(*views)
                self.assertEqual((SOCKET / "resets").read_text() != "0\n", "reset_pin" in wiring)

    def test_a_panel_without_a_node_takes_module_parameters(self):
        bus = shell("cd /sys/bus/platform/devices/*i2c-1/i2c-*; pwd").strip()
        folder = "cd /sys/module/ssdoled/parameters"
        add = f"echo ssd1306-oled 0x3c >{bus}/new_device"
        remove = f"echo 0x3c >{bus}/delete_device"
        self.addCleanup(shell, f"{remove}; {folder}; echo 0 | tee width height rotation")

        shell(rig.plug(width=64, height=48, first_column=32))
        shell(f"{folder}; echo 64 >width; echo 48 >height; echo 90 >rotation; {add}")
        self.assert_picture(quarter_turn)

        shell(f"{remove}; {folder}; echo 45 >rotation; {add}")
        self.assertIn("the module parameter for rotation is 45, but must be", shell("dmesg"))

    def test_bus_0_is_enabled_and_gets_the_clock(self):
        self.load("ssdoled-i2c", "bus=0,speed=400000", dict(controller=0))
        self.assert_picture()
        self.assertEqual((TREE.parent / "soc/i2c@7e205000/clock-frequency").read_bytes(),
                         (400000).to_bytes(4, "big"))

    def test_the_manuals_line_after_the_pis_overlay_i2c0_leaves_the_mux_off(self):
        """That overlay switches the mux off, and makes i2c0 the name of the mux's controller."""
        controller = "/soc/i2c@7e205000"
        line = re.search(r"``dtoverlay=i2c0`` +``dtoverlay=ssdoled-i2c,(.*)``",
                         (build.TOP / "Documentation/install.rst").read_text())[1]
        folder = Path(tempfile.mkdtemp())
        (folder / "overlay").write_bytes(dtoverlay("ssdoled-i2c", f"{line},speed=400000"))
        self.assertEqual(shell(f"""set -e; cd {folder}; cp /sys/firmware/fdt tree
            fdtput -ts tree /aliases i2c0 {controller}; fdtoverlay -i tree -o tree overlay
            fdtget tree /soc/i2c0mux status {controller} status {controller} clock-frequency \\
                {controller}/oled@3c reg""").split(), ["disabled", "okay", "400000", "60"])

    def test_a_bus_cannot_have_two_strobes(self):
        self.load("ssdoled-parallel", "e_pin=23,wr_pin=4", PARALLEL)
        self.assertIn("has both wr-gpios (8080) and enable-gpios (6800)", shell("dmesg"))

    def test_no_parameter_is_left_untested(self):
        tested = ",".join([SETTINGS, "sideways_reversed", *wishes(),
                           *(case[1] for case in PICTURES)])
        names = {parameter.partition("=")[0] for parameter in tested.split(",")}
        for bus in ("i2c", "spi", "parallel"):
            offered = firmware.parse(compiled(f"ssdoled-{bus}")).find("__overrides__").properties
            self.assertEqual(set(offered) - names, set())

    def test_no_node_of_the_board_loses_its_phandle(self):
        """The Pi's loader copies a phandle from anywhere below a fragment's body."""
        for bus in ("i2c", "spi", "parallel"):
            labels = firmware.parse(compiled(f"ssdoled-{bus}")).find("__symbols__").properties
            self.assertEqual([name for name, path in labels.items() if path.count(b"/") > 2],
                             ["panel"])

    def test_the_i2c_clock_is_left_alone(self):
        self.load("ssdoled-i2c", "", {})
        self.assertFalse((TREE / "i2c-1/clock-frequency").exists())

    def test_only_one_spidev_is_disabled(self):
        for parameters, path in (("", b"spi0/spidev@0\0"), ("cs=1", b"spi0/spidev@1\0"),
                                 ("spi1_cs=2", b"spi1/spidev@2\0")):
            fragments = firmware.parse(dtoverlay("ssdoled-spi", parameters)).children
            self.assertEqual([fragment.properties["target-path"] for fragment in fragments
                              if fragment.children[0].properties["status"] == b"disabled\0"],
                             [path])

    def test_the_example_for_other_boards(self):
        """armbian-add-overlay takes only a .dts file, and compiles it without the preprocessor."""
        shell(rig.plug(height=32, com_pins=0x02))
        apply_overlay(build.run("dtc", "-@", "-q", "-I", "dts", "-O", "dtb",
                                "dts/example-board.dts"))
        time.sleep(START_UP)
        self.assert_picture()
