"""No command loses a user's file, and no input within the limits takes more memory than a small machine has."""
import json
import os
import resource
import shutil
import signal
import subprocess
import unittest

from harness import CLI, ROOT, Case, Pty, frame

MAP = "Name;Register;Notes\nBoiler;0-9;from the vendor\n"
CAPTURE = ROOT / "tests/fixtures/capture-v1.pcapng"


def full_disk():
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    # The port's lock file still fits.
    resource.setrlimit(resource.RLIMIT_FSIZE, (200, 200))


class Files(Case):
    def setUp(self):
        self.home = self.folder()
        self.map, self.old = self.home / "map.csv", self.home / "old.csv"
        self.map.write_text(MAP)
        self.old.write_text("precious")

    def assertUntouched(self):
        self.assertEqual({file.name: file.read_text() for file in self.home.iterdir()}, {"map.csv": MAP, "old.csv": "precious"})

    def test_a_full_disk_fails_every_command_that_saves_and_leaves_the_old_file(self):
        port = self.served("--zeros")
        for command in (["map", self.map, "--export"], ["decode", "--file", CAPTURE, "--export"],
                        ["survey", port, "--to", 9, "--save"], ["read", port, "--address", 0, "--capture"]):
            with self.subTest(command[0]):
                self.assertIn("old.csv cannot be written", self.cli(*command, self.old, status=3, preexec_fn=full_disk).stderr)
                self.assertUntouched()

    def test_an_output_that_is_an_input_or_another_output_is_refused_before_anything_is_sent(self):
        pty, other = self.own(Pty()), self.folder()
        (other / "alias").symlink_to(self.map)
        (other / "values.csv").write_text("a\n1\n")
        (other / "replay.csv").write_text('name,address,value\nA,0,"replay(values.csv,a)"\n')
        shutil.copy(ROOT / "tests/fixtures/workspace-v1.rtulab", other / "w.rtulab")
        for command, *options, use in (
                ("read", "--map", self.map, "--capture", other / "alias", "register map"),
                ("read", "--map", self.map, "--log", other / "new", "--capture", other / "new", "log"),
                ("read", "--address", 0, "--capture", pty.path, "port"),
                ("serve", "--map", other / "replay.csv", "--capture", other / "values.csv", "replayed"),
                ("serve", "--workspace", other / "w.rtulab", "--capture", other / "w.rtulab", "workspace"),
                ("survey", "--save", self.old, "--capture", self.old, "--save"),
                ("check", "--address", 0, "--report", self.old, "--capture", self.old, "--report"),
                ("sniff", "--learn", other, "--capture", other / "slave-3.csv", "--learn")):
            with self.subTest(options):
                self.assertRegex(self.cli(command, pty.path, *options, status=2).stderr, f" is [^,]*{use}.*left as it is")
                self.assertEqual(pty.read(1, wait=0), b"")
                self.assertUntouched()

    def test_a_map_exported_onto_itself_is_kept_and_another_export_is_simply_replaced(self):
        self.cli("map", self.map, "--export", self.old)
        self.assertIn("kept as " + str(self.map) + ".bak", self.cli("map", self.map, "--export", self.map).stderr)
        self.assertEqual(sorted(os.listdir(self.home)), ["map.csv", "map.csv.bak", "old.csv"])
        self.assertEqual(((self.home / "map.csv.bak").read_text(), self.map.read_text()), (MAP, self.old.read_text()))

    def test_learning_keeps_an_earlier_map(self):
        pty = self.own(Pty())
        self.map.rename(self.home / "slave-1.csv")
        running = self.start("sniff", pty.path, "--json", "--learn", self.home)
        running.await_message("Listening")
        pty.write(frame("01 03 0009 0001") + frame("01 03 02 0005"))
        running.next_json(), running.next_json()
        self.assertEqual(running.stop(), 0)
        running.await_message("slave-1.csv.bak")
        self.assertEqual((self.home / "slave-1.csv.bak").read_text(), MAP)
        self.assertEqual(self.lines("map", self.home / "slave-1.csv")[0]["address"], 9)

    def test_an_empty_or_failed_run_leaves_the_old_file(self):
        pty, empty = self.own(Pty()), self.folder() / "empty.pcapng"
        for capture in (self.old, empty):
            running = self.start("sniff", pty.path, "--capture", capture)
            running.await_message("Listening")
            self.assertEqual(running.stop(), 0)
        self.cli("decode", "--file", empty, "--export", self.old)
        self.cli("read", self.home / "no-port", "--address", 0, "--capture", self.old, status=3)
        self.cli("check", pty.path, "--address", 0, "--timeout", 20, "--report", self.old, status=1)
        self.cli("survey", pty.path, "--to", 3, "--timeout", 5, "--guard", 0, "--save", self.old, status=1)
        self.assertUntouched()

    def test_a_capture_of_a_silent_device_keeps_the_old_file_once(self):
        for _ in range(3):
            self.cli("read", self.own(Pty()).path, "--address", 0, "--timeout", 20, "--capture", self.old, status=1)
        self.assertEqual(sorted(os.listdir(self.home)), ["map.csv", "old.csv", "old.csv.bak"])
        self.assertEqual((self.home / "old.csv.bak").read_text(), "precious")
        self.assertEqual([line["kind"] for line in self.lines("decode", "--file", self.old)], ["request"])

    def test_an_interrupted_run_leaves_the_old_file(self):
        port = self.served("--set", "holding:0=1,2")
        for command in (["survey", port, "--table", "holding", "--step", 1, "--save"], ["check", port, "--address", 0, "--report"]):
            running = self.start(*command, self.old, "--json")
            running.next_json()
            running.stop()
            running.await_message("left as it is")
            self.assertUntouched()

    def test_a_command_runs_again_over_its_own_capture_and_export(self):
        port = self.served("--set", "holding:0=1,2")
        for polls in (2, 1):
            self.cli("read", port, "--address", 0, "--repeat", polls, "--interval", 0, "--capture", self.home / "a.pcapng")
            self.cli("decode", "--file", self.home / "a.pcapng", "--export", self.old)
            self.assertEqual(len(self.old.read_text().splitlines()), 1 + 2 * polls)
        self.assertEqual(sorted(os.listdir(self.home)), ["a.pcapng", "map.csv", "old.csv"])

    def test_standard_output_is_written_to_even_when_it_is_a_file(self):
        with self.old.open("a") as output:
            subprocess.run([CLI, "map", self.map, "--export", "/dev/stdout"], stdout=output, stderr=subprocess.DEVNULL, check=True)
        self.assertRegex(self.old.read_text(), "^preciousname,table")

    def test_a_writable_file_in_a_closed_folder_is_saved_whole_or_not_at_all(self):
        program = shutil.copy(CLI, self.home)
        self.old.chmod(0o666)
        self.home.chmod(0o555)
        self.addCleanup(self.home.chmod, 0o755)
        user = {"user": "nobody", "group": 65534, "extra_groups": []} if os.geteuid() == 0 else {}
        self.run_program(program, "map", self.map, "--export", self.old, status=3, preexec_fn=full_disk, **user)
        self.assertEqual(self.old.read_text(), "precious")
        self.run_program(program, "map", self.map, "--export", self.old, **user)
        self.assertEqual(self.lines("map", self.old), self.lines("map", self.map))

    def test_a_log_for_excel(self):
        log = self.home / "log.csv"
        self.cli("read", self.served("--zeros"), "--map", self.map, "--log", log, "--log-excel")
        self.assertRegex(log.read_text("utf-8"), r"^\ufefftime,Boiler 1,.*\n\d{4}-\d\d-\d\d \d\d:\d\d:\d\d\.\d{3}(,0){10}\n$")


@unittest.skipIf("TSAN_OPTIONS" in os.environ, "a sanitizer reserves far more memory, and is too slow for files of this size")
class Cost(Case):
    def within_2_gb(self, name, text, *arguments, status):
        file = self.folder() / name
        file.write_text(text)
        limit = lambda: resource.setrlimit(resource.RLIMIT_AS, (2000 << 20,) * 2)
        return self.cli("serve", file.with_name("no-port"), *arguments, file, status=status, preexec_fn=limit).stderr

    def test_a_range_with_labels_is_taken_or_refused_by_its_size(self):
        for count, status, message in ((40, 3, "There is no port"), (1000, 2, "64 MB of text")):
            labels = "; ".join(f"{value}=Operating state {value}" for value in range(count))
            text = f'name,address,labels\nA,0-65535,"{labels}"\n'
            self.assertIn(message, self.within_2_gb("map.csv", text, "--map", status=status))

    def test_json_of_countless_small_values_is_refused(self):
        for item in ("0,", "[0],", '{"a":1},'):
            text = "[" + item * (99_000_000 // len(item)) + "0]"
            self.assertIn("values, which is the limit", self.within_2_gb("big.json", text, "--workspace", status=2))

    def test_a_workspace_full_of_labels_opens(self):
        point = {"labels": "1=;" * 1000}
        text = json.dumps({"format": "rtulab-workspace", "version": 1, "slave": {"devices": [{"points": [point] * 32_000}]}})
        self.assertIn("There is no port", self.within_2_gb("big.json", text, "--workspace", status=3))

    def test_many_slaves_that_share_a_large_map_are_refused(self):
        slaves = [{"points": [{}] * 100_000}] + [{"slave": slave, "same_points_as": 0} for slave in range(2, 248)]
        text = json.dumps({"format": "rtulab-workspace", "version": 1, "slave": {"devices": slaves}})
        self.assertIn("points between them", self.within_2_gb("big.json", text, "--workspace", status=2))
        self.assertIn("points between them", self.within_2_gb("map.csv", "name,address\nA,0-65535\n", "--slave", "1-247", "--map", status=2))

    def test_one_endless_text_in_a_workspace_is_refused(self):
        for device in ({"ranges": [{"set": "holding:0=" + "1," * 49_000_000}]}, {"points": [{"labels": "1;" * 49_000_000}]},
                       {"points": [{"value": "sine(" + "1," * 49_000_000 + ")"}]}, {"unsupported_functions": "1," * 49_000_000}):
            text = json.dumps({"format": "rtulab-workspace", "version": 1, "slave": {"devices": [device]}})
            self.assertIn("limit", self.within_2_gb("big.json", text, "--workspace", status=2))
