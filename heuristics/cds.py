"""Campbell, Dudek and Smith (1970)."""

from flowshop_opt.core.arrays import IntArray
from flowshop_opt.core.instance import Instance
from flowshop_opt.core.objective import objective_value
from flowshop_opt.core.two_machines import johnson_order


def cds(instance: Instance) -> IntArray:
    """For k = 1..m-1, Johnson's rule on the first k and the last k machines; the least makespan.

    Ties: lowest index within a sequence, lowest k between them.
    """
    ticks = instance.ticks
    firsts, lasts = ticks.cumsum(axis=1).T[:-1], ticks[:, ::-1].cumsum(axis=1).T[:-1]
    candidates = map(johnson_order, firsts, lasts)
    return min(candidates, key=lambda sequence: objective_value(ticks, sequence, "makespan"))
