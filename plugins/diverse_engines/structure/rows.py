"""Inequalities that describe listed sets and side conditions in full."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice

import numpy as np

from diversecli.plugin import Clock, Conditioned, Row, Rows, SetFamily

_CANDIDATES, _MOST_PARTNERS = 32, 8


def hitting_rows(sets: Sequence[tuple[int, ...]], clock: Clock) -> Iterator[Row]:
    """A row a set, but cliques cover the pairs: a solution leaves out at most one element of each."""
    partners = defaultdict[int, set[int]](set)
    for members in sets:
        if len(members) == 2:
            partners[members[0]].add(members[1])
            partners[members[1]].add(members[0])
        else:
            yield Row(dict.fromkeys(members, 1), 1)
    uncovered = {v: set(others) for v, others in partners.items()}
    for v, others in uncovered.items():
        while others:
            clique = [v, others.pop()]
            common = partners[v] & partners[clique[1]]
            while common:
                clock.check(2 + len(common) * min(len(common), _CANDIDATES) / 50)
                clique.append(max(islice(common, _CANDIDATES), key=lambda u: len(common & partners[u])))
                common &= partners[clique[-1]]
            clock.check(5)
            for u in clique:
                uncovered[u].difference_update(clique)
            yield Row(dict.fromkeys(clique, 1), len(clique) - 1)


def minimality_rows(sets: SetFamily, size: int) -> Iterator[Row]:
    """An element of a minimal solution is alone in some set. So it and one other of each are not all taken.

    The other is the one in the most sets, which is the likeliest to be taken.
    """
    uses, partners = np.bincount(sets.members, minlength=size).tolist(), [set[int]() for _ in range(size)]
    for members in sets:
        first, second = [*sorted(members, key=uses.__getitem__, reverse=True), -1, -1][:2]
        for v in members:
            partners[v].add(second if v == first else first)
    for v, others in enumerate(partners):
        if -1 not in others and len(others) <= _MOST_PARTNERS:
            yield Row(dict.fromkeys([v, *others], -1), -len(others))


def condition_rows(problem: Conditioned) -> Iterator[Row]:
    """Beyond the base. The variable `size` + i lets optional row i off."""
    yield from (Row(amounts, least) for amounts, least in problem.at_least)
    yield from (
        Row({v: -amount for v, amount in amounts.items()}, -most) for amounts, most in problem.at_most
    )
    for helper, (amounts, least) in enumerate(problem.optional, problem.size):
        yield Row(amounts | {helper: least}, least)
    if count := len(problem.optional):
        yield Row(dict.fromkeys(range(problem.size, problem.size + count), -1), -problem.misses)


def flattened(rows: Sequence[Row]) -> Rows:
    """Each total is at least its limit, and the members are unsorted. Leaving out pairs relaxes a row."""
    members = np.fromiter(chain.from_iterable(row.coefficients for row in rows), np.int64)
    amounts = np.fromiter(chain.from_iterable(row.coefficients.values() for row in rows), np.int64)
    sizes = np.array([len(row.coefficients) for row in rows], np.int64)
    return Rows(
        SetFamily.from_sizes(sizes, members), amounts, np.array([row.least for row in rows], np.int64)
    )
