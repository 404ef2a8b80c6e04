"""The elements that the user includes in, or excludes from, every solution."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from diversecli.model.errors import UsageError
from diversecli.model.family import Array
from diversecli.model.instance import Instance, positions
from diversecli.model.options import Options
from diversecli.model.problem import Problem
from diversecli.model.solutions import Solution, as_mask, as_solution

_MOST_COMPARED = 20_000


class Choices(NamedTuple):
    """Engines never see these elements: they work on the problem that remains, with elements renumbered."""

    included: Solution
    excluded: Solution
    free: Sequence[int]
    complemented: bool = False
    """The user maximises, so the problem's solutions are what the user's leave out."""

    @classmethod
    def resolve(cls, instance: Instance, options: Options, complemented: bool = False) -> Choices:
        names = Names(instance)
        included = names.in_lists(options.include) | instance.included
        excluded = names.in_lists(options.exclude) | instance.excluded
        if both := included & excluded:
            label = instance.labels[min(both)]
            raise UsageError(f"{label!r} is both included and excluded: drop it from one list")
        fixed, everything = included | excluded, range(instance.size)
        free = [v for v in everything if v not in fixed] if fixed else everything
        return cls(included, excluded, free, complemented)

    @property
    def fixes_any(self) -> bool:
        return bool(self.included or self.excluded)

    @property
    def taken(self) -> Solution:
        """What every solution of the problem holds."""
        return self.excluded if self.complemented else self.included

    def apply(self, problem: Problem) -> Problem:
        return problem.restrict(self.taken, self.free) if self.fixes_any else problem

    def renumber(self, solution: Solution) -> Solution:
        """These elements of the remaining problem, as the instance numbers them."""
        return frozenset(self.free[v] for v in solution)

    def inward(self, solution: Solution) -> Solution:
        """A solution of the user's, as one of the remaining problem."""
        mask = as_mask(solution, len(self.free) + len(self.included) + len(self.excluded))
        return as_solution((mask[self.free] if self.fixes_any else mask) ^ self.complemented)

    def outward(self, masks: Array) -> Array:
        """Solutions of the remaining problem, as the user's."""
        whole = self.spread(~masks if self.complemented else masks)
        return whole | as_mask(self.included, whole.shape[1]) if self.included else whole

    def spread(self, masks: Array) -> Array:
        """Masks over the remaining problem, as masks of the same elements over the instance."""
        if not self.fixes_any:
            return masks
        whole = np.zeros((len(masks), len(self.free) + len(self.included) + len(self.excluded)), bool)
        whole[:, self.free] = masks
        return whole


class Names:
    """Finds an element by any of its names, and says what to try if there is none."""

    def __init__(self, instance: Instance):
        self._instance = instance

    @cached_property
    def _number(self) -> dict[Hashable, int]:
        return positions(self._instance)

    def __contains__(self, name: object) -> bool:
        return name in self._number

    def element(self, name: Hashable) -> int:
        for key in name, str(name):
            if key in self._number:
                return self._number[key]
        raise UsageError(f"the instance has no element {name!r}: {self._way_out(name)}")

    def in_lists(self, values: Iterable[Hashable]) -> Solution:
        """A value may also be several texts, joined by commas."""
        names: list[Hashable] = []
        for value in values:
            if value in self._number or not isinstance(value, str):
                names.append(value)
            else:
                names += (name if name in self._number else name.strip() for name in value.split(","))
        return frozenset(map(self.element, names))

    def _way_out(self, name: Hashable) -> str:
        advice = self._instance.labels_advice(name) or nearest(name, self._instance.labels)
        return advice or "use its own labels, as written"


def nearest(name: Hashable, known: Iterable[Hashable]) -> str | None:
    """A question that suggests the most alike of the known names, if any is close."""
    from difflib import get_close_matches

    labels = {"".join(str(label).casefold().split()): label for label in known}
    plain = "".join(str(name).casefold().split())
    if plain not in labels and len(labels) <= _MOST_COMPARED and not plain.isdigit():
        plain = next(iter(get_close_matches(plain, labels, 1, 0.7)), plain)
    return f"did you mean {labels[plain]!r}?" if plain in labels else None
