"""Holds an augmenter against all the supersets that it could have chosen."""

from __future__ import annotations

from math import prod
from random import Random

from diversecli.model.clock import Clock
from diversecli.model.errors import Declined
from diversecli.model.solutions import Solution, SolutionClass
from diversecli.registry import installed
from diversecli.search.augmenter import Augmenter
from diversecli.testing import reference
from diversecli.testing.cases import MOST_HEADS, showing
from diversecli.testing.reference import require


def check_augmenter(augmenter: Augmenter | str, *, cases: int = 300, seed: int = 0) -> None:
    """Check on random tuples of classes that the result is valid and the best. It may decline some."""
    subject = installed().augmenters.get(augmenter) if isinstance(augmenter, str) else augmenter
    rng, served = Random(seed), 0
    for _ in range(cases):
        size = rng.randint(0, 8)
        k = rng.choice([rng.randint(0, size), min(size, 2), min(size, 3)])
        widest = rng.choice([1, 1, 3, size])
        classes = [_random_class(rng, size, k, widest) for _ in range(rng.randint(1, 6))]
        classes = [rng.choice(classes) if rng.random() < 0.3 else groups for groups in classes]
        places = [_described(groups, size, k) for groups in classes]
        while prod(sorted(map(len, places))[:-2]) > MOST_HEADS:
            del classes[-1], places[-1]
        best = reference.best_of_product(places, subject.measure)
        floor = max(rng.choice([0, 0, best - 1, best, best + 1]), 0)
        with showing(augmenter=subject.name, classes=classes, size=size, k=k, floor=floor):
            try:
                chosen = subject.augment(classes, size, k, floor, Clock())
            except Declined:
                continue
            served += 1
            if chosen is None:
                require(best < floor, f"it returned None, but {best} is reachable")
                continue
            require(len(chosen) == len(classes), f"it returned {len(chosen)} sets")
            for each, place in zip(chosen, places, strict=True):
                require(frozenset(each) in place, f"{sorted(each)} is too large or not of its class")
            value = reference.value([frozenset(each) for each in chosen], subject.measure)
            require(value == best or best < floor, f"it reached {value}, but {best} is reachable")
    require(served, "the augmenter declined every case")


def _random_class(rng: Random, size: int, k: int, widest: int) -> SolutionClass:
    unused, groups = rng.sample(range(size), size), []
    for _ in range(rng.randint(0, k)):
        if unused:
            width = rng.randint(1, widest)
            groups.append(tuple(sorted(unused[:width])))
            del unused[:width]
    return tuple(groups)


def _described(groups: SolutionClass, size: int, k: int) -> list[Solution]:
    return [
        each for each in reference.subsets(size) if len(each) <= k and not any(map(each.isdisjoint, groups))
    ]
