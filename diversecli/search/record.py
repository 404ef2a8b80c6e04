"""The record of the search for a collection."""

from __future__ import annotations

import threading
from collections.abc import Iterable
from functools import cached_property

import numpy as np

from diversecli.model.clock import Clock
from diversecli.model.conditions import within_quotas
from diversecli.model.family import Array
from diversecli.model.solutions import (
    Measure,
    Solution,
    as_mask,
    as_masks,
    as_solution,
    counting_bound,
    distance_matrix,
    diversity,
    measured,
)
from diversecli.search.checking import require_allowed
from diversecli.search.faults import FalseClaim
from diversecli.search.minimum import Minimum
from diversecli.search.question import Question


class Collection:
    def __init__(self, masks: Array, distances: Array):
        self.masks, self.distances = masks, distances

    @cached_property
    def solutions(self) -> tuple[Solution, ...]:
        return tuple(map(as_solution, self.masks))


def _firsts(distances: Array) -> Array:
    """The mask of the solutions that repeat no earlier one."""
    return np.asarray((distances == 0).argmax(axis=1) == np.arange(len(distances)))


def merit(distances: Array, measure: Measure) -> tuple[int, int, int]:
    """The diversity, and then for ties the number of different solutions and the other measure."""
    different = int(_firsts(distances).sum())
    return measured(distances, measure), different, measured(distances, "min" if measure == "sum" else "sum")


class Search:
    """The best collection and the best bound. It checks all that it is offered, and is safe across threads.

    Its clock stops as soon as the question is answered.
    """

    def __init__(self, minimum: Minimum, question: Question, k: int, clock: Clock):
        self.problem, self.threads, self.seed = minimum.problem, minimum.threads, minimum.seed
        self.minimum, self.question, self.clock = minimum, question, clock
        self.k = min(k, int(minimum.costs.sum()))
        """The most that a solution may cost, which without costs is its size."""
        self.most_elements = int(np.sort(minimum.costs).cumsum().searchsorted(self.k, "right"))
        """That k can pay for."""
        self.diversity = -1
        """Of `collection`, and -1 while there is none."""
        self.upper_bound = self._evident_bound()
        self.solution_count: int | None = None
        """How many solutions there are, once that is proved to be too few."""
        self.phase = "searching"
        """A few words for the progress display. Engines set it."""
        self._best = Collection(np.zeros((0, self.problem.size), bool), np.zeros((0, 0), np.int64))
        self._merit = -1, 0, 0
        self._found, self._checked = dict.fromkeys(question.given), set[bytes]()
        self._lock = threading.RLock()
        self._offer_found()
        minimum._on_change = self._follow_minimum
        self._follow_minimum()

    @property
    def collection(self) -> tuple[Solution, ...]:
        return self._best.solutions

    @property
    def masks(self) -> Array:
        """`collection` with a row for each solution, which is quicker at large sizes. Read only."""
        return self._best.masks

    @property
    def found(self) -> tuple[Solution, ...]:
        """Up to r different solutions that were offered one at a time."""
        with self._lock:
            return tuple(self._found)

    @property
    def goal(self) -> int:
        """The least diversity that is still worth finding."""
        least = max(self.diversity + 1, self.question.target or 0)
        return least + least % self.stride

    @property
    def stride(self) -> int:
        """2 if every diversity is even: distances are, between sets of one size, and y(r − y), for odd r."""
        one_size = self.minimum.lower_bound == self.k and not self.minimum.weighted
        return 2 if one_size or (self.question.measure == "sum" and self.question.r % 2) else 1

    @property
    def answered(self) -> bool:
        target = self.question.target
        if self.solution_count is not None or self.diversity == self.upper_bound:
            return True
        return target is not None and not self.diversity < target <= self.upper_bound

    def offer(self, solutions: Iterable[Iterable[int]] | Array) -> bool:
        """Keep these r solutions, or rows of booleans, if they are the best. True if the diversity rose."""
        question, masks = self.question, self._as_masks(solutions)
        if len(masks) != question.r:
            raise FalseClaim(f"offered {len(masks)} solutions instead of {question.r}")
        if tuple(map(as_solution, masks[: len(question.given)])) != question.given:
            raise FalseClaim("offered a collection that does not begin with the given solutions")
        distances = distance_matrix(masks)
        new = merit(distances, question.measure)
        if question.distinct and new[1] < question.r:
            raise FalseClaim("offered a solution twice, although they must be distinct")
        if (unchecked := _firsts(distances) & [mask.tobytes() not in self._checked for mask in masks]).any():
            self.check(masks[unchecked])
        return self._keep(Collection(masks, distances), new)

    def offer_solution(self, solution: Iterable[int]) -> None:
        """Note one solution. As soon as such solutions make a collection, that is offered."""
        r, candidate = self.question.r, frozenset(map(int, solution))
        if len(self._found) >= r or candidate in self._found:
            return
        self.check(masks := self._as_masks([candidate]))
        with self._lock:
            self._checked.add(masks[0].tobytes())
            if len(self._found) < r:
                self._found[candidate] = None
        self._offer_found()

    def bound(self, value: int) -> None:
        """Claim that no collection has a diversity above `value`."""
        with self._lock:
            self.minimum.statistics.credit("upper bound", self.upper_bound - int(value))
            self.upper_bound = min(self.upper_bound, int(value))
            self._settle()

    def exhausted(self) -> None:
        """Claim that there is no solution but those in `found`, and that they are too few."""
        if not self._found:
            self.minimum.bound(self.k + 1)
        with self._lock:
            self.solution_count = len(self._found)
            self._settle()

    def _retract(self) -> None:
        """Keep only what this record has checked itself."""
        with self._lock:
            self.minimum.lower_bound, self.solution_count = self.minimum._evident, None
            self.upper_bound = self._evident_bound()

    def _evident_bound(self) -> int:
        question, given = self.question, self.question.given
        bound = counting_bound(self.problem.size, self.most_elements, question.r, question.measure)
        if len(given) == question.r or (len(given) > 1 and question.measure == "min"):
            return diversity(given, question.measure)
        return bound

    def _offer_found(self) -> None:
        question, found = self.question, self.found
        rows = [*question.given, *found[len(set(question.given)) :]][: question.r]
        if len(rows) == question.r:
            self.offer(rows)
        elif rows and self.diversity < 0 and not question.distinct:
            if question.given:
                self.offer((rows * question.r)[: question.r])
            else:  # copies of a checked solution need neither memory nor a check
                copies = np.broadcast_to(as_mask(rows[0], self.problem.size), (question.r, self.problem.size))
                self._keep(Collection(copies, np.zeros((question.r, question.r), np.int64)), (0, 1, 0))

    def _keep(self, collection: Collection, new: tuple[int, int, int]) -> bool:
        with self._lock:
            rose = new[0] > self.diversity
            if new > self._merit:
                self.minimum.statistics.credit("diversity", new[0] - max(self.diversity, 0))
                self._best, self._merit, self.diversity = collection, new, new[0]
                self._settle()
        return rose

    def _as_masks(self, solutions: Iterable[Iterable[int]] | Array) -> Array:
        if isinstance(solutions, np.ndarray) and solutions.dtype == bool:
            if solutions.shape[1:] != (self.problem.size,):
                raise FalseClaim("offered masks that do not fit the universe")
            return solutions.copy()
        return as_masks([self.minimum._within_universe(each) for each in solutions], self.problem.size)

    def check(self, masks: Array) -> None:
        """Raises unless the question allows each of these solutions."""
        require_allowed(self.minimum, masks, self.k, self.question.minimal)
        if not all(map(self._admits, masks)):
            raise FalseClaim("offered a solution that is not among those to choose from")

    def _admits(self, mask: Array) -> bool:
        """The conditions that a swap or some padding may break."""
        among = self.question.among
        return within_quotas(self.problem, mask) and (among is None or as_solution(mask) in among)

    def _follow_minimum(self) -> None:
        if self.minimum.cost <= self.k:
            self.offer_solution(self.minimum.solution)
        with self._lock:
            if self.minimum.lower_bound > self.k:
                self.solution_count = 0
            self._settle()

    def _settle(self) -> None:
        self.upper_bound -= self.upper_bound % self.stride
        if self.upper_bound < self.diversity and self.diversity >= 0:
            raise FalseClaim(f"claimed the bound {self.upper_bound}, but {self.diversity} is reachable")
        if self.diversity >= 0 and self.solution_count is not None:
            raise FalseClaim("claimed that there is no collection, but one is known")
        if self.answered:
            self.clock.stop()
