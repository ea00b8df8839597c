"""Verdicts and counterexamples, for the terminal."""

from itertools import groupby

from flowshop_opt.analysis.refuting import Refutation
from flowshop_opt.audit.verdicts import Audit, Judgement
from flowshop_opt.core.numbers import plain
from flowshop_opt.render.solution_text import in_out_table
from flowshop_opt.render.text import counted, fields, paragraph, table

_BETTER = "Better"


def tally_text(audit: Audit) -> str:
    verdicts = ", ".join(f"{count} {verdict}" for verdict, count in audit.tally.items())
    return f"{counted(len(audit.claims), 'claim')}: {verdicts}."


def audit_text(audit: Audit) -> str:
    parts = []
    for paper, claims in groupby(audit.claims, key=lambda claim: claim.paper):
        parts.append(f"{paragraph(paper)}\n{'=' * min(80, len(paper))}")
        parts += map(_claim_text, claims)
    return "\n\n".join([*parts, paragraph(tally_text(audit))])


def _claim_text(claim: Judgement) -> str:
    title = claim.id + (f" ({claim.where})" if claim.where else "")
    lines = [] if claim.statement == claim.claimed else [("  Statement", claim.statement)]
    lines += [
        ("  Claimed", claim.claimed),
        ("  Found", claim.found),
        ("  Evidence", claim.evidence),
    ]
    return (
        paragraph(f"{claim.verdict.upper()}: {title}")
        + "\n"
        + fields(line for line in lines if line[1])
    )


def refutation_text(result: Refutation) -> str:
    ours, better, objective = result.schedule, result.better, result.objective
    if ours is None or better is None:
        cut = "" if result.finished else " A limit ended the search."
        return paragraph(
            f"No counterexample to {result.method} in {result.searched}.{cut} That is no proof."
        )
    shop, value, least = ours.instance, ours.value(objective), better.value(objective)
    rival = (
        f"{result.against} gives"
        if result.against
        else "a better sequence gives"
        if result.optimum is None
        else "the optimum is"
    )
    gap = f", a gap of {100 * (value - least) / least:.1f} %" if least else ""
    rows = [[job, *row] for job, row in zip(shop.jobs, shop.times.tolist(), strict=True)]
    return "\n\n".join(
        [
            paragraph(
                f"Counterexample: {result.method} gives {objective} "
                f"{plain(value)} where {rival} {plain(least)}{gap}."
            ),
            table(["Job", *shop.machines], rows),
            f"{paragraph(f'{result.method}: {plain(value)}')}\n{in_out_table(ours)}",
            f"{paragraph(f'{result.against or _BETTER}: {plain(least)}')}\n{in_out_table(better)}",
            paragraph(f"Tried {result.searched}."),
        ]
    )
