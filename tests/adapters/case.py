"""One guest for all the tests, and the ways to run rtulab-cli in it."""
import atexit
import contextlib
import functools
import json
import os
import tempfile
import unittest
from pathlib import Path

from guest import Guest, unpack
from wire import registers

ROOT = Path(__file__).resolve().parents[2]
CLI = Path(os.environ.get("RTULAB_BUILD", ROOT / "build")) / "bin/rtulab-cli"
CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache")) / "rtulab-guest"
# The emulated machine can stall, so no reply is given less time than this.
READ_ONE = "--address 1 --timeout 5000 --json"
READ_ALL = "--address 3 --count 125 --timeout 5000 --json"
POLL = f"{READ_ONE} --repeat 0 --interval 200"
ANSWERED = "tail -1 /tmp/out | grep -q '\"ok\"'"


@functools.cache
def boot():
    work = tempfile.TemporaryDirectory()
    guest = Guest(unpack(CACHE), CLI, Path(work.name))
    atexit.register(lambda: (guest.close(), work.cleanup()))
    return guest


def rows(text):
    return [json.loads(row) for row in text.splitlines() if row.startswith("{")]


def said(text):
    return f"grep -q '{text}' /tmp/out"


def holds(port):
    return f"ls -l /proc/$job/fd 2>/dev/null | grep -q {port}$"


class GuestCase(unittest.TestCase):
    def setUp(self):
        self.guest = boot()
        self.addCleanup(lambda: [self.guest.unplug(name) for name in list(self.guest.links)])

    def started(self, loop):
        loop.start()
        self.addCleanup(loop.stop)
        return loop

    def shell(self, line, status=0):
        code, output = self.guest.run(line)
        self.assertEqual(code, status, output)
        return output

    def cli(self, words, status=0):
        return self.shell("rtulab-cli " + words, status)

    def until(self, condition):
        self.assertTrue(self.guest.until(condition, 30), f"{condition}\n{self.guest.run('tail -8 /tmp/out')[1]}")

    def assertRead(self, output, first=3, count=125):
        self.assertEqual([row.get("values") for row in rows(output)], [registers(first, count)], output)

    @contextlib.contextmanager
    def background(self, line, ready):
        """Runs a program with its output in /tmp/out. Yields a list that gets its status and output at the end."""
        ended = []
        self.guest.run(f": > /tmp/out; {line} >> /tmp/out 2>&1 & job=$!")
        try:
            self.until(ready)
            yield ended
        finally:
            ended += self.guest.run("kill $job 2>/dev/null; wait $job 2>/dev/null")[0], self.guest.run("cat /tmp/out")[1]
