"""Sets aside the rows and columns that sum up the others, or that are not jobs."""

from dataclasses import replace

import numpy as np

from flowshop_opt.core.arrays import IntArray
from flowshop_opt.core.frames import Role, role_of
from flowshop_opt.sources.headers import Table
from flowshop_opt.sources.reading import Reading, quoted
from flowshop_opt.sources.spelling import Kind

_IS_SUM = "was set aside: it is the sum of the others."
_LAST_ROWS = 8
_MOST_WORDS_JUDGED = 2000


def without_summary_rows(table: Table) -> Table:
    """Rows labelled Total or Average anywhere, and such as Makespan at the end."""
    body = table.body
    is_text = body.kinds == Kind.TEXT
    codes = body.codes[np.arange(body.height), is_text.argmax(axis=1)] * is_text.any(axis=1)
    first_row = 0 if body.height <= _MOST_WORDS_JUDGED else body.height - _MOST_WORDS_JUDGED
    aside: list[int] = []
    notes = []
    for row in range(body.height - 1, first_row - 1, -1):
        label = body.texts[codes[row]] if table.names is None else table.names[row]
        is_last = row == body.height - 1 - len(aside) and len(aside) < _LAST_ROWS
        is_leading = (
            table.names is not None or not body.timelike[row, : is_text[row].argmax()].any()
        )
        if label and (is_leading or is_last) and _is_summary(label, is_last, is_leading):
            aside.append(row)
            notes.append(
                f"{body.row_name(row)} ({quoted(label)}) was set aside: it sums up others."
            )
    if not aside or len(aside) == body.height:
        return table
    kept = np.ones(body.height, dtype=bool)
    kept[aside] = False
    names = table.names and [name for name, keep in zip(table.names, kept, strict=True) if keep]
    return replace(table, body=body.rows(kept), names=names, notes=table.notes + notes[::-1])


def _is_summary(label: str, is_last: bool, is_leading: bool) -> bool:
    role = role_of(label)
    if not is_leading:
        return role is Role.TOTAL and len(label.split()) == 1
    if is_last:
        return role in (Role.TOTAL, Role.RESULT)
    return role is Role.TOTAL and label.lower().rstrip(":").endswith(("total", "sum", "summe"))


def drop_total_column(reading: Reading, place: str) -> None:
    """A last column that equals the sum of the others, whatever its heading."""
    heading = reading.machines[-1] if reading.machines else ""
    if role_of(heading) is Role.ONE_MACHINE or not _ends_in_sum(reading.ticks.T):
        return
    if not _is_beyond_chance(reading.ticks.T):
        reading.notes.append(f"{place} was kept as a machine, though it is the sum of the others.")
        return
    reading.ticks = reading.ticks[:, :-1]
    reading.machines = reading.machines and reading.machines[:-1]
    reading.notes.append(f"{place} {_IS_SUM} If it is a machine, list them all with --columns.")


def drop_total_row(reading: Reading, place: str) -> None:
    """A last row that equals the sum of the others, unless it is numbered like a job."""
    name = reading.jobs[-1] if reading.jobs else ""
    if name[-1:].isdecimal() or not _ends_in_sum(reading.ticks):
        return
    if not _is_beyond_chance(reading.ticks) and (name or not reading.jobs):
        reading.notes.append(f"{place} was kept as a job, though it is the sum of the others.")
        return
    reading.ticks = reading.ticks[:-1]
    reading.jobs = reading.jobs and reading.jobs[:-1]
    reading.notes.append(f"{place} {_IS_SUM} If it is a job, give it a number as its name.")


def _ends_in_sum(rows: IntArray) -> bool:
    return len(rows) > 2 and bool(rows[-1].any() and (rows[:-1].sum(axis=0) == rows[-1]).all())


def _is_beyond_chance(rows: IntArray) -> bool:
    return rows.shape[1] > 1 and rows[:-1].size >= 6
