"""The methods that bound the diversity without a diagram of the whole, and what they share."""

from __future__ import annotations

from diverse_engines.backends.formulation import Formulation
from diverse_engines.bounds.generation import Generation
from diverse_engines.bounds.relaxation import Relaxation
from diverse_engines.certificates import Certificates, goals
from diverse_engines.diagram.building.listing import enumerated
from diverse_engines.diagram.building.tabulation import may_pad
from diverse_engines.diagram.optimising import optimizer
from diverse_engines.race import Work
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Solutions
from diversecli.plugin import Clock, Search


class Prover:
    def __init__(self, search: Search):
        self.search, self.minimum, self.certificates = search, search.minimum, Certificates()
        minimal = search.question.minimal and may_pad(search.minimum, search.k)
        self.formulation = Formulation(Structure.of(search.minimum), search.k, minimal)


def formulate(prover: Prover, clock: Clock) -> Work[None]:
    """As a method of its own, finding the rows takes turns with the others that run in Python."""
    yield from prover.formulation.structure.find_rows(clock)


def relax(prover: Prover, clock: Clock) -> Work[None]:
    for goal in goals(prover.search):
        for certificate in Relaxation(prover.formulation, goal, clock).certificates(clock):
            prover.certificates.keep(certificate)
            yield


def generate(prover: Prover, clock: Clock) -> Work[None]:
    search = prover.search
    for goal in goals(search):
        if goal.fits_solver(search.problem.size) and (known := prover.certificates.get(type(goal))):
            generation = Generation(search, prover.formulation, goal, clock)
            for certificate in generation.certificates(known.weights):
                if certificate is not None:
                    prover.certificates.keep(certificate)
                yield


def enumerate_all(prover: Prover, clock: Clock) -> Work[None]:
    """Search exactly among all solutions, if they can be listed. It needs no proof of the minimum."""
    if diagram := (yield from enumerated(Solutions.of(prover.search), clock)):
        own = optimizer.Optimizer(prover.search, diagram)
        yield from optimizer.bound(own, clock)
        yield from optimizer.prove(own, clock)
