# SPDX-License-Identifier: GPL-2.0-only
"""Gets kernels, and builds modules, programs and device trees."""

import contextlib
import fcntl
import functools
import itertools
import os
import subprocess
import sys
import uuid
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

TOP = Path(__file__).resolve().parents[3]
BUILD = TOP / "build"
SCRIPTS = TOP / "scripts"
DEV = SCRIPTS / "dev"

# The runner of the tests gives each group its own folder for logs.
LOGS = Path(os.environ.get("SSDOLED_LOGS", BUILD / "logs"))
LOG_NUMBERS = itertools.count(1)
# Identifies this run of the tests or the benchmark. The processes that it starts inherit the value.
RUN = os.environ.setdefault("SSDOLED_RUN", uuid.uuid4().hex)


class Machine(NamedTuple):
    """A row of the file "machines"."""

    arch: str
    debian: str
    prefix: str
    config: str
    qemu: str = ""
    board: str = ""
    cpu: str = ""
    image: str = ""
    console: str = ""


MACHINES = {name: Machine(*columns) for name, *columns in
            map(str.split, (DEV / "machines").read_text().splitlines()) if name != "#"}
VERSION = (SCRIPTS / "package/debian/changelog").read_text().split()[1].strip("()")


def dependencies() -> list[str]:
    """The Debian packages that building and installing need."""
    rows = map(str.split, (SCRIPTS / "package/dependencies").read_text().splitlines())
    return [row[1] for row in rows if row[0] != "#"]


class Failure(Exception):
    """Something went wrong, and the message says what."""


def say(text: str) -> None:
    sys.stderr.write(f"==> {text}\n")


def save_log(name: str, text: str) -> Path:
    """Each log gets a new number, so that it does not replace a log that an error has named."""
    LOGS.mkdir(parents=True, exist_ok=True)
    path = LOGS / f"{next(LOG_NUMBERS)}-{name}.log"
    path.write_text(text)
    return path


def time_limit(seconds: int) -> list[str]:
    """A prefix for a command, which ends the command after this time or when this process ends."""
    # The second setpriv ends the command if timeout itself is killed.
    return ["setpriv", "--pdeathsig", "TERM", "timeout", "-k", "5", str(seconds),
            "setpriv", "--pdeathsig", "KILL"]


@contextlib.contextmanager
def locked(name: str) -> Iterator[Path]:
    """Makes other groups of tests wait for the lock with this name. Yields the lock's file."""
    path = BUILD / "locks" / name
    path.parent.mkdir(parents=True, exist_ok=True)
    with open(path, "a") as file:
        fcntl.flock(file, fcntl.LOCK_EX)
        yield path


def once(name: str, action: Callable[[], object]) -> None:
    """Calls the action only once in a run, because another group may be using its result."""
    with locked(name) as last_run:
        if last_run.read_text() != RUN:
            action()
            last_run.write_text(RUN)


def run(*command: object, stdin: bytes = b"", cwd: Path = TOP) -> bytes:
    """The command's output. Its error output is shown only if it fails."""
    words = [str(word) for word in command]
    result = subprocess.run(words, input=stdin, capture_output=True, cwd=cwd)
    if result.returncode:
        output = (result.stdout[-3000:] + result.stderr[-6000:]).decode(errors="replace")
        raise Failure(f"{' '.join(words)} failed:\n{output}")
    return result.stdout


def source_files(top: Path = TOP) -> list[str]:
    """The names of the project's files, whether or not they have been committed."""
    names = run("git", "ls-files", "-z", "--cached", "--others", "--exclude-standard", cwd=top)
    return sorted(name for name in names.decode().split("\0") if (top / name).is_file())


@functools.cache
def narrated(*command: str) -> str:
    """For the long steps, which report their progress themselves. Each is run once."""
    result = subprocess.run(command, stdout=subprocess.PIPE, text=True)
    if result.returncode:
        raise Failure(f"{' '.join(command)} failed")
    return result.stdout.strip()


def need(*packages: str) -> None:
    narrated(str(SCRIPTS / "need"), *packages)


def get(*what: str) -> Path:
    return Path(narrated(str(DEV / "kernels/get"), *what))


def make_arguments(machine: str) -> list[str]:
    get("compiler", machine)
    arch, prefix = MACHINES[machine].arch, MACHINES[machine].prefix
    # Debian's headers ask for the compiler of their own release by its number.
    return [f"ARCH={arch}", f"CROSS_COMPILE={prefix}", f"CC={prefix}gcc"]


def modules(name: str, kernel: Path, machine: str, what: str, *arguments: str) -> Path:
    """Build the "driver" or, with it, the "tests". A warning is an error."""
    def compile_them() -> None:
        say(f"Building the modules for {name}")
        run(SCRIPTS / "modules", BUILD / name, kernel, what, "W=1", "KCFLAGS=-Werror",
            *make_arguments(machine), *arguments)

    once(name, compile_them)
    return BUILD / name


def program(name: str, machine: str = "x86-64", *arguments: str) -> Path:
    debian, prefix = MACHINES[machine].debian, MACHINES[machine].prefix
    get("compiler", machine)
    folder = Path("build/programs") / debian
    with locked(f"programs-{debian}"):
        run("make", f"-j{os.cpu_count()}", "-f", DEV / "programs.mk", f"OUT={folder}",
            f"CC={prefix}gcc", *arguments, folder / name)
    return TOP / folder / name


def console_fonts() -> list[Path]:
    """They are put beside the tool for x86-64, which finds them there."""
    return [program(f"ssdoled-{size}.psf.gz") for size in ("5x7", "6x8")]


def compile_tree(source: str, symbols: bool = True) -> bytes:
    """A device tree or overlay, which may include files from dts/ and kunit/rig/."""
    text = run("cpp", "-nostdinc", "-undef", "-x", "assembler-with-cpp", "-Idts", "-Ikunit/rig",
               stdin=source.encode())
    return run("dtc", "-q", *["-@"] * symbols, "-I", "dts", "-O", "dtb", stdin=text)


def decompile_tree(blob: Path) -> str:
    return run("dtc", "-q", "-I", "dtb", "-O", "dts", blob).decode()


def overlay(name: str) -> bytes:
    return compile_tree(f'#include "{name}.dtso"')


def test_board(extra: str = "") -> bytes:
    """The rig alone, for machines that have no device tree of their own."""
    return compile_tree('/dts-v1/; / { compatible = "ssdoled,board";'
                        " #address-cells = <1>; #size-cells = <1>; };\n"
                        f'#include "board.dtsi"\n{extra}')
