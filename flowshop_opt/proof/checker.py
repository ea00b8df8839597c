"""Checks a proof that a permutation flow shop's makespan is optimal.

    python checker.py PROOF

This file stands alone: it needs NumPy, and shares no code with any solver. The format, and why a
proof that passes is true, are in docs/proofs.md. Exit status: 0 valid, 1 rejected, 2 unreadable.
"""

import json
import sys
import zlib
from collections.abc import Callable
from typing import Any, BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]

FORMAT, VERSION = "flowshop-proof", 1
MAX_HEADER_BYTES = 2**26
MAX_HEADER_ITEMS = 2**23
MAX_STEP_CELLS = 2**23  # nodes in a step, times jobs, times machines
MAX_OPEN_BYTES = 2**29  # all open nodes together
MAX_TOTAL_WORK = 2**62  # every number below is at most twice the total work


class RejectedError(Exception):
    """The file does not prove its claim."""


def require(holds: object, reason: str) -> None:
    if not holds:
        raise RejectedError(reason)


class Stream:
    """The contents of a series of gzip members, a little at a time."""

    def __init__(self, file: BinaryIO) -> None:
        self.file, self.member, self.data, self.at = file, zlib.decompressobj(31), b"", 0

    def refill(self) -> None:
        packed = self.member.unconsumed_tail
        if self.member.eof:
            packed, self.member = self.member.unused_data, zlib.decompressobj(31)
        packed = packed or self.file.read(2**16)
        try:
            more = self.member.decompress(packed, 2**20)
        except zlib.error as error:
            raise RejectedError(f"the file is damaged, or is not a proof ({error})") from None
        require(packed or more, "the file is cut short, or a part of the tree is missing")
        self.data, self.at = self.data[self.at :] + more, 0

    def line(self) -> bytes:
        while b"\n" not in self.data:
            require(len(self.data) < MAX_HEADER_BYTES, "the header is too long")
            self.refill()
        self.at = self.data.index(b"\n") + 1
        return self.data[: self.at]

    def numbers(self, count: int, size: int) -> Ints:
        while len(self.data) - self.at < count * size:
            self.refill()
        self.at += count * size
        return np.frombuffer(self.data, f"<u{size}", count, self.at - count * size).astype(np.int64)

    def end(self) -> None:
        while self.at == len(self.data) and not self.member.eof:
            self.refill()
        rest = self.data[self.at :] or self.member.unused_data or self.file.read(1)
        require(not rest, "there is trailing data after the proof")


class Claim(NamedTuple):
    """`times` has a row per machine. It and `value` count steps of 10^-decimals."""

    times: Ints
    decimals: int
    value: int
    nodes: int = 0


def whole_numbers(items: Any, what: str, below: int) -> list[int]:
    is_valid = isinstance(items, list) and all(type(x) is int and 0 <= x < below for x in items)
    require(is_valid and items, f"{what} must be whole numbers from 0 to {below - 1}")
    return list(items)


def read_header(line: bytes) -> tuple[Claim, Ints, object]:
    nesting = line.count(b"[") + line.count(b"{")
    require(line.count(b",") + 2 * nesting < MAX_HEADER_ITEMS, "the header is too long")
    try:
        header = json.loads(line)
    except (ValueError, RecursionError):
        raise RejectedError("the header is not JSON") from None
    require(isinstance(header, dict) and header.get("format") == FORMAT, "this is not a proof")
    require(header.get("version") == VERSION, f"this checker knows format version {VERSION} only")
    require(header.get("objective") == "makespan", "only the makespan can be proved")
    rows = header.get("times")
    require(isinstance(rows, list) and rows, "the times are missing")
    rows = [whole_numbers(row, "the times", MAX_TOTAL_WORK) for row in rows]
    require(len({len(row) for row in rows}) == 1, "the machines differ in their number of jobs")
    require(sum(map(sum, rows)) < MAX_TOTAL_WORK, "the times are too large")
    sequence = whole_numbers(header.get("sequence"), "the sequence's jobs", len(rows[0]))
    require(sorted(sequence) == list(range(len(rows[0]))), "the sequence is not a permutation")
    [value] = whole_numbers([header.get("value")], "values", MAX_TOTAL_WORK)
    [decimals] = whole_numbers([header.get("decimals")], "decimals", 100)
    return (
        Claim(np.array(rows, np.int64), decimals, value),
        np.array(sequence),
        header.get("argument"),
    )


def makespan(times: Ints, sequence: Ints) -> int:
    done = np.zeros(len(sequence), np.int64)
    for row in times[:, sequence]:
        work = row.cumsum()
        done = work + np.maximum.accumulate(done - (work - row))
    return int(done[-1])


def root_ends(times: Ints) -> tuple[Ints, Ints]:
    """By machine, the least work that any job has before it, and after it."""
    through = times.cumsum(axis=0)
    return (through - times).min(axis=1), (through[-1] - through).min(axis=1)


def johnson_bound(times: Ints, machines: Any) -> int:
    """Two machines alone, with mere delays between them, are solved by Johnson's rule."""
    pair = whole_numbers(machines, "the two machines", len(times))
    require(len(pair) == 2 and pair[0] <= pair[1], "the argument needs two machines, in order")
    (first, second), (heads, tails) = pair, root_ends(times)
    if first == second:
        return int(heads[first] + times[first].sum() + tails[first])
    a, b, lag = times[first], times[second], times[first + 1 : second].sum(axis=0)
    order = np.lexsort((np.where(a <= b, a + lag, -(b + lag)), a > b))
    paths = a[order].cumsum() + lag[order] + b[order][::-1].cumsum()[::-1]
    return int(heads[first]) + int(paths.max()) + int(tails[second])


def expand(times: Ints, twin: Ints, value: int, nodes: Ints, heads: Ints, jobs: Ints) -> Ints:
    """The listed children of these nodes, once all others are shown not to beat `value`.

    A node is a column: by machine its front, back and free work, then a 1 for each free job.
    """
    m, n = times.shape
    at_back, free = heads % 2 == 1, nodes[3 * m :] == 1
    front, back, work = nodes[:m], nodes[m : 2 * m], nodes[2 * m : 3 * m]
    # Branching at the back is branching at the front with the machines in reverse.
    near = np.where(at_back, back[::-1], front)
    rest = np.where(at_back, (front + work)[::-1], back + work)
    # Of identical free jobs, the first stands for all.
    is_child = (free & ((twin < 0)[:, None] | ~free[twin])).T
    is_listed = np.zeros_like(is_child)
    require((jobs < n).all(), "the tree names a job that does not exist")
    is_listed[np.repeat(np.arange(len(heads)), heads // 2), jobs] = True
    require(is_listed.sum() == len(jobs), "the tree lists a child twice")
    require(not (is_listed & ~is_child).any(), "the tree lists a job that is not free")

    parent, job = np.nonzero(is_child)
    column = job + n * at_back[parent]
    both_ways = np.hstack([times, times[::-1]])
    done = np.zeros((m + 1, len(job)), np.int64)
    bound = np.zeros(len(job), np.int64)
    for k in range(m):
        start = np.maximum(done[k], near[k].take(parent))
        np.maximum(bound, start + rest[k].take(parent), out=bound)
        np.add(start, both_ways[k].take(column), out=done[k + 1])
    listed = is_listed[parent, job]
    is_open = (bound < value) & ~(listed & (free.sum(axis=0) > 1)[parent])
    require(not is_open.any(), f"the tree leaves open sequences that may take less than {value}")

    parent, job, done = parent[listed], job[listed], done[1:, listed]
    children = nodes[:, parent]
    children[:m] = np.where(at_back[parent], children[:m], done)
    children[m : 2 * m] = np.where(at_back[parent], done[::-1], children[m : 2 * m])
    children[2 * m : 3 * m] -= times[:, job]
    children[3 * m + job, np.arange(len(job))] = 0
    return children


def pop(stack: list[Ints], count: int) -> Ints:
    """The top nodes of a stack, which is kept in pieces, lowest first."""
    taken: list[Ints] = []
    while count:
        require(stack, "the tree expands a node that is not open")
        piece = stack.pop()
        if piece.shape[1] > count:
            stack.append(piece[:, :-count].copy())
        taken.append(piece[:, -count:])
        count -= taken[-1].shape[1]
    return np.hstack(taken[::-1])


def check_tree(claim: Claim, stream: Stream, on_step: Callable[[], None]) -> int:
    """Replay the search until no node is open, and count the nodes."""
    times, (m, n) = claim.times, claim.times.shape
    require(n < 2**15 and times.size <= MAX_STEP_CELLS, "the instance is too large for a tree")
    size, twin, latest = 1 if n < 128 else 2, np.empty(n, np.int64), dict[bytes, int]()
    for job, own in enumerate(times.T):
        twin[job], latest[own.tobytes()] = latest.get(own.tobytes(), -1), job
    root = np.concatenate([*root_ends(times), times.sum(axis=1), np.ones(n, np.int64)])
    stacks, num_open, expanded = {0: [root[:, None]]}, 1, 0
    while num_open:
        number, count = stream.numbers(2, size).tolist()
        stack = stacks.get(number, [])
        require(stack, "the tree uses a stack that is empty")
        if count == 0:
            [other], nodes = stream.numbers(1, size).tolist(), np.hstack(stack)
            require(not stacks.get(other) and nodes.shape[1] > 1, "the tree deals nodes wrongly")
            stacks[number], stacks[other] = [nodes[:, ::2].copy()], [nodes[:, 1::2].copy()]
            continue
        require(count * times.size <= MAX_STEP_CELLS, "a step is too wide to check")
        heads = stream.numbers(count, size)
        require((heads // 2 <= n).all(), "a node has more children than there are jobs")
        num_children = int((heads // 2).sum())
        num_open, expanded = num_open + num_children - count, expanded + count
        require(num_open * (8 * (3 * m + n) + 200) <= MAX_OPEN_BYTES, "too many nodes are open")
        jobs = stream.numbers(num_children, size)
        children = expand(times, twin, claim.value, pop(stack, count), heads, jobs)
        if num_children:
            stack.append(children)
        on_step()
    return expanded


def check_file(file: BinaryIO, on_step: Callable[[], None] = lambda: None) -> Claim:
    """The claim that the file proves. Raises RejectedError with the reason if it proves none."""
    stream = Stream(file)
    claim, sequence, argument = read_header(stream.line())
    reached = makespan(claim.times, sequence)
    require(reached == claim.value, f"the sequence takes {reached}, not {claim.value}")
    if argument == "tree":
        claim = claim._replace(nodes=check_tree(claim, stream, on_step))
    else:
        require(isinstance(argument, dict) and list(argument) == ["johnson"], "unknown argument")
        bound = johnson_bound(claim.times, dict(argument)["johnson"])  # type: ignore[call-overload]
        require(bound >= claim.value, f"the argument shows only {bound}, not {claim.value}")
    stream.end()
    return claim


def main(path: str) -> int:
    try:
        with open(path, "rb") as file:  # noqa: PTH123
            claim = check_file(file)
    except (OSError, RejectedError) as error:
        print(f"Rejected: {error}.")
        return 1 if isinstance(error, RejectedError) else 2
    (m, n), unit = claim.times.shape, f"e-{claim.decimals}" if claim.decimals else ""
    print(f"Valid: {claim.value}{unit} is the least makespan ({n} x {m}, {claim.nodes} nodes).")
    return 0


if __name__ == "__main__":
    if len(sys.argv) != 2:
        print("Usage: python checker.py PROOF", file=sys.stderr)
    sys.exit(main(sys.argv[1]) if len(sys.argv) == 2 else 2)
