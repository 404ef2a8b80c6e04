"""An order of the vertices that runs along a graph, so that few edges pass any point of it."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from diverse_problems.fvs.graph import Graph
from diversecli.plugin import Array

_SMOOTHINGS = 200


def linear_order(graph: Graph, rng: np.random.Generator) -> Array:
    """Breadth first from a far vertex (Cuthill and McKee, 1969), then smoothed toward Fiedler's vector."""
    order = _breadth_first(graph, _breadth_first(graph, rng.permutation(graph.order).tolist())[::-1])
    (tails, heads), degrees, place = graph.arcs, graph.adjacency.sizes, np.argsort(order)
    for _ in range(_SMOOTHINGS):
        place = (place + np.bincount(tails, place[heads], graph.order)) / (1 + degrees)
    return np.argsort(place, kind="stable")


def frontier_size(graph: Graph, order: Array) -> int:
    """The most vertices before any point of the order that have a neighbour after it."""
    place, (tails, heads) = np.argsort(order), graph.arcs
    last = place.copy()
    np.maximum.at(last, tails, place[heads])
    return int((1 - np.bincount(last, minlength=graph.order)).cumsum().max(initial=0))


def _breadth_first(graph: Graph, roots: Iterable[int]) -> list[int]:
    order, seen = list[int](), set[int]()
    for root in (v for v in roots if v not in seen):
        seen.add(root)
        for v in (queue := [root]):
            queue += (fresh := [u for u in graph.neighbours[v] if u not in seen])
            seen.update(fresh)
        order += queue
    return order
