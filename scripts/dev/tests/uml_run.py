# SPDX-License-Identifier: GPL-2.0-only
"""Programs that talk to the panel themselves, under ssdoled run."""

import subprocess
import time
from pathlib import Path

from lab import rig
from lab.picture import Picture
from .inside import (NO_OVERLAY, PROGRAMS, SOCKET, TOOL, WithPanel, apply_overlay, glass, noise,
                     shell)
from .uml_overlays import SHORT

PROGRAM = ["python3", "-m", "tests.programs"]


def history():
    """The different pictures that the last 50 transfers left on the glass."""
    hashes = (SOCKET / "history").read_bytes()[-4 * 50:]
    return {hashes[start:start + 4] for start in range(0, len(hashes), 4)}


class Run(WithPanel):
    def setUp(self):
        self.add_panel()
        self.picture = noise(1)[1]
        shell("mkdir -p /dev/shm; rm -f /dev/shm/*")

    def start(self, *arguments, picture=None, options=()):
        return self.tool("run", *options, *PROGRAM, *arguments,
                         stdin=(picture or self.picture).pbm())

    def test_without_it_the_address_is_busy(self):
        self.assertIn("UU", shell("i2cdetect -y 1"))
        self.assertRegex(self.tool("status"), r"(?s)UU.*EBUSY.*no device at 0x3c.*ssdoled run")

    def test_luma_as_either_chip(self):
        for seed, chip in enumerate(("ssd1306", "sh1106")):
            picture = noise(seed)[1]
            self.start("luma", chip, picture=picture, options=("--chip", chip))
            self.assert_glass(picture)

    def test_luma_on_every_glass(self):
        for width, height, wiring in ((128, 32, dict(com_pins=2)), (96, 16, dict(com_pins=2)),
                                      (64, 48, dict(first_column=32)),
                                      (64, 32, dict(first_column=32))):
            self.add_panel(rig.i2c_node(properties=f"solomon,width = <{width}>; "
                                        f"solomon,height = <{height}>;"),
                           width=width, height=height, **wiring)
            picture = noise(1, width, height)[1]
            self.start("luma", "ssd1306", picture=picture)
            self.assert_glass(picture)

    def test_luma_drives_the_emulator_with_no_driver(self):
        """It is known to work on real panels, so this checks the emulator."""
        for chip, wiring in (("ssd1306", {}), ("ssd1306", SHORT), ("ssd1309", {}),
                             ("sh1106", dict(first_column=2))):
            apply_overlay(NO_OVERLAY)
            shell(rig.plug(chip=chip, **wiring))
            picture = noise(1, 128, wiring.get("height", 64))[1]
            subprocess.run([*PROGRAM, "luma", chip], input=picture.pbm(), check=True)
            self.assertEqual(glass(), picture, chip)

    def test_each_style(self):
        styles = ("adafruit", "adafruit 16", "pironman", "mpd_oled", "vertical")
        for seed, style in enumerate(styles):
            with self.subTest(style):
                shell("rm -f /dev/shm/*")
                picture = noise(seed)[1]
                self.start(*style.split(), picture=picture)
                self.assert_glass(picture)

    def test_32_rows_on_either_glass(self):
        picture = noise(1, 128, 32)[1]
        self.start("uctronics", picture=picture)
        self.assert_glass(Picture(picture.rows + ((False,) * 128,) * 32))

        self.add_panel(rig.i2c_node(properties="solomon,height = <32>;"), **SHORT)
        self.start("uctronics", picture=picture)
        self.assert_glass(picture)

    def test_remap_inverse_off_and_contrast(self):
        rows = self.picture.rows
        for commands, expected in (("a0 c0", [row[::-1] for row in rows[::-1]]),
                                   ("a7", [tuple(not lit for lit in row) for row in rows]),
                                   ("a6 48", rows[8:] + rows[:8]),
                                   ("81 21 ae", [(False,) * 128] * 64)):
            self.start("vertical", *commands.split())
            self.assert_glass(Picture(tuple(expected)))
        self.assertEqual(self.tool("get", "contrast"), "33\n")

    def test_the_continuous_scroll(self):
        with subprocess.Popen([TOOL, "run", *PROGRAM, "pi_star"], stdin=subprocess.PIPE) as program:
            program.stdin.write(self.picture.pbm())
            program.stdin.close()
            first, second = glass(1), glass(1)
            program.terminate()

        top = self.picture.rows[:16]
        moved = [next(by for by in range(128) if shown.rows[:16] ==
                      tuple(row[by:] + row[:by] for row in top)) for shown in (first, second)]
        # A step every 5 frames, at 107 a second.
        self.assertAlmostEqual(moved[1] - moved[0], 21, delta=2)
        self.assertEqual(second.rows[16:], self.picture.rows[16:])

    def test_i2c_tools(self):
        self.assertRegex(self.tool("run", "i2cdetect", "-y", "1"), r"30:( --){12} 3c -- ")
        self.assertEqual(glass().lit(), 0)

        # The controller keeps its state from one command to the next.
        for words in ("0x00 0xa1 0xc8 0x20 0 0x21 2 3 0x22 0 0 i", "0 0xaf", "0x40 0x0201 w"):
            self.tool("run", "i2cset", "-y", "1", "0x3c", *words.split())
        shown = glass()
        self.assertEqual((shown.crop(2, 0, 2, 2).rows, shown.lit()),
                         (((True, False), (False, True)), 2))

    def test_another_chip_on_spi_with_no_i2c_bus(self):
        self.add_panel(rig.spi_node("sinowealth,sh1106-oled", "rotation = <180>;"), chip="sh1106",
                       bus="spi", address=2, first_column=2)
        shell("mv /dev/i2c-1 /dev/away")
        self.addCleanup(shell, "mv /dev/away /dev/i2c-1")
        for seed, style in enumerate(("pironman", "luma ssd1306")):
            picture = noise(seed)[1]
            self.start(*style.split(), picture=picture)
            self.assert_glass(Picture(tuple(row[::-1] for row in picture.rows[::-1])))

    def test_a_quarter_turn_keeps_the_whole_picture(self):
        self.add_panel(rig.i2c_node(properties="rotation = <270>;"))
        self.start("adafruit")
        self.assert_glass(self.picture)

    def test_other_addresses_go_to_the_bus(self):
        shell(rig.plug(1, address=0x3d))
        self.addCleanup(shell, rig.plug(1, bus="none"))
        self.start("with_a_sensor")
        self.assert_glass(self.picture)
        self.assertEqual(shell(f"cd {rig.FOLDER}/1; cat transfers bytes"), "6\n18\n")

    def test_a_frame_in_slow_pieces_appears_whole(self):
        frames = Path("/sys/kernel/debug/dri/0/frames")
        self.start("adafruit", "16", "0.02")
        self.assert_glass(self.picture)
        self.assertEqual(frames.read_text(), "1\n")

    def test_no_loop_spins_or_tears(self):
        shell(f"echo 1 >{SOCKET}/record")
        self.assertIn(int(self.start("loop", "frames")), range(60, 115))
        self.assertEqual(len(history()), 2, "not just the picture and its inverse")
        self.assertLess(int(self.start("loop", "reads")), 45000)

    def test_a_daemon_is_served_after_its_parent_has_gone(self):
        self.tool("run", "sh", "-c", f"exec 3<&0; (sleep 1; {' '.join(PROGRAM)} adafruit <&3) "
                  ">/dev/null 2>&1 &", stdin=self.picture.pbm())
        self.assert_glass(self.picture, wait=2)
        time.sleep(1)
        self.assertNotIn("ssdoled\n", shell("cat /proc/[0-9]*/comm"))

    def test_nonsense_does_no_harm(self):
        for seed, chip in enumerate(("ssd1306", "ssd1309")):
            self.start("nonsense", str(seed), options=("--chip", chip))
            self.assert_glass(self.picture)

    def test_what_cannot_be_run(self):
        self.assertIn("linked statically", self.tool("run", PROGRAMS / "ssdoled", "--help"))
        self.assertEqual(self.tool("run", "sh", "-c", "exit 7", status=7), "")
        self.assertIn("missing: No such file", self.tool("run", "missing", status=127))
        self.assertIn("--chip takes", self.tool("run", "--chip", "st7567", "true", status=2))
