"""Ports that are missing, forbidden, busy, or pulled out."""
import fcntl
import grp
import os
import shutil
import signal
import termios
import unittest
from pathlib import Path

from harness import CLI, Case, Pty, Running, frame

READ = ["--address", 0, "--timeout", 30000]
linux_only = unittest.skipIf(os.environ.get("RTULAB_PORTABLE") == "1", "only Linux tells who holds a port")


class Ports(Case):
    def test_a_missing_port_is_named_with_those_that_exist(self):
        message = self.cli("read", "/dev/ttyNOPE", *READ, status=3).stderr
        self.assertIn("/dev/ttyNOPE", message)
        for port in [line["port"] for line in self.lines("ports")] or ["No serial ports"]:
            self.assertIn(port, message)

    def test_a_file_is_not_taken_for_a_port(self):
        file = self.folder() / "notes.txt"
        file.write_text("keep")
        self.assertIn("not a serial port", self.cli("read", file, *READ, status=3).stderr)
        self.assertEqual(file.read_text(), "keep")

    def test_permission_denied_names_the_group(self):
        pty = self.own(Pty())
        os.chmod(pty.path, 0)
        folder = self.folder()
        folder.chmod(0o755)
        user = {"user": "nobody", "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
        done = self.run_program(shutil.copy(CLI, folder), "read", pty.path, *READ, status=3, **user)
        self.assertIn("usermod -aG " + grp.getgrgid(os.stat(pty.path).st_gid).gr_name, done.stderr)

    def test_a_busy_port_names_its_holder_even_through_an_alias(self):
        pty = self.own(Pty())
        holder = self.serve(pty.path)
        alias = self.folder() / "alias"
        alias.symlink_to(pty.path)
        # Only Linux tells who holds a port.
        name = "another program" if os.environ.get("RTULAB_PORTABLE") == "1" else f"rtulab-cli (process {holder.process.pid})"
        self.assertIn(name, self.cli("read", alias, *READ, status=3).stderr)

    @linux_only
    def test_a_flock_is_respected_and_taken(self):
        pty = self.own(Pty())
        with open(os.open(pty.path, os.O_RDWR | os.O_NOCTTY)) as held:
            fcntl.flock(held, fcntl.LOCK_SH)
            self.assertIn(f"(process {os.getpid()})", self.cli("read", pty.path, *READ, status=3).stderr)
            fcntl.flock(held, fcntl.LOCK_UN)
            self.serve(pty.path)
            self.assertRaises(BlockingIOError, fcntl.flock, held, fcntl.LOCK_EX | fcntl.LOCK_NB)

    @linux_only
    def test_a_lock_file_counts_for_as_long_as_its_owner_lives(self):
        pty = self.own(Pty())
        lock = Path("/var/lock/LCK..pts_" + Path(pty.path).name)
        self.addCleanup(lock.unlink, missing_ok=True)
        owner = self.own(Running(["sleep", 600]))
        pid = owner.process.pid
        for content in (b"%10d\n" % pid, b"%10d minicom root\n" % pid, pid.to_bytes(4, "little")):
            lock.write_bytes(content)
            self.assertIn(f"sleep (process {pid})", self.cli("read", pty.path, *READ, status=3).stderr)
            self.assertEqual(lock.read_bytes(), content)
        lock.write_bytes(b"%10d\n" % pid)
        owner.stop()
        self.assertEqual(self.serve(pty.path).stop(), 0)

    @linux_only
    def test_a_program_that_has_the_port_open_is_named_but_not_the_terminals_maker(self):
        pty = self.own(Pty())
        silent = ["read", pty.path, "--address", 0, "--timeout", 20]
        self.assertNotIn("also open", self.cli(*silent, status=1).stderr)
        with open(os.open(pty.path, os.O_RDWR | os.O_NOCTTY)) as held:
            other = self.own(Running(["sleep", 600], pass_fds=[held.fileno()]))
        self.assertIn(f"open in sleep (process {other.process.pid}),", self.lines(*silent, status=1)[0]["advice"][0])

    @linux_only
    def test_a_program_that_takes_our_bytes_does_not_pass_for_an_unplugging(self):
        port = self.served("--zeros")
        with open(os.open(port, os.O_RDWR | os.O_NOCTTY)) as held:
            thief = self.own(Running(["bash", "-c", 'while :; do cat <&"$0" >/dev/null; done', held.fileno()], pass_fds=[held.fileno()], start_new_session=True))
        running = self.start("read", port, "--address", 0, "--timeout", 20, "--guard", 0, "--interval", 0, "--repeat", 0, "--json")
        try:
            self.assertNotIn("port-lost", [running.next_json()["status"] for _ in range(60)])
        finally:
            os.killpg(thief.process.pid, signal.SIGKILL)
        while not running.out.empty():
            running.out.get()
        self.until(lambda: [running.next_json()["status"] for _ in range(5)] == ["ok"] * 5)

    def test_rtu_with_7_data_bits_gets_a_warning_and_ascii_does_not(self):
        for mode, warns in (("rtu", True), ("ascii", False)):
            done = self.cli("read", self.own(Pty()).path, "--address", 0, "--timeout", 20, "--data-bits", 7, "--mode", mode, status=1)
            self.assertEqual("needs 8 data bits" in done.stderr, warns)

    def test_flow_control_is_off_and_missing_controls_are_only_notes(self):
        pty = self.own(Pty())
        modes = termios.tcgetattr(pty.fd)
        modes[0] |= termios.IXON | termios.IXOFF
        termios.tcsetattr(pty.fd, termios.TCSANOW, modes)
        running = self.start("read", pty.path, *READ, "--json", "--dtr", "low", "--direction", "kernel", "--open-delay", 50)
        pty.read(8)
        pty.write(frame("01 03 02 1113"))
        self.assertEqual((running.next_json()["values"], running.wait()), ([0x1113], 0))
        self.assertRegex("".join(running.err.queue), r"(?s)no DTR line.*no RS-485 mode")

    def test_unplugging_gives_one_message_and_status_3(self):
        pty = self.own(Pty())
        running = self.start("read", pty.path, *READ, "--repeat", 0, "--json")
        pty.read(8)
        pty.close()
        self.assertEqual((running.next_json()["status"], running.wait()), ("port-lost", 3))
        self.assertEqual(running.err.qsize(), 1)

    def test_polling_resumes_when_the_port_returns(self):
        link = self.folder() / "adapter"
        pty = self.own(Pty())
        link.symlink_to(pty.path)
        running = self.start("read", link, "--address", 0, "--timeout", 2000, "--repeat", 0, "--reconnect", "--json")
        pty.read(8)
        link.unlink()
        pty.close()
        running.await_message("Waiting")
        pty = self.own(Pty())
        link.symlink_to(pty.path)
        self.assertEqual(pty.read(8), frame("01 03 0000 0001"))
        pty.write(frame("01 03 02 0007"))
        self.assertEqual([running.next_json().get("values") for _ in range(2)], [None, [7]])

    def test_a_flood_cannot_hang_a_read(self):
        pty = self.own(Pty())
        os.set_blocking(pty.fd, False)
        running = self.start("read", pty.path, "--address", 0, "--timeout", 100, "--repeat", 3, "--interval", 0, "--json")

        def flood():
            try:
                pty.write(bytes(range(256)) * 16)
            except BlockingIOError:
                pass
            return running.process.poll() is not None

        self.until(flood)
        self.assertEqual((running.wait(), running.out.qsize()), (1, 3))
