"""The minimum from a list of minimal solutions: it holds none that is smaller."""

from __future__ import annotations

import threading

from diverse_engines.race import Work
from diverse_engines.structure.structure import Structure
from diversecli.plugin import Array, Clock, Minimum, as_solution

_SMALL = 25
"""The larger the solutions, the less likely their list ends. Beyond this size, each step counts as more."""


def minimize(minimum: Minimum, clock: Clock) -> Work[None]:
    """It starts again after each cheaper solution, whoever finds it."""
    while True:
        if (own := minimum.cache.get(Enumeration)) is None or own.k >= minimum.cost:
            own = minimum.cache[Enumeration] = Enumeration(minimum, minimum.cost - 1)
        if own.batch(clock) is None:
            return
        yield


class Enumeration:
    """The minimal solutions within k, in batches. It may outlast a stage."""

    def __init__(self, minimum: Minimum, k: int):
        self.k, self._minimum, self._clock, self._lock = k, minimum, Clock(), threading.Lock()
        self._batches = Structure.of(minimum).minimal_batches(k, self._clock)
        self.complete = False

    def batch(self, clock: Clock) -> Array | None:
        """None at the end, or if the problem declines. The record hears of what the list shows."""
        minimum, before = self._minimum, self._clock.steps_spent
        with self._lock:  # a turn of an earlier stage may still be compiling
            batches, self._batches = self._batches, None  # after an error, its end would prove nothing
            if batches is None:
                return None
            if (masks := next(batches, None)) is None:
                self.complete, Structure.of(minimum).enumerated = True, self.k
                minimum.bound(min(self.k + 1, minimum.cost))
                return None
            if len(masks):
                minimum.offer(as_solution(masks[(masks @ minimum.costs).argmin()]))
            self._batches = batches
        clock.check(20 + (self._clock.steps_spent - before) * max(len(minimum.solution) / _SMALL, 1) ** 2)
        return masks
