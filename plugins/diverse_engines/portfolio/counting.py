"""The same stages for counting: each component gets a diagram, and the counts multiply."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from diverse_engines.backbone.flips import from_diagram
from diverse_engines.components.split import bundled, component, components
from diverse_engines.diagram.building.listing import each_solution
from diverse_engines.diagram.numbering import Numbering
from diverse_engines.portfolio.stages import Stages
from diverse_engines.race import Stage, Work
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Fixed, Solutions, Subproblem
from diversecli.plugin import Array, Clock, Minimum, Survey


class Counting(Stages):
    def count(self, survey: Survey, clock: Clock) -> Work[None]:
        if (allowed := (yield from self.affordable(Solutions(survey.minimum, survey.k)))) is not None:
            survey.never = ~allowed
        elements, solutions = _remaining(survey)
        if solutions.k < solutions.minimum.costs.sum() and (
            fixed := (yield from self._fixed(solutions, clock))
        ):
            survey.always[elements], survey.never[elements] = fixed.taken, ~fixed.allowed
            elements, solutions = _remaining(survey)
        known, hard = dict[tuple[bytes, ...], Numbering](), list[tuple[Array, Stage]]()
        for members, part in self._factors(solutions, clock):
            sets, costs = part.minimum.problem.sets, part.minimum.costs
            key = tuple(
                each.tobytes()
                for each in ((members,) if sets is None else (sets.starts, sets.members, costs))
            )
            if key not in known and (diagram := (yield from self.glance(part, clock))):
                known[key] = Numbering(diagram)  # equal components share their diagram
            if key in known:
                survey.factors.append((elements[members], known[key]))
            else:
                hard.append((elements[members], self.race.start("diagram", part, Clock())))
        complete = True
        for members, stage in sorted(hard, key=lambda pair: len(pair[0])):
            if diagram := (yield from self.race.result(stage)):
                survey.factors.append((members, Numbering(diagram)))
            complete &= diagram is not None
        survey.complete = complete

    def _fixed(self, solutions: Solutions, clock: Clock) -> Work[Fixed | None]:
        minimum, race = solutions.minimum, self.race
        cheapest, has_slack = Solutions(minimum, minimum.cost), solutions.k > minimum.cost
        if diagram := (
            yield from self.glance(cheapest, clock, None if has_slack else self.parameters.glance)
        ):
            return None if has_slack else from_diagram(diagram, minimum.costs)
        if has_slack:
            forced = yield from race.result(race.start("hubs", solutions, Clock()))
            return None if forced is None else Fixed(forced, np.ones_like(forced))
        return (yield from self.backbone(minimum, (yield from self.support(minimum))))

    def _factors(self, solutions: Solutions, clock: Clock) -> Iterator[tuple[Array, Solutions]]:
        """By way of bundles, so that a small component does not cost a pass over the whole."""
        minimum, k = solutions.minimum, solutions.k
        if minimum.cost < k < minimum.costs.sum():  # all components draw on the slack
            yield np.arange(minimum.problem.size), solutions
            return
        for bundle in bundled(components(minimum), self.parameters.bundle):
            for members in components(record := component(minimum, bundle)):
                clock.check(300 + 10 * len(members))
                part = component(record, members)
                limit = part.cost if k == minimum.cost else int(part.costs.sum())
                yield bundle[members], Solutions(part, limit, solutions.minimal)


def stream(survey: Survey, clock: Clock) -> Iterator[Array]:
    Structure.of(survey.minimum).stop_with(clock)
    elements, solutions = _remaining(survey)
    for mask in each_solution(solutions, clock):
        if mask is not None:
            whole = survey.always.copy()
            whole[elements] = mask
            yield whole


def _remaining(survey: Survey) -> tuple[Array, Solutions]:
    """The elements that are not known to be fixed, and the solutions of their problem."""
    minimum: Minimum = survey.minimum
    if not (survey.always | survey.never).any():
        return np.arange(minimum.problem.size), Solutions(minimum, survey.k, survey.minimal)
    rest = Subproblem(minimum, Fixed(survey.always.copy(), ~survey.never))
    return rest.free, Solutions(rest, survey.k - rest.paid, survey.minimal)
