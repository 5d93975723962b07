# SPDX-License-Identifier: GPL-2.0-only
"""What ssdoled show and text do with a real framebuffer, or as time passes.

UML's clock is simulated, so these tests neither wait nor depend on the host's speed.
"""

import os
import subprocess
import time
from pathlib import Path

from lab import rig
from lab.picture import Picture
from ..helpers import fbdev, picture_files as files
from ..helpers.inside import SOCKET, TOOL, WithPanel, glass, noise, shell
from ..helpers.lettering import NARROW, place_of
from ..helpers.picture_files import image_of, picture_of, saved

BLOCKS = noise(1, 16, 8)[1]
TITLE = "Wolfgang Amadeus Mozart - Eine kleine Nachtmusik"


class Drawing(WithPanel):
    def setUp(self):
        self.add_panel()

    def start(self, *arguments):
        process = self.enterContext(subprocess.Popen([TOOL, *arguments], stdin=subprocess.PIPE,
                                                     bufsize=0))
        self.addCleanup(process.kill)
        return process


class Show(Drawing):
    def test_a_gif_plays_with_its_own_delays(self):
        first, *rest = frames = [image_of(noise(seed, 16, 8)[1], 8) for seed in range(3)]
        file = Path(os.environ["TMPDIR"]) / "film.gif"
        file.write_bytes(saved(first, "GIF", save_all=True, append_images=rest,
                               duration=[1000, 3000, 1000]))
        with subprocess.Popen([TOOL, "show", file]) as player:
            seen = [glass(wait) for wait in (0.5, 1, 2, 1)]
        self.assertEqual(seen, [picture_of(frames[i]) for i in (0, 1, 1, 2)])
        self.assertEqual(player.returncode, 0)

    def frames_of(self, content, count, *options):
        """The glass in each of the first seconds."""
        with subprocess.Popen([TOOL, "show", *options], stdin=subprocess.PIPE) as player:
            player.stdin.write(content)
            player.stdin.close()
            seen = [glass(wait) for wait in (0.5, *[1] * (count - 1))]
            player.terminate()
        return seen

    def test_a_gif_disposes_of_its_frames_as_a_browser_does(self):
        """Each frame lights one of five bands, and is transparent on the other side."""
        lit = [files.WHITE] * 8 + [files.TRANSPARENT] * 8
        disposals = (files.KEEP, files.RESTORE_BACKGROUND, files.RESTORE_PREVIOUS, files.KEEP)
        frames = [files.gif_frame(8 * band, 0, 16, 64, lit * 64, disposal)
                  for band, disposal in enumerate(disposals)]
        frames += [files.gif_frame(0, 0, 40, 64, [files.TRANSPARENT] * 40 * 64,
                                   files.RESTORE_BACKGROUND),
                   files.gif_frame(32, 0, 16, 64, lit * 64)]
        self.assertEqual([[x // 8 for x in range(0, 128, 8) if shown.rows[30][x]]
                          for shown in self.frames_of(files.gif(128, 64, *frames), 6)],
                         [[0], [0, 1], [0, 2], [0, 3], [0, 3], [4]])

    def test_loop(self):
        pictures = [noise(seed)[1] for seed in (1, 2)]
        film = files.gif(128, 64, *(files.gif_frame(0, 0, 128, 64, sum(picture.rows, ()))
                                    for picture in pictures))
        self.assertEqual(self.frames_of(film, 6, "--loop"), pictures * 3)
        self.assertEqual(self.frames_of(b"".join(map(Picture.pbm, pictures)), 4, "--loop", "-r1"),
                         pictures * 2)

    def test_the_rate_does_not_drift_with_a_slow_source(self):
        start = time.monotonic()
        with subprocess.Popen([TOOL, "show", "--rate", "10"], stdin=subprocess.PIPE,
                              bufsize=0) as player:
            for _ in range(20):
                player.stdin.write(BLOCKS.pbm())
                time.sleep(0.06)
        self.assertAlmostEqual(time.monotonic() - start, 2, delta=0.05)

    def test_a_stream_plays_up_to_its_fault(self):
        pictures = [noise(seed)[1] for seed in (2, 3, 4)]
        frames = "cat /sys/kernel/debug/dri/0/frames"
        before = int(shell(f"sleep 0.1; {frames}"))
        self.assertIn("picture 3: truncated", self.tool(
            "--rate", "10", "show", stdin=b"".join(map(Picture.pbm, pictures))[:-9], status=1))
        self.assert_glass(pictures[1])
        self.assertEqual(int(shell(frames)), before + 2)

    def test_at_every_depth_and_panned(self):
        for depth in (1, 8, 16, 32):
            self.add_panel(rig.i2c_node(properties=f"bits-per-pixel = <{depth}>;"))
            with fbdev.Device() as fb:
                fb.set(yres_virtual=128, yoffset=50)
            self.tool("--device", "/dev/fb0", "show", stdin=noise(1)[1].pbm())
            self.assert_glass(noise(1)[1])

    def test_a_loop_carries_on_when_the_depth_changes(self):
        pictures = [noise(seed)[1] for seed in (1, 2)]
        player = self.start("show", "--loop", "--rate", "1")
        player.stdin.write(b"".join(map(Picture.pbm, pictures)))
        player.stdin.close()
        time.sleep(0.5)
        for depth in (16, 1, 32):
            with fbdev.Device() as fb:
                fb.set(bits_per_pixel=depth)
            self.assertEqual({glass(1), glass(1)}, set(pictures), depth)


class Text(Drawing):
    def test_input_that_ends_at_once_shows_its_first_lines(self):
        self.tool("text", stdin=b"first\n" + b"more\n" * 20)
        self.assertEqual(place_of("first", glass(), NARROW), (0, 0))

    def test_a_pipe_carries_on_when_the_depth_changes(self):
        process = self.start("text")
        for row, depth in enumerate((32, 8, 1, 16)):
            with fbdev.Device() as fb:
                fb.set(bits_per_pixel=depth)
            process.stdin.write(f"{depth} bits\n".encode())
            self.assertEqual(place_of(f"{depth} bits", glass(1)), (0, 8 * row))

    def test_a_loop_that_clears_the_screen_shows_no_half_pictures(self):
        process, seen = self.start("text"), set()
        for _ in range(5):
            for part in (b"\x1b[H\x1b[2J", b"one\n", b"two\n"):
                process.stdin.write(part)
                seen.add(glass(0.07))
            seen.add(glass(1))
        self.assertEqual([(place_of("one", shown), place_of("two", shown))
                          for shown in seen if shown.lit()], [((0, 0), (0, 8))])

    def test_two_colour_on_a_panel_that_is_upside_down(self):
        """The band of the second colour is then below the text's second line."""
        self.add_panel(rig.i2c_node(properties="rotation = <180>;"))
        self.tool("text", "--two-colour", "x" * 25, *".....", "█")
        self.assertEqual(glass().crop(0, 9, 128, 7).lit(), 5 * 7, glass())

    def test_scroll_moves_a_column_at_a_time_in_at_most_40_bytes(self):
        for chip, properties in (("ssd1309", ""), ("ssd1306", "solomon,sideways-scroll;")):
            for line in ([TITLE], ["--center", TITLE, "stays"], ["夜曲 - 周杰伦 - 十一月的萧邦"]):
                self.add_panel(rig.i2c_node(f"solomon,{chip}-oled", properties), chip=chip)
                self.tool("set", "refresh_ms", "0")
                process = self.start("text", "--scroll", *line)
                # Look just before a step, when the previous step has reached the glass.
                before = glass(2.035)
                (SOCKET / "action").write_text("clear")
                after = glass(4)
                sent = int((SOCKET / "bytes").read_text())
                process.kill()

                rows = [y for y in range(64) if before.rows[y] != after.rows[y]]
                steps = next(steps for steps in range(98, 103) if all(
                    before.rows[y][steps:] == after.rows[y][:-steps] for y in rows))
                print(f"# {chip}, {line}: {sent / steps:.1f} bytes for each step")
                self.assertGreater(len(rows), 6)
                self.assertLessEqual(sent / steps, 40)
                self.assertEqual((SOCKET / "first_fault").read_text(), "")
