# SPDX-License-Identifier: GPL-2.0-only
"""Runs groups of tests side by side, each in a process of its own, and prints a summary.

Each group has a folder of logs. The runner writes the group's output to output.log there, and the
group writes its results to results.json. If the group has passed, the runner also writes the
checksum of the project's files to passed.sha256, so that a continued run can skip the group.
"""

import collections
import hashlib
import json
import os
import re
import shutil
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

from lab import build
from lab.kernel_log import Outcome, Results

LINES_SHOWN_OF_A_FAILURE = 80


class Report(NamedTuple):
    results: Results
    time_label: str


def save_results(results):
    """A group's process calls this as its last step."""
    (build.LOGS / "results.json").write_text(
        json.dumps([(outcome.value, name) for outcome, name in results]))


def load_results(folder):
    return [(Outcome(outcome), name)
            for outcome, name in json.loads((folder / "results.json").read_text())]


def has_failure(results):
    return any(outcome == Outcome.FAILED for outcome, _ in results)


def tally(results):
    counts = collections.Counter(outcome for outcome, _ in results)
    return ", ".join(f"{counts[outcome]} {outcome.value}" for outcome in Outcome)


def time_since(start):
    return "{}:{:02}".format(*divmod(round(time.monotonic() - start), 60))


def checksum(top):
    """Covers the name, the mode and the content of each of the project's files."""
    digest = hashlib.sha256()
    for name in build.source_files(top):
        path = top / name
        digest.update(repr((name, path.stat().st_mode, path.read_bytes())).encode())
    return digest.hexdigest()


class Runner:
    def __init__(self, top, logs, workers, continued=False, whole_groups=True):
        """whole_groups is false if the groups run only some of their tests."""
        self.top, self.logs, self.workers = top, logs, workers
        self.continued, self.whole_groups = continued, whole_groups
        self.interrupted = threading.Event()
        self.processes = []

    def execute(self, group, command, folder):
        """Logs the command's output, and also shows its lines of progress."""
        with (tempfile.TemporaryDirectory(prefix="ssdoled-") as scratch,
              open(folder / "output.log", "w", buffering=1) as log,
              subprocess.Popen(command, env=os.environ | dict(SSDOLED_LOGS=folder, TMPDIR=scratch),
                               stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                               stderr=subprocess.STDOUT, text=True, errors="replace") as process):
            self.processes.append(process)
            for line in process.stdout:
                log.write(line)
                if progress := re.search(r"==> (.*)|^ +(still at it.*)", line):
                    print(f"    {group}: {progress[progress.lastindex]}\n", end="")
        if process.returncode:
            return [(Outcome.FAILED, f"did not finish (status {process.returncode})")]
        return load_results(folder)

    def run_group(self, group, command):
        folder, checksum_at_start = self.logs / group, checksum(self.top)
        passed_checksum = folder / "passed.sha256"
        if (self.continued and passed_checksum.exists()
                and passed_checksum.read_text() == checksum_at_start):
            return Report(load_results(folder), "earlier")
        if self.interrupted.is_set():
            return Report([(Outcome.FAILED, "was not started")], "-")

        build.say(f"Testing: {group}")
        if folder.exists():
            shutil.rmtree(folder)
        folder.mkdir(parents=True)
        start = time.monotonic()
        report = Report(self.execute(group, command, folder), time_since(start))

        if has_failure(report.results):
            lines = (folder / "output.log").read_text().splitlines(keepends=True)
            print("".join(lines[-LINES_SHOWN_OF_A_FAILURE:]), end="")
        elif self.whole_groups and checksum(self.top) == checksum_at_start:
            passed_checksum.write_text(checksum_at_start)
        build.say(f"{group}: {tally(report.results)}, in {report.time_label}")
        return report

    def collect(self, future):
        """Waits for a group's report. Ctrl+C ends the running groups, and starts no others."""
        while True:
            try:
                return future.result()
            except KeyboardInterrupt:
                self.interrupted.set()
                for process in self.processes:
                    process.terminate()
            except Exception as error:
                return Report([(Outcome.FAILED, f"could not be run: {error!r}")], "-")

    def print_summary(self, reports, total_time):
        print()
        for group, report in reports.items():
            logs = f"; see {self.logs / group}" if has_failure(report.results) else ""
            print(f"{group:18}{report.time_label:>7}  {tally(report.results)}{logs}")
        print(f"{'in all':18}{total_time:>7}\n")

        for group, report in reports.items():
            for outcome, name in report.results:
                if outcome != Outcome.PASSED:
                    print(f"{outcome.name} {group}: {name}")
        if self.interrupted.is_set():
            print("The run was interrupted. To continue it, repeat the command with CONTINUE=1.")

    def run(self, commands):
        """Starts each group's command, in the order given. Returns the exit status."""
        start = time.monotonic()
        with ThreadPoolExecutor(self.workers) as pool:
            futures = {group: pool.submit(self.run_group, group, command)
                       for group, command in commands.items()}
            reports = {group: self.collect(future) for group, future in futures.items()}

        self.print_summary(reports, time_since(start))
        results = [result for report in reports.values() for result in report.results]
        if not results:
            print("error: no test has a name that matches", file=sys.stderr)
        print(tally(results))
        return int(has_failure(results) or not results)
