"""Matrix Market. A square matrix is adjacency, and any other is incidence."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import compress

import numpy as np

from diverse_formats.numbered.header import COUNT, Header, banner_of
from diverse_formats.numbered.numbered_sets import Entry, NumberedSets, joined
from diverse_formats.numbered.words import Words, words_after
from diversecli.plugin import Array, Instance, TextFile

_SIZES = rf"({COUNT})\s+({COUNT})(?:\s+({COUNT}))?(?:\s+[#%].*)?"


def read_matrix_market(file: TextFile) -> Instance:
    sizes = _Sizes.read(file)
    if sizes.rows != sizes.columns or (file.chooses == "sets" and not sizes.mirrored) or file.where:
        return read_as_matrix(file)
    directed = False if sizes.mirrored else None
    if sizes.entries is None:
        ends, weights = _dense(file, sizes)
        file.note("each value other than 0 was read as an edge")
        labels = range(1, sizes.rows + 1)
        instance = file.numbered(
            labels, np.full(len(ends), 2), ends.ravel(), directed=directed, weights=weights
        )
    else:
        edges = NumberedSets(file, sizes.rows)
        for words in words_after(file, sizes.line):
            edges.add_edges(words)
        instance = edges.instance(directed)
        Header(sizes.line, "mtx", sizes.rows, sizes.entries).compare(file, edges.count, instance, "entries")
    if "general" in sizes.banner and not file.directed:
        way_out = ": use --format matrix if a row is a set"
        if file.graphs_only:
            way_out = ": use `diverse dfvs` if they are arcs" if file.problem == "fvs" else ""
        file.note(
            f"the matrix is not declared symmetric, but each entry was read as an undirected edge{way_out}"
        )
    return instance


def read_as_matrix(file: TextFile) -> Instance:
    """By the rules for any 0/1 table."""
    sizes = _Sizes.read(file)
    entries, weights = _dense(file, sizes) if sizes.entries is None else _sparse(file, sizes)
    if file.where and sizes.entries is not None:
        file.note("the matrix is sparse, so only the values that it stores were tested")
    if sizes.mirrored:
        has_image = entries[:, 0] != entries[:, 1]
        weights = _with_images(weights, has_image, "-" * ("skew-symmetric" in sizes.banner))
        entries = np.concatenate([entries, entries[has_image, ::-1]])
    return file.matrix((sizes.rows, sizes.columns), entries, weights=weights)


def _with_images(weights: Iterator[Entry], has_image: Array, sign: str) -> Iterator[Entry]:
    """Also for the entries across the diagonal, which follow those that the file stores."""
    image = len(has_image)
    for (index, text, line), is_mirrored in zip(weights, has_image, strict=False):
        yield index, text, line
        if is_mirrored:
            yield image, f"{sign}{text}", line
            image += 1


@dataclass(frozen=True)
class _Sizes:
    banner: list[str]
    line: int
    rows: int
    columns: int
    entries: int | None
    """None for an array, which lists all its values."""

    @classmethod
    def read(cls, file: TextFile) -> _Sizes:
        banner = banner_of(file)
        dense, (number, line) = "array" in banner, next(file.lines(), (1, ""))
        found = re.fullmatch(_SIZES, line)
        if not dense and (commented := _commented_sizes(file)) and (not found or found[3] is None):
            number, found = commented
        if not found or (found[3] is None) != dense:
            shape = "ROWS COLUMNS" if dense else "ROWS COLUMNS ENTRIES"
            raise file.error(f"expected the matrix's sizes `{shape}`: add them below the banner", number)
        sizes = cls(banner, number, int(found[1]), int(found[2]), None if dense else int(found[3]))
        file.check_counts(max(sizes.rows, sizes.columns), sizes.entries or 0, number)
        if sizes.mirrored and sizes.rows != sizes.columns:
            raise file.error("a symmetric matrix is square: correct the sizes, or the banner", number)
        return sizes

    @property
    def mirrored(self) -> bool:
        return not {"symmetric", "skew-symmetric", "hermitian"}.isdisjoint(self.banner)


def _commented_sizes(file: TextFile) -> tuple[int, re.Match[str]] | None:
    """Some collections write the sizes as the last comment, so that the rest passes for an edge list."""
    number, last = 0, ""
    for each, line in file.lines("#"):
        if not line.startswith("%"):
            break
        number, last = each, line
    found = re.fullmatch(_SIZES, last.lstrip("% \t"))
    return (number, found) if found and found[3] else None


def _sparse(file: TextFile, sizes: _Sizes) -> tuple[Array, Iterator[Entry]]:
    rows, columns, kept, values = [], [], [], []
    for words in words_after(file, sizes.line):
        words.require(file, words.sizes >= 2, "an entry needs a row and a column: is the file cut off?")
        rows.append(words.keep(words.columns == 0).vertices(file, sizes.rows))
        columns.append(words.keep(words.columns == 1).vertices(file, sizes.columns))
        numbers = words.keep(words.columns > 1)
        others = np.bincount(numbers.rows[_counting(file, numbers)], minlength=len(words.sizes))
        kept.append((others > 0) | (numbers.sizes == 0))
        values.append(words.keep(words.columns == 2).select(kept[-1]))
    entries = np.column_stack([joined(rows), joined(columns)])
    if len(entries) != sizes.entries:
        cause = f"the header declares {sizes.entries:,} entries, but the file lists {len(entries):,}"
        raise file.error(f"{cause}: get the whole file if it is cut off, or correct the header", sizes.line)
    placed = (each for words in values for each in words.placed())
    return entries[np.concatenate(kept)], ((index, *each) for index, each in enumerate(placed))


def _dense(file: TextFile, sizes: _Sizes) -> tuple[Array, Iterator[Entry]]:
    """The values come column by column. A symmetric matrix has only its lower triangle."""
    blocks = list(words_after(file, sizes.line))
    values, n = np.concatenate([_counting(file, words) for words in blocks]), sizes.rows
    width, below = 1 + ("complex" in sizes.banner), int("skew-symmetric" in sizes.banner)
    expected = width * (n * (n + 1) // 2 - n * below if sizes.mirrored else n * sizes.columns)
    if len(values) != expected:
        cause = f"the sizes call for {expected:,} values, but the file lists {len(values):,}"
        raise file.error(f"{cause}: get the whole file, or correct the sizes", sizes.line)
    cells = np.triu_indices(n, below) if sizes.mirrored else np.divmod(np.arange(expected // width), n or 1)
    placed = compress((each for words in blocks for each in words.placed()), values)
    weights = ((index, *each) for index, each in enumerate(placed if width == 1 else ()))
    return np.transpose(cells)[values.reshape(-1, width).any(axis=1), ::-1], weights


def _counting(file: TextFile, words: Words) -> Array:
    """The values other than 0, or those that pass `--where`."""
    words.require_weights(file)
    if file.where and len(words.starts):
        return file.where.values(list(words.texts()), words.lines[words.rows].tolist())
    is_zero = re.compile(r"(?i)[+-]?[0.,]+([ed].*)?").fullmatch
    return np.array([not is_zero(text) for text in words.texts()], bool)
