# SPDX-License-Identifier: GPL-2.0-only
"""Installing into a DESTDIR as a packager does, and what a build says when something is missing."""

import os
import re
import subprocess
import tempfile
import unittest
from pathlib import Path

from lab import build, uml

PREFIX = "/opt/oled"


def make(*arguments, **environment):
    """Returns the exit status and the output."""
    result = subprocess.run(["make", "-s", "-C", build.TOP, *arguments],
                            env=os.environ | environment, text=True,
                            stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    return result.returncode, result.stdout


class InAFolder(unittest.TestCase):
    def setUp(self):
        build.run(build.SCRIPTS / "package/libraries")
        self.scratch = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.root = self.scratch / "the root"

    def files(self):
        return {f"/{path.relative_to(self.root)}" for path in self.root.rglob("*")
                if path.is_file()}

    def make(self, target, *arguments, **environment):
        return make(target, f"DESTDIR={self.root}", f"PREFIX={PREFIX}", "CFLAGS=-O0", *arguments,
                    **environment)

    def succeed(self, *arguments, **environment):
        status, output = self.make(*arguments, **environment)
        self.assertEqual(status, 0, output)
        return output

    def path_with(self, name, script):
        """A value for PATH, in which this script takes the place of a program."""
        (self.scratch / name).write_text(f"#!/bin/sh\n{script}\n")
        (self.scratch / name).chmod(0o755)
        return f"{self.scratch}:{os.environ['PATH']}"


class Destdir(InAFolder):
    def test_modules_for_the_given_kernel_and_everything_else(self):
        stock = build.get("stock", "amd64")
        self.succeed("install", f"KDIR={stock}/headers", "CC=gcc")
        files = self.files()

        release = (stock / "release").read_text().strip()
        self.assertCountEqual([re.sub(r"\.ko.*", "", name) for name in files
                               if not name.startswith(PREFIX)],
                              ["/etc/ssdoled.conf", *(f"/lib/modules/{release}/updates/{name}"
                                                      for name in uml.DRIVER.split())])
        self.assertLessEqual({f"{PREFIX}/{name}" for name in (
            "lib/modprobe.d/ssdoled.conf", "lib/systemd/system/ssdoled@.service",
            "lib/udev/rules.d/72-ssdoled.rules", "share/man/man1/ssdoled.1",
            "share/ssdoled/overlays/ssdoled-i2c.dtbo", "share/consolefonts/ssdoled-5x7.psf.gz",
            "share/consolefonts/ssdoled-6x8.psf.gz", "lib/ssdoled/libssdoled-run.so")}, files)

        # Every program that a rule or a unit starts is installed there, and can be run.
        rules_and_units = "".join(Path(f"{self.root}{name}").read_text() for name in files
                                  if name.endswith((".rules", ".service")))
        programs = set(re.findall(r"/[\w/]*(?:bin/ssdoled|libexec/[\w/-]+)", rules_and_units))
        self.assertEqual(len(programs), 3)
        for program in programs:
            self.assertTrue(os.access(f"{self.root}{program}", os.X_OK), program)

        tool = Path(f"{self.root}{PREFIX}/bin/ssdoled")
        self.assertIn(b"console on|off", build.run(tool, "--help"))
        for folder in ("lib/ssdoled", "share/consolefonts"):
            self.assertIn(f"{PREFIX}/{folder}".encode(), tool.read_bytes())

        # The advice, the manual page and the settings file name the installed manual.
        advice = subprocess.run([tool, "status"], stdout=subprocess.PIPE, text=True).stdout
        self.assertIn(f"{PREFIX}/share/doc/ssdoled-dkms/install.rst", advice)
        for name in files:
            if "/share/doc/" not in name:
                self.assertNotRegex(Path(f"{self.root}{name}").read_bytes(),
                                    rb"/usr/[\w/]*ssdoled", name)

        self.succeed("uninstall")
        self.assertEqual(list(self.root.rglob("*ssdoled*")), [])

    def test_the_source_for_dkms_and_an_upgrade_that_keeps_the_settings(self):
        path = self.path_with("dkms", "echo DKMS must not run for a DESTDIR; exit 1")
        self.succeed("install", PATH=path)
        source, = self.root.glob("usr/src/ssdoled-*")
        self.assertIn(f'PACKAGE_VERSION="{source.name.removeprefix("ssdoled-")}"',
                      (source / "dkms.conf").read_text())
        self.assertTrue((source / "compat/features").exists())

        # A file that only the earlier version had.
        files = self.files()
        Path(f"{self.root}{PREFIX}/bin/old").touch()
        with open(f"{self.root}{PREFIX}/share/ssdoled/installed-files", "a") as listing:
            print(f"{PREFIX}/bin/old", file=listing)
        (self.root / "etc/ssdoled.conf").write_text("contrast = 9\n")
        self.succeed("install", PATH=path)
        self.assertEqual(self.files(), files)

        self.assertIn("Keeping", self.succeed("uninstall"))
        self.assertEqual(self.files(), {"/etc/ssdoled.conf"})
        self.assertEqual((self.root / "etc/ssdoled.conf").read_text(), "contrast = 9\n")


class Missing(InAFolder):
    def assert_refused(self, message, *arguments, **environment):
        status, output = self.make(*arguments, **environment)
        self.assertNotEqual(status, 0)
        self.assertRegex(output, message)
        self.assertEqual(self.files(), set())

    def test_a_library(self):
        (self.scratch / "gif_lib.h").write_text("#error This header is not installed.\n")
        self.assert_refused("error: the tool needs the library giflib", "install",
                            f"CPPFLAGS=-I{self.scratch}")

    def test_a_font(self):
        self.assert_refused("error: the tool needs the font 5x7.pcf.gz; install X.Org",
                            "install", f"FONTS={self.scratch}")

    def test_a_program_that_converts_fonts(self):
        for missing in ("pcf2bdf", "bdf2psf"):
            programs = self.scratch / missing
            build.run("cp", "-rs", "/usr/bin/.", programs)
            (programs / missing).unlink()
            self.assert_refused(f"error: install the program {missing}", "install",
                                PATH=str(programs))

    def test_the_list_of_installed_files(self):
        self.assert_refused("give the same DESTDIR and PREFIX as for make install", "uninstall")
