"""Usage, output and exit statuses."""
import re
import signal
import subprocess

from harness import CLI, Case, Pty, frame


class Usage(Case):
    def test_bad_input_is_refused_with_its_range_and_nothing_is_sent(self):
        pty = self.own(Pty())
        for arguments, hint in [
            ("read --address 0 --count 0", "1 to 125"),
            ("read --address 0 --count 126", "1 to 125"),
            ("read --address 0 --count 63 --type f32", "1 to 62"),
            ("read --address 0 --count 2001 --table coil", "1 to 2000"),
            ("read --address 65535 --count 2", "0 to 65535"),
            ("read --address 0 --slave 256", "0 to 255"),
            ("read --address 0 --parity mark", "none, even, odd"),
            ("read --address 0 --baud 0", "50 to"),
            ("read --address 0 --gap -1", "from 0"),
            ("read --address 0 --frobnicate", "--frobnicate"),
            ("read --ref 40001 --address 0", "together"),
            ("read --count 1", "--address"),
            ("write --address 0 65536", "0 to 65535"),
            ("write --address 0 --type i16 40000", "-32768 to 32767"),
            ("write --address 0 1.5", "whole numbers"),
            ("write --address 0 --table coil 2", "0 to 1"),
            ("write --address 0 --table input 1", "cannot write"),
            ("write --address 0 --function 6 1 2", "writes one"),
            ("serve --set holding:65535=1,2", "65535"),
            ("serve --set holding:0=70000", "65535"),
            ("serve --slave 0", "broadcast"),
        ]:
            with self.subTest(arguments):
                command, *rest = arguments.split()
                done = self.cli(command, pty.path, "--json", *rest, status=2)
                self.assertIn(hint, done.stderr)
                self.assertEqual(done.stdout, "")
        self.assertEqual(pty.read(1, wait=0), b"")

    def test_every_command_has_help_with_examples(self):
        commands = re.findall(r"^  ([a-z]+) {2,}", self.cli("--help").stdout, re.M)
        self.assertIn("serve", commands)
        for command in commands:
            self.assertIn(f"Examples:\n  rtulab-cli {command}", self.cli(command, "--help").stdout)
        self.assertRegex(self.cli("--version").stdout, r"^rtulab-cli \d+\.\d+\.\d+")
        self.cli(status=2)

    def test_crc(self):
        [line] = self.lines("crc", "01 03 00 00", "0004")
        self.assertEqual((line["crc"], line["wire"]), ("0944", "44 09"))
        self.cli("crc", "0x1G", status=2)

    def test_crc_steps_and_mistakes(self):
        self.assertIn("0001 0010 0100 0001  1241  Shift 8 of 8", self.cli("crc", "02 07", "--steps").stdout)
        self.assertIn("should end D5 CA", self.cli("crc", "010300010001", "--got", "DB85", status=1).stdout)

    def test_decode_reads_arguments_standard_input_and_utf16_files(self):
        text = "TX 01 03 00 01 00 01 DB 85"
        file = self.folder() / "log.txt"
        file.write_text(text, encoding="utf-16")
        for arguments, options in (([text], {}), ([], {"input": text}), (["--file", file], {})):
            [line] = self.lines("decode", *arguments, status=1, **options)
            self.assertEqual((line["kind"], line["crc"], line["crc_expected"]), ("damaged", "bad", "D5 CA"))
        self.assertIn("No Modbus frame", self.cli("decode", "hello", status=2).stderr)
        self.assertIn("16 MB", self.cli("decode", "--file", "/dev/zero", status=2).stderr)
        self.cli("decode", "--file", file.with_name("missing"), status=3)

    def test_demo_shows_frames_and_values(self):
        out = self.cli("demo").stdout
        self.assertIn("11 03 00 00 00 04 46 99", out)
        self.assertRegex(out, r"Temperature \d+\.\d °C")


class OnALine(Case):
    def test_a_failure_is_explained_to_people(self):
        pty = self.own(Pty())
        running = self.start("read", pty.path, "--address", 0)
        self.assertEqual(pty.read(8), frame("01 03 0000 0001"))
        good = frame("01 03 02 00D7")
        pty.write(good[:-2] + good[:-3:-1])
        self.assertEqual(running.wait(), 1)
        self.assertIn("low byte must go first", "".join(running.err.queue))
        self.assertTrue(running.out.empty())

    def test_send_adds_the_crc_unless_exact(self):
        pty = self.own(Pty())
        for arguments in (["07 42 01"], ["--exact", frame("07 42 01").hex()]):
            running = self.start("send", pty.path, "--json", "--timeout", 30000, *arguments)
            self.assertEqual(pty.read(5), frame("07 42 01"))
            pty.write(frame("07 42 AA BB"))
            line = running.next_json()
            self.assertEqual((line["status"], bytes.fromhex(line["reply"]), running.wait()), ("ok", frame("07 42 AA BB"), 0))

    def test_a_negative_value_is_no_option(self):
        port = self.served("--set", "holding:0=0,0")
        self.cli("write", port, "--address", 0, "--type", "i16", -5, 6)
        self.assertEqual(self.values(port, "--address", 0, "--count", 2), [65531, 6])

    def test_serve_prints_each_frame_as_it_happens(self):
        pty = self.own(Pty())
        running = self.serve(pty.path, "--set", "holding:0=215", "--json")
        pty.write(frame("01 03 0000 0001"))
        request, reply = running.next_json(), running.next_json()
        self.assertEqual((request["kind"], request["slave"], request["function"], request["crc"]), ("request", 1, 3, "ok"))
        self.assertEqual(bytes.fromhex(reply["hex"]), frame("01 03 02 00D7"))
        self.assertGreater(reply["time"], request["time"])

    def test_output_that_nobody_reads_stops_neither_the_replies_nor_a_signal(self):
        pty = self.own(Pty())
        with subprocess.Popen([CLI, "serve", pty.path, "--set", "holding:0=1", "--json", "--gap", "0"],
                              stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
            self.addCleanup(process.kill)
            process.stderr.readline()
            for _ in range(1000):
                pty.write(frame("01 03 0000 0001"))
                self.assertEqual(pty.read(7), frame("01 03 02 0001"))
            self.until(lambda: process.terminate() or process.poll() is not None)

    def test_a_signal_ends_polling_cleanly(self):
        port = self.served("--set", "holding:0=1")
        for each in (signal.SIGINT, signal.SIGTERM):
            running = self.start("read", port, "--address", 0, "--repeat", 0, "--timeout", 10000, "--json")
            self.assertEqual(running.next_json()["values"], [1])
            running.process.send_signal(each)
            self.assertEqual(running.wait(), 0)
