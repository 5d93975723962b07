# SPDX-License-Identifier: GPL-2.0-only
"""What each item of the status screen shows."""

import os
import subprocess
import time
from pathlib import Path

from ..helpers.hung_disk import hung_disk
from ..helpers.inside import glass, shell
from ..helpers.lettering import shows
from ..helpers.status_screen import WithStatusScreen

INTERVAL = 2
# A Thursday, at 12:34:50 UTC.
THURSDAY = 1893501290 + 2 * 86400


class WithItems(WithStatusScreen):
    def picture_of(self, *items, warnings=r"\A\Z"):
        self.start("", *items)
        picture = glass(0)
        self.assertRegex(self.stop(), warnings)
        return picture


class Lists(WithItems):
    def test_the_command_line_overrides_the_settings_file(self):
        self.start("stats_items = host", "cpu", "memory")
        self.assert_shown(["CPU", "RAM"], glass(0))
        self.assertFalse(shows("pi4", glass(0)))

    def test_in_a_list_without_commas_an_argument_ends_at_the_next_item(self):
        tank = self.file("my tank", "Tank 71%")
        self.start(f"stats_items = clock:in %Y too cpu BAR:{tank} disk:/ host {tank}")
        self.assert_shown([time.strftime("in %Y too"), "CPU", "Tank", "DISK", "pi4", "Tank 71%"],
                          glass(0))
        self.assertEqual(self.stop(), "")

    def test_otherwise_an_argument_may_hold_the_name_of_an_item(self):
        item = f"bar:{self.file('USB Disk', '71%')}"
        self.assert_shown(["USB Disk", "71%"], self.picture_of(item))
        self.start(f"stats_items = {item}, host")
        self.assert_shown(["USB Disk", "71%"], glass(0))

    def test_a_path_by_itself_still_ends_only_at_a_comma(self):
        self.start(f"stats_items = {self.file('my disk', 'fine')}")
        self.assert_shown(["fine"], glass(0))

    def test_mistakes_are_named(self):
        for item, message in (("gpu", 'unknown item "gpu"'), ("cpu:0", "takes no argument"),
                              ("disk:raid", "starts with /"), ("bar", "starts with /"),
                              ("address:", "needs a value"), ("/" + "x" * 256, "too long"),
                              ("cpu " * 17, "at most 16"), (",", "at least one")):
            self.assertIn(message, self.tool("stats", item, status=2))


class Disks(WithItems):
    def mount(self, name, size, used_megabytes=0):
        folder = self.folder / name
        shell(f"mkdir -p '{folder}'; mount -t tmpfs -o size={size} tmpfs '{folder}'; "
              f"head -c {used_megabytes}M /dev/zero >'{folder}/data'")
        self.addCleanup(subprocess.run, ["umount", "--quiet", folder])
        return folder

    def test_several_disks_by_name_and_by_path(self):
        raid, backup = self.mount("raid", "10M", 3), self.mount("My Backup", "10M", 8)
        (raid / "photos").mkdir()
        self.assert_shown(["raid", "30%", "My Backup", "80%", "photos"],
                          self.picture_of(f"disk:{raid}/", str(backup), f"disk:{raid}/photos"))

    def test_a_disk_that_is_not_mounted(self):
        raid = self.mount("raid", "10M", 3)
        (self.settings.parent / "fstab").write_text(f"/dev/md0 {raid}/ ext4 nofail 0 0\n")
        self.start("", f"disk:{raid}")
        self.assert_shown(["30%"], glass(0))
        shell(f"umount {raid}")
        self.assert_shown(["raid", "not mounted"], glass(INTERVAL))
        self.stop()

        # The first two are folders on the root disk.
        for item in ("disk:/usr/share", "/usr/share", "disk-gb:/no/such/share"):
            self.assert_shown(["share", "not mounted"], self.picture_of(item))

    def test_gigabytes_are_those_of_df(self):
        disks = [self.mount(size, size, 1) for size in ("3500M", "931G", "3726G")]
        self.assertEqual(shell("df -h --output=size " + " ".join(map(str, disks))).split()[1:],
                         ["3.5G", "931G", "3.7T"])
        Path("/proc/meminfo").write_text("MemTotal: 3880000 kB\nMemAvailable: 2650000 kB\n")
        self.assert_shown(["0.1/3.5G", "0.1/931G", "0.1/3.7T", "RAM", "1.2/3.8G"],
                          self.picture_of("memory-gb", *(f"disk-gb:{disk}" for disk in disks)))

    def test_a_disk_that_hangs(self):
        raid = self.mount("raid", "10M", 3)
        self.start("", "temperature", f"disk:{raid}", f"{raid}/note")
        with hung_disk(raid):
            self.add_sensor()
            self.assert_shown(["48°C", "30%"], glass(INTERVAL + 0.5))
            self.add_sensor(millidegrees=60000)
            self.assert_shown(["60°C", "raid", "note", "no answer"], glass(5))
        self.assert_shown(["30%", "note: n/a"], glass(2 * INTERVAL))

        with hung_disk(raid):
            time.sleep(INTERVAL)
            self.process.terminate()
            self.assertIn("raid: no answer", self.process.communicate(timeout=1)[1])
            self.assertEqual((self.process.returncode, glass().lit()), (0, 0))

    def test_a_reading_process_that_is_killed_is_replaced(self):
        raid = self.mount("raid", "10M", 3)
        self.start("", f"disk:{raid}")
        child, = (name.parent.name for name in Path("/proc").glob("*/comm")
                  if name.read_text() == "ssdoled-reader\n"
                  and f"PPid:\t{self.process.pid}\n" in name.with_name("status").read_text())
        shell(f"kill -9 {child}; rm {raid}/data")
        self.assert_shown(["0%"], glass(INTERVAL))
        self.assertFalse(shows("30%", glass(0)))
        self.assertIn("has died", self.stop())


class Addresses(WithItems):
    def add_interface(self, name, *addresses):
        shell(f"ip link add {name} type dummy; ip link set {name} up; "
              + "; ".join(f"ip address add {address} dev {name}" for address in addresses))
        self.addCleanup(shell, f"ip link delete {name}")

    def assert_address(self, address, item="address"):
        self.assert_shown([address], self.picture_of(item))

    def test_the_default_route_decides(self):
        self.add_interface("docker0", "172.17.0.1/16")
        self.add_interface("usb0", "10.55.0.1/29")
        self.add_interface("wlan0", "192.168.4.7/24")
        self.add_interface("eth0", "10.9.9.9/24", "192.168.1.42/24")
        self.assert_address("10.55.0.1")

        shell("ip route add default via 192.168.4.1 metric 600")
        self.assert_address("192.168.4.7")
        # A VPN takes half of all addresses with such a route.
        shell("ip route add default via 192.168.1.1 metric 100; ip route add 0.0.0.0/1 dev usb0")
        self.assert_address("192.168.1.42")
        shell("ip link set eth0 carrier off; sleep 2")
        self.assert_address("192.168.4.7")

    def test_a_default_route_of_ipv6(self):
        self.add_interface("usb0", "10.55.0.1/29")
        self.add_interface("eth0", "2001:db8::42/64")
        shell("ip -6 route add default via fe80::1 dev eth0")
        self.assert_address("2001:db8::42")

    def test_a_named_interface(self):
        self.add_interface("eth0", "192.168.1.42/24")
        self.add_interface("docker0", "172.17.0.1/16")
        shell("ip route add default via 192.168.1.1")
        self.assert_address("172.17.0.1", "address:docker0")
        self.assert_address("wlan0: no network", "address:wlan0")


class Time(WithItems):
    def setUp(self):
        super().setUp()
        self.addCleanup(time.clock_settime, time.CLOCK_REALTIME, time.time())
        time.clock_settime(time.CLOCK_REALTIME, THURSDAY)

    def test_the_clock_changes_on_the_minute_whatever_the_interval(self):
        self.start("stats_interval_ms = 3600000", "clock", "clock:%a %d %b")
        self.assert_shown(["12:34", "Thu 03 Jan"], glass(THURSDAY + 9.9 - time.time()))
        self.assert_shown(["12:35"], glass(0.2))
        self.assert_shown(["12:36"], glass(60))

    def test_a_clock_with_seconds(self):
        self.start("stats_interval_ms = 3600000", "clock:%T")
        for second in range(51, 54):
            self.assert_shown([f"12:34:{second}"], glass(1))

    def test_the_clock_follows_a_new_time_zone(self):
        self.start("", "clock")
        # A file in the format TZif with no transitions, and one zone that is 9 hours ahead of UTC.
        (self.settings.parent / "localtime").write_bytes(
            b"TZif" + bytes(32) + bytes.fromhex("00000001 00000004 00007e90 0000") + b"JST\0")
        self.assert_shown(["21:34"], glass(INTERVAL))

    def test_uptime(self):
        uptime = self.cover("/proc/uptime", "touch")
        for seconds, text in ((59, "up 0m"), (3 * 3600 + 125, "up 3h 2m"), (1e6, "up 11d 13h")):
            uptime.write_text(f"{seconds:.2f} 1.00\n")
            self.assert_shown([text], self.picture_of("uptime"))


class Temperatures(WithItems):
    def test_fahrenheit_and_named_sensors(self):
        self.add_sensor()
        self.add_sensor("thermal/thermal_zone1/temp", 30000)
        self.add_sensor("hwmon/hwmon0/temp1_input", 35000)
        self.add_sensor("hwmon/hwmon0/temp10_input", 99000)
        self.add_sensor("hwmon/hwmon0/temp2_input", 61000)
        for path, name in (("thermal/thermal_zone1/type", "gpu"), ("hwmon/hwmon0/name", "nvme"),
                           ("hwmon/hwmon0/temp2_label", "Sensor 1")):
            (self.classes / path).write_text(f"{name}\n")
        self.assert_shown(["TEMP", "118°F", "gpu", "30°C", "NVMe", "95°F", "Sensor 1", "61°C"],
                          self.picture_of("temperature-f", "temperature:gpu", "temperature-f:NVMe",
                                          "temperature:Sensor 1"))

    def test_an_unknown_sensor_is_not_replaced_by_another(self):
        self.add_sensor()
        self.assert_shown(["sda", "n/a"], self.picture_of(
            "temperature:sda", warnings=r"\Assdoled: sda: no working sensor.*\n\Z"))


class Files(WithItems):
    def test_a_bar_looks_like_a_built_in_figure(self):
        built_in = self.picture_of("memory")
        for name, line in (("tank", "RAM 25%"), ("tank", "RAM: 25%\n"), ("RAM", "25%")):
            self.assertEqual(self.picture_of(f"bar:{self.file(name, line)}"), built_in)

    def test_a_bar_is_as_full_as_its_percentage(self):
        def bar(line):
            picture = self.picture_of(f"bar:{self.file('tank', line)}")
            return [row for row in picture.rows if any(row)][-3]

        full = sum(bar("Tank 100%"))
        for line, percent in (("Tank 2 is 71%", 71), ("Tank 40,6 %", 41), ("Tank 7.5% full", 8),
                              ("Tank 250%", 100), ("Tank:-30%", 0), ("Tank-30%", 30),
                              ("Rain .9%", 1), ("CPU% (50%)", 50), ("Cuve 71\xa0%", 71)):
            self.assertAlmostEqual(sum(bar(line)), 2 + (full - 2) * percent / 100, delta=1)

    def test_a_line_is_text_unless_a_bar_is_asked_for_and_possible(self):
        self.assert_shown(["Tank 71%"], self.picture_of(self.file("tank", "Tank 71%")))
        self.assert_shown(["71 litres"], self.picture_of(f"bar:{self.file('tank', '71 litres')}",
                                                         warnings="needs a line with a percentage"))

    def test_the_last_value_stays_while_a_slow_job_writes(self):
        tank = self.file("tank", "71\n")
        self.start("stats_interval_ms = 500", "host", tank, "cpu")
        before = glass(0)
        with subprocess.Popen(f"(sleep 40; echo 72) >{tank}", shell=True):
            self.assertEqual({glass(1) for _ in range(35)}, {before})
        self.assert_shown(["72"], glass(1))

    def test_an_old_value_does_not_stay_for_ever(self):
        tank = self.file("tank", "71\n")
        self.start("stats_interval_ms = 60000", tank)
        self.file("tank", "")
        self.assertEqual([shows("71", glass(wait)) for wait in (250, 120)], [True, False])

    def test_the_line_of_a_deleted_file_does_not_come_back(self):
        alarm = self.file("alarm", "ALARM")
        self.start("", alarm)
        os.unlink(alarm)
        self.assert_shown(["alarm: n/a"], glass(INTERVAL))
        self.file("alarm", "")
        self.assertEqual(glass(INTERVAL).lit(), 0)

    def test_a_file_is_read_like_the_input_of_the_text_command(self):
        plain = self.picture_of(self.file("tank", "Füllung 71"))
        self.assert_shown(["Füllung 71"], plain)
        for content in ("Füllung 71\r\nmore".encode("utf-16"), "Füllung 71".encode("utf-16-be"),
                        "\n \r\n\x1b[0m\nFüllung 71\nmore", "Füllung 71    \t\xa0\n",
                        "\ufeff  Fu\u0308llung 71\rmore"):
            self.assertEqual(self.picture_of(self.file("tank", content)), plain, content)
        self.assert_shown(["tank: n/a"], self.picture_of(self.file("tank", "71".encode("utf-32")),
                                                         warnings="tank: this is UTF-32"))

    def test_a_named_pipe_shows_its_newest_line(self):
        pipe = self.folder / "pipe"
        os.mkfifo(pipe)
        self.start("", str(pipe))
        shell(f"set -e; echo old >{pipe}; (sleep 3; echo one; sleep 3; echo two; echo new) >{pipe}")
        self.assert_shown(["new"], glass(INTERVAL))
        self.assert_shown(["new"], glass(10 * INTERVAL))

        shell(f"(printf 'Tank 7'; sleep 3; printf 1) >{pipe}")
        self.assert_shown(["Tank 71"], glass(INTERVAL))
