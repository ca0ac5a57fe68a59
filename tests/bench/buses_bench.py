"""Many buses in one process, and a large emulated device with its view shown and hidden."""
import heapq
import json
import os
import resource
import select
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import ExitStack, closing
from pathlib import Path

sys.path.insert(0, str(Path(__file__).parents[1] / "interop"))
from harness import BUILD, CLI, Pty, frame

BAUD = 115200
CHARACTER = 11 / BAUD
T35 = 0.00175
# As an FTDI chip hands them over.
PACKET = 62
REPLY = frame("01 03 FA" + "00D7" * 125)


def workspace(folder, buses):
    path = Path(folder) / "site.rtulab"
    path.write_text(json.dumps({"format": "rtulab-workspace", "version": 2, "buses": buses}))
    return path


def play_devices(ptys, seconds):
    """Answers on each line no sooner than a wire could. Gives each line's requests a second."""
    due, heard, starts = [], {pty.fd: b"" for pty in ptys}, {pty.fd: [] for pty in ptys}
    select.select(list(heard), [], [], 30)
    begin = time.perf_counter() + 2
    while (now := time.perf_counter()) < begin + seconds:
        while due and due[0][0] <= now:
            os.write(*heapq.heappop(due)[1:])
        for fd in select.select(list(heard), [], [], max(0, due[0][0] - time.perf_counter()) if due else 1)[0]:
            heard[fd] += os.read(fd, 256)
            if len(heard[fd]) >= 8:
                heard[fd], now = b"", time.perf_counter()
                starts[fd] += [now] * (now > begin)
                for at in range(0, len(REPLY), PACKET):
                    piece = REPLY[at:at + PACKET]
                    heapq.heappush(due, (now + T35 + (8 + at + len(piece)) * CHARACTER, fd, piece))
    return [(len(times) - 1) / (times[-1] - times[0]) for times in starts.values()]


def poll_rates(count, seconds=10):
    points = [{"name": f"Point {n}", "address": n, "scale": 0.1} for n in range(1000)]
    with ExitStack() as stack:
        folder = stack.enter_context(tempfile.TemporaryDirectory())
        ptys = [stack.enter_context(closing(Pty())) for _ in range(count)]
        site = workspace(folder, [{"connection": {"port": pty.path, "baud": BAUD}, "devices": [{"interval_ms": 0, "points": points}]}
                                  for pty in ptys])
        output = stack.enter_context(open(Path(folder) / "rounds.json", "w+"))
        before = resource.getrusage(resource.RUSAGE_CHILDREN)
        with subprocess.Popen([CLI, "run", site, "--json"], stdout=output, stderr=subprocess.DEVNULL) as process:
            rates = play_devices(ptys, seconds)
            peak = int(Path(f"/proc/{process.pid}/status").read_text().split("VmHWM:")[1].split()[0]) / 1024
            process.terminate()
        after = resource.getrusage(resource.RUSAGE_CHILDREN)
        output.seek(0)
        rounds = [json.loads(line) for line in output]
    assert len({row["bus"] for row in rounds}) == count and all(set(row["points"].values()) == {21.5} for row in rounds)
    return rates, 100 * (after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime) / (seconds + 2), peak


def many_buses():
    alone = poll_rates(1)[0][0]
    rates, cpu, peak = poll_rates(32)
    print(f"a bus of 1,000 points alone: {alone:.2f} requests/s, of the wire's {1 / (2 * T35 + (8 + len(REPLY)) * CHARACTER):.2f}")
    print(f"32 such buses: {100 * min(rates) / alone:.1f} to {100 * max(rates) / alone:.1f} % of that; {cpu:.0f} % of a core, {peak:.0f} MB")


def reply_times(pty, count):
    request, times = frame("01 03 0000 000A"), []
    for _ in range(count):
        before = time.perf_counter()
        pty.write(request)
        select.select([pty.fd], [], [], 5)
        times.append(1000 * (time.perf_counter() - before))
        assert len(pty.read(25, wait=5)) == 25, "the program stopped"
    return times


def large_slave():
    points = [{"name": f"Point {n}", "address": n, "scale": 0.1, "value": "sine(0,100,5)"} for n in range(20_000)]
    with tempfile.TemporaryDirectory() as folder, closing(Pty()) as pty:
        site = workspace(folder, [{"role": "slave", "connection": {"port": pty.path, "baud": BAUD}, "devices": [{"points": points}]}])
        environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "XDG_RUNTIME_DIR": folder}
        with subprocess.Popen([BUILD / "tests/bench/window-slave", site], stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True,
                              stderr=subprocess.DEVNULL, bufsize=1, env=environment) as window:
            def measure(placement):
                times = {"points shown": [], "points hidden": [], "page hidden": []}
                # Taking turns spreads the host's load over all three.
                for state in [*times] * 4:
                    window.stdin.write(state + "\n")
                    assert window.stdout.readline().strip() == state
                    reply_times(pty, 900)
                    times[state] += reply_times(pty, 1500)
                for state, samples in times.items():
                    print(f"a slave of 20,000 generated points, {placement}, {state:13}: reply after "
                          f"{statistics.median(samples):.2f} ms, 99th percentile {statistics.quantiles(samples, n=100)[98]:.2f} ms")

            measure("any core")
            # A real master is not on this machine. With two cores, this script and the drawing otherwise wait for each other.
            *drawing, line = sorted(os.sched_getaffinity(0))
            for task in Path(f"/proc/{window.pid}/task").iterdir():
                os.sched_setaffinity(int(task.name), [line] if "bus driver" in (task / "comm").read_text() else drawing)
            os.sched_setaffinity(0, [line])
            measure("drawing on its own core")
            window.terminate()


if __name__ == "__main__":
    many_buses()
    large_slave()
