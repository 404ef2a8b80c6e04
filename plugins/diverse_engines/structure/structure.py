"""A problem's speed-ups for the methods: its own, or else those that follow from its sets."""

from __future__ import annotations

import threading
from collections.abc import Callable, Iterator
from itertools import islice
from typing import Any, Generic, TypeVar

import numpy as np

from diverse_engines.race import Work, finish
from diverse_engines.structure import dominance, trimming
from diverse_engines.structure.rows import condition_rows, hitting_rows
from diverse_engines.structure.states import HittingStates
from diversecli.plugin import (
    Array,
    Clock,
    Conditioned,
    Minimum,
    Problem,
    Row,
    Rows,
    SetFamily,
    SetProblem,
    Solution,
    States,
    Walker,
    as_solution,
)

T = TypeVar("T")
_SETS_AT_ONCE, _ROWS_AT_ONCE = 2000, 300
_MOST_ENUMERATED = 10_000_000
"""Sets times elements."""


class _once(Generic[T]):
    """As `cached_property`, whose lock up to Python 3.11 would make all threads wait for one."""

    def __init__(self, make: Callable[[Any], T]):
        self._make = make

    def __get__(self, instance: Any, owner: type) -> T:
        made: T = vars(instance).setdefault(self._make.__name__, self._make(instance))
        return made


class _Follower(Clock):
    def follow(self, clock: Clock) -> None:
        self._parent = clock


class Structure:
    """Each part is made once, when it is first needed, and on no stage's budget."""

    def __init__(self, problem: Problem, costs: Array):
        self.problem, self.costs, self._clock = problem, costs, _Follower()
        self._rows, self._finding = list[Row](), threading.Lock()
        self._unread: Iterator[Row] | None = None
        empty = Rows.of()
        self.conditions = (
            problem if isinstance(problem, Conditioned) else Conditioned(problem, empty, empty, 0, empty)
        )
        self.base = self.conditions.base
        self.variables = problem.size + len(self.conditions.optional)
        """The keys of `rows`: the elements, and then for each optional row whether it is let off."""
        self.learned: list[tuple[int, ...]] = []
        """Sets that `missed` has named, for all solvers to share."""
        self.proof: list[Row] = []
        """Rows whose linear relaxation implies the minimum, once cores have proved it.

        Keys from `variables` on are helpers: some choice of 0 or 1 for each meets all rows.
        """
        self.enumerated = 0
        """The last k for which `minimal_batches` has come to its end."""
        self.reduced_costs: Array | None = None
        """From the linear relaxation, if it was solved. The lowest are the likeliest in a cheap solution."""

    @staticmethod
    def of(minimum: Minimum) -> Structure:
        if Structure not in minimum.cache:
            minimum.cache.setdefault(Structure, Structure(minimum.problem, minimum.costs))
        structure: Structure = minimum.cache[Structure]
        return structure

    def stop_with(self, clock: Clock) -> None:
        """For this structure, and all that it hands down to."""
        self._clock.follow(clock)

    def learn(self, candidate: Solution) -> bool:
        """Note the sets that the candidate misses, and say whether there were any."""
        missed = [
            tuple(map(int, set(each))) for each in islice(self.problem.missed(candidate), _SETS_AT_ONCE)
        ]
        self.learned += dict.fromkeys(missed)
        return bool(missed)

    def excess(self, mask: Array, k: int) -> list[int] | None:
        """Elements of the mask that together exceed k or a quota, if there are any."""
        quotas = self.conditions.at_most
        if len(exceeded := np.flatnonzero(quotas.totals(mask) > quotas.limits)):
            return [v for v in quotas.sets[exceeded[0]].tolist() if mask[v]]
        return np.flatnonzero(mask & (self.costs > 0)).tolist() if self.costs[mask].sum() > k else None

    def hand_down(self, part: Structure, taken: Array, free: Array, is_restriction: bool) -> None:
        """To the structure of a smaller problem over the elements `free`."""
        part._clock = self._clock
        part.reduced_costs = None if self.reduced_costs is None else self.reduced_costs[free]
        if self.learned and is_restriction and part.problem.sets is None:
            known = SetProblem(self.problem.size, self.learned[:]).restrict(as_solution(taken), free.tolist())
            part.learned = list(dict.fromkeys(known.sets))

    @_once
    def sets(self) -> SetFamily | None:
        """The base's sets, less most of those that contain another. The solutions stay the same."""
        return None if self.base.sets is None else dominance.essential(self.base.sets, self.base.size)

    @_once
    def couplings(self) -> SetFamily:
        return self.sets if self.sets is not None and self.base is self.problem else self.problem.couplings()

    @_once
    def states(self) -> States | None:
        own = self.problem.states(self._clock)
        if own is None and self.sets is not None and self.base is self.problem:
            return HittingStates(self.problem.size, self.sets)
        return own

    @_once
    def condition_rows(self) -> list[Row]:
        return list(condition_rows(self.conditions))

    @property
    def rows(self) -> list[Row]:
        """They say all about a problem that lists its sets."""
        return finish(self.find_rows(self._clock))

    def find_rows(self, clock: Clock) -> Work[list[Row]]:
        """`rows`, with pauses. The methods that want them share the work."""
        while True:
            with self._finding:
                unread, self._unread = self._unread, None  # so after an error or a stop it starts again
                if unread is None:
                    unread, self._rows = self._each_row(), []
                self._rows += (batch := list(islice(unread, _ROWS_AT_ONCE)))
                self._unread = unread
                if not batch:
                    return self._rows
            clock.check(10 * len(batch))
            yield

    def _each_row(self) -> Iterator[Row]:
        sets = list(self.sets or ())
        for row in self.base.rows(self._clock):
            if row.least == 1 and list(row.coefficients.values()) == [1, 1] and not row.pairs:
                sets.append(tuple(row.coefficients))  # so that cliques cover it
            else:
                yield row
        yield from hitting_rows(sets, self._clock)
        yield from self.condition_rows

    @_once
    def required(self) -> Rows:
        """The sets and then the rows of `at_least`, for a problem that lists its sets."""
        assert self.sets is not None
        return Rows.counting(self.sets) + self.conditions.at_least

    @_once
    def limits(self) -> Rows:
        """Rows that must be at most their limits, and that no walker knows. Amounts may be below 0."""
        at_least, at_most = self.conditions.at_least, self.conditions.at_most
        return at_most if self.sets is not None else at_most + negated(at_least)

    @property
    def has_own_batches(self) -> bool:
        return type(self.problem).minimal_batches is not Problem.minimal_batches and (self.costs == 1).all()

    @property
    def enumerates(self) -> bool:
        """Whether `minimal_batches` is worth a call."""
        sets = self.problem.sets
        return self.has_own_batches or (sets is not None and len(sets) * len(self.costs) <= _MOST_ENUMERATED)

    def minimal_batches(self, k: int, clock: Clock) -> Iterator[Array] | None:
        """As `Problem.minimal_batches`, where k limits the cost."""
        if self.has_own_batches:
            return self.problem.minimal_batches(k, clock)
        from diverse_engines.structure.enumeration import minimal_batches

        assert self.sets is not None
        return minimal_batches(self.sets, self.costs, k, clock)

    def walker(self, minimal: bool) -> Walker:
        """Its states are solutions once they keep to `limits`."""
        conditions = self.conditions
        if self.sets is None and (len(conditions.optional) or (minimal and len(conditions.at_least))):
            return Walker(trimming.walk, (self.problem, None))
        return self._base_walker

    @_once
    def _base_walker(self) -> Walker:
        if self.base is self.problem or self.sets is None:
            if (own := self.base.walker(self._clock)) is not None:
                return own
            if (annealer := self.base.annealer(self._clock)) is not None or self.sets is None:
                return Walker(trimming.walk, (self.base, annealer))
        from diverse_engines.structure.walk import walker

        rows, misses = self.required + self.conditions.optional, self.conditions.misses
        return walker(self.problem.size, rows, len(self.sets), len(self.required), misses)


def negated(rows: Rows) -> Rows:
    return Rows(rows.sets, -rows.amounts, -rows.limits)


def typical_amounts(rows: Rows) -> Array:
    """For each row, the mean size of its amounts, or 1."""
    totals = np.bincount(rows.sets.owners, np.abs(rows.amounts), len(rows))
    return np.asarray(np.maximum(totals / rows.sets.sizes.clip(min=1), 1))
