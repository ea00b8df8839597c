"""Identical jobs, which a search need not tell apart."""

import numpy as np

from flowshop_opt.core.arrays import IntArray


def earlier_twins(ticks: IntArray) -> IntArray:
    """For each job the nearest earlier job with the same times, or -1."""
    latest: dict[bytes, int] = {}
    twins = np.empty(len(ticks), dtype=np.int64)
    for job, times in enumerate(map(np.ndarray.tobytes, ticks)):
        twins[job] = latest.get(times, -1)
        latest[times] = job
    return twins


def twins_in_order(ticks: IntArray, sequence: IntArray) -> IntArray:
    """The same schedule, with identical jobs in the order of their indices."""
    kinds = np.unique(ticks, axis=0, return_inverse=True)[1].ravel()
    ordered = np.empty_like(sequence)
    ordered[np.argsort(kinds[sequence], kind="stable")] = np.argsort(kinds, kind="stable")
    return ordered
