"""The minimal feedback vertex sets of at most k vertices, one by one, by a compiled branch and bound.

It takes or keeps the undecided vertex of the highest degree. A branch is cut when the highest degrees cannot
bring the cycle rank down to 0 (Kiljan and Pilipczuk, 2018). A node costs O(n + m), and the number of nodes is
exponential. It suits small dense graphs, above all regular ones, where `classes` has no paths to contract.
"""

from collections.abc import Iterator

import numpy as np

from diverse_problems.fvs.graph import Graph
from diversecli.plugin import Array, Clock, compiled

_STATUS, _DEGREE, _TREE, _BESIDE, _UNDECIDED = range(5)
"""The rows of a state. The last two count each vertex's kept neighbours, and list those that may be open."""
_ROOM, _EXCESS, _LISTED, _HAS_GROWN = range(4)
"""Its totals: the rest of k, Σ (degree − 2), the list's length, and whether a tree has just grown."""
_OPEN, _KEPT, _TAKEN, _PEELED = range(4)
_BATCH, _TURN_STEPS, _WORK_PER_STEP = 1000, 20_000, 250


def minimal_batches(graph: Graph, k: int, clock: Clock) -> Iterator[Array]:
    near, size, order = graph.adjacency, graph.size, graph.order
    trees = graph.trees(permanent := graph.edges[(graph.edges >= size).all(axis=1)])
    stack, totals = np.zeros((size + 2, 5, order), np.uint16), np.zeros((size + 2, 4), np.int64)
    beside = np.bincount(graph.arcs[0, graph.arcs[1] >= size], minlength=order)
    stack[0] = (np.arange(order) >= size) * _KEPT, near.sizes, trees, beside, np.arange(order)
    totals[0] = k, (near.sizes - 2).sum(), size, True
    height = int(len(permanent) == (trees != np.arange(order)).sum())  # else they close a cycle
    starts, heads = near.starts.astype(np.uint32), near.members.astype(np.uint32)
    found = np.zeros((_BATCH, size), bool)
    while height:
        height, count, work = _search(starts, heads, stack, totals, height, found)
        clock.check(work / _WORK_PER_STEP)
        yield found[:count].copy()


@compiled
def _root(state: Array, v: int) -> int:
    while state[_TREE, v] != v:
        state[_TREE, v] = state[_TREE, state[_TREE, v]]
        v = state[_TREE, v]
    return v


@compiled
def _remove(
    starts: Array, heads: Array, state: Array, total: Array, v: int, status: int, queue: Array
) -> None:
    """Then each vertex of degree below 2 is peeled off, since a minimal solution does not hold it."""
    state[_STATUS, v], queue[0], count, change = status, 2 * v, 1, 2 - int(state[_DEGREE, v])
    while count:
        count -= 1
        v, was_kept = queue[count] >> 1, queue[count] & 1
        for at in range(starts[v], starts[v + 1]):
            u = heads[at]
            if state[_STATUS, u] <= _KEPT:
                state[_DEGREE, u] -= 1
                state[_BESIDE, u] -= was_kept
                change -= 1
                if state[_DEGREE, u] < 2:
                    queue[count], count = 2 * u + state[_STATUS, u], count + 1
                    state[_STATUS, u], change = _PEELED, change + 2 - int(state[_DEGREE, u])
    total[_EXCESS] += change
    total[_ROOM] -= status == _TAKEN


@compiled
def _closes_cycle(starts: Array, heads: Array, state: Array, v: int, seen: Array) -> bool:
    """Whether two of v's kept neighbours are in one tree. `seen[0]` counts the calls."""
    seen[0] += 1
    for at in range(starts[v], starts[v + 1]):
        if state[_STATUS, heads[at]] == _KEPT:
            root = _root(state, heads[at])
            if seen[1 + root] == seen[0]:
                return True
            seen[1 + root] = seen[0]
    return False


@compiled
def _keep(starts: Array, heads: Array, state: Array, v: int) -> None:
    state[_STATUS, v] = _KEPT
    for at in range(starts[v], starts[v + 1]):
        state[_BESIDE, heads[at]] += 1
        if state[_STATUS, heads[at]] == _KEPT:
            state[_TREE, _root(state, v)] = _root(state, heads[at])


@compiled
def _is_minimal(starts: Array, heads: Array, state: Array, seen: Array) -> bool:
    """It uses up the state, in which all vertices are decided."""
    for v in range(state.shape[1]):
        if state[_STATUS, v] != _TAKEN:
            _keep(starts, heads, state, v)
    for v in range(state.shape[1]):
        if state[_STATUS, v] == _TAKEN and not _closes_cycle(starts, heads, state, v, seen):
            return False
    return True


@compiled
def _search(
    starts: Array, heads: Array, stack: Array, totals: Array, height: int, found: Array
) -> tuple[int, int, int]:
    """Go on with the open branches in `stack`. Returns their number, that of `found`, and the work."""
    size, order, count, work = found.shape[1], stack.shape[2], 0, 0
    seen, queue, degrees = np.zeros(order + 1, np.int64), np.zeros(order, np.int64), np.zeros(order, np.int64)
    while height and count < len(found) and work < _TURN_STEPS * _WORK_PER_STEP:
        state, total = stack[height - 1], totals[height - 1]
        work += 60 + order // 4 + 2 * total[_LISTED]
        for i in range(total[_LISTED] * total[_HAS_GROWN]):
            v = state[_UNDECIDED, i]
            if state[_BESIDE, v] > 1 and state[_STATUS, v] == _OPEN:
                work += starts[v + 1] - starts[v]
                if _closes_cycle(starts, heads, state, v, seen):
                    _remove(starts, heads, state, total, v, _TAKEN, queue)
            elif state[_DEGREE, v] < 2 and state[_STATUS, v] == _OPEN:
                _remove(starts, heads, state, total, v, _PEELED, queue)
        undecided, top = 0, 0
        for i in range(total[_LISTED]):
            v = int(state[_UNDECIDED, i])
            is_open, degree = int(state[_STATUS, v] == _OPEN), int(state[_DEGREE, v])
            state[_UNDECIDED, undecided], undecided = v, undecided + is_open
            degrees[degree * is_open] += 1
            merit = degree << 32 | int(state[_BESIDE, v]) << 16 | 0xFFFF - v  # then the lowest number
            top = max(top, is_open * merit)
        total[_LISTED], total[_HAS_GROWN], best = undecided, True, 0xFFFF - (top & 0xFFFF)
        rank, room, lightest = (total[_EXCESS] // 2 + 1) * (undecided > 0), total[_ROOM], 0
        for degree in range(top >> 32, 0, -1):
            taken, degrees[degree] = min(max(room, 0), degrees[degree]), 0
            rank, room, lightest = rank - taken * (degree - 1), room - taken, degree if taken else lightest
        if room < 0 or rank > 0 or undecided == 0:
            height -= 1
            if room >= 0 and undecided == 0 and _is_minimal(starts, heads, state, seen):
                for v in range(size):
                    found[count, v] = state[_STATUS, v] == _TAKEN
                count += 1
            continue
        before = undecided
        for i in range(before * (room == 0 and lightest + rank > 2)):  # a low degree cannot be afforded
            v = state[_UNDECIDED, i]
            if state[_DEGREE, v] < lightest + rank and not _closes_cycle(starts, heads, state, v, seen):
                _keep(starts, heads, state, v)
                undecided -= 1
        if undecided == before:
            other, others, height = stack[height], totals[height], height + 1
            source, target = state.reshape(-1), other.reshape(-1)
            for at in range(len(source)):
                target[at] = source[at]
            for at in range(len(total)):
                others[at] = total[at] * (at != _HAS_GROWN)
            _remove(starts, heads, other, others, best, _TAKEN, queue)
            _keep(starts, heads, state, best)
    return height, count, work
