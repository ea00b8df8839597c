"""The optimum that the analyses start from."""

import numpy as np

from flowshop_opt.models.incumbent import Incumbent
from flowshop_opt.solving.solution import Solution


def in_ticks(solution: Solution) -> Incumbent:
    sequence = np.array(solution.sequence, dtype=np.int64)
    return Incumbent.starting_at(solution.instance.ticks, solution.objective, sequence)
