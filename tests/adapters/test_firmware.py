"""A slave's firmware on a simulated ATmega328P, which keeps t1.5 and t3.5 with a timer as real sensors do."""
import subprocess
import tempfile
import unittest
from pathlib import Path

from case import CLI, rows
from guest import sh
from wire import registers

SOURCES = Path(__file__).resolve().parent / "avr"
CLOCK = 3686400


class Firmware(unittest.TestCase):
    def start(self, baud):
        work = Path(self.enterContext(tempfile.TemporaryDirectory()))
        warnings = ["-Wall", "-Wextra", "-Werror"]
        sh("gcc", "-O2", *warnings, "-D_GNU_SOURCE", SOURCES / "board.c", "-o", work / "board", "-lsimavr")
        sh("avr-gcc", "-mmcu=atmega328p", "-Os", *warnings, f"-DF_CPU={CLOCK}UL", f"-DBAUD={baud}", "-DSLAVE=17", SOURCES / "slave.c", "-o", work / "slave.elf")
        board = self.enterContext(subprocess.Popen([work / "board", work / "slave.elf", str(CLOCK), str(baud)], stdout=subprocess.PIPE, text=True))
        self.addCleanup(board.kill)
        self.port = next(row for row in board.stdout if row.startswith("port")).split()[1]
        self.line = f"{self.port} --baud {baud} --slave 17 --timeout 3000"

    def cli(self, words):
        done = subprocess.run([CLI, *words.split(), "--json"], capture_output=True, text=True, timeout=120)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return rows(done.stdout)

    def test_the_longest_frames_pass_at_1200_baud(self):
        self.start(1200)
        self.assertEqual(self.cli(f"read {self.line} --address 3 --count 125")[0]["values"], registers(3, 125))
        self.cli(f"write {self.line} --address 0 " + "7 " * 123)
        self.assertEqual(self.cli(f"read {self.line} --address 122")[0]["values"], [7])

    def test_it_takes_our_silences_back_to_back(self):
        self.start(9600)
        self.assertEqual([row["values"] for row in self.cli(f"read {self.line} --address 1 --repeat 20 --interval 0")], [registers(1, 1)] * 20)

    def test_scan_finds_it_and_a_first_write_is_confirmed(self):
        self.start(1200)
        found = self.cli(f"scan {self.port} --slaves 16-18 --bauds 19200,1200 --parities even")
        self.assertEqual([(row["slave"], row["baud"]) for row in found], [(17, 1200)])
        self.assertEqual(self.cli(f"write {self.line} --address 0 5")[0]["status"], "ok")
