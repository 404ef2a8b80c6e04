"""The same reading as in `labels`, three times as fast, for the usual large table: plain integers only."""

from __future__ import annotations

import numpy as np

from diverse_formats.numbered.numbered_sets import joined, ranked
from diverse_formats.numbered.words import Words
from diverse_formats.tables.labels import row_weights
from diverse_formats.tables.layout import Layout
from diverse_formats.tables.sample import SPACE
from diversecli.plugin import Array, Instance, TextFile


def integer_instance(file: TextFile, separator: str, layout: Layout) -> Instance | None:
    """None if any row is out of the ordinary. Reading row by row then decides what it means."""
    sizes: list[Array] = []
    values: list[Array] = []
    width = layout.width if layout.columns else 0
    columns = layout.columns or ((0, 1) if file.graphs_only else ())
    for text in layout.data(file):
        if not (words := _words(text, separator)):
            return None
        numbers = words.naturals()
        if (numbers < 0).any() or ((words.initials == ord("0")) & (words.ends - words.starts > 1)).any():
            return None
        if columns and len(numbers):
            width = width or int(words.sizes[0])
            if (words.sizes != width).any() or max(columns) >= width or len(columns) != 2:
                return None
            sizes.append(np.full(len(words.sizes), 2))
            values.append(numbers.reshape(-1, width)[:, columns].ravel())
        else:
            sizes.append(words.sizes)
            values.append(numbers)
    labels, members = ranked(joined(values))
    return file.numbered(
        labels.tolist(),
        joined(sizes),
        members,
        directed=layout.directed,
        weights=row_weights(file, separator, layout),
    )


def _words(text: str, separator: str) -> Words | None:
    """The rows, unless splitting them at white space would differ from their cells."""
    if separator == SPACE:
        words = Words.split(1, text.replace(" {}\n", "\n"))
        return words.select(words.sizes > 0)
    if not text.isascii() or any(other in text for other in " \t\v\f#%"):
        return None
    words = Words.split(1, text.replace(separator, " "))
    words = words.select(words.sizes > 0)
    return words if text.count(separator) == len(words.starts) - len(words.sizes) else None
