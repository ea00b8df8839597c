"""Plain text for terminals: tables and paragraphs that fit 80 columns, with no markup to escape."""

import re
import textwrap
import unicodedata
from collections.abc import Iterable, Sequence
from decimal import Decimal

from flowshop_opt.core.numbers import plain

WIDTH = 80
_GAP = "  "
_NARROWEST = 10

# Control characters, and those that reverse the text after them.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u2028-\u202e\u2066-\u2069\ud800-\udfff]")
_NUMERIC = re.compile(r"[-<>=+]*\s?[\d.,]*\d.*|-|")


def printable(text: str, keep: str = "") -> str:
    """Spell out the characters that would steer a terminal."""
    return _UNPRINTABLE.sub(lambda hit: hit[0] if hit[0] in keep else ascii(hit[0])[1:-1], text)


def cell_text(value: object) -> str:
    return plain(value) if isinstance(value, Decimal) else printable(str(value))


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'' if count == 1 else 's'}"


def paragraph(text: str, label: str = "") -> str:
    """Wrapped text, indented under its label."""
    return textwrap.fill(
        printable(text),
        WIDTH,
        initial_indent=label,
        subsequent_indent=" " * len(label),
        break_long_words=False,
        break_on_hyphens=False,
    )


def fields(pairs: Iterable[tuple[str, object]]) -> str:
    """Labelled values, aligned."""
    rows = [(label, cell_text(value)) for label, value in pairs]
    indent = max(len(label) for label, _ in rows) + 2
    return "\n".join(paragraph(text, label.ljust(indent)) for label, text in rows)


def table(header: Sequence[str], rows: Iterable[Sequence[object]]) -> str:
    """Numbers align right. Columns that do not fit go on below, beside the first one again."""
    columns = [list(map(cell_text, column)) for column in zip(header, *rows, strict=True)]
    first, *others = (_padded(column, index == 0) for index, column in enumerate(columns))
    panels = [first]
    for column in others:
        has_data = panels[-1] is not first
        if has_data and _width(panels[-1][0] + _GAP + column[0]) > WIDTH:
            panels.append(first)
        panels[-1] = [left + _GAP + right for left, right in zip(panels[-1], column, strict=True)]
    return "\n\n".join("\n".join(line.rstrip() for line in panel) for panel in panels)


def _padded(column: list[str], is_first: bool) -> list[str]:
    to_right = not is_first and all(map(_NUMERIC.fullmatch, column[1:]))
    if not to_right:
        column = [_shortened(text, 34 if is_first else WIDTH - _NARROWEST) for text in column]
    size = max(map(_width, column))
    gaps = (" " * (size - _width(text)) for text in column)
    return [gap + text if to_right else text + gap for text, gap in zip(column, gaps, strict=True)]


def _shortened(text: str, most: int) -> str:
    keep = most // 2
    shown = text
    while _width(shown) > most:
        keep -= 1
        shown = f"{text[:keep]}…{text[-keep:]}"
    return shown


def _width(text: str) -> int:
    if text.isascii():
        return len(text)
    wide = sum(unicodedata.east_asian_width(letter) in "WF" for letter in text)
    return len(text) + wide - sum(bool(unicodedata.combining(letter)) for letter in text)
