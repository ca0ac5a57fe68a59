"""Times each program's side of a pseudo-terminal, in one run: the silence that it leaves, and its bare turnaround."""
import os
import select
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing, contextmanager
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "interop"))
from harness import BUILD, CLI, LIBMODBUS, Pty, frame

REQUEST = frame("11 03 0000 000A")
REPLY = frame("11 03 14" + "0001" * 10)


def ours(*extra):
    def command(role, port, baud):
        action = {"master": ["read", "--address", 0, "--count", 10, "--repeat", 0, "--interval", 0, "--json"],
                  "slave": ["serve", "--set", "holding:0=" + ",".join("1" * 10), "--quiet"]}[role]
        return [CLI, *action, port, "--baud", baud, "--parity", "none", "--slave", 17, *extra]
    return command


def peer(program):
    return lambda role, port, baud: [program, role, port, baud]


@contextmanager
def started(command, role, baud):
    with closing(Pty()) as pty, subprocess.Popen([str(part) for part in command(role, pty.path, baud)],
                                                 stdout=subprocess.DEVNULL, stderr=subprocess.PIPE) as process:
        try:
            if role == "master":
                pty.read(len(REQUEST))
            while role == "slave" and not process.stderr.readline().startswith(b"Serving"):
                assert process.poll() is None, "the program stopped"
            yield pty, process
        finally:
            process.terminate()


def turnarounds(pty, role, rounds):
    """Microseconds from just before each of our frames is written to the first byte of the program's next."""
    spoken, heard = (REPLY, REQUEST) if role == "master" else (REQUEST, REPLY)
    samples = []
    for _ in range(rounds):
        before = time.perf_counter()
        pty.write(spoken)
        select.select([pty.fd], [], [], 5)
        samples.append(1e6 * (time.perf_counter() - before))
        assert pty.read(len(heard), wait=5)[:2] == heard[:2], "the program stopped"
    return samples


def measure(command, role, baud, rounds):
    with started(command, role, baud) as (pty, _):
        return turnarounds(pty, role, rounds)


def cpu_percent(pid, seconds):
    def used():
        return sum(int(task.joinpath("schedstat").read_text().split()[0]) for task in Path(f"/proc/{pid}/task").iterdir())
    before = used()
    time.sleep(seconds)
    return (used() - before) / seconds / 1e7


def full_bus():
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder) / "map.csv"
        file.write_text("name,address,scale,value\n" + "".join(f'Point {n},{n},0.1,"sine(0,100,60)"\n' for n in range(1000)))
        for slaves in ("17", "1-247"):
            def command(_, port, baud):
                return [CLI, "serve", port, "--baud", baud, "--slave", slaves, "--map", file, "--quiet"]
            before = time.perf_counter()
            with started(command, "slave", 115200) as (pty, process):
                starting = time.perf_counter() - before
                silence = statistics.median(turnarounds(pty, "slave", 500)) / 1750
                peak = int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
            print(f"slaves {slaves:5} with 1,000 generated points each: start {starting:.2f} s, {peak:.0f} MB, "
                  f"silence {silence:.2f} x t3.5")


def main():
    programs = {"RTU Lab": ours(), "libmodbus": peer(LIBMODBUS), "Qt SerialBus": peer(BUILD / "tests/bench/serialbus-peer")}
    for role in ("master", "slave"):
        for baud, t35 in ((9600, 4010.4), (115200, 1750)):
            for name, command in programs.items():
                samples = measure(command, role, baud, 500)
                print(f"{role:6} {baud:6} {name:12} silence {statistics.median(samples) / t35:.2f} x t3.5, "
                      f"{sum(sample < t35 for sample in samples)} of {len(samples)} early")
        # Taking turns spreads the machine's moods over both.
        runs = [[statistics.median(measure(command, role, 115200, 3000)) for command in (ours("--gap", 0), programs["libmodbus"])]
                for _ in range(7)]
        own, theirs = (statistics.median(column) for column in zip(*runs))
        print(f"{role:6} --gap 0 turnaround {own:.0f} us; libmodbus {theirs:.0f} us")
    with started(ours(), "slave", 19200) as (_, process):
        print(f"idle open port: {cpu_percent(process.pid, 5):.2f} % of a core")
    full_bus()


if __name__ == "__main__":
    main()
