"""The ftdi_sio and ch341 drivers on our own models of the chips, which keep a wire's time."""
import time

from case import ANSWERED, POLL, READ_ALL, READ_ONE, GuestCase, holds, rows, said
from chips import Adapter
from wire import Line, framed

PLUGGED = "ls /dev/serial/by-path/*-usb-0:4:* >/dev/null 2>&1"


class OnAModel(GuestCase):
    chip = None

    def setUp(self):
        super().setUp()
        # The model's conversation with QEMU lasts as long as the guest.
        if OnAModel.chip is None:
            OnAModel.chip = Adapter(self.guest.sockets["model"].fileno())
            OnAModel.chip.start()
        self.chip.wire()
        self.port = self.plug()
        self.addCleanup(self.unplug)

    def plug(self):
        self.chip.at(0, lambda: self.chip.plug(self.kind))
        link = f"/dev/serial/by-path/*-usb-0:4:1.{int(self.kind == 'ft2232')}-port0"
        self.until(f"[ -e {link} ]")
        return self.shell(f"readlink -f {link}")

    def unplug(self):
        self.chip.at(0, self.chip.unplug)
        self.until(f"! {PLUGGED}")

    def levels(self, event):
        """RTS at each such event."""
        return [entry[4] for entry in self.chip.log if entry[1] == event]


class AnyChip:
    def test_a_long_read_at_a_low_rate(self):
        self.chip.wire(Line(2400))
        self.assertRead(self.cli(f"read {self.port} {READ_ALL} --baud 2400 --no-low-latency"))

    def test_our_slave_takes_a_long_write_at_a_low_rate(self):
        self.chip.wire(Line(2400), slave=9)
        request = framed([1, 16, 0, 0, 0, 40, 80, *range(80)])
        with self.background(f"rtulab-cli serve {self.port} --baud 2400 --zeros", said("Serving")):
            self.chip.at(0, lambda: self.chip.play(request))
            self.until(said("Wrote holding registers 0 to 39"))
        self.assertEventually(lambda: self.chip.requests == [framed(request[:6])])

    def test_scan_finds_the_settings(self):
        self.chip.wire(Line(38400, 8, "O"), slave=2)
        found = rows(self.cli(f"scan {self.port} --slaves 2 --bauds 9600,38400 --first --json --timeout 600"))
        self.assertEqual([(row["baud"], row["parity"]) for row in found], [(38400, "odd")])

    def test_a_frame_leaves_whole_though_the_program_is_stopped(self):
        self.chip.wire(Line(1200), slave=9)
        with self.background(f"rtulab-cli write {self.port} --baud 1200 --timeout 30000 --address 0 " + "7 " * 123, holds(self.port)):
            self.assertEventually(lambda: self.levels("tx-start"))
        self.assertEventually(lambda: self.chip.requests)
        self.assertEqual(len(self.chip.requests[0] or ""), 255)

    def test_rts_keys_the_converter_and_is_left_at_its_receive_level(self):
        for direction, sending in (("rts-high", True), ("rts-low", False)):
            self.chip.wire(Line(300))
            self.assertRead(self.cli(f"read {self.port} {READ_ONE} --baud 300 --direction {direction}"), 1, 1)
            self.assertEqual((self.levels("tx-start"), self.levels("tx-end"), self.chip.rts), ([sending], [sending], not sending))

    def test_an_echo_confirms_only_a_write_that_a_device_answers(self):
        self.chip.wire(echo=True)
        write = f"write {self.port} --address 0 5 --json --timeout 1500"
        self.assertEqual(rows(self.cli(write))[0]["notes"], ["echo"])
        self.assertEqual(rows(self.cli(write + " --slave 9", 1))[0]["status"], "timeout")

    def test_it_is_taken_back_in_the_same_socket(self):
        with self.background(f"rtulab-cli read {self.port} {POLL} --reconnect", ANSWERED):
            self.unplug()
            self.until(said("was lost"))
            self.plug()
            self.until(f"{said('Reconnected')} && {ANSWERED}")

    def assertEventually(self, condition):
        end = time.monotonic() + 30
        while not condition():
            self.assertLess(time.monotonic(), end, self.chip.requests)
            time.sleep(0.01)


class Ch340(AnyChip, OnAModel):
    kind = "ch340"


class Ft232(AnyChip, OnAModel):
    kind = "ftdi"

    def test_scan_does_not_place_a_device_at_a_rate_that_the_chip_cannot_make(self):
        self.chip.wire(Line(9600))
        output = self.cli(f"scan {self.port} --slaves 1 --bauds 4000000 --parities even --json", 1)
        self.assertEqual((rows(output), self.chip.requests), ([], []))
        self.assertIn("sets 9600 8E1 in its place", output)

    def test_even_one_short_read_reports_the_drivers_error_counts(self):
        self.chip.wire(damage=lambda n, byte, parity_error, framing_error: (byte, n == 3, framing_error))
        self.assertIn("counted 1 parity", self.cli(f"read {self.port} {READ_ONE}"))


class Ft2232(OnAModel):
    kind = "ft2232"

    def test_only_the_same_channel_is_taken_back(self):
        with self.background(f"rtulab-cli read {self.port} {POLL} --reconnect", ANSWERED):
            self.unplug()
            self.until(said("was lost"))
            # This moves the first channel to the name that ours had.
            self.guest.plug("a", "RIGA")
            self.assertEqual((self.port, self.plug()), ("/dev/ttyUSB1", "/dev/ttyUSB2"))
            self.until(f"{said('Reconnected to /dev/ttyUSB2')} && {ANSWERED}")
