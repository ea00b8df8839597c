"""Counts of sequences, which can have millions of digits."""

import math
from collections import Counter
from collections.abc import Iterable
from decimal import MAX_EMAX, MAX_PREC, Context, Decimal

# Python's integers print in quadratic time, and refuse past 4,300 digits. Decimals do neither.
_EXACT = Context(prec=MAX_PREC, Emax=MAX_EMAX)


def orders(sizes: Iterable[int]) -> int:
    """In how many ways blocks of these sizes can be ordered within themselves."""
    return math.prod(math.factorial(size) ** times for size, times in Counter(sizes).items())


def orders_text(sizes: Iterable[int]) -> str:
    """The digits of `orders`, in seconds even for a million jobs."""
    factors = [factor for size in sizes if size > 1 for factor in range(2, size + 1)]
    parts = [Decimal(math.prod(factors[at : at + 32])) for at in range(0, len(factors) + 1, 32)]
    while len(parts) > 1:
        parts = [*map(_EXACT.multiply, parts[::2], parts[1::2]), *parts[len(parts) & ~1 :]]
    return format(parts[0], "f")


def count_text(count: int) -> str:
    return format(_as_decimal(count), "f")


def _as_decimal(count: int) -> Decimal:
    half = count.bit_length() // 2
    if half < 2_000:
        return Decimal(count)
    high, low = _as_decimal(count >> half), _as_decimal(count & (1 << half) - 1)
    return _EXACT.fma(high, _EXACT.power(2, half), low)


def readable(digits: str) -> str:
    """A count in full while it fits a line, and as a power of ten after that."""
    if len(digits) <= 30:
        return f"{int(digits):,}"
    return f"{digits[0]}.{digits[1:5]}... x 10^{len(digits) - 1}"
