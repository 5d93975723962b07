# SPDX-License-Identifier: GPL-2.0-only
"""What users expect of any command: a version, help, warnings, JSON and completion."""

import json
import re
import shlex

from lab import build, rig
from ..helpers.inside import TOOL, WithPanel, glass, shell

COMPLETE = """. /usr/share/bash-completion/bash_completion; . {script}
COMP_LINE={line}; COMP_POINT=${{#COMP_LINE}}; COMP_WORDS=({words}); COMP_CWORD={position}
_ssdoled {tool}; echo "${{COMPREPLY[@]}}"
"""


def completions(line):
    words = line.split(" ")
    return shell(COMPLETE.format(script=build.SCRIPTS / "tool/ssdoled.bash", tool=TOOL,
                                 line=shlex.quote(line), words=shlex.join(words),
                                 position=len(words) - 1)).split()


class Habits(WithPanel):
    def setUp(self):
        self.add_panel()

    def test_the_version_is_the_packages(self):
        self.assertEqual(self.tool("--version"), f"ssdoled {build.VERSION}\n")

    def test_each_command_has_its_own_help(self):
        commands = re.findall(r"^  ([a-z]+) ", self.tool("--help"), re.M)
        helps = {command: self.tool(command, "--help") for command in commands}
        for command, text in helps.items():
            self.assertIn(f"Usage: ssdoled {command} ", text)
        self.assertEqual([[command for command in commands if option in helps[command]]
                          for option in ("--loop", "--json")], [["show"], ["status", "get"]])

    def test_an_option_that_does_not_apply_gets_a_warning(self):
        self.assertIn('--dither does not apply to "text"', self.tool("text", "--dither", "a"))
        self.assertEqual(self.tool("text", "--invert", "a"), "")

    def test_set_points_to_an_overlay_parameter(self):
        self.assertIn('add ",rotation=180" to the dtoverlay',
                      self.tool("set", "rotation", "180", status=1))

    def test_get_as_json(self):
        self.tool("set", "contrast", "7")
        values = json.loads(self.tool("get", "--json"))
        self.assertEqual("".join(f"{name} = {value}\n" for name, value in values.items()),
                         self.tool("get"))
        self.assertEqual(json.loads(self.tool("get", "--json", "contrast")), {"contrast": 7})

    def test_status_as_json(self):
        report = json.loads(self.tool("status", "--json"))
        panel, = report["panels"]
        self.assertEqual([report["ok"], *map(panel.get, ("name", "fbdev", "height", "errors"))],
                         [True, "1-003c", "/dev/fb0", 64, 0])

        self.add_panel(rig.i2c_node() + rig.spi_node("solomon,ssd1322"), address=0x3d)
        report = json.loads(self.tool("status", "--json", status=1))
        advice = report["panels"][0]["advice"][-1]
        self.assertEqual((report["ok"], len(report["panels"]), advice["kind"]),
                         (False, 2, "problem"))
        self.assertIn("no answer", advice["text"])

    def test_completion(self):
        for line, expected in (("ssdoled sta", ["status", "stats"]),
                               ("ssdoled show --lo", ["--loop"]), ("ssdoled text --lo", []),
                               ("ssdoled -d /dev/fb0 set contr", ["contrast"]),
                               ("ssdoled console o", ["on", "off"]),
                               ("ssdoled text --font Lat15-VGA8", ["Lat15-VGA8"]),
                               ("ssdoled run --size 128x32 --prev", ["--preview"])):
            self.assertEqual(completions(line), expected, line)


class WithoutAPicture(WithPanel):
    def test_pattern_has_a_border_and_four_different_corners(self):
        self.add_panel()
        self.tool("pattern")
        shown = glass()
        self.assertEqual(shown.lit() - shown.crop(1, 1, 126, 62).lit(), 2 * 128 + 2 * 62)
        self.assertEqual(len({shown.crop(x, y, 14, 10) for x in (2, 112) for y in (2, 52)}), 4)

    def test_usage(self):
        self.assertIn("console on|off", self.tool("--help"))
        self.assertIn("unknown command", self.tool("paint", status=2))
        self.assertIn("on, off or auto", self.tool("console", "sideways", status=2))
        self.assertIn("from 1 to 1000", self.tool("--rate", "fast", "show", status=2))
        self.assertIn("no panel found", self.tool("pattern", status=1))
        self.assertIn("not a framebuffer", self.tool("-d", "/dev/null", "pattern", status=1))
