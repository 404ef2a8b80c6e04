"""The backbone from a solver: ask for a cheapest solution that flips a fixed element, until there is none."""

from __future__ import annotations

import threading
from collections.abc import Callable

import numpy as np

from diverse_engines.diagram.graph import Diagram
from diverse_engines.heuristics.pricing import Pricing
from diverse_engines.minimum.cores import complete_cores
from diverse_engines.race import Work
from diverse_engines.subproblem import Fixed, Solutions, Subproblem
from diversecli.plugin import Array, Clock, Minimum, as_mask

_PATIENCE, _WORTH_A_ROUND = 4, 0.2


class Backbone:
    """What the cheapest solutions that were met so far agree on. The minimum must be proved."""

    def __init__(self, minimum: Minimum, credit: Callable[[str, int], None]):
        self._credit = credit
        self.minimum, self.latest = minimum, as_mask(minimum.solution, minimum.problem.size)
        self.fixed, self._lock = Fixed(self.latest, self.latest), threading.Lock()

    def meet(self, mask: Array) -> None:
        with self._lock:
            flipped = int(self.fixed.outward[mask].sum() + self.fixed.taken.sum())
            self.fixed, self.latest = self.fixed.widened(mask), mask
        self._credit("free elements", flipped)


def by_cores(minimum: Minimum, clock: Clock) -> Work[Fixed]:
    """A part of the backbone, at no more cost than the proof.

    What remains has other cores, which fix more.
    """
    fixed = (yield from complete_cores(minimum, clock)).fixed()
    if np.count_nonzero(fixed.outward) < _WORTH_A_ROUND * minimum.problem.size:
        return fixed
    rest = Subproblem(minimum, fixed)
    return Fixed(*rest.lift(np.array((yield from by_cores(rest, clock))))) if len(rest.free) else fixed


def by_sat(backbone: Backbone, clock: Clock) -> Work[Fixed]:
    """The flips are the preferred phases too, so one model often brings many."""
    cores = yield from complete_cores(minimum := backbone.minimum, clock)
    switch = cores.sat.variable()
    while True:
        fixed = backbone.fixed
        flips = np.append(-1 - np.flatnonzero(fixed.taken), 1 + np.flatnonzero(~fixed.allowed)).tolist()
        clock.check(len(flips) / 4)
        cores.sat.add([-switch, *flips])
        cores.sat.prefer(flips)
        if (mask := (yield from cores.find(minimum.cost, [switch], clock))) is None:
            cores.sat.add([-switch])
            return fixed
        backbone.meet(mask)
        yield


def by_walking(backbone: Backbone, clock: Clock) -> Work[Fixed]:
    """The flips near a known solution come far cheaper by local search. It ends only if all are free."""
    pricing, stale = Pricing(Solutions(backbone.minimum, backbone.minimum.cost), stream=2), 0
    while backbone.fixed.outward.any():
        fixed, start = backbone.fixed, backbone.latest
        mask = pricing.heavier(start, fixed.outward, clock)
        stale = stale + 1 if fixed.holds(mask) and start is backbone.latest else 0
        if start is backbone.latest or not fixed.holds(mask):
            backbone.meet(mask)
        clock.check(10_000 * (stale > _PATIENCE))
        yield
    return backbone.fixed


def from_diagram(diagram: Diagram, costs: Array) -> Fixed:
    return Fixed(*diagram.only(diagram.regrets(-costs) == 0).extent())
