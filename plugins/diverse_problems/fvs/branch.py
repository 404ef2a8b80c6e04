"""One branch of the search for classes: its reduction rules, and the bounds that cut it."""

from __future__ import annotations

from collections import Counter
from dataclasses import dataclass
from itertools import pairwise
from typing import TypeAlias

from diversecli.plugin import Clock, SolutionClass

Group: TypeAlias = tuple[int, ...]
Edge: TypeAlias = tuple[int, Group]
"""The far end, and the undecided vertices of degree 2 that were contracted into the edge."""

MOST_PACKED = 40
"""Each cycle of a packing costs a pass over the graph, so it waits until few are left to take."""
_HUB = 20


@dataclass(slots=True)
class Branch:
    """What remains of the graph, as a multigraph. A loop is listed twice at its vertex."""

    edges: dict[int, tuple[Edge, ...]]
    kept: set[int]
    """Vertices that no solution of this branch holds. Each may stand for a whole tree of them."""
    taken: SolutionClass
    chosen: tuple[int, ...]
    """The vertices that were taken by choice. Unlike the forced ones, they may turn out to be spare."""

    def copy(self) -> Branch:
        return Branch(self.edges.copy(), self.kept.copy(), self.taken, self.chosen)

    def exceeds(self, k: int, clock: Clock) -> bool:
        """Whether every solution of this branch surely has more than k vertices."""
        left = k - len(self.taken)
        if self._degree_bound() > left:
            return True
        # Each cycle of a packing costs a vertex of its own. They may share kept vertices.
        rest = Branch(self.edges.copy(), self.kept.copy(), (), ())
        packed = 0
        while left <= MOST_PACKED and (cycle := rest._short_cycle()):
            clock.check(5 + sum(map(len, rest.edges.values())) / 3)
            packed += 1
            if not rest.reduce([u for v in cycle for u in rest._remove(v)]):
                return True
            if packed + len(rest.taken) + rest._degree_bound() > left:
                return True
        return False

    def _short_cycle(self) -> set[int]:
        """The undecided vertices of a cycle of one or two edges, of as low a degree as possible."""
        edges, kept = self.edges, self.kept
        cycles = []
        for v in edges.keys() - kept:
            ends = [u for u, _ in edges[v]]
            if v in ends:
                return {v}
            if len(set(ends)) < len(ends):
                cycles += [{v, u} - kept for u, following in pairwise(sorted(ends)) if u == following]
        return min(cycles, key=lambda cycle: sum([len(edges[v]) for v in cycle]), default=set())

    def _degree_bound(self) -> int:
        """Taking a vertex of degree d lowers the cycle rank by d − 1 at most, and taking a group by 1.

        The bound on the number of branches rests on this test: see `solution_classes`.
        """
        if not self.edges:
            return 0
        rank = sum(map(len, self.edges.values())) // 2 - len(self.edges) + 1
        degrees = sorted([len(near) for v, near in self.edges.items() if v not in self.kept])
        count = 0
        while rank > 0 and degrees:
            rank -= degrees.pop() - 1
            count += 1
        return count + max(rank, 0)

    def take(self, v: int) -> list[int]:
        """This and `keep` return the vertices at which a rule may now apply."""
        self.taken += ((v,),)
        return self._remove(v)

    def keep(self, v: int) -> list[int]:
        self.kept.add(v)
        return [v]

    def replace(self, v: int, u: int, group: Group, keep: bool) -> None:
        """Take the edge that carries `group` away, or else leave it bare."""
        for here, there in (v, u), (u, v):
            rest = tuple(edge for edge in self.edges[here] if edge != (there, group))
            self.edges[here] = (*rest, (there, ())) if keep else rest

    def connects(self, u: int, v: int) -> bool:
        reached, pending = {u}, [u]
        while pending and v not in reached:
            fresh = {w for w, _ in self.edges[pending.pop()]} - reached
            reached |= fresh
            pending += fresh
        return v in reached

    def reduce(self, pending: list[int]) -> bool:
        """Apply the rules that lose no minimal solution. False if kept vertices close a cycle.

        Afterwards each degree is at least 3, no kept vertex has a loop, and each edge between kept vertices
        carries a group. No rule raises the degree of an undecided vertex.
        """
        edges, kept, hubs = self.edges, self.kept, dict[int, None]()
        while pending or hubs:
            v = pending.pop() if pending else hubs.popitem()[0]
            if (near := edges.get(v)) is None:
                continue
            if len(near) > _HUB and pending:  # it is slow to look at, and each neighbour may bring it back
                hubs[v] = None
            elif len(near) < 2:
                pending += self._remove(v)
            elif len(near) == 2:
                if not self._contract_path(v, pending):
                    return False
            elif v in kept:
                if not self._absorb(v, pending):
                    return False
            else:
                bare = [u for u, group in near if not group and (u in kept or u == v)]
                if len(set(bare)) < len(bare):
                    pending += self.take(v)
        return True

    def _remove(self, v: int) -> list[int]:
        edges = self.edges
        near = list({u for u, _ in edges.pop(v) if u != v})
        for u in near:
            edges[u] = tuple([edge for edge in edges[u] if edge[0] != v])
        return near

    def _contract_path(self, start: int, pending: list[int]) -> bool:
        """Turn the longest path of degree 2 through `start` into one edge, or take it if it is a cycle."""
        edges, kept = self.edges, self.kept
        members = [] if start in kept else [start]
        ends = []
        for v, group in edges.pop(start):
            previous = start
            members += group
            while v != start and len(edges[v]) == 2:
                first, second = edges.pop(v)
                onward = second if first == (previous, group) else first
                members += () if v in kept else (v,)
                previous, (v, group) = v, onward
                members += group
            if v == start:
                self.taken += (tuple(sorted(members)),)
                return bool(members)
            ends.append((v, (previous, group)))
        path = tuple(members)
        for (v, old), (u, _) in zip(ends, reversed(ends), strict=True):
            near = edges[v]
            at = near.index(old)
            edges[v] = (*near[:at], (u, path), *near[at + 1 :])
            pending.append(v)
        return True

    def _absorb(self, v: int, pending: list[int]) -> bool:
        """At the kept vertex v, take the loops' groups, and merge a kept neighbour across a bare edge."""
        edges, kept = self.edges, self.kept
        near = edges[v]
        if loops := {group for u, group in near if u == v}:
            self.taken += tuple([tuple(sorted(group)) for group in loops])
            edges[v] = tuple([edge for edge in near if edge[0] != v])
            pending.append(v)
            return all(loops)
        bare = [u for u, group in near if not group]
        other = next((u for u in bare if u in kept), None)
        if other is None:
            pending += [u for u, n in Counter(bare).items() if n > 1] if len(set(bare)) < len(bare) else ()
            return True
        merged = [*near, *edges.pop(other)]
        for u in {u for u, _ in merged[len(near) :]} - {v, other}:
            edges[u] = tuple([(v, edge[1]) if edge[0] == other else edge for edge in edges[u]])
        merged.remove((other, ()))
        merged.remove((v, ()))
        edges[v] = tuple([(v, edge[1]) if edge[0] == other else edge for edge in merged])
        pending.append(v)
        return True
