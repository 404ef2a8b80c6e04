"""Inequalities that tighten the relaxation of Feedback Vertex Set."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import combinations, islice, pairwise

from diverse_problems.fvs.cycles import blocks, cycle_through
from diverse_problems.fvs.graph import Graph
from diversecli.plugin import Clock, Row

_ALIKE, _CANDIDATES = 1.5, 32


def forest_rows(graph: Graph, clock: Clock) -> Iterator[Row]:
    """A row for each connected part, and for each edge one for a clique or a short cycle through it."""
    core = graph.core()
    yield from _rank_rows(graph, core)
    for members, least in _local_rows(core, clock):
        yield Row({v: 1 for v in members if v < graph.size}, least)


def _rank_rows(graph: Graph, core: Mapping[int, Sequence[int]]) -> Iterator[Row]:
    """A block has m − n + 1 independent cycles, and a vertex of degree d is on at most d − 1 of them.

    Taking both ends of an edge removes that edge only once. This is worth saying where the degrees are alike.
    """
    for block in map(set, blocks(core)):
        near = {v: block.intersection(core[v]) for v in block}
        rank = sum(map(len, near.values())) // 2 - len(block) + 1
        coefficients = {v: len(others) - 1 for v, others in near.items() if v < graph.size}
        yield Row(coefficients, rank)
        pairs = [(u, v) for u in coefficients for v in near[u] if u < v < graph.size]
        alike = max(coefficients.values(), default=0) <= _ALIKE * 2 * rank / len(block)
        if alike and len(coefficients) == len(block):
            # With every pair, the solution that takes the whole block would fall short by 1.
            yield from (Row(coefficients, rank, most) for most in (pairs[1:], pairs[:-1]))


def _local_rows(core: Mapping[int, Sequence[int]], clock: Clock) -> Iterator[tuple[list[int], int]]:
    """A forest keeps one vertex of a clique of double edges, two of any clique, and not all of a cycle.

    Paths of degree 2 count as edges. Taking an inner vertex does no more than taking an end, so it may stand
    in.
    """
    paths = _paths(core)
    near, doubled = defaultdict[int, set[int]](set), defaultdict[int, set[int]](set)
    for (u, v), own in paths.items():
        if u == v:
            yield from (([u, *path], 1) for path in own)
            continue
        for neighbours in (near, doubled)[: len(own)]:
            neighbours[u].add(v)
            neighbours[v].add(u)

    def along(pairs: Iterable[tuple[int, int]], count: int) -> list[int]:
        return [x for u, v in pairs for path in paths[min(u, v), max(u, v)][:count] for x in path]

    seen, covered = set[frozenset[int]](), set[tuple[int, int]]()
    for (u, v), own in paths.items():
        if u == v:
            continue
        yield from (([u, v, *a, *b], 1) for a, b in pairwise(own) if a or b)
        if (u, v) in covered:
            continue
        count = min(len(own), 2)
        neighbours = doubled if count == 2 else near
        members, common = [u, v], neighbours[u] & neighbours[v]
        while common:
            clock.check(3 + len(common) * min(len(common), _CANDIDATES) / 30)
            members.append(max(islice(common, _CANDIDATES), key=lambda w: len(common & neighbours[w])))
            common &= neighbours[members[-1]]
        least, pairs = len(members) - 3 + count, list(combinations(sorted(members), 2))
        if least > 1:
            covered.update(pair for pair in pairs if count == 2 or len(paths[pair]) == 1)
        elif least == 0:
            members, least = cycle_through(near, u, v, clock), 1
            pairs = list(pairwise(members + members[:1]))
        if len(members) > 2 and frozenset(members) not in seen:
            seen.add(frozenset(members))
            yield members + along(pairs, count), least


def _paths(core: Mapping[int, Sequence[int]]) -> dict[tuple[int, int], list[list[int]]]:
    """The inner vertices of the paths between each two ends, shortest first. A lone cycle ends anywhere."""
    paths, walked = defaultdict[tuple[int, int], list[list[int]]](list), set[int]()
    for start in sorted(core, key=lambda v: len(core[v]) == 2):
        for v in core[start] if start not in walked else ():
            previous, inner = start, list[int]()
            while len(core[v]) == 2 and v != start and v not in walked:
                walked.add(v)
                inner.append(v)
                previous, v = v, sum(core[v]) - previous
            if inner or (start < v and v not in walked):
                paths[min(start, v), max(start, v)].append(inner)
    return {ends: sorted(own, key=len) for ends, own in paths.items()}
