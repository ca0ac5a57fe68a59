"""Listening, recording, scanning, surveying and checking."""
import csv
import signal
import termios

from harness import LIBMODBUS, ROOT, Cable, Case, Pty, Running, frame

EXCHANGES = [frame("07 03 006B 0002"), frame("07 03 04 022B 0064"), frame("07 06 0001 0003"), frame("07 06 0001 0003"),
             frame("00 05 0300 FF00"), frame("09 01 0300 0001")]


class Listening(Case):
    def sniff(self, *arguments):
        pty = self.own(Pty())
        running = self.start("sniff", pty.path, "--json", *arguments)
        running.await_message("Listening")
        pty.write(b"".join(EXCHANGES) + b"\xff")
        lines = [running.next_json() for _ in range(len(EXCHANGES) + 1)]
        self.assertEqual([line["kind"] for line in lines], "request reply request reply request request noise".split())
        self.assertEqual(pty.read(1, wait=0), b"")
        return running

    def test_a_learned_map_serves_the_overheard_values(self):
        folder = self.folder() / "maps"
        running = self.sniff("--learn", folder)
        running.process.send_signal(signal.SIGINT)
        self.assertEqual(running.wait(), 0)
        self.assertTrue(running.out.empty())
        self.assertEqual([file.name for file in folder.iterdir()], ["slave-7.csv"])
        self.assertEqual(self.values(self.served("--map", folder / "slave-7.csv"), "--address", 107, "--count", 2), [555, 100])

    def test_a_recording_outlives_a_kill_and_plain_tshark_decodes_it(self):
        capture = self.folder() / "bus.pcapng"
        self.sniff("--capture", capture).close()
        text = self.run_program("tshark", "-r", capture, "-V").stdout
        for expected in ("Register 107 (UINT16): 555", "Write Single Register", "Write Single Coil", "Reference Number: 768", "Stray bytes"):
            self.assertIn(expected, text)
        self.assertNotIn("Malformed", text)
        self.assertEqual([bytes.fromhex(line["hex"]) for line in self.lines("decode", "--file", capture)], [*EXCHANGES, b"\xff"])

    def test_tshark_passes_over_timeouts_and_a_cut_file_warns(self):
        fixture = ROOT / "tests/fixtures/capture-v1.pcapng"
        self.assertEqual(len(self.run_program("tshark", "-r", fixture).stdout.splitlines()), 5)
        cut = self.folder() / "cut.pcapng"
        cut.write_bytes(fixture.read_bytes()[:-9])
        self.assertIn("cut off", self.cli("decode", "--file", cut, "--export", cut.with_suffix(".csv")).stderr)
        rows = list(csv.DictReader(cut.with_suffix(".csv").read_text().splitlines()))
        self.assertEqual([(row["direction"], row["notes"]) for row in rows[-2:]], [("out", ""), ("in", "crc-swapped")])

    def test_a_full_disk_is_told_once_and_listening_goes_on(self):
        pty = self.own(Pty())
        running = self.start("sniff", pty.path, "--json", "--capture", "/dev/full")
        running.await_message("No space left")
        pty.write(EXCHANGES[0])
        self.assertEqual((running.next_json()["kind"], running.stop()), ("request", 3))
        self.assertNotIn("No space", "".join(running.err.queue))


class Asking(Case):
    def test_scan_really_changes_the_ports_rate(self):
        pty = self.own(Pty())
        running = self.start("scan", pty.path, "--first", "--json", "--timeout", 1000)
        while pty.read(8) and termios.tcgetattr(pty.fd)[5] != termios.B115200:
            pass
        pty.write(frame("01 83 02"))
        found = running.next_json()
        self.assertEqual((found["slave"], found["baud"], running.wait()), (1, 115200, 0))

    def test_survey_saves_the_ranges_as_a_map(self):
        file = self.folder() / "map.csv"
        lines = self.lines("survey", self.served("--set", "input:38=1,2,3,4"), "--to", 999, "--baud", 115200, "--save", file)
        self.assertEqual(lines, [{"table": "input", "address": 38, "count": 4}])
        self.assertEqual(len(self.lines("map", file)), 4)

    def test_check_passes_our_emulator_and_finds_libmodbus_hasty_at_a_slow_rate(self):
        report = self.folder() / "report.txt"
        lines = self.lines("check", self.served("--set", "holding:0=1,2"), "--address", 0, "--count", 2, "--may-write", 1, "--report", report)
        self.assertEqual([line["result"] for line in lines], ["pass"] * 10)
        self.assertIn("-> 00 06 00 01 00 02", report.read_text())
        cable = self.own(Cable())
        self.own(Running([LIBMODBUS, "slave", cable.left, 1200])).await_message("Serving")
        lines = self.lines("check", cable.right, "--baud", 1200, "--slave", 17, "--address", 0, status=1)
        self.assertIn(("turnaround", "fail"), [(line["rule"], line["result"]) for line in lines])
