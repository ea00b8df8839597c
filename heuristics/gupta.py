"""Gupta's functional heuristic (1971)."""

import numpy as np

from flowshop_opt.core.arrays import IntArray
from flowshop_opt.core.instance import Instance


def gupta(instance: Instance) -> IntArray:
    """By falling e / (the least work on two adjacent machines).

    e is 1 if the job is shorter on the first machine than on the last, else -1.
    Ties: least total time, then lowest index.
    """
    ticks = instance.ticks
    late = ticks[:, 0] >= ticks[:, -1]
    least_pair = (ticks[:, :-1] + ticks[:, 1:]).min(axis=1)
    # The same order as the quotient gives, with no division by a time of zero.
    return np.lexsort((ticks.sum(axis=1), np.where(late, -least_pair, least_pair), late))
