"""The stages that solving and counting share."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from diverse_engines.backbone.flips import Backbone
from diverse_engines.diagram.building.tabulation import steps_if_narrow
from diverse_engines.diagram.graph import Diagram
from diverse_engines.portfolio.table import Parameters, methods
from diverse_engines.race import Race, Stage, Work
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Fixed, Solutions, Subproblem
from diversecli.plugin import Array, Clock, Minimum

_LEAST_STEPS_PER_ELEMENT = 80


class Stages:
    def __init__(self, engine: str, parameters: Parameters, minimum: Minimum, clock: Clock):
        self.race, self.parameters, self._clock = (
            Race(methods(engine, parameters), minimum, clock),
            parameters,
            clock,
        )
        self.engine, self._root = engine, minimum
        Structure.of(minimum).stop_with(clock)

    def run(self, driver: Callable[[Clock], Work[None]]) -> None:
        self.race.drive(driver, Clock())
        self.race.run(self._root.threads)

    def minimize(self, minimum: Minimum, clock: Clock) -> Work[None]:
        yield from self.start_minimum(minimum, 1)

    def start_minimum(self, minimum: Minimum, share: float) -> Work[Stage]:
        """On a smaller problem with the same minimum, which is made once."""
        race = self.race
        if Stages not in minimum.cache:
            smaller = minimum
            if (allowed := (yield from self.affordable(Solutions(minimum, minimum.cost)))) is not None:
                smaller = Subproblem(minimum, Fixed(np.zeros_like(allowed), allowed))
            meanwhile = race.start("meanwhile", smaller, self._clock)
            minimum.cache[Stages] = (
                yield from race.result(race.start("presolve", smaller, self._clock))
            ) or smaller
            meanwhile.stop()
        return race.start(
            "minimum", minimum.cache[Stages], _UntilProved(minimum), share=share, wait=not minimum.searched
        )

    def affordable(self, solutions: Solutions) -> Work[Array | None]:
        """The mask of the elements that reduced costs leave, if they rule any out."""
        allowed = yield from self.race.result(self.race.start("fixing", solutions, self._clock))
        return None if allowed is None or allowed.all() else allowed

    def support(self, minimum: Minimum) -> Work[Subproblem | None]:
        """A much smaller problem with the same cheapest solutions, if the proof of the minimum shows one."""
        fixed = yield from self.race.result(
            self.race.start("support", minimum, self._clock, self.parameters.support)
        )
        worthwhile = fixed and 2 * np.count_nonzero(fixed.outward) > minimum.problem.size
        return Subproblem(minimum, fixed) if worthwhile else None

    def backbone(self, minimum: Minimum, support: Subproblem | None) -> Work[Fixed | None]:
        fixed: Fixed | None = yield from self.race.result(
            self.race.start(
                "backbone", Backbone(support or minimum, self._root.statistics.credit), self._clock
            )
        )
        return Fixed(*support.lift(np.array(fixed))) if support and fixed else fixed

    def glance(self, solutions: Solutions, clock: Clock, steps: float | None = None) -> Work[Diagram | None]:
        """A diagram, if one comes quickly."""
        steps = steps or self.parameters.quick_diagram + (
            yield from steps_if_narrow(solutions.minimum, clock)
        )
        if steps < _LEAST_STEPS_PER_ELEMENT * solutions.minimum.problem.size:
            return None
        diagram: Diagram | None = yield from self.race.result(
            self.race.start("glance", solutions, self._clock, steps)
        )
        return diagram


class _UntilProved(Clock):
    def __init__(self, minimum: Minimum):
        super().__init__()
        self._minimum = minimum

    @property
    def seconds_left(self) -> float:
        return 0 if self._minimum.proved else float("inf")
