"""The linear program that mixes known solutions with a total weight of r."""

from __future__ import annotations

import numpy as np

from diverse_engines.backends.counts import Counts
from diverse_engines.backends.model import LinearProgram
from diverse_engines.certificates import Goal
from diversecli.plugin import Array, Clock


class Master:
    def __init__(self, goal: Goal, size: int):
        self._program = LinearProgram()
        self._counts = Counts(self._program, goal)
        self._total = self._program.row((), goal.r, goal.r)
        self._known = set[bytes]()
        self.columns = np.zeros((0, size), bool)

    def add(self, mask: Array, clock: Clock) -> bool:
        """Add a solution, and say whether it is new."""
        if mask.tobytes() in self._known:
            return False
        clock.check(20 + 2 * int(mask.sum()))
        self._known.add(mask.tobytes())
        variable = self._program.variable()
        self._total.SetCoefficient(variable, 1)
        for v in np.flatnonzero(mask).tolist():
            self._counts.add(v, variable)
        self.columns = np.vstack([self.columns, mask])
        return True

    def solve(self, clock: Clock) -> tuple[float, Array] | None:
        """The best mixture's value, and the duals of the elements."""
        if (value := self._program.solve(clock)) is None:
            return None
        return value + self._counts.constant, self._counts.weights()
