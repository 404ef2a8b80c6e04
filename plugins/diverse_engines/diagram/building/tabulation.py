"""Builds the diagram of a problem that has states. Most of this raises `TooLarge` if it is too wide."""

from __future__ import annotations

from contextlib import suppress

from diverse_engines.diagram.building.cost_limit import within
from diverse_engines.diagram.building.elimination import Elimination, eliminate
from diverse_engines.diagram.building.minimal import minimal_within
from diverse_engines.diagram.building.tables import Tabulator
from diverse_engines.diagram.graph import Diagram, TooLarge
from diverse_engines.race import Work
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Solutions
from diversecli.plugin import Clock, Minimum, States, as_solution

_NARROW, _STEPS_PER_ELEMENT = 1000, 250
"""The mean estimated size of a table, up to which an instance is narrow, and what such a one takes."""
_WORTH_RETRYING = 5_000
"""Other ties seldom make a larger graph narrow enough."""


def settle_minimum(minimum: Minimum, clock: Clock, tries: int = 1) -> Work[None]:
    """Find a cheapest solution, and prove it."""
    if minimum.proved:
        return
    diagram = yield from _tabulate(minimum, minimum.cost - 1, 0, tries, clock)
    if diagram is not None:
        minimum.offer(as_solution(diagram.members(diagram.heaviest(-minimum.costs))))
    minimum.bound(minimum.cost)


def briefly(solutions: Solutions, clock: Clock, tries: int = 1) -> Work[Diagram | None]:
    with suppress(TooLarge):
        return (yield from tabulate(solutions, clock, tries))
    return None


def patiently(solutions: Solutions, clock: Clock) -> Work[Diagram | None]:
    return briefly(solutions, clock, tries=3)


def tabulate(solutions: Solutions, clock: Clock, tries: int = 1) -> Work[Diagram | None]:
    """Exactly the solutions that cost at most k, or the minimal ones. None if there is none."""
    minimum, k, minimal = solutions.minimum, solutions.k, solutions.minimal
    yield from settle_minimum(minimum, clock, tries)
    if k < minimum.cost:
        return None
    diagram = yield from _tabulate(minimum, k, k - minimum.cost, tries, clock)
    assert diagram is not None
    return limited(diagram, minimum, k, minimal and may_pad(minimum, k), clock)


def limited(diagram: Diagram, minimum: Minimum, k: int, minimal: bool, clock: Clock) -> Diagram:
    """The diagram's solutions within k, or the minimal ones. The minimum must be proved, and among them."""
    clock.check(10 * diagram.cost)
    diagram = diagram.only(diagram.regrets(-minimum.costs) <= k - minimum.cost)
    return (minimal_within if minimal else within)(diagram, minimum.costs, k, clock)


def may_pad(minimum: Minimum, k: int) -> bool:
    """Whether a solution within k could hold an element that it does not need."""
    return minimum.lower_bound + int(minimum.costs.min(initial=k + 1)) <= k


def steps_if_narrow(minimum: Minimum, clock: Clock) -> Work[float]:
    """Enough to tabulate a narrow instance, whose time is linear in its size. For a wide one it is 0."""
    size = minimum.problem.size
    with suppress(TooLarge), clock.within(steps=_STEPS_PER_ELEMENT * size) as brief:
        if (yield from _plan(minimum, 1, brief))[1].cost <= _NARROW * size:
            return _STEPS_PER_ELEMENT * size
    return 0


def _tabulate(minimum: Minimum, k: int, slack: int, tries: int, clock: Clock) -> Work[Diagram | None]:
    states, plan = yield from _plan(minimum, tries, clock)
    return (yield from Tabulator(minimum.costs, states, plan, k, slack, clock).diagram())


def _plan(minimum: Minimum, tries: int, clock: Clock) -> Work[tuple[States, Elimination]]:
    if (states := Structure.of(minimum).states) is None:
        raise TooLarge
    tried, plan = minimum.cache.get(Elimination, (0, None))
    for attempt in range(tried, tries):
        if attempt and plan is None and len(states.neighbours) > _WORTH_RETRYING:
            break
        other = yield from eliminate(states.neighbours, states.slots, attempt, clock)
        plan = min(filter(None, (plan, other)), key=lambda order: order.cost, default=None)
        minimum.cache[Elimination] = attempt + 1, plan
        yield
    if plan is None:
        raise TooLarge
    return states, plan
