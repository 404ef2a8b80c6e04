"""Sets as a source lists them, in any order and with repeats."""

from __future__ import annotations

import reprlib
from array import array
from collections import defaultdict, deque
from collections.abc import Collection, Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, count, islice
from types import MappingProxyType
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from diversecli.model.clock import Clock
from diversecli.model.family import Array, SetFamily
from diversecli.reading import limits
from diversecli.reading.unreadable import Unreadable

Entry: TypeAlias = tuple[Any, object, int | None]
"""What a value belongs to, the value as the source has it, and its line."""

_SETS, _LABELS = 256, 2**13
"""Handled at a time, in native loops between two looks at the clock."""


class Listing(NamedTuple):
    """Set i is the next `sizes[i]` of `members`, which are positions in `labels`."""

    labels: Sequence[Hashable]
    sizes: Array
    members: Array
    lines: Array | None = None
    directed: bool | Array | None = None
    """Whether the source declares its pairs to be arcs, for all or for each. None if it does not say."""
    names: Sequence[Hashable] | None = None
    """Of the sets."""
    costs: Iterable[Entry] = ()
    """Of the elements, by label."""
    weights: Iterable[Entry] = ()
    """Of the sets, by position."""
    other_labels: Mapping[str, Collection[str]] = MappingProxyType({})
    kept: Array | None = None
    """Which sets passed `--where`, if the reader has asked that itself."""
    amounts: Iterable[Entry] | None = None
    """One for each of `members`."""
    priced: bool = False
    """The costs count even if the user did not ask for them."""

    @classmethod
    def of(cls, sets: Iterable[Iterable[Hashable]], vertices: Iterable[Hashable], clock: Clock) -> Listing:
        """Number the labels as they first appear, `vertices` before the rest."""
        numbers: defaultdict[Hashable, int] = defaultdict(count().__next__)
        sizes, members = array("q"), array("q")

        def numbered(labels: Iterator[Hashable]) -> Iterator[list[int]]:
            while batch := list(map(numbers.__getitem__, islice(labels, _LABELS))):
                check_counts(len(numbers), len(sizes))
                clock.check()
                yield batch

        def measured(rows: Iterator[tuple[Hashable, ...]]) -> Iterator[Iterable[Hashable]]:
            while batch := list(islice(rows, _SETS)):
                clock.check()
                sizes.fromlist(list(map(len, batch)))
                yield chain.from_iterable(batch)

        deque(numbered(iter(vertices)), maxlen=0)
        for batch in numbered(chain.from_iterable(measured(map(tuple, sets)))):
            members.fromlist(batch)
        return cls(list(numbers), np.asarray(sizes), np.asarray(members))

    def line_of(self, index: int) -> int | None:
        return None if self.lines is None else int(self.lines[index])


def of_kept(weights: Iterable[Entry], kept: Array) -> Iterator[Entry]:
    """The weights of the sets that are true in this mask, by their positions among those."""
    position = np.cumsum(kept) - 1
    return ((int(position[i]), value, line) for i, value, line in weights if kept[i])


def check_counts(vertices: int, edges: int) -> None:
    if cause := limits.excess(vertices, edges):
        raise Unreadable(cause)


def require_graph(
    labels: Sequence[Hashable], sets: SetFamily, lines: Array | None = None, directed: bool = False
) -> None:
    sizes, cycles = sets.sizes, ", or --format cycles if each is a cycle" * directed
    for index in np.flatnonzero((sizes == 0) | (sizes > 2))[:1]:
        shown = reprlib.repr([labels[v] for v in sets[index][:7]])
        raise Unreadable(
            f"the set {shown} has {sizes[index]} elements, but this problem needs a graph: "
            f"use `diverse hs` for a hypergraph{cycles}",
            None if lines is None else int(lines[index]),
        )
