# SPDX-License-Identifier: GPL-2.0-only
"""The groups of tests. Each is a function that runs the tests whose names contain "match"."""

import os
import re
import shlex
import unittest
from functools import partial

from lab import build, kernel_log, qemu, uml
from lab.kernel_log import Outcome
from .helpers import musl

OTHER_SERIES = ("6.1", "6.12.38", "6.18", "7.3")
TOOL_TESTS = ("test_drawing_commands test_screenshot test_status_command test_status_advice "
              "test_settings test_command_line")
STATS_TESTS = "test_status_screen test_status_items test_status_layout test_sharing_the_panel"
PREVIEW_TESTS = "test_preview test_text_command test_fonts test_show_command test_picture_formats"


class Recorder(unittest.TextTestResult):
    def __init__(self, *arguments):
        super().__init__(*arguments)
        self.passes = []

    def addSuccess(self, test):
        super().addSuccess(test)
        self.passes.append((test, ""))


def unless_empty(results, match):
    """Running no test at all is a failure, unless only some tests were asked for."""
    return results if results or match else [(Outcome.FAILED, "no test ran")]


def unit_tests(names, match):
    """Runs Python tests in this process. The names are of modules or classes in this package."""
    loader = unittest.TestLoader()
    loader.testNamePatterns = [f"*{match}*"]
    suite = loader.loadTestsFromNames([f"tests.{name}" for name in names.split()])
    result = unittest.TextTestRunner(verbosity=2, resultclass=Recorder).run(suite)
    kinds = {Outcome.PASSED: result.passes, Outcome.SKIPPED: result.skipped,
             Outcome.FAILED: result.failures + result.errors}
    return unless_empty([(outcome, str(test)) for outcome, tests in kinds.items()
                         for test, _ in tests], match)


def kunit_filter(match):
    """For the kernel's command line. A match with a dot names a suite and a test."""
    return f"kunit.filter_glob={'' if '.' in match else '*.'}*{match}*" if match else ""


def kunit_results(log, match):
    notable = re.findall(r"^.*(?:FAILED|Expected| == |fastest path|optimal).*$", log, re.M)
    print("\n".join(notable[:60]))
    return unless_empty(kernel_log.ktap_results(log), match)


def kunit_uml(series, match):
    _, log = uml.run("insmod $MODULES/ssdoled-test.ko", series,
                     arguments=tuple(kunit_filter(match).split()))
    return kunit_results(log, match)


def kunit_qemu(machine, vector_unit, match):
    guest = qemu.TestKernel(machine)
    try:
        # There is no fb9, which keeps fbcon off the panels under test.
        guest.boot(cmdline="fbcon=map:9 kunit.enable=1 kunit.filter=speed>slow "
                           + kunit_filter(match))
        guest.run(f"for name in {uml.DRIVER} ssdoled-test; do insmod $name.ko; done", 3000)
        log = guest.checked_log()
    finally:
        guest.close()
    results = kunit_results(log, match)
    if not match:
        in_use = Outcome.PASSED if f"fastest path is {vector_unit}" in log else Outcome.FAILED
        results.append((in_use, f"{vector_unit} in use"))
    return results


def inside_uml(modules, match, series="6.12", cmdline="", environment=""):
    """Runs modules of the folder uml/."""
    build.need("libdrm-tests")
    build.program("ssdoled")
    build.program("mmap-copy")
    names = " ".join(f"uml.{module}" for module in modules.split())
    output, _ = uml.run(f"{environment} python3 -m tests --match={shlex.quote(match)} "
                        f"--tap '{names}'", series, arguments=tuple(cmdline.split()))
    print(output)
    return unless_empty(kernel_log.ktap_results(output), match)


def programs_uml(series, match):
    return (inside_uml("test_fbdev test_frame_timing test_drm", match, series)
            + inside_uml("test_without_fbdev", match, series, "drm_kms_helper.fbdev_emulation=0")
            + inside_uml("test_overallocated_fbdev", match, series,
                         "drm_kms_helper.drm_fbdev_overalloc=300"))


def prepare_tool():
    build.need("console-setup-linux", "fontconfig", "fonts-dejavu-core", "fonts-unifont",
               "xfonts-unifont", "python3-luma.oled", "python3-pil", "python3-smbus2")
    build.console_fonts()
    build.program("ssdoled")
    build.program("libssdoled-run.so")


def tool_on_host(modules, match):
    """Runs modules of the folder host/."""
    prepare_tool()
    return unit_tests(" ".join(f"host.{module}" for module in modules.split()), match)


def tool_uml(modules, match, series="6.12", environment=""):
    prepare_tool()
    build.need("i2c-tools", "bash-completion", "iproute2", "strace")
    build.program("static-program")
    build.program("i2c-noise")
    return inside_uml(modules, match, series, environment=environment)


def sanitized_tool(match):
    """A sanitizer saves its report in a file, and exits with a status that no test accepts."""
    folder = build.BUILD / "sanitized"
    build.run(build.SCRIPTS / "package/libraries")
    build.run("make", "-C", build.SCRIPTS / "tool", f"OUT={folder}",
              "CFLAGS=-O1 -g -fsanitize=address,undefined -fno-sanitize-recover=all")
    options = f"exitcode=99:log_path={build.LOGS}/report"
    variables = dict(TOOL=f"{folder}/ssdoled", UBSAN_OPTIONS=options,
                     ASAN_OPTIONS=f"{options}:detect_leaks=0:verify_asan_link_order=0")
    # ASan needs the 47-bit addresses that UML has had since 6.13.
    results = tool_uml(f"{TOOL_TESTS} {STATS_TESTS} test_check_command test_run_command "
                       "test_serve_command", match, "6.18",
                       " ".join(map("=".join, variables.items())))
    os.environ.update(variables)
    results += tool_on_host(PREVIEW_TESTS, match)
    return results + [(Outcome.FAILED, str(report)) for report in build.LOGS.glob("report*")]


def musl_tool(match):
    return tool_uml("test_musl_library test_status_command test_status_advice test_check_command "
                    "test_serve_command", match, environment=f"TOOL={musl.build_tool()}")


def clients_uml(match):
    build.need("fbset", "ffmpeg", "gstreamer1.0-tools", "gstreamer1.0-plugins-base",
               "gstreamer1.0-plugins-bad", "mpv", "netpbm", "python3-luma.core")
    build.run("ln", "-sfT", build.get("weston"), build.BUILD / "weston")
    return inside_uml("test_real_clients", match)


# In both tables the slowest groups come first, so that no core is left idle at the end of a run.
QUICK = {
    "pi": partial(unit_tests, "qemu.test_raspberry_pi"),
    "serve": partial(tool_uml, "test_serve_command"),
    "run": partial(tool_uml, "test_run_command"),
    "tool": partial(tool_uml, TOOL_TESTS),
    "stats": partial(tool_uml, STATS_TESTS),
    "preview": partial(tool_on_host, f"{PREVIEW_TESTS} test_memory_limit"),
    "check": partial(tool_uml, "test_check_command"),
    "kunit": partial(kunit_uml, "6.12"),
    "programs": partial(programs_uml, "6.12"),
    "overlays": partial(inside_uml, "test_overlays"),
    "bytes": partial(unit_tests, "host.test_byte_counts"),
    "runner": partial(unit_tests, "host.test_runner"),
}
SLOW = {
    # These two are listed together, because kunit.py mostly sleeps and stress can use two cores.
    "kunit.py": partial(unit_tests, "host.test_kunit_py"),
    "stress": partial(unit_tests, "qemu.test_stress"),
    "boot": partial(unit_tests, "system.test_boot"),
    "package": partial(unit_tests, "system.test_arm64_install"),
    "dkms-3.0": partial(unit_tests, "system.test_several_kernels.Bookworm "
                                    "system.test_failed_upgrade"),
    "upgrades": partial(unit_tests, "system.test_upgrades"),
    "debian12": partial(unit_tests, "system.test_debian12"),
    "sanitized": sanitized_tool,
    "kunit-x86-64": partial(kunit_qemu, "x86-64", "AVX2"),
    "kunit-arm64": partial(kunit_qemu, "arm64", "NEON"),
    "kunit-armv7": partial(kunit_qemu, "armv7", "NEON"),
    "dkms-3.2": partial(unit_tests, "system.test_several_kernels.Trixie"),
    "console": partial(unit_tests, "qemu.test_console_depths"),
    "builds": partial(unit_tests, "host.test_module_builds"),
    "musl": musl_tool,
    "clients": clients_uml,
    "coverage": partial(unit_tests, "host.test_coverage"),
    "install": partial(unit_tests, "host.test_destdir host.test_driver_makefiles"),
    **{f"kunit-{series}": partial(kunit_uml, series) for series in OTHER_SERIES},
    **{f"programs-{series}": partial(programs_uml, series) for series in OTHER_SERIES},
    "acpi": partial(unit_tests, "qemu.test_acpi"),
}
GROUPS = SLOW | QUICK
