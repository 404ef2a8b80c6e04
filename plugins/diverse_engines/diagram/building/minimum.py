"""The minimum by dynamic programming over a tree decomposition."""

from __future__ import annotations

from contextlib import suppress

from diverse_engines.diagram.building.tabulation import settle_minimum, steps_if_narrow
from diverse_engines.diagram.graph import TooLarge
from diverse_engines.race import Work
from diversecli.plugin import Clock, Minimum

_QUICK_STEPS = 60_000


def briefly(minimum: Minimum, clock: Clock) -> Work[None]:
    if minimum.cache.setdefault(briefly, clock) is clock:  # once is enough
        steps = _QUICK_STEPS + (yield from steps_if_narrow(minimum, clock))
        with clock.within(steps=steps) as brief, suppress(TooLarge):
            yield from settle_minimum(minimum, brief)
