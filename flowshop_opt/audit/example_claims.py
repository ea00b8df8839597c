"""Claims about one instance: values, what a method yields, and what is optimal."""

from collections.abc import Callable, Sequence
from fractions import Fraction

import numpy as np

from flowshop_opt.analysis.counting import optima_of
from flowshop_opt.analysis.relaxing import relax
from flowshop_opt.analysis.verifying import verify_against
from flowshop_opt.audit.bench import Bench, Test
from flowshop_opt.audit.context import Context, family_of, objective_of
from flowshop_opt.audit.keys import Keys
from flowshop_opt.audit.verdicts import Finding, settled
from flowshop_opt.core.counts import count_text, orders_text, readable
from flowshop_opt.core.instance import Instance, instance_from_ticks
from flowshop_opt.core.numbers import Number, plain
from flowshop_opt.core.objective import Objective
from flowshop_opt.core.schedule import Schedule
from flowshop_opt.core.sequences import Family, format_family, format_sequence
from flowshop_opt.heuristics.method import Method
from flowshop_opt.solving.solution import Solution

_LONGEST_SEQUENCE_TEXT = 120
_MOST_JOBS_COUNTED = 10

# What the claim says in words, and the same words for any schedule.
_Figure = tuple[str, Callable[[Schedule], str]]


def value_claim(keys: Keys, context: Context) -> Test:
    shop = context.instance(keys)
    schedule, figures = Schedule(shop, _sequence(keys, shop)), _figures(keys, shop)
    keys.require_any("value", "idle")
    claimed = f"{_short(format_sequence(shop, schedule.sequence))}: {_said(figures)}"
    return Test(claimed, lambda bench: _compared(figures, schedule, "Worked out from the times."))


def method_claim(keys: Keys, context: Context) -> Test:
    shop, method, objective = (
        context.instance(keys),
        context.method(keys, "method"),
        objective_of(keys),
    )
    figures = _figures(keys, shop)
    claimed = _sequence(keys, shop) if "sequence" in keys else None
    if claimed:
        said = format_sequence(shop, claimed)
        figures.insert(0, (said, lambda one: format_sequence(shop, one.sequence)))
    keys.require_any("sequence", "value", "idle")

    def judge(bench: Bench) -> Finding:
        rule = method()
        schedule = Schedule(shop, tuple(rule.run(shop, objective, bench.seed).tolist()))
        finding = _compared(figures, schedule, f"By running {rule.name}, with its documented ties.")
        if rule.is_stochastic and finding.verdict == "refuted":
            return Finding(
                "undecided", finding.found, f"{rule.name} is random: another seed may give it."
            )
        if (
            claimed
            and claimed != schedule.sequence
            and _compared(figures, Schedule(shop, claimed), "").verdict == "confirmed"
            and _is_a_matter_of_ties(rule, shop, objective, claimed)
        ):
            evidence = f"Only ties differ: {rule.name} gives it if the jobs are listed otherwise."
            return Finding("undecided", finding.found, evidence)
        return finding

    return Test(f"{keys.text('method')} gives {_said(figures)}", judge)


def _is_a_matter_of_ties(
    rule: Method, shop: Instance, objective: Objective, claimed: tuple[int, ...]
) -> bool:
    for order in np.array(claimed), np.array(claimed[::-1]):
        relisted = instance_from_ticks(shop.ticks[order], shop.decimals)
        if tuple(order[rule.run(relisted, objective, 0)]) == claimed:
            return True
    return False


def optimal_claim(keys: Keys, context: Context) -> Test:
    shop, objective = context.instance(keys), objective_of(keys)
    value = keys.number("value") if "value" in keys else None
    family = family_of(keys, shop) if "sequence" in keys else None
    keys.require_any("value", "sequence")
    parts = [] if value is None else [f"the least {objective} is {plain(value)}"]
    if family:
        each = "every member of " if len(family) < shop.num_jobs else ""
        parts.append(f"{each}{_short(format_family(shop, family))} is optimal")

    def judge(bench: Bench) -> Finding:
        best = bench.solution(shop, objective)
        holds = [] if value is None else [_is_optimum(value, best)]
        found = [optimum_text(best)]
        if family:
            is_optimal, words = _family_standing(family, best, bench)
            holds.append(is_optimal)
            found.append(words)
        verdict = settled(False if False in holds else None if None in holds else True)
        evidence = _evidence(best)
        if (
            shop.num_jobs <= _MOST_JOBS_COUNTED
            and (counted := optima_of(best, bench.deadline())).exact
        ):
            evidence += f" Optimal sequences: {counted.count}."
        return Finding(verdict, "; ".join(found), evidence)

    return Test("; ".join(parts), judge)


def count_claim(keys: Keys, context: Context) -> Test:
    shop, objective = context.instance(keys), objective_of(keys)
    keys.require_any("count", "at_least")
    if "count" in keys and "at_least" in keys:
        raise keys.error("at_least", "give either count or at_least")
    key = "count" if "count" in keys else "at_least"
    figure = keys.figure(key)
    if figure.denominator != 1 or figure < 0:
        raise keys.error(key, "give a whole number of sequences")

    def judge(bench: Bench) -> Finding:
        best = bench.solution(shop, objective)
        counted = optima_of(best, bench.deadline(), enough=int(figure) + (key == "count"))
        holds = _count_holds(figure, counted.count, counted.exact, key == "count")
        found = f"{'exactly' if counted.exact else 'at least'} {_count_text(counted.count)}"
        return Finding(settled(holds), f"{found}; {optimum_text(best)}", _evidence(best))

    least = "at least " if key == "at_least" else ""
    return Test(f"{least}{_count_text(int(figure))} optimal sequences", judge)


def reduction_claim(keys: Keys, context: Context) -> Test:
    shop, claimed = context.instance(keys), keys.whole("reduced_jobs", 1, 10**9)

    def judge(bench: Bench) -> Finding:
        relaxed = relax(shop)
        sizes = " and ".join(str(len(relaxed.blocks[number])) for number in relaxed.free_blocks)
        evidence = (
            f"Free blocks: {sizes or 'no'} jobs. The first reduction "
            f"alone leaves {relaxed.classes} classes."
        )
        return Finding(
            settled(relaxed.reduced_jobs == claimed),
            f"{relaxed.reduced_jobs} jobs remain",
            evidence,
        )

    return Test(f"{claimed} jobs remain", judge)


def _sequence(keys: Keys, shop: Instance) -> tuple[int, ...]:
    family = family_of(keys, shop)
    if len(family) < shop.num_jobs:
        raise keys.error("sequence", 'braces belong in a claim of kind "optimal". Remove them')
    return tuple(block[0] for block in family)


def _figures(keys: Keys, shop: Instance) -> list[_Figure]:
    objective: Objective = objective_of(keys)
    figures: list[_Figure] = []
    if "value" in keys:
        figures.append(
            (
                f"{objective} {_numbers([keys.number('value')])}",
                lambda one: f"{objective} {_numbers([one.value(objective)])}",
            )
        )
    if "idle" in keys:
        machines, claimed = _idle_times(keys, shop)
        on = (
            ""
            if len(machines) == shop.num_machines
            else " on " + ", ".join(shop.machines[k] for k in machines)
        )
        figures.append(
            (
                f"idle {_numbers(claimed)}{on}",
                lambda one: f"idle {_numbers([one.idle[k] for k in machines])}{on}",
            )
        )
    return figures


def _idle_times(keys: Keys, shop: Instance) -> tuple[list[int], list[Number]]:
    """A list for all machines, or a table for some of them."""
    if isinstance(keys.raw("idle"), dict) and keys.raw("idle"):
        named = keys.inner("idle")
        machines = [k for k, name in enumerate(shop.machines) if name in named]
        return machines, [named.number(shop.machines[k]) for k in machines]
    claimed = keys.numbers("idle")
    if len(claimed) != shop.num_machines:
        raise keys.error("idle", f"there are {shop.num_machines} machines. Give a time for each")
    return list(range(shop.num_machines)), claimed


def _numbers(values: Sequence[Number]) -> str:
    """Equal numbers give equal text."""
    texts = map(plain, values)
    return " ".join(text.rstrip("0").rstrip(".") if "." in text else text for text in texts)


def _said(figures: list[_Figure]) -> str:
    return ", ".join(_short(claimed) for claimed, _ in figures)


def _compared(figures: list[_Figure], schedule: Schedule, evidence: str) -> Finding:
    found = [words(schedule) for _, words in figures]
    return Finding(
        settled(found == [claimed for claimed, _ in figures]), ", ".join(found), evidence
    )


def _is_optimum(value: Number, best: Solution) -> bool | None:
    if not best.lower_bound <= value <= best.value:
        return False
    return True if best.status == "optimal" else None


def _family_standing(family: Family, best: Solution, bench: Bench) -> tuple[bool | None, str]:
    checked, count = verify_against(best, family, bench.deadline()), orders_text(map(len, family))
    takes = f"takes {plain(checked.worst_value)}"
    if count == "1":
        return checked.optimal, f"the sequence {takes}"
    if checked.optimal:
        return True, f"the worst of the {readable(count)} members {takes}"
    return (
        checked.optimal,
        f"the member {format_sequence(best.instance, checked.worst_sequence)} {takes}",
    )


def _count_holds(claimed: Fraction, count: int, exact: bool, is_equality: bool) -> bool | None:
    if is_equality:
        return count == claimed if exact else False if count > claimed else None
    return True if count >= claimed else False if exact else None


def _count_text(count: int) -> str:
    return str(count) if count < 10**30 else readable(count_text(count))


def optimum_text(best: Solution) -> str:
    if best.status == "optimal":
        return f"the least {best.objective} is {plain(best.value)}"
    return f"the least {best.objective} is from {plain(best.lower_bound)} to {plain(best.value)}"


def _evidence(best: Solution) -> str:
    grounds = f"Certified by {', '.join(best.evidence)}" if best.evidence else "Not proved in time"
    return (
        f"{grounds}; {_short(format_sequence(best.instance, best.sequence))} "
        f"takes {plain(best.value)}."
    )


def _short(text: str) -> str:
    return (
        text
        if len(text) <= _LONGEST_SEQUENCE_TEXT
        else f"{text[:_LONGEST_SEQUENCE_TEXT].rpartition(' ')[0]} ..."
    )
