# SPDX-License-Identifier: GPL-2.0-only
"""The tool on the host, where it draws into a PNG file. These tests need no kernel."""

import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from PIL import Image

from .inside import TOOL
from .lettering import CLEAR, place_of
from .picture_files import picture_of

PATIENCE = 60


class WithPreview(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.file = self.folder / "preview.png"

    def tool(self, *arguments, stdin=b"", status=0, **options):
        """Returns what the tool prints. "stdin" is bytes, or an open file."""
        options["input" if isinstance(stdin, bytes) else "stdin"] = stdin
        result = subprocess.run([TOOL, *arguments], stdout=subprocess.PIPE,
                                stderr=subprocess.STDOUT, timeout=PATIENCE, **options)
        self.assertEqual(result.returncode, status, result.stdout)
        return result.stdout.decode()

    def preview(self, *arguments, **options):
        """Runs the tool with a new file for its picture, and returns what the tool prints."""
        self.file.unlink(missing_ok=True)
        return self.tool(f"--preview={self.file}", *arguments, **options)

    def shown(self):
        with Image.open(self.file) as image:
            return picture_of(image)

    def drawn(self, *arguments, **options):
        """Returns the picture of a command that must have nothing to say."""
        self.assertEqual(self.preview(*arguments, **options), "")
        return self.shown()

    def start(self, *arguments):
        process = self.enterContext(subprocess.Popen(
            [TOOL, f"--preview={self.file}", *arguments], stdin=subprocess.PIPE, bufsize=0))
        self.addCleanup(process.kill)
        return process

    def await_picture(self, is_wanted):
        """Returns the first picture of a running command for which is_wanted() is true."""
        deadline, shown = time.monotonic() + PATIENCE, None
        while time.monotonic() < deadline:
            if self.file.exists() and is_wanted(shown := self.shown()):
                return shown
            time.sleep(0.01)
        self.fail(f"the last picture was:\n{shown}")

    def assert_places(self, shown, places, font=CLEAR, scale=1):
        self.assertEqual({text: place_of(text, shown, font, scale) for text in places}, places,
                         shown)
