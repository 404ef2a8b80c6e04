"""The methods that bound the diversity without a diagram of the whole, and what they share."""

from __future__ import annotations

from contextlib import suppress

from diverse_engines.backends.formulation import Formulation
from diverse_engines.bounds.enclosure import enclose
from diverse_engines.bounds.generation import Generation
from diverse_engines.bounds.relaxation import Relaxation
from diverse_engines.certificates import Certificates, given_masks, goals
from diverse_engines.diagram.building.listing import listed_by_problem
from diverse_engines.diagram.building.tabulation import may_pad, tabulate
from diverse_engines.diagram.graph import TooLarge
from diverse_engines.diagram.optimising import optimizer
from diverse_engines.heuristics.padding import current_masks
from diverse_engines.race import Stage, Work
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Fixed, Solutions, Subproblem
from diversecli.plugin import Clock, Search, as_solution

_SAMPLE_STEPS, _STEPS_PER_ELEMENT, _ENCLOSED_STEPS = 400_000.0, 300, 10_000_000
_NEARLY = 1e-2


class Prover:
    def __init__(self, search: Search):
        self.search, self.minimum, self.certificates = search, search.minimum, Certificates()
        minimal = search.question.minimal and may_pad(search.minimum, search.k)
        self.formulation = Formulation(Structure.of(search.minimum), search.k, minimal)
        self.promising: list[Fixed] = []
        """Where the relaxations' own optima lie."""


def formulate(prover: Prover, clock: Clock) -> Work[None]:
    """Finding the rows cannot pause. As a method of its own, it waits for others that run in Python."""
    yield
    clock.check(len(prover.formulation.rows()))


def relax(prover: Prover, clock: Clock) -> Work[None]:
    for goal in goals(prover.search):
        relaxation = Relaxation(prover.formulation, goal, clock)
        for certificate in relaxation.certificates(clock):
            prover.certificates.keep(certificate)
            yield
        prover.promising.append(Fixed(relaxation.shares > 1 - _NEARLY, relaxation.shares > _NEARLY))


def generate(prover: Prover, clock: Clock) -> Work[None]:
    search = prover.search
    for goal in goals(search):
        if goal.fits_solver(search.problem.size) and (known := prover.certificates.get(type(goal))):
            generation = Generation(search, prover.formulation, goal, clock)
            for certificate in generation.certificates(known.weights):
                if certificate is not None:
                    prover.certificates.keep(certificate)
                yield
            if len(generation.support):
                prover.promising.append(Fixed.shared_by(generation.support))


def recombine(prover: Prover, clock: Clock) -> Work[None]:
    """Again and again, optimise among the solutions that vary only where promising ones do."""
    search, steps, tried = prover.search, _SAMPLE_STEPS, -1
    while not prover.formulation.minimal:
        if not prover.promising and search.diversity > tried:
            prover.promising.append(Fixed.shared_by(current_masks(search)))
            steps *= 1.3
        if prover.promising:
            if inner := (yield from _optimizer(search, prover.promising.pop(), None, steps, clock)):
                with clock.within() as own:
                    yield from inner.sample(Stage(own, inner.search.clock), steps)
            tried = search.diversity
        clock.check(steps / 4)
        yield


def close_in(prover: Prover, clock: Clock) -> Work[None]:
    """Search exactly among the elements that provably hold every better collection."""
    search, level, certificates = prover.search, prover.search.goal, list(prover.certificates.values())
    if not prover.formulation.minimal:
        start = Fixed.shared_by(current_masks(search))
        fixed = yield from enclose(search, prover.formulation, start, certificates, level, clock)
        if inner := (yield from _optimizer(search, fixed, level, _ENCLOSED_STEPS, clock)):
            yield from _settle(inner, clock)


def enumerate_all(prover: Prover, clock: Clock) -> Work[None]:
    """Search exactly among all solutions, if the problem can list them. It needs no proof of the minimum."""
    if diagram := (yield from listed_by_problem(Solutions.of(prover.search), clock)):
        yield from _settle(optimizer.Optimizer(prover.search, diagram), clock)


def _settle(inner: optimizer.Optimizer, clock: Clock) -> Work[None]:
    yield from optimizer.bound(inner, own := Stage(clock, inner.search.clock))
    yield from optimizer.prove(inner, own)


def _optimizer(
    search: Search, fixed: Fixed, complete_from: int | None, steps: float, clock: Clock
) -> Work[optimizer.Optimizer | None]:
    for mask in given_masks(search):
        fixed = fixed.widened(mask)
    clock.check(1000 + 5 * search.problem.size)
    if not search.problem.is_solution(as_solution(fixed.allowed)):
        return None
    inner = Subproblem(search.minimum, fixed, keeps_minimum=False).search(search, complete_from)
    with clock.within(steps=steps + _STEPS_PER_ELEMENT * inner.problem.size) as brief, suppress(TooLarge):
        diagram = yield from tabulate(Solutions(inner.minimum, inner.k), brief)
        return None if diagram is None or inner.answered else optimizer.Optimizer(inner, diagram)
    return None
