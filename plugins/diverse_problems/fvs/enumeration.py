"""The minimal feedback vertex sets of at most k vertices, one by one, by a compiled branch and bound.

It takes or keeps the undecided vertex of the highest degree. A branch is cut when the highest degrees cannot
bring the cycle rank down to 0 (Kiljan and Pilipczuk, 2018). A node costs O(n + m), and the number of nodes is
exponential. It suits small dense graphs, above all regular ones, where `classes` has no paths to contract.
"""

from collections.abc import Iterator

import numpy as np

from diverse_problems.fvs.graph import Graph
from diversecli.plugin import Array, Clock, compiled

_STATUS, _DEGREE, _TREE = range(3)
_OPEN, _KEPT, _TAKEN, _PEELED = range(4)
_BATCH, _TURN_STEPS, _WORK_PER_STEP = 1000, 20_000, 400


def minimal_batches(graph: Graph, k: int, clock: Clock) -> Iterator[Array]:
    near, size, order = graph.adjacency, graph.size, graph.order
    trees = graph.trees(permanent := graph.edges[(graph.edges >= size).all(axis=1)])
    stack = np.zeros((size + 2, 3, order), np.uint16)
    stack[0] = (np.arange(order) >= size) * _KEPT, near.sizes, trees
    height = int(len(permanent) == (trees != np.arange(order)).sum())  # else they close a cycle
    starts, heads = near.starts.astype(np.uint32), near.members.astype(np.uint32)
    found = np.zeros((_BATCH, size), bool)
    while height:
        height, count, work = _search(starts, heads, stack, height, k, found)
        clock.check(work / _WORK_PER_STEP)
        yield found[:count].copy()


@compiled
def _root(state: Array, v: int) -> int:
    while state[_TREE, v] != v:
        state[_TREE, v] = state[_TREE, state[_TREE, v]]
        v = state[_TREE, v]
    return v


@compiled
def _remove(starts: Array, heads: Array, state: Array, v: int, status: int, queue: Array) -> None:
    """Then each vertex of degree below 2 is peeled off, since a minimal solution does not hold it."""
    state[_STATUS, v], queue[0], count = status, v, 1
    while count:
        count -= 1
        v = queue[count]
        for at in range(starts[v], starts[v + 1]):
            u = heads[at]
            state[_DEGREE, u] -= 1
            if state[_DEGREE, u] < 2 and state[_STATUS, u] <= _KEPT:
                state[_STATUS, u], queue[count], count = _PEELED, u, count + 1


@compiled
def _trees_beside(starts: Array, heads: Array, state: Array, v: int, seen: Array) -> int:
    """The number of v's kept neighbours, or −1 if two are in one tree. `seen[0]` counts the calls."""
    seen[0], count = seen[0] + 1, 0
    for at in range(starts[v], starts[v + 1]):
        if state[_STATUS, heads[at]] == _KEPT:
            root = _root(state, heads[at])
            if seen[1 + root] == seen[0]:
                return -1
            seen[1 + root], count = seen[0], count + 1
    return count


@compiled
def _keep(starts: Array, heads: Array, state: Array, v: int) -> None:
    state[_STATUS, v] = _KEPT
    for at in range(starts[v], starts[v + 1]):
        if state[_STATUS, heads[at]] == _KEPT:
            state[_TREE, _root(state, heads[at])] = _root(state, v)


@compiled
def _is_minimal(starts: Array, heads: Array, state: Array, seen: Array) -> bool:
    """It uses up the state, in which all vertices are decided."""
    for v in range(state.shape[1]):
        if state[_STATUS, v] != _TAKEN:
            _keep(starts, heads, state, v)
    for v in range(state.shape[1]):
        if state[_STATUS, v] == _TAKEN and _trees_beside(starts, heads, state, v, seen) >= 0:
            return False
    return True


@compiled
def _search(
    starts: Array, heads: Array, stack: Array, height: int, k: int, found: Array
) -> tuple[int, int, int]:
    """Go on with the open branches in `stack`. Returns their number, that of `found`, and the work."""
    size, order, count, work = found.shape[1], stack.shape[2], 0, 0
    seen, queue, degrees = np.zeros(order + 1, np.int64), np.zeros(order, np.int64), np.zeros(order, np.int64)
    beside = np.zeros(order, np.int64)
    while height and count < len(found) and work < _TURN_STEPS * _WORK_PER_STEP:
        state, work = stack[height - 1], work + 30 + 3 * order
        for v in range(size):
            if state[_STATUS, v] == _OPEN:
                beside[v], work = (
                    _trees_beside(starts, heads, state, v, seen),
                    work + starts[v + 1] - starts[v],
                )
                if beside[v] < 0 or state[_DEGREE, v] < 2:
                    _remove(starts, heads, state, v, _TAKEN if beside[v] < 0 else _PEELED, queue)
        left, excess, undecided, best, top = k, 0, 0, 0, -1
        for v in range(order):
            status, degree = state[_STATUS, v], state[_DEGREE, v]
            left -= status == _TAKEN
            excess += (degree - 2) * (status <= _KEPT)
            if status == _OPEN:
                degrees[degree], undecided = degrees[degree] + 1, undecided + 1
                if degree * order + beside[v] > top:
                    best, top = v, degree * order + beside[v]
        rank, room, lightest = (excess // 2 + 1) * (undecided > 0), left, 0
        for degree in range(top // order, -1, -1):
            taken, degrees[degree] = min(max(room, 0), degrees[degree]), 0
            rank, room, lightest = rank - taken * (degree - 1), room - taken, degree if taken else lightest
        if left < 0 or rank > 0 or undecided == 0:
            height -= 1
            if left >= 0 and undecided == 0 and _is_minimal(starts, heads, state, seen):
                for v in range(size):
                    found[count, v] = state[_STATUS, v] == _TAKEN
                count += 1
            continue
        before = undecided
        for v in range(size * (room == 0)):  # a vertex of too low a degree cannot be afforded
            is_light = state[_STATUS, v] == _OPEN and state[_DEGREE, v] < lightest + rank
            if is_light and _trees_beside(starts, heads, state, v, seen) >= 0:
                _keep(starts, heads, state, v)
                undecided -= 1
        if undecided == before:
            other, height = stack[height], height + 1
            for row in range(3):
                for v in range(order):
                    other[row, v] = state[row, v]
            _remove(starts, heads, other, best, _TAKEN, queue)
            _keep(starts, heads, state, best)
    return height, count, work
