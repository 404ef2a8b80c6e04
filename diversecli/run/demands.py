"""What each set asks of a solution, and how many of the sets must get it."""

from __future__ import annotations

import math
from collections.abc import Hashable, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

import numpy as np

from diversecli.model.costs import MAX_TOTAL, exact
from diversecli.model.errors import UsageError
from diversecli.model.family import Array
from diversecli.model.instance import Instance
from diversecli.model.options import Options, Share
from diversecli.model.problem import Problem, ProblemSpec
from diversecli.model.rows import Rows
from diversecli.results.text import amount, counted, listing
from diversecli.search.choices import nearest

ROOM = 100


class Demands(NamedTuple):
    """A set is *met* if a solution gives it its row's limit. Masks are over the instance."""

    rows: Rows
    names: Sequence[Hashable]
    unit: Fraction
    cover: int
    """How many sets must be met. For `--cover most` it is 0 until the most is known."""

    @classmethod
    def make(
        cls,
        instance: Instance,
        spec: ProblemSpec,
        problem: Problem,
        options: Options,
        own: Mapping[str, Share],
    ) -> Demands | None:
        """`own` has the demands of single sets, by name. None if each set need only be hit."""
        from_file = instance.amounts is not None or instance.demands is not None
        if not from_file and options.demand is options.demands is options.cover is None:
            return None
        if spec.maximises or problem.sets is None or (from_file and problem.sets is not instance.sets):
            raise UsageError(f"{spec.name} has no sets that could take amounts, demands or a partial cover")
        rows, names = Rows.counting(problem.sets), _set_names(instance, spec, problem)
        amounts = rows.amounts if instance.amounts is None else instance.amounts
        totals = Rows(rows.sets, amounts, rows.limits).totals(np.ones(problem.size, bool)).tolist()

        def needed(demand: Share, total: int) -> int:
            if instance.amounts is None and not demand.is_count:
                raise UsageError("a demand counts elements, so it must be a whole number: or add --amounts")
            if options.where and total == 0 and demand.number:  # a share of nothing would hide an emptied set
                return 1
            if (
                units := math.ceil(demand.of(total * instance.amount_unit) / instance.amount_unit)
            ) > MAX_TOTAL:
                raise UsageError("a demand needs more than 18 digits: check it against the amounts")
            return units

        if options.demand is None and instance.demands is not None:
            limits = instance.demands.copy()
        else:
            general = Share.read(1 if options.demand is None else options.demand, "--demand")
            by_total = {total: needed(general, total) for total in set(totals)}
            limits = np.array([by_total[total] for total in totals], np.int64)
        for index, demand in _placed(own, names).items():
            limits[index] = needed(demand, totals[index])
        asked = "100%" if options.cover is None else 0 if options.cover == "most" else options.cover
        cover = math.ceil(Share.read(asked, "--cover").of(len(limits)))
        return cls(Rows(rows.sets, amounts, limits), names, instance.amount_unit, cover)

    def unmet(self, mask: Array) -> Array:
        return np.flatnonzero(self.rows.totals(mask) < self.rows.limits)

    def met(self, mask: Array) -> int:
        return len(self.rows) - len(self.unmet(mask))

    def left_out(self, mask: Array) -> list[Hashable]:
        return [self.names[index] for index in self.unmet(mask).tolist()]

    def shortfall(self, mask: Array, who: str, room: int | None = ROOM) -> str | None:
        """A sentence on what these elements lack, if anything. `who` is its subject, in the singular."""
        if (met := self.met(mask)) >= self.cover:
            return None
        names = self.left_out(mask)
        if self.cover != len(self.rows):
            misses = f", and misses {listing(names, room)}" if names else ""
            return f"{who} meets only {counted(met, 'set')}, not {self.cover:,}{misses}"
        first = int(self.unmet(mask)[0])
        gets, needs = (
            amount(exact(int(each[first]) * self.unit)) for each in (self.rows.totals(mask), self.rows.limits)
        )
        others = f", and also falls short for {listing(names[1:], room)}" if names[1:] else ""
        return f"{who} gives only {gets} to the set {listing(names[:1], ROOM)}, which needs {needs}{others}"


def _set_names(instance: Instance, spec: ProblemSpec, problem: Problem) -> Sequence[Hashable]:
    """A set without a name goes by its number, or in a graph by its members."""
    assert problem.sets is not None
    names = instance.set_names if problem.sets is instance.sets else problem.set_names
    if names is not None:
        return names
    if problem.sets is instance.sets and not spec.graphs_only:
        return range(1, len(problem.sets) + 1)
    return [" -- ".join(str(instance.labels[v]) for v in members) for members in problem.sets]


def _placed(own: Mapping[str, Share], names: Sequence[Hashable]) -> dict[int, Share]:
    """By the number of the set. An edge may be written from either end."""

    def key(name: Hashable) -> tuple[str, ...]:
        return tuple(sorted(str(name).split(" -- ")))

    keys, demands = list(map(key, names)) if own else [], {key(name): each for name, each in own.items()}
    known = set(keys)
    for name in own:
        if key(name) not in known:
            way_out = nearest(name, names) or f"its sets are {listing(names, ROOM)}"
            raise UsageError(f"--demands names {name!r}, which is no set of the instance: {way_out}")
    return {index: demands[each] for index, each in enumerate(keys) if each in demands}
