"""The problem as the engines get it, and the way back to the user's own terms."""

from __future__ import annotations

import math
from collections.abc import Collection, Hashable, Iterable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import cached_property

import numpy as np

from diversecli.model.clock import Clock
from diversecli.model.conditions import with_conditions
from diversecli.model.costs import Amount, Costs, exact, total
from diversecli.model.family import Array
from diversecli.model.instance import Instance
from diversecli.model.options import Options
from diversecli.model.problem import Problem, ProblemSpec
from diversecli.model.rows import NO_ROWS
from diversecli.model.set_problem import SetProblem
from diversecli.model.solutions import Solution, as_mask
from diversecli.results.findings import Labels
from diversecli.results.text import amount, counted, listing, shown
from diversecli.run import parameters
from diversecli.run.demands import ROOM, Demands
from diversecli.run.lists import Lists
from diversecli.run.quotas import Quotas, idle_quotas
from diversecli.search.choices import Choices, Names


@dataclass(frozen=True, eq=False)
class Setting:
    """An *amount* is a size or a cost as the user counts it. *Units* are the cost of a solution of `problem`.

    Where the user maximises, the solutions of `whole` and `problem` are the complements of the user's.
    """

    instance: Instance
    options: Options
    choices: Choices
    whole: Problem
    """As the plugin built it, without conditions."""
    demands: Demands | None
    quotas: Quotas | None
    lists: Lists
    dearest: int | None = None
    """The units of the dearest solution to choose among, once those are checked."""

    @classmethod
    def make(cls, instance: Instance, spec: ProblemSpec, options: Options, clock: Clock) -> Setting:
        choices = Choices.resolve(instance, options, spec.maximises)
        whole = spec.build(instance, **parameters.arguments(spec, options, instance))
        if whole.size != instance.size:
            raise ValueError(f"it has {whole.size} elements, but the instance has {instance.size}")
        lists = Lists.read(Names(instance), spec, options, clock)
        demands = Demands.make(instance, spec, whole, options, lists.demands)
        quotas = None if lists.groups is None else Quotas.make(lists.groups, options)
        return cls(instance, options, choices, whole, demands, quotas, lists)

    def covering(self, sets: int) -> Setting:
        assert self.demands is not None
        return replace(self, demands=self.demands._replace(cover=sets))

    @cached_property
    def problem(self) -> Problem:
        """With all conditions, and without the included and excluded elements."""
        base, demands = self.whole, self.demands
        if demands is None and self.quotas is None:
            return self.choices.apply(base)
        at_least, at_most = self.quotas.rows(self.maximises) if self.quotas else (NO_ROWS, NO_ROWS)
        optional, misses = NO_ROWS, 0
        if demands is not None:
            base, optional, misses = (
                SetProblem(base.size, ()),
                demands.rows,
                len(demands.rows) - demands.cover,
            )
        return self.choices.apply(with_conditions(base, at_least, optional, misses, at_most))

    @property
    def maximises(self) -> bool:
        return self.choices.complemented

    @property
    def notes(self) -> list[str]:
        return [*self.instance.notes, *self.lists.notes, *idle_quotas(self.options)]

    @cached_property
    def costs(self) -> Costs:
        own = self.instance.costs if self.options.has_costs else None
        return own or Costs(np.ones(self.instance.size, np.int64))

    @cached_property
    def units(self) -> Array:
        """For each element of `problem`."""
        return self.costs.units[self.choices.free] if self.choices.fixes_any else self.costs.units

    @cached_property
    def _at_no_units(self) -> int:
        """What the user's solution costs when the engines' is empty."""
        return total(self.costs.units, self.choices.included) + int(self.units.sum()) * self.maximises

    def amount(self, units: int) -> Amount:
        return self.costs.amount(self._at_no_units + (-units if self.maximises else units))

    def limit(self, least_units: int) -> Amount:
        """The k or the budget that the options ask for."""
        if self.dearest is not None and not self.options.has_limit:
            return self.amount(self.dearest)
        return self.options.limit(self.amount(least_units), self.maximises)

    def affordable(self, limit: Amount) -> int:
        if self.maximises:
            return self._at_no_units - math.ceil(Fraction(limit) / self.costs.unit)
        return self.costs.affordable(limit) - self._at_no_units

    def slack_for(self, units: int, least_units: int) -> str:
        return f"--slack {amount(exact((units - least_units) * self.costs.unit))}"

    def flag_for(self, units: int, least_units: int) -> str:
        """The option that allows so many units, of the kind that the user chose."""
        if self.options.k is None and self.options.budget is None:
            return self.slack_for(units, least_units)
        return f"{'--budget' if self.options.has_costs else '-k'} {amount(self.amount(units))}"

    def labels(self, masks: Array) -> list[Labels]:
        """For masks over the instance. Sorted, or in the instance's order where they cannot be compared."""
        labels, used = self.instance.labels, np.flatnonzero(masks.any(axis=0)).tolist()
        with suppress(TypeError):
            used = sorted(used, key=labels.__getitem__)  # type: ignore[arg-type]
        names, order = np.fromiter(map(labels.__getitem__, used), object, len(used)), np.array(used, np.int64)
        return [names[mask[order]].tolist() for mask in masks]

    def names(self, elements: Iterable[int]) -> list[Hashable]:
        return self.labels(self.mask(list(elements))[None])[0]

    def mask(self, elements: Collection[int]) -> Array:
        return as_mask(elements, self.instance.size)

    def invalid(self, candidate: Solution) -> str | None:
        """Why this set of the user's does not solve the problem with its demands, if it does not."""
        if self.demands is not None:
            return self.demands.shortfall(self.mask(candidate), "it")
        if (missed := self._first_missed(candidate)) is None:
            return None
        if self.maximises:
            return f"it holds all of {missed[1]}"
        return f"it holds none of {missed[1]}" + ("" if missed[0] is None else f", so it misses {missed[0]}")

    def breaches(self, solution: Solution) -> Iterator[str]:
        """How a set of the user's goes against the other options, apart from the limit."""
        choices, mask = self.choices, self.mask(solution)
        found = [each.lstrip() for each in self.quotas.breaches(mask, mask, "")] if self.quotas else []
        if absent := choices.included - solution:
            found.append(f"lacks the included {listing(self.names(absent), ROOM)}")
        if present := choices.excluded & solution:
            found.append(f"holds the excluded {listing(self.names(present), ROOM)}")
        yield from found
        if not found and (self.options.minimal or self.options.maximal) and not self.invalid(solution):
            own = choices.inward(solution)
            if spare := choices.renumber(own - self.problem.trim(sorted(own))):
                what = "maximal: it can take" if self.maximises else "minimal: it can drop"
                yield f"is not {what} {listing(self.names(spare), ROOM)}"

    def fault(self, candidate: Solution) -> str | None:
        """The first thing that is wrong with a set of the user's, apart from the limit."""
        if why := self.invalid(candidate):
            return f"is no solution: {why}"
        return next(self.breaches(candidate), None)

    def why_unsolvable(self) -> str | None:
        """Only what shows without a search."""
        choices = self.choices
        smallest, largest = self.mask(choices.included), ~self.mask(choices.excluded)
        if self.quotas:
            who = "with what is included and excluded, a solution" if choices.fixes_any else "a solution"
            if why := self.quotas.contradiction() or next(self.quotas.breaches(smallest, largest, who), None):
                return why
        if self.problem.is_solution(frozenset(range(self.problem.size))):
            return None
        if self.demands:
            if self.demands.cover > (sets := len(self.demands.rows)):
                return f"the instance has only {counted(sets, 'set')}, so none meets {self.demands.cover:,}"
            who = "all that is not excluded" if choices.excluded else "the choice of all elements"
            return f"there is no solution: even {self.demands.shortfall(largest, who, room=None)}"
        everything = frozenset(range(self.instance.size))
        if missed := self._first_missed(frozenset() if self.maximises else everything):
            empty = [] if missed[0] is None else np.flatnonzero(self.instance.sets.sizes == 0).tolist()
            names = listing([(self.instance.set_names or ())[index] for index in empty], None)
            return f"the instance has no solution{names and f': nothing covers {names}'}"
        easiest = choices.included if self.maximises else everything - choices.excluded
        name, members = self._first_missed(easiest) or (None, "")
        if self.maximises:
            return f"no solution holds all of the included {members}"
        return f"every solution needs an excluded element: one of {members}{f', for {name}' if name else ''}"

    def _first_missed(self, candidate: Solution) -> tuple[str | None, str] | None:
        """The name, if any, and the elements of a set of `whole` that rules out the user's candidate."""
        if self.maximises:
            candidate = frozenset(range(self.instance.size)) - candidate
        if (members := next(iter(self.whole.missed(candidate)), None)) is None:
            return None
        name, names, sets = None, self.instance.set_names, self.instance.sets
        if names is not None and self.whole.sets is sets:
            name = shown(names[int((sets.count(self.mask(candidate)) == 0).argmax())])
        return name, listing([self.instance.labels[v] for v in members], ROOM)
