"""Linear rows over the elements, in flat arrays."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from diversecli.model.family import Array, SetFamily


@dataclass(frozen=True, eq=False)
class Rows:
    """A row adds up what a solution's elements give to it. Iterating gives each row's amounts and limit.

    Whoever holds the rows says whether a total must be at least its limit, or at most. All arrays are int64.
    """

    sets: SetFamily
    amounts: Array
    """What each entry of `sets.members` gives, from 0 up."""
    limits: Array

    @classmethod
    def of(cls, rows: Iterable[tuple[Mapping[int, int], int]] = ()) -> Rows:
        listed = [(sorted(amounts.items()), limit) for amounts, limit in rows]
        members, amounts = np.array([each for row, _ in listed for each in row], np.int64).reshape(-1, 2).T
        sets = SetFamily.from_sizes(np.array([len(row) for row, _ in listed], np.int64), members)
        return cls(sets, amounts.copy(), np.array([limit for _, limit in listed], np.int64))

    @classmethod
    def counting(cls, sets: SetFamily, limits: Array | int = 1) -> Rows:
        """Each member gives 1."""
        return cls(sets, np.ones(len(sets.members), np.int64), np.zeros(len(sets), np.int64) + limits)

    def totals(self, mask: Array) -> Array:
        running = np.zeros(len(self.amounts) + 1, np.int64)
        np.cumsum(mask[self.sets.members] * self.amounts, out=running[1:])
        return np.diff(running[self.sets.starts])

    def select(self, wanted: Array) -> Rows:
        """The rows that are true in the mask `wanted`."""
        return Rows(
            self.sets.select(wanted), self.amounts[wanted.repeat(self.sets.sizes)], self.limits[wanted]
        )

    def restrict(self, taken: Array, free: Array) -> Rows:
        """Over the mask `free`, renumbered, with limits less what the mask `taken` gives."""
        kept = free[self.sets.members] & (self.amounts != 0)
        sizes = np.bincount(self.sets.owners[kept], minlength=len(self))
        sets = SetFamily.from_sizes(sizes, (np.cumsum(free) - 1)[self.sets.members[kept]])
        return Rows(sets, self.amounts[kept], self.limits - self.totals(taken))

    def by_element(self, size: int) -> tuple[SetFamily, Array]:
        """For each of `size` elements its rows, and beside them what it gives to each."""
        return self.sets.transposed(size), self.amounts[np.argsort(self.sets.members, kind="stable")]

    def __add__(self, other: Rows) -> Rows:
        a, b = self.sets, other.sets
        sets = SetFamily.from_sizes(np.append(a.sizes, b.sizes), np.append(a.members, b.members))
        return Rows(sets, np.append(self.amounts, other.amounts), np.append(self.limits, other.limits))

    def __len__(self) -> int:
        return len(self.limits)

    def __iter__(self) -> Iterator[tuple[dict[int, int], int]]:
        members, amounts = self.sets.members.tolist(), self.amounts.tolist()
        for (start, end), limit in zip(
            pairwise(self.sets.starts.tolist()), self.limits.tolist(), strict=True
        ):
            yield dict(zip(members[start:end], amounts[start:end], strict=True)), limit


NO_ROWS = Rows.of()
