# SPDX-License-Identifier: GPL-2.0-only
"""User-mode Linux, with the rig loaded and the host's files as its root."""

import shlex
import subprocess
import tempfile
from pathlib import Path

from . import build, kernel_log

INIT = """#!/bin/bash
export PATH=/usr/sbin:/usr/bin:/sbin:/bin PYTHONDONTWRITEBYTECODE=1 PYTHONPATH={scripts}
export KERNEL={kernel} MODULES={modules} TMPDIR={scratch}
mount -t proc proc /proc
mount -t sysfs sysfs /sys
mount -t debugfs debugfs /sys/kernel/debug
mount -t devtmpfs devtmpfs /dev
mount -t tmpfs tmpfs /run
mkdir /dev/shm
ln -s /proc/self/fd /dev/fd
cd {top}
(
    set -e
    # Mainline's core binds nothing, and brings every DRM helper that this driver needs.
    modprobe -d $KERNEL/root ssd130x
    for name in {load}; do insmod $MODULES/$name.ko; done
    {command}
) >{scratch}/output 2>&1
echo $? >{scratch}/status
sync
exec {scratch}/halt
"""
DRIVER = "ssdoled ssdoled-i2c ssdoled-spi ssdoled-parallel ssdoled-proxy"


def modules(series: str = "6.12") -> Path:
    return build.modules(f"um-{series}", build.get("kernel", series, "um"), "um", "tests")


def run(command: str, series: str = "6.12", built: Path | None = None, load: str = DRIVER,
        extra_tree: str = "", arguments: tuple[str, ...] = ()) -> tuple[str, str]:
    """Run a shell command in a new machine.

    Its clock skips the time spent asleep, and stops while the CPU works.
    Returns the command's output and the kernel's log.
    """
    build.need("kmod", "mount")
    kernel = build.get("kernel", series, "um")
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        paths = dict(scripts=build.DEV, top=build.TOP, kernel=kernel, scratch=scratch,
                     modules=built or modules(series))
        (scratch / "init").write_text(INIT.format(
            command=command, load=f"ssdoled-rig {load}",
            **{key: shlex.quote(str(path)) for key, path in paths.items()}))
        (scratch / "init").chmod(0o755)
        (scratch / "halt").symlink_to(build.program("halt"))
        (scratch / "board.dtb").write_bytes(build.test_board(extra_tree))

        # seccomp=auto makes system calls quicker than with ptrace. Older kernels ignore the option.
        log = subprocess.run(
            [*build.time_limit(900), str(kernel / "linux"), "mem=768M", "rootfstype=hostfs",
             "rw", f"init={scratch}/init", f"dtb={scratch}/board.dtb", f"uml_dir={scratch}",
             "time-travel=inf-cpu", "seccomp=auto", "con=null", "con0=null,fd:1",
             "loglevel=8", "log_buf_len=4M", "kunit.enable=1", "kunit.autorun=1", *arguments],
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE, stderr=subprocess.STDOUT,
            text=True, errors="replace", start_new_session=True).stdout

        saved = build.save_log(f"uml-{series}", log)
        output = (scratch / "output").read_text() if (scratch / "output").exists() else ""
        status = scratch / "status"
        if not status.exists() or status.read_text() != "0\n" or kernel_log.reports(log):
            raise build.Failure("\n".join([
                f"the run under UML failed; see {saved}", output[-6000:],
                *(kernel_log.reports(log) or log.splitlines()[-10:])]))
        return output, log
