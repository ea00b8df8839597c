"""One thread's share of the search tree for flowtime or the combined objective."""

import numpy as np

from flowshop_opt.core.arrays import IntArray
from flowshop_opt.core.objective import Objective, weights
from flowshop_opt.core.twins import earlier_twins
from flowshop_opt.kernels.jit import is_small
from flowshop_opt.kernels.lanes import Buffer, buffer, width
from flowshop_opt.models import sum_kernel as kernel
from flowshop_opt.models.tree import Slice

_FIRST_SLOTS = 2**12


class SumTree:
    """Each node is a start of the sequence. A table of bounded size remembers the best starts."""

    def __init__(self, ticks: IntArray, objective: Objective, blends: Buffer, memory: int) -> None:
        n, m = ticks.shape
        self._ticks, self._most_slots = ticks, memory // (8 * (m + 1))
        twins = earlier_twins(ticks)
        self._problem = ticks, np.array(weights(objective, m)), blends, twins, _set_keys(twins)
        fields = kernel.FRONT + m + n
        places = min(n * (n + 1) // 2, memory // (8 * fields)) + n + 1
        self._stack = np.zeros((places, fields), dtype=np.int64)
        self._state = np.zeros(kernel.FIELDS, dtype=np.int64)
        self._found = np.zeros(n, dtype=np.int64)
        shapes = fields, (kernel.CHILD_FRONTS + n, m), n, (n, 3)
        self._workspace = [np.zeros(shape, dtype=np.int64) for shape in shapes]
        self._workspace.append(buffer(1 + len(blends) // width(blends), blends.dtype))
        self._forget(_FIRST_SLOTS)

    @property
    def size(self) -> int:
        return int(self._state[kernel.SIZE])

    def restart(self, with_root: bool) -> None:
        root = np.zeros((int(with_root), self._stack.shape[1]), dtype=np.int64)
        root[:, -len(self._ticks) :] = np.arange(len(self._ticks))
        self.hold(root)
        self._forget(len(self._memory))

    def open_nodes(self) -> Buffer:
        return self._stack[: self.size].copy()

    def hold(self, nodes: Buffer) -> None:
        self._stack[: len(nodes)] = nodes
        self._state[kernel.SIZE] = len(nodes)

    def advance(self, cutoff: int, cells: int) -> Slice:
        state, slots = self._state, len(self._memory)
        if state[kernel.REMEMBERED] > slots // 2 and 4 * slots <= self._most_slots:
            self._forget(4 * slots)
        state[kernel.CUTOFF], state[kernel.FOUND], state[kernel.NODES] = cutoff, 0, 0
        spent = kernel.search.pick(is_small(self._ticks))(
            *self._problem, self._stack, state, self._memory, self._found, cells, *self._workspace
        )
        found = self._found.copy() if state[kernel.FOUND] else None
        return Slice(int(spent), int(state[kernel.NODES]), found)

    def _forget(self, slots: int) -> None:
        self._memory = np.zeros((slots, self._ticks.shape[1] + 1), dtype=np.int64)
        self._state[kernel.REMEMBERED] = 0


def _set_keys(twins: IntArray) -> IntArray:
    """Numbers whose sums tell all sets of jobs apart; zeros if 62 bits are too few for that."""
    firsts = np.arange(len(twins))
    for job, twin in enumerate(twins.tolist()):
        firsts[job] = job if twin < 0 else firsts[twin]
    keys, radix = np.zeros_like(twins), 1
    for first, count in zip(*np.unique(firsts, return_counts=True), strict=True):
        keys[first], radix = radix, radix * (int(count) + 1)
        if radix > 2**62:
            return np.zeros_like(twins)
    return keys[firsts]
