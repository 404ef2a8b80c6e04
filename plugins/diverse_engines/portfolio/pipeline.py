"""The order of the stages: presolve, minimum, backbone, components, and a diagram or bounds for each.

Annealing runs beside them on the smallest subproblem in hand, so there is a good collection wherever they
stop. An engine that has no method for a stage passes it by.
"""

from __future__ import annotations

from functools import partial

import numpy as np

from diverse_engines.backbone.flips import from_diagram
from diverse_engines.bounds.prover import Prover
from diverse_engines.certificates import Distance, given_masks
from diverse_engines.components.join import Join
from diverse_engines.diagram.building.from_list import from_list
from diverse_engines.diagram.building.product import product
from diverse_engines.diagram.building.tabulation import steps_if_narrow
from diverse_engines.diagram.graph import Diagram, TooLarge
from diverse_engines.diagram.optimising.optimizer import Optimizer, bound
from diverse_engines.heuristics.padding import pad_apart
from diverse_engines.heuristics.recombination import carry_over
from diverse_engines.portfolio.stages import Stages
from diverse_engines.portfolio.table import is_tight
from diverse_engines.race import Stage, Work
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Fixed, Solutions, Subproblem
from diversecli.plugin import Clock, Minimum, Search, as_mask


class Pipeline(Stages):
    def solve(self, search: Search, clock: Clock) -> Work[None]:
        minimum, race, self._say = search.minimum, self.race, partial(setattr, search, "phase")
        if (among := search.question.among) is not None:
            masks = np.array([as_mask(each, search.problem.size) for each in among])
            diagram = from_list(masks[masks @ minimum.costs <= search.k], clock)
            race.start("optimise", Optimizer(search, diagram), search.clock)
            return
        proving, self._until_diagram = None, Clock()
        if not minimum.proved:
            search.phase = "looking for a solution"
            proving = yield from self.start_minimum(minimum, self._share_of(minimum))
            yield from race.result(proving, or_until=lambda: bool(search.found))
        if not search.found:  # every method has failed
            return
        search.phase = "searching"
        carry_over(search, clock)
        pad_apart(search, clock)
        if (allowed := (yield from self.affordable(Solutions.of(search)))) is not None and minimum.proved:
            search = Subproblem(minimum, Fixed(np.zeros_like(allowed), allowed)).search(search)
        self._floor, self._bounds = self._start_without_diagram(
            search, self.engine == "auto" and (minimum.proved or not minimum.searched)
        )
        # Even if that stage has just ended, one of its methods may still be using the SAT solver.
        if proving is not None:
            yield from race.result(proving)
        if search.minimum.proved:
            yield from (self._at_minimum if search.k == search.minimum.cost else self._with_slack)(
                search, clock
            )

    def _share_of(self, minimum: Minimum) -> float:
        """It has not stalled if a cheaper solution ended the last search, or if loops are compiling."""
        before, minimum.cache[Pipeline] = minimum.cache.get(Pipeline, 0), minimum.cost
        has_stalled = minimum.searched and minimum.cost >= before and not self.race.loading
        return self.parameters.late_minimum if has_stalled else 1

    def _at_minimum(self, search: Search, clock: Clock) -> Work[None]:
        """Each component must be at its own minimum, so the components are independent."""
        minimum = search.minimum
        # With a list of sets the SAT solver finds the backbone sooner than all but the smallest tables.
        steps = self.parameters.glance
        if minimum.problem.sets is None:
            steps += yield from steps_if_narrow(minimum, clock)
        diagram = yield from self.glance(Solutions.of(search), clock, steps)
        fixed = (
            diagram
            and len(diagram.head) > self.parameters.small_diagram
            and from_diagram(diagram, minimum.costs)
        )
        if diagram is None:
            self._say("finding the free elements")
            if support := (yield from self.support(minimum)):
                search, minimum = self._move_to(support, search), support
            fixed = yield from self.backbone(minimum, None)
        if not fixed:
            yield from self._optimise(search, diagram, self._bounds)
            return
        search = self._move_to(Subproblem(minimum, fixed), search)
        if len((join := Join(search, self.parameters.bundle)).searches) > 1:
            self._bounds.stop()
            yield from self._by_components(search, join, clock)
        else:
            yield from self._optimise(
                search, (yield from self.glance(Solutions.of(search), clock)), self._bounds
            )

    def _make_way(self) -> None:
        """For the methods on diagrams, which do better. Replacing is partly Python, and would slow them."""
        self._floor.share = self.parameters.beside_diagram
        self._until_diagram.stop()
        self._until_diagram = Clock()

    def _move_to(self, smaller: Subproblem, search: Search) -> Search:
        self._floor.stop()
        self._bounds.stop()
        self._floor, self._bounds = self._start_without_diagram(search := smaller.search(search))
        return search

    def _with_slack(self, search: Search, clock: Clock) -> Work[None]:
        """Components share the slack. In a wide problem, their cheapest solutions are a good start."""
        minimum, race = search.minimum, self.race
        had_proof = Structure.of(minimum).proof or minimum.weighted
        diagram = yield from self.glance(Solutions.of(search), clock)
        if (
            diagram is None
            and is_tight(search)
            and (fixed := (yield from self.backbone(minimum, (yield from self.support(minimum)))))
        ):
            if Structure.of(minimum).proof and not had_proof:  # its rows tighten the relaxation
                self._bounds.stop()
                self._bounds = race.start("bound", Prover(search), search.clock, wait=0)
            if (given_masks(search) @ minimum.costs == minimum.cost).all():
                core = Subproblem(minimum, fixed)
                cheapest = core.among_cheapest(
                    search, lambda: pad_apart(search, Clock(), core.lift(cheapest.masks)), distinct=False
                )
                yield from self._easy_components(Join(cheapest, self.parameters.bundle), clock)
            minimum.cache[Fixed] = fixed
            if (
                forced := (yield from race.result(race.start("hubs", Solutions.of(search), search.clock)))
            ) is not None:
                search = Subproblem(minimum, Fixed(forced, np.ones_like(forced))).search(search)
        yield from self._optimise(search, diagram, self._bounds)

    def _by_components(self, search: Search, join: Join, clock: Clock) -> Work[None]:
        """The best `sum` need not be the best `min`, nor free of repeats. Then the diagrams are joined."""
        adds_up = search.question.measure == "sum" and not search.question.distinct
        self._make_way()
        optimizers = yield from self._easy_components(join, clock)
        if hard := [part for part in join.searches if part not in optimizers]:
            self._floor.share = 1
        bounds = self.race.start("bound", Prover(search), search.clock if hard and not adds_up else Clock(0))
        if adds_up:
            self._floor.stop()

        def settle(part: Search, _: Clock) -> Work[None]:
            if optimizer := (yield from self._optimise(part, None, self._start_without_diagram(part)[1])):
                optimizers[part] = optimizer

        for part, optimizer in optimizers.items():
            self.race.start("optimise", optimizer, part.clock)
        for stage in [self.race.drive(partial(settle, part), search.clock) for part in hard]:
            yield from self.race.result(stage)
        if adds_up or len(optimizers) < len(join.searches):
            return
        weights, factors = np.zeros(search.problem.size), []
        for part, elements in zip(join.searches, join.elements, strict=True):
            certificate = optimizers[part].certificates.get(Distance)
            weights[elements] = certificate.weights if certificate else 0
            factors.append((elements, optimizers[part].diagram))
        try:
            self.race.start(
                "optimise", Optimizer(search, product(search.problem.size, factors), weights), search.clock
            )
            bounds.stop()
        except TooLarge:
            self.race.start("bound", Prover(search), search.clock if not hard else Clock(0))

    def _easy_components(self, join: Join, clock: Clock) -> Work[dict[Search, Optimizer]]:
        """A diagram and a good collection for each one that is narrow, and then a brief try at its proof."""
        race, optimizers = self.race, dict[Search, Optimizer]()
        self._say(f"solving {len(join.searches)} independent parts")
        for part in join.publishing(join.searches):
            if diagram := (yield from self.glance(Solutions.of(part), clock)):
                optimizers[part] = Optimizer(part, diagram)
                optimizers[part].guess(clock)
        for part in join.publishing(list(optimizers)):
            with clock.within() as own:
                yield from bound(optimizers[part], Stage(own, part.clock))
            steps = self.parameters.easy_component
            yield from race.result(race.start("optimise", optimizers[part], part.clock, steps))
        join.follow()
        return optimizers

    def _start_without_diagram(self, search: Search, wait: bool = True) -> tuple[Stage, Stage]:
        wait = wait and self.race.now < self.parameters.easy_question
        floor = self.race.start("diversify", search, search.clock, wait=wait)
        if is_tight(search):
            self.race.start("replace", search, Stage(floor, self._until_diagram), wait=wait)
        return floor, self.race.start("bound", Prover(search), search.clock, wait=wait)

    def _optimise(self, search: Search, diagram: Diagram | None, bounds: Stage) -> Work[Optimizer | None]:
        """Without a diagram, any way to one wins, and `bounds` work until then."""
        race, share = self.race, 1 if is_tight(search) else self.parameters.unlikely_diagram
        if diagram is None:
            diagram = yield from race.result(
                race.start("diagram", Solutions.of(search), search.clock, share=share)
            )
        if diagram is None:
            return None
        bounds.stop()
        if bounds is self._bounds:
            self._make_way()
        self._say("closing the gap")
        race.start("optimise", optimizer := Optimizer(search, diagram), search.clock)
        return optimizer
