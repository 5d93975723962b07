# SPDX-License-Identifier: GPL-2.0-only
"""The runner, with shell commands in place of the groups."""

import signal
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from lab import build

PASS = """echo '[["passed", "a test"]]' >$SSDOLED_LOGS/results.json"""
FAIL = PASS.replace("passed", "failed")
WAIT = "echo '==> waiting'; exec sleep 100"

DRIVE = """import pathlib, signal, sys
from tests.runner import Runner
signal.signal(signal.SIGINT, signal.default_int_handler)
top = pathlib.Path.cwd()
sys.exit(Runner(top, top / "build", **{options!r}).run({commands!r}))
"""


class Runner(unittest.TestCase):
    def setUp(self):
        self.top = Path(self.enterContext(tempfile.TemporaryDirectory()))
        build.run("git", "init", self.top)
        (self.top / ".gitignore").write_text("build\n")
        (self.top / "source").write_text("one")

    def start(self, groups, workers=1, **options):
        commands = {group: ["sh", "-c", script] for group, script in groups.items()}
        script = DRIVE.format(options=dict(workers=workers, **options), commands=commands)
        return subprocess.Popen([sys.executable, "-uc", script], cwd=self.top, text=True,
                                stdout=subprocess.PIPE, stderr=subprocess.STDOUT)

    def finish(self, process, status):
        output = process.communicate(timeout=60)[0]
        self.assertEqual(process.returncode, status, output)
        return output

    def test_a_failure_of_any_kind_fails_only_its_group(self):
        output = self.finish(self.start(dict(
            fails=FAIL, crashes=f"{PASS}; echo last words; kill -9 $$", is_silent="true",
            passes=f"echo chatter; {PASS}")), 1)
        self.assertRegex(output, r"\npasses +\d+:\d\d  1 passed, 0 failed")
        self.assertRegex(output, r"(?s)last words.*FAILED crashes.*\n1 passed, 3 failed.*\n$")
        self.assertNotIn("chatter", output)
        self.assertEqual((self.top / "build/passes/output.log").read_text(), "chatter\n")

    def test_groups_run_side_by_side(self):
        """Opening a named pipe blocks until the other group opens it too."""
        (self.top / "build").mkdir()
        build.run("mkfifo", self.top / "build/pipe")
        self.finish(self.start(dict(reads=f"timeout 50 cat build/pipe && {PASS}",
                                    writes=f"timeout 50 tee build/pipe && {PASS}"), workers=2), 0)

    def test_an_interrupted_run_is_summed_up_and_can_be_continued(self):
        process = self.start(dict(first=PASS, second=WAIT, third=PASS))
        next(line for line in process.stdout if "second: waiting" in line)
        process.send_signal(signal.SIGINT)
        self.assertRegex(self.finish(process, 1), r"(?s)FAILED second: did not finish.*"
                         r"FAILED third: was not started.*CONTINUE=1.*\n1 passed, 2 failed")

        process = self.start(dict(first=FAIL, second=PASS, third=PASS), continued=True)
        self.assertRegex(self.finish(process, 0), r"(?s)\nfirst +earlier.*\n3 passed")

    def test_only_a_whole_pass_on_the_same_files_is_skipped(self):
        for name, script, options, change in (
                ("a failure", FAIL, {}, "true"),
                ("some of the tests", PASS, dict(whole_groups=False), "true"),
                ("a changed file", PASS, {}, "echo two >source"),
                ("a changed mode", PASS, {}, "chmod +x source"),
                ("a new file", PASS, {}, "touch new"),
                ("a change during the run", f"echo three >source; {PASS}", {}, "echo two >source")):
            with self.subTest(name):
                self.finish(self.start(dict(group=script), **options), script == FAIL)
                build.run("sh", "-c", change, cwd=self.top)
                self.assertIn("Testing: group",
                              self.finish(self.start(dict(group=PASS), continued=True), 0))
        self.finish(self.start(dict(group=FAIL)), 1)

    def test_a_run_without_any_test_fails(self):
        output = self.finish(self.start(dict(group="echo [] >$SSDOLED_LOGS/results.json")), 1)
        self.assertIn("no test has a name that matches", output)


class TimeLimit(unittest.TestCase):
    def test_the_command_ends_when_timeout_is_killed(self):
        """After Ctrl+C, subprocess.run() ends its child with SIGKILL, which cannot be passed on."""
        command = ["sh", "-c", "echo started; read line; echo survived"]
        with subprocess.Popen([*build.time_limit(60), *command], stdin=subprocess.PIPE,
                              stdout=subprocess.PIPE) as process:
            self.assertEqual(process.stdout.readline(), b"started\n")
            process.kill()
            process.wait()
            self.assertEqual(process.communicate()[0], b"")
