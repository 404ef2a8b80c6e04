"""How many elements of each group a solution may hold."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from diversecli.model.errors import UsageError
from diversecli.model.family import Array, SetFamily
from diversecli.model.options import Options, quota
from diversecli.model.rows import Rows
from diversecli.model.solutions import Solution
from diversecli.results.text import counted, listing
from diversecli.search.choices import nearest

_BEYOND_ANY_SIZE = 2**62


class Quotas(NamedTuple):
    """A solution holds from `least[i]` to `most[i]` members of group i. Masks are over the instance."""

    names: Sequence[str]
    members: SetFamily
    least: Array
    most: Array

    @classmethod
    def make(cls, groups: Mapping[str, Solution], options: Options) -> Quotas:
        names, sizes = list(groups), np.array(list(map(len, groups.values())), np.int64)
        members = np.array([v for group in groups.values() for v in sorted(group)], np.int64)
        least, most = np.zeros_like(sizes), np.full_like(sizes, _BEYOND_ANY_SIZE)
        for quotas, limits, tighter in (
            (options.at_least, least, np.maximum),
            (options.at_most, most, np.minimum),
        ):
            for name, number in map(quota, quotas):
                if name is not None and name not in groups:
                    way_out = nearest(name, names) or f"the groups are {listing(names, 100)}"
                    raise UsageError(f"there is no group {name!r}: {way_out}")
                places = slice(None) if name is None else names.index(name)
                limits[places] = tighter(limits[places], min(number, _BEYOND_ANY_SIZE))
        return cls(names, SetFamily.from_sizes(sizes, members), least, most)

    def rows(self, complemented: bool) -> tuple[Rows, Rows]:
        """The lower limits and the upper ones, for a solution or for the elements that it leaves out."""
        sizes = self.members.sizes
        least, most = (sizes - self.most, sizes - self.least) if complemented else (self.least, self.most)
        return Rows.counting(self.members, least), Rows.counting(self.members, most)

    def breaches(self, smallest: Array, largest: Array, who: str) -> Iterator[str]:
        """A sentence for each quota that no set between these two masks keeps to. `who` is its subject."""
        fewest, most = self.members.count(smallest), self.members.count(largest)
        for index in np.flatnonzero(most < self.least).tolist():
            yield self.breach(index, int(most[index]), who)
        for index in np.flatnonzero(fewest > self.most).tolist():
            yield self.breach(index, int(fewest[index]), who)

    def breach(self, index: int, held: int, who: str) -> str:
        group = f"{counted(held, 'element')} of the group {self.names[index]!r}"
        if held < self.least[index]:
            return f"{who} holds no more than {group}, but the quota is at least {self.least[index]}"
        return f"{who} holds no fewer than {group}, but the quota is at most {self.most[index]}"

    def contradiction(self) -> str | None:
        for index in np.flatnonzero(self.least > self.most)[:1].tolist():
            span = f"at least {self.least[index]} and at most {self.most[index]}"
            return f"no solution holds {span} of the group {self.names[index]!r}"
        return None


def idle_quotas(options: Options) -> Iterator[str]:
    """Notes on options that the user may expect to do something."""
    if options.groups is not None and not options.at_least + options.at_most:
        yield "the groups change nothing without --at-least or --at-most"
    for texts, sign in (options.at_least, 1), (options.at_most, -1):
        quotas = list(map(quota, texts))
        for name, number in quotas:
            if name is not None and any(
                group is None and sign * (other - number) > 0 for group, other in quotas
            ):
                yield f"the quota of {number} for {name!r} changes nothing: the one for every group holds too"
