"""Claims that need no instance: a paper's own arithmetic, and what cannot be checked."""

from fractions import Fraction

from flowshop_opt.audit.bench import Test
from flowshop_opt.audit.context import Context
from flowshop_opt.audit.expressions import calculate
from flowshop_opt.audit.keys import Keys
from flowshop_opt.audit.verdicts import Finding, settled
from flowshop_opt.core.numbers import Number, decimals_of, from_ticks, plain


def arithmetic_claim(keys: Keys, context: Context) -> Test:
    """Each figure must be the result, rounded or cut off at the figure's own decimals."""
    given, figures = keys.raw("expression"), keys.numbers("value")
    expressions = list(map(str, given if isinstance(given, list) else [given]))
    if len(expressions) != len(figures):
        raise keys.error(
            "value", f"there are {len(expressions)} expressions. Give a value for each"
        )
    try:
        results = list(map(calculate, expressions))
    except ValueError as cause:
        raise keys.error("expression", cause) from None
    pairs = list(zip(results, figures, strict=True))
    holds = all(_agrees(*pair) for pair in pairs)
    finding = Finding(
        settled(holds),
        ", ".join(_shown(*pair) for pair in pairs),
        f"By working out {', '.join(expressions)}.",
    )
    return Test(", ".join(map(plain, figures)), lambda bench: finding)


def _agrees(result: Fraction, figure: Number) -> bool:
    last_place = 0 if isinstance(figure, int) else int(figure.as_tuple().exponent)  # 11 in 1.3e12
    excess = (abs(result) - abs(Fraction(figure))) / Fraction(10) ** last_place
    return result * Fraction(figure) >= 0 and bool(-0.5 <= excess < 1)


def _shown(result: Fraction, figure: Number) -> str:
    """One decimal more than the figure has, less any trailing zeros."""
    decimals = decimals_of(figure) + 1
    return (
        plain(from_ticks(round(result * 10**decimals), decimals))
        if abs(result) < 10**99
        else "a huge number"
    )


def uncheckable_claim(keys: Keys, context: Context) -> Test:
    finding = Finding("uncheckable", keys.text("reason"))
    return Test(keys.text("statement"), lambda bench: finding)
