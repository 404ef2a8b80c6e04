"""Cheap solutions from a problem's own construction heuristic. It proves nothing."""

from __future__ import annotations

from itertools import count

from diverse_engines.race import Work
from diversecli.plugin import Clock, Minimum

_FIRST_STEPS, _GROWTH = 50_000, 150_000


def minimize(minimum: Minimum, clock: Clock) -> Work[None]:
    """Each attempt is longer than the last."""
    problem, prices = minimum.problem, minimum.costs.astype(float)
    for attempt in minimum.cache.setdefault(minimize, count()):
        steps, seed = _FIRST_STEPS + _GROWTH * attempt, minimum.seed + attempt
        if (solution := problem.solution_for_prices(prices, steps, seed, clock)) is None:
            return
        minimum.offer(solution)
        yield
