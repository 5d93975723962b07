# SPDX-License-Identifier: GPL-2.0-only
"""What programs do through /dev/fb0, sensible and not."""

import errno
import mmap
import os
import signal
import stat
import struct
import subprocess
import time
from pathlib import Path

from lab import build, rig
from lab.picture import Picture
from ..helpers import fbdev, kms
from ..helpers.inside import (FRAME, NO_OVERLAY, PROGRAMS, SOCKET, UNBIND, WithPanel, apply_overlay,
                              glass, noise, shell)


def as_ssd1307fb(picture):
    """The leftmost pixel in bit 0, and each row rounded up to a byte."""
    return b"".join(sum(lit << x for x, lit in enumerate(row)).to_bytes((len(row) + 7) // 8,
                                                                        "little")
                    for row in picture.rows)


class Fbdev(WithPanel):
    def test_write_mmap_and_blank_on_both_chips_and_buses(self):
        for chip in ("ssd1306", "ssd1309"):
            for node, wiring in ((rig.i2c_node, {}), (rig.spi_node, dict(bus="spi", address=2))):
                self.add_panel(node(f"solomon,{chip}-oled"), chip=chip, **wiring)
                with fbdev.Device() as fb:
                    pixels, picture = noise(1)
                    fb.write(pixels)
                    self.assert_glass(picture)

                    pixels, picture = noise(2)
                    with fb.map() as mapped:
                        mapped[:] = pixels
                        self.assert_glass(picture)

                    fb.blank(True)
                    self.assertEqual(glass().lit(), 0)
                    fb.blank(False)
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
        with fbdev.Device() as fb:
            fb.set(activate=fbdev.FB_ACTIVATE_FORCE)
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

    def test_the_defaults(self):
        self.add_panel()
        with fbdev.Device() as fb:
            self.assertEqual(fb.fix(), ("ssdoleddrmfb", 32768, fbdev.FB_VISUAL_TRUECOLOR, 512))
            self.assertEqual(struct.unpack("40I", fb.var()),
                             (128, 64, 128, 64, 0, 0, 32, 0, 16, 8, 0, 8, 8, 0, 0, 8, 0, 0, 0, 0,
                              0, 0, 11, 22, *[0] * 16))
            self.assertEqual(fb.read(), bytes(32768))

    def test_a_program_for_ssd1307fb(self):
        for width, pitch in ((128, 16), (100, 13)):
            self.add_panel(rig.i2c_node("solomon,ssd1306fb-i2c", f"solomon,width = <{width}>; "
                                        "solomon,com-invdir; bits-per-pixel = <1>;"), width=width)
            first, second = noise(1, width)[1], noise(2, width)[1]
            with fbdev.Device() as fb, fb.map() as mapped:
                self.assertEqual(fb.fix()[1:], (64 * pitch, fbdev.FB_VISUAL_MONO10, pitch))
                fb.write(as_ssd1307fb(first))
                self.assert_glass(first)
                mapped[:] = as_ssd1307fb(second)
                self.assert_glass(second)

    def test_the_depth_changes_beside_a_drm_master_that_shows_nothing(self):
        self.add_panel()
        self.addCleanup(kms.Card().close)
        picture = noise(1)[1]
        with fbdev.Device() as fb:
            fb.set(bits_per_pixel=8)
            fb.write(bytes(128 if lit else 127 for row in picture.rows for lit in row))
        self.assert_glass(picture)

    def test_double_buffering(self):
        self.add_panel()
        with fbdev.Device() as fb:
            fb.set(yres_virtual=128)
            with fb.map() as mapped:
                shown = glass()
                for seed in range(1, 6):
                    pixels, picture = noise(seed)
                    mapped[seed % 2 * 32768:(seed % 2 + 1) * 32768] = pixels
                    self.assert_glass(shown)
                    fb.pan(seed % 2 * 64)
                    self.assert_glass(shown := picture)

                mapped[32768:], picture = noise(6)
                self.assert_glass(picture)
                pixels, picture = noise(7)
                for start in (0, 16384):
                    os.pwrite(fb.fileno(), pixels[start:start + 16384], 32768 + start)
                self.assert_glass(picture)

    def test_mmap_in_the_last_row_alone(self):
        """That row is alone on the last page."""
        self.add_panel(rig.i2c_node("sinowealth,sh1106-oled", "solomon,width = <132>; "
                                    "solomon,height = <32>;"), chip="sh1106", width=132, height=32)
        with fbdev.Device() as fb, fb.map() as mapped:
            mapped[-4:] = b"\xff" * 4
            self.assert_glass(Picture(((False,) * 132,) * 31 + ((False,) * 131 + (True,),)))

    def test_mappings_through_two_nodes_and_a_private_one(self):
        self.add_panel()
        os.mknod("/dev/other", stat.S_IFCHR, os.stat("/dev/fb0").st_rdev)
        self.addCleanup(os.unlink, "/dev/other")
        with fbdev.Device() as fb, fb.map() as one, fb.map(flags=mmap.MAP_PRIVATE) as private, \
                fbdev.Device("/dev/other") as other, other.map() as two:
            one[0] = two[0] = 0
            for seed, mapped in enumerate((one, two, one, two)):
                glass()
                mapped[:], picture = noise(seed)
                self.assert_glass(picture)
            self.assertEqual(private[:], one[:])
            private[:] = bytes(32768)
            self.assertEqual(fb.read(), noise(3)[0])

    def test_a_child_that_strays_past_the_buffer_gets_sigbus_and_harms_nobody(self):
        self.add_panel()
        with fbdev.Device() as fb, mmap.mmap(fb.fileno(), 1 << 20) as mapped:
            if not (child := os.fork()):
                mapped[2 * 32768] = 1
                os._exit(0)
            self.assertEqual(os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]), -signal.SIGBUS)

            for seed in (1, 2):
                mapped[:32768], picture = noise(seed)
                self.assert_glass(picture)

    def test_waiting_for_vsync_takes_a_frame(self):
        self.add_panel()
        with fbdev.Device() as fb:
            for blank, wait in ((False, fb.await_vsync), (True, fb.await_vsync),
                                (False, lambda: fb.pan(0, activate=fbdev.FB_ACTIVATE_VBL))):
                fb.blank(blank)
                # The first wait starts in the middle of a frame.
                wait()
                start = time.monotonic()
                for _ in range(100):
                    wait()
                self.assertAlmostEqual((time.monotonic() - start) / FRAME, 100,
                                       delta=10 if blank else 1)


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
                self.assertEqual(child.wait(5), -signal.SIGTERM)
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
        # The fbdev core gives the driver no way to make fsync() fail, and the manual says so.
        os.fsync(fd)
        self.assertIn("``fsync()`` still returns 0",
                      (build.TOP / "Documentation/faults.rst").read_text())
        self.assert_glass(Picture(((False,) * 128,) * 64))
