"""Dannenbring's rapid access (1977)."""

import numpy as np

from flowshop_opt.core.arrays import IntArray
from flowshop_opt.core.instance import Instance
from flowshop_opt.core.two_machines import johnson_order


def rapid_access(instance: Instance) -> IntArray:
    """Johnson's rule on times weighted m..1 and 1..m by machine. Ties: lowest index."""
    weights = np.arange(1, instance.num_machines + 1)
    return johnson_order(instance.ticks @ weights[::-1], instance.ticks @ weights)
