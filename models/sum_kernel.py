"""The inner loop of the search for flowtime and the combined objective.

A node is a row: its bound, depth, cost so far and the key of its set of jobs; by machine, when
its jobs are done; and all jobs, the placed ones first and in order.
"""

import numpy as np

from flowshop_opt.core.arrays import IntArray
from flowshop_opt.kernels.jit import Kernel, helper
from flowshop_opt.kernels.lanes import (
    Buffer,
    below,
    filled,
    greater_of,
    lesser_of,
    load,
    store,
    width,
)
from flowshop_opt.models.blends import SCALE

BOUND, DEPTH, COST, KEY, FRONT = range(5)
SIZE, CUTOFF, NODES, FOUND, REMEMBERED, FIELDS = range(6)

# Rows of the table, by machine. Each child's front follows.
_WORK, _LEAST, _START, CHILD_FRONTS = range(4)
_PROBES = 24


@helper
def _is_dominated(
    node: IntArray, n: int, weights: IntArray, memory: IntArray, state: IntArray
) -> bool:
    """Whether a remembered order of the same jobs is sure to end as well. If not, remember this.

    A delay on a machine can delay the free jobs there and on later machines, by as much at most.
    An entry is the key, the cost, and the front from the second machine on.
    """
    m, key, slots = weights.shape[1], node[KEY], len(memory)
    free = n - node[DEPTH]
    home = (key % 2147483647 * 1103515245 >> 11) % slots
    target = -1
    for probe in range(_PROBES):
        slot = (home + probe) & (slots - 1)
        if memory[slot, 0] == 0:
            if target < 0:
                target = slot
                state[REMEMBERED] += 1
            break
        if memory[slot, 0] == key:
            its_delay = our_delay = its_risk = our_risk = 0
            for k in range(1, m):
                lag, weight = (
                    memory[slot, 1 + k] - node[FRONT + k],
                    free * weights[0, k] + weights[1, k],
                )
                its_delay, our_delay = max(its_delay, lag), max(our_delay, -lag)
                its_risk += weight * its_delay
                our_risk += weight * our_delay
            if memory[slot, 1] + its_risk <= node[COST]:
                return True
            if target < 0 and node[COST] + our_risk <= memory[slot, 1]:
                target = slot
    if target < 0:
        target = (home + state[NODES] % _PROBES) & (slots - 1)
    memory[target, 0], memory[target, 1] = key, node[COST]
    for k in range(1, m):
        memory[target, 1 + k] = node[FRONT + k]
    return False


@helper
def _tabulate(
    node: IntArray, times: IntArray, blends: Buffer, vectors: int, table: IntArray, scratch: Buffer
) -> None:
    """For each blend, the free jobs' part of the bound once one of them is taken away.

    With shortest first, the sum of completions is the sum over all pairs of the shorter time.
    """
    n, m = times.shape
    order, depth = FRONT + m, node[DEPTH]
    for k in range(m):
        work, least = 0, times[node[order + depth], k]
        for position in range(order + depth, order + n):
            work += times[node[position], k]
            least = min(least, times[node[position], k])
        table[_WORK, k], table[_LEAST, k] = work, least
    for vector in range(vectors):
        first = vector * (2 * n + m)
        total = filled(blends, 0)
        for position in range(depth, n):
            job = node[order + position]
            time = load(blends, first + job)
            own = time + load(blends, first + n + job)
            for other in range(depth, position):
                own = own + lesser_of(time, load(blends, first + node[order + other]))
            total = total + own
            for other in range(position + 1, n):
                own = own + lesser_of(time, load(blends, first + node[order + other]))
            store(scratch, 1 + vector * n + position, own)
        for row in range(1 + vector * n + depth, 1 + vector * n + n):
            store(scratch, row, total - load(scratch, row))


@helper
def _bound_child(
    node: IntArray,
    position: int,
    cutoff: int,
    times: IntArray,
    weights: IntArray,
    blends: Buffer,
    vectors: int,
    table: IntArray,
    scratch: Buffer,
) -> tuple[int, int]:
    """The cost after appending the job at that position, and a bound on any way to go on."""
    n, m = times.shape
    job, left = node[FRONT + m + position], n - node[DEPTH] - 1
    cost = node[COST]
    ends = done = start = end = least = 0
    for k in range(m):
        done = table[CHILD_FRONTS + position, k] = max(done, node[FRONT + k]) + times[job, k]
        cost += weights[0, k] * done
        start = table[_START, k] = max(done, start + least)
        least = table[_LEAST, k] if left else 0
        end = max(end + least, start + table[_WORK, k] - times[job, k])
        ends += weights[1, k] * end
    room = cutoff - cost - ends
    if room <= 0:
        return cost, cutoff
    best, limit = filled(blends, 0), filled(blends, (room - 1) * SCALE)
    for vector in range(vectors):
        future = load(scratch, 1 + vector * n + position)
        for k in range(m):
            share = load(blends, vector * (2 * n + m) + 2 * n + k)
            future = future + share * filled(blends, left * table[_START, k])
        if below(limit, future):
            return cost, cutoff
        best = greater_of(best, future)
    store(scratch, 0, best)
    most = scratch[0]
    for lane in range(1, width(scratch)):
        most = max(most, scratch[lane])
    return cost, cost + ends + (int(np.int64(most)) + SCALE - 1) // SCALE


@Kernel
def search(
    times: IntArray,
    weights: IntArray,
    blends: Buffer,
    twins: IntArray,
    keys: IntArray,
    stack: IntArray,
    state: IntArray,
    memory: IntArray,
    found: IntArray,
    cells: int,
    node: IntArray,
    table: IntArray,
    is_free: IntArray,
    ranked: IntArray,
    scratch: Buffer,
) -> int:
    """Depth first, the child of least bound first, until that many cells are spent."""
    n, m = times.shape
    order, vectors = FRONT + m, len(blends) // width(blends) // (2 * n + m)
    size, spent = state[SIZE], 0
    while size and spent < cells and size + n <= len(stack):
        size -= 1
        spent += 40 + n + m
        if stack[size, BOUND] >= state[CUTOFF]:
            continue
        for field in range(len(node)):
            node[field] = stack[size, field]
        depth = node[DEPTH]
        if depth == n:
            state[CUTOFF], state[FOUND] = node[BOUND], 1
            for position in range(n):
                found[position] = node[order + position]
            continue
        if node[KEY] and _is_dominated(node, n, weights, memory, state):
            continue
        state[NODES] += 1
        spent += (n - depth) * (2 * m + (n - depth) * vectors // 4)
        for position in range(n):
            is_free[node[order + position]] = position >= depth
        _tabulate(node, times, blends, vectors, table, scratch)

        count = 0
        for position in range(depth, n):
            twin = twins[node[order + position]]
            if twin >= 0 and is_free[twin]:
                continue
            cost, bound = _bound_child(
                node, position, state[CUTOFF], times, weights, blends, vectors, table, scratch
            )
            if bound < state[CUTOFF]:
                place = count
                while place and ranked[place - 1, 0] < bound:
                    for field in range(3):
                        ranked[place, field] = ranked[place - 1, field]
                    place -= 1
                ranked[place, 0], ranked[place, 1], ranked[place, 2] = bound, cost, position
                count += 1
        for entry in range(count):
            position = ranked[entry, 2]
            job = node[order + position]
            stack[size, BOUND], stack[size, COST] = ranked[entry, 0], ranked[entry, 1]
            stack[size, DEPTH], stack[size, KEY] = depth + 1, node[KEY] + keys[job]
            for k in range(m):
                stack[size, FRONT + k] = table[CHILD_FRONTS + position, k]
            for field in range(order, order + n):
                stack[size, field] = node[field]
            stack[size, order + position], stack[size, order + depth] = node[order + depth], job
            size += 1
    state[SIZE] = size
    return spent
