# SPDX-License-Identifier: GPL-2.0-only
"""The option --preview. uml/test_screenshot.py compares its pictures with a panel's."""

import fcntl
import os
import pty
import struct
import subprocess
import sys
import termios

from lab.picture import Picture
from ..helpers.inside import TOOL, noise
from ..helpers.lettering import shows
from ..helpers.preview import WithPreview

LUMA = [sys.executable, "-m", "tests.programs.i2c_programs", "luma", "ssd1306"]


class Preview(WithPreview):
    def test_the_terminal_and_the_file_have_the_same_pixels(self):
        picture = noise(1)[1]
        self.assertEqual(self.drawn("show", stdin=picture.pbm()), picture)
        printed = self.tool("show", "--preview", stdin=picture.pbm())
        self.assertEqual(Picture.from_blocks(printed), picture)

    def test_a_small_terminal_gets_braille(self):
        picture = noise(1)[1]
        main, terminal = pty.openpty()
        fcntl.ioctl(terminal, termios.TIOCSWINSZ, struct.pack("4H", 24, 80, 0, 0))
        with subprocess.Popen([TOOL, "show", "--preview"], stdin=subprocess.PIPE,
                              stdout=terminal) as tool, open(main) as screen:
            tool.stdin.write(picture.pbm())
            tool.stdin.close()
            printed = "".join(screen.readline() for _ in range(64 // 4 + 2))
        os.close(terminal)
        self.assertEqual(printed.replace("\x1b[97;40m", "").replace("\x1b[m", ""), f"{picture}\n")

    def test_sizes(self):
        for width, height in ((128, 32), (32, 128), (72, 40), (132, 64)):
            shown = self.drawn("pattern", "--size", f"{width}x{height}")
            self.assertEqual((len(shown.rows[0]), len(shown.rows)), (width, height))
            self.assertEqual(shown.lit() - shown.crop(1, 1, width - 2, height - 2).lit(),
                             2 * (width + height - 2))
        for size in ("128", "128x", "0x0", "-8x8", "128x128", "256x64", "128x64x1"):
            self.assertIn("--size takes", self.preview("pattern", f"--size={size}", status=2))

    def test_a_reader_never_finds_half_a_file(self):
        pictures = [noise(seed)[1] for seed in (1, 2)]
        player = self.start("show", "--loop", "--rate", "1000")
        player.stdin.write(b"".join(map(Picture.pbm, pictures)))
        player.stdin.close()
        for picture in pictures:
            self.await_picture(picture.__eq__)
        contents = {self.file.read_bytes() for _ in range(20000)}
        self.assertLessEqual(len(contents), 2)
        self.assertTrue(all(content.endswith(b"IEND\xaeB`\x82") for content in contents))

        player.terminate()
        player.wait()
        self.assertEqual(list(self.folder.iterdir()), [self.file])

    def test_a_link_is_never_replaced(self):
        """The first link is like /dev/stdout, which is the whole system's."""
        pictures = [noise(seed)[1] for seed in (1, 2, 3)]
        for name, target in (("stdout", "/proc/self/fd/1"), ("dangling", self.file)):
            link = self.folder / name
            link.symlink_to(target)
            with open(self.file, "wb") as output:
                if name == "dangling":
                    self.file.unlink()
                subprocess.run([TOOL, "show", f"--preview={link}"], stdout=output, check=True,
                               input=b"".join(map(Picture.pbm, pictures)))
            self.assertTrue(link.is_symlink(), name)
            self.assertEqual(self.shown(), pictures[-1], name)

    def test_a_file_that_cannot_be_written_is_named(self):
        for command in (["pattern"], ["run", "true"]):
            self.assertIn("cannot save /missing/a.png: No such file",
                          self.tool("--preview=/missing/a.png", *command, status=1))
        self.assertIn("No space left", self.tool("--preview=/dev/full", "pattern", status=1))

    def test_the_status_screen_leaves_its_last_picture(self):
        process = self.start("stats")
        self.await_picture(lambda shown: shows("CPU", shown))
        process.terminate()
        self.assertEqual(process.wait(), 0)
        self.assertTrue(shows("CPU", self.shown()))

    def test_an_unchanged_luma_program(self):
        for height in (64, 32):
            picture = noise(1, 128, height)[1]
            self.assertEqual(self.drawn("run", "--size", f"128x{height}", *LUMA,
                                        stdin=picture.pbm()), picture)
        printed = self.tool("run", "--preview", *LUMA, stdin=noise(2)[1].pbm())
        self.assertEqual(Picture.from_blocks("┌" + printed.split("┌")[-1]), noise(2)[1])
