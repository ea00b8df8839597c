"""The solvers that ours is measured against."""

import re
import subprocess
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path

from measuring import timed

import flowshop_opt as fs


@dataclass
class Run:
    seconds: float
    is_proved: bool
    value: int | None = None
    nodes: int | None = None


def pbb(binary: Path, name: str, start: int | str, threads: int, time_limit: float) -> Run:
    """github.com/jangmys/pbb, with the settings of its paper. `start` is a bound, or "neh"."""
    problem = f"p=fsp,i=ta{int(name[2:])},o={start}"
    command = [binary.resolve(), "-z", problem, "-t", str(threads), "--branch", "2"]
    try:
        seconds, done = timed(
            lambda: subprocess.run(
                command, cwd=binary.parent, capture_output=True, text=True, timeout=time_limit
            )
        )
    except subprocess.TimeoutExpired:
        return Run(time_limit, False)
    nodes = re.search(r"TOT-BRANCHED:\s*(\d+)", done.stdout)
    return Run(seconds, bool(nodes), nodes=int(nodes[1]) if nodes else None)


def pyjobshop(shop: fs.Instance, threads: int, time_limit: float) -> Run:
    """Its permutation flow shop: a task for each operation, and one order on all machines."""
    from pyjobshop import Model, SolveStatus

    model = Model()
    machines = [model.add_machine() for _ in shop.machines]
    tasks = []
    for times in shop.times.tolist():
        job = model.add_job()
        tasks.append([model.add_task(job=job) for _ in machines])
        for task, machine, time in zip(tasks[-1], machines, times, strict=True):
            model.add_mode(task, machine, time)
        for before, after in pairwise(tasks[-1]):
            model.add_end_before_start(before, after)
    by_machine = list(map(list, zip(*tasks, strict=True)))
    for k in range(1, len(machines)):
        model.add_same_sequence(machines[k - 1], machines[k], by_machine[k - 1], by_machine[k])
    seconds, result = timed(
        lambda: model.solve(time_limit=time_limit, display=False, num_workers=threads)
    )
    return Run(seconds, result.status == SolveStatus.OPTIMAL)
