"""Starts the real program on a display of its own: how soon it has drawn, and what the demo then costs."""
import mmap
import os
import statistics
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

from line_bench import BUILD, cpu_percent

WIDTH, HEIGHT = 1280, 720


@contextmanager
def running(*command, **options):
    with subprocess.Popen([str(part) for part in command], stderr=subprocess.DEVNULL, **options) as process:
        try:
            yield process
        finally:
            process.terminate()


def main():
    with tempfile.TemporaryDirectory() as home, \
            running("Xvfb", "-displayfd", 1, "-noreset", "-nolisten", "tcp", "-screen", 0, f"{WIDTH}x{HEIGHT}x24",
                    "-fbdir", home, stdout=subprocess.PIPE) as server:
        environment = os.environ | {"DISPLAY": ":" + server.stdout.readline().decode().strip(), "QT_QPA_PLATFORM": "xcb"}
        environment |= dict.fromkeys(("RTULAB_HOME", "XDG_RUNTIME_DIR"), home)
        with (Path(home) / "Xvfb_screen0").open("rb") as file:
            screen = mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)
        # The empty screen is black. This is a row of pixels through the status bar, which is drawn last.
        status_row = slice(-4 * WIDTH * 10, -4 * WIDTH * 9)

        def await_drawn(wanted):
            end = time.monotonic() + 30
            while any(screen[status_row]) != wanted:
                assert time.monotonic() < end, "the window did not come or go"
                time.sleep(0.002)

        for arguments in ([], ["--demo"]):
            times = []
            for _ in range(10):
                await_drawn(False)
                before = time.perf_counter()
                with running(BUILD / "bin/rtulab", *arguments, env=environment):
                    await_drawn(True)
                    times.append(1000 * (time.perf_counter() - before))
            print(f"rtulab {' '.join(arguments):6} has drawn after {statistics.median(times):.0f} ms, at worst {max(times):.0f} ms")
        with running(BUILD / "bin/rtulab", "--demo", env=environment) as program:
            # Until the trend spans its whole plot.
            time.sleep(60)
            print(f"the demo, left alone: {cpu_percent(program.pid, 30):.2f} % of a core")


if __name__ == "__main__":
    main()
