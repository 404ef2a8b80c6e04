"""What a matrix means, from a file or from Python."""

from __future__ import annotations

import re
import reprlib
from collections import Counter
from collections.abc import Hashable, Iterable, Sequence
from typing import NamedTuple

import numpy as np

from diversecli.model.family import Array
from diversecli.reading.listing import Entry, Listing, check_counts, of_kept
from diversecli.reading.request import Request
from diversecli.reading.unreadable import Unreadable


class Matrix(NamedTuple):
    shape: tuple[int, int]
    entries: Array
    """The row and the column of each value other than 0, or of each that passes `--where`."""
    row_names: Sequence[Hashable] | None = None
    column_names: Sequence[Hashable] | None = None
    weights: Iterable[Entry] = ()
    """By position in `entries`."""

    def listing(self, request: Request, first: int) -> Listing:
        """Columns without names are numbered from `first`."""
        height, width = self.shape
        check_counts(max(height, width), len(self.entries))
        for name, count in Counter(self.column_names or ()).most_common(1):
            if count > 1:
                raise Unreadable(f"{count} columns are called {reprlib.repr(name)}: rename one")
        if request.graphs_only and height == width:
            return self._adjacency(request, first)
        if request.directed:
            raise Unreadable(f"a {height} × {width} matrix has no arcs: give a square adjacency matrix")
        return self._incidence(request, first)

    def _adjacency(self, request: Request, first: int) -> Listing:
        labels, ends = self._vertices(first)
        tails, heads = ends.T
        symmetric = bool(np.isin(tails << 32 | heads, heads << 32 | tails).all())
        triangular = bool((tails <= heads).all() or (tails >= heads).all())
        which = "that passes, off the diagonal" if request.where else "other than 0"
        request.note(f"read as an adjacency matrix, with an edge from row to column at each value {which}")
        if symmetric and request.directed and (tails != heads).any():
            request.note(
                "the matrix is symmetric, so each edge is a cycle: use `diverse fvs` if it is undirected"
            )
        weights, directed = self.weights, None if symmetric or triangular else True
        if symmetric and not request.directed:
            ends, weights = ends[tails <= heads], of_kept(weights, tails <= heads)
        kept = ends[:, 0] != ends[:, 1] if request.where else None
        return Listing(
            labels, np.full(len(ends), 2), ends.ravel(), directed=directed, weights=weights, kept=kept
        )

    def _vertices(self, first: int) -> tuple[Sequence[Hashable], Array]:
        """The labels, and the entries as positions in them."""
        rows, columns, ends = self.row_names, self.column_names, self.entries.astype(np.int64)
        if rows is not None and len(set(rows)) < len(rows):
            raise Unreadable("two rows of the adjacency matrix have the same name: rename one")
        if rows is None or columns is None:
            return columns or rows or range(first, first + self.shape[0]), ends
        number = {str(name): v for v, name in enumerate(columns)}
        if all(str(name) in number for name in rows):
            ends[:, 0] = np.array([number[str(name)] for name in rows], np.int64)[ends[:, 0]]
            return columns, ends
        # R writes the column of `7` as `X7`, and that of `a b` as `a.b`.
        mangled = all(
            re.sub(r"\W", ".", str(row)) in (str(column), str(column)[1:])
            for row, column in zip(rows, columns, strict=True)
        )
        if mangled or _count_up(rows) or _count_up(columns):
            return columns if _count_up(rows) and not mangled else rows, ends
        raise Unreadable(
            "the rows and the columns have different names, so this is no adjacency matrix: "
            "name them alike, or use `diverse hs` if a row is a set"
        )

    def _incidence(self, request: Request, first: int) -> Listing:
        height, width = self.shape
        entries, labels = self.entries, self.column_names or range(first, first + width)
        if request.options.no_loops and height == width:
            same = {name: v for v, name in enumerate(labels)}
            own = np.array([same.get(name, -1) for name in self.row_names or labels], np.int64)
            entries = entries[own[entries[:, 0]] != entries[:, 1]]
        rows, columns = entries[np.argsort(entries[:, 0], kind="stable")].astype(np.int64).T
        sizes, names = np.bincount(rows, minlength=height), self.row_names
        request.note(
            f"read as a matrix: its {height:,} rows are sets, and its {width:,} columns are elements"
        )
        if not request.where and next(iter(self.weights), None):
            request.note("each value other than 0 puts its column in its row's set, and its size was ignored")
        if height == width and np.isin(rows << 32 | columns, columns << 32 | rows).all():
            request.note("the matrix is symmetric: if it is a graph's adjacency matrix, use `diverse vc`")
        if request.where:
            names = names or range(first, first + height)  # so that the run can name those that are empty
        elif request.spec.chooses != "sets" and len(empty := np.flatnonzero(sizes == 0)):
            shown = reprlib.repr([int(i) + first if names is None else names[i] for i in empty[:7]])
            request.note(f"rows of zeros cannot be hit, so {len(empty):,} of them were left out: {shown}")
            names = None if names is None else [names[i] for i in np.flatnonzero(sizes).tolist()]
            sizes = sizes[sizes > 0]
        return Listing(labels, sizes, columns, names=names)


def _count_up(names: Sequence[Hashable]) -> bool:
    """Whether these are the names that a program makes up, such as 0, 1, 2 or V1, V2, V3."""
    texts = [str(name).lstrip("VX") for name in names]
    return any(texts == list(map(str, range(start, start + len(texts)))) for start in (0, 1))
