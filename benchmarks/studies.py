"""Whole studies at scale, each in a fresh process and with its report.

    python benchmarks/studies.py [--jobs N]

Exits with 1 if a target is missed. The baseline is the script that one would write instead: plain
loops, NEH without acceleration and a search of all sequences, with no store, tests or report.
It runs on a sample, which also checks our values, and its time is scaled up.
"""

import argparse
import csv
import random
import sys
import tempfile
import time
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

from measuring import flowshop, plain_makespan

import flowshop_opt as fs

Times = list[list[int]]

CONSTRUCTIVE = (
    "johnson-reduction,mmm,mmm-static,mmm-cell,modified-johnson,palmer,relaxation,monte-carlo,"
    "cds,gupta,rapid-access,neh"
)
COUNTS = (2500, 5000, 10_000)
SAMPLE = 10
TAILLARD_SECONDS, MANY_SECONDS = 20, 60
# From the second doubling, an instance may cost this much more than from the first.
MOST_GROWTH = 1.5


@dataclass
class Measured:
    seconds: float
    megabytes: float
    rows: dict[tuple[str, str], dict[str, str]]  # from results.csv, by instance and method


def run_study(folder: Path, *arguments: object) -> Measured:
    out = Path(tempfile.mkdtemp(dir=folder))
    done = flowshop("compare", *arguments, "--out", out)
    with (out / "results.csv").open(encoding="utf-8") as file:
        rows = {
            (row["instance"], row["method"]): row
            for row in csv.DictReader(file)
            if row["method"] == "neh"
        }
    return Measured(done.seconds, done.megabytes, rows)


def plain_neh(times: Times) -> int:
    sequence: list[int] = []
    for job in sorted(range(len(times)), key=lambda job: -sum(times[job])):
        trials = ([*sequence[:at], job, *sequence[at:]] for at in range(len(sequence) + 1))
        sequence = min(trials, key=lambda trial: plain_makespan(times, trial))
    return plain_makespan(times, sequence)


def plain_optimum(times: Times) -> int:
    return min(plain_makespan(times, order) for order in permutations(range(len(times))))


def require(holds: bool, what: str) -> None:
    if not holds:
        sys.exit(f"Wrong result: {what}")


def taillard(folder: Path, jobs: int) -> bool:
    ours = run_study(
        folder, "taillard", "--methods", CONSTRUCTIVE, "--time-limit=0", "--jobs", jobs
    )
    shops = fs.read_all("taillard")
    sample = [shop for shop in shops[::10] if shop.num_jobs <= 100]
    began = time.perf_counter()
    for shop in sample:
        value = int(ours.rows[shop.name, "neh"]["value"])
        require(plain_neh(shop.times.tolist()) == value, f"NEH on {shop.name}")
    work = [sum(s.num_jobs**3 * s.num_machines for s in some) for some in (shops, sample)]
    baseline = (time.perf_counter() - began) * work[0] / work[1]
    show("120 of Taillard's, constructive", ours, baseline, TAILLARD_SECONDS)
    return ours.seconds <= TAILLARD_SECONDS


def many_small(folder: Path, jobs: int) -> bool:
    rng = random.Random(0)
    tables = [[[rng.randint(1, 99) for _ in range(3)] for _ in range(8)] for _ in range(COUNTS[-1])]
    began = time.perf_counter()
    truths = [(plain_optimum(times), plain_neh(times)) for times in tables[:SAMPLE]]
    plain_seconds = (time.perf_counter() - began) / SAMPLE
    runs = []
    for count in COUNTS:
        ours = run_study(folder, write_instances(folder, tables[:count]), "--jobs", jobs)
        rows = list(ours.rows.values())
        certified = sum(row["best_value"] == row["lower_bound"] for row in rows)
        require(certified == count, f"{certified} of {count} certified")
        found = [(int(row["best_value"]), int(row["value"])) for row in rows[:SAMPLE]]
        require(found == truths, "optima and NEH against plain loops")
        target = MANY_SECONDS if count == COUNTS[-1] else None
        show(f"{count:,} of 8x3, default methods", ours, plain_seconds * count, target)
        runs.append(ours)
    times = is_linear("time", "ms", [1000 * run.seconds for run in runs])
    memory = is_linear("memory", "kB", [1000 * run.megabytes for run in runs])
    return times and memory and runs[-1].seconds <= MANY_SECONDS


def write_instances(folder: Path, tables: list[Times]) -> Path:
    """In the format of the OR-Library."""
    lines = []
    for number, times in enumerate(tables, 1):
        lines += [f"instance small{number}", f"{len(times)} {len(times[0])}"]
        lines += [" ".join(f"{k} {needed}" for k, needed in enumerate(row)) for row in times]
    path = folder / f"small-{len(tables)}.txt"
    path.write_text("\n".join(lines) + "\n", encoding="utf-8")
    return path


def is_linear(what: str, unit: str, costs: list[float]) -> bool:
    first, second = ((costs[i + 1] - costs[i]) / (COUNTS[i + 1] - COUNTS[i]) for i in range(2))
    print(f"An added instance, {what}: {first:.1f} {unit}, then {second:.1f} {unit}")
    return second <= MOST_GROWTH * first


def show(name: str, ours: Measured, baseline: float, target: int | None) -> None:
    print(
        f"{name:34}{ours.seconds:8.1f}{target or '':>8}{ours.megabytes:7.0f}"
        f"{baseline:10.0f}{baseline / ours.seconds:8.1f}",
        flush=True,
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--jobs", type=int, default=1)
    jobs = parser.parse_args().jobs
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        # Fills the caches of compiled code and of fonts.
        run_study(folder, "ta001", "ta111", "example:mmm-1", "--time-limit", 1)
        run_study(
            folder, write_instances(folder, [s.times.tolist() for s in fs.generate(8, 3, count=50)])
        )
        print(f"{'Study':34}{'Seconds':>8}{'Target':>8}{'MB':>7}{'Baseline':>10}{'Ratio':>8}")
        met = [taillard(folder, jobs), many_small(folder, jobs)]
    sys.exit(0 if all(met) else "A target was missed.")


if __name__ == "__main__":
    main()
