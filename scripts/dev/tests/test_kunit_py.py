# SPDX-License-Identifier: GPL-2.0-only
"""The kernel's own kunit.py runs the suites, built in and with no device tree."""

import re
import sys
import unittest

from lab import build
from . import tree


class KunitPy(unittest.TestCase):
    def test_stock_run(self):
        build.need("flex", "bison", "bc")
        with tree.with_driver("6.18") as linux:
            output = build.run("timeout", "-k", "5", "3000", sys.executable,
                               "tools/testing/kunit/kunit.py", "run",
                               "--kernel_args=time-travel=inf-cpu",
                               f"--kunitconfig={tree.DRIVER}/tests", cwd=linux).decode()

        summary = re.search(r"Ran \d+ tests: passed: (\d+).*", output)
        print(summary[0])
        self.assertGreater(int(summary[1]), 200)
