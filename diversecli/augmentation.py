"""Theorem 6 of the paper on its own, for solutions from any source."""

from __future__ import annotations

import math
from collections.abc import Hashable, Iterable, Iterator
from contextlib import suppress
from typing import Literal, TypeVar

from diversecli.model.clock import Clock, Stopped
from diversecli.model.errors import Declined, UsageError
from diversecli.model.options import Options
from diversecli.model.problem import Problem
from diversecli.model.solutions import Measure, Solution, SolutionClass
from diversecli.registry import installed
from diversecli.run.plan import AUGMENTING_ENGINE
from diversecli.search.augmenter import Augmenter
from diversecli.search.faults import FalseClaim, blaming
from diversecli.search.minimum import Minimum
from diversecli.search.question import Question
from diversecli.search.record import Search

Label = TypeVar("Label", bound=Hashable)


def augment(
    bases: Iterable[Iterable[Label]],
    universe: Iterable[Label],
    *,
    k: int,
    r: int | None = None,
    measure: Literal["sum", "total", "min"] = "sum",
    time_limit: float = 60,
) -> list[set[Label]]:
    """Pad bases to at most k elements of the universe, so that the sets are as far apart as possible.

    Without `r`, each base is padded, and the i-th set returned holds the i-th base. With `r`, the r bases to
    pad are chosen too: a base may serve several times, and one of more than k elements cannot serve. Either
    result is optimal (Theorem 6 of the paper for `sum`, Section 6 for `min`).

    Raises `UsageError` for a base outside the universe, or if k is too small for a base (with `r`, for all
    of them). Raises `TimeoutError` when the time limit (0 for none) runs out.

    Padding takes polynomial time for `sum`. So it does for `min` if the universe has k elements for each
    set, and otherwise it can take exponential time. Choosing among s bases pads at most s^r tuples.
    """
    if k is None:
        raise UsageError("k must be a whole number, not None")
    options = Options(k=k, r=1 if r is None else r, measure=measure, time_limit=time_limit)
    labels = list(dict.fromkeys(universe))
    number = {label: v for v, label in enumerate(labels)}
    numbered = [_numbered(base, number) for base in bases]
    size, k, clock = len(labels), min(int(k), len(labels)), Clock(time_limit or math.inf)
    augmenter = _preferred("min" if measure == "min" else "sum")
    try:
        if r is None:
            padded = _pad(numbered, size, k, augmenter, clock)
        else:
            padded = _choose(numbered, size, k, options.r, augmenter, clock)
    except Stopped:
        raise TimeoutError(f"the best padding was not proved within {time_limit} seconds") from None
    return [{labels[v] for v in solution} for solution in padded]


def _numbered(base: Iterable[Label], number: dict[Label, int]) -> Solution:
    try:
        return frozenset(number[label] for label in base)
    except KeyError as error:
        raise UsageError(f"a base holds {error.args[0]!r}, which is not in the universe") from None


def _preferred(measure: Measure) -> Augmenter:
    for augmenter in installed().augmenters.items.values():
        if augmenter.measure == measure:
            return augmenter
    raise Declined(f"no installed augmenter maximises {measure}")


def _as_class(base: Solution) -> SolutionClass:
    return tuple(zip(sorted(base)))


def _pad(bases: list[Solution], size: int, k: int, augmenter: Augmenter, clock: Clock) -> list[Solution]:
    if not bases:
        return []
    if (largest := max(map(len, bases))) > k:
        raise UsageError(f"a base has {largest} elements, so k must be at least that, not {k}")
    with blaming(installed().augmenters.describe(augmenter.name)):
        padded = list(augmenter.augment(list(map(_as_class, bases)), size, k, 0, clock) or ())
        if not all(base <= each and len(each) <= k for base, each in zip(bases, padded, strict=True)):
            raise FalseClaim("returned a set that is too large, or does not hold its base")
    return padded


def _choose(
    bases: list[Solution], size: int, k: int, r: int, augmenter: Augmenter, clock: Clock
) -> list[Solution]:
    """The paper's engine searches the tuples, as it does for any problem that names its classes."""
    if not bases:
        raise UsageError(f"there is no base to choose {r} from: give at least one, which may be empty")
    if (least := min(map(len, bases))) > k:
        raise UsageError(f"the smallest base has {least} elements, so k must be at least that, not {k}")
    problem = _Supersets(size, [base for base in bases if len(base) <= k])
    question = Question(r=r, measure=augmenter.measure, augmenters=(augmenter,))
    search = Search(Minimum(problem, Clock(), threads=1, seed=0), question, k, Clock(parent=clock))
    engines = installed().engines
    with blaming(engines.describe(AUGMENTING_ENGINE)), suppress(Stopped):
        engines.get(AUGMENTING_ENGINE).run(search)
    if not search.answered:
        clock.check()
        raise MemoryError("the search among these bases exceeds its memory budget")
    return list(search.collection)


class _Supersets(Problem):
    """A solution is any set that holds one of the bases."""

    def __init__(self, size: int, bases: list[Solution]):
        super().__init__(size)
        self._bases = sorted(dict.fromkeys(bases), key=len)

    def is_solution(self, candidate: Solution) -> bool:
        return any(map(candidate.issuperset, self._bases))

    def missed(self, candidate: Solution) -> Iterator[Solution]:
        if not self.is_solution(candidate):
            yield frozenset().union(*self._bases) - candidate

    def greedy(self) -> Solution:
        return self._bases[0]

    def classes(self, k: int, clock: Clock) -> Iterator[SolutionClass]:
        return (_as_class(base) for base in self._bases if len(base) <= k)
