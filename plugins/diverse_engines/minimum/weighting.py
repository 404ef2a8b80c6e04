"""Cheap solutions by a local search with row weighting. It proves nothing.

The search keeps the cost within a limit, so that some rows fall short. Each step mends one of them, drops the
elements that are missed least, and raises the weights of the rows that are still short (Gao et al., 2015).
The element to add is judged together with the best one to drop for it.
"""

from __future__ import annotations

import threading

import numpy as np

from diverse_engines.minimum.weighting_loops import Matrix, State, search
from diverse_engines.race import Work
from diverse_engines.structure.structure import Structure, negated, typical_amounts
from diversecli.plugin import Array, Clock, Minimum, as_mask, as_solution

_FIRST_WEIGHT = 20
_LEAST_STEPS, _FIRST_RESTART = 30_000, 1e6
_CORE_PER_ROW = 5.0


def minimize(minimum: Minimum, clock: Clock) -> Work[None]:
    weighting = minimum.cache.get(Weighting) or minimum.cache.setdefault(Weighting, Weighting(minimum))
    while True:
        if (mask := weighting.find(minimum.cost - 1, True, clock)) is not None:
            minimum.offer(as_solution(mask))
        yield


class Weighting:
    """With reduced costs it keeps to a growing core of promising elements (Caprara et al., 1999)."""

    def __init__(self, minimum: Minimum, stream: int = 0):
        self._minimum, self._structure = minimum, Structure.of(minimum)
        self._rows = self._structure.required + negated(self._structure.conditions.at_most)
        self._rng, self._lock = np.random.default_rng([minimum.seed, stream]), threading.Lock()
        self._core_size, self._patience, self._stalled = _CORE_PER_ROW * len(self._rows), _FIRST_RESTART, 0.0
        self._restart()

    def find(self, limit: int, descend: bool, clock: Clock) -> Array | None:
        """The last solution within the limit that a turn meets. Each lowers the limit if `descend`."""
        with self._lock:  # a turn of an earlier stage may still be compiling
            if self._stalled > self._patience + 100 * len(self._rows):
                self._core_size, self._patience, self._stalled = (
                    1.3 * self._core_size,
                    1.3 * self._patience,
                    0,
                )
                self._restart()
            steps, seed = _LEAST_STEPS + len(self._rows) // 2, int(self._rng.integers(2**31))
            steps //= 1 if descend else 6
            found = search(self._matrix, self._state, limit, descend, 150 * steps, seed)
            self._stalled = 0 if found else self._stalled + steps
            mask = as_mask(self._core[self._state.best], self._minimum.problem.size) if found else None
        clock.check(0 if found and clock.expired else steps)
        return mask

    def _restart(self) -> None:
        """From the cheapest solution, with fresh weights."""
        minimum, rows, reduced = self._minimum, self._rows, self._structure.reduced_costs
        start = as_mask(minimum.solution, minimum.problem.size)
        core = np.ones_like(start)
        if reduced is not None and len(rows) > 50 and self._core_size < len(start):
            core = start | (reduced <= np.partition(reduced, int(self._core_size))[int(self._core_size)])
        self._core, rows, taken = np.flatnonzero(core), rows.restrict(np.zeros_like(core), core), start[core]
        sets = rows.sets
        size, owners, unit = len(taken), sets.owners, 1 / typical_amounts(rows)
        rows_of, given = rows.by_element(size)
        arrays = sets.starts, sets.members, rows_of.starts, rows_of.members
        starts, members, first, around = (each.astype(np.int32) for each in arrays)
        plain = len(self._structure.required) - len(self._structure.conditions.at_least)
        self._matrix = Matrix(
            starts, members, first, around, rows.amounts, given, unit, minimum.costs[core], plain
        )
        lack, weight, owner = (
            rows.limits - rows.totals(taken),
            _FIRST_WEIGHT * unit,
            sets.count(taken * np.arange(size)),
        )
        sign, before = np.where(taken, 1, -1)[sets.members], lack[owners]
        change = sign * ((before + sign * rows.amounts).clip(min=0) - before.clip(min=0))
        score = np.bincount(sets.members, weight[owners] * change, size).astype(float)
        flipped = np.zeros(size + 1, np.int64)
        self._state = State(taken, taken.copy(), lack, owner, weight, score, flipped)
