# SPDX-License-Identifier: GPL-2.0-only
"""What programs do through /dev/fb0 and /dev/dri, sensible and not."""

import errno
import fcntl
import mmap
import os
import signal
import struct
import subprocess
import time
from pathlib import Path

from lab import rig
from lab.picture import Picture
from . import kms
from .inside import (NO_OVERLAY, PROGRAMS, SOCKET, WithPanel, apply_overlay, glass, noise, shell)

FBIOGET_VSCREENINFO, FBIOPUT_VSCREENINFO, FBIOBLANK = 0x4600, 0x4601, 0x4611
FB_ACTIVATE_FORCE = 128
UNBIND = "cd /sys/bus/i2c/drivers/ssdoled-i2c; echo *-003c >unbind"


class Fbdev(WithPanel):
    def test_write_mmap_and_blank_on_both_chips_and_buses(self):
        for chip in ("ssd1306", "ssd1309"):
            for node, wiring in ((rig.i2c_node, {}), (rig.spi_node, dict(bus="spi", address=2))):
                self.add_panel(node(f"solomon,{chip}-oled"), chip=chip, **wiring)
                with open("/dev/fb0", "r+b", buffering=0) as fb:
                    pixels, picture = noise(1)
                    fb.write(pixels)
                    self.assert_glass(picture)

                    pixels, picture = noise(2)
                    with mmap.mmap(fb.fileno(), len(pixels)) as mapped:
                        mapped[:] = pixels
                        self.assert_glass(picture)

                    fcntl.ioctl(fb, FBIOBLANK, 1)
                    self.assertEqual(glass().lit(), 0)
                    fcntl.ioctl(fb, FBIOBLANK, 0)
                self.assert_glass(picture)

    def test_a_frame_written_row_by_row_goes_out_once(self):
        self.add_panel()
        pixels, picture = noise(1)
        with open("/dev/fb0", "wb", buffering=0) as fb:
            for start in range(0, len(pixels), 512):
                fb.write(pixels[start:start + 512])
            self.assertRaises(OSError, fb.write, b"beyond the end")
        self.assert_glass(picture)
        self.assertEqual(shell("cat /sys/kernel/debug/dri/0/frames"), "1\n")

    def test_setting_the_current_mode_sends_nothing(self):
        self.add_panel()
        shell(f"echo clear >{SOCKET}/action")
        with open("/dev/fb0", "r+b") as fb:
            var = bytearray(fcntl.ioctl(fb, FBIOGET_VSCREENINFO, bytes(160)))
            self.assertEqual(struct.unpack_from("7I", var), (128, 64, 128, 64, 0, 0, 32))
            struct.pack_into("I", var, 84, FB_ACTIVATE_FORCE)
            fcntl.ioctl(fb, FBIOPUT_VSCREENINFO, var)
        self.assertEqual(shell(f"sleep 0.2; cat {SOCKET}/bytes"), "0\n")

    def test_rows_of_an_odd_width_are_not_padded(self):
        self.add_panel(rig.i2c_node(properties="solomon,width = <127>; bits-per-pixel = <16>;"))
        self.assertEqual(shell("cat /sys/class/graphics/fb0/stride"), "254\n")

    def test_new_device(self):
        shell(rig.plug())
        adapter = "cd /sys/devices/platform/rig/rig:i2c-1/i2c-*"
        shell(f"{adapter}; echo ssd1306-oled 0x3c >new_device")
        self.addCleanup(shell, f"{adapter}; echo 0x3c >delete_device")
        pixels, picture = noise(1)
        Path("/dev/fb0").write_bytes(pixels)
        self.assert_glass(picture)


class Kms(WithPanel):
    def setUp(self):
        self.add_panel()
        self.card = kms.Card()
        self.addCleanup(self.card.close)
        self.addCleanup(shell, f"echo 0 >{rig.FOLDER}/i2c_hz")

    def show(self, pixels, x=0, y=0, **layout):
        handle, memory = self.card.dumb(pixels)
        self.addCleanup(memory.close)
        framebuffer = self.card.framebuffer(handle, **layout)
        self.card.set_mode(framebuffer, x, y)
        return framebuffer, memory

    def assert_refused(self, code, call, *arguments, **keywords):
        with self.assertRaises(OSError) as caught:
            call(*arguments, **keywords)
        self.assertEqual(caught.exception.errno, code)

    def test_a_flip_completes_when_its_frame_is_on_the_glass(self):
        self.show(noise(1)[0])
        shell(f"echo 100000 >{rig.FOLDER}/i2c_hz")
        pixels, picture = noise(2)
        self.card.flip(self.card.framebuffer(self.card.dumb(pixels)[0]))
        self.card.await_flip()
        self.assert_glass(picture, wait=0)

    def test_flips_go_on_while_the_panel_is_away(self):
        self.show(noise(1)[0])
        shell(f"echo 1 >{SOCKET}/absent")
        for seed in range(2, 6):
            pixels, picture = noise(seed)
            self.card.flip(self.card.framebuffer(self.card.dumb(pixels)[0]))
            self.card.await_flip()
        shell(f"echo 0 >{SOCKET}/absent")
        self.assert_glass(picture, wait=2)

    def test_other_formats(self):
        picture = noise(1)[1]
        lit = [pixel for row in picture.rows for pixel in row]
        for fourcc, pitch, pixels in (
                (b"RG16", 256, b"".join(b"\xe0\x07" if pixel else b"\x1f\xf8" for pixel in lit)),
                (b"R8  ", 128, bytes(128 if pixel else 127 for pixel in lit)),
                (b"R1  ", 16, int("".join("01"[pixel] for pixel in lit), 2).to_bytes(1024, "big"))):
            self.show(noise(2)[0])
            self.show(pixels, fourcc=fourcc, pitch=pitch)
            self.assert_glass(picture)

    def test_panned_with_an_odd_pitch_and_offset(self):
        pixels, picture = noise(1, 200, 100)
        rows = (pixels[y * 800:(y + 1) * 800] + b"pad" for y in range(100))
        framebuffer, memory = self.show(b"?" + b"".join(rows), 71, 35, width=200, height=100,
                                        pitch=803, offset=1)
        self.assert_glass(picture.crop(71, 35, 128, 64))

        memory[:] = bytes(len(memory))
        self.card.dirty(framebuffer, [(0, 0, 10, 10), (0, 0, 200, 36)])
        self.assertEqual(glass().rows, ((False,) * 128, *picture.crop(71, 36, 128, 63).rows))
        self.assert_refused(errno.ENOSPC, self.card.set_mode, framebuffer, 73, 0)

    def test_bad_layouts_are_refused(self):
        handle = self.card.dumb(noise(1)[0])[0]
        for layout in (dict(pitch=511), dict(pitch=4096), dict(offset=1 << 20), dict(width=127),
                       dict(fourcc=b"RG24")):
            self.assert_refused(errno.EINVAL, self.card.framebuffer, handle, **layout)

    def test_hostile_damage(self):
        before, after = noise(1), noise(2)
        memory = self.show(before[0])[1]
        memory[:len(after[0])] = after[0]
        for clip in ((5, 5, 5, 5), (9, 9, 1, 1), (-5, 0, 9, 9), (2**31 - 1, 0, -2**31, 9)):
            self.assert_refused(errno.EINVAL, self.card.commit_damage, [clip])
        self.card.commit_damage([(128, 0, 9999, 64)])
        self.assert_glass(before[1])

        self.card.commit_damage([(0, 63, 9999, 9999)])
        self.assert_glass(Picture(before[1].rows[:63] + after[1].rows[63:]))
        self.card.commit_damage([(0, 0, 128, 64)] * 50000)
        self.assert_glass(after[1])

    def test_imported_buffer(self):
        pixels, picture = noise(1)
        self.card.set_mode(self.card.framebuffer(self.card.imported(pixels)))
        self.assert_glass(picture)

    def test_unbind_in_the_middle_of_a_flip(self):
        memory = self.show(noise(1)[0])[1]
        shell(f"echo 10000 >{rig.FOLDER}/i2c_hz")
        framebuffer = self.card.framebuffer(self.card.dumb(noise(2)[0])[0])
        self.card.flip(framebuffer)
        shell(UNBIND)

        self.assertEqual(glass().lit(), 0)
        self.assert_refused(errno.ENODEV, self.card.flip, framebuffer)
        memory.close()


class Lifetime(WithPanel):
    def test_a_program_drawing_through_mmap_is_not_left_hanging(self):
        pixels, picture = noise(1)
        for remove in (lambda: shell(UNBIND), lambda: apply_overlay(NO_OVERLAY),
                       lambda: shell("rmmod ssdoled-i2c")):
            self.add_panel()
            with subprocess.Popen([PROGRAMS / "mmap-copy", "forever"],
                                  stdin=subprocess.PIPE) as child:
                child.stdin.write(pixels)
                child.stdin.close()
                self.assert_glass(picture)
                remove()
                self.assertEqual(glass().lit(), 0)
                time.sleep(0.1)
                child.terminate()
                self.assertIn(child.wait(5), (-signal.SIGTERM, -signal.SIGBUS))
        apply_overlay(NO_OVERLAY)
        shell("insmod $MODULES/ssdoled-i2c.ko")

    def test_an_open_file_outlives_its_device(self):
        self.add_panel()
        fd = os.open("/dev/fb0", os.O_RDWR)
        self.addCleanup(os.close, fd)
        self.add_panel()
        with self.assertRaises(OSError) as caught:
            os.write(fd, b"late")
        self.assertEqual(caught.exception.errno, errno.ENODEV)
        self.assert_glass(Picture(((False,) * 128,) * 64))

    def test_modetest_sets_the_mode_and_flips(self):
        self.add_panel()
        connector = shell("modetest -M ssdoled -c | awk '/connected/ { print $1 }'").strip()
        shell(f"echo 400000 >{rig.FOLDER}/i2c_hz")
        self.addCleanup(shell, f"echo 0 >{rig.FOLDER}/i2c_hz")
        with subprocess.Popen(["modetest", "-M", "ssdoled", "-v", "-s", f"{connector}:128x64"],
                              stdin=subprocess.PIPE, stdout=subprocess.DEVNULL,
                              stderr=subprocess.PIPE) as modetest:
            self.assertTrue(any(b"freq:" in line for line in modetest.stderr))
            self.assertGreater(len({glass(0.013) for _ in range(10)}), 1)
            modetest.communicate(b"\n")
        self.assertEqual(modetest.returncode, 0)
        self.assertGreaterEqual(int(shell("cat /sys/kernel/debug/dri/0/frames")), 60)
