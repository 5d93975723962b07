# SPDX-License-Identifier: GPL-2.0-only
"""The long stress run and a real system sleep, in a kernel with every checker on."""

import unittest

from lab import qemu, rig
from . import stress

CHECKERS = ["KASAN", "UBSAN", "PROVE_LOCKING", "DEBUG_ATOMIC_SLEEP", "DEBUG_KMEMLEAK", "SMP"]


class UnderCheckers(unittest.TestCase):
    def setUp(self):
        self.guest = qemu.TestKernel("x86-64")
        self.addCleanup(self.guest.close)
        for checker in CHECKERS:
            self.assertIn(f"CONFIG_{checker}=y\n", (self.guest.kernel / ".config").read_text())

        self.guest.add(stress.program("x86-64"))
        self.guest.boot(stress.NODES, "vt.global_cursor_default=0")
        self.guest.run(f"{stress.PLUG} && insmod ssdoled.ko && insmod ssdoled-i2c.ko && "
                       "insmod ssdoled-spi.ko")

    def test_100000_operations(self):
        self.assertIn("100000 operations on 2 CPUs", stress.run(self.guest, 100000, 3300))
        self.guest.run("rmmod ssdoled_i2c ssdoled_spi ssdoled")

        # An object must be five seconds old, and unchanged between two scans, to be reported.
        leaks = "/sys/kernel/debug/kmemleak"
        self.assertEqual(self.guest.run(f"sleep 6; echo scan >{leaks} && echo scan >{leaks} && "
                                        f"cat {leaks}"), "")
        self.guest.checked_log()
        self.assertRegex(self.guest.run("cat /proc/lockdep_stats"), r"debug_locks: +1")

    def test_system_sleep_with_a_power_loss(self):
        glass = f"usleep 500000; md5sum {rig.FOLDER}/[01]/glass"
        dark = self.guest.run(glass)
        self.guest.run("echo text >/dev/tty1; head -c 32768 /dev/urandom >/dev/fb1")
        before = self.guest.run(glass)
        self.assertNotEqual(before, dark)

        self.guest.run(f"for i in 0 1; do echo brownout >{rig.FOLDER}/$i/action; done")
        self.guest.run("echo 1 >/sys/module/suspend/parameters/pm_test_delay && "
                       "echo devices >/sys/power/pm_test && echo freeze >/sys/power/state")
        self.assertEqual(self.guest.run(glass), before)
        self.guest.checked_log()
