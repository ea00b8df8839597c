"""Time and peak memory of reading a CSV, as ratios to pandas.read_csv in the same run.

Run `python benchmarks/reading.py`. Each reading has a process of its own (Linux or macOS), and
imports are not counted.
"""

import subprocess
import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

SHAPES = [(100_000, 2), (1_000_000, 2), (10_000, 100)]
REPEATS = 3
READERS = {
    "flowshop": "import flowshop_opt.sources.folders; from flowshop_opt import read",
    "pandas": "from pandas import read_csv as read",
}
_PROBE = """
{setup}
import resource, sys, time
def peak():
    if sys.platform == "darwin":
        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20
    # Linux's ru_maxrss starts at the parent's.
    return int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0]) / 2**10
before, start = peak(), time.perf_counter()
read(sys.argv[1])
print(time.perf_counter() - start, peak() - before)
"""


def write_table(path: Path, num_jobs: int, num_machines: int) -> None:
    times = np.random.default_rng(0).integers(1, 100, (num_jobs, num_machines))
    with path.open("w") as file:
        print("job", *(f"M{k + 1}" for k in range(num_machines)), sep=",", file=file)
        for job, row in enumerate(times.tolist(), 1):
            print(f"J{job}", *row, sep=",", file=file)


def measure(setup: str, path: Path) -> tuple[float, float]:
    """The least seconds and the least added MiB of several runs."""
    command = [sys.executable, "-c", _PROBE.format(setup=setup), str(path)]
    runs = [subprocess.check_output(command).split() for _ in range(REPEATS)]
    return min(float(run[0]) for run in runs), min(float(run[1]) for run in runs)


def main() -> None:
    print("| Jobs | Machines | Seconds | Times pandas | MiB | Times pandas |")
    print("| ---: | ---: | ---: | ---: | ---: | ---: |")
    with TemporaryDirectory() as folder:
        path = Path(folder) / "shop.csv"
        for num_jobs, num_machines in SHAPES:
            write_table(path, num_jobs, num_machines)
            seconds, memory = measure(READERS["flowshop"], path)
            their_seconds, their_memory = measure(READERS["pandas"], path)
            print(
                f"| {num_jobs:,} | {num_machines} | {seconds:.2f} | {seconds / their_seconds:.1f} "
                f"| {memory:.0f} | {memory / max(their_memory, 1):.1f} |"
            )


if __name__ == "__main__":
    main()
