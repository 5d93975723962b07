# SPDX-License-Identifier: GPL-2.0-only
"""Builds the tool, its library and a program for that library with musl."""

from pathlib import Path

from lab import build

FOLDER = build.BUILD / "musl"

# Debian has the picture libraries only for glibc. Their static archives also link with musl, given
# the few functions in glibc_symbols.c. No header of glibc's is visible to the compiler.
HEADERS = """linux asm-generic x86_64-linux-gnu/asm x86_64-linux-gnu/jconfig.h jpeglib.h jmorecfg.h
    jerror.h png*.h gif_lib.h zlib.h zconf.h uni[a-r]*.h unistr.h unitypes.h uniwidth.h
    unistring""".split()
LIBRARIES = ("jpeg", "png", "gif", "z", "unistring")


def build_tool() -> Path:
    build.need("musl-tools")
    build.run(build.SCRIPTS / "package/libraries")
    links = FOLDER / "links"
    build.run("rm", "-rf", FOLDER)
    links.mkdir(parents=True)
    build.run("ln", "-st", links,
              *(path for pattern in HEADERS for path in Path("/usr/include").glob(pattern)),
              *(f"/usr/lib/x86_64-linux-gnu/lib{name}.a" for name in LIBRARIES))

    tests = build.DEV / "tests"
    build.run("musl-gcc", "-c", "-fPIC", "-o", links / "symbols.o", tests / "glibc_symbols.c")
    build.run("musl-gcc", "-isystem", links, "-o", FOLDER / "program", tests / "static_program.c")
    build.run("make", "-C", build.SCRIPTS / "tool", f"OUT={FOLDER}", "CC=musl-gcc",
              f"CPPFLAGS=-isystem {links}", "CFLAGS=-O2 -Wall -Werror",
              f"LDFLAGS=-L{links} {links}/symbols.o")
    return FOLDER / "ssdoled"
