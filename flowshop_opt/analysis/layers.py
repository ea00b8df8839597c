"""Dynamic programming over sets of jobs: all starts of one length make a layer."""

from dataclasses import dataclass

import numpy as np

from flowshop_opt.core.arrays import IntArray


@dataclass(frozen=True)
class Layer:
    """A column per start: the key of its set of jobs, its cost so far, and its front."""

    keys: IntArray
    costs: IntArray
    fronts: IntArray  # a row per machine

    @classmethod
    def empty_start(cls, num_machines: int) -> "Layer":
        return cls(
            np.zeros(1, np.int64), np.zeros(1, np.int64), np.zeros((num_machines, 1), np.int64)
        )

    def __len__(self) -> int:
        return len(self.keys)

    def __getitem__(self, chosen: IntArray) -> "Layer":
        return Layer(self.keys[chosen], self.costs[chosen], self.fronts[:, chosen])

    def appended(self, key_steps: IntArray, times: IntArray, every: IntArray) -> "Layer":
        """Each start with one more job; `times` has a row per start."""
        fronts = self.fronts.copy()
        fronts[0] += times[:, 0]
        for machine in range(1, len(fronts)):
            fronts[machine] = np.maximum(fronts[machine], fronts[machine - 1]) + times[:, machine]
        return Layer(self.keys + key_steps, self.costs + every @ fronts, fronts)


def grouped(rows: list[IntArray]) -> tuple[IntArray, IntArray]:
    """An order of the columns that brings equal ones together, and where each group starts."""
    words: list[IntArray] = []
    room = 0
    for row in rows:
        bits = int(row.max() - row.min()).bit_length()
        if bits > room or not words:
            words.append(np.zeros_like(row))
            room = 63
        words[-1], room = words[-1] << bits | row - row.min(), room - bits
    order = np.argsort(words[0], kind="stable") if len(words) == 1 else np.lexsort(words[::-1])
    changes = np.any([np.diff(word[order], prepend=-1) for word in words], axis=0)
    return order, np.flatnonzero(changes)
