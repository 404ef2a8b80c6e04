"""The same reading as in `labels`, a column at a time and twice as fast, if all rows have one shape."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from diverse_formats.numbered.words import NUMBER
from diverse_formats.tables.labels import row_weights
from diverse_formats.tables.layout import Layout
from diverse_formats.tables.sample import SPACE
from diversecli.plugin import Instance, TextFile

_ROW_END = "\0"
"""No text file holds it."""


class _Irregular(Exception):
    """A row is out of the ordinary."""


def regular_instance(file: TextFile, separator: str, layout: Layout) -> Instance | None:
    """None if any row is out of the ordinary. Reading row by row then decides what it means."""
    try:
        sets = chain.from_iterable(_blocks_of_sets(file, separator, layout))
        return file.instance(sets, directed=layout.directed, weights=row_weights(file, separator, layout))
    except _Irregular:
        return None


def _blocks_of_sets(file: TextFile, separator: str, layout: Layout) -> Iterator[Iterator[tuple[str, ...]]]:
    header = layout.header[1] if layout.header else []
    width, is_number = layout.width if layout.columns else 0, re.compile(NUMBER).fullmatch
    for text in layout.data(file):
        if text.startswith("\n") or any(mark in text for mark in ("#", "%", "\n\n")):
            text = re.sub(r"(?m)^(?:[#%].*)?\n", "", text)
        if not text:
            continue
        table = _columns(text, separator)
        width = width or len(table)
        wanted = layout.columns or range(2 if file.graphs_only else width)
        if len(table) != width or max(wanted) >= width or (file.graphs_only and len(wanted) > 2):
            raise _Irregular
        labels = [table[i] if separator == SPACE else list(map(str.strip, table[i])) for i in wanted]
        weights = [] if layout.columns else table[len(wanted) :]
        if not all(map(all, labels)) or not all(map(is_number, set(chain.from_iterable(weights)))):
            raise _Irregular
        if any(name in labels[0] for name in header):
            raise _Irregular
        yield zip(*labels, strict=True)


def _columns(text: str, separator: str) -> Sequence[Sequence[str]]:
    if separator == SPACE:
        text = text.replace(" {}\n", "\n")
    if any(mark in text for mark in ('#%{"(' if separator == SPACE else "#%{=")):
        raise _Irregular
    if '"' in text:
        return _quoted_columns(text, separator)
    marked = text.replace("\n", separator + _ROW_END + separator)
    cells = marked.split() if separator == SPACE else marked.split(separator)[:-1]
    step, rows = cells.index(_ROW_END) + 1, text.count("\n")
    if step == 1 or len(cells) != step * rows or cells[step - 1 :: step].count(_ROW_END) != rows:
        raise _Irregular
    return [cells[i::step] for i in range(step - 1)]


def _quoted_columns(text: str, separator: str) -> Sequence[Sequence[str]]:
    import csv

    lines = text[:-1].split("\n")
    try:
        rows = list(csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True))
    except csv.Error:
        raise _Irregular from None
    if len(rows) != len(lines) or len(set(map(len, rows))) != 1:
        raise _Irregular
    return list(zip(*rows, strict=True))
