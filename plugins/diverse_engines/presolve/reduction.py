"""The minimum of a smaller problem that has the same one."""

from __future__ import annotations

from diverse_engines.race import Work
from diverse_engines.structure import dominance
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Fixed, Subproblem
from diversecli.plugin import Clock, Kernel, Minimum, as_mask

_WORTH_A_KERNEL = 0.8
"""Work on a kernel does not help the later stages, so it must be smaller than this share."""


def reduce(minimum: Minimum, clock: Clock) -> Work[Subproblem | None]:
    yield
    smaller, size = kernel(Structure.of(minimum), clock), minimum.problem.size
    if smaller is None or smaller.problem.size >= _WORTH_A_KERNEL * size:
        return None
    taken = as_mask(smaller.taken, size)
    return Subproblem(minimum, Fixed(taken, taken | as_mask(smaller.elements, size)), smaller)


def kernel(structure: Structure, clock: Clock) -> Kernel | None:
    """A problem's own kernel keeps only the minimum size, so costs rule it out."""
    problem = structure.problem
    if (structure.costs == 1).all() and (own := problem.kernel(clock)) is not None:
        return own
    if problem.sets is not None:
        clock.check(len(problem.sets.members) / 2)
        assert structure.sets is not None
        return dominance.kernel(structure.sets, structure.costs, clock)
    return None
