# SPDX-License-Identifier: GPL-2.0-only
"""Byte counts are exact, so any growth in the benchmark's is a regression."""

import unittest

from bench import bus, memory

# The mean bytes a frame on I2C.
BUDGET = dict(balls=118.1, dashboard=112.6, digits=27.7, graph=445.8, list=575.5, map=406.7,
              roll=83.2, snow=1026, title=167)
SIDEWAYS = BUDGET | dict(balls=117.8, graph=27.6, map=56.9, title=25.7)


class Bytes(unittest.TestCase):
    def test_no_scene_has_grown(self):
        for driver, budget in (("ssdoled", BUDGET), (bus.SSD1315, SIDEWAYS)):
            measured = bus.traffic(driver, "i2c", bus.own_scenes())
            self.assertEqual(measured.keys(), budget.keys())
            for scene, (count, _) in measured.items():
                self.assertLessEqual(count, budget[scene], f"{driver}: {scene}")

    def test_a_panel_takes_at_most_16_kib(self):
        """It cannot be less than the picture and the copy of the RAM."""
        self.assertIn(memory.own_allocations(), range(2 * 8 * 132, 16 * 1024 + 1))
