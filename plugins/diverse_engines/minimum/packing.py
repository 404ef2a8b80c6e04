"""Lower bounds from rows alone: from each one, and from a packing that gives the first cores."""

from __future__ import annotations

import heapq
from collections.abc import Iterator, Sequence
from fractions import Fraction

from diversecli.plugin import Array, Clock, Row

_FEW = 3


def knapsack_bound(row: Row, costs: Array) -> int:
    """The least cost of meeting the row, if a part of an element could be bought (Dantzig, 1957)."""
    if max(row.coefficients, default=len(costs)) >= len(costs):
        return 0
    gifts = [(int(costs[v]), int(each)) for v, each in row.coefficients.items() if each > 0]
    lack, total = int(row.least), 0
    for cost, amount in sorted(gifts, key=lambda pair: Fraction(*pair)):
        if amount >= lack:
            return total - (-cost * max(lack, 0) // amount)
        lack, total = lack - amount, total + cost
    return 0


def packing_order(rows: Sequence[Row], size: int, clock: Clock) -> Iterator[Row]:
    """Each next row is one that blocks the fewest others, as in the matching rule of Karp and Sipser (1981).

    A row that blocks only those of the elements that a solution would take from it is part of a best packing.
    All coefficients must be 1.
    """
    rows_with: list[list[int]] = [[] for _ in range(size)]
    for index, row in enumerate(rows):
        for v in row.coefficients:
            rows_with[v].append(index)
    uses, worth = list(map(len, rows_with)), [row.least for row in rows]

    def rank(index: int) -> tuple[int, int, int]:
        rivals = sorted([uses[v] - 1 for v in rows[index].coefficients if uses[v]])
        return sum(rivals[: -worth[index]]), sum(rivals) // worth[index] ** 2, index

    queue, blocked = sorted(map(rank, range(len(rows)))), []
    while queue:
        if worth[index := heapq.heappop(queue)[-1]] <= 0:
            continue
        yield rows[index]
        members, nearly_free = [v for v in rows[index].coefficients if uses[v]], set[int]()
        for v in members:
            uses[v] = 0
        for other in (other for v in members for other in rows_with[v]):
            worth[other] -= 1
            if worth[other] == 0:
                clock.check(len(rows[other].coefficients))
                blocked += [rows[other]] * (other != index)
                for u in rows[other].coefficients:
                    uses[u] = max(uses[u] - 1, min(uses[u], 1))
                    if 0 < uses[u] <= _FEW:
                        nearly_free.add(u)
        for other in {other for u in nearly_free for other in rows_with[u] if worth[other] > 0}:
            heapq.heappush(queue, rank(other))
    yield from blocked
