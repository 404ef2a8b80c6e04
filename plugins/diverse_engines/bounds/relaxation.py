"""Certificates from the linear relaxation over the counts y_v, at any size and at any moment."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from diverse_engines.backends.formulation import Formulation
from diverse_engines.certificates import Certificate, Goal
from diverse_engines.structure.rows import flattened
from diverse_engines.structure.structure import typical_amounts
from diversecli.plugin import Array, Clock

_ROUND = 100
_PATIENCE = 12
"""Rounds in which the bound falls by less than `_WORTHWHILE` of itself, before it counts as settled."""
_WORTHWHILE = 2e-4


class Relaxation:
    """The counts of r solutions meet r times each row of Ax ≥ b, and the limit on the cost is one such row.

    For any multipliers u ≥ 0, no solution weighs more than −ub under the weights −uA. So each step of a
    first-order method gives a true bound. The method is the primal-dual hybrid gradient with restarts
    (Applegate et al., 2021), and a step costs one pass over the rows.
    """

    def __init__(self, formulation: Formulation, goal: Goal, clock: Clock):
        from diverse_engines.bounds.relaxation_loops import Program

        costs, rows = formulation.structure.costs, flattened(formulation.rows())
        clock.check(len(costs) + len(rows.amounts) / 3)
        unit = max(formulation.k / max(goal.search.most_elements, 1), 1)
        starts, members = (
            np.append(0, len(costs) + rows.sets.starts),
            np.append(np.arange(len(costs)), rows.sets.members),
        )
        units = typical_amounts(rows)
        values = np.append(-costs / unit, rows.amounts / units[rows.sets.owners])
        least = np.append(-formulation.k / unit, rows.limits / units)
        self._goal, self._owners = goal, np.arange(len(least)).repeat(np.diff(starts))
        self._size, helpers = len(costs), max(int(members.max(initial=0)) + 1 - len(costs), 0)
        primal = 1 / np.maximum(np.bincount(members, np.abs(values), self._size + helpers), 1)
        dual = 1 / np.maximum(np.bincount(self._owners, np.abs(values), len(least)), 1)
        slopes = np.append(goal.slopes, np.zeros(goal.r))  # a helper gains nothing
        given = np.append(goal.given, np.full(helpers, len(goal.slopes)))
        self._program = Program(starts, members, values, goal.r * least, slopes, given, goal.r, primal, dual)
        counts = goal.search.masks[len(goal.search.question.given) :].sum(axis=0)
        self._counts = np.append(counts, np.zeros(helpers))

    def certificates(self, clock: Clock) -> Iterator[Certificate]:
        from diverse_engines.bounds.relaxation_loops import average_steps

        program, multipliers = self._program, np.zeros(len(self._program.least))
        balance, record, stale, total = 1.0, np.inf, 0, 0
        while stale < _PATIENCE:
            steps = _ROUND + total // 8
            before = self._counts, multipliers
            self._counts, multipliers = average_steps(program, *before, balance, steps)
            yield (certificate := self._certify(multipliers))
            clock.check(200 + steps * (len(program.members) + 5 * len(self._counts)) / 400)
            moved = (
                np.linalg.norm((self._counts - before[0]) / program.primal_steps**0.5),
                np.linalg.norm((multipliers - before[1]) / program.dual_steps**0.5),
            )
            if min(moved) > 1e-9:
                balance = float(np.sqrt(balance * moved[1] / moved[0]))
            gained = certificate.value < record - _WORTHWHILE * abs(certificate.value)
            record, stale, total = (
                (certificate.value, 0, total + steps) if gained else (record, stale + 1, total + steps)
            )

    def _certify(self, multipliers: Array) -> Certificate:
        program, goal = self._program, self._goal
        terms = program.values * multipliers[self._owners]
        weights = -np.bincount(program.members, terms, len(self._counts))
        rounding = 1e-12 * (np.abs(terms).sum() + np.abs(program.least) @ multipliers)
        heaviest = rounding - program.least @ multipliers / goal.r - weights[self._size :].clip(max=0).sum()
        return goal.certify(weights[: self._size], float(heaviest))
