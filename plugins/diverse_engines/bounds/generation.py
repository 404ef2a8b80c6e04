"""Column generation: the best certificate for a goal, with few calls of the exact oracle."""

from __future__ import annotations

from collections.abc import Generator, Iterator
from functools import cached_property

import numpy as np

from diverse_engines.backends.formulation import Formulation
from diverse_engines.bounds.master import Master
from diverse_engines.bounds.oracle import Oracle, on_grid
from diverse_engines.certificates import TOLERANCE, Certificate, Goal
from diverse_engines.heuristics.padding import current_masks
from diverse_engines.heuristics.pricing import Pricing
from diverse_engines.subproblem import Solutions
from diversecli.plugin import Array, Clock, Search

_SMOOTHING = 0.8, 0.5, 0.0
_STARTS = 2
_PRECISION = 0.05


class Generation:
    """The pricing heuristic serves while it finds useful solutions. Only the oracle certifies."""

    def __init__(self, search: Search, formulation: Formulation, goal: Goal, clock: Clock):
        self._search, self._formulation, self._goal, self._clock = search, formulation, goal, clock
        self._master = Master(goal, search.problem.size)
        self._pricing = Pricing(Solutions.of(search), stream=100)

    @cached_property
    def _oracle(self) -> Oracle:
        return Oracle(self._search, self._formulation, self._clock)

    def certificates(self, centre: Array) -> Iterator[Certificate | None]:
        """Yields None at each pause. Ends when no weights could lower the search's bound any more."""
        search, master, goal = self._search, self._master, self._goal
        certified = None
        while True:
            for mask in current_masks(search):
                master.add(mask, self._clock)
            if (solved := master.solve(self._clock)) is None:
                return
            value, duals = solved
            if goal.implied_bound(value) >= search.upper_bound:
                return
            grew = False
            for share in _SMOOTHING:
                weights = share * centre + (1 - share) * duals
                grew = self._price(weights, duals)
                centre = min(centre, weights, key=self._estimate)
                if grew:
                    break
            if centre is not certified and self._estimate(centre) < value + _PRECISION:
                certified = centre
                yield from self._ask_oracle(on_grid(centre))
            elif not grew:
                known = len(master.columns)
                proved = yield from self._ask_oracle(on_grid(duals))
                if proved and len(master.columns) == known:
                    return
            yield None

    def _ask_oracle(self, weights: Array) -> Generator[Certificate | None, None, bool]:
        """Says whether the oracle's solution is proved to be a heaviest one."""
        columns = self._master.columns
        heaviest, mask = yield from self._oracle.heaviest(weights, columns[np.argmax(columns @ weights)])
        if mask is not None:
            self._master.add(mask, self._clock)
        if np.isfinite(heaviest):
            yield self._goal.certify(weights, heaviest)
        return mask is not None and weights[mask].sum() > heaviest - TOLERANCE

    def _price(self, weights: Array, duals: Array) -> bool:
        """Add heavy solutions, and say whether one improves the mixture."""
        columns, grew = self._master.columns, False
        known, threshold = columns @ weights, (columns @ duals).max() + 1e-6
        for start in np.argsort(-known)[:_STARTS]:
            mask = self._pricing.heavier(columns[start], weights, self._clock)
            if weights[mask].sum() > known.max() + 1e-6 or duals[mask].sum() > threshold:
                grew |= self._master.add(mask, self._clock) and duals[mask].sum() > threshold
        return grew

    def _estimate(self, weights: Array) -> float:
        """The bound that these weights would prove if no solution were heavier than the known ones."""
        return self._goal.certify(weights, (self._master.columns @ weights).max()).value
