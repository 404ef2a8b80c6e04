"""An elimination order of small width, which is a tree decomposition."""

from __future__ import annotations

import heapq
import random
from collections.abc import Sequence
from dataclasses import dataclass

from diverse_engines.race import Work
from diversecli.plugin import Clock

_Rank = tuple[int, int, int, float, int]
_GUESS = -1
"""In the place of the depth: the fill is only a low guess, and is counted when the node's turn comes."""
_WIDE = 30
"""Wider tables stay small only in the last, dense corner of a graph."""
_NODES_PER_TURN = 1000
_GROWTH = 2.0
"""About how much a table grows with each node on its boundary."""


@dataclass(frozen=True)
class Elimination:
    order: list[int]
    later: list[set[int]]
    """For each node, its neighbours at the moment when it goes: the boundary of the table that it leaves."""

    @property
    def cost(self) -> float:
        return sum(_GROWTH ** len(boundary) for boundary in self.later)

    def slots(self) -> list[int]:
        """A slot for each node, such that nodes that ever share a boundary have different ones."""
        slot = [0] * len(self.order)
        for v in reversed(self.order):
            used = {slot[u] for u in self.later[v]}
            slot[v] = next(free for free in range(len(used) + 1) if free not in used)
        return slot


def eliminate(
    neighbours: Sequence[Sequence[int]], slots: int, seed: int, clock: Clock
) -> Work[Elimination | None]:
    """A min-fill order, or None if it needs more than `slots` nodes at once.

    Ties go to the node with the shallowest subtree, so that a path folds up in logarithmic depth.
    """
    clock.check(3 * len(neighbours))
    rng = random.Random(seed)
    near = [set(others) for others in neighbours]
    depth, luck = [0] * len(near), [rng.random() for _ in near]

    def rank(v: int, exactly: bool) -> _Rank:
        others = near[v]
        if len(others) <= 2:
            return 0, 0, depth[v], luck[v], v
        if len(others) >= slots:
            return slots * slots, len(others), 0, 0, v
        if not exactly:
            return len(others) - 3, len(others), _GUESS, 0, v
        clock.check(3 + len(others) ** 2 / 12)
        fill = sum([len(others - near[u]) for u in others]) - len(others)
        return fill // 2, len(others), depth[v], luck[v], v

    ranks: list[_Rank | None] = [rank(v, False) for v in range(len(near))]
    queue = sorted(filter(None, ranks))
    order: list[int] = []
    while queue:
        entry = heapq.heappop(queue)
        v = entry[-1]
        if entry is not ranks[v]:
            continue
        if entry[2] == _GUESS:
            ranks[v] = entry = rank(v, True)
            heapq.heappush(queue, entry)
            continue
        if len(near[v]) >= slots or (len(near[v]) > _WIDE and len(near) - len(order) > 4 * slots):
            return None
        clock.check(10 + len(near[v]) ** 2 / 10)
        order.append(v)
        ranks[v] = None
        for u in near[v]:
            near[u] |= near[v]
            near[u] -= {u, v}
            depth[u] = max(depth[u], depth[v] + 1)
        for u in near[v]:
            ranks[u] = entry = rank(u, False)
            heapq.heappush(queue, entry)
        if len(order) % _NODES_PER_TURN == 0:
            yield
    return Elimination(order, near)
