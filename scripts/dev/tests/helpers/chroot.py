# SPDX-License-Identifier: GPL-2.0-only
"""A clean Debian root with a Raspberry Pi's boot folder, to install into."""

import copy
import shutil
import tempfile
from pathlib import Path

from lab import build

CONFIG = "dtparam=audio=on\n"
RELEASES = {"1.0.0": "1c71cf8", "1.1.0": "42c65c4", "1.3.1": "d4da035"}

# Runs the command $1 in the root $0. The mounts and any leftover processes end with the command.
ENTER = ('mount -t proc proc "$0/proc" && mount --rbind /dev "$0/dev" && '
         'exec env -i PATH=/usr/local/bin:/usr/sbin:/usr/bin HOME=/root '
         'DEBIAN_FRONTEND=noninteractive chroot "$0" sh -ec "$1" 2>&1')


def new_folder(add_cleanup):
    path = Path(tempfile.mkdtemp(prefix="root-"))
    add_cleanup(shutil.rmtree, path)
    return path


class Root:
    """It has one kernel with its headers, and a copy of this project's files in /root/new."""

    def __init__(self, suite, architecture, add_cleanup, packages=(), series="6.12"):
        self.path, self.suite = new_folder(add_cleanup), suite
        build.narrated(str(build.DEV / "tests/helpers/unpack-root"), suite, architecture, series,
                       str(self.path), *packages)
        self.kernel = next((self / "lib/modules").iterdir()).name
        (self / "boot/firmware/overlays").mkdir(parents=True)
        (self / "boot/firmware/config.txt").write_text(CONFIG)
        (self / "root/new").mkdir()
        build.run("cp", "--parents", "-t", self / "root/new", *build.source_files())
        # Nothing here needs to survive a power cut, and dpkg's fsync() calls are slow.
        (self / "etc/dpkg/dpkg.cfg.d/quick").write_text("force-unsafe-io\n")
        # The size of the initramfs does not matter either, so use the quickest compression.
        (self / "etc/initramfs-tools/conf.d/quick").write_text("COMPRESSLEVEL=1\n")
        self.run("apt-get update")

    def __truediv__(self, name):
        return self.path / name

    def copy(self, add_cleanup):
        """For a test that changes a root which other tests use too."""
        other = copy.copy(self)
        other.path = new_folder(add_cleanup)
        build.run("cp", "-aT", self.path, other.path)
        return other

    def run(self, command):
        """Runs a shell command in the chroot, and returns its output and its errors."""
        print(f"In the root: {command}")
        output = build.run(*build.time_limit(3000), "unshare", "--mount", "--pid", "--kill-child",
                           "sh", "-c", ENTER, self.path, command)
        # apt runs dpkg in a terminal of its own, whose lines end with a carriage return too.
        return output.decode().replace("\r\n", "\n")

    def add_built(self, name, command):
        """Adds the folder /root/NAME. The test run's first root runs the command to fill the
        folder, and later roots get a copy."""
        inside, shared = self / "root" / name, build.BUILD / "shared" / name

        def build_and_share():
            self.run(command)
            build.run("rm", "-rf", shared)
            shutil.copytree(inside, shared, symlinks=True)

        build.once(name, build_and_share)
        if not inside.exists():
            shutil.copytree(shared, inside, symlinks=True)
        return f"/root/{name}"

    def packages(self):
        """Adds this project's two packages, as built on this suite. Returns a pattern for them."""
        name = f"packages-{self.suite}"
        return self.add_built(name, f"make -C /root/new deb; mkdir /root/{name}; "
                                    f"mv /root/new/build/*.deb /root/{name}") + "/*.deb"

    def install_packages(self):
        return self.run(f"apt-get install -y --no-install-recommends {self.packages()}")

    def install_release(self, version):
        """From its source, which stays in /root/old."""
        build.run("git", "clone", "--no-hardlinks", "--no-checkout", build.TOP, self / "root/old")
        self.run(f"cd /root/old; git checkout -q {RELEASES[version]}; make install")

    def add_broken_source(self):
        """Adds /root/broken, whose packages build, but whose driver does not."""
        self.run("cp -a /root/new /root/broken; echo '#error Broken on purpose' "
                 ">>/root/broken/drivers/gpu/drm/ssdoled/ssdoled_drv.c")

    def dkms_status(self):
        """Without the warnings that dkms 3.0 prints about some kernels."""
        return self.run("dkms status 2>/dev/null")

    def traces(self):
        return [str(path.relative_to(self.path)) for top in ("boot", "etc", "usr", "var/lib/dkms")
                for path in (self / top).rglob("*ssdoled*")]
