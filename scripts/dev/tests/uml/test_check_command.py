# SPDX-License-Identifier: GPL-2.0-only
"""ssdoled check, on every wrong wiring of the troubleshooting page."""

import re
import signal
from pathlib import Path

from lab import rig
from ..helpers.inside import SOCKET, UNBIND, noise, shell
from ..helpers.person import Person
from .test_overlays import NEWER_SSD1305, SHORT, SPI, WithOverlay

SH1106 = dict(chip="sh1106", first_column=2)

# The overlay, the line's parameters, the panel that is really there, and what each run then adds.
WRONG = [
    ("i2c", "no_detect", SH1106, ",sh1106"),
    ("i2c", "ssd1309", SH1106, ",sh1106"),
    ("i2c", "", SH1106 | dict(first_column=0), ",sh1106,col_offset=0"),
    ("i2c", "ssd1305,height=32", NEWER_SSD1305, ",col_offset=0"),
    ("i2c", "ssd1305,height=32", NEWER_SSD1305 | dict(ram_columns=0), ",col_offset=0"),
    ("spi", "", SPI | SH1106, ",sh1106"),
    ("i2c", "sh1106", {}, ",ssd1306"),
    ("spi", "ssd1309", SPI, ",ssd1306"),
    ("i2c", "external_vcc", {}, ",external_vcc=off"),
    ("i2c", "", SHORT, ",height=32"),
    ("i2c", "height=32", {}, ",height=64"),
    ("i2c", "sequential", {}, ",alternating,sequential=off"),
    ("i2c", "", dict(com_pins=0x02), ",sequential"),
    ("i2c", "height=32", dict(height=32), ",alternating"),
    ("i2c", "height=32,alternating", SHORT, ",sequential,alternating=off"),
    ("i2c", "remapped", {}, ",remapped=off"),
    ("i2c", "", dict(com_pins=0x32), ",remapped"),
    ("i2c", "width=120,col_offset=6", dict(width=120), ",col_offset=0"),
    ("i2c", "sh1106,col_offset=0", SH1106, ",col_offset=2"),
    ("i2c", "width=100,flip_x", dict(width=100, first_column=7), ",col_offset=7", ",flip_x=off"),
    ("i2c", "", dict(width=64, height=48, first_column=32),
     ",width=64,col_offset=32,height=48"),
    ("i2c", "com_offset=12", {}, ",com_offset=0"),
    ("i2c", "", dict(first_line=63), ",com_offset=63"),
    ("i2c", "height=32", SHORT | dict(first_line=5), ",com_offset=5"),
    ("i2c", "rotation=180", dict(first_line=9), ",com_offset=9", ",rotation=0"),
    ("i2c", "flip_x", {}, ",flip_x=off"),
    ("i2c", "normal", {}, ",flip_x"),
    ("i2c", "flip_y", {}, ",flip_y=off"),
    ("i2c", "rotation=180", {}, ",rotation=0"),
]
FEATURES = [
    ("i2c", "", {}, ",sideways", 0),
    ("i2c", "height=32,sideways", SHORT, "", 0),
    ("i2c", "sideways_reversed", {}, ",sideways,sideways_reversed=off", 0),
    ("i2c", "sideways", dict(column_scroll=3), ",sideways=off", 0),
    ("i2c", "ssd1309", dict(chip="ssd1309"), "", 0),
    ("i2c", "ssd1315", dict(chip="ssd1315", column_scroll=3), ",sideways=off", 1),
    ("i2c", "ssd1315,sideways=off", dict(chip="ssd1315", column_scroll=3), "", 0),
    ("spi", "ssd1309,sideways=off", SPI | dict(chip="ssd1309"), ",sideways", 0),
    ("i2c", "", dict(no_start_line=1), ",no_scroll,sideways", 1),
    ("i2c", "sh1106", SH1106, "", 0),
    ("i2c", "", SH1106, "", 0),
]
SETTINGS = ("inverse 1", "pixel_shift 2", "idle_off_ms 600000", "refresh_ms 5000",
            "sideways_scroll reversed", "scroll/direction left")


class Check(WithOverlay):
    def start(self, bus, parameters, wiring):
        self.load(f"ssdoled-{bus}", parameters.strip(","), wiring)
        person = Person()
        self.addCleanup(person.process.kill)
        return person

    def check(self, *panel):
        """What to add, the exit status, and all that was said."""
        person = self.start(*panel)
        person.answer_until()
        status = person.finish()
        added = re.search(r'Add "(.*)"', person.output)
        return added[1] if added else "", status, person.output

    def test_each_wrong_wiring_gets_a_remedy_that_works(self):
        for bus, parameters, wiring, *remedies in WRONG:
            with self.subTest(f"ssdoled-{bus},{parameters} on {wiring}"):
                for remedy in remedies:
                    added, status, output = self.check(bus, parameters, wiring)
                    self.assertEqual((added, status), (remedy, 1), output)
                    parameters += added
                self.load(f"ssdoled-{bus}", parameters.strip(","), wiring)
                self.assert_picture()

    def test_what_the_chip_can_do(self):
        for *panel, remedy, status in FEATURES:
            with self.subTest(panel):
                *result, output = self.check(*panel)
                self.assertEqual(result, [remedy, status], output)
                self.assertRegex(output, r"(?s)system: .*chip=S.*answers: fill=1 .*windows=y")

    def test_sideways_scrolling_can_be_saved(self):
        settings = self.cover_etc() / "ssdoled.conf"
        settings.write_text("contrast = 9\n[1-003d]\ninverse = 1")
        person = self.start("i2c", "", {})
        person.answer_until("save")
        person.say("y")
        self.assertEqual(person.finish(), 0)
        self.assertIn("version: " + self.tool("--version").split()[1], person.output)
        self.assertNotIn("Add", person.output)
        self.assertEqual(self.tool("get", "sideways_scroll"), "on\n")

        # As after a reboot.
        self.load("ssdoled-i2c", "", {})
        self.tool("apply")
        self.assertEqual([self.tool("get", name) for name in ("sideways_scroll", "contrast")],
                         ["on\n", "9\n"])
        self.assertEqual(self.check("i2c", "", {})[2].count("save"), 0)

    def test_a_default_that_scrolls_the_wrong_way_can_be_turned_round(self):
        self.cover_etc()
        person = self.start("i2c", "ssd1309,flip_x", dict(chip="ssd1309", column_scroll=1))
        person.answer_until("corner")
        person.say(1)
        person.answer_until("save")
        person.say("y")
        self.assertEqual(person.finish(), 0)
        self.assertIn("moves the wrong way", person.output)
        self.assertEqual(self.tool("get", "sideways_scroll"), "reversed\n")

    def test_a_turned_panel(self):
        """The person does not turn it, and so is not asked where its top is."""
        wiring = dict(width=100, first_column=7, first_line=3, column_scroll=1)
        for angle in (90, 270):
            self.assertEqual(self.check("i2c", f"width=100,rotation={angle}", wiring)[0],
                             ",col_offset=7,com_offset=3")

        person = self.start("i2c", "width=100,col_offset=7,com_offset=3,rotation=90", wiring)
        person.answer_until("corner")
        person.say(1)
        person.answer_until()
        self.assertEqual(person.finish(), 0)
        self.assertIn('Add ",sideways_reversed"', person.output)

    def test_advice_that_is_no_parameter(self):
        for panel, advice in ((("spi", "sh1106", SPI | SH1106), "refresh_ms = 0"),
                              (("spi", "", SPI | dict(address=1)), "check DC and RES"),
                              (("i2c", "", dict(address=0x3d)), "does not answer"),
                              (("i2c", "width=100", {}), "the glass is larger")):
            added, status, output = self.check(*panel)
            self.assertEqual((added, status, advice in output), ("", 1, True), output)

    def test_an_sh1106_that_does_not_return_its_ram_is_believed(self):
        self.load("ssdoled-i2c", "sh1106", SH1106)
        shell(f"echo 4 >{SOCKET}/read_as; {UNBIND}; echo 1-003c >bind; sleep 1")
        person = Person()
        person.answer_until()
        self.assertEqual(person.finish(), 0, person.output)
        self.assertNotIn("problem", self.tool("status"))

    def test_a_wrong_dc_wire_looks_like_a_wrong_chip(self):
        self.assertIn("check the DC wire", self.check("spi", "", SPI | dict(dc_pin=5))[2])

    def test_nonsense_is_asked_again(self):
        person = self.start("i2c", "", {})
        for nonsense in ("", "0", "4", "11", "y", "é" * 100):
            self.assertEqual(person.question(), "fill")
            person.say(nonsense)
        person.answer_until("stripes")
        person.say(" YES\r")
        self.assertEqual(person.question(), "pairs")

    def test_it_leaves_everything_as_it_was(self):
        state = "cd /sys/class/graphics/fb0/device; cat state backlight/*/bl_power"
        for last, ending, darken in ((None, None, ""), ("fill", None, "off"),
                                     ("scroll", signal.SIGINT, "blank"),
                                     ("sideways", signal.SIGTERM, ""),
                                     ("steady", signal.SIGHUP, "off")):
            self.add_panel(rig.i2c_node())
            pixels = noise(1)[0]
            Path("/dev/fb0").write_bytes(pixels)
            for setting in SETTINGS:
                self.tool("set", *setting.split())
            if darken == "off":
                self.tool("off")
            elif darken == "blank":
                shell("echo 4 >/sys/class/graphics/fb0/blank")
            before = self.tool("get"), shell(state)

            person = Person()
            person.answer_until(last)
            if ending:
                person.process.send_signal(ending)
                person.process.wait()
            self.assertEqual(person.finish(), 128 + ending if ending else 1 if last else 0)
            self.assertEqual((self.tool("get"), shell(state)), before)
            self.assertEqual(Path("/dev/fb0").read_bytes(), pixels)
            self.assertEqual((SOCKET / "first_fault").read_text(), "")
