"""A collection as r units of flow from the root of a diagram, which has no symmetry among the solutions."""

from __future__ import annotations

from collections import defaultdict

import numpy as np

from diverse_engines.backends.counts import Counts
from diverse_engines.backends.model import Constraint, IntegerProgram, LinearProgram, Variable
from diverse_engines.certificates import Goal
from diverse_engines.diagram.graph import Diagram
from diversecli.plugin import Array, Clock

_MOST_TERMS = 8


class Flow:
    """The flow model of Martin, Rardin and Campbell (1990), on the arcs that are added to it."""

    def __init__(self, model: LinearProgram | IntegerProgram, diagram: Diagram, goal: Goal):
        self._model, self._diagram = model, diagram
        # A bound of r is implied. In a linear program it would only draw duals away from the counts.
        self._capacity = goal.r if isinstance(model, IntegerProgram) else np.inf
        self.counts = Counts(model, goal)
        self.added = np.zeros(len(diagram.head), bool)
        self._inlined = _inlined(diagram)
        self._variables: dict[int, Variable] = {}
        self._balance = defaultdict[int, Constraint](lambda: model.row((), 0, 0))
        self._balance[diagram.root] = model.row((), goal.r, goal.r)

    def add(self, arcs: Array, clock: Clock) -> bool:
        """Add those of the arcs that are new, and say whether there were any."""
        diagram, new = self._diagram, arcs[~self.added[arcs]]
        self.added[new] = True
        own = new[~self._inlined[diagram.head[new]]]
        for arc, head in zip(own.tolist(), diagram.head[own].tolist(), strict=True):
            self._variables[arc] = variable = self._model.variable(self._capacity)
            self._balance[head].SetCoefficient(variable, 1)
            for child in (children := [diagram.left.item(arc), diagram.right.item(arc)]):
                if self._inlined.item(child):
                    only = diagram.first_arc.item(child)
                    children += diagram.left.item(only), diagram.right.item(only)
                elif child > diagram.size:
                    self._balance[child].SetCoefficient(variable, -1)
                elif child < diagram.size:
                    self.counts.add(child, variable)
            clock.check(6 + 3 * len(children))
        return len(new) > 0

    def values(self) -> Array:
        """They are 0 for the arcs of inlined nodes."""
        flow = np.zeros(len(self.added))
        flow[list(self._variables)] = self._model.values(self._variables.values())
        return flow


def _inlined(diagram: Diagram) -> Array:
    """The mask of the nodes with one arc whose children can stand in for them, with few more terms."""
    inlined = np.diff(diagram.first_arc) == 1
    parents = np.bincount(np.r_[diagram.left, diagram.right], minlength=len(inlined))
    terms = (np.arange(len(inlined)) != diagram.size).astype(np.int64)
    for nodes, arcs, starts in diagram.layers:
        below = terms[diagram.left[arcs][starts]] + terms[diagram.right[arcs][starts]]
        inlined[nodes] &= (parents[nodes] == 1) | (below <= _MOST_TERMS) & (parents[nodes] > 1)
        terms[nodes] = np.where(inlined[nodes], below, 1)
    return np.asarray(inlined)


def decompose(diagram: Diagram, flow: Array, r: int, clock: Clock) -> list[Array]:
    """The arcs of r solutions. They add up to `flow` if it is integral, and else they round it."""
    remaining, solutions = flow.copy(), []
    for _ in range(r):
        clock.check(len(flow) / 10)
        fullest = np.lexsort((-remaining, diagram.head))[diagram.first_arc[:-1]]
        solutions.append(diagram.derive(fullest))
        remaining[solutions[-1]] -= 1
    return solutions
