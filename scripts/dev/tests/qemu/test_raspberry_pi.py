# SPDX-License-Identifier: GPL-2.0-only
"""The stock kernel on an emulated Raspberry Pi with four CPUs: fbdev, fbcon and the tool."""

import random
import time
import unittest

from bench import bus, console
from lab import build, pi, rig
from lab.picture import Picture
from ..helpers import stress
from ..helpers.lettering import place_of, shows

CLEAR = r"printf '\033[m\033[H\033[2J' >/dev/tty1"
CHANGE_ONE_CHARACTER = r"printf '\r%s' $((++digit % 10)) >/dev/tty1"
PRINT_EVERY_COLOUR = r"""for back in 0 1 2 3 4 5 6 7; do
    for bold in 0 1; do for fore in 0 1 2 3 4 5 6 7; do
        printf '\033[%s;3%s;4%smA' $bold $fore $back
    done; done; done >/dev/tty1"""


class OnThePi(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.pi = pi.Pi()
        cls.addClassCleanup(cls.pi.close)
        cls.pi.add_driver()
        cls.pi.add(build.program("mmap-copy", "arm64"))
        cls.pi.add(build.program("mmap-copy", "armv7"), "32-bit")
        for seed in (1, 2):
            (cls.pi.root / f"noise{seed}").write_bytes(random.Random(seed).randbytes(128 * 64 * 4))
        cls.pi.boot(build.overlay("ssdoled-i2c"))
        cls.pi.autoload()
        cls.pi.run("echo 0 >/sys/class/graphics/fb0/device/refresh_ms")

    def tearDown(self):
        self.pi.checked_log()

    def assert_glass_is_framebuffer(self):
        glass = self.pi.glass()
        self.assertGreater(glass.lit(), 0)
        self.assertEqual(glass, self.pi.framebuffer())
        return glass

    def test_the_guests_shell_survives_a_child_that_ends_between_commands(self):
        self.pi.run("(usleep 200000; exit 7) & child=$!")
        time.sleep(1)
        self.assertEqual(self.pi.run("wait $child; echo $?"), "7\n")

    def test_neon_is_in_use(self):
        self.assertRegex(self.pi.checked_log(), r"SSD1306, 128x64 on i2c-\d at 0x3c, NEON")

    def test_the_default_font_is_8x8(self):
        self.assertEqual(self.pi.run("stty -F /dev/tty1 size"), "8 16\n")

    def test_write(self):
        self.pi.run("cat /noise1 >/dev/fb0 && cmp /noise1 /dev/fb0")
        self.assert_glass_is_framebuffer()

    def test_mmap(self):
        self.pi.run("/mmap-copy </noise2 && cmp /noise2 /dev/fb0")
        self.assert_glass_is_framebuffer()

    def test_a_32_bit_program_waits_for_vsync(self):
        self.pi.run("/32-bit/mmap-copy </noise1 && cmp /noise1 /dev/fb0")
        self.assert_glass_is_framebuffer()

    def test_console_output(self):
        self.pi.run(f"{CLEAR}; ls -l /sys/class >/dev/tty1")
        self.assert_glass_is_framebuffer()

    def test_console_bytes(self):
        self.assertEqual(self.pi.run("nproc"), "4\n")
        self.assertLessEqual(console.typed_character(self.pi), 18)
        self.assertLessEqual(console.line_after_line_feed(self.pi), 160)
        self.assertLessEqual(console.line_before_line_feed(self.pi), 270)
        self.assert_glass_is_framebuffer()

    def test_every_console_colour_shows(self):
        self.pi.run(f"{CLEAR}; {PRINT_EVERY_COLOUR}")
        glass = self.assert_glass_is_framebuffer()
        glyph = glass.crop(7 * 8, 0, 8, 8).lit()
        self.assertTrue(10 < glyph < 32)
        for back in range(8):
            for fore in range(16):
                expected = (0, 64) if fore == back else (glyph, 64 - glyph)
                self.assertIn(glass.crop(8 * fore, 8 * back, 8, 8).lit(), expected, (fore, back))

    def test_blank(self):
        self.pi.run("cat /noise1 >/dev/fb0; echo 4 >/sys/class/graphics/fb0/blank")
        self.assertEqual(self.pi.glass().lit(), 0)
        self.pi.run("echo 0 >/sys/class/graphics/fb0/blank; echo text >/dev/tty1")
        self.assert_glass_is_framebuffer()

    def test_setfont_and_con2fbmap(self):
        self.addCleanup(self.pi.run, "chvt 1")
        self.pi.run("chvt 2 && con2fbmap 2 0 && "
                    "setfont -C /dev/tty2 /usr/share/consolefonts/ssdoled-5x7.psf.gz")
        self.assertEqual(self.pi.run("stty -F /dev/tty2 size"), "9 25\n")

        self.pi.run(r"printf '┌──┐\n└──┘' >/dev/tty2")
        box = self.assert_glass_is_framebuffer()
        self.assertEqual(box.lit(), 2 * 16 + 2 * 6)

    def test_the_clearer_console_font_and_a_screenshot_of_the_console(self):
        self.addCleanup(self.pi.run, "chvt 1")
        self.pi.run("ssdoled console on --tty 5 --font ssdoled-6x8 && echo modem >/dev/tty5")
        self.assertEqual(self.pi.run("stty -F /dev/tty5 size"), "8 21\n")
        shot = Picture.from_blocks(self.pi.run("ssdoled screenshot | cat"))
        self.assertEqual(place_of("modem", shot), (0, 0), shot)
        self.assertEqual(shot, self.pi.glass())

    def test_tool_moves_the_console(self):
        self.addCleanup(self.pi.run, "chvt 1")
        self.pi.run("ssdoled console on --tty 3 && echo text >/dev/tty3")
        self.assertEqual(self.pi.run("stty -F /dev/tty3 size"), "9 25\n")
        self.assertEqual(self.pi.run("cat /sys/class/graphics/fbcon/cursor_blink"), "0\n")
        self.assert_glass_is_framebuffer()

        self.pi.run("ssdoled console off && echo more >/dev/tty3")
        self.assertEqual(self.pi.glass().lit(), 0)
        self.pi.run("ssdoled console on && echo again >/dev/tty3")
        self.assert_glass_is_framebuffer()

    def test_the_settings_file_moves_the_console(self):
        self.addCleanup(self.pi.run, "chvt 1")
        self.pi.run(r"printf 'console = on\nconsole_tty = 4\n' | ssdoled apply -")
        self.assertEqual(self.pi.run("stty -F /dev/tty4 size"), "9 25\n")

    def await_text(self, text, between_looks="true"):
        for _ in range(100):
            if shows(text, glass := self.pi.glass()):
                return
            self.pi.run(f"{between_looks}; usleep 100000")
        self.fail(f"{text} is not shown:\n{glass}")

    def test_an_alert_holds_the_panel_against_the_console(self):
        self.pi.run("ssdoled text --for 600 ALERT & alert=$!")
        self.await_text("ALERT")
        self.pi.run(f"{CLEAR}; echo newer >/dev/tty1; usleep 200000")
        self.assertTrue(shows("ALERT", self.pi.glass()))
        self.pi.run("kill -9 $alert; wait $alert; true")
        self.assertFalse(shows("ALERT", self.assert_glass_is_framebuffer()))

    def test_the_status_screen_does_not_make_way_for_the_cursor(self):
        self.pi.run(f"{CLEAR}; echo one >/figure; "
                    "ssdoled stats /figure 2>/dev/null & stats=$!")
        self.addCleanup(self.pi.run, "kill $stats; wait $stats")
        self.await_text("one")
        # A changing character stands in for the cursor. It must keep changing, or else a status
        # screen that had wrongly made way would return after 30 seconds, and pass the test.
        self.pi.run(f"{CHANGE_ONE_CHARACTER}; echo two >/figure")
        self.await_text("two", between_looks=CHANGE_ONE_CHARACTER)

    def test_tool_points_out_the_slow_bus(self):
        self.assertRegex(self.pi.run("ssdoled status"), r"(?s)/dev/fb0, 128x64.*runs at 100 kHz")


class NeverAcknowledged(unittest.TestCase):
    def test_the_headers_bus_cannot_ignore_it(self):
        """Debian's i2c-bcm2835 admits that. KUnit has Raspberry Pi's, which claims that it can."""
        guest = pi.Pi()
        self.addCleanup(guest.close)
        guest.add_driver()
        guest.boot(build.overlay("ssdoled-i2c"), "address=0x3d,ignore_nak")
        guest.run("modprobe -a i2c-bcm2835 ssdoled-i2c")
        self.assertIn("i2c-gpio", guest.run("! ssdoled status"))
        self.assertEqual(guest.checked_log().count("such as i2c-gpio"), 1)


class BesideAScreen(unittest.TestCase):
    """Another driver has fb0 and the console, as HDMI would. Mainline's on the rig stands in."""

    def test_the_panel_works_and_the_console_moves_both_ways(self):
        guest = pi.Pi()
        self.addCleanup(guest.close)
        guest.add_driver()
        guest.add_mainline()
        guest.boot(build.overlay("ssdoled-i2c"),
                   extra_tree=f'#include "rig.dtsi"\n{rig.i2c_node(*bus.STOCK)}')
        guest.run(f"modprobe ssdoled-rig && {rig.plug()} && modprobe -a ssd130x-i2c i2c-bcm2835 "
                  "ssdoled-i2c && ssdoled pattern")
        pattern = guest.glass()
        self.assertGreater(pattern.lit(), 0)
        self.assertNotIn("drm_fb0_vc4", guest.run("ssdoled status || true"))

        guest.run("ssdoled console on && echo text >/dev/tty1")
        self.assertIn("framebuffer 1", guest.run("con2fbmap 1"))
        self.assertEqual(guest.glass(), guest.framebuffer(1))
        self.assertNotEqual(guest.glass(), pattern)

        guest.run("ssdoled console off && echo more >/dev/tty1")
        self.assertIn("framebuffer 0", guest.run("con2fbmap 1"))
        self.assertEqual(guest.run("stty -F /dev/tty1 size"), "8 16\n")
        self.assertEqual(guest.glass().lit(), 0)
        guest.checked_log()


class StressOnThePi(unittest.TestCase):
    def test_short_run(self):
        guest = pi.Pi()
        self.addCleanup(guest.close)
        guest.add_driver()
        guest.add(stress.program("arm64"))
        guest.boot(build.overlay("ssdoled-i2c"), extra_tree=f'#include "rig.dtsi"\n{stress.NODES}')
        guest.run(f"modprobe ssdoled-rig && {stress.PLUG} && modprobe -a ssdoled-i2c ssdoled-spi")

        self.assertIn("1600 operations on 4 CPUs", stress.run(guest, 1600, 600))
        self.assertEqual(guest.run(f"cat {rig.FOLDER}/0/faults"), "0\n")
        guest.checked_log()
