"""The figures behind every table and chart: by method and instance, over all repeats."""

from collections.abc import Sequence
from dataclasses import dataclass
from fractions import Fraction

import numpy as np
from numpy.typing import NDArray

from flowshop_opt.core.arrays import BoolArray
from flowshop_opt.study.reference import Reference
from flowshop_opt.study.rows import Row, gap_percent

Floats = NDArray[np.float64]


@dataclass(frozen=True)
class Scores:
    """Arrays have a row per method and a column per instance, and NaN where there is no figure."""

    methods: tuple[str, ...]
    references: tuple[Reference, ...]
    gaps: Floats
    gaps_max: Floats
    optimal: Floats  # the share of repeats that reach a certified optimum
    seconds: Floats

    def common(self) -> "Scores":
        """The methods that can be ranked, best first, on the instances that all of them solved."""
        ranked, shared = _rankable(~np.isnan(self.gaps) & ~np.isnan(self.gaps_max))
        # Ties go by name, so that the order in which methods were given changes nothing.
        ranked.sort(key=lambda index: (self.gaps[index, shared].mean(), self.methods[index]))
        tables = self.gaps, self.gaps_max, self.optimal, self.seconds
        return Scores(
            tuple(self.methods[index] for index in ranked),
            tuple(self.references[index] for index in np.flatnonzero(shared)),
            *(table[ranked][:, shared] for table in tables),
        )


def scores_of(
    methods: Sequence[str], references: Sequence[Reference], rows: Sequence[Row]
) -> Scores:
    columns = {reference.instance.name: index for index, reference in enumerate(references)}
    lines = {method: index for index, method in enumerate(methods)}
    repeats: dict[tuple[int, int], list[Row]] = {}
    for row in rows:
        repeats.setdefault((lines[row.method], columns[row.instance.name]), []).append(row)
    tables = np.full((len(methods), len(references), 4), np.nan)
    for (line, column), runs in repeats.items():
        if all(run.status == "ok" for run in runs):
            tables[line, column] = _means(references[column], runs)
    return Scores(tuple(methods), tuple(references), *np.moveaxis(tables, -1, 0))


def _means(reference: Reference, runs: list[Row]) -> tuple[float | None, ...]:
    hits = sum(run.value == reference.value == reference.lower_bound for run in runs)
    if len(runs) == 1:
        return runs[0].gap_percent, runs[0].gap_percent_max, hits, runs[0].seconds
    # Averaged exactly, so that equal means tie.
    mean = sum((Fraction(run.value or 0) for run in runs), Fraction()) / len(runs)
    times = [run.seconds for run in runs if run.seconds is not None]
    return (
        gap_percent(mean, reference.value),
        gap_percent(mean, reference.lower_bound),
        hits / len(runs),
        sum(times) / len(times) if times else None,
    )


def _rankable(solved: BoolArray) -> tuple[list[int], BoolArray]:
    """Leave out the methods with the fewest results until the rest share an instance."""
    ranked = np.argsort(-solved.sum(axis=1), kind="stable").tolist()
    while ranked and not solved[ranked].all(axis=0).any():
        ranked.pop()
    return ranked, solved[ranked].all(axis=0) & bool(ranked)
