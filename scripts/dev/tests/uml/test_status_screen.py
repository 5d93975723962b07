# SPDX-License-Identifier: GPL-2.0-only
"""ssdoled stats: the default screen, its settings, and the panel's settings."""

import os
import signal
import time
from pathlib import Path

from lab import rig
from lab.picture import Picture
from ..helpers.inside import SOCKET, glass, shell, upright
from ..helpers.lettering import BOLD, OTF, UNIFONT, place_of, shows
from ..helpers.status_screen import SCREEN_SECONDS, WithStatusScreen

FIGURES = ("pi4", "CPU", "20%", "48°C", "RAM", "25%")


class Stats(WithStatusScreen):
    def test_the_common_sizes_show_everything_at_once(self):
        self.add_sensor()
        for height, pins in ((64, 0x12), (32, 0x02)):
            self.add_panel(rig.i2c_node(properties=f"solomon,height = <{height}>;"),
                           height=height, com_pins=pins)
            self.start()
            shown = glass(0)
            self.assert_shown([*FIGURES, "no network", shell("df --output=pcent /").split()[1]],
                              shown)
            self.assertEqual(self.stop(), "")
            self.assertEqual(glass().lit(), 0)

    def test_other_sizes_and_rotations_show_everything_in_turn(self):
        self.add_sensor()
        for width, height, rotation in ((128, 64, 90), (128, 64, 180), (128, 32, 270), (96, 16, 0),
                                        (96, 16, 90), (64, 48, 0), (72, 40, 0), (64, 32, 90)):
            with self.subTest(f"{width}x{height}, turned by {rotation}"):
                self.add_sized_panel(width, height, rotation)
                self.start()
                pages = {upright(glass(SCREEN_SECONDS), rotation) for _ in range(4)}
                self.stop()
                # Three characters fit on a row of 16 pixels.
                self.assert_shown([text[:3] if height == 16 else text for text in FIGURES], *pages)

    def test_nothing_crosses_the_colour_edge(self):
        for items in ("host address cpu temperature memory disk", "address", "cpu", "cpu host",
                      "host host host host host host host host"):
            for shift in range(5):
                self.tool("set", "pixel_shift", str(shift))
                self.start(f"stats_items = {items}")
                frame = Picture.from_xrgb8888(Path("/dev/fb0").read_bytes(), 128, 64)
                self.stop()
                self.assertGreater(frame.lit(), 0)
                self.assertFalse(any(frame.rows[15]) and any(frame.rows[16]), frame)
                self.assertEqual(frame.crop(0, 16 - shift, 128, 2 * shift).lit(), 0, frame)

    def test_the_first_item_gets_the_second_colour_on_a_panel_that_is_upside_down(self):
        self.add_panel(rig.i2c_node(properties="rotation = <180>;"))
        self.start()
        self.assert_shown(["pi4"], upright(glass(0).crop(0, 0, 128, 16), 180))

    def test_nohup_keeps_it_running(self):
        self.addCleanup(signal.signal, signal.SIGHUP, signal.signal(signal.SIGHUP, signal.SIG_IGN))
        self.start()
        self.process.send_signal(signal.SIGHUP)
        self.assert_shown(["pi4"], glass(1))

    def test_the_pixel_shift_cuts_nothing_off(self):
        self.add_sensor()
        self.tool("set", "pixel_shift", "3")
        self.start("stats_interval_ms = 30000\nstats_items = host address cpu temperature memory")
        pictures = [glass(60) for _ in range(20)]
        self.assert_shown(FIGURES, pictures[0])
        self.assertGreater(len(set(pictures)), 10)
        self.assertEqual({picture.lit() for picture in pictures}, {pictures[0].lit()})

    def test_the_idle_timers(self):
        self.tool("set", "idle_off_ms", "3000")
        self.start()
        self.assertEqual(glass(5).lit(), 0)
        self.add_sensor()
        self.assert_shown(["48°C"], glass(2))
        self.assertIn("idle_wake = request", self.stop())

        self.tool("set", "idle_wake", "request")
        self.start()
        for degrees in range(50, 55):
            self.add_sensor(millidegrees=1000 * degrees)
            shown = glass(2)
        self.assertEqual(shown.lit(), 0)
        self.tool("on")
        self.assert_shown(["54°C"], glass())
        self.assertEqual(self.stop(), "")

    def test_a_sensor_and_a_file_are_picked_up_when_they_appear(self):
        file = Path(os.environ["TMPDIR"]) / "my figure"
        self.start(f"stats_items = Temperature, {file}\nstats_interval_ms = 10000")
        before = glass(0)
        self.assert_shown(["TEMP", "my figure: n/a"], before)
        self.assertFalse(shows("CPU", before) or shows("°C", before))

        self.add_sensor("hwmon/hwmon3/temp1_input", -5400)
        file.write_text("\ufeff\x1b[1mtank 71 l\r\nsecond line\n")
        self.assertEqual(glass(9), before)
        after = glass(1)
        self.assert_shown(["-5°C", "tank 71 l"], after)
        self.assertFalse(shows("second", after))

    def test_letters_are_five_pixels_wide(self):
        self.start()
        self.assertEqual([place_of(label, glass(0)) for label in ("CPU", "TEMP")],
                         [(0, 32), (0, 40)])

    def test_a_file_in_chinese(self):
        file = Path(os.environ["TMPDIR"]) / "figure"
        file.write_text("水箱 71%")
        fonts = self.settings.with_name("fonts")
        fonts.mkdir()
        (fonts / "fonts.conf").write_text(f"<fontconfig><dir>{OTF.parent}</dir>"
                                          "<cachedir>/var/cache/fontconfig</cachedir></fontconfig>")
        self.start(f"stats_items = host, {file}, cpu temperature memory disk")
        self.assertIsNotNone(place_of("水箱 71%", glass(2), UNIFONT), glass(0))
        self.assert_shown(["pi4", "CPU", "DISK"], glass(0))

    def test_the_cpu_figure_covers_only_the_last_interval(self):
        self.start()
        self.ticks.write_text("cpu  19 2 4 71 10 2 1 1 9 9\n")
        self.assert_shown(["90%"], glass(2))

    def test_a_bad_setting_is_named_and_the_default_is_used(self):
        self.start("contrst = 1\nstats_items = cpu gpu\nstats_interval_ms = 5s")
        self.assertIsNotNone(place_of("pi4", glass(0), BOLD))
        self.assertRegex(self.stop(), r'\A.*line 2 .*item "gpu".*\n.*line 3 .*from 100.*\n\Z')

    def test_it_starts_no_process_and_sends_nothing_while_nothing_changes(self):
        self.tool("set", "refresh_ms", "0")
        self.start("stats_items = host address cpu temperature memory")
        (SOCKET / "action").write_text("clear")
        time.sleep(20)
        children_page_faults = Path(f"/proc/{self.process.pid}/stat").read_text().split()[10]
        self.assertEqual(((SOCKET / "bytes").read_text(), children_page_faults), ("0\n", "0"))
        self.assert_shown(["pi4"], glass(0))
