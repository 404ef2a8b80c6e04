"""One solution of a problem in an integer program, with rows that grow as violated ones are found."""

from __future__ import annotations

import math
import threading
from collections import defaultdict

from diverse_engines.backends.model import IntegerProgram
from diverse_engines.structure.rows import minimality_rows
from diverse_engines.structure.structure import Structure
from diversecli.plugin import Array, Clock, Row, SetFamily, Solution, as_mask, as_solution


class Formulation:
    """What holds for each solution that costs at most k. The models of one search share what they learn."""

    def __init__(self, structure: Structure, k: int, minimal: bool):
        self.structure, self.problem, self.k, self.minimal = structure, structure.problem, k, minimal
        self._learned, self._lacks_minimality = list[Row](), True
        self._known_sets, self._has_proof, self._lock = 0, False, threading.Lock()

    def rows(self, start: int = 0) -> list[Row]:
        own = self.structure.rows
        with self._lock:
            if self._lacks_minimality and (sets := self.own_sets) is not None:
                self._learned += minimality_rows(sets, self.problem.size)
            self._lacks_minimality = False
            fresh = self.structure.learned[self._known_sets :]
            self._known_sets += len(fresh)
            if not self._has_proof and (proof := self.structure.proof):
                self._has_proof = True
                self._learned += proof
            self._learned += [Row(dict.fromkeys(members, 1), 1) for members in fresh]
            return own[start:] + self._learned[max(start - len(own), 0) :]

    @property
    def own_sets(self) -> SetFamily | None:
        """If each element of a solution must be alone in one of these sets."""
        return self.structure.sets if self.minimal and self.problem.sets is not None else None

    def accepts(self, candidate: Solution) -> bool:
        """Whether this is a solution as asked for. If not, a new row cuts it off."""
        if self.structure.learn(candidate):
            return False
        if (excess := self.structure.excess(as_mask(candidate, self.problem.size), self.k)) is not None:
            self._learned.append(Row(dict.fromkeys(excess, -1), 1 - len(excess)))
            return False
        if self.minimal and (core := self.problem.trim(sorted(candidate))) != candidate:
            self._learned.append(self._no_superset(core))
            return False
        return True

    def _no_superset(self, core: Solution) -> Row:
        """Holding all of `core` leaves no room for more. Lacking one element frees all the room up to k."""
        costs = self.structure.costs
        weight = min(len(costs), self.k if costs.all() else len(costs)) - len(core) + 1
        return Row({v: -weight if v in core else -1 for v in range(len(costs))}, -weight * len(core))


class Copy:
    """The variables of one solution. The model relaxes the problem until `Formulation.accepts` its answer."""

    def __init__(self, model: IntegerProgram, formulation: Formulation, clock: Clock):
        self._model, self._formulation, self._row_count = model, formulation, 0
        self.variables = [model.variable() for _ in range(formulation.problem.size)]
        self._with_helpers = defaultdict(model.variable, enumerate(self.variables))
        costs = formulation.structure.costs.clip(
            max=formulation.k + 1
        )  # or one huge cost rounds the others away
        model.row(zip(self.variables, costs.tolist(), strict=True), upper=formulation.k)
        if sets := formulation.own_sets:
            self._require_own_sets(sets, clock)
        self.catch_up(clock)

    def catch_up(self, clock: Clock) -> None:
        """Add the rows that were learned since the last call."""
        model, variables = self._model, self._with_helpers
        for row in self._formulation.rows(self._row_count):
            clock.check(5 + 2 * len(row.coefficients) + 10 * len(row.pairs))
            terms = [(variables[v], coefficient) for v, coefficient in row.coefficients.items()]
            for u, v in row.pairs:
                terms.append((both := model.variable(), -1))
                model.row([(both, 1), (variables[u], -1), (variables[v], -1)], -1)
            model.row(terms, row.least)
            self._row_count += 1

    def mask(self) -> Array:
        return self._model.values(self.variables) > 0.5

    def solution(self) -> Solution:
        return as_solution(self.mask())

    def _require_own_sets(self, sets: SetFamily, clock: Clock) -> None:
        """A hitting set is minimal when each of its elements is alone in some set."""
        model = self._model
        needed = [model.row([(x, -1)], 0, math.inf) for x in self.variables]
        for members in sets:
            clock.check(10 + 4 * len(members))
            alone = model.variable()
            model.row(
                [(alone, len(members) - 1), *((self.variables[v], 1) for v in members)], upper=len(members)
            )
            for v in members:
                needed[v].SetCoefficient(alone, 1)
