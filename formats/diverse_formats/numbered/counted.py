"""A line of counts, `ELEMENTS SETS`, and then a set on each line, perhaps after its cost."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np

from diverse_formats.numbered.counts import attempt, leading_counts
from diverse_formats.numbered.numbered_sets import entries, joined
from diverse_formats.numbered.words import Words, words_after
from diversecli.plugin import Array, Instance, TextFile


def read_counted(file: TextFile) -> Instance:
    read = partial(Counted.read, costed=False)
    if not file.guessed:
        return read(file).instance(file)
    if (not file.graphs_only and _seems_costed(file)) or not (sets := attempt(read, file)):
        raise file.error(
            "this line holds counts, and the first number on each other line may be its cost: choose "
            "--format costed if it is, --format counted if it is an element, "
            "or --format edgelist if this line is a set",
            leading_counts(file)[0],
        )
    file.note(
        "the first line was read as counts of elements and of sets: use --format edgelist if it is data"
    )
    return sets.instance(file)


def read_costed(file: TextFile) -> Instance:
    return Counted.read(file, costed=True).instance(file)


@dataclass(frozen=True)
class Counted:
    """The elements count from 1, or from 0 if there is a 0."""

    labels: range
    sizes: Array
    values: Array
    lines: Array
    weights: list[tuple[Array, Words]]

    @classmethod
    def read(cls, file: TextFile, costed: bool) -> Counted:
        line, counts = leading_counts(file)
        if len(counts) != 2:
            raise file.error("expected the counts `ELEMENTS SETS`: add them, or drop --format", line)
        elements, declared = counts
        file.check_counts(elements, declared, line)
        parts: list[list[Array]] = [[], [], []]
        weights, rows = [], 0
        for words in words_after(file, line):
            is_member = words.columns > 0 if costed else (words.columns < 2) | (not file.graphs_only)
            members, others = words.keep(is_member), words.keep(~is_member)
            others.require_weights(file)
            values = members.naturals()
            for word in np.flatnonzero((values < 0) | (values > elements))[:1]:
                raise file.error(
                    f"expected elements up to {elements}: correct the line, or the count", members.line(word)
                )
            if file.graphs_only:
                cause = "this is not an edge like the others: use `diverse hs` if each line is a set"
                words.require(file, (members.sizes == 2) & (words.sizes == words.sizes[:1]), cause)
            if len(others.starts):
                weights.append((rows + np.arange(len(words.sizes)), others.keep(others.columns == 0)))
            for part, array in zip(parts, (members.sizes, values, words.lines), strict=True):
                part.append(array)
            rows += len(words.sizes)
        if rows != declared:
            cause = f"the first line calls for {declared:,} sets, but {rows:,} follow"
            raise file.error(f"{cause}: get the whole file, or correct the count", line)
        sizes, values, lines = map(joined, parts)
        first = int(values.min(initial=1) > 0)
        if values.max(initial=-1) >= first + elements:
            raise file.error(
                f"both 0 and {elements} occur among {elements} elements: correct the count", line
            )
        return cls(range(first, first + elements), sizes, values, lines, weights)

    def instance(self, file: TextFile) -> Instance:
        members = self.values - self.labels.start
        return file.numbered(self.labels, self.sizes, members, self.lines, weights=entries(self.weights))


def _seems_costed(file: TextFile) -> bool:
    """Whether the first number on a line behaves unlike the others, or cannot be an element at all."""
    rows = [cells for _, (_, cells) in zip(range(500), file.rows(" "), strict=False)][1:]
    if any(len(cells) < 2 for cells in rows):
        return False
    if not all(cell.isdecimal() and len(cell) < 16 for cells in rows for cell in cells):
        return True
    numbers, elements = [list(map(int, cells)) for cells in rows], leading_counts(file)[1][0]
    if any(row[0] in row[1:] or row[0] > elements for row in numbers):
        return True
    only_the_rest_ascends = all(row[1:] == sorted(row[1:]) for row in numbers) and any(
        row[0] > row[1] for row in numbers if len(row) > 2
    )
    return only_the_rest_ascends or (len(numbers) > 3 and all(row[0] == 1 for row in numbers))
