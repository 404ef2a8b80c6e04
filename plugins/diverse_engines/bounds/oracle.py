"""The heaviest solution within k, from an integer program."""

from __future__ import annotations

import math
from collections.abc import Generator

import numpy as np

from diverse_engines.backends.formulation import Copy, Formulation
from diverse_engines.backends.model import IntegerProgram, solver_threads
from diversecli.plugin import Array, Clock, Search, as_solution

SCALE = 5040
"""Weights are whole multiples of one over this, so that the solver's arithmetic is exact."""


def on_grid(weights: Array) -> Array:
    return np.asarray(np.round(weights * SCALE) / SCALE)


class Oracle:
    def __init__(self, search: Search, formulation: Formulation, clock: Clock):
        self._formulation, self._clock, self._effort = formulation, clock, 1.0
        self._model = IntegerProgram(search.seed, solver_threads(search.threads), "simplex")
        self._copy = Copy(self._model, formulation, clock)

    def heaviest(self, weights: Array, hint: Array) -> Generator[None, None, tuple[float, Array | None]]:
        """A proved bound on the weight of any solution, and the mask of a heavy one if any was found.

        `weights` must be `on_grid`. A call that runs out of effort gives the next one more.
        """
        model, copy = self._model, self._copy
        model.maximize(zip(copy.variables, np.round(weights * SCALE).tolist(), strict=True))
        model.hint(copy.variables, hint)
        bound = math.inf
        while True:
            copy.catch_up(self._clock)
            outcome = yield from model.solve(self._clock, self._effort)
            bound = min(bound, outcome.bound / SCALE)
            self._effort *= 1 if outcome.finished else 2
            mask = copy.mask() if outcome.found else None
            if mask is not None and self._formulation.accepts(as_solution(mask)):
                return bound, mask
            if mask is None or not outcome.finished:
                return bound, None
