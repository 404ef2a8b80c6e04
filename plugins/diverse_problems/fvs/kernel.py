"""Reductions that keep the size of a minimum feedback vertex set.

- A vertex of degree at most 1, and a bridge, are on no cycle.
- A vertex with two edges to one permanent vertex is in every solution.
- Every cycle through a vertex of degree 2 passes both neighbours. If it is permanent, or a neighbour can be
  taken in its place, its two edges become one.
- If a vertex has degree 3, and its neighbours a and b are adjacent, one of those can be taken in its place.
  It becomes a second edge between them, and an edge from each to the third neighbour.
- If u and v are doubly joined, and all other edges of v but one lead to vertices that are doubly joined to u,
  then u can be taken in place of v.
- Let C be independent neighbours of s, and X their other neighbours. If each x in X closes a cycle with s and
  vertices of C that are its own, a solution without s can take all of X in place of its part of C. So s
  becomes doubly joined to X, and loses its edges to C. This is the crown rule of Thomassé (2010).


A round costs O(m) for bounded degrees. The rules up to degree 2 are those of Cygan et al., Parameterized
Algorithms, Section 3.3. Imanishi and Iwata's solver for PACE 2016 also uses bridges and domination.
"""

from __future__ import annotations

from collections import defaultdict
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
        reducer.replace_crowns()
        reducer.settle()
        if len(reducer.near) >= _WORTH_A_ROUND * before:
            return *reducer.graph(), frozenset(reducer.taken)


def _augment(start: int, options: dict[int, list[int]], owners: dict[int, int], spoiled: set[int]) -> None:
    """Match one more of its options to `start`. If that fails, all those that were tried are `spoiled`."""
    wanted_by, reached_by, queue = dict[int, int](), {start: -1}, [start]
    for x in queue:
        for c in options[x]:
            if c in wanted_by or c in spoiled:
                continue
            wanted_by[c] = x
            if c not in owners:
                while c >= 0:
                    owners[c] = wanted_by[c]
                    c = reached_by[owners[c]]
                return
            if owners[c] not in reached_by:
                reached_by[owners[c]] = c
                queue.append(owners[c])
    spoiled.update(wanted_by)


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

    def replace_crowns(self) -> None:
        near = self.near
        for s in [v for v in near if len(near[v]) > 3]:
            if crown := self._crown(s):
                for c in crown:
                    del near[s][c], near[c][s]
                for x in {x for c in crown for x in near[c]}:
                    near[s][x] = near[x][s] = 2
                    self._pending[x] = None
                self._pending |= dict.fromkeys([s, *crown])

    def _crown(self, s: int) -> list[int]:
        """By a matching that gives each x one vertex for each edge that it lacks to s."""
        near, own = self.near, self.near[s]
        spokes, shared = list[int](), defaultdict[int, list[int]](list)
        for c in [c for c, count in own.items() if count == 1 and 2 * len(near[c]) <= len(own)]:
            if c not in shared and max(near[c].keys() - {s}, default=0) < self._size:
                spokes.append(c)
                for x in near[c]:
                    shared[x].append(c)
        self._clock.check(len(own) + sum(map(len, shared.values())) / 2)
        owners, spoiled = dict[int, int](), set[int]()
        for x in shared.keys() - {s}:
            for _ in range(2 - own.get(x, 0)):
                _augment(x, shared, owners, spoiled)
        return [c for c in spokes if c not in spoiled]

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
        others = 0
        for w, count in near[v].items():
            if w != u and near[u].get(w) != 2 and (others := others + count) > 1:
                return False
        self._clock.check(len(near[v]) / 5)
        return True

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
