"""The solutions within k, from the SAT solver or a branch and bound. It suits wide instances with few."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from diverse_engines.diagram.building.from_list import from_list
from diverse_engines.diagram.building.tabulation import limited, may_pad
from diverse_engines.diagram.graph import Diagram, TooLarge
from diverse_engines.minimum.cores import complete_cores
from diverse_engines.minimum.enumeration import Enumeration
from diverse_engines.race import Work
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Solutions
from diversecli.plugin import Array, Clock, Minimum, as_mask

_MOST_BLOCKED, _MOST_CELLS = 400, 50_000_000
_LONG_LIST = 2500
"""The longer a list, the less likely its end is near. So each solution counts as more steps, up to these."""


def listed(solutions: Solutions, clock: Clock) -> Work[Diagram | None]:
    """Where it may, it lists the minimal solutions alone, and lets the diagram pad them."""
    minimum, masks = solutions.minimum, []
    for mask in each_solution(replace(solutions, minimal=solutions.minimal or _pads(solutions)), clock):
        if mask is not None:
            masks.append(mask)
            clock.check(min(len(masks), _LONG_LIST))
        if len(masks) * (minimum.problem.size + 100) > _MOST_CELLS:
            return None
        yield
    return _diagram(solutions, np.array(masks), clock)


def enumerated(solutions: Solutions, clock: Clock) -> Work[Diagram | None]:
    """From a branch and bound's list of minimal solutions, which also proves the minimum."""
    minimum, masks, count = solutions.minimum, [], 0
    if solutions.once and not solutions.minimal and may_pad(minimum, solutions.k):
        return None
    enumeration = Enumeration(minimum, solutions.k)
    while (batch := enumeration.batch(clock)) is not None:
        masks.append(batch)
        if (count := count + len(batch)) * (minimum.problem.size + 100) > _MOST_CELLS / 2:
            return None
        yield
    return _diagram(solutions, np.concatenate(masks), clock) if enumeration.complete else None


def _pads(solutions: Solutions) -> bool:
    has_quotas = len(Structure.of(solutions.minimum).conditions.at_most)
    return not (solutions.minimal or solutions.once or has_quotas) and may_pad(solutions.minimum, solutions.k)


def _diagram(solutions: Solutions, masks: Array, clock: Clock) -> Diagram | None:
    with suppress(TooLarge):
        diagram = from_list(masks, clock, supersets=(pads := _pads(solutions)))
        return limited(diagram, solutions.minimum, solutions.k, False, clock) if pads else diagram
    return None


def each_solution(solutions: Solutions, clock: Clock) -> Iterator[Array | None]:
    """The masks, and None at each pause.

    A clause blocks each solution that was met. When these are many, the search splits on an element and takes
    one half at a time, so memory stays bounded and the solver fast.
    """
    minimum, k, minimal = solutions.minimum, solutions.k, solutions.minimal
    cores, size = (yield from complete_cores(minimum, clock)), minimum.problem.size
    numbers, least = np.arange(1, size + 1), int(minimum.costs.min(initial=k + 1))
    trims = minimal and may_pad(minimum, k)

    def block(mask: Array, switch: int) -> None:
        literals = np.where(mask, -numbers, numbers)
        is_full = trims or minimum.costs[mask].sum() + least > k  # so no superset needs telling apart
        cores.sat.add([-switch, *(literals[mask] if is_full else literals).tolist()])

    pending = [(list[int](), list[Array]())]
    while pending:
        (decided, met), switch = pending.pop(), cores.sat.variable()
        clock.check(len(met) * (5 + size / 10))
        for each in met:
            block(each, switch)
        while len(met) < _MOST_BLOCKED:
            if (mask := (yield from cores.find(k, [switch, *decided], clock))) is None:
                break
            mask = _trimmed(minimum, mask, decided, clock) if trims else mask
            if not mask[[literal - 1 for literal in decided if literal > 0]].all():
                block(mask, switch)  # it belongs to another half
                yield None
                continue
            block(mask, switch)
            met.append(mask)
            yield mask
        else:
            v = int(np.abs(2 * np.sum(met, axis=0) - len(met)).argmin())
            pending += (
                ([*decided, sign * (v + 1)], [each for each in met if each[v] == (sign > 0)])
                for sign in (1, -1)
            )
        cores.sat.add([-switch])


def _trimmed(minimum: Minimum, mask: Array, decided: list[int], clock: Clock) -> Array:
    clock.check(50 + 3 * len(mask))
    members = sorted(np.flatnonzero(mask).tolist(), key=lambda v: v + 1 in decided)
    return as_mask(minimum.problem.trim(members), len(mask))
