"""The best certificate for a diagram, by column generation over its arcs."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterator

import numpy as np

from diverse_engines.backends.model import LinearProgram
from diverse_engines.certificates import TOLERANCE, Certificate, Goal
from diverse_engines.diagram.graph import Diagram
from diverse_engines.diagram.optimising.flow import Flow
from diversecli.plugin import Array, Clock

_SMOOTHING = 0.9, 0.75, 0.5, 0.25, 0
_ALL_AT_ONCE, _NEARLY_ALL = 2500, 3
"""Up to so many arcs, or so many times those met, one program with all of them beats many rounds."""
_WORTH_PASSES = 200_000
"""With so many arcs, the linear program is slow enough to want a good start."""
_PASSES, _RECENT = 100, 20


def price(diagram: Diagram, goal: Goal, weights: Array) -> tuple[Certificate, Array]:
    """The certificate of these weights, and the arcs of a heaviest solution."""
    arcs = diagram.heaviest(weights)
    return goal.certify(weights, weights[diagram.members(arcs)].sum()), arcs


def relax(
    diagram: Diagram, goal: Goal, start: list[Array], clock: Clock
) -> Iterator[tuple[Certificate, Array]]:
    """Ever better certificates, each with a fractional flow.

    The linear program has only the arcs of the solutions met so far, but mixes them freely wherever they
    cross, so it takes few rounds. The duals are smoothed toward the best weights (Wentges, 1997).
    """
    counts = np.sum([diagram.members(arcs) for arcs in start], axis=0)
    best, arcs = price(diagram, goal, goal.tangent(counts))
    values = np.bincount(np.concatenate(start), minlength=len(diagram.head)).astype(float)
    yield best, values
    if best.value < goal.gains[goal.given + counts].sum() + TOLERANCE:
        return
    recent = deque([arcs], _RECENT)
    if len(diagram.head) > _WORTH_PASSES or not goal.fits_solver(diagram.size):
        for certificate, arcs in _by_passes(diagram, goal, counts, clock):
            recent.append(arcs)
            yield (best := min(best, certificate, key=lambda each: each.value)), values
    if not goal.fits_solver(diagram.size):
        return
    met = np.unique(np.concatenate([*start, *recent]))
    few_remain = len(values) <= max(_ALL_AT_ONCE, _NEARLY_ALL * len(met))
    flow = Flow(program := LinearProgram(once=few_remain), diagram, goal)
    growing = flow.add(np.arange(len(values)) if few_remain else met, clock)
    while growing and (value := program.solve(clock)) is not None:
        duals, values, growing = flow.counts.weights(), flow.values(), False
        for share in (0,) if few_remain else _SMOOTHING:
            clock.check(2 * diagram.cost)
            certificate, arcs = price(diagram, goal, share * best.weights + (1 - share) * duals)
            best = min(best, certificate, key=lambda each: each.value)
            growing |= flow.add(arcs, clock)
        yield best, values
        if best.value < value + flow.counts.constant + TOLERANCE:
            return


def _by_passes(
    diagram: Diagram, goal: Goal, counts: Array, clock: Clock
) -> Iterator[tuple[Certificate, Array]]:
    """Frank and Wolfe's method (1956), on gains that are smoothed around slowly moving weights."""
    mixture, centre = counts.astype(float), goal.tangent(counts)
    units = np.arange(goal.r)
    slopes = goal.slopes[goal.given[:, None] + units]
    for number in range(1, _PASSES + 1):
        clock.check(2 * diagram.cost + slopes.size / 50)
        wanted = (mixture[:, None] + (slopes - centre[:, None]) / 2 - units).clip(0, 1).sum(axis=1)
        weights = centre + 2 * (wanted - mixture)
        if number % 20 == 0:
            centre = (centre + weights) / 2
        certificate, arcs = price(diagram, goal, weights)
        towards = goal.r * diagram.members(arcs) - mixture
        mixture += towards * np.clip(weights @ towards / (2 * towards @ towards + 1e-9), 0, 1)
        yield certificate, arcs
