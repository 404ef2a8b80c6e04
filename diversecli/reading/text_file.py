"""A file as a format sees it."""

from __future__ import annotations

import hashlib
import re
from collections.abc import Container, Hashable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from functools import cached_property
from typing import IO

import numpy as np

from diversecli.model.errors import InputError
from diversecli.model.family import Array
from diversecli.model.instance import Instance
from diversecli.model.options import Options
from diversecli.reading import cells, decoding, limits, stored
from diversecli.reading.building import build
from diversecli.reading.containers import contents
from diversecli.reading.directions import arcs_around
from diversecli.reading.listing import Entry, Listing
from diversecli.reading.matrices import Matrix
from diversecli.reading.naming import chosen_columns, column_named, plain_name, relabelled
from diversecli.reading.request import Request
from diversecli.reading.text import Text
from diversecli.reading.unreadable import Unreadable

_PLAIN_INTEGER = re.compile("0|-?[1-9][0-9]{0,15}")
_EXACT_IN_JSON = 2**53


class TextFile(Text):
    """Text that can be taken as a table, and from which a format makes its instance."""

    def __init__(self, stream: IO[bytes], path: str, request: Request):
        super().__init__(stream, path, request)
        self._path, self._digests, self._columns_found = path, list[str](), False

    @cached_property
    def separator(self) -> str:
        """What is between the cells if the file is a table. A space stands for any white space."""
        return cells.separator_of(self)

    def rows(self, separator: str | None = None) -> Iterator[tuple[int, list[str]]]:
        """The line and the unquoted cells of each row that is no comment. The last cell is never empty."""
        return cells.rows(self, separator or self.separator)

    def columns(self, first_row: Sequence[str]) -> tuple[int, ...]:
        """The positions of the two columns that the user chose by name or by number, if any."""
        self._columns_found = True
        return chosen_columns(self.options.columns or (), first_row)

    def amounts_column(self, first_row: Sequence[str]) -> int | None:
        """The position of the column that `--amounts` names, if it was given."""
        amounts = self.options.amounts
        return None if amounts is None else column_named(amounts, first_row, "--amounts")

    def is_mentioned(self, name: str) -> bool:
        """Whether an option asks for a column of this name, which makes its row the header."""
        return plain_name(name) in self._mentioned

    @cached_property
    def _mentioned(self) -> set[str]:
        names = [*(self.options.columns or ()), *self.where.names, self.options.amounts]
        return {plain_name(name) for name in names if isinstance(name, str) and not name.strip().isdigit()}

    def comment_rows(self, separator: str) -> Iterator[tuple[int, list[str], bool]]:
        """The comments above the data as rows, the last first, and whether each is typed like a header."""
        return cells.comment_rows(self, separator)

    @contextmanager
    def beside(self, *parts: str) -> Iterator[TextFile]:
        """Another file of the same instance, by its path from this one's folder. Errors name it."""
        path = stored.located(self._path, parts)
        try:
            with side_file(path, self._request) as file:
                yield file
                self._digests.append(stored.sha256(file._stream, self._clock))
        except InputError as error:
            raise self.error(f"in {error}") from None

    def check_counts(self, vertices: int, edges: int, line: int) -> None:
        """Refuse a header that declares more than the limits allow, before anything is built on it."""
        if cause := limits.excess(vertices, edges):
            raise self.error(f"the header's {cause}", line)

    def instance(
        self,
        sets: Iterable[Iterable[str]],
        vertices: Iterable[str] = (),
        *,
        directed: bool | Array | None = None,
        names: Sequence[str] | None = None,
        costs: Iterable[Entry] = (),
        weights: Iterable[Entry] = (),
        attributes: Mapping[str, Mapping[str, str]] | None = None,
        kept: Array | None = None,
        amounts: Iterable[Entry] | None = None,
        priced: bool = False,
        cycles: bool = False,
    ) -> Instance:
        """The instance with these edges or sets of labels. `vertices` may add labels that are in none.

        Repeats count once, and the labels become numbers if all of them are plain integers. For a directed
        problem, a pair is an arc from its first label to its second.

        `directed` is what the file declares, for all pairs or for each. `names` has a name for each set.
        `costs` yields (label, text, line) and `weights` yields (position of a set, text, line). Both are
        consumed only as far as they matter. `attributes[name][label]` serves `--labels`.

        `kept` says which sets passed `where`. `amounts` yields (anything, text, line) for each label of each
        set. With `priced`, the costs count unasked. With `cycles`, a graph problem gets each set's arcs.
        """
        if cycles and self.graphs_only:
            arcs = dict.fromkeys(arc for each in sets for arc in arcs_around(list(each)))
            sets, directed = (map(str, arc) for arc in arcs), True
        listing = Listing.of(sets, vertices, self._clock)
        listing = listing._replace(directed=directed, names=self._typed(names), costs=costs, weights=weights)
        listing = listing._replace(kept=kept, amounts=amounts, priced=priced)
        listing = relabelled(listing, attributes or {}, self.options.labels)
        integers = self._integers(listing.labels)
        if integers is not None:
            order = np.argsort(integers)
            position = np.empty_like(order)
            position[order] = np.arange(len(order))
            listing = listing._replace(labels=integers[order].tolist(), members=position[listing.members])
        return build(listing, self._request)

    def numbered(
        self,
        labels: Sequence[Hashable],
        sizes: Array,
        members: Array,
        lines: Array | None = None,
        *,
        directed: bool | Array | None = None,
        costs: Iterable[Entry] = (),
        weights: Iterable[Entry] = (),
    ) -> Instance:
        """Like `instance`, from arrays: set i is the next `sizes[i]` of `members`, and is on `lines[i]`.

        The members are positions in `labels`, which are kept as they are.
        """
        if (
            sizes.sum() != len(members)
            or members.min(initial=0) < 0
            or members.max(initial=-1) >= len(labels)
        ):
            raise ValueError("the members do not fit the sizes and the labels")
        listing = Listing(labels, sizes, members, lines, directed, costs=costs, weights=weights)
        return build(relabelled(listing, {}, self.options.labels), self._request)

    def matrix(
        self,
        shape: tuple[int, int],
        entries: Array,
        row_names: Sequence[str] | None = None,
        column_names: Sequence[str] | None = None,
        weights: Iterable[Entry] = (),
    ) -> Instance:
        """The instance of a matrix whose entries other than 0 are at these (row, column), from 0.

        A square one is adjacency for a graph problem. Otherwise a row is a set, and a column an element.
        `weights` yields (position in `entries`, text, line).
        """
        matrix = Matrix(shape, entries, self._typed(row_names), self._typed(column_names), weights)
        listing = matrix.listing(self._request, first=1)
        return build(relabelled(listing, {}, self.options.labels), self._request)

    def _typed(self, names: Sequence[str] | None) -> Sequence[Hashable] | None:
        integers = None if names is None else self._integers(names)
        return names if integers is None else list(integers.tolist())

    def _integers(self, labels: Sequence[Hashable]) -> Array | None:
        values = np.empty(len(labels), np.int64)
        for start in range(0, len(labels), 2**15):
            self._clock.check()
            texts = list(map(str, labels[start : start + 2**15]))
            if not all(map(_PLAIN_INTEGER.fullmatch, texts)):
                return None
            values[start : start + len(texts)] = list(map(int, texts))
        return values if (np.abs(values) < _EXACT_IN_JSON).all() else None


@contextmanager
def side_file(path: str, request: Request) -> Iterator[TextFile]:
    """A file beside the instance. Only the encoding applies to both."""
    own = Request(request.spec, Options(encoding=request.options.encoding), request.clock)
    with naming(path, own.notes), stored.opened(path, request.clock) as stream, ExitStack() as stack:
        yield TextFile(*contents(stream, path, own, stack), own)
    for note in own.notes:
        request.note(f"{shown_path(path)}: {note}")


@contextmanager
def naming(path: str, notes: Container[str] = ()) -> Iterator[None]:
    """Puts the source's name before the errors of reading it."""
    try:
        yield
    except Unreadable as error:
        if decoding.NOT_UTF_8 in notes:  # the wrong encoding may be the true cause
            error.args = (f"{error}; also, {decoding.NOT_UTF_8}",)
        raise error.within(shown_path(path)) from None


def shown_path(path: str) -> str:
    if path == stored.STANDARD_INPUT:
        return "standard input"
    return path if path.isprintable() and path else repr(path)


def digest_of(file: TextFile, stream: IO[bytes]) -> str:
    """That of the stream. For an instance in several files, that of all their digests."""
    own = stored.sha256(stream, file._clock)
    return hashlib.sha256(" ".join([own, *file._digests]).encode()).hexdigest() if file._digests else own


def require_columns_used(file: TextFile, format: str) -> None:
    if file.has_columns and not file._columns_found:
        raise file.error(f"it was read as {format}, which has no columns to choose: drop --columns")
