"""The minimal hitting sets within a cost, one by one, by a compiled branch and bound.

For any multipliers u ≥ 0 on the unhit sets, the rest of a solution costs at least Σu plus its reduced costs.
Subgradient steps raise that bound, which cuts branches and fixes elements (Beasley, 1987). A step costs O(m)
for m memberships, and the number of nodes is exponential in the gap between k and the first bound.
"""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from diversecli.plugin import Array, Clock, SetFamily, compiled

_OPEN, _TAKEN, _BARRED = range(3)
_CUT, _FORCED = -1, -2
_BATCH, _TURN_STEPS, _WORK_PER_STEP = 1000, 20_000, 1500
_ASCENT, _PACE, _DEFLECTION = 30, 1.0, 0.6
_ROUNDING = 1e-9
"""Relative to the terms of the bound. It is far above what floating point loses."""


class _Matrix(NamedTuple):
    """Column j is the element `elements[j]`, and hits `rows[first[j]:first[j + 1]]`."""

    elements: Array
    first: Array
    rows: Array
    costs: Array


class _Node(NamedTuple):
    """Scratch space for the problem that remains at a node: the open elements on the unhit sets."""

    rest: _Matrix
    reduced: Array
    hits: Array
    unhit: Array
    trial: Array
    slopes: Array
    """The multipliers on trial, and the direction of their next step."""
    choices: Array
    cheapest: Array
    """For each set, how many columns may still hit it, and the one of least reduced cost."""


def minimal_batches(sets: SetFamily, costs: Array, k: int, clock: Clock) -> Iterator[Array]:
    size, sets_with = len(costs), sets.transposed(len(costs))
    arrays = np.arange(size), sets_with.starts.astype(np.uint32), sets_with.members.astype(np.uint32), costs
    whole, rest = _Matrix(*arrays), _Matrix(*(each.copy() for each in arrays))
    kinds = int, np.uint32, float, float, int, int
    node = _Node(rest, np.zeros(size), *(np.zeros(len(sets), kind) for kind in kinds))
    depth, height = min(size, len(sets)) + 2, 1
    statuses, multipliers = np.zeros((depth, size), np.int8), np.zeros((depth, len(sets)))
    found = np.zeros((_BATCH, size), bool)
    while height:
        height, count, work = _search(whole, node, statuses, multipliers, height, k, found)
        clock.check(work / _WORK_PER_STEP)
        yield found[:count].copy()


@compiled
def _room(whole: _Matrix, hits: Array, status: Array, room: int) -> int:
    """Count each set's `hits`. Returns what is left of the room, or −1 if a taken element is needless."""
    for row in range(len(hits)):
        hits[row] = 0
    for v in range(len(status)):
        if status[v] == _TAKEN:
            for at in range(whole.first[v], whole.first[v + 1]):
                hits[whole.rows[at]] += 1
    for v in range(len(status)):
        if status[v] == _TAKEN:
            needed = False
            for at in range(whole.first[v], whole.first[v + 1]):
                needed |= hits[whole.rows[at]] == 1
            room = room - whole.costs[v] if needed else -1
    return room


@compiled
def _remainder(whole: _Matrix, node: _Node, status: Array, room: int) -> tuple[int, int]:
    """Fill `rest` and `unhit`. Returns the numbers of their elements and sets."""
    rest, hits, columns, rows, end = node.rest, node.hits, 0, 0, 0
    for row in range(len(hits)):
        node.unhit[rows], rows = row, rows + (hits[row] == 0)
    for v in range(len(status)):
        if status[v] == _OPEN and whole.costs[v] <= room:
            for at in range(whole.first[v], whole.first[v + 1]):
                rest.rows[end], end = whole.rows[at], end + (hits[whole.rows[at]] == 0)
            rest.elements[columns], rest.costs[columns], rest.first[columns + 1] = v, whole.costs[v], end
            columns += end > rest.first[columns]
    return columns, rows


@compiled
def _evaluate(node: _Node, columns: int, unhit: Array, u: Array) -> float:
    """The bound of the multipliers u. It also sets the reduced costs, and adds a subgradient to `slopes`."""
    (_, first, rows, costs), slopes, bound = node.rest, node.slopes, 0.0
    for row in unhit:
        bound, slopes[row] = bound + u[row] * (1 - _ROUNDING), slopes[row] + 1
    for j in range(columns):
        gift = 0.0
        for at in range(first[j], first[j + 1]):
            gift += u[rows[at]]
        node.reduced[j] = reduced = costs[j] * (1 - _ROUNDING) - gift * (1 + _ROUNDING)
        if reduced < 0:
            bound += reduced
            for at in range(first[j], first[j + 1]):
                slopes[rows[at]] -= 1
    return bound


@compiled
def _ascend(node: _Node, columns: int, unhit: Array, best: Array, room: int) -> tuple[float, int]:
    """Improve the multipliers `best`. Returns their bound, with its reduced costs, and the steps it took."""
    u, slopes, record = node.trial, node.slopes, -np.inf
    for row in unhit:
        u[row], slopes[row] = best[row], 0.0
    for step in range(_ASCENT):
        bound, norm = _evaluate(node, columns, unhit, u), 0.1
        if bound > room:
            return bound, step
        if bound > record:
            record = bound
            for row in unhit:
                best[row] = u[row]
        for row in unhit:
            slopes[row] *= u[row] > 0 or slopes[row] > 0
            norm += slopes[row] * slopes[row]
        length = _PACE * (1 - step / _ASCENT) * (1.01 * room + 0.5 - bound) / norm
        for row in unhit:
            u[row], slopes[row] = max(u[row] + length * slopes[row], 0.0), slopes[row] * _DEFLECTION
    return _evaluate(node, columns, unhit, best), _ASCENT


@compiled
def _branch(node: _Node, columns: int, unhit: Array, status: Array, gap: float) -> int:
    """The element to branch on, `_CUT` if a set has none left, or else `_FORCED` if some had to be taken."""
    (elements, first, rows, _), reduced = node.rest, node.reduced
    choices, cheapest, best, top, forced = node.choices, node.cheapest, 0, 0.0, False
    for row in unhit:
        choices[row] = 0
    for j in range(columns):
        if reduced[j] > gap:
            status[elements[j]] = _BARRED
            continue
        if -reduced[j] > gap:
            status[elements[j]], forced = _TAKEN, True
        for at in range(first[j], first[j + 1]):
            if choices[rows[at]] == 0 or reduced[j] < reduced[cheapest[rows[at]]]:
                cheapest[rows[at]] = j
            choices[rows[at]] += 1
    for row in unhit:
        if choices[row] == 0:
            return _CUT
        if choices[row] == 1:
            status[elements[cheapest[row]]], forced = _TAKEN, True
        j = cheapest[row]
        merit = (first[j + 1] - first[j]) ** 2 / choices[row]
        if merit > top:
            best, top = elements[j], merit
    return _FORCED if forced else best


@compiled
def _search(
    whole: _Matrix, node: _Node, statuses: Array, multipliers: Array, height: int, k: int, found: Array
) -> tuple[int, int, int]:
    """Go on with the open branches in `statuses`. Returns their number, that of `found`, and the work."""
    size, count, work = found.shape[1], 0, 0
    while height and count < len(found) and work < _TURN_STEPS * _WORK_PER_STEP:
        status, u, v = statuses[height - 1], multipliers[height - 1], _CUT
        room = _room(whole, node.hits, status, k)
        columns, rows = _remainder(whole, node, status, room)
        if room >= 0 and rows == 0:
            for x in range(size):
                found[count, x] = status[x] == _TAKEN
            count += 1
        elif room >= 0:
            bound, used = _ascend(node, columns, node.unhit[:rows], u, room)
            work += (used + 4) * (node.rest.first[columns] + 6 * (columns + rows))
            if bound <= room:
                v = _branch(node, columns, node.unhit[:rows], status, room - bound)
        work, height = work + 500 + 5 * (size + len(u)), height - (v == _CUT)
        if v >= 0:
            for x in range(size):
                statuses[height, x] = status[x]
            for row in range(len(u)):
                multipliers[height, row] = u[row]
            statuses[height, v], status[v], height = _TAKEN, _BARRED, height + 1
    return height, count, work
