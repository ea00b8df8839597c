"""`solve`: theorem, bounds, warm start, search, and the cross-check between engines."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass
from importlib import import_module

import numpy as np

from flowshop_opt.core import clock, progress
from flowshop_opt.core.clock import Deadline
from flowshop_opt.core.errors import ContradictionError, Interrupted, unknown_name
from flowshop_opt.core.instance import Instance, instance_from_ticks
from flowshop_opt.core.numbers import Number, plain
from flowshop_opt.core.objective import Objective, as_objective
from flowshop_opt.core.settings import thread_count, whole_number
from flowshop_opt.models.incumbent import Incumbent
from flowshop_opt.solving import portfolio
from flowshop_opt.solving.solution import Solution, SolverRun
from flowshop_opt.solving.warm_start import quick_start
from flowshop_opt.sources.resolve import read

SOLVERS = {
    "auto": "Theorem, bounds, warm start, then bnb; stops as soon as one settles it",
    "bnb": "Our branch and bound, with beam search and iterated greedy",
    "cpsat": "A pairwise-order model on OR-Tools CP-SAT",
    "milp": "A positional model on PuLP and HiGHS",
}

# Up to this size an engine proves the optimum unaided, so its word owes nothing to our bound.
_UNAIDED_JOBS = 8


def solve(
    instance: object,
    *,
    objective: str = "makespan",
    solver: str | Iterable[str] = "auto",
    time_limit: float = 10.0,
    threads: int | None = None,
    seed: int = 0,
) -> Solution:
    """The best sequence that can be found in `time_limit` seconds for each solver.

    Several solvers run independently and must agree. Ctrl-C raises `Interrupted`, whose
    `partial` is the solution so far.
    """
    shop, names = read(instance), solver_names(solver)
    settings = (
        Deadline(time_limit).seconds,
        thread_count(threads),
        whole_number(seed, "The seed", 0),
    )
    attempt = _Attempt(shop, as_objective(objective))
    try:
        for name in names:
            attempt.run(name, *settings)
    except KeyboardInterrupt:
        raise Interrupted(attempt.solution()) from None
    return attempt.solution()


def solver_names(solver: str | Iterable[str]) -> list[str]:
    given = solver.split(",") if isinstance(solver, str) else list(solver)
    names = list(dict.fromkeys(str(name).strip() for name in given)) or [""]
    for name in names:
        if name not in SOLVERS:
            raise unknown_name("solver", name, SOLVERS)
    return [name for name in names if name != "auto" or "bnb" not in names]


@dataclass
class _Run:
    name: str
    best: Incumbent
    seconds: float = 0.0
    is_proved: bool = False  # by the engine itself


class _Attempt:
    def __init__(self, shop: Instance, objective: Objective) -> None:
        self._began = clock.now()
        self._shop = shop
        # Dividing out a common factor keeps the engines' numbers small and their bounds tight.
        self._unit = int(np.gcd.reduce(shop.ticks, axis=None)) or 1
        reduced = shop if self._unit == 1 else instance_from_ticks(shop.ticks // self._unit)
        self._start, self._by_theorem = quick_start(reduced, objective)
        self._start_seconds = clock.now() - self._began
        self._runs: list[_Run] = []

    def run(self, name: str, time_limit: float, threads: int, seed: int) -> None:
        if name == "auto" and (self._by_theorem or self._start.is_proved or time_limit == 0):
            return
        run = _Run("bnb" if name == "auto" else name, self._start.copy())
        self._runs.append(run)
        deadline = Deadline(max(0.0, time_limit - self._start_seconds))
        try:
            with progress.task(f"{self._shop.name}: {run.name}", time_limit) as update:
                self._search(
                    run,
                    name,
                    deadline,
                    threads,
                    seed,
                    lambda: update(deadline.elapsed, self._state(run.best)),
                )
        finally:
            deadline.cancel()
            run.seconds = self._start_seconds + deadline.elapsed

    def _search(
        self,
        run: _Run,
        name: str,
        deadline: Deadline,
        threads: int,
        seed: int,
        on_poll: Callable[[], None],
    ) -> None:
        best = run.best
        if deadline.expired:
            best.note = "there was no time to start it"
            return
        if name in ("cpsat", "milp"):
            with clock.paused():
                search = import_module(f"flowshop_opt.models.{name}").search
            if not self._by_theorem:
                portfolio.warm_up(best, deadline, threads, seed, on_poll)
        else:
            search = portfolio.search
        if name != "auto" and len(best.ticks) <= _UNAIDED_JOBS:
            best.lower_bound = 0
        try:
            search(best, deadline, threads, seed, on_poll)
            run.is_proved = best.is_proved and best.note is None
        finally:
            best.raise_bound(self._start.lower_bound)

    def _state(self, best: Incumbent) -> str:
        value, bound = plain(self._number(best.value)), plain(self._number(best.lower_bound))
        return f"value {value}, bound {bound}, {best.nodes:,} nodes"

    def _number(self, reduced_ticks: int) -> Number:
        return self._shop.from_ticks(reduced_ticks * self._unit)

    def solution(self) -> Solution:
        best = min([self._start, *(run.best for run in self._runs)], key=lambda one: one.value)
        bounds = {"theorem": self._start.value} if self._by_theorem else {}
        bounds["bound"] = self._start.lower_bound
        bounds |= {run.name: run.best.lower_bound for run in self._runs}
        self._require_agreement(best, bounds)
        silent = {run.name for run in self._runs if not run.is_proved}
        return Solution(
            self._shop,
            best.objective,
            self._number(best.value),
            self._number(max(bounds.values())),
            tuple(best.sequence.tolist()),
            tuple(
                name for name, bound in bounds.items() if bound == best.value and name not in silent
            ),
            clock.now() - self._began,
            tuple(map(self._record, self._runs)),
        )

    def _require_agreement(self, best: Incumbent, bounds: dict[str, int]) -> None:
        for name, bound in bounds.items():
            if bound > best.value:
                finder = next((run.name for run in self._runs if run.best is best), "a heuristic")
                raise ContradictionError(
                    f"{self._shop.name}: {name} says that no sequence is below "
                    f"{plain(self._number(bound))}, but {finder} found one of "
                    f"{plain(self._number(best.value))}. Please report this instance."
                )

    def _record(self, run: _Run) -> SolverRun:
        value, bound = self._number(run.best.value), self._number(run.best.lower_bound)
        return SolverRun(run.name, value, bound, run.seconds, run.best.nodes, run.best.note)
