"""Reductions that keep the size of a minimum feedback vertex set.

- A vertex of degree at most 1, and a bridge, are on no cycle.
- A vertex with two edges to one permanent vertex is in every solution.
- Every cycle through a vertex of degree 2 passes both neighbours. If it is permanent, or a neighbour can be
  taken in its place, its two edges become one.
- If a vertex has degree 3, and its neighbours a and b are adjacent, one of those can be taken in its place.
  It becomes a second edge between them, and an edge from each to the third neighbour.
- If u and v are doubly joined, and all other edges of v but one lead to vertices that are doubly joined to u,
  then u can be taken in place of v.

A round costs O(m) for bounded degrees. The rules up to degree 2 are those of Cygan et al., Parameterized
Algorithms, Section 3.3. Imanishi and Iwata's solver for PACE 2016 also uses bridges and domination.
"""

from __future__ import annotations

from itertools import combinations

import numpy as np

from diverse_problems.fvs.cycles import blocks
from diverse_problems.fvs.graph import Graph
from diversecli.plugin import Clock, Solution

_WORTH_A_ROUND = 0.98


def reduce(graph: Graph, clock: Clock) -> tuple[Graph, list[int], Solution]:
    """The reduced graph, the original number of each vertex that it may take, and those taken already."""
    reducer = _Reducer(graph, clock)
    reducer.settle()
    while True:
        before = len(reducer.near)
        reducer.delete_bridges()
        reducer.settle()
        if len(reducer.near) >= _WORTH_A_ROUND * before:
            return *reducer.graph(), frozenset(reducer.taken)


class _Reducer:
    def __init__(self, graph: Graph, clock: Clock):
        self.near = {v: dict.fromkeys(others, 1) for v, others in graph.core().items()}
        """For each vertex, the number of edges to each neighbour: 1 or 2."""
        self.taken: list[int] = []
        self._size, self._clock, self._pending = graph.size, clock, dict.fromkeys(self.near)

    def graph(self) -> tuple[Graph, list[int]]:
        near = self.near
        number = {v: i for i, v in enumerate(sorted(near))}
        edges = [(number[u], number[v]) for u in near for v, n in near[u].items() if u < v for _ in range(n)]
        elements = [v for v in number if v < self._size]
        ends = np.array(edges, np.int64).reshape(-1, 2)
        return Graph.from_multigraph(len(elements), len(number), ends), elements

    def settle(self) -> None:
        """Apply the local rules, wherever something has changed."""
        while self._pending:
            if (v := self._pending.popitem()[0]) in self.near:
                self._clock.check(3 + len(self.near[v]) / 10)
                if 2 in self.near[v].values():
                    self._take_dominating(v)
                else:
                    self._bypass(v)

    def delete_bridges(self) -> None:
        near = self.near
        self._clock.check(sum(map(len, near.values())))
        in_blocks: dict[int, set[int]] = {v: set() for v in near}
        for index, block in enumerate(blocks({v: list(others) for v, others in near.items()})):
            for v in block:
                in_blocks[v].add(index)
        for v, others in near.items():
            for u in [u for u, n in others.items() if n == 1 and in_blocks[u].isdisjoint(in_blocks[v])]:
                del others[u]
                self._pending[v] = None
        self._pending |= dict.fromkeys(
            v for v, others in near.items() if len(others) == 3 or 2 in others.values()
        )

    def _take_dominating(self, v: int) -> None:
        near, size = self.near, self._size
        for u in [u for u, count in near[v].items() if count == 2]:
            if min(u, v) < size and (max(u, v) >= size or self._dominates(u, v)):
                self._take(u if u < size else v)
                return

    def _dominates(self, u: int, v: int) -> bool:
        near = self.near
        if len(near[v]) > len(near[u]) + 1:
            return False
        self._clock.check(len(near[v]) / 5)
        return sum([count for w, count in near[v].items() if w != u and near[u].get(w) != 2]) <= 1

    def _bypass(self, v: int) -> None:
        """v has no double edge."""
        others, size = self.near[v], self._size
        if len(others) < 2:
            self._remove(v)
        elif len(others) == 2 and (v >= size or min(others) < size):
            self._remove(v)
            self._join(*others)
        elif len(others) == 3 and any(
            max(a, b) < size and b in self.near[a] for a, b in combinations(others, 2)
        ):
            self._remove(v)
            for a, b in combinations(others, 2):
                self._join(a, b)

    def _join(self, a: int, b: int) -> None:
        self.near[a][b] = self.near[b][a] = 2 if b in self.near[a] else 1

    def _remove(self, v: int) -> None:
        for u in self.near.pop(v):
            del self.near[u][v]
            self._pending[u] = None

    def _take(self, v: int) -> None:
        self.taken.append(v)
        self._remove(v)
