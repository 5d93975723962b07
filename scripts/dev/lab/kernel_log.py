# SPDX-License-Identifier: GPL-2.0-only
"""Finds test results and the kernel's own complaints in its log."""

import enum
import re

# An overlay that changes "status" is told that the property is never freed, which is no fault.
REPORT = re.compile(r"WARNING:(?! memory leak will occur if overlay removed)|BUG:|UBSAN:|Oops|"
                    r"Kernel panic|OF: ERROR|kmemleak: \d+ new|INFO: |unreferenced object")
RESULT = re.compile(r"^(?:\[[ \d.]+\] )?( *)(ok|not ok) \d+ (.*)$")


class Outcome(enum.Enum):
    PASSED = "passed"
    FAILED = "failed"
    SKIPPED = "skipped"


Results = list[tuple[Outcome, str]]


def reports(log: str) -> list[str]:
    return [line for line in log.splitlines() if REPORT.search(line)]


def ktap_results(log: str) -> Results:
    """Each test's outcome and name. A line that sums up others is left out."""
    results = []
    previous_depth = 0
    for line in log.splitlines():
        match = RESULT.match(line)
        if not match:
            continue
        depth, passed = len(match[1]), match[2] == "ok"
        if depth >= previous_depth or not passed:
            outcome = Outcome.SKIPPED if "# SKIP" in match[3] else Outcome.PASSED
            results.append((outcome if passed else Outcome.FAILED, match[3]))
        previous_depth = depth
    return results
