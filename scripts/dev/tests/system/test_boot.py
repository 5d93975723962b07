# SPDX-License-Identifier: GPL-2.0-only
"""The packages and the manual's recipes on a system that boots under systemd and udev.

Every unit file, cron line and settings example is taken from the manual's own text. A boot takes
a minute or two, so each test checks all that it can on one boot.
"""

import re
import textwrap

from lab import build
from ..helpers import pc
from ..helpers.lettering import shows
from ..helpers.pc import SETTLE, STATS, enable, set_rig, write

SETTINGS = "/etc/ssdoled.conf"
# The settings that the tool acts on itself, and that "ssdoled get" does not know.
NO_CONTROLS = "console|keep_contrast|keep_orientation|program_chip|stats_"
APPLIED = "journalctl -b -o cat -u 'ssdoled@*' | grep -c ^Starting"
REBIND = "cd /sys/bus/i2c/drivers/ssdoled-i2c; echo 1-003c >unbind; echo 1-003c >bind; cd /"

# Keeps the splash screen up for a while after the panel's settings would be applied.
LONG_SPLASH = """[Unit]
After=plymouth-start.service
Before=plymouth-quit.service
[Service]
Type=oneshot
ExecStart=/bin/sh -c 'udevadm settle; sleep 10; plymouth --ping && \
    cat /sys/kernel/debug/dri/1-003c/framebuffer >/run/splash'
[Install]
WantedBy=multi-user.target
"""

# Binds the screen, if there is one, and the panel before udev starts, as an initramfs does.
EARLY_DRIVER = """[Unit]
DefaultDependencies=no
Before=systemd-udevd.service systemd-udevd-kernel.socket
[Service]
Type=oneshot
ExecStart=/sbin/modprobe -a bochs ssdoled-i2c ssdoled-rig-pci
[Install]
WantedBy=sysinit.target
"""

# With two screens, Debian 13's Plymouth crashes if an input device appears while it is running.
NO_INPUT_DEVICES = write("/etc/modprobe.d/no-input.conf", "blacklist evdev\n")

KEEPS_SENDING = STATS.replace("time.sleep(3600)", "while True: device.show(); time.sleep(1)")

# A service that knows nothing about ssdoled.
PLAIN_UNIT = """[Service]
User=pi
ExecStart=/usr/bin/python3 /home/pi/stats.py
[Install]
WantedBy=multi-user.target
"""

# Runs the user's program in a container whose only device is a copy of /dev/i2c-1. Docker's option
# --device makes the same copy.
CONTAINER = """mount -t tmpfs tmpfs /mnt; cd /mnt; mkdir usr dev
mount --bind -o ro /usr usr; cp -a /lib /lib64 /home/pi/stats.py .; cp -a /dev/i2c-1 dev
exec env -i /usr/sbin/chroot . /usr/bin/python3 stats.py
"""

# A rule for USB disks that many people have copied. It keeps udev busy until its unit has started.
DISK_RULE = 'KERNEL=="vdb", ACTION=="add", RUN+="/bin/systemctl start usb-mount@%k.service"\n'
# The unit draws, and waits until the settings have been applied, all while udev is still busy.
SLOW_MOUNT_UNIT = """[Service]
Type=oneshot
ExecStart=/bin/sh -ec 'ssdoled text Hello; systemctl start ssdoled@1-003c; \
    ls /run/udev/queue >/run/udev-was-busy'
"""

ADD_NETWORK_CARDS = """for card in docker0:172.17.0.1 eth0:192.168.1.42; do
    ip link add ${card%:*} up type dummy; ip address add ${card#*:}/24 dev ${card%:*}
done"""

# Adds the panel only after the system's services have started.
LATE_PANEL = (write("/etc/modprobe.d/late.conf", "blacklist ssdoled-rig-pci\n"),
              write("/etc/cron.d/late", "@reboot root sleep 15; /sbin/modprobe ssdoled-rig-pci\n"))

PAGES = {path.stem: path.read_text()
         for path in [build.TOP / "README.md", *(build.TOP / "Documentation").glob("*.rst")]}


def blocks(pattern):
    """The manual's indented examples in which a line matches."""
    return [textwrap.dedent(block).strip() + "\n" for page in PAGES.values()
            for block in re.findall(r"(?<=\n\n)(?:    .*\n|\n(?=    ))+", page)
            if re.search(rf"^ *{pattern}", block, re.M)]


def settings_examples():
    """Its examples of whole files, and the single lines that it quotes."""
    quoted = {line for page in PAGES.values() for line in re.findall(r"`([a-z_]+ = \w+)`", page)}
    return [block for block in blocks(r"[a-z_]+ = \w+ *(#.*)?$") if "import" not in block] + \
        sorted(quoted)


def settings(text):
    return write(SETTINGS, text)


class Installed(pc.OnAPc):
    @classmethod
    def setUpClass(cls):
        cls.root = pc.new_root(cls.addClassCleanup)
        cls.root.install_packages()
        pc.make_bootable(cls.root, cls.addClassCleanup)

    def drawn(self, command):
        """What the command draws on a panel that has no console."""
        self.pc.run(f"ssdoled console off && {command}")
        return self.pc.glass()

    def assert_the_message_stays_at_halt(self, last_command="true"):
        unit, = blocks("ExecStop=")
        message = self.drawn(re.search("ExecStop=(.* text .*)", unit)[1])
        self.assertGreater(message.lit(), 100)
        self.pc.run(f"{enable('oled-halt', unit)}; systemctl start oled-halt; "
                    f"ssdoled console on; ssdoled set keep_lit_at_halt 1; {last_command}", 300)
        self.assertEqual(self.pc.power_off(), message)

    def test_the_manual_has_no_recipe_that_is_not_run_here(self):
        self.assertEqual([len(blocks(start)) for start in (r"\[Service\]", "@reboot", "Exec")],
                         [3, 1, 3])

    def check_the_readme(self):
        self.assertEqual(self.pc.run("! systemctl is-active ssdoled-serve ssdoled-stats"),
                         "inactive\n" * 2)
        self.assertEqual(self.console_size(), ["16", "4"])
        self.assertIn("16 columns and 4 rows", PAGES["console"])
        for command in ("status", "text Hello", "pattern", "clear", "run true"):
            self.assertIn("sudo ssdoled console off", self.pc.as_user(f"ssdoled {command}"))

        # Its steps up to the first picture, except for the interactive check.
        steps = "".join(blocks("ssdoled status +#")).partition("ssdoled text Hello")[0]
        for sudo, step in re.findall(r"^(sudo )?(ssdoled (?!check)[^#]*)", steps, re.M):
            (self.pc.run if sudo else self.pc.as_user)(step)
        self.assertEqual(self.pc.as_user("ssdoled text Hello"), "")
        self.assertNotIn("console", self.pc.as_user("ssdoled status"))

        hello = self.pc.glass()
        self.assertEqual(hello.crop(0, 0, 30, 8).lit(), hello.lit())
        self.assertGreater(hello.lit(), 30)
        self.pc.run("echo '<0>a kernel message' >/dev/kmsg; echo text >/dev/tty1")
        self.assertEqual(self.pc.glass(), hello)
        self.pc.as_user("ssdoled set idle_off_ms 1000; sleep 2")
        self.assertEqual(self.pc.glass().lit(), 0)

    def check_settings_are_applied_once_for_each_bind(self):
        self.assertEqual(self.pc.run(f"{APPLIED}; ssdoled get contrast"), "1\n50\n")
        self.pc.as_user("ssdoled set contrast 60")
        self.pc.run("udevadm trigger; udevadm settle; systemctl daemon-reload; "
                    f"udevadm trigger -c add -s i2c -s graphics -s backlight; {SETTLE}", 300)
        self.assertEqual(self.pc.run(f"{APPLIED}; ssdoled get contrast"), "1\n60\n")

        self.pc.run(f"{REBIND}; {SETTLE}")
        self.assertEqual(self.pc.run(f"{APPLIED}; ssdoled get contrast"), "2\n50\n")
        self.pc.as_user("ssdoled set dither on")
        self.assertEqual(self.pc.run("stat -c %G /sys/bus/i2c/devices/1-003c/uevent"), "root\n")

    def check_the_manuals_settings(self):
        examples = settings_examples()
        self.assertGreater(len(examples), 5)
        for example in examples:
            self.pc.run(f"{settings(example)}; systemctl restart ssdoled@1-003c")
            for name, value in re.findall(rf"^(?!{NO_CONTROLS})(\w+) = (\w+)", example, re.M):
                self.assertEqual(self.pc.run(f"ssdoled get {name}"), f"{value}\n", example)

    def test_the_readme_and_the_settings_on_the_only_screen(self):
        self.boot(settings("contrast = 50\n"))
        for check in (self.check_the_readme, self.check_settings_are_applied_once_for_each_bind,
                      self.check_the_manuals_settings, self.assert_nothing_failed):
            with self.subTest(check.__name__):
                check()

    def test_logging_in_on_a_panel_that_was_bound_early_and_halting_it_dark(self):
        """console-setup finds its settings changed, and so loads its own font during the boot."""
        self.boot(settings("console = on\n"), enable("early", EARLY_DRIVER),
                  "touch /etc/default/console-setup")
        self.assert_nothing_failed()
        self.assertEqual((self.console_size(), self.pc.run(APPLIED)), (["25", "9"], "1\n"))

        # The boot messages have scrolled the first prompt away, and Enter brings a new one.
        self.pc.await_success("systemctl is-active -q getty@tty1")
        self.pc.run("dmesg -n 1; sleep 10")
        self.pc.type("")
        for prompt, answer in (("login:", "pi"), ("Password:", "secret"), (r"[$] *$", "whoami")):
            self.pc.await_success(f"grep -q '{prompt}' /dev/vcs1")
            self.pc.type(answer)
        self.pc.await_success("grep -q 'whoami *pi ' /dev/vcs1")

        # The cursor is the only difference from the same text, drawn by the tool.
        shown = self.pc.glass()
        self.pc.run("fold -w 25 /dev/vcs1 >/run/screen")
        text = self.drawn("ssdoled text --font ssdoled-5x7 </run/screen")
        self.assertGreater(text.lit(), 100)
        self.assertLessEqual(sum(a != b for rows in zip(shown.rows, text.rows)
                                 for a, b in zip(*rows)), 5 * 7, (shown, text))

        self.assert_the_message_stays_at_halt("ssdoled off")

    def test_the_manuals_unit_and_every_command_wait_for_a_late_panel(self):
        commands = ["on", "get", "set contrast 9", "-d /dev/ssdoled/1-003c-fb set dither 1",
                    "-d /dev/fb0 set threshold 99"]
        self.boot(*LATE_PANEL, enable("stats", *blocks("ExecStart=.*ssdoled run")),
                  write("/home/pi/stats.py", STATS), write("/etc/cron.d/test", "".join(
                      f"@reboot pi ssdoled {command} >>/tmp/log 2>&1; echo $? >>/tmp/results\n"
                      for command in commands)))
        self.assert_block_is_shown(64, 32)
        self.assert_nothing_failed()
        self.assertEqual(self.pc.run("cat /tmp/results"), "0\n" * len(commands),
                         self.pc.run("cat /tmp/log"))
        self.assertEqual(self.pc.run("ssdoled get threshold"), "99\n")

        # If the settings ask for the console, the unit leaves it there.
        self.assert_the_message_stays_at_halt(
            settings("console = on\n") + " && ssdoled apply && systemctl restart stats && "
            "ssdoled status | grep -q 'console is on the panel' && sleep 20")

    def test_the_manuals_cron_line_waits_for_a_late_panel(self):
        self.boot(*LATE_PANEL, write("/home/pi/stats.py", STATS), settings("console = off\n"),
                  write("/root/crontab", *blocks("@reboot")), "crontab -u pi /root/crontab")
        self.assert_block_is_shown(64, 32)
        self.assert_nothing_failed()

    def assert_is_confined(self, unit):
        self.pc.run(f"systemd-analyze security --threshold=40 {unit}")

    def check_a_crashed_service_keeps_its_node_until_it_ends_for_good(self):
        restorer = "systemctl show -P InvocationID ssdoled-serve-undo"
        before = self.pc.run(restorer)
        self.pc.run("systemctl kill -s KILL ssdoled-serve; sleep 5")
        self.pc.await_success("systemctl is-active -q ssdoled-serve")
        self.assertEqual(self.pc.run(restorer), before)
        # kill fails if the program has not survived the crash.
        self.pc.run("sleep 3; kill $(cat /home/pi/other.pid)")

        folder = "/run/systemd/system/ssdoled-serve.service.d"
        self.pc.run(f"mkdir {folder}; " + write(f"{folder}/once.conf", "[Service]\nRestart=no\n"))
        self.pc.run("systemctl daemon-reload; systemctl kill -s KILL ssdoled-serve")
        self.pc.await_success("[ $(stat -c %Lr /dev/i2c-1) = 1 ] && rmmod ssdoled-proxy")
        self.pc.run("systemctl start ssdoled-serve")

    def test_a_udev_rule_that_waits_for_the_boot_does_not_stall_the_service(self):
        """If anything waited until udev is idle, udev would kill the rule after three minutes."""
        self.boot("systemctl enable ssdoled-serve", settings("console = on\n"),
                  write("/etc/udev/rules.d/99-disk.rules", DISK_RULE),
                  write("/etc/systemd/system/usb-mount@.service", SLOW_MOUNT_UNIT))
        self.assert_nothing_failed()
        self.assertEqual(self.pc.run("cat /run/udev-was-busy; stat -c %Lr /dev/i2c-1"),
                         "/run/udev/queue\n1001\n")
        self.assertNotRegex(self.pc.run("journalctl -b -u systemd-udevd -u 'ssdoled@*'"),
                            "timed out|killing|still busy")
        self.assertEqual(self.console_size(), ["25", "9"])

    def test_the_service_serves_a_unit_a_cron_job_and_a_container(self):
        """Neither the programs nor the ways of starting them mention ssdoled."""
        command, = set(re.findall(r"sudo (systemctl enable) --now (ssdoled-serve)",
                                  PAGES["README"]))
        self.boot(" ".join(command), set_rig("addresses=0x3c,0x3d"), enable("stats", PLAIN_UNIT),
                  write("/etc/udev/rules.d/i2c.rules",
                        'SUBSYSTEM=="i2c-dev", GROUP="users", MODE="0666"\n'
                        'KERNEL=="i2c-1", SUBSYSTEM=="i2c-dev", GROUP="video", MODE="0660"\n'),
                  write("/home/pi/stats.py", STATS),
                  write("/home/pi/other.py", KEEPS_SENDING.replace("0x3c", "0x3d")),
                  write("/etc/cron.d/test",
                        "@reboot pi echo $$ >other.pid; exec python3 other.py\n"),
                  write("/root/container", CONTAINER))
        self.assert_block_is_shown(64, 32)
        self.assert_block_is_shown(64, 32, socket=1)
        self.assert_nothing_failed()

        self.assert_is_confined("ssdoled-serve")
        self.assertNotIn("console is on", self.pc.run("ssdoled status"))

        node = "stat -c '%Lr %G %a' /dev/i2c-1"
        self.pc.run("udevadm trigger -s i2c-dev; udevadm settle; sleep 2")
        self.assertEqual(self.pc.run(f"{node} /dev/i2c-1001"), "1001 video 660\n" * 2)

        self.pc.run("systemctl stop stats")
        self.check_a_crashed_service_keeps_its_node_until_it_ends_for_good()
        self.pc.run("ssdoled pattern; systemd-run unshare --mount --pid --net --ipc --fork "
                    "sh -e /root/container")
        self.assert_block_is_shown(64, 32)

        self.assertEqual(self.pc.run(f"systemctl stop ssdoled-serve; {node}"), "1 video 660\n")
        self.assert_nothing_failed()

    def test_the_status_screen_starts_at_boot_without_privileges(self):
        command = re.search(r"sudo (systemctl enable) --now (ssdoled-stats)", PAGES["README"])
        self.boot(*LATE_PANEL, " ".join(command.groups()), "echo pi4 >/etc/hostname",
                  settings("stats_items = host address cpu memory disk /tmp/tank\n"))
        self.assert_text_is_shown("pi4", "no network", "CPU", "RAM", "tank: n/a")
        self.assert_nothing_failed()
        self.assertNotIn("console is on", self.pc.run("ssdoled status"))
        self.assertRegex(
            self.pc.run("cat /proc/$(systemctl show -P MainPID ssdoled-stats)/status"),
            r"(?s)\nUid:\t[1-9].*\nCapEff:\t0+\n")
        self.assert_is_confined("ssdoled-stats")

        self.pc.as_user("echo 71 litres >/tmp/tank")
        self.pc.run(ADD_NETWORK_CARDS)
        self.assert_text_is_shown("192.168.1.42", "71 litres")

        self.pc.run("systemctl stop ssdoled-stats")
        self.assertEqual(self.pc.glass().lit(), 0)
        self.pc.run("systemctl start ssdoled-stats")
        self.assert_text_is_shown("pi4")
        self.pc.run(f"{REBIND}; {SETTLE}")
        self.assert_text_is_shown("pi4")

        unit, = blocks("ExecStop=")
        self.pc.run(f"{enable('oled-halt', unit)}; systemctl start oled-halt; "
                    "ssdoled set keep_lit_at_halt 1")
        self.assertTrue(shows("Safe to unplug", self.pc.power_off()))

    def test_the_device_unit_and_console_off_beside_a_screen(self):
        draw = "open('/dev/ssdoled/fb', 'r+b').write(bytes([255]) * 32768)"
        self.boot(*LATE_PANEL, write("/home/pi/draw.py", draw), settings("console = off\n"),
                  enable("draw", *blocks("After=dev-ssdoled")), screen=True)
        self.assert_block_is_shown(128, 64)
        self.assert_nothing_failed()

        self.assertEqual(self.pc.as_user("ssdoled pattern"), "")
        pattern = self.pc.glass()
        self.pc.run("setfont -C /dev/tty1 Lat15-Terminus24x12")
        size = self.console_size()
        self.pc.run("ssdoled apply && ssdoled console off")
        self.assertEqual((self.pc.glass(), self.console_size()), (pattern, size))

        self.pc.run("ssdoled console on --tty 3")
        self.assertEqual(self.console_size(3), ["25", "9"])
        self.pc.run("chvt 1 && ssdoled console off")
        self.assertNotIn("console is on", self.pc.run("chvt 3; ssdoled status; chvt 1"))
        self.assertEqual((self.pc.glass().lit(), self.console_size()), (0, size))

    def assert_applied_after_the_splash(self, setting, screen):
        self.boot(settings(f"console = {setting}\n"), enable("long-splash", LONG_SPLASH),
                  enable("early", EARLY_DRIVER),
                  NO_INPUT_DEVICES, "echo DeviceTimeout=300 >>/etc/plymouth/plymouthd.conf",
                  screen=screen, cmdline="splash")
        self.assert_nothing_failed()

        # The manual says that Plymouth draws on the panel, with another screen or without.
        self.assertRegex(self.pc.run("cat /run/splash"), "allocated by = plymouthd")

    def test_console_on_is_applied_after_the_splash(self):
        self.assert_applied_after_the_splash("on", screen=True)
        self.assertEqual(self.console_size(), ["25", "9"])
        self.assertGreater(self.pc.glass().lit(), 0)

    def test_console_off_is_applied_after_the_splash(self):
        self.assert_applied_after_the_splash("off", screen=False)
        self.pc.run("echo text >/dev/tty1")
        self.assertEqual(self.pc.glass().lit(), 0)

    def test_two_panels_and_a_console_that_starts_late(self):
        """The panel at 0x3d is probed first, and gets fb0."""
        self.boot(set_rig("addresses=0x3d,0x3c delay_ms=10000"),
                  write("/etc/cron.d/test", "@reboot pi ssdoled pattern; touch /tmp/drawn\n"),
                  cmdline="fbcon=map:9")
        with self.subTest("the tool's default"):
            self.pc.await_success("[ -e /tmp/drawn ]")
            self.assertEqual([self.pc.glass(socket).lit() > 0 for socket in (0, 1)], [False, True])

        links = "readlink /dev/ssdoled/fb /dev/ssdoled/card"
        for event, first in (("true", "3c"), ("udevadm trigger -s graphics -s drm", "3c"),
                             (REBIND, "3c"), (REBIND.replace("3c", "3d"), "3c"),
                             ("echo 1-003c >/sys/bus/i2c/drivers/ssdoled-i2c/unbind", "3d")):
            with self.subTest(event):
                self.assertEqual(self.pc.run(f"{event}; udevadm settle; {links}"),
                                 self.pc.run(links.replace("ssdoled/", f"ssdoled/1-00{first}-")))

        # As with fbcon=map:1 and one panel, fbcon starts only now, and console-setup sees that.
        self.pc.run("ssdoled console on; udevadm settle; sleep 2")
        self.assertEqual(self.console_size(), ["25", "9"])

    def check_installing_is_refused(self):
        for arguments in ("install", "install PREFIX=/usr/local", "uninstall"):
            output = self.pc.run(f"! make -sC /root/new {arguments} 2>&1")
            self.assertRegex(output, r"(?s)\Assdoled: error: the read-only overlay.*do_overlayfs 1")
        output = self.pc.run("! /var/lib/dpkg/info/ssdoled-dkms.postinst configure 2>&1")
        self.assertRegex(output, r"\Assdoled: error: the read-only overlay")

    def check_the_refused_signature_is_named(self):
        """The rig is refused too, so the kernel's own i2c-stub provides the bus."""
        advice = r"(?s)Secure Boot.*sudo mokutil --import /var/lib/dkms/mok.pub"
        report = self.pc.run("! /usr/libexec/ssdoled/report 2>&1")
        self.assertRegex(report, r"(?s)could not insert.*Key was rejected.*WILL NOT WORK")
        self.assertRegex(report, advice)
        self.assertNotRegex(report, "dtoverlay|openssl")

        self.pc.run("modprobe i2c-stub chip_addr=0x3c; cd /sys/bus/i2c/devices; "
                    "echo ssd1306-oled 0x3c >$(dirname $(grep -l stub */name))/new_device")
        self.assertRegex(self.pc.as_user("! ssdoled status"), advice)

        self.pc.run("rm /var/lib/dkms/mok.pub")
        self.assertIn("Install dkms and openssl", self.pc.as_user("! ssdoled status"))

    def test_an_overlay_root_and_a_kernel_that_demands_signatures(self):
        """Secure Boot switches on the same check of signatures as this kernel parameter."""
        self.root = self.root.copy(self.addCleanup)
        self.root.run("apt-get install -y --no-install-recommends overlayroot busybox e2fsprogs "
                      "openssl; dpkg-reconfigure ssdoled-dkms")
        pc.make_bootable(self.root, self.addCleanup)
        self.boot(cmdline="overlayroot=tmpfs module.sig_enforce=1")
        for check in (self.check_the_refused_signature_is_named, self.check_installing_is_refused):
            with self.subTest(check.__name__):
                check()

    def test_a_read_only_boot_partition_causes_only_warnings(self):
        self.root = self.root.copy(self.addCleanup)
        read_only = "mount --bind -o ro /boot/firmware /boot/firmware; "
        overlays = self.root / "boot/firmware/overlays"
        (overlays / "ssdoled-i2c.dtbo").unlink()
        for command in (f"apt-get install -y --reinstall {self.root.packages()}",
                        "apt-get install -y --reinstall make"):
            output = self.root.run(read_only + command)
            self.assertIn("remount,rw /boot/firmware && sudo dpkg-reconfigure", output)
            self.assertNotRegex(output, "(?m)^E: ")

        self.root.run("dpkg-reconfigure ssdoled-dkms")
        self.assertTrue((overlays / "ssdoled-i2c.dtbo").exists())
        self.assertIn("sudo rm /boot/firmware/overlays/ssdoled-*.dtbo",
                      self.root.run(read_only + "make -C /root/new uninstall"))
