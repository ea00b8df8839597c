"""Counting, sampling, proofs and the audit. Run nothing else meanwhile.

    python benchmarks/analyses.py [counting] [sampling] [proofs] [audit]

No other tool does these, so each is set against the plain way to the same end, where there is one.
"""

import random
import sys
import tempfile
from itertools import permutations
from pathlib import Path
from statistics import median

from measuring import flowshop, plain_makespan, print_machine, print_table, timed

import flowshop_opt as fs


def counting() -> None:
    times = fs.read("example:monte-carlo-1").times.tolist()
    plain, count = timed(
        lambda: sum(plain_makespan(times, order) == 648 for order in permutations(range(10)))
    )
    ours = flowshop("optima", "example:monte-carlo-1")
    assert f"{count:,}" in ours.output
    rows = [
        [
            "`example:monte-carlo-1`, whole process",
            f"{ours.seconds:.2f} s",
            f"{plain / ours.seconds:.0f} times faster than listing",
        ]
    ]
    fs.optima("ta003"), fs.optima(fs.generate(16, 2)[0])
    shops = [*fs.generate(24, 2, count=3), *fs.generate(24, 2, count=2, low=50, high=53)]
    runs = [timed(lambda shop=shop: fs.optima(shop)) for shop in shops]
    assert all(found.exact for _, found in runs)
    rows.append(
        [
            "24 jobs on two machines, slowest of 5",
            f"{max(seconds for seconds, _ in runs):.2f} s",
            "",
        ]
    )
    runs = [
        timed(lambda shop=shop: fs.optima(shop, time_limit=60))
        for shop in fs.read_all("ta001-ta020")
    ]
    open_ones = ", ".join(found.solution.instance.name for _, found in runs if not found.exact)
    exact = [seconds for seconds, found in runs if found.exact]
    rows.append(
        [
            "ta001-ta020, 60 s each",
            f"{len(exact)} exact, median {median(exact):.2f} s",
            f"not exact: {open_ones}",
        ]
    )
    print_table("Counting", ["", "Result", ""], rows)


def sampling() -> None:
    shop = fs.read("ta001")
    times = shop.times.tolist()
    fs.sample(shop).to_dict()
    ours, _ = timed(lambda: fs.sample(shop, samples=10**6).to_dict())
    plain, _ = timed(
        lambda: [plain_makespan(times, random.sample(range(20), 20)) for _ in range(10**6)]
    )
    whole = flowshop("sample", "ta001", "--samples", 10**6).seconds
    print_table(
        "A million samples of ta001",
        ["Seconds", "Whole process", "Plain loop", "Ratio"],
        [[f"{ours:.2f}", f"{whole:.2f}", f"{plain:.1f}", f"{plain / ours:.0f}"]],
    )


def proofs() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "proof")
        fs.solve("ta011", proof=path)
        for shop in fs.read_all("ta001-ta020"):
            pairs = [
                [
                    timed(lambda s=shop, p=proof: fs.solve(s, proof=p, threads=2))[0]
                    for proof in (None, path)
                ]
                for _ in range(7)
            ]
            alone, with_proof = map(median, zip(*pairs, strict=True))
            seconds, checked = timed(lambda shop=shop: fs.check(path, shop))
            assert checked.valid, shop.name
            if (nodes := checked.nodes or 0) > 100_000:
                size = path.stat().st_size / nodes
                rows.append(
                    [
                        shop.name,
                        f"{nodes:,}",
                        f"{size:.2f}",
                        f"{alone:.3f}",
                        f"{with_proof / alone:.2f}",
                        f"{nodes / seconds:,.0f}",
                    ]
                )
    header = [
        "Instance",
        "Nodes",
        "Bytes a node",
        "Solve (s)",
        "With proof, ratio",
        "Nodes checked a second",
    ]
    print_table("ta001-ta020 are all proved and checked. Those past 100,000 nodes:", header, rows)


def audit() -> None:
    commands = "claims", "refute mmm", "refute johnson-reduction --dominance", "refute johnson"
    rows = ([f"`flowshop {line}`", f"{flowshop(*line.split()).seconds:.1f}"] for line in commands)
    print_table("Whole processes", ["Command", "Seconds"], rows)


if __name__ == "__main__":
    parts = {part.__name__: part for part in (counting, sampling, proofs, audit)}
    print_machine()
    for name in sys.argv[1:] or parts:
        parts[name]()
