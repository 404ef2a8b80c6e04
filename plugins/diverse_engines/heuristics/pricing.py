"""The pricing heuristic: a heavy solution within k, by annealing from a known one."""

from __future__ import annotations

from collections import deque

import numpy as np

from diverse_engines.heuristics.recombination import recombined
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Solutions
from diversecli.plugin import Array, Clock, Sweep

# Prices and temperatures are multiples of what a typical element costs beyond k.
_LEAST, _FIRST, _MOST = np.log(
    [
        (0.14, 0.22, 1.0),  # the first temperature
        (0.025, 0.06, 0.5),  # the weights' part in the prices, at the end
        (1.0, 1.0, 150.0),  # how much larger it is at first, which throws the walk out of a regular pattern
        (0.2, 0.7, 1.0),  # the price of a typical element below k
        (4.0, 12.0, 80.0),  # the moves at each temperature, for each element of the solution
    ]
).T
_WARM, _COLD, _FRESH = 0.45, 0.09, 0.4
_LARGE = 300
"""In a smaller problem, two solutions seldom differ in more than one independent part."""
_BOOSTS = 1.0, 0.5, 0.25, 0.0, 0.0, 0.0


class Pricing:
    """No settings suit all instances. So it draws them at random, or near those that have lately gained."""

    def __init__(self, solutions: Solutions, stream: int):
        self._solutions, self._structure = solutions, Structure.of(solutions.minimum)
        self._rng = np.random.default_rng([solutions.minimum.seed, stream])
        self._settings, self._gainful = _FIRST, deque([_FIRST], 6)

    def heavier(self, start: Array, weights: Array, clock: Clock) -> Array:
        """Than `start`, or as heavy."""
        mask = self.sample(start, weights, clock)
        if mask is None or (gain := weights[mask].sum() - weights[start].sum()) < 0:
            return start
        if gain > 1e-9:
            self.reward()
        return mask

    def reward(self) -> None:
        """The last sample was a gain."""
        self._gainful.append(self._settings)

    def sample(self, start: Array, weights: Array, clock: Clock) -> Array | None:
        """Where one cooling ends, or as much of that as k allows. None if it is beyond k or a quota."""
        k, minimal, costs = self._solutions.k, self._solutions.minimal, self._structure.costs
        hot, bias, boost, price, length = np.exp(self._draw()).tolist()
        walker, limits, mask = self._structure.walker(minimal), self._structure.limits, start.copy()
        unit, gains = max(k / max(start.sum(), 1), 1), bias * weights / max(np.ptp(weights), 1e-9)
        moves = int(length * (start.sum() + len(start) / 16)) + 100

        def walk(prices: Array, penalty: float, heat: float, moves: int, overtime: int, trim: bool) -> None:
            seed = int(self._rng.integers(2**31))
            sweep = Sweep(mask, prices, costs, k, penalty / unit, heat, moves, overtime, trim, seed)
            clock.check(50 + walker.walk(walker.data, sweep) / 1000)

        heats = hot, *np.geomspace(min(hot, _WARM), _COLD, len(_BOOSTS))[1:].tolist()
        for heat, power in zip(heats, _BOOSTS, strict=True):
            prices = price * costs / unit - boost**power * gains
            walk(prices, 1 - price, heat, moves, 2 * moves * (heat == heats[-1]), False)
        if costs[mask].sum() > k and len(mask) > _LARGE:
            mask[:] = recombined(self._solutions, start, mask, weights, clock)
        if minimal or costs[mask].sum() <= k:
            walk(0.5 * bias * minimal * costs / unit - gains, 10.0, 0.05 * bias, moves // 2, 0, minimal)
        return mask if costs[mask].sum() <= k and (limits.totals(mask) <= limits.limits).all() else None

    def _draw(self) -> Array:
        rng = self._rng
        if rng.random() < _FRESH:
            self._settings = rng.uniform(_LEAST, _MOST)
            self._settings[-1] = min(self._settings[-1], rng.uniform(_LEAST[-1], _MOST[-1]))
        else:
            near = self._gainful[rng.integers(len(self._gainful))]
            self._settings = (near + rng.normal(0, 0.2, len(near))).clip(_LEAST, _MOST)
        return np.asarray(self._settings)
