# SPDX-License-Identifier: GPL-2.0-only
"""Builds the tool, its library and a program for that library with musl.

Debian has the libraries for pictures, fonts and Unicode only for glibc. So all of the tool is
compiled for musl, but it is linked without those libraries, and only the commands that need none
can be run.
"""

from pathlib import Path

from lab import build

FOLDER = build.BUILD / "musl"

# The headers of the kernel and of the libraries. No header of glibc's is visible to the compiler.
HEADERS = """linux asm-generic x86_64-linux-gnu/asm x86_64-linux-gnu/jconfig.h jpeglib.h jmorecfg.h
    jerror.h png*.h gif_lib.h zlib.h zconf.h uni[a-r]*.h unistr.h unitypes.h uniwidth.h
    unistring fontconfig xf86drm*.h""".split()


def build_tool():
    """A function that musl lacks is an error, because the compiler finds no declaration of it."""
    build.need("musl-tools")
    build.run(build.SCRIPTS / "package/libraries")
    headers = FOLDER / "include"
    build.run("rm", "-rf", FOLDER)
    headers.mkdir(parents=True)
    build.run("ln", "-st", headers,
              *(path for pattern in HEADERS for path in Path("/usr/include").glob(pattern)))

    build.run("musl-gcc", "-isystem", headers, "-o", FOLDER / "program",
              build.DEV / "tests/programs/static_program.c")
    make = ("make", "-C", build.SCRIPTS / "tool", f"OUT={FOLDER}", "CC=musl-gcc",
            f"CPPFLAGS=-isystem {headers}", "CFLAGS=-O2 -Wall -Werror")
    build.run(*make, "font", "libssdoled-run.so")
    build.run(*make, "--assume-old=libraries", "ssdoled",
              "LINKED=-static -Wl,--unresolved-symbols=ignore-all")
    return FOLDER / "ssdoled"
