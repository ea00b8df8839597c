"""The jobs in the order of the file: a planner's present plan."""

import numpy as np

from flowshop_opt.core.arrays import IntArray
from flowshop_opt.core.instance import Instance


def as_listed(instance: Instance) -> IntArray:
    """First listed, first served."""
    return np.arange(instance.num_jobs, dtype=np.int64)
