"""usage: soak.py TRANSACTIONS cli|window

Two reads of the same shape and different values take turns, so a reply that is taken for another's shows as wrong.
"""
import collections
import json
import os
import sys
import tempfile
from contextlib import ExitStack, closing
from pathlib import Path

from harness import BUILD, CLI, Cable, Running

FAULTS = ["silence", "delay:ms=150", "bad-crc", "swap-crc", "truncate", "noise", "split", "wrong-slave", "wrong-count", "exception"]
RIGHT = {"A": 0x11223344, "B": 0x55667788}
# After so many transactions nothing may grow. The window's traffic table and its two trends hold a million items each.
FULL_AFTER = {"cli": 10_000, "window": 2_100_000}
MOST_GROWTH_MB = 3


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


def start_window(folder):
    points = [{"name": name, "table": "input", "address": 10 * index, "type": "u32", "plotted": True} for index, name in enumerate(RIGHT)]
    connection = {"port": str(folder / "master"), "baud": 115200, "gap_ms": 0, "timeout_ms": 100, "guard_ms": 600}
    master = {"connection": connection, "devices": [{"slave": 1, "interval_ms": 0, "points": points}]}
    (folder / "soak.rtulab").write_text(json.dumps({"format": "rtulab-workspace", "version": 1, "master": master}))
    home = dict.fromkeys(("XDG_CONFIG_HOME", "XDG_DATA_HOME", "XDG_RUNTIME_DIR"), str(folder))
    return Running([BUILD / "tests/bench/window-master", folder / "soak.rtulab"], env=os.environ | home | {"QT_QPA_PLATFORM": "offscreen"})


def main(transactions, face):
    pulls = max(10, transactions // 20_000)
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
        master = stack.enter_context(closing(start_window(folder) if face == "window" else Running(
            [CLI, "read", folder / "master", *shared, "--json", "--repeat", 0, "--interval", 0, "--timeout", 100, "--guard", 600])))
        for _ in range(pulls):
            goal = statuses["ok"] + transactions // len(RIGHT) // pulls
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
            # Rounds from before the pull may still be queued, and must not lead to the next pull too early.
            for running in (master, slave):
                running.await_message("Reconnected")
    print(f"rounds of two reads: {dict(statuses)}\nnotes: {dict(notes)}\nno wrong value")
    for name, series in zip(("master", "slave"), zip(*footprints)):
        megabytes, descriptors = zip(*series)
        print(f"{name} at {pulls} pulls: {min(descriptors)} to {max(descriptors)} descriptors; MB: {megabytes[::pulls // 10]}")
        assert descriptors[-1] == descriptors[0], "descriptors leak"
        if settled := megabytes[FULL_AFTER[face] * pulls // transactions:]:
            print(f"{name} once full: {min(settled)} to {max(settled)} MB")
            assert settled[-1] - settled[0] <= MOST_GROWTH_MB, "memory grows"


if __name__ == "__main__":
    main(int(sys.argv[1]), sys.argv[2])
