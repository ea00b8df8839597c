"""Independent truths for the tests: plain loops that share nothing with the product."""

import json
import random
from dataclasses import dataclass
from decimal import Decimal
from itertools import permutations

from hypothesis import strategies as st

OBJECTIVES = ["makespan", "flowtime", "combined"]


def naive_ends(times, sequence):
    free, rows = [0] * len(times[0]), []
    for job in sequence:
        ready = 0
        for machine, time in enumerate(times[job]):
            ready = free[machine] = max(ready, free[machine]) + time
        rows.append(list(free))
    return rows


def naive_value(times, sequence, objective="makespan"):
    ends = naive_ends(times, sequence)
    if objective == "makespan":
        return ends[-1][-1]
    if objective == "flowtime":
        return sum(row[-1] for row in ends)
    return sum(map(sum, ends)) + sum(ends[-1][1:])


def all_values(times, objective="makespan"):
    return {
        order: naive_value(times, order, objective) for order in permutations(range(len(times)))
    }


def brute_force(times, objective="makespan"):
    return min(all_values(times, objective).values())


def random_times(seed, jobs, machines, low=1, high=99):
    rng = random.Random(seed)
    return [[rng.randint(low, high) for _ in range(machines)] for _ in range(jobs)]


@st.composite
def small_times(draw, jobs=(1, 6), machines=(1, 4)):
    """Rows of times, rich in ties, zeros and identical jobs."""
    high = draw(st.sampled_from([1, 3, 9, 99]))
    count = draw(st.integers(*jobs))
    times = random_times(draw(st.integers(0, 10**6)), count, draw(st.integers(*machines)), 0, high)
    for _ in range(draw(st.integers(0, 2))):
        times[draw(st.integers(0, count - 1))] = list(times[0])
    return times


@dataclass
class Ran:
    code: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out, parse_float=Decimal)
