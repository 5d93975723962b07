# SPDX-License-Identifier: GPL-2.0-only
"""Several programs on one panel: the status screen makes way, and --for holds the panel."""

import fcntl
import json
import mmap
import os
import subprocess
import sys
import time
from pathlib import Path

from lab import rig
from ..helpers.inside import TOOL, UNBIND, glass, noise, shell
from ..helpers.lettering import shows
from ..helpers.status_screen import WithStatusScreen

FBIOBLANK, FB_BLANK_POWERDOWN = 0x4611, 4
NOBODY = dict(user=65534, group=65534, extra_groups=[])

# A program for ssdoled run or serve, which sends the same picture every second for 45 seconds.
REPEATER = """import time
from luma.core.interface.serial import i2c
from luma.oled.device import ssd1306
from PIL import Image
device = ssd1306(i2c(port=1, address=0x3c))
device.persist = True
for _ in range(45):
    device.display(Image.new("1", (128, 64), 1))
    time.sleep(1)
"""

# Python's own mmap module would keep a descriptor of the file open.
MAPPER = """import ctypes, mmap, time
with open("/dev/fb0", "rb") as fb:
    ctypes.CDLL(None).mmap(None, ctypes.c_size_t(4096), mmap.PROT_READ, mmap.MAP_SHARED,
                           fb.fileno(), ctypes.c_long(0))
time.sleep(10)
"""


class WithPrograms(WithStatusScreen):
    def spawn(self, *command, **options):
        process = self.enterContext(subprocess.Popen(command, **options))
        self.addCleanup(process.kill)
        return process

    def draw(self, seed):
        pixels, picture = noise(seed)
        with open("/dev/fb0", "r+b", buffering=0) as fb:
            fb.write(pixels)
        return picture


class MakingWay(WithPrograms):
    def test_the_status_screen_returns_30_seconds_after_the_last_drawing(self):
        for interval in (2000, 3600000):
            self.start(f"stats_interval_ms = {interval}")
            self.tool("text", "Backup started")
            self.assert_shown(["Backup started"], glass(20))
            self.tool("text", "Backup done")
            self.assertTrue(all(shows("Backup done", glass(9.9)) for _ in range(3)))
            self.assert_shown(["pi4"], glass(1))
            self.assertEqual(self.stop(), "")

    def test_it_makes_way_for_one_pixel_through_mmap(self):
        self.start()
        with open("/dev/fb0", "r+b") as fb, mmap.mmap(fb.fileno(), 4096) as pixels:
            pixels[:4] = b"\xff" * 4
            self.assertTrue(glass(29).rows[0][0])
            self.assertFalse(glass(4).rows[0][0])

    def test_it_makes_way_for_a_program_that_repeats_its_picture_under_run(self):
        self.assert_makes_way_for_repeater(TOOL, "run")

    def test_it_makes_way_for_a_program_that_repeats_its_picture_under_serve(self):
        server = self.spawn(TOOL, "serve")
        self.addCleanup(server.wait)
        self.addCleanup(server.terminate)
        self.assert_makes_way_for_repeater()

    def assert_makes_way_for_repeater(self, *prefix):
        self.start()
        program = self.spawn(*prefix, sys.executable, "-c", REPEATER)
        time.sleep(2)
        self.assertEqual({glass(0.3).lit() for _ in range(140)}, {128 * 64})
        self.assertEqual(program.wait(), 0)
        self.assertEqual(glass(27).lit(), 128 * 64)
        self.assert_shown(["pi4"], glass(4))

    def test_it_leaves_the_other_picture_when_it_stops(self):
        self.start()
        picture = self.draw(1)
        self.stop()
        self.assert_glass(picture)

    def test_it_reports_a_panel_that_goes_away_whether_it_is_paused_or_not(self):
        for is_paused in (False, True):
            self.add_panel()
            self.start()
            if is_paused:
                self.draw(1)
            time.sleep(5)
            shell(UNBIND)
            self.assertIn("No such device", self.process.communicate(timeout=5)[1])
            self.assertEqual(self.process.returncode, 1)

    def test_it_works_at_another_depth(self):
        self.add_panel(rig.i2c_node(properties="bits-per-pixel = <1>;"))
        self.assertEqual(Path("/sys/class/graphics/fb0/bits_per_pixel").read_text(), "1\n")
        self.start()
        self.add_sensor()
        self.assert_shown(["48°C"], glass(2))


class Holding(WithPrograms):
    def hold(self, *arguments, **options):
        process = self.spawn(TOOL, *arguments, **options)
        time.sleep(0.3)
        return process

    def test_the_newest_picture_returns_afterwards(self):
        self.draw(1)
        alert = self.hold("text", "--for", "10", "ALERT")
        newest = self.draw(2)
        self.assert_shown(["ALERT"], glass(9.5))
        self.assert_glass(newest, 0.5)
        self.assertEqual(alert.poll(), 0)

    def test_the_newest_picture_returns_after_a_kill(self):
        shown = noise(1)[1]
        alert = self.hold("show", "--for", "10", self.file("picture.pbm", shown.pbm()))
        newest = self.draw(2)
        self.assert_glass(shown)
        alert.kill()
        self.assert_glass(newest)

    def test_the_picture_returns_although_another_program_has_the_drm_device_open(self):
        alert = self.hold("text", "--for", "1", "ALERT")
        with open("/dev/dri/card0", "rb"):
            newest = self.draw(1)
            self.assertEqual(alert.wait(), 0)
            self.assert_glass(newest)

    def test_the_picture_also_returns_after_an_error(self):
        before = self.draw(1)
        alert = self.hold("show", "--for", "10", stdin=subprocess.PIPE, bufsize=0)
        shown = noise(2)[1]
        alert.stdin.write(shown.pbm())
        self.assert_glass(shown)
        with open("/dev/dri/card0", "rb"):
            alert.communicate(b"P1 2 2 x")
            self.assertEqual(alert.returncode, 1)
            self.assert_glass(before)

    def test_the_time_ends_a_stream_of_pictures(self):
        alert = self.hold("show", "--for", "1", stdin=subprocess.PIPE, bufsize=0)
        alert.stdin.write(noise(1)[1].pbm())
        self.assertEqual(alert.wait(2), 0)

    def test_the_status_screen_goes_on_at_once_afterwards(self):
        self.start()
        self.hold("text", "--for", "5", "ALERT")
        self.add_sensor()
        self.assert_shown(["ALERT"], glass(4))
        self.assert_shown(["48°C"], glass(1))

    def test_an_idle_panel_wakes_and_stays_awake(self):
        self.tool("set", "idle_wake", "request")
        self.tool("set", "idle_off_ms", "2000")
        self.draw(1)
        self.assertEqual(glass(3).lit(), 0)
        alert = self.hold("text", "--for", "10", "ALERT", stderr=subprocess.PIPE)
        self.assertTrue(all(shows("ALERT", glass(1)) for _ in range(9)))
        self.assertEqual(alert.communicate()[1], b"")
        self.assertEqual(glass(3).lit(), 0)

    def test_the_time_also_ends_an_open_pipe_and_a_scroll(self):
        before = self.draw(1)
        alert = self.hold("text", "--for", "3", "--scroll", stdin=subprocess.PIPE, bufsize=0)
        self.assert_glass(before, 5)
        alert.stdin.write(b"This line is too long for the panel\n")
        self.assertEqual(len({glass(0.7), glass(1.5), glass(0.5), before}), 4)
        self.assert_glass(before, 1.2)
        self.assertEqual(alert.poll(), 0)

    def test_a_second_alert_waits_for_its_turn(self):
        before = self.draw(1)
        self.hold("text", "--for", "3", "first")
        second = self.hold("text", "--for", "3", "second", stderr=subprocess.PIPE)
        self.assert_shown(["first"], glass(2))
        self.assert_shown(["second"], glass(3))
        self.assertIn(b"waiting", second.communicate()[1])
        self.assert_glass(before)

    def test_a_panel_that_stays_held_is_an_error(self):
        with open("/dev/dri/card0", "r+b"):
            self.assertIn("still holds the panel", self.tool("text", "--for", "1", "x", status=1))


class Hints(WithPrograms):
    def test_drawing_on_a_panel_that_is_switched_off(self):
        self.tool("off")
        for command in (["text", "x"], ["text", "--for", "1", "x"], ["pattern"], ["run", "true"],
                        ["show", self.file("picture.pbm", noise(1)[1].pbm())]):
            self.assertRegex(self.tool(*command), r'\A.*has been switched off; "ssdoled on".*\n\Z')
        self.start()
        self.assertIn("has been switched off", self.stop())
        self.assertEqual(glass().lit(), 0)

    def test_drawing_on_a_blanked_panel(self):
        with open("/dev/fb0", "r+b") as fb:
            fcntl.ioctl(fb, FBIOBLANK, FB_BLANK_POWERDOWN)
        self.assertIn("has blanked the screen", self.tool("text", "x"))
        self.assertEqual(self.tool("text", "--for", "1", "x"), "")

    def test_drawing_on_an_idle_panel(self):
        self.tool("set", "idle_off_ms", "1000")
        self.assertEqual(glass(2).lit(), 0)
        self.assertEqual(self.tool("text", "wakes it"), "")
        self.assertEqual(glass(2).lit(), 0)
        self.assertIn("the picture has not changed", self.tool("text", "wakes it"))

        self.tool("set", "idle_wake", "request")
        self.assertEqual(glass(2).lit(), 0)
        self.assertIn("drawing does not wake it", self.tool("text", "x"))
        self.assertEqual(glass().lit(), 0)

    def test_drawing_on_a_panel_that_does_not_answer(self):
        self.add_panel(address=0x3d)
        self.assertIn("does not answer", self.tool("text", "x"))


class Users(WithPrograms):
    def test_status_names_the_programs_that_have_the_panel_open(self):
        self.assertRegex(self.tool("status"), r"used by: +no program\n")
        self.start()
        alert = self.spawn(TOOL, "text", "--for", "10", '"\x1b\udcff')
        time.sleep(1)
        with open("/dev/dri/card0", "rb") as card:
            player = self.spawn("sleep", "10", stdin=card)
        self.assertIn(f"used by:  ssdoled stats (process {self.process.pid})\n",
                      self.tool("status"))
        self.assertEqual(json.loads(self.tool("status", "--json"))["panels"][0]["programs"], [
            dict(pid=self.process.pid, command="ssdoled stats"),
            dict(pid=alert.pid, command='ssdoled text --for 10 "??'),
            dict(pid=player.pid, command="sleep 10")])

    def test_status_names_a_program_that_has_mapped_and_closed_the_framebuffer(self):
        program = self.spawn(sys.executable, "-c", MAPPER)
        time.sleep(1)
        self.assertIn(f"(process {program.pid})", self.tool("status"))

    def test_any_user_sees_the_status_screen(self):
        self.start()
        output = subprocess.run([self.copy_of_tool(), "status"], stdout=subprocess.PIPE, text=True,
                                env={}, **NOBODY).stdout
        self.assertRegex(output, rf"ssdoled stats \(process {self.process.pid}\)\n.*only root")

    def copy_of_tool(self):
        """The user nobody may be unable to reach the project's folder."""
        path = self.file("ssdoled", TOOL.read_bytes())
        for each in (path, self.folder):
            os.chmod(each, 0o755)
        return path
