"""With slack few elements are fixed, but they are the hubs, which make an instance wide."""

from __future__ import annotations

import numpy as np

from diverse_engines.minimum.cores import complete_cores
from diverse_engines.race import Work
from diverse_engines.structure.structure import Structure
from diverse_engines.subproblem import Fixed, Solutions
from diversecli.plugin import Array, Clock, as_mask

_PROBE_STEPS = 100_000
_MOST_FAILURES = 12
"""In a row. The most used elements come first, and are the likeliest to be forced."""


def forced_elements(solutions: Solutions, clock: Clock) -> Work[Array]:
    """The mask of the elements that a short search shows to be in every solution within k."""
    minimum, k, known = solutions.minimum, solutions.k, solutions.minimum.cache.get(Fixed)
    candidates = known.taken if known else as_mask(minimum.solution, minimum.problem.size)
    cores, structure = (yield from complete_cores(minimum, clock)), Structure.of(minimum)
    uses = np.bincount(
        [v for row in structure.rows for v in row.coefficients] or [0], minlength=len(candidates)
    )[: len(candidates)]
    doubtful, forced = candidates.copy(), np.zeros(len(candidates), bool)
    yield from cores.find(k, [], clock)
    failures = 0
    for v in np.argsort(-uses, kind="stable").tolist():
        if doubtful[v] and failures < _MOST_FAILURES:
            failures += 1
            with clock.within(steps=_PROBE_STEPS) as brief:
                cores.sat.prefer((-1 - np.flatnonzero(doubtful)).tolist())
                mask = yield from cores.find(k, [-v - 1, *(1 + np.flatnonzero(forced)).tolist()], brief)
                if mask is None:
                    forced[v], failures = True, 0
                else:
                    doubtful &= mask
            yield
    return forced
