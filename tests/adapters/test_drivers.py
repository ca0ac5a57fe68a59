"""The ftdi_sio and 8250 drivers, on QEMU's own FT232 and 16550."""
import os
import re
import subprocess
import tty

from case import ANSWERED, POLL, READ_ALL, READ_ONE, GuestCase, holds, rows, said
from wire import Mock, registers

LATENCY = "/sys/bus/usb-serial/devices/ttyUSB0/latency_timer"


class AnyDriver:
    def test_our_slave_answers_libmodbus(self):
        ours, theirs = os.openpty()
        self.addCleanup(lambda: (os.close(ours), os.close(theirs)))
        tty.setraw(theirs)
        self.started(Mock(ours)).relay, self.mock.relay = self.mock.fd, ours
        values = registers(0, 125)
        with self.background(f"rtulab-cli serve {self.port} --set holding:0={','.join(map(str, values))}", said("Serving")) as end:
            text = subprocess.check_output(f"mbpoll -m rtu -1 -0 -P none -o 10 -r 0 -c 125 {os.ttyname(theirs)}".split(), text=True)
        self.mock.relay = None
        self.assertEqual(([int(value) for value in re.findall(r"^\[\d+\]:\s+(\d+)", text, re.M)], end[0]), (values, 0))

    def test_the_chip_gets_each_setting_and_nothing_is_said_of_it(self):
        for options, *traces in self.settings:
            mark = len(self.guest.trace())
            output = self.cli(f"read {self.port} {READ_ALL} {options}")
            self.assertRead(output)
            self.assertNotIn("Warning", output)
            for trace in traces:
                self.assertRegex(self.guest.trace(mark), trace)

    def test_a_rate_that_the_driver_replaces_is_named(self):
        for asked, actual in self.substitutes:
            self.assertIn(f"cannot do {asked} baud: its driver has set {actual}", self.cli(f"read {self.port} {READ_ONE} --baud {asked}"))

    def test_a_missing_rs485_mode_is_only_a_note(self):
        self.assertIn("no RS-485 mode", self.cli(f"read {self.port} {READ_ONE} --direction kernel"))


class Uart(AnyDriver, GuestCase):
    port = "/dev/ttyS1"
    settings = [("", "19200 parity='E'"), ("--baud 14400 --parity odd", "14400 parity='O'")]
    substitutes = [(230400, 9600), (76800, 57600)]

    def setUp(self):
        super().setUp()
        self.mock = self.started(Mock(self.guest.sockets["uart"].fileno()))

    def test_dtr_and_rts_are_set_and_a_listener_lowers_rts(self):
        for words, ready, high in ((f"read {self.port} {POLL} --dtr low", ANSWERED, ["RTS"]), (f"read {self.port} {POLL} --rts low", ANSWERED, ["DTR"]),
                                   (f"sniff {self.port}", said("Listening"), ["DTR"]), (f"sniff {self.port} --rts high", said("Listening"), ["RTS", "DTR"])):
            with self.subTest(words), self.background("rtulab-cli " + words, ready):
                self.assertEqual(re.findall("RTS|DTR", self.shell("grep ^1: /proc/tty/driver/serial")), high)

    def test_only_uarts_that_exist_are_listed(self):
        self.assertEqual([row["port"] for row in rows(self.cli("ports --json"))], ["/dev/ttyS0", self.port])


class Ftdi(AnyDriver, GuestCase):
    settings = [("", "baud rate 192", "parity E, data bits 8, stop bits 1"), ("--baud 14400 --parity odd", "baud rate 14[34]", "parity O"),
                ("--baud 250000 --parity none --stop-bits 2", "baud rate 250000", "parity N, data bits 8, stop bits 2"), ("--baud 76800", "baud rate 76[6-9]")]
    substitutes = [(4000000, 9600)]

    def setUp(self):
        super().setUp()
        self.mock = self.started(Mock(self.guest.sockets["a"].fileno()))
        self.port = self.guest.plug("a", "RIGA")

    def test_it_is_listed_first_with_its_ids_and_a_stable_name_that_works(self):
        first = rows(self.cli("ports --json"))[0]
        self.assertEqual([first[key] for key in ("port", "vendor_id", "product_id", "serial_number")], [self.port, "0403", "6001", "RIGA"])
        self.assertRegex(self.cli("ports"), "0403:6001 +RIGA .* /dev/serial/by-id/")
        self.assertRead(self.cli(f"read {first['stable_name']} {READ_ALL}"))

    def test_low_latency_is_set_for_an_ordinary_user_and_put_back(self):
        self.shell(f"echo 16 > {LATENCY}")  # QEMU's chip starts at 0, a real one at 16.
        for options, during in (("", "1"), ("--no-low-latency", "16")):
            with self.background(f"su member -c 'exec rtulab-cli read {self.port} {POLL} {options}'", ANSWERED):
                self.assertEqual(self.shell(f"cat {LATENCY}"), during)
            self.assertEqual(self.shell(f"cat {LATENCY}"), "16")

    def test_permission_denied_names_the_group(self):
        self.assertIn("usermod -aG dialout", self.shell(f"su visitor -c 'rtulab-cli read {self.port} {READ_ONE}'", 3))

    def test_a_busy_port_names_its_holder_and_opens_once_that_is_killed(self):
        with self.background(f"su member -c 'exec rtulab-cli read {self.port} {POLL}'", ANSWERED):
            for user, name in (("root", self.port), ("member", "/dev/serial/by-id/*RIGA*")):
                self.assertIn("held by rtulab-cli", self.shell(f"su {user} -c 'rtulab-cli read {name} {READ_ONE}'", 3))
            self.shell("kill -9 $job")
        self.assertRead(self.shell(f"su member -c 'rtulab-cli read {self.port} {READ_ALL}'"))

    def test_another_users_lock_file_is_respected(self):
        with self.background("sleep 600", "true"):
            self.shell("printf '%10d\\n' $job > /var/lock/LCK..ttyUSB0")
            self.assertIn("held by sleep (process", self.shell(f"su member -c 'rtulab-cli read {self.port} {READ_ONE}'", 3))
        self.assertRead(self.cli(f"read {self.port} {READ_ALL}"))

    def test_a_program_that_only_has_it_open_is_named_when_replies_fail(self):
        self.shell(f"stty -F {self.port} raw -echo")
        with self.background(f"cat {self.port}", holds(self.port)):
            self.assertIn("cat (process", rows(self.cli(f"read {self.port} --slave 9 --address 0 --timeout 100 --json", 1))[0]["advice"][0])


class Unplugging(GuestCase):
    def setUp(self):
        super().setUp()
        for name in "ab":
            self.started(Mock(self.guest.sockets[name].fileno()))

    def returns(self, name):
        self.until(f"{said('Reconnected to ' + name)} && {ANSWERED}")

    def leaves_alone(self, port, reason):
        self.until(said(reason))
        self.shell(holds(port), 1)

    def test_without_reconnect_the_status_is_3(self):
        with self.background(f"rtulab-cli read {self.guest.plug('a', 'RIGA')} {POLL}", ANSWERED) as end:
            self.guest.unplug("a")
            self.until(said("was lost"))
        self.assertEqual(end[0], 3)

    def test_an_adapter_is_followed_to_another_name_and_another_that_takes_its_name_is_not(self):
        port = self.guest.plug("a", "RIGA")
        with self.background(f"su member -c 'exec rtulab-cli read {port} {POLL} --reconnect'", ANSWERED):
            self.guest.unplug("a")
            self.assertEqual(self.guest.plug("b", "RIGB", 2), port)
            self.leaves_alone(port, "another adapter")
            self.returns(self.guest.plug("a", "RIGA", 3))
            self.assertEqual(self.shell(f"cat {LATENCY.replace('USB0', 'USB1')}"), "1")

    def test_a_twin_is_never_taken_under_any_name(self):
        for name in ("/dev/ttyUSB0", "/dev/serial/by-path/*-usb-0:1:1.0-port0"):
            self.guest.plug("a", "TWIN", 1), self.guest.plug("b", "TWIN", 2)
            self.assertIn("by-path", rows(self.cli("ports --json"))[0]["stable_name"])
            with self.subTest(name), self.background(f"rtulab-cli read {name} {POLL} --reconnect", ANSWERED):
                self.guest.unplug("a"), self.guest.unplug("b")
                self.leaves_alone(self.guest.plug("b", "TWIN", 2), "ttyUSB0 is left alone")
                back = self.guest.plug("a", "TWIN", 1)
                self.returns("/dev/serial/by-path/" if "by-path" in name else back)
                self.shell(holds(back))
            self.guest.unplug("a"), self.guest.unplug("b")

    def test_an_idle_slave_keeps_its_name_by_id(self):
        self.guest.plug("a", "RIGA")
        with self.background("rtulab-cli serve /dev/serial/by-id/*RIGA* --zeros --reconnect", said("Serving")):
            self.guest.unplug("a")
            self.guest.plug("a", "RIGA", 2)
            self.until(said("Reconnected to /dev/serial/by-id/"))
