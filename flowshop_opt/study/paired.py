"""Two methods on the same instances: who wins, by how much, and whether chance explains it."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from flowshop_opt.core.errors import InputError

Value = int | float | Decimal | Fraction

# Up to this many differences, tied ranks are counted exactly; past it they are near normal.
_MOST_EXACT_PAIRS = 50


@dataclass(frozen=True)
class PairedComparison:
    """Differences are first minus second, so a negative one is a win. Tests are two-sided."""

    wins: int
    ties: int
    losses: int
    mean_difference: float
    interval: tuple[float, float] | None  # 95 %, by Student's t; None for a single pair
    effect_size: float | None  # Cohen's d for pairs; None if the differences do not vary
    t_p_value: float | None  # None if the differences do not vary
    wilcoxon_p_value: float | None  # None if all pairs tie


def paired_comparison(first: Sequence[Value], second: Sequence[Value]) -> PairedComparison:
    """Compare two equally long lists of values, of which lower is better."""
    from scipy.special import stdtr, stdtrit

    if len(first) != len(second) or not len(first):
        raise InputError(
            f"A paired comparison got {len(first)} and {len(second)} values. "
            "Give the same number of each, and at least one."
        )
    differences = _differences(first, second)
    count, mean = len(differences), float(differences.mean())
    wins, losses = int((differences < 0).sum()), int((differences > 0).sum())
    interval = (mean, mean) if count > 1 else None
    effect_size = t_p_value = None
    if differences.min() < differences.max():
        deviation = float(differences.std(ddof=1))
        error = deviation / math.sqrt(count)
        reach = float(stdtrit(count - 1, 0.975)) * error
        interval, effect_size = (mean - reach, mean + reach), mean / deviation
        t_p_value = float(2 * stdtr(count - 1, -abs(mean) / error))
    ties, wilcoxon = count - wins - losses, _wilcoxon(differences[differences != 0])
    return PairedComparison(wins, ties, losses, mean, interval, effect_size, t_p_value, wilcoxon)


def holm(p_values: Sequence[float | None]) -> list[float | None]:
    """Holm's step-down correction. An undefined test is no member of the family."""
    tested = sorted((p, index) for index, p in enumerate(p_values) if p is not None)
    corrected: list[float | None] = [None] * len(p_values)
    floor = 0.0
    for rank, (p, index) in enumerate(tested):
        corrected[index] = floor = max(floor, min(1.0, (len(tested) - rank) * p))
    return corrected


def _differences(first: Sequence[Value], second: Sequence[Value]) -> NDArray[np.float64]:
    left, right = np.asarray(first), np.asarray(second)
    if left.dtype.kind == right.dtype.kind and left.dtype.kind in "fi":
        return np.asarray(left - right, dtype=np.float64)
    # Subtracting before rounding keeps close decimals, and huge integers, apart.
    pairs = zip(left.tolist(), right.tolist(), strict=True)
    return np.array([float(Fraction(a) - Fraction(b)) for a, b in pairs])


def _wilcoxon(differences: NDArray[np.float64]) -> float | None:
    """The signed-rank test on differences that are not zero."""
    from scipy import stats

    if not len(differences):
        return None
    if len(differences) > _MOST_EXACT_PAIRS:
        return float(stats.wilcoxon(differences).pvalue)
    # SciPy's exact table assumes no tied ranks, and its permutation test takes seconds.
    ranks = (2 * stats.rankdata(abs(differences))).astype(np.int64)
    ways = np.zeros(ranks.sum() + 1)
    ways[0] = 1
    for rank in ranks:
        ways[rank:] = ways[rank:] + ways[:-rank]
    smaller_sum = min(ranks[differences < 0].sum(), ranks[differences > 0].sum())
    return min(1.0, float(2 * ways[: smaller_sum + 1].sum() / ways.sum()))
