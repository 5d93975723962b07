# SPDX-License-Identifier: GPL-2.0-only
"""Runs the named groups of tests, and ends with the number that passed and failed."""

import argparse
import re
import sys
import unittest
from collections.abc import Callable
from functools import partial

from lab import build, kernel_log, qemu, uml

Results = list[tuple[bool, str]]


def unit_tests(*names: str) -> Results:
    suite = unittest.defaultTestLoader.loadTestsFromNames([f"tests.{name}" for name in names])
    result = unittest.TextTestRunner(verbosity=2).run(suite)
    failed = [str(test) for test, _ in result.failures + result.errors]
    return [(True, "")] * max(result.testsRun - len(failed), 0) + [(False, n) for n in failed]


def kunit_results(log: str) -> Results:
    results = kernel_log.ktap_results(log)
    notable = re.findall(r"^.*(?:FAILED|Expected| == |fastest path|optimal).*$", log, re.M)
    print("\n".join(notable[:60]))
    return results or [(False, "KUnit ran no test")]


def kunit_uml(series: str) -> Results:
    return kunit_results(uml.run("insmod $MODULES/ssdoled-test.ko", series)[1])


def kunit_qemu(machine: str, vector_unit: str) -> Results:
    guest = qemu.TestKernel(machine)
    try:
        # There is no fb9, which keeps fbcon off the panels under test.
        guest.boot(cmdline="fbcon=map:9 kunit.enable=1 kunit.filter=speed>slow")
        guest.run(f"for name in {uml.DRIVER} ssdoled-test; do insmod $name.ko; done", 3000)
        log = guest.checked_log()
    finally:
        guest.close()
    return [*kunit_results(log), (f"fastest path is {vector_unit}" in log, f"{vector_unit} in use")]


def programs_uml(series: str, module: str, *packages: str) -> Results:
    build.need("libdrm-tests", *packages)
    build.program("ssdoled")
    build.program("mmap-copy")
    output, _ = uml.run(f"python3 -m tests --tap {module}", series)
    results = kernel_log.ktap_results(output)
    if not all(passed for passed, _ in results):
        print(output)
    return results or [(False, f"{module} ran no test")]


QUICK: dict[str, Callable[[], Results]] = {
    "kunit": partial(kunit_uml, "6.12"),
    "programs": partial(programs_uml, "6.12", "uml_programs"),
    "overlays": partial(programs_uml, "6.12", "uml_overlays"),
    "tool": partial(programs_uml, "6.12", "uml_tool"),
    "bytes": partial(unit_tests, "test_bytes"),
    "pi": partial(unit_tests, "test_pi"),
}
SLOW: dict[str, Callable[[], Results]] = {
    "clients": partial(programs_uml, "6.12", "uml_clients", "fbset", "ffmpeg", "python3-luma.core"),
    "kunit-6.18": partial(kunit_uml, "6.18"),
    "kunit-7.3": partial(kunit_uml, "7.3"),
    "programs-6.18": partial(programs_uml, "6.18", "uml_programs"),
    "programs-7.3": partial(programs_uml, "7.3", "uml_programs"),
    "kunit-arm64": partial(kunit_qemu, "arm64", "NEON"),
    "kunit-armv7": partial(kunit_qemu, "armv7", "NEON"),
    "kunit-x86-64": partial(kunit_qemu, "x86-64", "AVX2"),
    "stress": partial(unit_tests, "test_stress"),
    "coverage": partial(unit_tests, "test_coverage"),
    "builds": partial(unit_tests, "test_builds"),
    "package": partial(unit_tests, "test_package"),
}


def main() -> int:
    groups = QUICK | SLOW
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("groups", nargs="*", metavar="GROUP", help=f"all, or {', '.join(groups)}")
    parser.add_argument("--tap", metavar="MODULE", help="run one module here, for use inside UML")
    arguments = parser.parse_args()

    if arguments.tap:
        for number, (passed, name) in enumerate(unit_tests(arguments.tap), 1):
            print("ok" if passed else "not ok", number, name or arguments.tap)
        return 0

    chosen = list(groups) if arguments.groups == ["all"] else arguments.groups or list(QUICK)
    if unknown := set(chosen) - set(groups):
        parser.error(f"no such group: {', '.join(unknown)}; there are {', '.join(groups)}")

    results: Results = []
    for group in chosen:
        build.say(f"Testing: {group}")
        try:
            outcome = groups[group]()
        except build.Failure as failure:
            print(failure)
            outcome = [(False, "did not finish")]
        build.say(f"{group}: {sum(passed for passed, _ in outcome)} of {len(outcome)}")
        results += [(passed, f"{group}: {name}") for passed, name in outcome]

    failures = [name for passed, name in results if not passed]
    for name in failures:
        print("FAILED", name)
    print(f"{len(results) - len(failures)} passed, {len(failures)} failed")
    return bool(failures)


sys.exit(main())
