# SPDX-License-Identifier: GPL-2.0-only
"""A FUSE file system that takes every request and never answers.

A process that waits for such an answer cannot be killed, like one that waits for a dead disk.
"""

import contextlib
import ctypes
import os
import struct
import threading

FUSE_INIT, FUSE_MAJOR, FUSE_MINOR = 26, 7, 22
MNT_FORCE, MNT_DETACH = 1, 2
LIBC = ctypes.CDLL(None, use_errno=True)


def take_requests(fd):
    with contextlib.suppress(OSError):
        while True:
            opcode, unique = struct.unpack_from("=4xIQ", os.read(fd, 1 << 17))
            if opcode == FUSE_INIT:
                os.write(fd, struct.pack("=IiQ2I16x", 40, 0, unique, FUSE_MAJOR, FUSE_MINOR))


@contextlib.contextmanager
def hung_disk(folder):
    fd = os.open("/dev/fuse", os.O_RDWR)
    options = f"fd={fd},rootmode=40000,user_id=0,group_id=0".encode()
    if LIBC.mount(b"hung", bytes(folder), b"fuse", 0, options):
        raise OSError(ctypes.get_errno(), "cannot mount")
    thread = threading.Thread(target=take_requests, args=(fd,))
    thread.start()
    try:
        yield
    finally:
        LIBC.umount2(bytes(folder), MNT_FORCE | MNT_DETACH)
        thread.join()
        os.close(fd)
