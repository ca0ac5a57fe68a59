"""usage: soak.py TRANSACTIONS

Two reads of the same shape and different values take turns, so a reply that is taken for another's shows as wrong.
"""
import collections
import os
import sys
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

from harness import CLI, Cable, Running

FAULTS = ["silence", "delay:ms=150", "bad-crc", "swap-crc", "truncate", "noise", "split", "wrong-slave", "wrong-count", "exception"]
RIGHT = {"A": 0x11223344, "B": 0x55667788}
PULLS = 10


def footprint(running):
    """Resident megabytes and open descriptors."""
    folder = Path(f"/proc/{running.process.pid}")
    return round(int((folder / "status").read_text().split("VmRSS:")[1].split()[0]) / 1024, 1), len(os.listdir(folder / "fd"))


def plug_in(folder):
    cable = Cable()
    for name, end in (("slave", cable.left), ("master", cable.right)):
        (folder / name).symlink_to(end)
    return cable


def pull(cable, folder):
    for name in ("slave", "master"):
        (folder / name).unlink()
    cable.close()


def main(transactions):
    # Each failure costs a timeout and a guard time, so a longer run makes them rarer.
    chance = max(2 / transactions, 0.00002)
    statuses, notes, footprints = collections.Counter(), collections.Counter(), []
    with ExitStack() as stack:
        folder = Path(stack.enter_context(tempfile.TemporaryDirectory()))
        (folder / "map.csv").write_text(f"name,table,address,type,value\nA,input,0,u32,{RIGHT['A']}\nB,input,10,u32,{RIGHT['B']}\n")
        shared = ["--map", folder / "map.csv", "--baud", 115200, "--gap", 0, "--reconnect"]
        cable = plug_in(folder)
        stack.callback(lambda: cable.close())
        slave = stack.enter_context(closing(Running([CLI, "serve", folder / "slave", *shared, "--quiet", "--seed", 1,
                                                     *(f"--fault={fault}:{chance}" for fault in FAULTS)])))
        slave.await_message("Serving")
        master = stack.enter_context(closing(Running([CLI, "read", folder / "master", *shared, "--json", "--repeat", 0,
                                                      "--interval", 0, "--timeout", 100, "--guard", 600])))
        for _ in range(PULLS):
            goal = statuses["ok"] + transactions // len(RIGHT) // PULLS
            while statuses["ok"] < goal:
                poll = master.next_json()
                statuses[poll["status"]] += 1
                notes.update(poll["notes"])
                assert all(value in (None, RIGHT[name]) for name, value in poll["points"].items()), poll
            pull(cable, folder)
            for running in (master, slave):
                running.await_message("Waiting")
            footprints.append((footprint(master), footprint(slave)))
            cable = plug_in(folder)
    print(f"rounds of two reads: {dict(statuses)}\nnotes: {dict(notes)}\nno wrong value")
    for name, series in zip(("master", "slave"), zip(*footprints)):
        print(f"{name} (MB, descriptors) at each pull: {series}")
        assert series[-1][1] == series[0][1], "descriptors leak"


if __name__ == "__main__":
    main(int(sys.argv[1]))
