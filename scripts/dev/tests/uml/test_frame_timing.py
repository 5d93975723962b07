# SPDX-License-Identifier: GPL-2.0-only
"""When the frames that programs draw on /dev/fb0 reach the glass. UML's clock here is exact."""

import array
import contextlib
import functools
import os
import random
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from lab import rig
from ..helpers import fbdev
from ..helpers.inside import FRAME, SOCKET, UNBIND, WithPanel, glass, noise, shell
from ..helpers.slow_disk import slow_disk

LIT, DARK = b"\xff" * 4, bytes(4)


@functools.cache
def glass_hash(pixels):
    """What the rig records for a black and white frame; see emu_hash_pixel()."""
    value = 0
    for lit in pixels[::4]:
        value = ((value ^ (0x9e3779b9 if lit else 1)) * 0x01000193 + (value >> 15)) & 0xffffffff
    return value


@functools.cache
def animation(rows):
    """120 frames, each with new noise in a few rows at the top and at the bottom."""
    generator = random.Random(rows)
    bands = [b"".join(generator.choices((LIT, DARK), k=64 * rows)) for _ in range(120)]
    return [band + DARK * 128 * (64 - rows) + band for band in bands]


def frames_sent():
    return int(Path("/sys/kernel/debug/dri/0/frames").read_text())


class Animation(WithPanel):
    def setUp(self):
        self.add_panel()
        self.fb = self.enterContext(fbdev.Device())
        self.mapped = self.enterContext(self.fb.map())
        self.addCleanup(self.set_bus, 0)

    def tearDown(self):
        self.doCleanups()
        super().tearDown()

    def set_bus(self, hz):
        shell(f"echo {hz} >{rig.FOLDER}/i2c_hz")

    def vsync_loop(self, draw, frames):
        """Returns how many of the frames were shown whole, how many were sent, and the time."""
        shell(f"echo clear >{SOCKET}/action; echo 1 >{SOCKET}/record")
        sent, start = frames_sent(), time.monotonic()
        for frame in frames:
            self.fb.await_vsync()
            draw(frame)
        seconds = time.monotonic() - start

        time.sleep(0.5)
        history = set(array.array("I", (SOCKET / "history").read_bytes()))
        return sum(glass_hash(frame) in history for frame in frames), frames_sent() - sent, seconds

    def clear_and_draw(self, seconds, frame):
        self.mapped[:] = bytes(len(frame))
        for start in range(0, len(frame), 8192):
            time.sleep(seconds / 4)
            self.mapped[start:start + 8192] = frame[start:start + 8192]

    def copy(self, frame):
        self.mapped[:] = frame

    def write(self, frame):
        os.pwrite(self.fb.fileno(), frame, 0)

    def test_a_vsync_loop_shows_every_frame_whole_at_the_panels_rate(self):
        self.set_bus(400000)
        for draw in (functools.partial(self.clear_and_draw, 0.002), self.copy, self.write):
            with self.subTest(draw):
                shown, sent, seconds = self.vsync_loop(draw, animation(2))
                self.assertEqual((shown, sent), (120, 120))
                self.assertAlmostEqual(seconds / FRAME, 120, delta=1)

    def test_a_vsync_loop_drops_no_frame_on_a_slow_bus(self):
        self.set_bus(100000)
        for draw in (functools.partial(self.clear_and_draw, 0.002), self.copy, self.write):
            with self.subTest(draw):
                self.assertEqual(self.vsync_loop(draw, animation(64))[:2], (120, 120))

    def test_a_vsync_loop_that_draws_slowly_tears_only_its_first_frame(self):
        shown, sent, _ = self.vsync_loop(functools.partial(self.clear_and_draw, 0.03), animation(2))
        self.assertEqual((shown, sent), (120, 121))

    def test_a_program_that_pauses_after_drawing_is_not_kept_waiting(self):
        self.vsync_loop(self.copy, animation(2)[:5])
        for seed in range(3):
            self.fb.await_vsync()
            self.mapped[:], picture = noise(seed)
            self.assert_glass(picture, wait=FRAME + 0.002)

    def test_a_program_after_a_vsync_loop_is_not_kept_waiting(self):
        with fbdev.Device() as earlier:
            self.copy(animation(2)[0])
            earlier.await_vsync()
        self.mapped[:], picture = noise(1)
        self.assert_glass(picture, wait=FRAME + 0.002)

    def slide(self, end_frame, pauses):
        """Moves noise left by a column a frame. Returns the column scrolls and the time taken."""
        shell("echo on >/sys/class/graphics/fb0/device/sideways_scroll")
        pixels = noise(1, 200)[0]
        scrolls, start = int((SOCKET / "column_scrolls").read_text()), time.monotonic()
        for x, pause in enumerate(pauses):
            self.copy(b"".join(pixels[800 * y + 4 * x:][:512] for y in range(64)))
            end_frame()
            time.sleep(pause)
        return int((SOCKET / "column_scrolls").read_text()) - scrolls, time.monotonic() - start

    def test_a_vsync_loop_gets_column_scrolls_only_while_they_cost_it_no_time(self):
        self.assertEqual(self.slide(self.fb.await_vsync, [0.04] * 20)[0], 19)
        self.assertLess(self.slide(self.fb.await_vsync, [0] * 60)[1] / FRAME, 63)

    def test_an_fsync_loop_is_not_slowed_by_column_scrolls(self):
        self.assertLessEqual(self.slide(lambda: os.fsync(self.fb.fileno()), [0.04] * 50)[0], 2)

    def test_a_whole_write_and_a_pan_are_sent_at_once(self):
        pixels, picture = noise(1)
        self.write(pixels)
        self.assert_glass(picture, wait=0.002)

        self.mapped[:], picture = noise(2)
        self.fb.pan(0)
        self.assert_glass(picture, wait=0.002)

    def test_syncing_waits_until_the_frame_is_on_the_glass(self):
        self.set_bus(100000)
        fsync = functools.partial(os.fsync, self.fb.fileno())
        for seed, (draw, sync) in enumerate(((self.copy, fsync), (self.write, fsync),
                                             (self.copy, self.mapped.flush))):
            pixels, picture = noise(seed)
            draw(pixels)
            sync()
            self.assert_glass(picture, wait=0)

    def test_nobody_waits_for_a_lost_panel(self):
        (SOCKET / "absent").write_text("1")
        self.write(noise(1)[0])
        time.sleep(5)

        start = time.monotonic()
        for frame in animation(2)[:10]:
            self.copy(frame)
            os.fsync(self.fb.fileno())
            self.fb.await_vsync()
        self.assertLess(time.monotonic() - start, 11 * FRAME)

    def test_a_vsync_loop_does_not_stall_when_the_panel_is_blanked_or_unbound(self):
        def longest_wait():
            longest, end = 0, time.monotonic() + 0.5
            while (start := time.monotonic()) < end:
                with contextlib.suppress(OSError):
                    self.fb.await_vsync()
                longest = max(longest, time.monotonic() - start)
                time.sleep(0.0001)
            return longest

        blank = "/sys/class/graphics/fb0/blank"
        for command in (f"echo 4 >{blank}", f"echo 0 >{blank}", UNBIND):
            with self.subTest(command), ThreadPoolExecutor() as pool:
                waits = pool.submit(longest_wait)
                time.sleep(0.1)
                shell(command)
                self.assertLess(waits.result(), 2 * FRAME)

    def test_column_scrolls_do_not_raise_the_load_average(self):
        time.sleep(600)
        self.assertGreater(sum(self.slide(lambda: None, [0.05] * 70)[0] for _ in range(20)), 1300)
        self.assertLess(os.getloadavg()[0], 0.05)

    def test_closing_does_not_wait(self):
        self.doCleanups()
        self.set_bus(100000)
        self.addCleanup(self.set_bus, 0)
        pixels, picture = noise(1)
        Path("/dev/fb0").write_bytes(pixels)
        self.assertNotEqual(glass(wait=0), picture)
        self.assert_glass(picture)

    def test_a_direct_read_from_a_slow_disk_is_shown(self):
        pixels, picture = noise(1)
        with slow_disk(pixels, seconds=0.3) as disk:
            self.assertEqual(os.readv(disk, [self.mapped]), len(pixels))
            self.assert_glass(picture, wait=0.05)

        # Once the read has ended, the driver stops watching the buffer.
        wakeups = "grep -h ^voluntary /proc/[0-9]*/status | awk '{ n += $2 } END { print n }'"
        before = int(shell(wakeups))
        time.sleep(10)
        self.assertLess(int(shell(wakeups)) - before, 500)

    def assert_no_load(self, pause):
        """Changes one pixel again and again, for twice the load average's time constant."""
        time.sleep(600)
        end, number = time.monotonic() + 120, 0
        while time.monotonic() < end:
            number += 1
            self.mapped[1] = self.mapped[2] = 255 * (number % 2)
            pause()
        self.assertLess(os.getloadavg()[0], 0.05)

    def test_drawing_at_60_hz_does_not_raise_the_load_average(self):
        self.assert_no_load(lambda: time.sleep(1 / 60))

    def test_a_vsync_loop_does_not_raise_the_load_average(self):
        self.assert_no_load(self.fb.await_vsync)
