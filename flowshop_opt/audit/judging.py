"""`claims`: a verdict on each claim of a file, or on those of the five bundled papers."""

import os
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from flowshop_opt.audit.bench import Bench, Permissions
from flowshop_opt.audit.claims_file import Claim, read_claims
from flowshop_opt.audit.verdicts import Audit, Finding, Judgement, Verdict
from flowshop_opt.core import progress
from flowshop_opt.core.clock import Deadline
from flowshop_opt.core.errors import Interrupted, NotApplicableError
from flowshop_opt.core.settings import thread_count, whole_number
from flowshop_opt.heuristics.loading import MethodSpec
from flowshop_opt.heuristics.method import MethodError
from flowshop_opt.solving.solver import solver_names

PAPERS = Path(__file__).parent / "papers"

_DENIED: dict[Verdict, Verdict] = {
    "confirmed": "refuted",
    "refuted": "confirmed",
    "not refuted": "undecided",
}


def claims(
    file: str | os.PathLike[str] | None = None,
    *,
    methods: str | Iterable[MethodSpec] = (),
    solver: str | Iterable[str] | None = None,
    time_limit: float = 10.0,
    threads: int | None = None,
    seed: int = 0,
) -> Audit:
    """`methods` names the Python files or functions that the claims may run.

    By default all three engines certify small instances, and `auto` the others.
    """
    permissions = Permissions(
        filter(None, map(str.strip, methods.split(","))) if isinstance(methods, str) else methods
    )
    solvers = None if solver is None else solver_names(solver)
    bench = Bench(
        solvers,
        Deadline(time_limit).seconds,
        thread_count(threads),
        whole_number(seed, "The seed", 0),
    )
    paths = sorted(PAPERS.glob("*.toml")) if file is None else [Path(file)]
    pending = [claim for path in paths for claim in read_claims(path, permissions)]
    judged: list[Judgement] = []
    try:
        with progress.task("claims", len(pending)) as update:
            for claim in pending:
                update(len(judged), claim.id)
                judged.append(_judgement(claim, _finding(claim, bench)))
    except KeyboardInterrupt:
        rest = (
            _judgement(claim, Finding("undecided", "interrupted"))
            for claim in pending[len(judged) :]
        )
        raise Interrupted(Audit((*judged, *rest))) from None
    return Audit(tuple(judged))


def _finding(claim: Claim, bench: Bench) -> Finding:
    try:
        finding = claim.test.judge(bench)
    except (NotApplicableError, MethodError) as reason:
        return Finding("uncheckable", str(reason))
    if claim.is_denied:
        return replace(finding, verdict=_DENIED.get(finding.verdict, finding.verdict))
    return finding


def _judgement(claim: Claim, finding: Finding) -> Judgement:
    return Judgement(
        claim.id,
        claim.statement,
        finding.verdict,
        claim.test.claimed,
        finding.found,
        finding.evidence,
        claim.paper,
        claim.where,
    )
