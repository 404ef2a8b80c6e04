"""The Lagrangian bound that all engines share, and what follows from it for each measure.

Let y_v count the solutions that hold element v, and let `gains` be concave on 0..r. For any weights w,

    Σ gains[y_v]  =  Σ (gains[y_v] − w_v·y_v) + Σ_i w(S_i)  ≤  Σ max_y (gains[y] − w_v·y) + r·heaviest(w)

where heaviest(w) is at least the weight of every solution. The bound is computed from w alone, so it holds
however inexactly a solver found w. Given solutions only shift the counts: r is then the number of the others.
"""

from __future__ import annotations

import math
from abc import ABC, abstractmethod
from dataclasses import dataclass
from math import comb

import numpy as np

from diversecli.plugin import Array, Search, as_mask, diversity, least_sum

_MAX_VARIABLES = 200_000
TOLERANCE = 1e-5
"""Far above the rounding error of a sum of weights, and far below the gap between two diversities."""


def given_masks(search: Search) -> Array:
    given, size = search.question.given, search.problem.size
    return np.array([as_mask(each, size) for each in given], bool).reshape(len(given), size)


def offer(search: Search, masks: Array) -> None:
    """Offer these solutions after the given ones, unless they repeat one that they must not."""
    masks = np.concatenate([given_masks(search), masks])
    if not search.question.distinct or len({mask.tobytes() for mask in masks}) == len(masks):
        search.offer(masks)


def checking_steps(search: Search) -> float:
    """About what an `offer` takes."""
    return search.question.r * search.problem.size * (0.3 if search.question.minimal else 0.03)


class Goal(ABC):
    """An objective Σ gains[y_v], and how much of it a collection of some diversity must have."""

    def __init__(self, search: Search, gains: Array):
        self.search, self.gains, self.slopes = search, gains, np.diff(gains)
        self._falls = -self.slopes.astype(float)
        self.r = search.question.r - len(search.question.given)
        self.given = given_masks(search).sum(axis=0)
        """For each element, the count before any solution is added."""

    @abstractmethod
    def needed(self, diversity: int) -> int:
        """The least objective of a collection with at least this diversity. It never falls."""

    def fits_solver(self, size: int) -> bool:
        """Whether a model with r variables for each of `size` elements is small enough to build."""
        return size * self.r <= _MAX_VARIABLES

    def value(self, masks: Array) -> int:
        return int(self.gains[self.given + masks.sum(axis=0)].sum())

    def tangent(self, counts: Array) -> Array:
        """Weights under which these counts lose nothing: the slope of `gains` there."""
        return np.asarray(np.interp(self.given + counts, np.arange(len(self.slopes)) + 0.5, self.slopes))

    def best_counts(self, weights: Array, given: Array | int) -> tuple[Array, Array]:
        """For each weight, the least y that maximises gains[y] − w·y, and that maximum."""
        counts = np.minimum(np.maximum(self._falls.searchsorted(-weights) - given, 0), self.r)
        return counts, self.gains[given + counts] - weights * counts

    def losses(self, weights: Array, elements: Array) -> Array:
        """For each of these elements and each count y, how far gains[y] − w·y is below its maximum."""
        counts = np.arange(self.r + 1)
        net = self.gains[self.given[elements, None] + counts] - weights[elements, None] * counts
        return np.asarray(net.max(axis=1, keepdims=True) - net)

    def certify(self, weights: Array, heaviest: float) -> Certificate:
        terms = self.best_counts(weights, self.given)[1]
        rounding = 1e-13 * (np.abs(terms).sum() + self.r * np.abs(weights).sum())
        return Certificate(self, weights, heaviest, float(terms.sum() + self.r * heaviest + rounding))

    def implied_bound(self, value: float) -> int:
        """The largest diversity, up to the search's bound, that an objective of at most `value` allows."""
        low, high = 0, self.search.upper_bound
        while low < high:
            middle = (low + high + 1) // 2
            low, high = (middle, high) if self.needed(middle) <= value + TOLERANCE else (low, middle - 1)
        return low


class Distance(Goal):
    """The sum of the pairwise distances: an element in y of the r solutions adds y(r − y)."""

    def __init__(self, search: Search, even: bool = False):
        """`even` says that some best collection has only even distances, beyond what the search knows."""
        counts, given = np.arange(search.question.r + 1), search.question.given
        super().__init__(search, counts * (search.question.r - counts))
        self._even, self._among_given = even, diversity(given, "sum") if given else 0

    def needed(self, diversity: int) -> int:
        question, given = self.search.question, len(self.search.question.given)
        if question.measure == "sum":
            return diversity
        if given > 1:
            return self._among_given + diversity * (comb(question.r, 2) - comb(given, 2))
        return least_sum(diversity, question.r, self._even or self.search.stride == 2)


class Overlap(Goal):
    """Minus the sum of the pairwise intersections, for `min`: A and B are at most 2k − 2|A ∩ B| apart."""

    def __init__(self, search: Search, most_elements: int):
        counts = np.arange(search.question.r + 1)
        super().__init__(search, -counts * (counts - 1) // 2)
        self._most_elements = most_elements

    def needed(self, diversity: int) -> int:
        return -comb(self.search.question.r, 2) * (self._most_elements - math.ceil(diversity / 2))


def goals(search: Search) -> list[Goal]:
    """Those that bound the measure. `Overlap` adds nothing where all sizes are one, or costs set them."""
    if search.question.measure == "sum" or search.stride == 2 or search.minimum.weighted:
        return [Distance(search)]
    return [Distance(search), Overlap(search, search.most_elements)]


@dataclass(frozen=True, eq=False)
class Certificate:
    """Weights, and the bound `value` on the goal's objective that they prove."""

    goal: Goal
    weights: Array
    heaviest: float
    value: float

    @property
    def bound(self) -> int:
        return self.goal.implied_bound(self.value)

    def allowance(self, diversity: int) -> float:
        """What a collection of this diversity may lose in all.

        Its solutions' shortfalls from `heaviest` and its elements' `losses` add up to at most this.
        """
        return self.value - self.goal.needed(diversity) + TOLERANCE


class Certificates(dict[type[Goal], Certificate]):
    """The best certificate for each goal."""

    def keep(self, certificate: Certificate) -> None:
        """Also tells the goal's search the bound."""
        kind = type(certificate.goal)
        if kind not in self or certificate.value < self[kind].value:
            self[kind] = certificate
        certificate.goal.search.bound(certificate.bound)
