"""Feedback Vertex Set as a problem."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np

from diverse_problems.fvs.classes import solution_classes
from diverse_problems.fvs.cycles import blocks, short_cycles
from diverse_problems.fvs.graph import Graph
from diverse_problems.fvs.kernel import reduce
from diverse_problems.fvs.ordering import frontier_size, linear_order
from diverse_problems.fvs.rows import forest_rows
from diverse_problems.fvs.states import ForestStates
from diversecli.plugin import (
    Array,
    Clock,
    Instance,
    Kernel,
    Problem,
    Row,
    SetFamily,
    Solution,
    SolutionClass,
    Walker,
    as_mask,
)

_MOST_ENUMERATED, _MOST_PERMANENT = 400, 10_000
"""Vertices. The enumeration of a larger graph's solutions hardly ever ends."""
_LONGEST, _WIDEST = 5000, 36
"""The vertices and the frontier up to which a beam search can beat annealing."""


class FeedbackVertexSet(Problem):
    """A solution is a set of vertices without which the graph is a forest."""

    def __init__(self, graph: Graph):
        super().__init__(graph.size)
        self.graph = graph

    @classmethod
    def from_instance(cls, instance: Instance) -> FeedbackVertexSet:
        families = instance.sets, instance.doubled
        ends = [
            np.stack([each.members[each.starts[:-1]], each.members[each.starts[1:] - 1]], axis=1)
            for each in families
        ]
        return cls(Graph.from_multigraph(instance.size, instance.size, np.concatenate(ends)))

    def missed(self, candidate: Solution) -> Iterator[list[int]]:
        for cycle in short_cycles(self.graph.core(candidate)):
            yield [v for v in cycle if v < self.size]

    def is_solution(self, candidate: Solution) -> bool:
        graph = self.graph
        edges = graph.edges_without(as_mask(candidate, graph.order))
        return bool(len(edges) == (graph.trees(edges) != np.arange(graph.order)).sum())

    def trim(self, solution: Sequence[int]) -> Solution:
        graph, kept = self.graph, set(solution)
        taken = as_mask(kept, graph.order)
        trees = graph.trees(graph.edges_without(taken))
        # Two edges into one tree settle most vertices at once, since trees only grow.
        tails, heads = graph.arcs[:, taken[graph.arcs[0]] & ~taken[graph.arcs[1]]]
        links = np.sort(tails * graph.order + trees[heads])
        taken[links[1:][links[1:] == links[:-1]] // graph.order] = False
        order, parent, neighbours = np.array(solution, np.int64), trees.tolist(), graph.neighbours
        for v in order[taken[order]].tolist():
            roots = set()
            for u in neighbours[v]:
                if u not in kept:
                    while (
                        parent[u] != u
                    ):  # union-find, written out because this loop is the first answer's cost
                        parent[u] = u = parent[parent[u]]
                    if u in roots:
                        break
                    roots.add(u)
            else:
                kept.remove(v)
                top = min(roots, default=v)
                for u in v, *roots:
                    parent[u] = top
        return frozenset(kept)

    def greedy(self) -> Solution:
        return self.trim(np.argsort(self.graph.adjacency.sizes[: self.size], kind="stable").tolist())

    def restrict(self, taken: Solution, free: Sequence[int]) -> FeedbackVertexSet:
        """Each tree of vertices that can no longer be taken shrinks to one, which lowers the width."""
        graph, order = self.graph, self.graph.order
        is_free, edges = as_mask(free, order), graph.edges_without(as_mask(taken, order))
        touches = is_free[edges[:, 0]] | is_free[edges[:, 1]]
        trees = graph.trees(edges[~touches])
        is_forest = (~touches).sum() == (trees != np.arange(order)).sum()
        edges = trees[edges[touches] if is_forest else edges]  # else loops say that there is no solution
        remaining = np.concatenate(
            [np.flatnonzero(is_free), np.flatnonzero(np.bincount(edges[~is_free[edges]]))]
        )
        number = np.zeros(order, np.int64)
        number[remaining] = np.arange(len(remaining))
        return FeedbackVertexSet(Graph.from_multigraph(len(free), len(remaining), number[edges]))

    def couplings(self) -> SetFamily:
        """A cycle lies within a block, so parts also separate at bridges and at permanent vertices."""
        return SetFamily.of([v for v in block if v < self.size] for block in blocks(self.graph.core()))

    def classes(self, k: int, clock: Clock) -> Iterator[SolutionClass]:
        return solution_classes(self.graph, k, clock)

    def minimal_batches(self, k: int, clock: Clock) -> Iterator[Array] | None:
        if self.size > _MOST_ENUMERATED or self.graph.order - self.size > _MOST_PERMANENT:
            return None
        from diverse_problems.fvs.enumeration import minimal_batches

        return minimal_batches(self.graph, k, clock)

    def states(self, clock: Clock) -> ForestStates:
        return ForestStates(self.graph)

    def rows(self, clock: Clock) -> Iterator[Row]:
        return forest_rows(self.graph, clock)

    def kernel(self, clock: Clock) -> Kernel:
        graph, elements, taken = reduce(self.graph, clock)
        return Kernel(FeedbackVertexSet(graph), elements, taken)

    def solution_for_prices(self, prices: Array, steps: float, seed: int, clock: Clock) -> Solution | None:
        graph, rng = self.graph, np.random.default_rng(seed)
        if not (self.size and graph.order <= _LONGEST):
            return None
        clock.check(5 * len(graph.edges))
        if frontier_size(graph, order := linear_order(graph, rng)) > min(_WIDEST, graph.order / 4):
            return None
        from diverse_problems.fvs.beam import beam_search

        return beam_search(graph, order, prices, steps, rng.uniform(0.3, 1), clock)

    def walker(self, clock: Clock) -> Walker:
        from diverse_problems.fvs.walk import walker

        return walker(self.graph)
