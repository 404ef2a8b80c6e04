"""Different solutions near a known one, with no solver and no compiling."""

from __future__ import annotations

import itertools
from collections.abc import Iterator

import numpy as np

from diversecli.model.clock import Clock
from diversecli.model.family import Array
from diversecli.model.solutions import as_mask, as_solution
from diversecli.search.checking import all_minimal
from diversecli.search.record import Search

_SHARES = 0.3, 0.05, 0.01
_STEPS_PER_ELEMENT, _STEPS_PER_SOLUTION, _MOST_STEPS = 20, 2000, 200_000
_LARGE = 200
"""Below this many elements an engine answers before a walk would pay."""


def spread(search: Search, clock: Clock) -> None:
    """Offer a first collection of different solutions, if there are swaps that cost nothing."""
    question, given = search.question, len(search.question.given)
    if search.problem.size < _LARGE or question.r <= max(given, 1) or not search.found:
        return
    rng, base = np.random.default_rng(search.seed), as_mask(search.found[-1], search.problem.size)
    masks = np.array([*(as_mask(each, len(base)) for each in question.given), *[base] * (question.r - given)])
    seen = {mask.tobytes() for mask in masks[:given]}
    steps = _STEPS_PER_ELEMENT * len(base) + _STEPS_PER_SOLUTION * question.r
    with clock.within(steps=min(steps, _MOST_STEPS + 3 * len(base))) as brief:
        for mask in itertools.chain.from_iterable(nearby(search, base, question.r - given, rng, brief)):
            if mask.tobytes() not in seen:
                seen.add(mask.tobytes())
                masks[given], given = mask, given + 1
            if given == question.r:
                break
    if given == question.r or not question.distinct:
        search.offer(masks)


def nearby(
    search: Search, start: Array, count: int, rng: np.random.Generator, clock: Clock
) -> Iterator[Array]:
    """A walk among the solutions that the question allows. Each step yields up to `count` of them."""
    problem, current = search.problem, start
    while True:
        masks = _by_swaps(search, current, count, rng, clock)
        masks = masks[list(map(search._admits, masks))]
        if search.question.minimal:
            clock.check(masks.size / 20)
            masks = masks[[all_minimal(problem, mask[None]) for mask in masks]]
        current = masks[0] if len(masks) else current
        yield masks


def differences(search: Search, current: Array, other: Array) -> tuple[Array, Array, Array]:
    """Where two solutions differ, the independent parts of that, and what each costs more in `other`."""
    changed = np.flatnonzero(other != current)
    rest = search.problem.restrict(as_solution(current & other), changed.tolist())
    parts = np.unique(rest.couplings().components(rest.size), return_inverse=True)[1]
    rise = np.zeros(parts.max(initial=-1) + 1, np.int64)
    np.add.at(rise, parts, np.where(other[changed], 1, -1) * search.minimum.costs[changed])
    return changed, parts, rise


def _by_swaps(search: Search, current: Array, count: int, rng: np.random.Generator, clock: Clock) -> Array:
    """Add random elements, and trim the old ones first. The difference falls into independent parts.

    Each part that costs nothing may be swapped or not, so one step can give many solutions.
    """
    problem = search.problem
    clock.check(300 + 3 * problem.size)
    share = max(rng.choice(_SHARES), 1.5 / problem.size)
    added = np.flatnonzero(~current & (rng.random(problem.size) < share))
    order = np.append(rng.permutation(np.flatnonzero(current)), added)
    other = as_mask(problem.trim(order.tolist()), problem.size)
    changed, parts, rise = differences(search, current, other)
    swapped = (rng.random((min(count, 2 ** min(len(rise), 20)), len(rise))) < 0.5) & (rise <= 0)
    swapped[0] = rise <= 0
    masks = np.repeat(current[None], len(swapped), axis=0)
    masks[:, changed] ^= swapped[:, parts]
    return masks
